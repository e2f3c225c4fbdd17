# The readers of users' files and all that they need, under sanitizers: as a fuzzer, and with their
# tests. This is a project of its own, which run.sh builds with Clang. It has no HDF5, whose parser
# is not ours, and a fraction of the library's sources.
cmake_minimum_required(VERSION 3.22)
project(weft_fuzz LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)

find_package(MPI 3 REQUIRED COMPONENTS C)
find_package(fmt 9 REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(GTest REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)

add_compile_options(
  -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer -gline-tables-only)
add_link_options(-fsanitize=address,undefined)
add_compile_definitions(_GLIBCXX_ASSERTIONS HWY_COMPILE_ONLY_STATIC OMPI_SKIP_MPICXX
  MPICH_SKIP_MPICXX WEFT_WITH_HDF5=0 WEFT_VERSION_PARTS=0,0,0)

# Parsing these would otherwise take half of the build.
set(common_headers <algorithm> <array> <cmath> <filesystem> <functional> <map> <memory> <numeric>
  <optional> <set> <span> <string> <unordered_map> <variant> <vector> <fmt/core.h>)

set(patterns base/* parallel/* io/* mesh/* solvers/nbody/read_bodies
  solvers/beam/madx/* solvers/beam/elements/* solvers/beam/maps/*)
foreach(name IN ITEMS course lattice linear_algebra optics probe)
  list(APPEND patterns solvers/beam/${name})
endforeach()
foreach(name IN ITEMS domain filament* link_filaments read_* shapes write_filaments)
  list(APPEND patterns solvers/tangle/${name})
endforeach()
list(TRANSFORM patterns REPLACE ".+" "${root}lib/\\0.cpp")
file(GLOB sources CONFIGURE_DEPENDS ${patterns})
list(FILTER sources EXCLUDE REGEX
  "/io/(hdf5_(library|output|reader|writer)|openpmd_.*|checkpoint.*)\\.cpp$")

add_library(readers STATIC ${sources})
target_include_directories(readers PUBLIC ${root}lib)
target_compile_options(readers PRIVATE -O1 -fsanitize=fuzzer-no-link)
target_precompile_headers(readers PRIVATE ${common_headers})
target_link_libraries(readers PUBLIC fmt::fmt-header-only hwy::hwy MPI::MPI_C ${METIS_LIBRARY} gomp)

# Clang's omp.h is in a package that conflicts with other versions, so GCC's serves. All runs on one
# thread.
execute_process(COMMAND gcc -print-file-name=include
  OUTPUT_VARIABLE gcc_headers OUTPUT_STRIP_TRAILING_WHITESPACE)
set_source_files_properties(${root}lib/base/threads.cpp PROPERTIES
  COMPILE_OPTIONS "-idirafter;${gcc_headers};-D__malloc__(...)=" SKIP_PRECOMPILE_HEADERS ON)

add_executable(fuzzer fuzzer.cpp)
target_link_libraries(fuzzer PRIVATE readers)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)

set(tests harness base/keys_test parallel/communicator_test io/gadget_test io/table_test
  io/text_test mesh/mesh_files_test solvers/beam/madx_test solvers/nbody/read_bodies_test
  solvers/tangle/filament_files_test)
list(TRANSFORM tests REPLACE ".+" "${root}tests/lib/\\0.cpp")
add_executable(sanitized_test ${tests})
target_include_directories(sanitized_test PRIVATE ${root}tests/lib)
target_precompile_headers(sanitized_test PRIVATE ${common_headers} <fstream> <gtest/gtest.h>)
target_link_libraries(sanitized_test PRIVATE readers GTest::gtest)

enable_testing()
foreach(ranks IN ITEMS 1 3)
  add_test(NAME sanitized_test_on_${ranks}
    COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:sanitized_test>)
endforeach()

file(GLOB readers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/seeds seeds/*)
foreach(reader IN LISTS readers)
  add_test(NAME seeds_of_${reader} COMMAND fuzzer -runs=0 ${PROJECT_SOURCE_DIR}/seeds/${reader})
  set_tests_properties(seeds_of_${reader} PROPERTIES
    ENVIRONMENT "WEFT_FUZZ_READER=${reader};WEFT_FUZZ_NO_REFUSALS=1")
endforeach()

find_package(GTest REQUIRED)

# What Open MPI and OpenMP need to run more ranks than there are cores, on this machine alone.
file(STRINGS ${PROJECT_SOURCE_DIR}/scripts/mpi.env weft_test_environment REGEX "^[A-Z]")

# weft_add_test(<target> [RANKS <count>...]) runs a program once on each count of ranks, or else
# once without mpiexec. A program that exits with 77 has skipped itself.
function(weft_add_test target)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" RANKS)
  set(names "")
  foreach(ranks IN LISTS test_RANKS)
    add_test(NAME ${target}_on_${ranks}
      COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:${target}>)
    set_tests_properties(${target}_on_${ranks} PROPERTIES PROCESSORS ${ranks})
    list(APPEND names ${target}_on_${ranks})
  endforeach()
  if(NOT test_RANKS)
    add_test(NAME ${target} COMMAND ${target})
    list(APPEND names ${target})
  endif()
  set_tests_properties(${names} PROPERTIES
    ENVIRONMENT "${weft_test_environment};OMP_NUM_THREADS=1" SKIP_RETURN_CODE 77 TIMEOUT 600)
endfunction()

# weft_find_names(<variable> <ending>) lists this folder's files that end so, less that ending.
function(weft_find_names variable ending)
  file(GLOB names CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *${ending})
  list(TRANSFORM names REPLACE "${ending}$" "")
  set(${variable} ${names} PARENT_SCOPE)
endfunction()

add_subdirectory(reference)
add_subdirectory(lib)
add_subdirectory(calls)
if(WEFT_WITH_FORTRAN)
  add_subdirectory(fortran)
  add_subdirectory(examples)
endif()
add_subdirectory(capi)
if(WEFT_WITH_HDF5)
  add_subdirectory(checkpoints)
endif()
add_subdirectory(faults)
add_subdirectory(install)
add_subdirectory(scripts)
add_subdirectory(docs)
add_subdirectory(bench)
add_subdirectory(scaling)

# The C++ core. A folder may include only the folders that are listed before it.

add_library(weft_core OBJECT)
target_include_directories(weft_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(weft_core
  PUBLIC WEFT_WITH_HDF5=$<BOOL:${WEFT_WITH_HDF5}> OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
target_compile_options(weft_core PRIVATE -fno-math-errno)
target_link_libraries(weft_core PUBLIC fmt::fmt-header-only hwy::hwy MPI::MPI_C OpenMP::OpenMP_CXX)
set_target_properties(weft_core PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
set_source_files_properties(base/version.cpp PROPERTIES COMPILE_DEFINITIONS
  "WEFT_VERSION_PARTS=${weft_VERSION_MAJOR},${weft_VERSION_MINOR},${weft_VERSION_PATCH}")

add_subdirectory(base)
add_subdirectory(parallel)
add_subdirectory(io)
add_subdirectory(grid)
add_subdirectory(tree)
add_subdirectory(solvers)

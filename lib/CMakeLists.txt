# The C++ core: every source file below this folder, but for the hidden ones that editors leave.

file(GLOB_RECURSE sources CONFIGURE_DEPENDS [^.]*.cpp)
if(WEFT_WITH_HDF5)
  list(FILTER sources EXCLUDE REGEX "/io/hdf5_absent\\.cpp$")
else()
  list(FILTER sources EXCLUDE REGEX "/io/hdf5_(library|output|reader|writer)\\.cpp$")
endif()

add_library(weft_core OBJECT ${sources})
target_include_directories(weft_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(weft_core
  PUBLIC WEFT_WITH_HDF5=$<BOOL:${WEFT_WITH_HDF5}> OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
target_compile_options(weft_core PRIVATE -fno-math-errno)
target_link_libraries(weft_core PUBLIC fmt::fmt-header-only hwy::hwy MPI::MPI_C OpenMP::OpenMP_CXX)
set_target_properties(weft_core PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
set_source_files_properties(base/version.cpp PROPERTIES COMPILE_DEFINITIONS
  "WEFT_VERSION_PARTS=${weft_VERSION_MAJOR},${weft_VERSION_MINOR},${weft_VERSION_PATCH}")

target_link_libraries(weft_core PUBLIC weft_fftw weft_metis)
set_source_files_properties(grid/line_transform.cpp PROPERTIES
  COMPILE_DEFINITIONS WEFT_OWN_FFTW=${weft_own_fftw})
if(WEFT_WITH_HDF5)
  target_link_libraries(weft_core PUBLIC HDF5::HDF5)
endif()

cmake_minimum_required(VERSION 3.22)
project(weft VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Distributed solvers behind a C API and Fortran modules")

include(cmake/options.cmake)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_C_STANDARD 99)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# Installed libraries find each other, and the MPI and HDF5 that they were built with.
list(APPEND CMAKE_INSTALL_RPATH "$ORIGIN")
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

if(WEFT_WITH_FORTRAN)
  enable_language(Fortran)
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/warnings.cmake)

add_subdirectory(lib)
add_subdirectory(capi)
if(WEFT_WITH_FORTRAN)
  add_subdirectory(fortran)
  if(PROJECT_IS_TOP_LEVEL)
    add_subdirectory(examples EXCLUDE_FROM_ALL)
  endif()
endif()
add_subdirectory(pkgconfig)
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/packages.cmake)
endif()

if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()

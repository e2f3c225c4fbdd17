# The options and the build type. Inside another project, weft leaves that project's own alone.

set(weft_fortran_by_default ON)
if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_SHARED_LIBS "Build shared libraries" ON)
  option(BUILD_TESTING "Build the tests and benchmarks" ON)
else()
  if(NOT DEFINED BUILD_SHARED_LIBS)
    set(BUILD_SHARED_LIBS ON)
  endif()
  if(NOT CMAKE_Fortran_COMPILER_LOADED)
    set(weft_fortran_by_default OFF)
  endif()
endif()
option(WEFT_WITH_FORTRAN "The Fortran module and its examples" ${weft_fortran_by_default})
option(WEFT_WITH_HDF5 "Checkpoints, VTKHDF and HDF5 snapshots" ON)
option(WEFT_WARNINGS_AS_ERRORS "Fail on compiler warnings" OFF)

# Without a build type nothing would be optimised.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
  else()
    string(APPEND CMAKE_CXX_FLAGS " ${CMAKE_CXX_FLAGS_RELEASE}")
  endif()
endif()

string(TOUPPER "${CMAKE_BUILD_TYPE}" weft_build_type)
if("${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${weft_build_type}}"
    MATCHES "-Ofast|-ffast-math|-ffinite-math-only")
  message(FATAL_ERROR "With ${CMAKE_MATCH_0} the compiler would drop weft's checks for NaN. "
    "Leave it out of the C++ flags; the Fortran or C code that calls weft may keep it.")
endif()

# Tests of the ways to link weft. Each works in a scratch folder outside the checkout.

if(IS_ABSOLUTE ${CMAKE_INSTALL_LIBDIR} OR IS_ABSOLUTE ${CMAKE_INSTALL_INCLUDEDIR}
    OR CMAKE_SKIP_RPATH OR CMAKE_SKIP_INSTALL_RPATH)
  message(STATUS "This install cannot be moved, so it is not tested")
  return()
endif()

set(checks headers c_hosts staged_for_usr debian_package refused_builds)
set(rebuilds static_from_archive fetched_by_c)
if(BUILD_SHARED_LIBS)
  list(APPEND checks shared_library)
endif()
if(WEFT_WITH_FORTRAN)
  list(APPEND checks fortran_hosts fortran_flags fortran_sources)
  list(APPEND rebuilds fetched_by_fortran)
endif()

# The projects that the tests configure get this build's tools and flags. A library with sanitizers
# needs programs with them, and ccache serves only the same flags.
string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
set(names CMAKE_BUILD_TYPE CMAKE_GENERATOR CMAKE_MAKE_PROGRAM CMAKE_PREFIX_PATH
  CMAKE_CXX_COMPILER_LAUNCHER CMAKE_CXX_FLAGS_${type} WEFT_WARNINGS_AS_ERRORS WEFT_WITH_HDF5
  MPI_C_COMPILER MPI_Fortran_COMPILER MPI_Fortran_COMPILE_OPTIONS HDF5_ROOT FFTW_ROOT METIS_ROOT)
foreach(language IN ITEMS C CXX Fortran)
  list(APPEND names CMAKE_${language}_COMPILER CMAKE_${language}_FLAGS)
endforeach()
# The Fortran sources have no cache, and compile fastest like this.
set(settings "set(CMAKE_Fortran_FLAGS_${type} -O0 CACHE STRING \"\")\n")
foreach(name IN LISTS names)
  if(NOT "${${name}}" STREQUAL "")
    string(APPEND settings "set(${name} [=[${${name}}]=] CACHE STRING \"\")\n")
  endif()
endforeach()
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/settings.cmake "${settings}")

# Each of MPI's Fortran interfaces that serves this compiler, by the macro that picks it in a host.
set(interfaces "")
foreach(pair IN ITEMS F77_HEADER:WITH_MPIF_H F90_MODULE:WITH_MPI F08_MODULE:WITH_MPI_F08)
  string(REGEX MATCH "(.*):(.*)" pair ${pair})
  if(MPI_Fortran_HAVE_${CMAKE_MATCH_1})
    string(APPEND interfaces " ${CMAKE_MATCH_2}")
  endif()
endforeach()

set(environment
  ${weft_test_environment} OMP_NUM_THREADS=1
  "CMAKE=${CMAKE_COMMAND}" "CPACK=${CMAKE_CPACK_COMMAND}" "VERSION=${PROJECT_VERSION}"
  "SETTINGS=${CMAKE_CURRENT_BINARY_DIR}/settings.cmake" "BUILD_TYPE=${CMAKE_BUILD_TYPE}"
  "LIBDIR=${CMAKE_INSTALL_LIBDIR}" "INCLUDEDIR=${CMAKE_INSTALL_INCLUDEDIR}"
  "SHARED=$<BOOL:${BUILD_SHARED_LIBS}>" "HDF5=$<BOOL:${WEFT_WITH_HDF5}>"
  "CC=${CMAKE_C_COMPILER}" "CFLAGS=${CMAKE_C_FLAGS}" "CXX=${CMAKE_CXX_COMPILER}"
  "FC=$<$<BOOL:${WEFT_WITH_FORTRAN}>:${CMAKE_Fortran_COMPILER}>" "FFLAGS=${CMAKE_Fortran_FLAGS}"
  "FC_ID=${CMAKE_Fortran_COMPILER_ID}" "MPI_INTERFACES=${interfaces}"
  "MPICC=${MPI_C_COMPILER}" "MPIFORT=${MPI_Fortran_COMPILER}" "MPIEXEC=${MPIEXEC_EXECUTABLE}")

foreach(check IN LISTS checks rebuilds)
  add_test(NAME install_${check}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check.sh ${check} ${PROJECT_BINARY_DIR})
  set_tests_properties(install_${check} PROPERTIES
    ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77 TIMEOUT 600)
endforeach()
# Time to compile the whole library, should ccache not have it.
list(TRANSFORM rebuilds PREPEND install_)
set_tests_properties(${rebuilds} PROPERTIES TIMEOUT 3600)

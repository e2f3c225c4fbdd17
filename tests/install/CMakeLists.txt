# Tests of an installed weft, from outside the checkout. Each installs to a prefix of its own.

if(IS_ABSOLUTE ${CMAKE_INSTALL_LIBDIR} OR IS_ABSOLUTE ${CMAKE_INSTALL_INCLUDEDIR}
    OR CMAKE_SKIP_RPATH OR CMAKE_SKIP_INSTALL_RPATH)
  message(STATUS "This install cannot be moved, so it is not tested")
  return()
endif()

set(checks headers c_program cmake_project)
if(BUILD_SHARED_LIBS)
  list(APPEND checks shared_library)
endif()
if(WEFT_WITH_FORTRAN)
  list(APPEND checks fortran_program fortran_sources)
endif()

set(environment
  ${weft_test_environment}
  "CMAKE=${CMAKE_COMMAND}" "MPIEXEC=${MPIEXEC_EXECUTABLE}"
  "LIBDIR=${CMAKE_INSTALL_LIBDIR}" "INCLUDEDIR=${CMAKE_INSTALL_INCLUDEDIR}"
  "CC=${CMAKE_C_COMPILER}" "CXX=${CMAKE_CXX_COMPILER}" "FC=${CMAKE_Fortran_COMPILER}"
  # A library with sanitizers needs programs with them.
  "CFLAGS=${CMAKE_C_FLAGS}" "FFLAGS=${CMAKE_Fortran_FLAGS}")

foreach(check IN LISTS checks)
  add_test(NAME install_${check}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check.sh ${check} ${PROJECT_BINARY_DIR})
  set_tests_properties(install_${check} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 600)
endforeach()

# What is installed, and the files through which pkg-config and CMake find it. Paths within the
# prefix are relative, so an install may be moved.

include(CMakePackageConfigHelpers)
include(${PROJECT_SOURCE_DIR}/cmake/link_flags.cmake)

set(pc_folder ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/weft)
# pkg-config drops -I/usr/include, where Fortran compilers do not look by themselves.
set(module_subfolder weft/fortran)

if(IS_ABSOLUTE ${pc_folder})
  set(pc_prefix ${CMAKE_INSTALL_PREFIX})
else()
  file(RELATIVE_PATH to_prefix /prefix/${pc_folder} /prefix)
  string(REGEX REPLACE "/$" "" pc_prefix "\${pcfiledir}/${to_prefix}")
endif()
cmake_path(APPEND pc_libdir "\${prefix}" ${CMAKE_INSTALL_LIBDIR})
cmake_path(APPEND pc_includedir "\${prefix}" ${CMAKE_INSTALL_INCLUDEDIR})

# The C library.

install(TARGETS weft EXPORT weft_targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/capi/include/ TYPE INCLUDE FILES_MATCHING PATTERN "*.h")
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC)

# A shared library knows what it needs. A static one cannot be linked without the list, so that
# goes where it is found with or without pkg-config --static.
set(private_libraries "")
if(NOT BUILD_SHARED_LIBS)
  set(cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
  list(REMOVE_ITEM cxx_runtime ${CMAKE_C_IMPLICIT_LINK_LIBRARIES})
  weft_library_files(private_libraries weft_core ${cxx_runtime})
  # A project that has fetched weft need not have enabled C++ either.
  target_link_libraries(weft INTERFACE
    "$<INSTALL_INTERFACE:${private_libraries}>" "$<BUILD_INTERFACE:${cxx_runtime}>")
endif()

# The files outside the install that a host is built with, for the dependencies of a package.
set(host_needs ${MPI_C_HEADER_DIR}/mpi.h ${private_libraries})
list(FILTER host_needs INCLUDE REGEX "^/")
set(weft_host_needs ${host_needs} PARENT_SCOPE)

weft_search_flags(pc_search "\${libdir}")
list(JOIN pc_search " " pc_search)
weft_link_flags(pc_libraries weft ${private_libraries} ${MPI_C_LIBRARIES})
weft_include_flags(pc_mpi_includes ${MPI_C_INCLUDE_DIRS})
configure_file(weft.pc.in weft.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/weft.pc DESTINATION ${pc_folder})

# The Fortran module. Its .mod files serve one compiler only, so its sources come along.

if(WEFT_WITH_FORTRAN)
  set(module_folder ${CMAKE_INSTALL_INCLUDEDIR}/${module_subfolder})
  get_target_property(built_modules weft_fortran Fortran_MODULE_DIRECTORY)
  get_target_property(sources weft_fortran SOURCES)
  list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/fortran/)
  install(TARGETS weft_fortran EXPORT weft_targets INCLUDES DESTINATION ${module_folder})
  install(DIRECTORY ${built_modules}/ DESTINATION ${module_folder} FILES_MATCHING PATTERN "*.mod")
  install(FILES ${PROJECT_SOURCE_DIR}/fortran/generated/weftf.h
    ${PROJECT_SOURCE_DIR}/fortran/generated/weftf_checked.h DESTINATION ${module_folder})
  # In a folder of their own, since compilers look for modules beside the source first.
  install(FILES ${sources} DESTINATION ${module_folder}/source)

  list(TRANSFORM sources REPLACE ".*/" "\${moduledir}/source/")
  list(JOIN sources " " pc_sources)
  weft_link_flags(pc_libraries weft_fortran ${MPI_Fortran_LIBRARIES})
  weft_include_flags(pc_mpi_includes ${MPI_Fortran_INCLUDE_DIRS} ${MPI_Fortran_MODULE_DIR})
  configure_file(weft-fortran.pc.in weft-fortran.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/weft-fortran.pc DESTINATION ${pc_folder})
endif()

# The CMake package.

install(EXPORT weft_targets NAMESPACE weft:: FILE weft-targets.cmake DESTINATION ${package_folder})
configure_package_config_file(weft-config.cmake.in weft-config.cmake
  INSTALL_DESTINATION ${package_folder} NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(weft-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES
  ${CMAKE_CURRENT_BINARY_DIR}/weft-config.cmake
  ${CMAKE_CURRENT_BINARY_DIR}/weft-config-version.cmake
  DESTINATION ${package_folder})

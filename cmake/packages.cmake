# What CPack makes: a .deb of the install, and an archive of the sources.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_VENDOR "the weft authors")
set(CPACK_PACKAGE_CONTACT "the weft authors" CACHE STRING "The maintainer that a .deb names")
set(CPACK_PACKAGE_DESCRIPTION "The libraries, the C headers and the Fortran modules.")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/debian_dependencies.cmake)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_WEFT_HOST_NEEDS ${weft_host_needs})

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME weft-${PROJECT_VERSION})

# CPack matches these patterns against whole paths, and the checkout may itself lie in a "build".
set(weft_left_out .git build _CPack_Packages CMakeUserPresets.json .mypy_cache)
list(TRANSFORM weft_left_out PREPEND ${PROJECT_SOURCE_DIR}/)
if(NOT PROJECT_BINARY_DIR STREQUAL PROJECT_SOURCE_DIR)
  cmake_path(IS_PREFIX PROJECT_SOURCE_DIR ${PROJECT_BINARY_DIR} weft_builds_inside)
  if(weft_builds_inside)
    list(APPEND weft_left_out ${PROJECT_BINARY_DIR})
  endif()
endif()
list(TRANSFORM weft_left_out REPLACE "[.+*?^$()|]" "\\\\\\0")
list(TRANSFORM weft_left_out REPLACE ".+" "^\\0(/|$)")
set(CPACK_SOURCE_IGNORE_FILES ${weft_left_out} "/__pycache__(/|$)" "\\.(o|mod|deb|tar\\.gz)$")

include(CPack)

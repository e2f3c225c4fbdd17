# Run by CPack. dpkg-shlibdeps finds what the libraries need to run. This adds the packages that
# hold what a host needs to be built: mpi.h, and the libraries that the .pc files name.

if(NOT CPACK_GENERATOR STREQUAL DEB)
  return()
endif()

set(packages "")
foreach(file IN LISTS CPACK_WEFT_HOST_NEEDS)
  execute_process(COMMAND dpkg-query --search ${file} OUTPUT_VARIABLE owner ERROR_QUIET)
  if(owner MATCHES "^([a-z0-9.+-]+)[:,]")
    list(APPEND packages ${CMAKE_MATCH_1})
  else()
    message(WARNING "No Debian package holds ${file}, so the .deb cannot ask for it")
  endif()
endforeach()
list(REMOVE_DUPLICATES packages)
list(JOIN packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)

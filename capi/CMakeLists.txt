# The library that users link: the core behind its C API.

file(GLOB sources CONFIGURE_DEPENDS [^.]*.cpp)
add_library(weft ${sources})
add_library(weft::weft ALIAS weft)
target_include_directories(weft PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(weft PRIVATE $<BUILD_INTERFACE:weft_core>)
set_target_properties(weft PROPERTIES VERSION ${weft_VERSION} SOVERSION 0)

if(BUILD_SHARED_LIBS AND CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
  # fortran/generate.py writes the list of exports from the headers.
  set(export_list ${CMAKE_CURRENT_SOURCE_DIR}/weft.map)
  set_target_properties(weft PROPERTIES LINK_DEPENDS ${export_list})
  target_link_options(weft PRIVATE
    "LINKER:--version-script=${export_list}" LINKER:--no-undefined-version LINKER:--as-needed)
  # Clang leaves the sanitizers' symbols for the program to bring.
  if(NOT CMAKE_CXX_FLAGS MATCHES -fsanitize)
    target_link_options(weft PRIVATE LINKER:--no-undefined)
  endif()
endif()

# The library that users link: the core behind its C API.

add_library(weft
  arguments.cpp
  call.cpp
  context.cpp
  nbody.cpp
  object.cpp
  registry.cpp
  status.cpp
  tree.cpp)
add_library(weft::weft ALIAS weft)
target_include_directories(weft PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(weft PRIVATE $<BUILD_INTERFACE:weft_core>)
set_target_properties(weft PROPERTIES VERSION ${weft_VERSION} SOVERSION 0)

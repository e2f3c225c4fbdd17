# Tests of the core. The folders mirror lib/.

# An archive, so that each test links only what it uses.
add_library(weft_test_support STATIC harness.cpp)
target_include_directories(weft_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(weft_test_support PUBLIC weft_core GTest::gtest)

# An object, so that its operator new takes the place of the usual one.
add_library(weft_allocations OBJECT allocations.cpp)
target_include_directories(weft_allocations PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})

# weft_add_lib_test(<target> SOURCES <file>... [RANKS <count>...])
function(weft_add_lib_test target)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "SOURCES;RANKS")
  add_executable(${target} ${test_SOURCES})
  target_link_libraries(${target} PRIVATE weft_test_support)
  # Full optimisation would only double the time that the tests take to compile, and so does any
  # under the sanitizers.
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1> $<$<CONFIG:None>:-O0>)
  weft_add_test(${target} RANKS ${test_RANKS})
endfunction()

file(GLOB_RECURSE lists CONFIGURE_DEPENDS CMakeLists.txt)
list(REMOVE_ITEM lists ${CMAKE_CURRENT_LIST_FILE})
foreach(list IN LISTS lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()

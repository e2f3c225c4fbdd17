# Tests of the project's own scripts.

add_test(NAME setup_test COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/setup_test.sh)

find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
foreach(name check_layers_test tidy_test)
  add_test(NAME ${name} COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py)
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()

add_test(NAME check_api_test
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/check_api_test.py)
set(library_option "")
if(BUILD_SHARED_LIBS AND CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
  set(library_option --library $<TARGET_FILE:weft>)
  if(WEFT_WITH_FORTRAN)
    list(APPEND library_option --fortran-library $<TARGET_FILE:weft_fortran>)
  endif()
endif()
add_test(NAME released_api_is_kept
  COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/scripts/check_api.py ${library_option})

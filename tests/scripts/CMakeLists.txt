# Tests of the project's own scripts.

add_test(NAME setup_test COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/setup_test.sh)

find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
foreach(name check_layers_test tidy_test)
  add_test(NAME ${name} COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py)
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()

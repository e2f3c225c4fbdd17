# The check that the tests of each language make every exported call, and that it succeeds. Their
# runs on one rank preload a library that notes such calls.

# weft_trace_calls(<language> <target>...) counts these test programs for c, fortran or f77.
function(weft_trace_calls language)
  if(NOT TARGET weft_call_tracer)
    return()
  endif()
  foreach(target IN LISTS ARGN)
    add_dependencies(${target} weft_call_tracer)
    set(test ${target})
    if(TEST ${target}_on_1)
      set(test ${target}_on_1)
    endif()
    set_property(TEST ${test} APPEND PROPERTY ENVIRONMENT LD_PRELOAD=$<TARGET_FILE:weft_call_tracer>
      WEFT_CALL_TRACE=${PROJECT_BINARY_DIR}/tests/calls/${language}.trace)
    set_tests_properties(${test} PROPERTIES FIXTURES_REQUIRED no_traces FIXTURES_SETUP traces)
  endforeach()
endfunction()

# Without HDF5 some calls cannot succeed. A sanitizer must be loaded first, and a preloaded path
# cannot hold a blank.
if(NOT BUILD_SHARED_LIBS OR NOT CMAKE_EXECUTABLE_FORMAT STREQUAL ELF OR NOT WEFT_WITH_HDF5
    OR CMAKE_CXX_FLAGS MATCHES -fsanitize OR PROJECT_BINARY_DIR MATCHES "[ :]")
  return()
endif()

find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
set(calls ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_SOURCE_DIR}/fortran ${Python3_EXECUTABLE} -B
  ${CMAKE_CURRENT_SOURCE_DIR}/calls.py)
add_custom_command(OUTPUT tracer.c COMMAND ${calls} tracer tracer.c
  DEPENDS calls.py ${PROJECT_SOURCE_DIR}/fortran/generated/weft_c_m.f90 VERBATIM)
add_library(weft_call_tracer MODULE ${CMAKE_CURRENT_BINARY_DIR}/tracer.c)
target_include_directories(weft_call_tracer PRIVATE ${PROJECT_SOURCE_DIR}/capi/include)
target_compile_options(weft_call_tracer PRIVATE -O0 -w -fvisibility=default)
target_link_libraries(weft_call_tracer PRIVATE ${CMAKE_DL_LIBS})

set(traces c.trace)
if(WEFT_WITH_FORTRAN)
  list(APPEND traces fortran.trace f77.trace)
endif()
add_test(NAME old_traces_are_removed COMMAND ${CMAKE_COMMAND} -E rm -f ${traces})
set_tests_properties(old_traces_are_removed PROPERTIES FIXTURES_SETUP no_traces)
add_test(NAME every_call_is_tested_in_each_language COMMAND ${calls} check ${traces})
set_tests_properties(every_call_is_tested_in_each_language PROPERTIES FIXTURES_REQUIRED traces)

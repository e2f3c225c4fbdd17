find_package(MPI REQUIRED COMPONENTS Fortran)

# The tests are built as a wary host is.
add_compile_options(
  "$<$<Fortran_COMPILER_ID:GNU>:-O0;-fcheck=bounds,pointer;-finit-real=snan;-Wno-uninitialized>"
  $<$<Fortran_COMPILER_ID:GNU>:-ffpe-trap=invalid,zero,overflow>)

add_library(fortran_suites STATIC checks.f90 object_suite.f90 tree_suite.f90 nbody_suite.f90)
target_include_directories(fortran_suites INTERFACE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(fortran_suites PUBLIC weft::fortran)

add_executable(fortran_serial_test serial_test.f90)
target_link_libraries(fortran_serial_test PRIVATE fortran_suites)
weft_add_test(fortran_serial_test)

add_executable(fortran_parallel_test parallel_test.f90)
target_link_libraries(fortran_parallel_test PRIVATE fortran_suites MPI::MPI_Fortran)
weft_add_test(fortran_parallel_test RANKS 1 2 3 4)

add_executable(fortran_tangle_test tangle_suite.f90 tangle_test.f90)
target_link_libraries(fortran_tangle_test PRIVATE fortran_suites MPI::MPI_Fortran)
weft_add_test(fortran_tangle_test RANKS 1 2 3 4)
weft_trace_calls(fortran fortran_serial_test fortran_parallel_test fortran_tangle_test)

weft_find_names(names _program.f90)
foreach(name IN LISTS names)
  add_executable(fortran_${name}_test ${name}_program.f90)
  target_link_libraries(fortran_${name}_test PRIVATE fortran_suites MPI::MPI_Fortran)
  weft_add_test(fortran_${name}_test RANKS 1 2 3 4)
  weft_trace_calls(fortran fortran_${name}_test)
endforeach()

add_executable(fortran_stop_test stop_test.f90)
target_link_libraries(fortran_stop_test PRIVATE weft::fortran MPI::MPI_Fortran)
weft_add_test(fortran_stop_test RANKS 2)
set_tests_properties(fortran_stop_test_on_2 PROPERTIES
  PASS_REGULAR_EXPRESSION "weft_tree_set_points: on rank 1, z has 3 items, but x has 2"
  FAIL_REGULAR_EXPRESSION "carried on")
# A test with a pattern ignores the exit code, so this one checks it.
weft_add_test(fortran_stop_test)
set_tests_properties(fortran_stop_test PROPERTIES WILL_FAIL ON)

if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
  add_executable(fortran_wide_kinds_test wide_kinds_test.f90)
  target_compile_options(fortran_wide_kinds_test PRIVATE -fdefault-real-8 -fdefault-integer-8)
  target_link_libraries(fortran_wide_kinds_test PRIVATE weft::fortran MPI::MPI_Fortran)
  weft_add_test(fortran_wide_kinds_test RANKS 2)
endif()

# The Fortran 77 externals.

add_library(f77_checks STATIC f77_checks.f)
target_include_directories(f77_checks INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(f77_checks PUBLIC weft::fortran weft_fortran_77_style)

add_executable(f77_test f77_test.F)
target_compile_definitions(f77_test PRIVATE "WEFTF_H='weftf.h'")
target_link_libraries(f77_test PRIVATE f77_checks MPI::MPI_Fortran)
weft_add_test(f77_test RANKS 1 2 3 4)
weft_trace_calls(f77 f77_test)

foreach(name f77_solvers_test f77_meshes_test f77_beams_test)
  add_executable(${name} ${name}.F)
  target_compile_definitions(${name} PRIVATE WITH_HDF5=$<BOOL:${WEFT_WITH_HDF5}>)
  target_link_libraries(${name} PRIVATE f77_checks)
  weft_add_test(${name})
  weft_trace_calls(f77 ${name})
endforeach()

add_executable(f77_checked_test f77_test.F)
target_compile_definitions(f77_checked_test PRIVATE "WEFTF_H='weftf_checked.h'")
target_link_libraries(f77_checked_test PRIVATE f77_checks MPI::MPI_Fortran)
weft_add_test(f77_checked_test RANKS 2)

add_executable(f77_hpf_test f77_hpf_test.f)
target_link_libraries(f77_hpf_test PRIVATE f77_checks)
weft_add_test(f77_hpf_test)

find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
set(python_with_generator ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_SOURCE_DIR}/fortran
  ${Python3_EXECUTABLE} -B)
add_custom_command(OUTPUT f77_every_call.f
  COMMAND ${python_with_generator} ${CMAKE_CURRENT_SOURCE_DIR}/f77_every_call.py f77_every_call.f
  DEPENDS f77_every_call.py ${PROJECT_SOURCE_DIR}/fortran/generated/weftf_checked.h
  VERBATIM)
add_executable(f77_every_call_test ${CMAKE_CURRENT_BINARY_DIR}/f77_every_call.f)
target_link_libraries(f77_every_call_test PRIVATE f77_checks)
weft_add_test(f77_every_call_test)
add_test(NAME f77_generator_test
  COMMAND ${python_with_generator} ${CMAKE_CURRENT_SOURCE_DIR}/f77_generator_test.py)

# add_kinds_test(<name> <what it must print> <flag>...)
function(add_kinds_test name pattern)
  add_executable(${name} f77_kinds_test.f)
  target_compile_options(${name} PRIVATE ${ARGN})
  target_link_libraries(${name} PRIVATE weft::fortran weft_fortran_77_style)
  weft_add_test(${name})
  set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION "${pattern}")
endfunction()

if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
  add_kinds_test(f77_integer_8_test "status 1 .*INTEGER has 8 bytes" -fdefault-integer-8)
  add_kinds_test(f77_real_8_test "status 1 .*not a 1 of 8 bytes" -fdefault-real-8)
  add_kinds_test(f77_double_8_test "status 0 " -fdefault-real-8 -fdefault-double-8)
endif()

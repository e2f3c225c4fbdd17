# Tests of the C API, in C, against the library that users link.

find_package(PkgConfig REQUIRED)
pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

add_library(weft_capi_test_support STATIC cloud.c harness.c)
target_compile_definitions(weft_capi_test_support PUBLIC _GNU_SOURCE)
# CMocka gives each test a state, which few need.
target_compile_options(weft_capi_test_support PUBLIC -Wno-unused-parameter)
target_link_libraries(weft_capi_test_support PUBLIC weft::weft MPI::MPI_C PkgConfig::cmocka m)

weft_find_names(names _test.c)
foreach(name IN LISTS names)
  add_executable(capi_${name}_test ${name}_test.c)
  target_link_libraries(capi_${name}_test PRIVATE weft_capi_test_support)
  weft_add_test(capi_${name}_test RANKS 1 2 3 4)
  weft_trace_calls(c capi_${name}_test)
endforeach()

target_compile_definitions(capi_object_test PRIVATE WEFT_EXPECTED_VERSION="${weft_VERSION}")
find_package(OpenMP REQUIRED COMPONENTS C)
target_link_libraries(capi_host_test PRIVATE OpenMP::OpenMP_C)

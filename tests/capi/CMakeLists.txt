# Tests of the C API, in C, against the library that users link.

find_package(PkgConfig REQUIRED)
pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

add_library(weft_capi_test_support STATIC cloud.c harness.c)
target_compile_definitions(weft_capi_test_support PUBLIC _GNU_SOURCE)
# CMocka gives each test a state, which few need.
target_compile_options(weft_capi_test_support PUBLIC -Wno-unused-parameter)
target_link_libraries(weft_capi_test_support PUBLIC weft::weft MPI::MPI_C PkgConfig::cmocka m)

# weft_add_capi_test(<name>) runs <name>.c as capi_<name>, on 1 to 4 ranks.
function(weft_add_capi_test name)
  add_executable(capi_${name} ${name}.c)
  target_link_libraries(capi_${name} PRIVATE weft_capi_test_support)
  weft_add_test(capi_${name} RANKS 1 2 3 4)
endfunction()

weft_add_capi_test(nbody_test)
weft_add_capi_test(object_test)
weft_add_capi_test(tangle_test)
weft_add_capi_test(tree_checkpoint_test)
weft_add_capi_test(tree_test)
weft_add_capi_test(host_test)
weft_add_capi_test(lifetime_test)

target_compile_definitions(capi_object_test PRIVATE WEFT_EXPECTED_VERSION="${weft_VERSION}")
find_package(OpenMP REQUIRED COMPONENTS C)
target_link_libraries(capi_host_test PRIVATE OpenMP::OpenMP_C)

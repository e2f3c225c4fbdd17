# Tests of the C API, in C, against the library that users link.

find_package(PkgConfig REQUIRED)
pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

add_library(weft_capi_test_support STATIC harness.c)
target_compile_definitions(weft_capi_test_support PUBLIC _GNU_SOURCE)
target_link_libraries(weft_capi_test_support PUBLIC weft::weft MPI::MPI_C PkgConfig::cmocka m)

# weft_add_capi_test(<name>) runs <name>.c as capi_<name>, on 1 to 4 ranks.
function(weft_add_capi_test name)
  add_executable(capi_${name} ${name}.c)
  target_link_libraries(capi_${name} PRIVATE weft_capi_test_support)
  weft_add_test(capi_${name} RANKS 1 2 3 4)
endfunction()

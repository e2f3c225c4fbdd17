weft_add_lib_test(base_test SOURCES keys_test.cpp threads_test.cpp)

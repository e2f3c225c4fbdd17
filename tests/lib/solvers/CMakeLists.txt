weft_add_lib_test(repeated_steps_test SOURCES ../allocations.cpp repeated_steps_test.cpp)

weft_add_lib_test(tree_kernels_test SOURCES cell_tree_test.cpp kernels_test.cpp repeat_test.cpp)
weft_add_lib_test(tree_sums_test SOURCES sum_test.cpp RANKS 1 2 3 4)
target_link_libraries(tree_kernels_test PRIVATE weft_allocations weft_reference)
target_link_libraries(tree_sums_test PRIVATE weft_reference)

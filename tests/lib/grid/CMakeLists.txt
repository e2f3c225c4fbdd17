weft_add_lib_test(grid_test
  SOURCES grid_test.cpp
  RANKS 1 2 3 4)

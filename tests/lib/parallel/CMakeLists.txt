weft_add_lib_test(parallel_test
  SOURCES communicator_test.cpp orb_test.cpp
  RANKS 1 2 3 4)

weft_add_lib_test(writers_test SOURCES writers_test.cpp RANKS 1 2 3 4)
if(WEFT_WITH_HDF5)
  weft_add_lib_test(checkpoint_test SOURCES checkpoint_test.cpp RANKS 1 2 3 4)
endif()

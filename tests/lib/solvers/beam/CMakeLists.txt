weft_add_lib_test(lattice_test SOURCES lattice_test.cpp madx_test.cpp maps_test.cpp)
weft_add_lib_test(beam_test SOURCES beam_files_test.cpp beam_test.cpp RANKS 1 2 3 4)
target_link_libraries(lattice_test PRIVATE weft_reference)
target_link_libraries(beam_test PRIVATE weft_reference)

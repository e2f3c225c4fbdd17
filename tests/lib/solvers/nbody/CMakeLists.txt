weft_add_lib_test(nbody_test SOURCES nbody_files_test.cpp nbody_test.cpp RANKS 1 2 3 4)
weft_add_lib_test(read_bodies_test SOURCES read_bodies_test.cpp RANKS 1 2 3 4)

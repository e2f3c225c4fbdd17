weft_add_lib_test(filaments_test SOURCES filament_files_test.cpp shapes_test.cpp RANKS 1 2 3 4)

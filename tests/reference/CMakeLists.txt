# Inputs and independent answers that the tests and the benchmarks share.

add_library(weft_reference STATIC clouds.cpp gaussian_ewald.cpp plain_sums.cpp rings.cpp)
target_include_directories(weft_reference PUBLIC ${PROJECT_SOURCE_DIR}/tests ${PROJECT_SOURCE_DIR}/lib)

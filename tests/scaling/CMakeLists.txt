# Counts of what each rank does as the ranks grow in number. tests/bench/run.sh scaling runs them.

# Objects, so that their MPI calls take the place of the library's.
add_library(weft_traffic OBJECT traffic.cpp)
target_link_libraries(weft_traffic PUBLIC weft_bench_support)

add_executable(scaling_bench main.cpp workloads.cpp)
target_link_libraries(scaling_bench PRIVATE weft_allocations weft_traffic)

add_executable(locality_test locality_test.cpp)
target_link_libraries(locality_test PRIVATE weft_traffic GTest::gtest)
weft_add_test(locality_test RANKS 4)

foreach(target weft_traffic scaling_bench locality_test)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()

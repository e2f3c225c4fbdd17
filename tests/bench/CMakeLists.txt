# Benchmarks, which run.sh runs. They are built with the tests so that they keep compiling.

add_library(weft_bench_support STATIC main.cpp measure.cpp pair.c)
target_link_libraries(weft_bench_support PUBLIC weft weft_reference MPI::MPI_C m)
target_compile_definitions(weft_bench_support PUBLIC OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
set_source_files_properties(pair.c PROPERTIES COMPILE_OPTIONS -O2)

weft_find_names(areas .cpp)
list(REMOVE_ITEM areas main measure)
foreach(area IN LISTS areas)
  add_executable(${area}_bench ${area}.cpp)
  target_link_libraries(${area}_bench PRIVATE weft_bench_support)
endforeach()

# Its kernel runs the library's own near-field loop, which the shared library hides.
target_link_libraries(kernel_bench PRIVATE weft_core)

# It times the example itself.
if(TARGET example_blast AND WEFT_WITH_HDF5)
  add_dependencies(forest_bench example_blast)
  target_compile_definitions(forest_bench PRIVATE WEFT_BLAST_PROGRAM="$<TARGET_FILE:example_blast>"
    WEFT_BLAST_FOLDER="${PROJECT_SOURCE_DIR}/examples/blast")
endif()

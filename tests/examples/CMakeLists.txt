if(NOT TARGET example_galaxies OR NOT WEFT_WITH_HDF5)
  return()
endif()

add_custom_target(examples_under_test ALL DEPENDS example_counterflow example_galaxies example_rings)
add_test(NAME galaxies_test
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/galaxies_test.sh $<TARGET_FILE:example_galaxies>
    ${PROJECT_SOURCE_DIR}/examples ${MPIEXEC_EXECUTABLE})
add_test(NAME tangle_examples_test
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tangle_examples_test.sh $<TARGET_FILE:example_counterflow>
    $<TARGET_FILE:example_rings> ${PROJECT_SOURCE_DIR}/examples ${MPIEXEC_EXECUTABLE})
set_tests_properties(galaxies_test tangle_examples_test PROPERTIES
  ENVIRONMENT "${weft_test_environment};OMP_NUM_THREADS=1" PROCESSORS 3 TIMEOUT 600)

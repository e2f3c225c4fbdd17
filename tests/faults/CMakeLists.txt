# weft in trouble, through the C API. The programs put their own operator new, malloc and system
# calls in front of the usual ones.

add_library(weft_fault_runs OBJECT
  allocator.cpp digest.c disk.c files.c inputs.c run.c
  scripts.c beam_scripts.c fluid_scripts.c mesh_scripts.c tree_scripts.c)
target_compile_definitions(weft_fault_runs
  PUBLIC WEFT_WITH_HDF5=$<BOOL:${WEFT_WITH_HDF5}>
  PRIVATE WEFT_KEY_REFERENCE="${PROJECT_SOURCE_DIR}/docs/keys.md")
target_include_directories(weft_fault_runs PUBLIC ../capi)
target_link_libraries(weft_fault_runs PUBLIC weft_capi_test_support ${CMAKE_DL_LIBS})
# The scripts are long lists of calls, which gain nothing from the time that optimising takes.
set_source_files_properties(beam_scripts.c fluid_scripts.c mesh_scripts.c tree_scripts.c
  PROPERTIES COMPILE_OPTIONS -O0)

weft_find_names(names _test.c)
foreach(name IN LISTS names)
  add_executable(faults_${name}_test ${name}_test.c)
  target_link_libraries(faults_${name}_test PRIVATE weft_fault_runs)
  set_target_properties(faults_${name}_test PROPERTIES ENABLE_EXPORTS ON)
endforeach()
target_sources(faults_life_test PRIVATE heap.c)

weft_add_test(faults_memory_test RANKS 1 2)
weft_add_test(faults_disk_test RANKS 1 2)
weft_add_test(faults_host_test RANKS 1 2)
weft_add_test(faults_life_test RANKS 1 2)
weft_add_test(faults_kill_test RANKS 1)
weft_add_test(faults_names_test RANKS 1)

if(WEFT_WITH_HDF5)
  add_test(NAME faults_killed_rank COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/killed_rank.sh
    $<TARGET_FILE:faults_kill_test> ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG})
  set_tests_properties(faults_killed_rank PROPERTIES
    ENVIRONMENT "${weft_test_environment};OMP_NUM_THREADS=1" PROCESSORS 3 TIMEOUT 600)
endif()

# A host with a locale and an FFTW of its own. Without the system's sources of locales, which are
# Debian's package locales, that one test skips itself.
set(locales ${CMAKE_CURRENT_BINARY_DIR}/locales)
if(NOT EXISTS ${locales}/decimal_commas/LC_NUMERIC)
  file(MAKE_DIRECTORY ${locales})
  execute_process(COMMAND localedef -i tr_TR -f ISO-8859-9 ${locales}/decimal_commas ERROR_QUIET)
endif()
target_sources(faults_host_test PRIVATE global_locale.cpp)
target_compile_definitions(faults_host_test PRIVATE
  WEFT_LOCALES="${locales}" WEFT_OWN_FFTW=${weft_own_fftw})
target_include_directories(faults_host_test SYSTEM PRIVATE ${FFTW_INCLUDE_DIR})
target_link_libraries(faults_host_test PRIVATE ${FFTW_fftw3_LIBRARY} ${FFTW_fftw3f_LIBRARY})

# The checkpoints in format_1 must load for good. make_checkpoints wrote them.

add_library(checkpoint_samples STATIC samples.c field_samples.c line_samples.c point_samples.c)
target_include_directories(checkpoint_samples PUBLIC ../capi)
target_link_libraries(checkpoint_samples PUBLIC weft_capi_test_support)

add_executable(make_checkpoints make_checkpoints.c)
target_link_libraries(make_checkpoints PRIVATE checkpoint_samples)

add_executable(released_checkpoints_test released_test.c)
target_compile_definitions(released_checkpoints_test PRIVATE
  FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/format_1")
target_link_libraries(released_checkpoints_test PRIVATE checkpoint_samples)
weft_add_test(released_checkpoints_test RANKS 1 2 3 4)

# The parts of the manual that are generated, and the check that they are current.

add_executable(key_reference key_reference.cpp)
target_link_libraries(key_reference PRIVATE weft_core)

set(page ${PROJECT_SOURCE_DIR}/docs/keys.md)
add_custom_target(update_key_reference COMMAND key_reference > ${page})
add_test(NAME key_reference_is_current
  COMMAND sh -c "\"$0\" | diff \"$1\" -" $<TARGET_FILE:key_reference> ${page})

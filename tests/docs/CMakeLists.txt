# The parts of the manual that are generated, and the checks that it is current.

add_executable(key_reference key_reference.cpp)
target_link_libraries(key_reference PRIVATE weft_core)

set(page ${PROJECT_SOURCE_DIR}/docs/keys.md)
add_custom_target(update_key_reference COMMAND key_reference > ${page})
add_test(NAME key_reference_is_current
  COMMAND sh -c "\"$0\" | diff \"$1\" -" $<TARGET_FILE:key_reference> ${page})

# The manual's snippets, each inside a program of hosts/. Those named slow_ are only compiled.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
set(snippets ${CMAKE_CURRENT_BINARY_DIR}/snippets)
file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
file(GLOB hosts CONFIGURE_DEPENDS hosts/*.c hosts/*.f hosts/*.f90)
add_custom_command(OUTPUT ${snippets}.stamp
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/snippets.py ${PROJECT_SOURCE_DIR}
    ${CMAKE_CURRENT_SOURCE_DIR}/hosts ${snippets}
  COMMAND ${CMAKE_COMMAND} -E touch ${snippets}.stamp
  DEPENDS snippets.py ${pages} ${hosts} VERBATIM)
add_custom_target(cut_snippets DEPENDS ${snippets}.stamp)

if(NOT WEFT_WITH_FORTRAN OR NOT WEFT_WITH_HDF5)
  return()
endif()

add_custom_target(manual)
find_package(MPI REQUIRED COMPONENTS C Fortran)
# A callback need not use all that it is given, and gfortran doubts every array that it allocates.
set(host_flags -O0 -fcheck=bounds -frecursive -Wno-unused-dummy-argument -Wno-maybe-uninitialized)
foreach(host IN LISTS hosts)
  cmake_path(GET host STEM name)
  set(target manual_${name})
  add_executable(${target} ${host})
  add_dependencies(${target} cut_snippets)
  add_dependencies(manual ${target})
  target_include_directories(${target} PRIVATE ${snippets})
  if(host MATCHES "\\.c$")
    target_link_libraries(${target} PRIVATE weft MPI::MPI_C m)
  elseif(host MATCHES "\\.f$")
    target_link_libraries(${target} PRIVATE weft::fortran weft_fortran_77_style)
  else()
    target_link_libraries(${target} PRIVATE fortran_suites MPI::MPI_Fortran)
  endif()
  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANG_AND_ID:Fortran,GNU>:${host_flags}>")
  if(NOT name MATCHES "^slow_")
    weft_add_test(${target})
  endif()
endforeach()

# The system's h5py serves the system's Python, which need not be the first on the PATH.
add_test(NAME manual_read_bodies
  COMMAND sh -c [[python3 -c "import h5py" 2>/dev/null || PATH=/usr/bin:$PATH; python3 "$@"]] -
    ${CMAKE_CURRENT_SOURCE_DIR}/hosts/read_bodies.py ${snippets})
set_tests_properties(manual_bodies PROPERTIES FIXTURES_SETUP bodies)
set_tests_properties(manual_read_bodies PROPERTIES FIXTURES_REQUIRED bodies)

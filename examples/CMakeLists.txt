# The Fortran examples, which are built on request: run.sh asks for the target example_<name>.

find_package(MPI COMPONENTS Fortran)
if(NOT MPI_Fortran_FOUND)
  message(STATUS "MPI has no Fortran modules, so the Fortran examples are left out")
  return()
endif()

# A mistake in a user's input needs its message, not a backtrace.
add_compile_options($<$<Fortran_COMPILER_ID:GNU>:-fno-backtrace>)

add_library(example_driver STATIC driver.f90)
target_include_directories(example_driver INTERFACE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(example_driver PUBLIC weft::fortran MPI::MPI_Fortran)

function(weft_add_example name)
  list(TRANSFORM ARGN PREPEND ${name}/)
  add_executable(example_${name} ${ARGN})
  target_link_libraries(example_${name} PRIVATE example_driver)
  set_target_properties(example_${name} PROPERTIES
    Fortran_MODULE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/modules/${name})
endfunction()

weft_add_example(counterflow counterflow.f90 settings.f90)
weft_add_example(rings rings.f90 settings.f90)
weft_add_example(galaxies galaxies.f90 settings.f90 plummer_spheres.f90)

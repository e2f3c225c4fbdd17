# The module weft. It is a library of its own, so that libweft needs no Fortran run time.

add_library(weft_fortran
  generated/weft_constants_m.f90
  generated/weft_handles_m.f90
  generated/weft_c_m.f90
  weft_values_m.f90
  weft_status_m.f90
  weft_columns_m.f90
  weft_forms_m.f90
  weft_arguments_m.f90
  weft_indices_m.f90
  weft_object_m.f90
  weft_context_m.f90
  weft_tree_m.f90
  weft_nbody_m.f90
  weft_normal_fluid_m.f90
  weft_filaments_m.f90
  weft_tangle_m.f90
  weft.f90)
add_library(weft::fortran ALIAS weft_fortran)
set_target_properties(weft_fortran PROPERTIES
  EXPORT_NAME fortran
  Fortran_MODULE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/modules
  VERSION ${weft_VERSION} SOVERSION 0)
target_include_directories(weft_fortran
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}/modules>)
target_link_libraries(weft_fortran PUBLIC weft)
# Two threads may be in one procedure at once, so no local variable may be static.
target_compile_options(weft_fortran PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-frecursive>)

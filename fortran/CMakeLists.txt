# The module weft and the Fortran 77 externals. They are a library of their own, so that libweft
# needs no Fortran run time.

# generate.py lists the sources in an order in which they compile.
file(STRINGS generated/sources.txt sources)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS generated/sources.txt)
add_library(weft_fortran ${sources})
add_library(weft::fortran ALIAS weft_fortran)
set_target_properties(weft_fortran PROPERTIES
  EXPORT_NAME fortran
  Fortran_MODULE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/modules
  VERSION ${weft_VERSION} SOVERSION 0)
target_include_directories(weft_fortran PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}/modules>
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/generated>)
target_link_libraries(weft_fortran PUBLIC weft)
# Two threads may be in one procedure at once, so no local variable may be static.
target_compile_options(weft_fortran PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-frecursive>)
# Flang 19 compiles assumed-rank arguments only on request.
if(CMAKE_Fortran_COMPILER_ID STREQUAL LLVMFlang AND CMAKE_Fortran_COMPILER_VERSION VERSION_LESS 20)
  target_compile_options(weft_fortran PRIVATE "SHELL:-mmlir -allow-assumed-rank")
endif()
# The standard calls a COMMON block obsolescent, but Fortran 77 can share a variable in no other way.
set_source_files_properties(generated/weftf_nulls_m.f90 PROPERTIES
  COMPILE_OPTIONS $<$<Fortran_COMPILER_ID:GNU>:-std=gnu>)

# What a target of this project needs to be written in Fortran 77.
add_library(weft_fortran_77_style INTERFACE)
target_compile_options(weft_fortran_77_style INTERFACE
  "$<$<Fortran_COMPILER_ID:GNU>:-std=legacy;-Wno-implicit-interface;-Wno-unused-parameter>")

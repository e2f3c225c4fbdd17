# A user's project, which finds an installed weft.
cmake_minimum_required(VERSION 3.22)
project(host LANGUAGES C)

find_package(weft 0.1 REQUIRED)
add_executable(c_serial sum.c)
target_link_libraries(c_serial PRIVATE weft::weft m)

find_package(MPI REQUIRED COMPONENTS C)
add_executable(c_parallel sum.c)
target_compile_definitions(c_parallel PRIVATE WITH_MPI)
target_link_libraries(c_parallel PRIVATE weft::weft MPI::MPI_C m)

if(WITH_FORTRAN)
  enable_language(Fortran)
  find_package(weft 0.1 REQUIRED COMPONENTS fortran)
  add_executable(fortran_serial sum.F90)
  target_link_libraries(fortran_serial PRIVATE weft::fortran)
endif()

include "fortran/an_mpi_program.inc"

# Finds MPI.

# Debian keeps several MPIs side by side, as mpicc.mpich, mpiexec.mpich and so on. Naming one such
# wrapper picks the other programs too.
if(NOT DEFINED MPI_EXECUTABLE_SUFFIX AND MPI_C_COMPILER MATCHES "(\\.(mpich|openmpi))$")
  set(MPI_EXECUTABLE_SUFFIX ${CMAKE_MATCH_1})
endif()

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI 3 REQUIRED COMPONENTS C)

# weft-fortran.pc passes on the flags of MPI's Fortran modules, if they serve this compiler. FindMPI
# would require even an optional component, hence the second call.
if(WEFT_WITH_FORTRAN)
  find_package(MPI COMPONENTS C Fortran)
endif()

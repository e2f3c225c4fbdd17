# Finds the parallel HDF5 that goes with the MPI, as the target HDF5::HDF5.

# weft_mpi_version_in(<result> <tag> <file>...) gives the N of the libmpi.so.N or libmpich.so.N that
# the libraries name under SONAME or NEEDED, or nothing. MPIs with different N do not mix.
function(weft_mpi_version_in result tag)
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${ARGN} OUTPUT_VARIABLE headers ERROR_QUIET)
  string(REGEX MATCH " ${tag} +libmpi(ch)?\\.so\\.([0-9]+)" entry "${headers}")
  set(${result} "${CMAKE_MATCH_2}" PARENT_SCOPE)
endfunction()

# Debian has an HDF5 for each MPI, and its plain h5pcc may belong to either.
if(NOT HDF5_ROOT AND NOT DEFINED ENV{HDF5_ROOT}
    AND MPI_C_HEADER_DIR MATCHES "^/usr/.*/(mpich|openmpi)")
  find_program(HDF5_C_COMPILER_EXECUTABLE NAMES h5pcc.${CMAKE_MATCH_1} h5pcc NAMES_PER_DIR)
endif()

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C)
if(NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR "The HDF5 in ${HDF5_INCLUDE_DIRS} is serial. "
    "Point HDF5_ROOT at a parallel one, or set WEFT_WITH_HDF5=OFF.")
endif()

if(CMAKE_OBJDUMP)
  weft_mpi_version_in(weft_own_mpi SONAME ${MPI_C_LIBRARIES})
  weft_mpi_version_in(weft_mpi_of_hdf5 NEEDED ${HDF5_C_LIBRARIES})
  if(weft_own_mpi AND weft_mpi_of_hdf5 AND NOT weft_own_mpi EQUAL weft_mpi_of_hdf5)
    message(FATAL_ERROR "The HDF5 in ${HDF5_INCLUDE_DIRS} was built with another MPI than "
      "${MPI_C_LIBRARIES}. Point HDF5_ROOT at one that fits, or set WEFT_WITH_HDF5=OFF.")
  endif()
endif()

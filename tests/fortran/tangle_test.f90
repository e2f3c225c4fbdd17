program tangle_test
  use checks, only: use_context
  use mpi_f08
  use tangle_suite, only: test_tangle
  use weft
  implicit none
  type(weft_context) :: context

  call MPI_Init()
  call weft_context_create(MPI_COMM_WORLD%MPI_VAL, context)
  call use_context(context)
  call test_tangle()
  call weft_destroy(context)
  call MPI_Finalize()
end program tangle_test

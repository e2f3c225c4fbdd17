! Runs the suites on all ranks, in a communicator that numbers them backwards.
program parallel_test
  use, intrinsic :: ieee_exceptions
  use checks, only: check, check_failure, rank, ranks, use_context
  use mpi_f08
  use nbody_suite, only: test_nbody
  use object_suite, only: test_objects
  use tree_suite, only: test_tree
  use weft
  implicit none
  type(MPI_Comm) :: backwards
  type(weft_context) :: context
  integer :: world_rank, stat
  logical :: trapping(size(ieee_usual)), still_trapping(size(ieee_usual))

  call weft_context_create(MPI_COMM_WORLD%MPI_VAL, context, stat)
  call check_failure(stat, WEFT_BAD_STATE, "MPI is not running")
  call check_failure(stat, WEFT_BAD_STATE, "weft_context_create: ")
  call MPI_Init()
  call ieee_get_halting_mode(ieee_usual, trapping)
  call weft_context_create(MPI_COMM_NULL%MPI_VAL, context, stat)
  call check_failure(stat, WEFT_BAD_ARGUMENT, "MPI_COMM_NULL")

  call MPI_Comm_rank(MPI_COMM_WORLD, world_rank)
  call MPI_Comm_split(MPI_COMM_WORLD, 0, -world_rank, backwards)
  call weft_context_create(backwards%MPI_VAL, context)
  call MPI_Comm_free(backwards)
  call use_context(context)
  call check(rank == ranks - 1 - world_rank, "the context has the communicator's ranks")

  call test_objects()
  call test_tree()
  call test_nbody("on "//achar(iachar("0") + ranks))
  call ieee_get_halting_mode(ieee_usual, still_trapping)
  call check(all(still_trapping .eqv. trapping), "the host keeps its traps")
  call MPI_Finalize()
  call weft_destroy(context)
end program parallel_test

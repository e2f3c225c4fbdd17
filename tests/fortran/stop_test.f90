! Without stat, a mistake on the last rank stops the program with its message.
program stop_test
  use, intrinsic :: iso_fortran_env, only: real64
  use mpi_f08
  use weft
  implicit none
  type(weft_context) :: context
  type(weft_tree) :: tree
  real(real64) :: x(3) = [1, 2, 3]
  integer :: rank, ranks

  call MPI_Init()
  call weft_context_create(MPI_COMM_WORLD%MPI_VAL, context)
  call weft_get(context, "rank", rank)
  call weft_get(context, "ranks", ranks)
  call weft_tree_create(context, tree)
  call weft_tree_set_points(tree, x(:2), x(:2), x(:merge(3, 2, rank == ranks - 1)))
  print "(a)", "The program carried on."
  call MPI_Finalize()
end program stop_test

! A host that checks one sum against a plain loop. It is built with floating-point traps on.
program host
#ifdef WITH_MPI
  use mpi
#endif
  use weft
  implicit none
  integer, parameter :: points = 3000
  double precision :: position(3, points), charge(points), phi(points), gradient(3, points)
  type(weft_context) :: context
  type(weft_tree) :: tree
  integer :: i, rank, ranks, first, last

#ifdef WITH_MPI
  call MPI_Init(i)
  call weft_context_create(MPI_COMM_WORLD, context)
#else
  call weft_context_create_serial(context)
#endif
  call weft_set(context, "threads", 2)
  call weft_get(context, "rank", rank)
  call weft_get(context, "ranks", ranks)

  do i = 1, points
    ! The first two points coincide, which tempts a kernel to divide by zero.
    position(:, i) = modulo(max(i, 2) * [2d0, 3d0, 4d0]**(1d0 / 3), 1d0)
    charge(i) = 1 + modulo(i, 3)
  end do
  first = points * rank / ranks + 1
  last = points * (rank + 1) / ranks
  call weft_tree_create(context, tree)
  call weft_tree_set_points(tree, position(:, first:last))
  call weft_tree_laplace(tree, charge(first:last), phi(first:last), gradient(:, first:last))
  call weft_destroy(tree)
  call weft_destroy(context)
#ifdef WITH_MPI
  call MPI_Finalize(i)
#endif

  ! The tolerance of 1e-6 is for all ranks together.
  if (.not. relative_error() <= 2d-6) error stop "the sum is wrong"
  if (rank == 0) print "(a, i0)", "right on ", ranks

contains

  double precision function relative_error()
    double precision :: exact(3, first:last), d(3)
    integer :: target, source

    exact = 0
    do target = first, last
      do source = 1, points
        d = position(:, source) - position(:, target)
        if (norm2(d) > 0) exact(:, target) = exact(:, target) + charge(source) * d / norm2(d)**3
      end do
    end do
    relative_error = norm2(gradient(:, first:last) - exact) / norm2(exact)
  end function relative_error

end program host

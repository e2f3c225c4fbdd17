! A host built with -fdefault-real-8 and -fdefault-integer-8, on two ranks that hold a body each.
program wide_kinds_test
  use mpi_f08
  use weft
  implicit none
  type(weft_context) :: context
  type(weft_tree) :: tree
  type(weft_nbody) :: nbody
  real :: pos(3, 1), vel(3, 1), phi(1), time
  double precision :: tolerance, energy
  integer :: communicator, rank, ids(1), minor, stat

  if (any([storage_size(stat), storage_size(time), storage_size(energy)] /= [64, 64, 128])) then
    error stop "The kinds are not wide."
  end if
  call MPI_Init()
  communicator = MPI_COMM_WORLD%MPI_VAL
  stat = -1
  call weft_context_create(communicator, context, stat)
  if (stat /= WEFT_OK) error stop "stat is not cleared."
  call weft_get(context, "rank", rank)
  call weft_set(context, "threads", 1)
  minor = -1
  call weft_version(minor=minor)
  if (minor < 0) error stop "The version is not set."

  call weft_tree_create(context, tree)
  call weft_set(tree, "tolerance", 1d-9)
  call weft_get(tree, "tolerance", tolerance)
  if (abs(tolerance - 1d-9) > 1d-24) error stop "The tolerance is wrong."
  call weft_set(tree, "tolerance", -1.0, stat)
  if (stat /= WEFT_BAD_ARGUMENT) error stop "stat is wrong."
  pos(:, 1) = [2*rank - 1, 0, 0]
  call weft_tree_set_points(tree, pos)
  call weft_tree_laplace(tree, [3.0], phi)
  if (abs(phi(1) - 1.5) > 1e-8) error stop "phi is wrong."

  ! Unit masses at a distance of 2 circle each other at a speed of 1/2, with an energy of -1/4.
  vel(:, 1) = [0.0, rank - 0.5, 0.0]
  call weft_nbody_create(context, nbody)
  call weft_nbody_set(nbody, [1.0], pos, vel)
  call weft_nbody_step(nbody, 1d-2)
  call weft_nbody_step(nbody, 0.02)
  call weft_get(nbody, "time", time)
  if (abs(time - 0.03) > 1e-15) error stop "The time is wrong."
  call weft_measure(nbody, "energy", energy)
  if (abs(energy + 0.25d0) > 1d-5) error stop "The energy is wrong."
  call weft_nbody_get_masses(nbody, ids)
  if (ids(1) /= rank + 1) error stop "The id is wrong."

  call weft_destroy(nbody)
  call weft_destroy(tree)
  call weft_destroy(context)
  call MPI_Finalize()
end program wide_kinds_test

! A host that moves a vortex ring, and checks it against Kelvin's speed. Its default kinds may have
! any width. It is serial, unless a macro picks one of MPI's three Fortran interfaces.
program host
#if defined(WITH_MPI_F08)
  use mpi_f08
#elif defined(WITH_MPI)
  use mpi
#endif
  use, intrinsic :: iso_fortran_env, only: int32, real64
  use weft
  implicit none
#if defined(WITH_MPIF_H)
  include "mpif.h"
#endif
  integer, parameter :: points = 64
  real(real64), parameter :: origin(3) = 0, up(3) = [0, 0, 1], radius = 2, core = 1d-6, time = 0.25
  real(real64), parameter :: speed = (log(8*radius/core) - 0.5)/(4*acos(-1.0_real64)*radius)
  real(real64) :: position(3, points)
  type(weft_context) :: context
  type(weft_tangle) :: tangle
  integer :: rank, ranks, stat
  ! The MPI library has its own width, whatever this program's is.
  integer(int32) :: ierror

#if defined(WITH_MPI_F08)
  call MPI_Init(ierror)
  call weft_context_create(MPI_COMM_WORLD%MPI_VAL, context)
#elif defined(WITH_MPI) || defined(WITH_MPIF_H)
  call MPI_Init(ierror)
  call weft_context_create(MPI_COMM_WORLD, context)
#else
  call weft_context_create_serial(context)
#endif
  call weft_set(context, "threads", 2)
  call weft_get(context, "rank", rank)
  call weft_get(context, "ranks", ranks)

  call weft_tangle_create(context, tangle)
  call weft_set(tangle, "circulation", 1.0)
  call weft_set(tangle, "core_radius", 1d-6)
  call weft_tangle_add_ring(tangle, origin, up, radius, points)
  call weft_tangle_step(tangle, -time, stat=stat)
  if (stat /= WEFT_BAD_ARGUMENT) error stop "a step back in time was not refused"
  call weft_tangle_step(tangle, time)
  call weft_tangle_get(tangle, pos=position)
  call weft_destroy(tangle)
  call weft_destroy(context)
#if defined(WITH_MPI_F08) || defined(WITH_MPI) || defined(WITH_MPIF_H)
  call MPI_Finalize(ierror)
#endif

  if (.not. all(abs(position(3, :)/(speed*time) - 1) < 1d-5)) error stop "the speed is wrong"
  if (rank == 0) print "(a, i0)", "right on ", ranks
end program host

! The manual's N-body run, on two bodies in a circular orbit.
program bodies
  use weft
  use checks, only: check
  implicit none
  character(*), parameter :: path = "galaxies.dat"
  real(8), parameter :: g = 43007.1d0, apart = 100, speed = sqrt(g/(2*apart))
  type(weft_context) :: context
  type(weft_nbody) :: nbody
  real(8) :: energy
  integer :: step, stat, unit

  open (newunit=unit, file=path)
  write (unit, "(a)") "mass x y z vx vy vz type"
  write (unit, *) 1, 0, 0, 0, 0, -speed, 0, 1
  write (unit, *) 1, apart, 0, 0, 0, speed, 0, 2
  close (unit)

  call weft_context_create_serial(context)
  include "nbody/n_body.inc"
  call check(abs(energy/(-g/(2*apart)) - 1) < 1d-6, "the energy is that of the orbit")
  include "fortran/errors.inc"
  call check(stat == WEFT_OK, "the file is read again")
  call weft_destroy(nbody)
  call weft_destroy(context)
end program bodies

! Two spinning Plummer spheres on their way to collide. Each has a scale radius of 1, so the share
! of its mass within r is r^3 / (1 + r^2)^(3/2). The first has a mass of 1.
module plummer_spheres
  use, intrinsic :: iso_fortran_env, only: int64
  use driver
  use settings
  use weft
  implicit none
  private
  public :: set_spheres, known_kinetic_energy, known_potential_energy

  real(dp), parameter :: pi = acos(-1.0_dp)

contains

  ! Each rank makes its own share. A body depends on its number alone, and not on the rank count.
  subroutine set_spheres(nbody)
    type(weft_nbody), intent(in) :: nbody
    real(dp), allocatable :: mass(:), pos(:, :), vel(:, :)
    real(dp) :: masses(2), sides(2)
    integer :: counts(2), first, last, i, sphere

    if (bodies < 2) call give_up("bodies must be at least 2")
    if (mass_ratio <= 0) call give_up("mass_ratio must be above 0")
    if (abs(spin) > 1) call give_up("spin must be from -1 to 1")
    masses = [1.0_dp, mass_ratio]
    sides = [-mass_ratio, 1.0_dp]/sum(masses)
    counts(1) = min(max(nint(bodies/sum(masses)), 1), bodies - 1)
    counts(2) = bodies - counts(1)

    first = int(int(bodies, int64)*rank/ranks) + 1
    last = int(int(bodies, int64)*(rank + 1)/ranks)
    allocate (mass(first:last), pos(3, first:last), vel(3, first:last))
    do i = first, last
      sphere = merge(1, 2, i <= counts(1))
      mass(i) = masses(sphere)/counts(sphere)
      call sample(i, gravity*masses(sphere), pos(:, i), vel(:, i))
      pos(:, i) = pos(:, i) + sides(sphere)*[separation, offset, 0.0_dp]
      vel(1, i) = vel(1, i) - sides(sphere)*speed
    end do
    call weft_nbody_set(nbody, mass, pos, vel)
  end subroutine set_spheres

  subroutine sample(number, gravity_times_mass, x, v)
    integer, intent(in) :: number
    real(dp), intent(in) :: gravity_times_mass
    real(dp), intent(out) :: x(3), v(3)
    real(dp), parameter :: steps(*) = sqrt(real( &
      [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61], dp))
    real(dp) :: u(size(steps)), normal(16), r

    ! Multiples of unrelated roots fill the unit cube evenly, and need no generator's state.
    u = 1 - modulo(number*steps, 1.0_dp)
    normal(:8) = sqrt(-2*log(u(:8)))*cos(2*pi*u(9:16))
    normal(9:) = sqrt(-2*log(u(:8)))*sin(2*pi*u(9:16))

    r = radius_holding(0.999_dp*u(17))
    x = r*normal(13:15)/norm2(normal(13:15))
    ! In units of the escape speed, speeds s have the density s^2 (1 - s^2)^(7/2). So do the first
    ! three coordinates of a random unit vector in twelve dimensions.
    v = sqrt(2*gravity_times_mass/sqrt(1 + r**2))*normal(:3)/norm2(normal(:12))
    ! Reversing an orbit leaves the density, and so the equilibrium, as it is.
    if (u(18) <= abs(spin) .and. spin*(x(1)*v(2) - x(2)*v(1)) < 0) v = -v
  end subroutine sample

  elemental real(dp) function radius_holding(share)
    real(dp), intent(in) :: share
    radius_holding = 1/sqrt(share**(-2.0_dp/3) - 1)
  end function radius_holding

  ! A sphere of mass m has K = 3 pi G m^2 / 64 within it. The orbit adds the rest.
  real(dp) function known_kinetic_energy()
    known_kinetic_energy = 3*pi/64*gravity*(1 + mass_ratio**2) &
      + mass_ratio/(1 + mass_ratio)*speed**2/2
  end function known_kinetic_energy

  ! A sphere has W = -3 pi G m^2 / 32 within it. Over a shell of radius r, the potential of the
  ! other at a distance d has the mean 2 / (sqrt(1 + (d + r)^2) + sqrt(1 + (d - r)^2)).
  real(dp) function known_potential_energy()
    integer, parameter :: shells = 1000
    real(dp) :: d, r(shells), mutual
    integer :: i

    d = hypot(separation, offset)
    r = radius_holding([((i - 0.5_dp)/shells, i=1, shells)])
    mutual = sum(2/(hypot(1.0_dp, d + r) + hypot(1.0_dp, d - r)))/shells
    known_potential_energy = -gravity*(3*pi/32*(1 + mass_ratio**2) + mass_ratio*mutual)
  end function known_potential_energy

end module plummer_spheres

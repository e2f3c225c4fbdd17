! The calls of weft/nbody.h.
module weft_nbody_m
  use, intrinsic :: iso_c_binding, only: c_double, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_arguments_m, only: argument_list, c_vectors
  use weft_c_m
  use weft_columns_m, only: column, scalars, vectors
  use weft_forms_m, only: positions_and_velocities
  use weft_handles_m, only: weft_context, weft_nbody
  use weft_indices_m, only: index_array, index_output, narrow, wide
  use weft_status_m, only: report
  use weft_values_m, only: c_string
  implicit none
  private
  public :: weft_nbody_create, weft_nbody_set, weft_nbody_read, weft_nbody_step
  public :: weft_nbody_get, weft_nbody_get_masses

  interface weft_nbody_set
    module procedure set_3n_3n, set_3n_xyz, set_xyz_3n, set_xyz_xyz
  end interface weft_nbody_set

  interface weft_nbody_get
    module procedure get_any, get_two_then_stat, get_four_then_stat
  end interface weft_nbody_get

  interface weft_nbody_get_masses
    module procedure get_masses_int32, get_masses_int64
  end interface weft_nbody_get_masses

contains

  subroutine weft_nbody_create(context, nbody, stat)
    type(weft_context), intent(in) :: context
    type(weft_nbody), intent(out) :: nbody
    class(*), intent(inout), optional :: stat
    call report(c_weft_nbody_create(context%handle, nbody%handle), stat)
  end subroutine weft_nbody_create

  subroutine set(nbody, masses, positions, velocities, stat)
    type(weft_nbody), intent(in) :: nbody
    type(column), intent(in) :: masses, positions(3), velocities(3)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_ptr) :: mass
    type(c_vectors) :: x

    call arguments%begin(nbody, "weft_nbody_set")
    mass = arguments%input(masses)
    x = arguments%input([positions, velocities])
    if (arguments%accepted()) arguments%status = c_weft_nbody_set(nbody%handle, &
      arguments%items(), mass, x%at(1), x%at(2), x%at(3), x%at(4), x%at(5), x%at(6), x%inc)
    call arguments%finish(stat)
  end subroutine set

  subroutine weft_nbody_read(nbody, path, stat)
    type(weft_nbody), intent(in) :: nbody
    character(*), intent(in) :: path
    class(*), intent(inout), optional :: stat
    call report(c_weft_nbody_read(nbody%handle, c_string(path)), stat)
  end subroutine weft_nbody_read

  subroutine weft_nbody_step(nbody, dt, stat)
    type(weft_nbody), intent(in) :: nbody
    class(*), intent(in) :: dt
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    real(c_double) :: step

    call arguments%begin(nbody, "weft_nbody_step")
    step = arguments%number("dt", dt)
    if (arguments%accepted()) arguments%status = c_weft_nbody_step(nbody%handle, step)
    call arguments%finish(stat)
  end subroutine weft_nbody_step

  subroutine get(nbody, positions, velocities, stat)
    type(weft_nbody), intent(in) :: nbody
    type(column), intent(in) :: positions(3), velocities(3)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_vectors) :: x

    call arguments%begin(nbody, "weft_nbody_get")
    call arguments%expect_room("local_bodies")
    x = arguments%output([positions, velocities])
    if (arguments%accepted()) arguments%status = c_weft_nbody_get(nbody%handle, &
      arguments%items(), x%at(1), x%at(2), x%at(3), x%at(4), x%at(5), x%at(6), x%inc)
    call arguments%finish(stat)
  end subroutine get

  ! Takes two calls, so that ids too large for one rank's integers fail on all and change nothing.
  subroutine get_masses(nbody, host_ids, masses, stat)
    type(weft_nbody), intent(in) :: nbody
    type(index_array), intent(in) :: host_ids
    type(column), intent(in) :: masses
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(index_output), target :: ids
    type(c_ptr) :: mass

    call arguments%begin(nbody, "weft_nbody_get_masses")
    call arguments%expect_room("local_bodies")
    call ids%reserve(arguments, host_ids)
    mass = arguments%output(masses)
    if (arguments%accepted()) arguments%status = c_weft_nbody_get_masses(nbody%handle, &
      arguments%items(), ids%address, c_null_ptr)
    call ids%check_range(arguments)
    if (arguments%accepted()) arguments%status = c_weft_nbody_get_masses(nbody%handle, &
      arguments%items(), c_null_ptr, mass)
    call ids%deliver(arguments)
    call arguments%finish(stat)
  end subroutine get_masses

  ! The forms that a host sees, which only name their arrays.

  subroutine set_3n_3n(nbody, mass, pos, vel, stat)
    type(weft_nbody), intent(in) :: nbody
    real(c_double), intent(in), target :: mass(:), pos(:, :), vel(:, :)
    class(*), intent(inout), optional :: stat
    call set(nbody, scalars("mass", mass), vectors("pos", pos), vectors("vel", vel), stat)
  end subroutine set_3n_3n

  subroutine set_3n_xyz(nbody, mass, pos, vx, vy, vz, stat)
    type(weft_nbody), intent(in) :: nbody
    real(c_double), intent(in), target :: mass(:), pos(:, :), vx(:), vy(:), vz(:)
    class(*), intent(inout), optional :: stat
    call set(nbody, scalars("mass", mass), vectors("pos", pos), vectors("v", vx, vy, vz), stat)
  end subroutine set_3n_xyz

  subroutine set_xyz_3n(nbody, mass, x, y, z, vel, stat)
    type(weft_nbody), intent(in) :: nbody
    real(c_double), intent(in), target :: mass(:), x(:), y(:), z(:), vel(:, :)
    class(*), intent(inout), optional :: stat
    call set(nbody, scalars("mass", mass), vectors("", x, y, z), vectors("vel", vel), stat)
  end subroutine set_xyz_3n

  subroutine set_xyz_xyz(nbody, mass, x, y, z, vx, vy, vz, stat)
    type(weft_nbody), intent(in) :: nbody
    real(c_double), intent(in), target :: mass(:), x(:), y(:), z(:), vx(:), vy(:), vz(:)
    class(*), intent(inout), optional :: stat
    call set(nbody, scalars("mass", mass), vectors("", x, y, z), vectors("v", vx, vy, vz), stat)
  end subroutine set_xyz_xyz

  subroutine get_any(nbody, a1, a2, a3, a4, a5, a6, stat, pos, vel, x, y, z, vx, vy, vz)
    type(weft_nbody), intent(in) :: nbody
    real(c_double), intent(inout), target, optional :: a1(..), a2(..), a3(:), a4(..), a5(:), a6(:)
    class(*), intent(inout), optional :: stat
    real(c_double), intent(inout), target, optional :: pos(:, :), x(:), y(:), z(:)
    real(c_double), intent(inout), target, optional :: vel(:, :), vx(:), vy(:), vz(:)
    type(column) :: both(6)

    both = positions_and_velocities(a1, a2, a3, a4, a5, a6, pos, vel, x, y, z, vx, vy, vz)
    call get(nbody, both(:3), both(4:), stat)
  end subroutine get_any

  ! A stat without its keyword comes sooner after (3,n) arrays.
  subroutine get_two_then_stat(nbody, pos, vel, third)
    type(weft_nbody), intent(in) :: nbody
    real(c_double), intent(inout), target, optional :: pos(:, :), vel(:, :)
    class(*), intent(inout) :: third
    call get_any(nbody, pos=pos, vel=vel, stat=third)
  end subroutine get_two_then_stat

  subroutine get_four_then_stat(nbody, a1, a2, a3, a4, fifth)
    type(weft_nbody), intent(in) :: nbody
    real(c_double), intent(inout), target, optional :: a1(..), a2(:), a3(:), a4(..)
    class(*), intent(inout) :: fifth
    call get_any(nbody, a1, a2, a3, a4, stat=fifth)
  end subroutine get_four_then_stat

  subroutine get_masses_int32(nbody, ids, mass, stat)
    type(weft_nbody), intent(in) :: nbody
    integer(int32), intent(inout), target :: ids(..)
    real(c_double), intent(inout), target, optional :: mass(:)
    class(*), intent(inout), optional :: stat
    call get_masses(nbody, narrow("ids", ids), scalars("mass", mass), stat)
  end subroutine get_masses_int32

  subroutine get_masses_int64(nbody, ids, mass, stat)
    type(weft_nbody), intent(in) :: nbody
    integer(int64), intent(inout), target, optional :: ids(:)
    real(c_double), intent(inout), target, optional :: mass(:)
    class(*), intent(inout), optional :: stat
    call get_masses(nbody, wide("ids", ids), scalars("mass", mass), stat)
  end subroutine get_masses_int64

end module weft_nbody_m

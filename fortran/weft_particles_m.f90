! The calls of weft/particles.h.
module weft_particles_m
  use, intrinsic :: iso_c_binding, only: c_double, c_float
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_arguments_m, only: argument_list, c_vectors
  use weft_c_m
  use weft_columns_m, only: column, vectors
  use weft_fields_m, only: couple_fields, doubles, floats
  use weft_forms_m, only: positions_and_velocities
  use weft_handles_m, only: weft_context, weft_grid, weft_particles
  use weft_indices_m, only: get_particle_ids, narrow, wide
  use weft_status_m, only: report
  implicit none
  private
  public :: weft_particles_create, weft_particles_set, weft_particles_add, weft_particles_get
  public :: weft_particles_get_ids, weft_particles_couple

  interface weft_particles_set
    module procedure set_3n_3n, set_3n_xyz, set_xyz_3n, set_xyz_xyz
  end interface weft_particles_set

  interface weft_particles_add
    module procedure add_3n_3n, add_3n_xyz, add_xyz_3n, add_xyz_xyz
  end interface weft_particles_add

  interface weft_particles_get
    module procedure get_any, get_two_then_stat, get_four_then_stat
  end interface weft_particles_get

  interface weft_particles_get_ids
    module procedure get_ids_int32, get_ids_int64
  end interface weft_particles_get_ids

  interface weft_particles_couple
    module procedure couple_double, couple_float, one_way_double, one_way_float
  end interface weft_particles_couple

contains

  subroutine weft_particles_create(context, particles, stat)
    type(weft_context), intent(in) :: context
    type(weft_particles), intent(out) :: particles
    class(*), intent(inout), optional :: stat
    call report(c_weft_particles_create(context%handle, particles%handle), stat)
  end subroutine weft_particles_create

  ! The three calls that pass positions and velocities, which take the same arguments.
  subroutine pass_motion(verb, c_call, particles, columns, stat)
    character(3), intent(in) :: verb
    procedure(c_weft_particles_set) :: c_call
    type(weft_particles), intent(in) :: particles
    type(column), intent(in) :: columns(6)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_vectors) :: x

    call arguments%begin(particles, "weft_particles_"//verb)
    if (verb == "get") then
      call arguments%expect_room("local_particles")
      x = arguments%output(columns)
    else
      x = arguments%input(columns)
    end if
    if (arguments%accepted()) arguments%status = c_call(particles%handle, arguments%items(), &
      x%at(1), x%at(2), x%at(3), x%at(4), x%at(5), x%at(6), x%inc)
    call arguments%finish(stat)
  end subroutine pass_motion

  ! The forms that a host sees, which only name their arrays. A stat without its keyword comes
  ! sooner after (3,n) arrays, or without a force.

  subroutine set_3n_3n(particles, pos, vel, stat)
    type(weft_particles), intent(in) :: particles
    real(c_double), intent(in), target :: pos(:, :), vel(:, :)
    class(*), intent(inout), optional :: stat
    call pass_motion("set", c_weft_particles_set, particles, &
      [vectors("pos", pos), vectors("vel", vel)], stat)
  end subroutine set_3n_3n

  subroutine set_3n_xyz(particles, pos, vx, vy, vz, stat)
    type(weft_particles), intent(in) :: particles
    real(c_double), intent(in), target :: pos(:, :), vx(:), vy(:), vz(:)
    class(*), intent(inout), optional :: stat
    call pass_motion("set", c_weft_particles_set, particles, &
      [vectors("pos", pos), vectors("v", vx, vy, vz)], stat)
  end subroutine set_3n_xyz

  subroutine set_xyz_3n(particles, x, y, z, vel, stat)
    type(weft_particles), intent(in) :: particles
    real(c_double), intent(in), target :: x(:), y(:), z(:), vel(:, :)
    class(*), intent(inout), optional :: stat
    call pass_motion("set", c_weft_particles_set, particles, &
      [vectors("", x, y, z), vectors("vel", vel)], stat)
  end subroutine set_xyz_3n

  subroutine set_xyz_xyz(particles, x, y, z, vx, vy, vz, stat)
    type(weft_particles), intent(in) :: particles
    real(c_double), intent(in), target :: x(:), y(:), z(:), vx(:), vy(:), vz(:)
    class(*), intent(inout), optional :: stat
    call pass_motion("set", c_weft_particles_set, particles, &
      [vectors("", x, y, z), vectors("v", vx, vy, vz)], stat)
  end subroutine set_xyz_xyz

  subroutine add_3n_3n(particles, pos, vel, stat)
    type(weft_particles), intent(in) :: particles
    real(c_double), intent(in), target :: pos(:, :), vel(:, :)
    class(*), intent(inout), optional :: stat
    call pass_motion("add", c_weft_particles_add, particles, &
      [vectors("pos", pos), vectors("vel", vel)], stat)
  end subroutine add_3n_3n

  subroutine add_3n_xyz(particles, pos, vx, vy, vz, stat)
    type(weft_particles), intent(in) :: particles
    real(c_double), intent(in), target :: pos(:, :), vx(:), vy(:), vz(:)
    class(*), intent(inout), optional :: stat
    call pass_motion("add", c_weft_particles_add, particles, &
      [vectors("pos", pos), vectors("v", vx, vy, vz)], stat)
  end subroutine add_3n_xyz

  subroutine add_xyz_3n(particles, x, y, z, vel, stat)
    type(weft_particles), intent(in) :: particles
    real(c_double), intent(in), target :: x(:), y(:), z(:), vel(:, :)
    class(*), intent(inout), optional :: stat
    call pass_motion("add", c_weft_particles_add, particles, &
      [vectors("", x, y, z), vectors("vel", vel)], stat)
  end subroutine add_xyz_3n

  subroutine add_xyz_xyz(particles, x, y, z, vx, vy, vz, stat)
    type(weft_particles), intent(in) :: particles
    real(c_double), intent(in), target :: x(:), y(:), z(:), vx(:), vy(:), vz(:)
    class(*), intent(inout), optional :: stat
    call pass_motion("add", c_weft_particles_add, particles, &
      [vectors("", x, y, z), vectors("v", vx, vy, vz)], stat)
  end subroutine add_xyz_xyz

  subroutine get_any(particles, a1, a2, a3, a4, a5, a6, stat, pos, vel, x, y, z, vx, vy, vz)
    type(weft_particles), intent(in) :: particles
    real(c_double), intent(inout), target, optional :: a1(..), a2(..), a3(:), a4(..), a5(:), a6(:)
    class(*), intent(inout), optional :: stat
    real(c_double), intent(inout), target, optional :: pos(:, :), x(:), y(:), z(:)
    real(c_double), intent(inout), target, optional :: vel(:, :), vx(:), vy(:), vz(:)
    call pass_motion("get", c_weft_particles_get, particles, &
      positions_and_velocities(a1, a2, a3, a4, a5, a6, pos, vel, x, y, z, vx, vy, vz), stat)
  end subroutine get_any

  subroutine get_two_then_stat(particles, pos, vel, third)
    type(weft_particles), intent(in) :: particles
    real(c_double), intent(inout), target, optional :: pos(:, :), vel(:, :)
    class(*), intent(inout) :: third
    call get_any(particles, pos=pos, vel=vel, stat=third)
  end subroutine get_two_then_stat

  subroutine get_four_then_stat(particles, a1, a2, a3, a4, fifth)
    type(weft_particles), intent(in) :: particles
    real(c_double), intent(inout), target, optional :: a1(..), a2(:), a3(:), a4(..)
    class(*), intent(inout) :: fifth
    call get_any(particles, a1, a2, a3, a4, stat=fifth)
  end subroutine get_four_then_stat

  subroutine get_ids_int32(particles, ids, stat)
    type(weft_particles), intent(in) :: particles
    integer(int32), intent(inout), target :: ids(..)
    class(*), intent(inout), optional :: stat
    call get_particle_ids("weft_particles_get_ids", c_weft_particles_get_ids, particles, &
      narrow("ids", ids), stat)
  end subroutine get_ids_int32

  subroutine get_ids_int64(particles, ids, stat)
    type(weft_particles), intent(in) :: particles
    integer(int64), intent(inout), target, optional :: ids(:)
    class(*), intent(inout), optional :: stat
    call get_particle_ids("weft_particles_get_ids", c_weft_particles_get_ids, particles, &
      wide("ids", ids), stat)
  end subroutine get_ids_int64

  subroutine couple_double(particles, grid, dt, u, v, w, fx, fy, fz, stat)
    type(weft_particles), intent(in) :: particles
    type(weft_grid), intent(in) :: grid
    class(*), intent(in) :: dt
    real(c_double), intent(in), target :: u(:, :, :), v(:, :, :), w(:, :, :)
    real(c_double), intent(inout), target, optional :: fx(:, :, :), fy(:, :, :), fz(:, :, :)
    class(*), intent(inout), optional :: stat
    call couple_fields("weft_particles_couple", c_weft_particles_couple, particles, grid, dt, &
      [doubles("u", u), doubles("v", v), doubles("w", w), &
      doubles("fx", fx), doubles("fy", fy), doubles("fz", fz)], stat)
  end subroutine couple_double

  subroutine one_way_double(particles, grid, dt, u, v, w, seventh)
    type(weft_particles), intent(in) :: particles
    type(weft_grid), intent(in) :: grid
    class(*), intent(in) :: dt
    real(c_double), intent(in), target :: u(:, :, :), v(:, :, :), w(:, :, :)
    class(*), intent(inout) :: seventh
    call couple_double(particles, grid, dt, u, v, w, stat=seventh)
  end subroutine one_way_double

  subroutine couple_float(particles, grid, dt, u, v, w, fx, fy, fz, stat)
    type(weft_particles), intent(in) :: particles
    type(weft_grid), intent(in) :: grid
    class(*), intent(in) :: dt
    real(c_float), intent(in), target :: u(:, :, :), v(:, :, :), w(:, :, :)
    real(c_float), intent(inout), target, optional :: fx(:, :, :), fy(:, :, :), fz(:, :, :)
    class(*), intent(inout), optional :: stat
    call couple_fields("weft_particles_couple", c_weft_particles_couple_float, particles, grid, &
      dt, [floats("u", u), floats("v", v), floats("w", w), &
      floats("fx", fx), floats("fy", fy), floats("fz", fz)], stat)
  end subroutine couple_float

  subroutine one_way_float(particles, grid, dt, u, v, w, seventh)
    type(weft_particles), intent(in) :: particles
    type(weft_grid), intent(in) :: grid
    class(*), intent(in) :: dt
    real(c_float), intent(in), target :: u(:, :, :), v(:, :, :), w(:, :, :)
    class(*), intent(inout) :: seventh
    call couple_float(particles, grid, dt, u, v, w, stat=seventh)
  end subroutine one_way_float

end module weft_particles_m

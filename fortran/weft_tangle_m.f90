! The calls of weft/tangle.h, but for those of weft_filaments_m and weft_normal_fluid_m.
module weft_tangle_m
  use, intrinsic :: iso_c_binding, only: c_double, c_float, c_int64_t, c_loc
  use, intrinsic :: iso_fortran_env, only: int64
  use weft_arguments_m, only: argument_list, c_vectors
  use weft_c_m
  use weft_columns_m, only: column, vectors
  use weft_fields_m, only: couple_fields, doubles, floats
  use weft_forms_m, only: either, leading
  use weft_handles_m, only: weft_context, weft_grid, weft_tangle
  use weft_status_m, only: report
  use weft_values_m, only: c_string, counted
  implicit none
  private
  public :: weft_tangle_create, weft_tangle_read, weft_tangle_step
  public :: weft_tangle_add_ring, weft_tangle_add_line, weft_tangle_add_random_rings
  public :: weft_tangle_set_box, weft_tangle_couple
  public :: weft_tangle_velocity, weft_tangle_induced

  interface weft_tangle_couple
    module procedure couple_double, couple_float
  end interface weft_tangle_couple

  interface weft_tangle_velocity
    module procedure velocity_any, velocity_then_stat
  end interface weft_tangle_velocity

  interface weft_tangle_induced
    module procedure induced_3n, induced_3n_then_stat, induced_xyz, induced_xyz_then_stat
  end interface weft_tangle_induced

contains

  subroutine weft_tangle_create(context, tangle, stat)
    type(weft_context), intent(in) :: context
    type(weft_tangle), intent(out) :: tangle
    class(*), intent(inout), optional :: stat
    call report(c_weft_tangle_create(context%handle, tangle%handle), stat)
  end subroutine weft_tangle_create

  function one_vector(arguments, name, values) result(vector)
    type(argument_list), intent(inout) :: arguments
    character(*), intent(in) :: name
    real(c_double), intent(in) :: values(:)
    real(c_double) :: vector(3)

    vector = 0
    if (size(values) == 3) then
      vector = values
    else
      call arguments%refuse(name//" has "//counted(size(values, kind=int64), "item")//", not 3")
    end if
  end function one_vector

  subroutine weft_tangle_add_ring(tangle, centre, normal, radius, points, stat)
    type(weft_tangle), intent(in) :: tangle
    real(c_double), intent(in) :: centre(:), normal(:)
    class(*), intent(in) :: radius, points
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    real(c_double), target :: c_centre(3), c_normal(3)
    real(c_double) :: c_radius
    integer(c_int64_t) :: c_points

    call arguments%begin(tangle, "weft_tangle_add_ring")
    c_centre = one_vector(arguments, "centre", centre)
    c_normal = one_vector(arguments, "normal", normal)
    c_radius = arguments%number("radius", radius)
    c_points = arguments%whole_number("points", points)
    if (arguments%accepted()) arguments%status = c_weft_tangle_add_ring(tangle%handle, &
      c_loc(c_centre), c_loc(c_normal), c_radius, c_points)
    call arguments%finish(stat)
  end subroutine weft_tangle_add_ring

  subroutine weft_tangle_add_line(tangle, axis, through, amplitude, waves, points, stat)
    type(weft_tangle), intent(in) :: tangle
    character(*), intent(in) :: axis
    real(c_double), intent(in) :: through(:)
    class(*), intent(in) :: amplitude, waves, points
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    real(c_double), target :: c_through(3)
    real(c_double) :: c_amplitude
    integer(c_int64_t) :: c_waves, c_points

    call arguments%begin(tangle, "weft_tangle_add_line")
    c_through = one_vector(arguments, "through", through)
    c_amplitude = arguments%number("amplitude", amplitude)
    c_waves = arguments%whole_number("waves", waves)
    c_points = arguments%whole_number("points", points)
    if (arguments%accepted()) arguments%status = c_weft_tangle_add_line(tangle%handle, &
      c_string(axis), c_loc(c_through), c_amplitude, c_waves, c_points)
    call arguments%finish(stat)
  end subroutine weft_tangle_add_line

  subroutine weft_tangle_add_random_rings(tangle, rings, radius, points, seed, stat)
    type(weft_tangle), intent(in) :: tangle
    class(*), intent(in) :: rings, radius, points, seed
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    real(c_double) :: c_radius
    integer(c_int64_t) :: c_rings, c_points, c_seed

    call arguments%begin(tangle, "weft_tangle_add_random_rings")
    c_rings = arguments%whole_number("rings", rings)
    c_radius = arguments%number("radius", radius)
    c_points = arguments%whole_number("points", points)
    c_seed = arguments%whole_number("seed", seed)
    if (arguments%accepted()) arguments%status = c_weft_tangle_add_random_rings(tangle%handle, &
      c_rings, c_radius, c_points, c_seed)
    call arguments%finish(stat)
  end subroutine weft_tangle_add_random_rings

  subroutine weft_tangle_read(tangle, path, stat)
    type(weft_tangle), intent(in) :: tangle
    character(*), intent(in) :: path
    class(*), intent(inout), optional :: stat
    call report(c_weft_tangle_read(tangle%handle, c_string(path)), stat)
  end subroutine weft_tangle_read

  subroutine weft_tangle_step(tangle, dt, stat)
    type(weft_tangle), intent(in) :: tangle
    class(*), intent(in) :: dt
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    real(c_double) :: step

    call arguments%begin(tangle, "weft_tangle_step")
    step = arguments%number("dt", dt)
    if (arguments%accepted()) arguments%status = c_weft_tangle_step(tangle%handle, step)
    call arguments%finish(stat)
  end subroutine weft_tangle_step

  subroutine weft_tangle_set_box(tangle, grid, stat)
    type(weft_tangle), intent(in) :: tangle
    type(weft_grid), intent(in) :: grid
    class(*), intent(inout), optional :: stat
    call report(c_weft_tangle_set_box(tangle%handle, grid%handle), stat)
  end subroutine weft_tangle_set_box

  subroutine couple_double(tangle, grid, dt, u, v, w, fx, fy, fz, stat)
    type(weft_tangle), intent(in) :: tangle
    type(weft_grid), intent(in) :: grid
    class(*), intent(in) :: dt
    real(c_double), intent(in), target :: u(:, :, :), v(:, :, :), w(:, :, :)
    real(c_double), intent(inout), target, optional :: fx(:, :, :), fy(:, :, :), fz(:, :, :)
    class(*), intent(inout), optional :: stat
    call couple_fields("weft_tangle_couple", c_weft_tangle_couple, tangle, grid, dt, &
      [doubles("u", u), doubles("v", v), doubles("w", w), &
      doubles("fx", fx), doubles("fy", fy), doubles("fz", fz)], stat)
  end subroutine couple_double

  subroutine couple_float(tangle, grid, dt, u, v, w, fx, fy, fz, stat)
    type(weft_tangle), intent(in) :: tangle
    type(weft_grid), intent(in) :: grid
    class(*), intent(in) :: dt
    real(c_float), intent(in), target :: u(:, :, :), v(:, :, :), w(:, :, :)
    real(c_float), intent(inout), target, optional :: fx(:, :, :), fy(:, :, :), fz(:, :, :)
    class(*), intent(inout), optional :: stat
    call couple_fields("weft_tangle_couple", c_weft_tangle_couple_float, tangle, grid, dt, &
      [floats("u", u), floats("v", v), floats("w", w), &
      floats("fx", fx), floats("fy", fy), floats("fz", fz)], stat)
  end subroutine couple_float

  subroutine velocity(tangle, velocities, stat)
    type(weft_tangle), intent(in) :: tangle
    type(column), intent(in) :: velocities(3)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_vectors) :: u

    call arguments%begin(tangle, "weft_tangle_velocity")
    call arguments%expect_room("points")
    u = arguments%output(velocities)
    if (arguments%accepted()) arguments%status = c_weft_tangle_velocity(tangle%handle, &
      arguments%items(), u%at(1), u%at(2), u%at(3), u%inc)
    call arguments%finish(stat)
  end subroutine velocity

  subroutine induced(tangle, positions, velocities, stat)
    type(weft_tangle), intent(in) :: tangle
    type(column), intent(in) :: positions(3), velocities(3)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_vectors) :: x, u

    call arguments%begin(tangle, "weft_tangle_induced")
    x = arguments%input(positions)
    u = arguments%output(velocities)
    if (arguments%accepted()) arguments%status = c_weft_tangle_induced(tangle%handle, &
      arguments%items(), x%at(1), x%at(2), x%at(3), x%inc, u%at(1), u%at(2), u%at(3), u%inc)
    call arguments%finish(stat)
  end subroutine induced

  ! The forms that a host sees, which only name their arrays.

  subroutine velocity_any(tangle, u, uy, uz, stat, ux)
    type(weft_tangle), intent(in) :: tangle
    real(c_double), intent(inout), target, optional :: u(..), ux(:), uy(:), uz(:)
    class(*), intent(inout), optional :: stat
    call velocity(tangle, either(leading("u", "ux", u), vectors("u", ux, uy, uz)), stat)
  end subroutine velocity_any

  ! A stat without its keyword comes two places sooner after a (3,n) array.
  subroutine velocity_then_stat(tangle, u, last)
    type(weft_tangle), intent(in) :: tangle
    real(c_double), intent(inout), target, optional :: u(:, :)
    class(*), intent(inout) :: last
    call velocity_any(tangle, u, stat=last)
  end subroutine velocity_then_stat

  subroutine induced_3n(tangle, pos, u, uy, uz, stat, ux)
    type(weft_tangle), intent(in) :: tangle
    real(c_double), intent(in), target :: pos(:, :)
    real(c_double), intent(inout), target, optional :: u(..), ux(:), uy(:), uz(:)
    class(*), intent(inout), optional :: stat
    call induced(tangle, vectors("pos", pos), &
      either(leading("u", "ux", u), vectors("u", ux, uy, uz)), stat)
  end subroutine induced_3n

  subroutine induced_3n_then_stat(tangle, pos, u, last)
    type(weft_tangle), intent(in) :: tangle
    real(c_double), intent(in), target :: pos(:, :)
    real(c_double), intent(inout), target, optional :: u(:, :)
    class(*), intent(inout) :: last
    call induced_3n(tangle, pos, u, stat=last)
  end subroutine induced_3n_then_stat

  subroutine induced_xyz(tangle, x, y, z, u, uy, uz, stat, ux)
    type(weft_tangle), intent(in) :: tangle
    real(c_double), intent(in), target :: x(:), y(:), z(:)
    real(c_double), intent(inout), target, optional :: u(..), ux(:), uy(:), uz(:)
    class(*), intent(inout), optional :: stat
    call induced(tangle, vectors("", x, y, z), &
      either(leading("u", "ux", u), vectors("u", ux, uy, uz)), stat)
  end subroutine induced_xyz

  subroutine induced_xyz_then_stat(tangle, x, y, z, u, last)
    type(weft_tangle), intent(in) :: tangle
    real(c_double), intent(in), target :: x(:), y(:), z(:)
    real(c_double), intent(inout), target, optional :: u(:, :)
    class(*), intent(inout) :: last
    call induced_xyz(tangle, x, y, z, u, stat=last)
  end subroutine induced_xyz_then_stat

end module weft_tangle_m

! The calls of weft/tree.h.
module weft_tree_m
  use, intrinsic :: iso_c_binding, only: c_double, c_int64_t, c_null_ptr, c_ptr
  use weft_arguments_m, only: argument_list, c_vectors
  use weft_c_m
  use weft_columns_m, only: column, scalars, vectors
  use weft_forms_m, only: either, leading
  use weft_handles_m, only: weft_context, weft_tree
  use weft_status_m, only: report
  implicit none
  private
  public :: weft_tree_create, weft_tree_set_points, weft_tree_set_targets
  public :: weft_tree_laplace, weft_tree_biot_savart

  interface weft_tree_set_points
    module procedure set_points_3n, set_points_xyz
  end interface weft_tree_set_points

  interface weft_tree_set_targets
    module procedure set_targets_3n, set_targets_xyz
  end interface weft_tree_set_targets

  interface weft_tree_laplace
    module procedure laplace_any, laplace_then_stat
  end interface weft_tree_laplace

  interface weft_tree_biot_savart
    module procedure biot_savart_3n, biot_savart_3n_then_stat
    module procedure biot_savart_xyz, biot_savart_xyz_then_stat
  end interface weft_tree_biot_savart

contains

  subroutine weft_tree_create(context, tree, stat)
    type(weft_context), intent(in) :: context
    type(weft_tree), intent(out) :: tree
    class(*), intent(inout), optional :: stat
    call report(c_weft_tree_create(context%handle, tree%handle), stat)
  end subroutine weft_tree_create

  subroutine set_points(tree, points, stat)
    type(weft_tree), intent(in) :: tree
    type(column), intent(in) :: points(3)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_vectors) :: x

    call arguments%begin(tree, "weft_tree_set_points")
    x = arguments%input(points)
    if (arguments%accepted()) arguments%status = c_weft_tree_set_points(tree%handle, &
      arguments%items(), x%at(1), x%at(2), x%at(3), x%inc)
    call arguments%finish(stat)
  end subroutine set_points

  subroutine set_targets(tree, targets, stat)
    type(weft_tree), intent(in) :: tree
    type(column), intent(in) :: targets(3)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_vectors) :: x

    call arguments%begin(tree, "weft_tree_set_targets")
    x = arguments%input(targets)
    if (arguments%accepted()) arguments%status = c_weft_tree_set_targets(tree%handle, &
      arguments%items(), x%at(1), x%at(2), x%at(3), x%inc)
    call arguments%finish(stat)
  end subroutine set_targets

  subroutine laplace(tree, charges, potentials, gradients, stat)
    type(weft_tree), intent(in) :: tree
    type(column), intent(in) :: charges, potentials, gradients(3)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_ptr) :: q, phi
    type(c_vectors) :: g

    call arguments%begin(tree, "weft_tree_laplace")
    ! Without points, every size looks wrong. An empty sum lets C say if they were never set.
    if (arguments%key("points") == 0) arguments%status = c_weft_tree_laplace(tree%handle, &
      c_null_ptr, c_null_ptr, c_null_ptr, c_null_ptr, c_null_ptr, 1_c_int64_t)
    call arguments%expect("local_points")
    q = arguments%input(charges)
    call arguments%expect("local_targets")
    phi = arguments%output(potentials)
    g = arguments%output(gradients)
    if (arguments%accepted()) arguments%status = c_weft_tree_laplace(tree%handle, &
      q, phi, g%at(1), g%at(2), g%at(3), g%inc)
    call arguments%finish(stat)
  end subroutine laplace

  subroutine biot_savart(tree, strengths, velocities, stat)
    type(weft_tree), intent(in) :: tree
    type(column), intent(in) :: strengths(3), velocities(3)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_vectors) :: w, u

    call arguments%begin(tree, "weft_tree_biot_savart")
    if (arguments%key("points") == 0) arguments%status = c_weft_tree_biot_savart(tree%handle, &
      c_null_ptr, c_null_ptr, c_null_ptr, 1_c_int64_t, &
      c_null_ptr, c_null_ptr, c_null_ptr, 1_c_int64_t)
    call arguments%expect("local_points")
    w = arguments%input(strengths)
    call arguments%expect("local_targets")
    u = arguments%output(velocities)
    if (arguments%accepted()) arguments%status = c_weft_tree_biot_savart(tree%handle, &
      w%at(1), w%at(2), w%at(3), w%inc, u%at(1), u%at(2), u%at(3), u%inc)
    call arguments%finish(stat)
  end subroutine biot_savart

  ! The forms that a host sees, which only name their arrays.

  subroutine set_points_3n(tree, pos, stat)
    type(weft_tree), intent(in) :: tree
    real(c_double), intent(in), target :: pos(:, :)
    class(*), intent(inout), optional :: stat
    call set_points(tree, vectors("pos", pos), stat)
  end subroutine set_points_3n

  subroutine set_points_xyz(tree, x, y, z, stat)
    type(weft_tree), intent(in) :: tree
    real(c_double), intent(in), target :: x(:), y(:), z(:)
    class(*), intent(inout), optional :: stat
    call set_points(tree, vectors("", x, y, z), stat)
  end subroutine set_points_xyz

  subroutine set_targets_3n(tree, pos, stat)
    type(weft_tree), intent(in) :: tree
    real(c_double), intent(in), target :: pos(:, :)
    class(*), intent(inout), optional :: stat
    call set_targets(tree, vectors("pos", pos), stat)
  end subroutine set_targets_3n

  subroutine set_targets_xyz(tree, x, y, z, stat)
    type(weft_tree), intent(in) :: tree
    real(c_double), intent(in), target :: x(:), y(:), z(:)
    class(*), intent(inout), optional :: stat
    call set_targets(tree, vectors("", x, y, z), stat)
  end subroutine set_targets_xyz

  subroutine laplace_any(tree, q, phi, gradient, gy, gz, stat, gx)
    type(weft_tree), intent(in) :: tree
    real(c_double), intent(in), target :: q(:)
    real(c_double), intent(inout), target, optional :: phi(:), gradient(..), gx(:), gy(:), gz(:)
    class(*), intent(inout), optional :: stat
    call laplace(tree, scalars("q", q), scalars("phi", phi), &
      either(leading("gradient", "gx", gradient), vectors("g", gx, gy, gz)), stat)
  end subroutine laplace_any

  ! A stat without its keyword comes two places sooner after a (3,n) array.
  subroutine laplace_then_stat(tree, q, phi, gradient, last)
    type(weft_tree), intent(in) :: tree
    real(c_double), intent(in), target :: q(:)
    real(c_double), intent(inout), target, optional :: phi(:), gradient(:, :)
    class(*), intent(inout) :: last
    call laplace_any(tree, q, phi, gradient, stat=last)
  end subroutine laplace_then_stat

  subroutine biot_savart_3n(tree, w, u, uy, uz, stat, ux)
    type(weft_tree), intent(in) :: tree
    real(c_double), intent(in), target :: w(:, :)
    real(c_double), intent(inout), target, optional :: u(..), ux(:), uy(:), uz(:)
    class(*), intent(inout), optional :: stat
    call biot_savart(tree, vectors("w", w), &
      either(leading("u", "ux", u), vectors("u", ux, uy, uz)), stat)
  end subroutine biot_savart_3n

  subroutine biot_savart_3n_then_stat(tree, w, u, last)
    type(weft_tree), intent(in) :: tree
    real(c_double), intent(in), target :: w(:, :)
    real(c_double), intent(inout), target, optional :: u(:, :)
    class(*), intent(inout) :: last
    call biot_savart_3n(tree, w, u, stat=last)
  end subroutine biot_savart_3n_then_stat

  subroutine biot_savart_xyz(tree, wx, wy, wz, u, uy, uz, stat, ux)
    type(weft_tree), intent(in) :: tree
    real(c_double), intent(in), target :: wx(:), wy(:), wz(:)
    real(c_double), intent(inout), target, optional :: u(..), ux(:), uy(:), uz(:)
    class(*), intent(inout), optional :: stat
    call biot_savart(tree, vectors("w", wx, wy, wz), &
      either(leading("u", "ux", u), vectors("u", ux, uy, uz)), stat)
  end subroutine biot_savart_xyz

  subroutine biot_savart_xyz_then_stat(tree, wx, wy, wz, u, last)
    type(weft_tree), intent(in) :: tree
    real(c_double), intent(in), target :: wx(:), wy(:), wz(:)
    real(c_double), intent(inout), target, optional :: u(:, :)
    class(*), intent(inout) :: last
    call biot_savart_xyz(tree, wx, wy, wz, u, stat=last)
  end subroutine biot_savart_xyz_then_stat

end module weft_tree_m

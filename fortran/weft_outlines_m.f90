! The calls of weft/contours.h that take points of the plane, as (2,n) or as two arrays.
module weft_outlines_m
  use, intrinsic :: iso_c_binding, only: c_double, c_int64_t, c_loc, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_arguments_m, only: argument_list, c_vectors
  use weft_c_m, only: c_weft_contours_add, c_weft_contours_get, c_weft_contours_get_shapes, &
    c_weft_contours_induced
  use weft_columns_m, only: column, scalars
  use weft_handles_m, only: weft_contours
  use weft_indices_m, only: index_array, index_output, narrow, wide
  use weft_values_m, only: counted, digits_of
  implicit none
  private
  public :: weft_contours_add, weft_contours_get, weft_contours_get_shapes, weft_contours_induced

  interface weft_contours_add
    module procedure add_2n_int32, add_2n_int64, add_xy_int32, add_xy_int64
  end interface weft_contours_add

  interface weft_contours_get
    module procedure get_2n_int32, get_2n_int64, get_xy_int32, get_xy_int64
  end interface weft_contours_get

  interface weft_contours_get_shapes
    module procedure shapes_2n, shapes_xy
  end interface weft_contours_get_shapes

  interface weft_contours_induced
    module procedure induced_2n_2n, induced_2n_xy, induced_xy_2n, induced_xy_xy
  end interface weft_contours_induced

contains

  function pairs(name, values) result(made)
    character(*), intent(in) :: name
    real(c_double), intent(in), target :: values(:, :)
    type(column) :: made(2)

    made = column(name=name, rank=1)
    if (size(values, 2, int64) <= 0) return
    if (size(values, 1) == 2) then
      made = [scalars(name, values(1, :)), scalars(name, values(2, :))]
    else
      made%fault = "has the shape ("//digits_of(size(values, 1, int64))//","// &
        digits_of(size(values, 2, int64))//"); pass (2,n), or two arrays"
    end if
  end function pairs

  subroutine add(contours, sizes, jumps, nodes, stat)
    type(weft_contours), intent(in) :: contours
    integer(c_int64_t), intent(in), target, contiguous :: sizes(:)
    type(column), intent(in) :: jumps, nodes(2)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_vectors) :: x
    type(c_ptr) :: c_sizes, c_jumps

    call arguments%begin(contours, "weft_contours_add")
    call arguments%check_length("sizes", size(sizes, kind=int64))
    c_jumps = arguments%input(jumps)
    call arguments%expect_room("nodes")  ! Lets the nodes have a length of their own.
    x = arguments%input(nodes)
    ! C takes the number of nodes from the sizes alone.
    if (any(sizes < 0 .or. sizes > huge(0_int32))) then
      call arguments%refuse("sizes must lie between 3 and the number of nodes")
    else if (sum(sizes) /= arguments%items()) then
      call arguments%refuse("sizes adds up to "//digits_of(sum(sizes))//", but there are "// &
        counted(arguments%items(), "node"))
    end if
    c_sizes = c_null_ptr
    if (size(sizes) > 0) c_sizes = c_loc(sizes)
    if (arguments%accepted()) arguments%status = c_weft_contours_add(contours%handle, &
      size(sizes, kind=c_int64_t), c_sizes, c_jumps, x%at(1), x%at(2), x%inc)
    call arguments%finish(stat)
  end subroutine add

  subroutine get(contours, host_sizes, jumps, nodes, stat)
    type(weft_contours), intent(in) :: contours
    type(column), intent(in) :: jumps, nodes(2)
    class(*), intent(inout), optional :: stat
    type(index_array), intent(in) :: host_sizes
    type(argument_list) :: arguments
    type(index_output), target :: sizes
    type(c_vectors) :: x
    type(c_ptr) :: c_jumps
    integer(c_int64_t) :: capacity

    call arguments%begin(contours, "weft_contours_get")
    call arguments%expect_room("contours")
    call sizes%reserve(arguments, host_sizes)
    c_jumps = arguments%output(jumps)
    capacity = arguments%items()
    call arguments%expect_room("nodes")
    x = arguments%output(nodes)
    if (arguments%accepted()) arguments%status = c_weft_contours_get(contours%handle, capacity, &
      sizes%address, c_jumps, arguments%items(), x%at(1), x%at(2), x%inc)
    call sizes%deliver(arguments)
    call arguments%finish(stat)
  end subroutine get

  subroutine get_shapes(contours, areas, centroids, angles, aspects, stat)
    type(weft_contours), intent(in) :: contours
    real(c_double), intent(inout), target, optional :: areas(:), angles(:), aspects(:)
    type(column), intent(in) :: centroids(2)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_vectors) :: x
    type(c_ptr) :: c_areas, c_angles, c_aspects

    call arguments%begin(contours, "weft_contours_get_shapes")
    call arguments%expect_room("contours")
    c_areas = arguments%output(scalars("areas", areas))
    x = arguments%output(centroids)
    c_angles = arguments%output(scalars("angles", angles))
    c_aspects = arguments%output(scalars("aspects", aspects))
    if (arguments%accepted()) arguments%status = c_weft_contours_get_shapes(contours%handle, &
      arguments%items(), c_areas, x%at(1), x%at(2), x%inc, c_angles, c_aspects)
    call arguments%finish(stat)
  end subroutine get_shapes

  subroutine induced(contours, targets, velocities, stat)
    type(weft_contours), intent(in) :: contours
    type(column), intent(in) :: targets(2), velocities(2)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_vectors) :: x, u

    call arguments%begin(contours, "weft_contours_induced")
    x = arguments%input(targets)
    u = arguments%output(velocities)
    if (arguments%accepted()) arguments%status = c_weft_contours_induced(contours%handle, &
      arguments%items(), x%at(1), x%at(2), x%inc, u%at(1), u%at(2), u%inc)
    call arguments%finish(stat)
  end subroutine induced

  ! The forms that a host sees, which only name their arrays.

  subroutine add_2n_int32(contours, sizes, jumps, pos, stat)
    type(weft_contours), intent(in) :: contours
    integer(int32), intent(in) :: sizes(:)
    real(c_double), intent(in), target :: jumps(:), pos(:, :)
    class(*), intent(inout), optional :: stat
    call add(contours, int(sizes, int64), scalars("jumps", jumps), pairs("pos", pos), stat)
  end subroutine add_2n_int32

  subroutine add_2n_int64(contours, sizes, jumps, pos, stat)
    type(weft_contours), intent(in) :: contours
    integer(int64), intent(in) :: sizes(:)
    real(c_double), intent(in), target :: jumps(:), pos(:, :)
    class(*), intent(inout), optional :: stat
    call add(contours, sizes, scalars("jumps", jumps), pairs("pos", pos), stat)
  end subroutine add_2n_int64

  subroutine add_xy_int32(contours, sizes, jumps, x, y, stat)
    type(weft_contours), intent(in) :: contours
    integer(int32), intent(in) :: sizes(:)
    real(c_double), intent(in), target :: jumps(:), x(:), y(:)
    class(*), intent(inout), optional :: stat
    call add(contours, int(sizes, int64), scalars("jumps", jumps), &
      [scalars("x", x), scalars("y", y)], stat)
  end subroutine add_xy_int32

  subroutine add_xy_int64(contours, sizes, jumps, x, y, stat)
    type(weft_contours), intent(in) :: contours
    integer(int64), intent(in) :: sizes(:)
    real(c_double), intent(in), target :: jumps(:), x(:), y(:)
    class(*), intent(inout), optional :: stat
    call add(contours, sizes, scalars("jumps", jumps), [scalars("x", x), scalars("y", y)], stat)
  end subroutine add_xy_int64

  subroutine get_2n_int32(contours, sizes, jumps, pos, stat)
    type(weft_contours), intent(in) :: contours
    integer(int32), intent(inout), target :: sizes(..)
    real(c_double), intent(inout), target, optional :: jumps(:)
    real(c_double), intent(inout), target :: pos(:, :)
    class(*), intent(inout), optional :: stat
    call get(contours, narrow("sizes", sizes), scalars("jumps", jumps), pairs("pos", pos), stat)
  end subroutine get_2n_int32

  subroutine get_2n_int64(contours, sizes, jumps, pos, stat)
    type(weft_contours), intent(in) :: contours
    integer(int64), intent(inout), target, optional :: sizes(:)
    real(c_double), intent(inout), target, optional :: jumps(:)
    real(c_double), intent(inout), target :: pos(:, :)
    class(*), intent(inout), optional :: stat
    call get(contours, wide("sizes", sizes), scalars("jumps", jumps), pairs("pos", pos), stat)
  end subroutine get_2n_int64

  subroutine get_xy_int32(contours, sizes, jumps, x, y, stat)
    type(weft_contours), intent(in) :: contours
    integer(int32), intent(inout), target :: sizes(..)
    real(c_double), intent(inout), target, optional :: jumps(:)
    real(c_double), intent(inout), target, optional :: x(:), y(:)
    class(*), intent(inout), optional :: stat
    call get(contours, narrow("sizes", sizes), scalars("jumps", jumps), &
      [scalars("x", x), scalars("y", y)], stat)
  end subroutine get_xy_int32

  subroutine get_xy_int64(contours, sizes, jumps, x, y, stat)
    type(weft_contours), intent(in) :: contours
    integer(int64), intent(inout), target, optional :: sizes(:)
    real(c_double), intent(inout), target, optional :: jumps(:)
    real(c_double), intent(inout), target, optional :: x(:), y(:)
    class(*), intent(inout), optional :: stat
    call get(contours, wide("sizes", sizes), scalars("jumps", jumps), &
      [scalars("x", x), scalars("y", y)], stat)
  end subroutine get_xy_int64

  subroutine shapes_2n(contours, areas, centroids, angles, aspects, stat)
    type(weft_contours), intent(in) :: contours
    real(c_double), intent(inout), target, optional :: areas(:), angles(:), aspects(:)
    real(c_double), intent(inout), target :: centroids(:, :)
    class(*), intent(inout), optional :: stat
    call get_shapes(contours, areas, pairs("centroids", centroids), angles, aspects, stat)
  end subroutine shapes_2n

  subroutine shapes_xy(contours, areas, x, y, angles, aspects, stat)
    type(weft_contours), intent(in) :: contours
    real(c_double), intent(inout), target, optional :: areas(:), x(:), y(:), angles(:), aspects(:)
    class(*), intent(inout), optional :: stat
    call get_shapes(contours, areas, [scalars("x", x), scalars("y", y)], angles, aspects, stat)
  end subroutine shapes_xy

  subroutine induced_2n_2n(contours, pos, vel, stat)
    type(weft_contours), intent(in) :: contours
    real(c_double), intent(in), target :: pos(:, :)
    real(c_double), intent(inout), target :: vel(:, :)
    class(*), intent(inout), optional :: stat
    call induced(contours, pairs("pos", pos), pairs("vel", vel), stat)
  end subroutine induced_2n_2n

  subroutine induced_2n_xy(contours, pos, u, v, stat)
    type(weft_contours), intent(in) :: contours
    real(c_double), intent(in), target :: pos(:, :)
    real(c_double), intent(inout), target, optional :: u(:), v(:)
    class(*), intent(inout), optional :: stat
    call induced(contours, pairs("pos", pos), [scalars("u", u), scalars("v", v)], stat)
  end subroutine induced_2n_xy

  subroutine induced_xy_2n(contours, x, y, vel, stat)
    type(weft_contours), intent(in) :: contours
    real(c_double), intent(in), target :: x(:), y(:)
    real(c_double), intent(inout), target :: vel(:, :)
    class(*), intent(inout), optional :: stat
    call induced(contours, [scalars("x", x), scalars("y", y)], pairs("vel", vel), stat)
  end subroutine induced_xy_2n

  subroutine induced_xy_xy(contours, x, y, u, v, stat)
    type(weft_contours), intent(in) :: contours
    real(c_double), intent(in), target :: x(:), y(:)
    real(c_double), intent(inout), target, optional :: u(:), v(:)
    class(*), intent(inout), optional :: stat
    call induced(contours, [scalars("x", x), scalars("y", y)], &
      [scalars("u", u), scalars("v", v)], stat)
  end subroutine induced_xy_xy

end module weft_outlines_m

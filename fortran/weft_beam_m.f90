! The calls of weft/beam.h that move particles in, out and along.
module weft_beam_m
  use, intrinsic :: iso_c_binding, only: c_double, c_int64_t, c_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_arguments_m, only: argument_list, c_vectors
  use weft_c_m
  use weft_columns_m, only: column, scalars
  use weft_handles_m, only: weft_beam, weft_context, weft_lattice
  use weft_indices_m, only: get_particle_ids, index_array, index_output, narrow, wide
  use weft_status_m, only: report
  use weft_values_m, only: c_string
  implicit none
  private
  public :: weft_beam_create, weft_beam_set, weft_beam_read, weft_beam_track, weft_beam_get
  public :: weft_beam_get_ids, weft_beam_get_losses, weft_beam_get_history, weft_beam_write_history

  interface weft_beam_set
    module procedure set_6n, set_arrays
  end interface weft_beam_set

  interface weft_beam_get
    module procedure get_6n, get_arrays
  end interface weft_beam_get

  interface weft_beam_get_ids
    module procedure get_ids_int32, get_ids_int64
  end interface weft_beam_get_ids

  interface weft_beam_get_losses
    module procedure get_losses_int32, get_losses_int64
  end interface weft_beam_get_losses

contains

  subroutine weft_beam_create(context, beam, stat)
    type(weft_context), intent(in) :: context
    type(weft_beam), intent(out) :: beam
    class(*), intent(inout), optional :: stat
    call report(c_weft_beam_create(context%handle, beam%handle), stat)
  end subroutine weft_beam_create

  subroutine set(beam, coordinates, stat)
    type(weft_beam), intent(in) :: beam
    type(column), intent(in) :: coordinates(6)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_vectors) :: z

    call arguments%begin(beam, "weft_beam_set")
    z = arguments%input(coordinates)
    if (arguments%accepted()) arguments%status = c_weft_beam_set(beam%handle, arguments%items(), &
      z%at(1), z%at(2), z%at(3), z%at(4), z%at(5), z%at(6), z%inc)
    call arguments%finish(stat)
  end subroutine set

  subroutine weft_beam_read(beam, path, stat)
    type(weft_beam), intent(in) :: beam
    character(*), intent(in) :: path
    class(*), intent(inout), optional :: stat
    call report(c_weft_beam_read(beam%handle, c_string(path)), stat)
  end subroutine weft_beam_read

  ! One pass unless told otherwise.
  subroutine weft_beam_track(beam, lattice, passes, stat)
    type(weft_beam), intent(in) :: beam
    type(weft_lattice), intent(in) :: lattice
    class(*), intent(in), optional :: passes
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    integer(c_int64_t) :: count

    call arguments%begin(beam, "weft_beam_track")
    count = 1
    if (present(passes)) count = arguments%whole_number("passes", passes)
    if (arguments%accepted()) arguments%status = c_weft_beam_track(beam%handle, &
      lattice%handle, count)
    call arguments%finish(stat)
  end subroutine weft_beam_track

  subroutine get(beam, coordinates, stat)
    type(weft_beam), intent(in) :: beam
    type(column), intent(in) :: coordinates(6)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_vectors) :: z

    call arguments%begin(beam, "weft_beam_get")
    call arguments%expect_room("local_particles")
    z = arguments%output(coordinates)
    if (arguments%accepted()) arguments%status = c_weft_beam_get(beam%handle, arguments%items(), &
      z%at(1), z%at(2), z%at(3), z%at(4), z%at(5), z%at(6), z%inc)
    call arguments%finish(stat)
  end subroutine get

  subroutine get_losses(beam, host_elements, positions, stat)
    type(weft_beam), intent(in) :: beam
    type(index_array), intent(in) :: host_elements
    type(column), intent(in) :: positions
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(index_output), target :: elements
    type(c_ptr) :: address

    call arguments%begin(beam, "weft_beam_get_losses")
    call arguments%expect_room("local_particles")
    call elements%reserve(arguments, host_elements)
    address = arguments%output(positions)
    if (arguments%accepted()) arguments%status = c_weft_beam_get_losses(beam%handle, &
      arguments%items(), elements%address, address)
    call elements%deliver(arguments)
    call arguments%finish(stat)
  end subroutine get_losses

  subroutine weft_beam_get_history(beam, quantity, values, stat)
    type(weft_beam), intent(in) :: beam
    character(*), intent(in) :: quantity
    real(c_double), intent(inout), target :: values(:)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_ptr) :: address

    call arguments%begin(beam, "weft_beam_get_history")
    call arguments%expect_room("records")
    address = arguments%output(scalars("values", values))
    if (arguments%accepted()) arguments%status = c_weft_beam_get_history(beam%handle, &
      c_string(quantity), arguments%items(), address)
    call arguments%finish(stat)
  end subroutine weft_beam_get_history

  subroutine weft_beam_write_history(beam, path, stat)
    type(weft_beam), intent(in) :: beam
    character(*), intent(in) :: path
    class(*), intent(inout), optional :: stat
    call report(c_weft_beam_write_history(beam%handle, c_string(path)), stat)
  end subroutine weft_beam_write_history

  ! The forms that a host sees, which only name their arrays.

  function rows_of(coordinates) result(made)
    real(c_double), intent(in), target :: coordinates(:, :)
    type(column) :: made(6)
    integer :: k

    made = column(name="coordinates", rank=1)
    if (size(coordinates, 1) == 6) then
      do k = 1, 6
        made(k) = scalars("coordinates", coordinates(k, :))
      end do
    else if (size(coordinates, 2) > 0) then
      made(1)%fault = "must have the shape (6,n)"
    end if
  end function rows_of

  function named(x, px, y, py, t, pt) result(made)
    real(c_double), intent(in), target, optional :: x(:), px(:), y(:), py(:), t(:), pt(:)
    type(column) :: made(6)
    made = [scalars("x", x), scalars("px", px), scalars("y", y), scalars("py", py), &
      scalars("t", t), scalars("pt", pt)]
  end function named

  subroutine set_6n(beam, coordinates, stat)
    type(weft_beam), intent(in) :: beam
    real(c_double), intent(in), target :: coordinates(:, :)
    class(*), intent(inout), optional :: stat
    call set(beam, rows_of(coordinates), stat)
  end subroutine set_6n

  subroutine set_arrays(beam, x, px, y, py, t, pt, stat)
    type(weft_beam), intent(in) :: beam
    real(c_double), intent(in), target :: x(:), px(:), y(:), py(:), t(:), pt(:)
    class(*), intent(inout), optional :: stat
    call set(beam, named(x, px, y, py, t, pt), stat)
  end subroutine set_arrays

  subroutine get_6n(beam, coordinates, stat)
    type(weft_beam), intent(in) :: beam
    real(c_double), intent(inout), target :: coordinates(:, :)
    class(*), intent(inout), optional :: stat
    call get(beam, rows_of(coordinates), stat)
  end subroutine get_6n

  subroutine get_arrays(beam, x, px, y, py, t, pt, stat)
    type(weft_beam), intent(in) :: beam
    real(c_double), intent(inout), target, optional :: x(:), px(:), y(:), py(:), t(:), pt(:)
    class(*), intent(inout), optional :: stat
    call get(beam, named(x, px, y, py, t, pt), stat)
  end subroutine get_arrays

  subroutine get_ids_int32(beam, ids, stat)
    type(weft_beam), intent(in) :: beam
    integer(int32), intent(inout), target :: ids(..)
    class(*), intent(inout), optional :: stat
    call get_particle_ids("weft_beam_get_ids", c_weft_beam_get_ids, beam, narrow("ids", ids), stat)
  end subroutine get_ids_int32

  subroutine get_ids_int64(beam, ids, stat)
    type(weft_beam), intent(in) :: beam
    integer(int64), intent(inout), target, optional :: ids(:)
    class(*), intent(inout), optional :: stat
    call get_particle_ids("weft_beam_get_ids", c_weft_beam_get_ids, beam, wide("ids", ids), stat)
  end subroutine get_ids_int64

  subroutine get_losses_int32(beam, elements, positions, stat)
    type(weft_beam), intent(in) :: beam
    integer(int32), intent(inout), target :: elements(..)
    real(c_double), intent(inout), target, optional :: positions(:)
    class(*), intent(inout), optional :: stat
    call get_losses(beam, narrow("elements", elements), scalars("positions", positions), stat)
  end subroutine get_losses_int32

  subroutine get_losses_int64(beam, elements, positions, stat)
    type(weft_beam), intent(in) :: beam
    integer(int64), intent(inout), target, optional :: elements(:)
    real(c_double), intent(inout), target, optional :: positions(:)
    class(*), intent(inout), optional :: stat
    call get_losses(beam, wide("elements", elements), scalars("positions", positions), stat)
  end subroutine get_losses_int64

end module weft_beam_m

! The calls of weft/flow.h. A velocity component has the shape that weft_flow_block gives.
module weft_flow_m
  use, intrinsic :: iso_c_binding, only: c_double, c_int, c_int64_t, c_loc, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_arguments_m, only: argument_list
  use weft_c_m
  use weft_columns_m, only: scalars
  use weft_constants_m, only: WEFT_OK
  use weft_handles_m, only: weft_context, weft_flow, weft_object
  use weft_status_m, only: refuse_locally, report
  use weft_values_m, only: counted, digits_of
  implicit none
  private
  public :: weft_flow_create, weft_flow_block, weft_flow_attach, weft_flow_step
  public :: weft_flow_set_velocity, weft_flow_set_spectrum, weft_flow_get_velocity

  ! gfortran 12 gives a class(*) array the wrong stride if it is a component of another.
  interface weft_flow_create
    module procedure create_int32, create_int64
  end interface weft_flow_create

  interface weft_flow_block
    module procedure block_int32, block_int64
  end interface weft_flow_block

contains

  subroutine create_int32(context, size, flow, stat)
    type(weft_context), intent(in) :: context
    integer(int32), intent(in) :: size(:)
    type(weft_flow), intent(out) :: flow
    class(*), intent(inout), optional :: stat
    call create_int64(context, int(size, int64), flow, stat)
  end subroutine create_int32

  subroutine create_int64(context, size, flow, stat)
    type(weft_context), intent(in) :: context
    integer(int64), intent(in) :: size(:)
    type(weft_flow), intent(out) :: flow
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    integer(c_int64_t), target :: c_size(3)

    call arguments%begin(context, "weft_flow_create")
    if (ubound(size, 1) == 3) then
      c_size = size
      arguments%status = c_weft_flow_create(context%handle, c_loc(c_size), flow%handle)
    else
      call arguments%refuse("size has "//counted(ubound(size, 1, int64), "item")//", not 3")
    end if
    call arguments%finish(stat)
  end subroutine create_int64

  subroutine block_int32(flow, first, count, stat)
    type(weft_flow), intent(in) :: flow
    integer(int32), intent(inout) :: first(:), count(:)
    class(*), intent(inout), optional :: stat
    integer(int64) :: wide_first(size(first)), wide_count(size(count))

    wide_first = first
    wide_count = count
    call block_int64(flow, wide_first, wide_count, stat)
    first = int(wide_first, int32)
    count = int(wide_count, int32)
  end subroutine block_int32

  subroutine block_int64(flow, first, count, stat)
    type(weft_flow), intent(in) :: flow
    integer(int64), intent(inout) :: first(:), count(:)
    class(*), intent(inout), optional :: stat
    integer(c_int64_t), target :: c_first(3), c_count(3)
    integer(c_int) :: status

    if (size(first) == 3 .and. size(count) == 3) then
      status = c_weft_flow_block(flow%handle, c_loc(c_first), c_loc(c_count))
    else
      status = refuse_locally("weft_flow_block", "first and count must have 3 items each")
    end if
    if (status == WEFT_OK) then
      first = c_first
      count = c_count
    end if
    call report(status, stat)
  end subroutine block_int64

  ! Checks a component's shape, and gives its address, or a null one if it is absent or empty.
  function component(arguments, flow, name, values) result(address)
    type(argument_list), intent(inout) :: arguments
    type(weft_flow), intent(in) :: flow
    character(*), intent(in) :: name
    real(c_double), intent(in), contiguous, target, optional :: values(:, :, :)
    type(c_ptr) :: address
    integer(c_int64_t), target :: counts(3)
    integer(int64) :: given(3)

    address = c_null_ptr
    if (.not. present(values)) return
    ! The call itself reports a bad handle.
    if (c_weft_flow_block(flow%handle, c_null_ptr, c_loc(counts)) /= WEFT_OK) return
    given = shape(values, int64)
    if (product(given) == 0 .and. product(counts) == 0) return
    if (all(given == counts)) then
      address = c_loc(values)
    else
      call arguments%refuse(name//" has the shape ("//digits_of(given(1))//","// &
        digits_of(given(2))//","//digits_of(given(3))//"), but weft_flow_block gives ("// &
        digits_of(counts(1))//","//digits_of(counts(2))//","//digits_of(counts(3))//")")
    end if
  end function component

  subroutine weft_flow_set_velocity(flow, u, v, w, stat)
    type(weft_flow), intent(in) :: flow
    real(c_double), intent(in), contiguous, target :: u(:, :, :), v(:, :, :), w(:, :, :)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_ptr) :: c_u, c_v, c_w

    call arguments%begin(flow, "weft_flow_set_velocity")
    c_u = component(arguments, flow, "u", u)
    c_v = component(arguments, flow, "v", v)
    c_w = component(arguments, flow, "w", w)
    if (arguments%accepted()) arguments%status = c_weft_flow_set_velocity(flow%handle, &
      c_u, c_v, c_w)
    call arguments%finish(stat)
  end subroutine weft_flow_set_velocity

  subroutine weft_flow_get_velocity(flow, u, v, w, stat)
    type(weft_flow), intent(in) :: flow
    real(c_double), intent(inout), contiguous, target, optional :: u(:, :, :), v(:, :, :), &
      w(:, :, :)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_ptr) :: c_u, c_v, c_w

    call arguments%begin(flow, "weft_flow_get_velocity")
    c_u = component(arguments, flow, "u", u)
    c_v = component(arguments, flow, "v", v)
    c_w = component(arguments, flow, "w", w)
    if (arguments%accepted()) arguments%status = c_weft_flow_get_velocity(flow%handle, &
      c_u, c_v, c_w)
    call arguments%finish(stat)
  end subroutine weft_flow_get_velocity

  ! The first of the energies is that of shell 0.
  subroutine weft_flow_set_spectrum(flow, energies, seed, stat)
    type(weft_flow), intent(in) :: flow
    real(c_double), intent(in), target :: energies(:)
    class(*), intent(in) :: seed
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_ptr) :: c_energies
    integer(c_int64_t) :: c_seed

    call arguments%begin(flow, "weft_flow_set_spectrum")
    c_energies = arguments%input(scalars("energies", energies))
    c_seed = arguments%whole_number("seed", seed)
    if (arguments%accepted()) arguments%status = c_weft_flow_set_spectrum(flow%handle, &
      arguments%items(), c_energies, c_seed)
    call arguments%finish(stat)
  end subroutine weft_flow_set_spectrum

  subroutine weft_flow_attach(flow, tangle_or_particles, stat)
    type(weft_flow), intent(in) :: flow
    class(weft_object), intent(in) :: tangle_or_particles
    class(*), intent(inout), optional :: stat
    call report(c_weft_flow_attach(flow%handle, tangle_or_particles%handle), stat)
  end subroutine weft_flow_attach

  subroutine weft_flow_step(flow, dt, stat)
    type(weft_flow), intent(in) :: flow
    class(*), intent(in) :: dt
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    real(c_double) :: step

    call arguments%begin(flow, "weft_flow_step")
    step = arguments%number("dt", dt)
    if (arguments%accepted()) arguments%status = c_weft_flow_step(flow%handle, step)
    call arguments%finish(stat)
  end subroutine weft_flow_step

end module weft_flow_m

! The calls of weft/halo.h.
module weft_halo_m
  use, intrinsic :: iso_c_binding, only: c_double
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_arguments_m, only: argument_list
  use weft_c_m
  use weft_handles_m, only: weft_context, weft_halo
  use weft_tables_m
  use weft_values_m, only: counted, digits_of
  implicit none
  private
  public :: weft_halo_create, weft_halo_update, weft_halo_accumulate, weft_halo_begin
  public :: weft_halo_end

  interface weft_halo_create
    module procedure create_int32, create_int64
  end interface weft_halo_create

  interface weft_halo_update
    module procedure update_real, update_int32, update_int64
  end interface weft_halo_update

  interface weft_halo_accumulate
    module procedure accumulate_real, accumulate_int32, accumulate_int64
  end interface weft_halo_accumulate

contains

  subroutine create(context, owned, ids, halo, stat)
    type(weft_context), intent(in) :: context
    class(*), intent(in) :: owned
    type(table), intent(in) :: ids
    type(weft_halo), intent(out) :: halo
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(staged_table), target :: c_ids
    integer(int64) :: own

    call arguments%begin(context, "weft_halo_create")
    own = arguments%whole_number("owned", owned)
    if (own < 0 .or. own > ids%length) call arguments%refuse("owned is "//digits_of(own)// &
      ", but ids has "//counted(ids%length, "item"))
    call c_ids%stage(arguments, ids)
    if (arguments%accepted()) arguments%status = c_weft_halo_create(context%handle, own, &
      ids%length - own, c_ids%address, halo%handle)
    call arguments%finish(stat)
  end subroutine create

  subroutine exchange(halo, action, values, stat)
    type(weft_halo), intent(in) :: halo
    character(*), intent(in) :: action
    type(table), intent(in) :: values
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(staged_table), target :: rows

    call arguments%begin(halo, "weft_halo_"//action)
    call check_rows(arguments, values, values%width, "local_items")
    call rows%stage(arguments, values)
    if (arguments%accepted()) then
      associate (handle => halo%handle, width => values%width, status => arguments%status)
        if (action == "begin") then
          status = c_weft_halo_begin(handle, width, rows%address)
        else if (action == "end") then
          status = c_weft_halo_end(handle, width, rows%address)
        else if (action == "update" .and. values%is_real()) then
          status = c_weft_halo_update(handle, width, rows%address)
        else if (action == "update") then
          status = c_weft_halo_update_int(handle, width, rows%address)
        else if (values%is_real()) then
          status = c_weft_halo_accumulate(handle, width, rows%address)
        else
          status = c_weft_halo_accumulate_int(handle, width, rows%address)
        end if
      end associate
    end if
    call rows%deliver(arguments)
    call arguments%finish(stat)
  end subroutine exchange

  ! The forms that a host sees, which only name their arrays.

  subroutine create_int32(context, owned, ids, halo, stat)
    type(weft_context), intent(in) :: context
    class(*), intent(in) :: owned
    integer(int32), intent(in), contiguous, target :: ids(:)
    type(weft_halo), intent(out) :: halo
    class(*), intent(inout), optional :: stat
    call create(context, owned, int32_table("ids", ids), halo, stat)
  end subroutine create_int32

  subroutine create_int64(context, owned, ids, halo, stat)
    type(weft_context), intent(in) :: context
    class(*), intent(in) :: owned
    integer(int64), intent(in), contiguous, target :: ids(:)
    type(weft_halo), intent(out) :: halo
    class(*), intent(inout), optional :: stat
    call create(context, owned, int64_table("ids", ids), halo, stat)
  end subroutine create_int64

  subroutine update_real(halo, values, stat)
    type(weft_halo), intent(in) :: halo
    real(c_double), intent(inout), contiguous, target :: values(..)
    class(*), intent(inout), optional :: stat
    call exchange(halo, "update", real_table("values", values), stat)
  end subroutine update_real

  subroutine update_int32(halo, values, stat)
    type(weft_halo), intent(in) :: halo
    integer(int32), intent(inout), contiguous, target :: values(..)
    class(*), intent(inout), optional :: stat
    call exchange(halo, "update", int32_table("values", values), stat)
  end subroutine update_int32

  subroutine update_int64(halo, values, stat)
    type(weft_halo), intent(in) :: halo
    integer(int64), intent(inout), contiguous, target :: values(..)
    class(*), intent(inout), optional :: stat
    call exchange(halo, "update", int64_table("values", values), stat)
  end subroutine update_int64

  subroutine accumulate_real(halo, values, stat)
    type(weft_halo), intent(in) :: halo
    real(c_double), intent(inout), contiguous, target :: values(..)
    class(*), intent(inout), optional :: stat
    call exchange(halo, "accumulate", real_table("values", values), stat)
  end subroutine accumulate_real

  subroutine accumulate_int32(halo, values, stat)
    type(weft_halo), intent(in) :: halo
    integer(int32), intent(inout), contiguous, target :: values(..)
    class(*), intent(inout), optional :: stat
    call exchange(halo, "accumulate", int32_table("values", values), stat)
  end subroutine accumulate_int32

  subroutine accumulate_int64(halo, values, stat)
    type(weft_halo), intent(in) :: halo
    integer(int64), intent(inout), contiguous, target :: values(..)
    class(*), intent(inout), optional :: stat
    call exchange(halo, "accumulate", int64_table("values", values), stat)
  end subroutine accumulate_int64

  subroutine weft_halo_begin(halo, values, stat)
    type(weft_halo), intent(in) :: halo
    real(c_double), intent(in), contiguous, target :: values(..)
    class(*), intent(inout), optional :: stat
    call exchange(halo, "begin", real_table("values", values), stat)
  end subroutine weft_halo_begin

  subroutine weft_halo_end(halo, values, stat)
    type(weft_halo), intent(in) :: halo
    real(c_double), intent(inout), contiguous, target :: values(..)
    class(*), intent(inout), optional :: stat
    call exchange(halo, "end", real_table("values", values), stat)
  end subroutine weft_halo_end

end module weft_halo_m

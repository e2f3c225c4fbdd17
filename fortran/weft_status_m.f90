! How a status and its message reach the host.
module weft_status_m
  use, intrinsic :: iso_c_binding, only: c_char, c_f_pointer, c_int, c_loc, c_null_ptr, c_ptr, &
    c_size_t
  use, intrinsic :: iso_fortran_env, only: int64
  use weft_c_m, only: c_weft_error_message, c_weft_refuse, c_weft_version
  use weft_constants_m, only: WEFT_OK
  use weft_values_m, only: c_string, give_integer
  implicit none
  private
  public :: refuse_locally, report, weft_error_message, weft_version

  interface
    pure function strlen(text) bind(C, name="strlen")
      import
      implicit none
      type(c_ptr), value, intent(in) :: text
      integer(c_size_t) :: strlen
    end function strlen
  end interface

contains

  ! The message of this thread's last failed call.
  function weft_error_message() result(message)
    character(strlen(c_weft_error_message())) :: message
    character(kind=c_char), pointer :: letters(:)

    call c_f_pointer(c_weft_error_message(), letters, [len(message)])
    if (len(message) > 0) message = transfer(letters, message)
  end function weft_error_message

  subroutine weft_version(major, minor, patch, stat)
    class(*), intent(inout), optional :: major, minor, patch, stat
    integer(c_int), target :: parts(3)
    integer(c_int) :: status

    status = c_weft_version(c_loc(parts(1)), c_loc(parts(2)), c_loc(parts(3)))
    if (present(major)) call give(parts(1), major)
    if (present(minor)) call give(parts(2), minor)
    if (present(patch)) call give(parts(3), patch)
    call report(status, stat)

  contains

    subroutine give(part, variable)
      integer(c_int), intent(in) :: part
      class(*), intent(inout) :: variable
      logical :: fits

      call give_integer(int(part, int64), variable, fits)
      if (.not. fits) status = refuse_locally("weft_version", "the results must be integers")
    end subroutine give

  end subroutine weft_version

  ! Ends a call as allocate does: gives the status to stat, or else stops the program on a failure.
  subroutine report(status, stat)
    integer(c_int), intent(in) :: status
    class(*), intent(inout), optional :: stat
    logical :: fits

    if (present(stat)) then
      call give_integer(int(status, int64), stat, fits)
      if (.not. fits) error stop "weft: stat must be an integer"
    else if (status /= WEFT_OK) then
      error stop weft_error_message()
    end if
  end subroutine report

  ! Fails a call on this rank alone, and keeps the message.
  function refuse_locally(call_name, reason) result(status)
    character(*), intent(in) :: call_name, reason
    integer(c_int) :: status
    status = c_weft_refuse(c_null_ptr, c_string(call_name), c_string(reason))
  end function refuse_locally

end module weft_status_m

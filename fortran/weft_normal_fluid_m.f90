! weft_tangle_set_normal_fluid, which takes an ordinary Fortran subroutine.
module weft_normal_fluid_m
  use, intrinsic :: iso_c_binding, only: c_double, c_f_procpointer, c_funloc, c_int, c_int64_t, &
    c_null_funptr, c_null_ptr, c_ptr
  use weft_c_m, only: c_weft_tangle_set_normal_fluid
  use weft_handles_m, only: weft_tangle
  use weft_status_m, only: report
  implicit none
  private
  public :: weft_velocity_callback, weft_tangle_set_normal_fluid

  abstract interface
    ! Both arrays are (3,n), where n may be 0. All of vel must be set.
    subroutine weft_velocity_callback(time, pos, vel)
      import :: c_double
      implicit none
      real(c_double), intent(in) :: time, pos(:, :)
      real(c_double), intent(out) :: vel(:, :)
    end subroutine weft_velocity_callback
  end interface

contains

  ! The host's subroutine travels as C's user pointer, so that nothing needs to be stored or freed
  ! here, and each tangle can have its own.
  subroutine weft_tangle_set_normal_fluid(tangle, velocity, stat)
    type(weft_tangle), intent(in) :: tangle
    procedure(weft_velocity_callback), optional :: velocity
    class(*), intent(inout), optional :: stat

    if (present(velocity)) then
      call report(c_weft_tangle_set_normal_fluid(tangle%handle, c_funloc(call_host), &
        transfer(c_funloc(velocity), c_null_ptr)), stat)
    else
      call report(c_weft_tangle_set_normal_fluid(tangle%handle, c_null_funptr, c_null_ptr), stat)
    end if
  end subroutine weft_tangle_set_normal_fluid

  integer(c_int) function call_host(user, time, n, positions, velocities) bind(C, name="")
    type(c_ptr), value, intent(in) :: user
    real(c_double), value, intent(in) :: time
    integer(c_int64_t), value, intent(in) :: n
    real(c_double), intent(in) :: positions(3, n)
    real(c_double), intent(inout) :: velocities(3, n)
    procedure(weft_velocity_callback), pointer :: velocity

    call c_f_procpointer(transfer(user, c_null_funptr), velocity)
    call velocity(time, positions, velocities)
    call_host = 0
  end function call_host

end module weft_normal_fluid_m

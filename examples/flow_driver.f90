! What the examples of the flow do alike.
module flow_driver
  use driver, only: check, dp, measure_of
  use weft
  implicit none
  private
  public :: advance_flow

contains

  ! Takes as many stable steps as the span needs. The flow's stable step heeds what is attached.
  subroutine advance_flow(flow, span)
    type(weft_flow), intent(in) :: flow
    real(dp), intent(in) :: span
    real(dp) :: left, dt
    integer :: stat

    left = span
    do while (left > 0)
      dt = left/ceiling(min(max(left/measure_of(flow, "stable_dt"), 1.0_dp), 1e9_dp))
      call weft_flow_step(flow, dt, stat)
      call check(stat)
      left = left - dt
    end do
  end subroutine advance_flow

end module flow_driver

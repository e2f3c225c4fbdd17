! The calls of weft/context.h. A context made here counts indices from 1.
module weft_context_m
  use, intrinsic :: iso_c_binding, only: c_int, c_int64_t
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_c_m, only: c_weft_context_create_f, c_weft_context_create_serial, c_weft_set_int
  use weft_constants_m, only: WEFT_OK
  use weft_handles_m, only: weft_context
  use weft_status_m, only: report
  use weft_values_m, only: c_string
  implicit none
  private
  public :: weft_context_create, weft_context_create_serial

  interface weft_context_create
    module procedure create_int32, create_int64
  end interface weft_context_create

contains

  subroutine weft_context_create_serial(context, stat)
    type(weft_context), intent(out) :: context
    class(*), intent(inout), optional :: stat
    integer(c_int) :: status

    status = c_weft_context_create_serial(context%handle)
    call count_from_one(context, status, stat)
  end subroutine weft_context_create_serial

  subroutine create_int32(communicator, context, stat)
    integer(int32), intent(in) :: communicator
    type(weft_context), intent(out) :: context
    class(*), intent(inout), optional :: stat
    integer(c_int) :: status

    status = c_weft_context_create_f(communicator, context%handle)
    call count_from_one(context, status, stat)
  end subroutine create_int32

  subroutine create_int64(communicator, context, stat)
    integer(int64), intent(in) :: communicator
    type(weft_context), intent(out) :: context
    class(*), intent(inout), optional :: stat
    integer(int32) :: narrow

    ! A 32-bit MPI library sets only the low half of a wide handle, and MPICH's may be negative.
    narrow = int(ibits(communicator, 0, 31), int32)
    if (btest(communicator, 31)) narrow = ibset(narrow, 31)
    call create_int32(narrow, context, stat)
  end subroutine create_int64

  subroutine count_from_one(context, status, stat)
    type(weft_context), intent(in) :: context
    integer(c_int), intent(inout) :: status
    class(*), intent(inout), optional :: stat

    if (status == WEFT_OK) then
      status = c_weft_set_int(context%handle, c_string("index_base"), 1_c_int64_t)
    end if
    call report(status, stat)
  end subroutine count_from_one

end module weft_context_m

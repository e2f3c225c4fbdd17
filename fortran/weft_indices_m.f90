! An output of indices, which C writes in 64 bits and a host may want in 32.
!
! The host's array is passed as `narrow` or as `wide`, or as neither if it is not wanted.
module weft_indices_m
  use, intrinsic :: iso_c_binding, only: c_int64_t, c_loc, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_arguments_m, only: argument_list
  use weft_values_m, only: digits_of
  implicit none
  private
  public :: index_output

  ! A variable of this type must be a target.
  type :: index_output
    private
    type(c_ptr), public :: address = c_null_ptr
    character(:), allocatable :: name
    integer(c_int64_t), allocatable :: values(:)
    integer(int64) :: filled = 0
    logical :: is_narrow = .false.
  contains
    procedure :: reserve, check_range, deliver
  end type index_output

contains

  subroutine reserve(self, arguments, name, narrow, wide)
    class(index_output), intent(inout), target :: self
    type(argument_list), intent(inout) :: arguments
    character(*), intent(in) :: name
    integer(int32), intent(in), optional :: narrow(:)
    integer(int64), intent(in), optional :: wide(:)
    integer :: failure

    if (present(narrow)) call arguments%check_length(name, size(narrow, kind=int64))
    if (present(wide)) call arguments%check_length(name, size(wide, kind=int64))
    if (.not. (present(narrow) .or. present(wide))) return

    ! Even an empty array needs an address, or C would take it as not wanted.
    allocate (self%values(max(arguments%items(), 1_c_int64_t)), stat=failure)
    if (failure /= 0) then
      call arguments%refuse("there is no memory to copy "//name)
      return
    end if
    self%address = c_loc(self%values)
    self%name = name
    self%filled = arguments%filled_items()
    self%is_narrow = present(narrow)
  end subroutine reserve

  ! Once C has written the values, refuses the call if the host's integers cannot hold them.
  subroutine check_range(self, arguments)
    class(index_output), intent(in) :: self
    type(argument_list), intent(inout) :: arguments
    integer(int64) :: i

    if (.not. (self%is_narrow .and. arguments%accepted())) return
    do i = 1, self%filled
      if (self%values(i) < -huge(0_int32) .or. self%values(i) > huge(0_int32)) then
        call arguments%refuse(self%name//" cannot hold "//digits_of(self%values(i))// &
          "; use integer(int64)")
        return
      end if
    end do
  end subroutine check_range

  subroutine deliver(self, narrow, wide)
    class(index_output), intent(in) :: self
    integer(int32), intent(inout), optional :: narrow(:)
    integer(int64), intent(inout), optional :: wide(:)

    if (self%filled <= 0) return
    if (present(narrow)) narrow(:self%filled) = int(self%values(:self%filled), int32)
    if (present(wide)) wide(:self%filled) = self%values(:self%filled)
  end subroutine deliver

end module weft_indices_m

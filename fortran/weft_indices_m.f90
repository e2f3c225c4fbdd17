! An output of integers, which C writes in 64 bits and a host may want in 32.
!
! A generic picks the width by such an array, so only one of the two specifics can make it optional.
! The other gives it assumed rank, and only hands it on to `narrow` or `wide`. An absent argument of
! the host's then arrives as absent, where one of assumed shape would be read and crash.
module weft_indices_m
  use, intrinsic :: iso_c_binding, only: c_int64_t, c_loc, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_arguments_m, only: argument_list
  use weft_c_m, only: c_weft_particles_get_ids
  use weft_handles_m, only: weft_object
  use weft_values_m, only: digits_of
  implicit none
  private
  public :: index_array, index_output, narrow, wide, get_particle_ids

  ! A host's array of the shape (n) or (rows,n). It points at a dummy, which must be a target.
  type :: index_array
    character(16) :: name = ""
    logical :: given = .false., is_narrow = .false.
    integer :: rank = 1
    integer(int64) :: rows = 1, length = 0
    integer(int32), pointer :: list_32(:) => null(), table_32(:, :) => null()
    integer(int64), pointer :: list_64(:) => null(), table_64(:, :) => null()
  contains
    procedure :: check_rank, fill
  end type index_array

  ! A list as C takes it. A variable of this type must be a target.
  type :: index_output
    private
    type(c_ptr), public :: address = c_null_ptr
    type(index_array) :: host
    integer(c_int64_t), allocatable :: values(:)
    integer(int64) :: filled = 0
  contains
    procedure :: reserve, check_range, deliver
  end type index_output

contains

  ! gfortran takes some empty sections for arrays of assumed size, so both count as empty.
  function described(name, values) result(made)
    character(*), intent(in) :: name
    type(*), intent(in) :: values(..)
    type(index_array) :: made

    made = index_array(name, given=.true., rank=rank(values))
    if (made%rank > 0) made%length = max(size(values, made%rank, int64), 0_int64)
    if (made%rank > 1) made%rows = size(values, 1, int64)
  end function described

  function narrow(name, values) result(made)
    character(*), intent(in) :: name
    integer(int32), intent(in), target, optional :: values(..)
    type(index_array) :: made

    made = index_array(name)
    if (.not. present(values)) return
    made = described(name, values)
    made%is_narrow = .true.
    select rank (values)
    rank (1)
      made%list_32 => values
    rank (2)
      made%table_32 => values
    end select
  end function narrow

  function wide(name, values) result(made)
    character(*), intent(in) :: name
    integer(int64), intent(in), target, optional :: values(..)
    type(index_array) :: made

    made = index_array(name)
    if (.not. present(values)) return
    made = described(name, values)
    select rank (values)
    rank (1)
      made%list_64 => values
    rank (2)
      made%table_64 => values
    end select
  end function wide

  subroutine check_rank(self, arguments, wanted)
    class(index_array), intent(in) :: self
    type(argument_list), intent(inout) :: arguments
    integer, intent(in) :: wanted

    if (self%given .and. self%rank /= wanted) call arguments%refuse(trim(self%name)// &
      " must be an array of rank "//digits_of(int(wanted, int64)))
  end subroutine check_rank

  ! Writes the first n items, if there is an array.
  subroutine fill(self, values, n)
    class(index_array), intent(in) :: self
    integer(int64), intent(in) :: n
    integer(int64), intent(in) :: values(self%rows, n)

    if (n <= 0) return
    if (associated(self%list_32)) self%list_32(:n) = int(values(1, :), int32)
    if (associated(self%list_64)) self%list_64(:n) = values(1, :)
    if (associated(self%table_32)) self%table_32(:, :n) = int(values, int32)
    if (associated(self%table_64)) self%table_64(:, :n) = values
  end subroutine fill

  subroutine reserve(self, arguments, host)
    class(index_output), intent(inout), target :: self
    type(argument_list), intent(inout) :: arguments
    type(index_array), intent(in) :: host
    integer :: failure

    if (.not. host%given) return
    call host%check_rank(arguments, 1)
    call arguments%check_length(trim(host%name), host%length)
    ! Even an empty array needs an address, or C would take it as not wanted.
    allocate (self%values(max(arguments%items(), 1_c_int64_t)), stat=failure)
    if (failure /= 0) then
      call arguments%refuse("there is no memory to copy "//trim(host%name))
      return
    end if
    self%address = c_loc(self%values)
    self%host = host
    self%filled = arguments%filled_items()
  end subroutine reserve

  ! Once C has written the values, refuses the call if the host's integers cannot hold them.
  subroutine check_range(self, arguments)
    class(index_output), intent(in) :: self
    type(argument_list), intent(inout) :: arguments
    integer(int64) :: i

    if (.not. (self%host%is_narrow .and. arguments%accepted())) return
    do i = 1, self%filled
      if (self%values(i) < -huge(0_int32) .or. self%values(i) > huge(0_int32)) then
        call arguments%refuse(trim(self%host%name)//" cannot hold "//digits_of(self%values(i))// &
          "; use integer(int64)")
        return
      end if
    end do
  end subroutine check_range

  subroutine deliver(self, arguments)
    class(index_output), intent(in) :: self
    type(argument_list), intent(in) :: arguments
    if (self%host%given .and. arguments%accepted()) call self%host%fill(self%values, self%filled)
  end subroutine deliver

  ! Of particles or of a beam. The second call lets ids too large for one rank fail on all.
  subroutine get_particle_ids(call_name, c_call, object, host, stat)
    character(*), intent(in) :: call_name
    procedure(c_weft_particles_get_ids) :: c_call
    class(weft_object), intent(in) :: object
    type(index_array), intent(in) :: host
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(index_output), target :: ids

    call arguments%begin(object, call_name)
    call arguments%expect_room("local_particles")
    call ids%reserve(arguments, host)
    if (arguments%accepted()) arguments%status = c_call(object%handle, arguments%items(), &
      ids%address)
    call ids%check_range(arguments)
    if (arguments%accepted()) arguments%status = c_call(object%handle, arguments%items(), &
      c_null_ptr)
    call ids%deliver(arguments)
    call arguments%finish(stat)
  end subroutine get_particle_ids

end module weft_indices_m

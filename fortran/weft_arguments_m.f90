! The arguments of one collective call: checks their shapes, and lays them out as C wants them.
!
!   call arguments%begin(tree, "weft_tree_laplace")
!   call arguments%expect("local_points")
!   c_q = arguments%input(q)
!   ...
!   if (arguments%accepted()) arguments%status = c_weft_tree_laplace(tree%handle, c_q, ...)
!   call arguments%finish(stat)
!
! A rank that cannot make the call refuses it in finish, so that the others fail with it.
module weft_arguments_m
  use, intrinsic :: iso_c_binding, only: c_double, c_int, c_int64_t, c_loc, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_c_m, only: c_weft_get_int, c_weft_refuse
  use weft_columns_m, only: column, stride
  use weft_constants_m, only: WEFT_OK
  use weft_handles_m, only: weft_object
  use weft_status_m, only: report
  use weft_values_m, only: c_string, counted, digits_of, take_real
  implicit none
  private
  public :: argument_list, c_vectors

  ! Up to two sets of vectors that share an increment.
  type :: c_vectors
    type(c_ptr) :: at(6) = c_null_ptr
    integer(c_int64_t) :: inc = 1
  end type c_vectors

  ! A contiguous stand-in for a column. `output` is the host's array, if results go back to it.
  type :: copy
    real(c_double), pointer :: values(:) => null(), output(:) => null()
  end type copy

  integer(int64), parameter :: unknown = -1

  ! The address of every empty array. A null one would tell C that an output is not wanted.
  real(c_double), target :: empty = 0

  type :: argument_list
    private
    integer(c_int), public :: status = WEFT_OK
    type(c_ptr) :: handle = c_null_ptr
    character(:), allocatable :: call_name, refusal
    ! The length of the arrays that come next, and the words for where it comes from.
    integer(int64) :: length = unknown
    character(:), allocatable :: origin
    ! How many items of those arrays the call fills, at most.
    integer(int64) :: filled = huge(0_int64)
    type(copy), allocatable :: copies(:)
  contains
    procedure :: begin, key, expect, expect_room, check_length, items, filled_items
    procedure :: number, whole_number, refuse, accepted, finish
    generic :: input => input_scalars, input_vectors
    generic :: output => output_scalars, output_vectors
    procedure, private :: input_scalars, input_vectors, output_scalars, output_vectors
  end type argument_list

contains

  ! Until `expect` says otherwise, the first array sets the length of the others.
  subroutine begin(self, object, call_name)
    class(argument_list), intent(inout) :: self
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: call_name

    self%handle = object%handle
    self%call_name = call_name
    allocate (self%copies(0))
  end subroutine begin

  ! An integer key, or `unknown` for a bad handle, which the call itself then reports.
  function key(self, name) result(value)
    class(argument_list), intent(in) :: self
    character(*), intent(in) :: name
    integer(c_int64_t) :: value
    integer(c_int64_t), target :: found

    value = unknown
    if (c_weft_get_int(self%handle, c_string(name), c_loc(found)) == WEFT_OK) value = found
  end function key

  ! The arrays that follow must have as many items as this key says.
  subroutine expect(self, name)
    class(argument_list), intent(inout) :: self
    character(*), intent(in) :: name

    self%length = self%key(name)
    self%origin = name//" is"
    self%filled = huge(self%filled)
  end subroutine expect

  ! The outputs that follow share a capacity, and the call fills as many items as this key says.
  subroutine expect_room(self, name)
    class(argument_list), intent(inout) :: self
    character(*), intent(in) :: name

    self%length = unknown
    self%filled = self%key(name)
  end subroutine expect_room

  subroutine check_length(self, name, length)
    class(argument_list), intent(inout) :: self
    character(*), intent(in) :: name
    integer(int64), intent(in) :: length

    if (self%length == unknown) then
      self%length = length
      self%origin = name//" has"
    else if (length /= self%length) then
      call self%refuse(name//" has "//counted(length, "item")//", but "//self%origin//" "// &
        digits_of(self%length))
    end if
  end subroutine check_length

  ! The length of the latest arrays: the count or capacity that C wants with them.
  function items(self)
    class(argument_list), intent(in) :: self
    integer(c_int64_t) :: items
    items = max(self%length, 0_int64)
  end function items

  ! How many items of the latest outputs the call fills.
  function filled_items(self)
    class(argument_list), intent(in) :: self
    integer(int64) :: filled_items
    filled_items = min(self%length, self%filled)
  end function filled_items

  ! A real scalar, which the host may give in any kind.
  function number(self, name, value)
    class(argument_list), intent(inout) :: self
    character(*), intent(in) :: name
    class(*), intent(in) :: value
    real(c_double) :: number
    logical :: fits

    call take_real(value, number, fits)
    if (.not. fits) call self%refuse(name//" must be a number in the range of double precision")
  end function number

  ! An integer scalar of either width.
  function whole_number(self, name, value)
    class(argument_list), intent(inout) :: self
    character(*), intent(in) :: name
    class(*), intent(in) :: value
    integer(c_int64_t) :: whole_number

    whole_number = 0
    select type (value)
    type is (integer(int32))
      whole_number = value
    type is (integer(int64))
      whole_number = value
    class default
      call self%refuse(name//" must be an integer of 4 or 8 bytes")
    end select
  end function whole_number

  ! The first reason counts.
  subroutine refuse(self, reason)
    class(argument_list), intent(inout) :: self
    character(*), intent(in) :: reason
    if (.not. allocated(self%refusal)) self%refusal = reason
  end subroutine refuse

  logical function accepted(self)
    class(argument_list), intent(in) :: self
    accepted = self%status == WEFT_OK .and. .not. allocated(self%refusal)
  end function accepted

  ! Gives the host its results and its status.
  subroutine finish(self, stat)
    class(argument_list), intent(inout) :: self
    class(*), intent(inout), optional :: stat
    integer :: i

    if (self%status == WEFT_OK .and. allocated(self%refusal)) then
      self%status = c_weft_refuse(self%handle, c_string(self%call_name), c_string(self%refusal))
    end if
    do i = 1, size(self%copies)
      if (self%status == WEFT_OK .and. associated(self%copies(i)%output)) then
        call assign(self%copies(i)%output, self%copies(i)%values)
      end if
      deallocate (self%copies(i)%values)
    end do
    call report(self%status, stat)
  end subroutine finish

  function input_scalars(self, array) result(address)
    class(argument_list), intent(inout) :: self
    type(column), intent(in) :: array
    type(c_ptr) :: address
    type(c_vectors) :: passed

    passed = lay_out(self, [array], is_output=.false.)
    address = passed%at(1)
  end function input_scalars

  function output_scalars(self, array) result(address)
    class(argument_list), intent(inout) :: self
    type(column), intent(in) :: array
    type(c_ptr) :: address
    type(c_vectors) :: passed

    passed = lay_out(self, [array], is_output=.true.)
    address = passed%at(1)
  end function output_scalars

  type(c_vectors) function input_vectors(self, arrays)
    class(argument_list), intent(inout) :: self
    type(column), intent(in) :: arrays(:)
    input_vectors = lay_out(self, arrays, is_output=.false.)
  end function input_vectors

  type(c_vectors) function output_vectors(self, arrays)
    class(argument_list), intent(inout) :: self
    type(column), intent(in) :: arrays(:)
    output_vectors = lay_out(self, arrays, is_output=.true.)
  end function output_vectors

  ! Passes the arrays in place if one increment serves them all, and else copies the strided ones.
  function lay_out(self, arrays, is_output) result(passed)
    type(argument_list), intent(inout) :: self
    type(column), intent(in) :: arrays(:)
    logical, intent(in) :: is_output
    type(c_vectors) :: passed
    integer(int64) :: strides(size(arrays))
    logical :: given(size(arrays))
    integer :: i

    do i = 1, size(arrays)
      call check_shape(self, arrays(i))
      if (arrays(i)%rank > 0) passed%at(i) = c_loc(empty)
    end do
    given = arrays%length > 0
    if (.not. (self%accepted() .and. any(given))) return

    strides = 1
    do i = 1, size(arrays)
      if (arrays(i)%length > 1) strides(i) = stride(arrays(i)%values)
    end do
    ! Scalars have no increment in C.
    if (size(arrays) > 1 .and. minval(strides, given) == maxval(strides, given)) then
      passed%inc = max(minval(strides, given), 1_int64)
    end if
    do i = 1, size(arrays)
      if (.not. given(i)) cycle
      if (strides(i) == passed%inc) then
        passed%at(i) = c_loc(arrays(i)%values(1))
      else
        passed%at(i) = stand_in(self, arrays(i), is_output)
      end if
    end do
  end function lay_out

  subroutine check_shape(self, array)
    type(argument_list), intent(inout) :: self
    type(column), intent(in) :: array

    if (array%fault /= "") call self%refuse(trim(array%name)//" "//trim(array%fault))
    if (array%rank == 2 .and. array%rows /= 3 .and. array%length > 0) then
      call self%refuse(trim(array%name)//" has the shape ("//digits_of(array%rows)//","// &
        digits_of(array%length)//"); pass (3,n), or three arrays")
    end if
    if (array%rank > 0) call self%check_length(trim(array%name), array%length)
  end subroutine check_shape

  function stand_in(self, array, is_output) result(address)
    type(argument_list), intent(inout) :: self
    type(column), intent(in) :: array
    logical, intent(in) :: is_output
    type(c_ptr) :: address
    type(copy) :: made
    integer :: failure

    address = c_null_ptr
    allocate (made%values(array%length), stat=failure)
    if (failure /= 0) then
      call self%refuse("there is no memory to copy "//trim(array%name)//"; make it contiguous")
      return
    end if
    if (is_output) then
      made%output => array%values(:self%filled_items())
    else
      call assign(made%values, array%values)
    end if
    self%copies = [self%copies, made]
    address = c_loc(made%values(1))
  end function stand_in

  ! Assigning one pointer array to another would make a temporary, in case they overlap.
  subroutine assign(destination, source)
    real(c_double), intent(out) :: destination(:)
    real(c_double), intent(in) :: source(:)
    destination = source(:size(destination, kind=int64))
  end subroutine assign

end module weft_arguments_m

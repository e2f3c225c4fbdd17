! A host's contiguous arrays of reals or integers, with a value or a column of values for each item.
!
! A table points at a dummy argument, which must therefore be a contiguous target.
module weft_tables_m
  use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_int64_t, c_loc, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_arguments_m, only: argument_list
  use weft_columns_m, only: column, scalars
  use weft_values_m, only: counted, digits_of
  implicit none
  private
  public :: table, staged_table, real_table, int32_table, int64_table
  public :: check_items, check_lists, check_rows, planar_or_spatial

  integer, parameter :: holds_reals = 0, holds_int32 = 1, holds_int64 = 2
  integer(c_int64_t), target :: no_integers(0)

  ! One that is not given is empty, for gfortran takes some empty temporaries to be absent.
  type :: table
    character(16) :: name = ""
    logical :: given = .false.
    integer :: holds = holds_reals, rank = 0
    integer(int64) :: width = 1, length = 0
    type(c_ptr) :: first = c_null_ptr
  contains
    procedure :: numbers, is_real
  end type table

  ! A table as C takes it, with integers of 64 bits. A variable of this type must be a target.
  type :: staged_table
    type(c_ptr) :: address = c_null_ptr
    integer(c_int64_t), pointer :: integers(:) => null()
    integer(c_int64_t), allocatable, private :: copy(:)
    type(table), private :: host
  contains
    procedure :: stage, check_range, deliver
  end type staged_table

contains

  function any_table(name, holds, values) result(made)
    character(*), intent(in) :: name
    integer, intent(in) :: holds
    type(*), intent(in), target :: values(..)
    type(table) :: made
    integer :: axis

    made = table(name, .true., holds, rank(values), length=1)
    ! gfortran gives some empty sections a negative size, as it does an array of assumed size.
    do axis = 1, rank(values)
      made%width = made%width*made%length
      made%length = max(size(values, axis, int64), 0_int64)
    end do
    if (made%numbers() > 0) made%first = c_loc(values)
  end function any_table

  type(table) function real_table(name, values)
    character(*), intent(in) :: name
    real(c_double), intent(in), target, optional :: values(..)
    real_table = table(name)
    if (present(values)) real_table = any_table(name, holds_reals, values)
  end function real_table

  type(table) function int32_table(name, values)
    character(*), intent(in) :: name
    integer(int32), intent(in), target, optional :: values(..)
    int32_table = table(name, holds=holds_int32)
    if (present(values)) int32_table = any_table(name, holds_int32, values)
  end function int32_table

  type(table) function int64_table(name, values)
    character(*), intent(in) :: name
    integer(int64), intent(in), target, optional :: values(..)
    int64_table = table(name, holds=holds_int64)
    if (present(values)) int64_table = any_table(name, holds_int64, values)
  end function int64_table

  integer(int64) function numbers(self)
    class(table), intent(in) :: self
    numbers = self%width*self%length
  end function numbers

  logical function is_real(self)
    class(table), intent(in) :: self
    is_real = self%holds == holds_reals
  end function is_real

  ! The table, if it is given, must have as many items as the arrays before it.
  subroutine check_items(arguments, array)
    type(argument_list), intent(inout) :: arguments
    type(table), intent(in) :: array
    if (array%given) call arguments%check_length(trim(array%name), array%length)
  end subroutine check_items

  ! The table must have this width, and at least as many items as the key says.
  subroutine check_rows(arguments, array, width, key)
    type(argument_list), intent(inout) :: arguments
    type(table), intent(in) :: array
    integer(int64), intent(in) :: width
    character(*), intent(in) :: key
    integer(int64) :: needed

    needed = arguments%key(key)
    if (array%length == 0 .and. needed > 0) then
      call arguments%refuse(trim(array%name)//" has 0 items, but "//key//" is "// &
        digits_of(needed)//"; give an array of assumed size its bounds, as in u(:n)")
    else if (array%length < needed) then
      call arguments%refuse(trim(array%name)//" has "//counted(array%length, "item")//", but "// &
        key//" is "//digits_of(needed)//"; the last index counts the items")
    else if (array%width /= width) then
      call arguments%refuse(trim(array%name)//" has "//counted(array%width, "value")// &
        " for each item, but the other array has "//digits_of(width))
    end if
  end subroutine check_rows

  ! The table must hold lists of these sizes, end to end.
  subroutine check_lists(arguments, sizes, array)
    type(argument_list), intent(inout) :: arguments
    integer(c_int64_t), intent(in) :: sizes(:)
    type(table), intent(in) :: array
    integer(int64) :: needed

    needed = sum(min(max(sizes, 0_int64), int(huge(0_int32), int64)))
    if (array%numbers() < needed) call arguments%refuse(trim(array%name)//" has "// &
      counted(array%numbers(), "number")//", but its lists need "//digits_of(needed))
  end subroutine check_lists

  subroutine stage(self, arguments, host)
    class(staged_table), intent(inout), target :: self
    type(argument_list), intent(inout) :: arguments
    type(table), intent(in) :: host
    integer(int32), pointer :: narrow(:)
    integer :: failure

    self%host = host
    self%integers => no_integers
    if (.not. host%given) return
    if (host%numbers() > 0 .and. host%holds /= holds_int32) then
      self%address = host%first
    else
      ! Even an empty array needs an address, or C would take it as not wanted.
      allocate (self%copy(max(host%numbers(), 1_int64)), stat=failure)
      if (failure /= 0) then
        call arguments%refuse("there is no memory to copy "//trim(host%name))
        return
      end if
      self%address = c_loc(self%copy)
      if (host%numbers() > 0) then
        call c_f_pointer(host%first, narrow, [host%numbers()])
        self%copy(:) = narrow
      end if
    end if
    if (.not. host%is_real()) call c_f_pointer(self%address, self%integers, [host%numbers()])
  end subroutine stage

  ! Once C has written the values, refuses the call if the host's integers cannot hold them.
  subroutine check_range(self, arguments)
    class(staged_table), intent(in) :: self
    type(argument_list), intent(inout) :: arguments

    if (.not. arguments%accepted() .or. self%host%holds /= holds_int32) return
    if (any(self%integers > huge(0_int32) .or. self%integers < -huge(0_int32) - 1_int64)) then
      call arguments%refuse(trim(self%host%name)//" cannot hold its values; use integer(int64)")
    end if
  end subroutine check_range

  subroutine deliver(self, arguments)
    class(staged_table), intent(in) :: self
    type(argument_list), intent(in) :: arguments
    integer(int32), pointer :: narrow(:)

    if (.not. arguments%accepted() .or. self%host%holds /= holds_int32) return
    if (self%host%numbers() == 0) return
    call c_f_pointer(self%host%first, narrow, [self%host%numbers()])
    narrow = int(self%copy, int32)
  end subroutine deliver

  ! Vectors as (2,n) or (3,n). In the plane there is no third column.
  function planar_or_spatial(name, values) result(made)
    character(*), intent(in) :: name
    real(c_double), intent(in), target :: values(:, :)
    type(column) :: made(3)
    integer :: axis

    made = column()
    if (size(values, 1) == 2 .or. size(values, 1) == 3) then
      do axis = 1, size(values, 1)
        made(axis) = scalars(name, values(axis, :))
      end do
    else
      made(1) = column(name=name, fault="must have the shape (2,n) or (3,n)")
    end if
  end function planar_or_spatial

end module weft_tables_m

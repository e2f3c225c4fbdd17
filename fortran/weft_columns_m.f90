! A host's arrays, whatever their form, as columns: one named, strided value per item.
!
! A column points at a dummy argument, which must therefore be a target of assumed shape.
module weft_columns_m
  use, intrinsic :: iso_c_binding, only: c_double, c_intptr_t, c_loc, c_sizeof
  use, intrinsic :: iso_fortran_env, only: int64
  implicit none
  private
  public :: column, scalars, stride, vectors

  type :: column
    character(16) :: name = ""
    ! Null for an output that is not wanted, and for an array of the wrong shape.
    real(c_double), pointer :: values(:) => null()
    ! The shape of the array that the column comes from. A rank of 0 means that there is none.
    integer :: rank = 0
    integer(int64) :: rows = 0, length = 0
    ! Why the call must be refused, to follow the name.
    character(80) :: fault = ""
  end type column

  interface vectors
    module procedure vectors_of_triples, vectors_of_arrays
  end interface vectors

contains

  function scalars(name, values) result(made)
    character(*), intent(in) :: name
    real(c_double), intent(in), target, optional :: values(:)
    type(column) :: made

    made%name = name
    if (.not. present(values)) return
    made%values => values
    made%rank = 1
    made%length = size(values, kind=int64)
  end function scalars

  function vectors_of_triples(name, triples) result(made)
    character(*), intent(in) :: name
    real(c_double), intent(in), target :: triples(:, :)
    type(column) :: made(3)
    integer :: axis

    ! gfortran does not give an array result its default values.
    made = column()
    do axis = 1, 3
      made(axis)%name = name
      made(axis)%rank = 2
      made(axis)%rows = size(triples, 1, int64)
      made(axis)%length = size(triples, 2, int64)
      if (made(axis)%rows == 3) made(axis)%values => triples(axis, :)
    end do
  end function vectors_of_triples

  function vectors_of_arrays(prefix, x, y, z) result(made)
    character(*), intent(in) :: prefix
    real(c_double), intent(in), target, optional :: x(:), y(:), z(:)
    type(column) :: made(3)
    made = [scalars(prefix//"x", x), scalars(prefix//"y", y), scalars(prefix//"z", z)]
  end function vectors_of_arrays

  ! The step between values in doubles, or 0 if C cannot follow it. There must be two values.
  function stride(values)
    real(c_double), intent(in), pointer :: values(:)
    integer(int64) :: stride
    integer(c_intptr_t) :: first, step, width

    width = c_sizeof(values(1))
    first = transfer(c_loc(values(1)), first)
    step = transfer(c_loc(values(2)), first) - first
    stride = 0
    if (step > 0 .and. modulo(step, width) == 0 .and. modulo(first, width) == 0) then
      stride = step/width
    end if
  end function stride

end module weft_columns_m

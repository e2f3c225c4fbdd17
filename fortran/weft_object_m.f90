! The calls of weft/object.h, which take any kind of object.
module weft_object_m
  use, intrinsic :: iso_c_binding, only: c_double, c_int, c_int64_t, c_loc, c_null_char, &
    c_null_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64, real32, real64, real128
  use weft_c_m
  use weft_constants_m, only: WEFT_OK, WEFT_TOO_SMALL
  use weft_handles_m, only: weft_object
  use weft_status_m, only: refuse_locally, report
  use weft_values_m, only: c_string, digits_of, give_integer, give_real, take_real
  implicit none
  private
  public :: weft_destroy, weft_measure, weft_write, weft_save, weft_load
  public :: weft_set, weft_set_int, weft_set_real, weft_set_string
  public :: weft_get, weft_get_int, weft_get_real, weft_get_string

  ! -fdefault-real-8 makes 1d-6 a real128.
  interface weft_set
    module procedure set_int32, set_int64, set_real32, set_real64, set_real128, weft_set_string
  end interface weft_set

  interface weft_set_int
    module procedure set_int32, set_int64
  end interface weft_set_int

  interface weft_get
    module procedure get_int32, get_int64, get_real32, get_real64, get_real128, weft_get_string
  end interface weft_get

contains

  ! Leaves the handle null, so a second call does nothing.
  subroutine weft_destroy(object, stat)
    class(weft_object), intent(inout) :: object
    class(*), intent(inout), optional :: stat
    integer(c_int) :: status

    status = c_weft_destroy(object%handle)
    if (status == WEFT_OK) object%handle = c_null_ptr
    call report(status, stat)
  end subroutine weft_destroy

  subroutine weft_set_real(object, key, value, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key
    class(*), intent(in) :: value
    class(*), intent(inout), optional :: stat
    real(c_double) :: number
    logical :: fits

    call take_real(value, number, fits)
    if (fits) then
      call report(c_weft_set_real(object%handle, c_string(key), number), stat)
    else
      call report(refuse_locally("weft_set_real", 'the value for "'//trim(key)// &
        '" must be a number in the range of double precision'), stat)
    end if
  end subroutine weft_set_real

  subroutine weft_set_string(object, key, value, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key, value
    class(*), intent(inout), optional :: stat
    call report(c_weft_set_string(object%handle, c_string(key), c_string(value)), stat)
  end subroutine weft_set_string

  subroutine weft_get_int(object, key, value, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key
    class(*), intent(inout) :: value
    class(*), intent(inout), optional :: stat
    integer(c_int64_t), target :: number
    integer(c_int) :: status
    logical :: fits

    fits = .true.
    status = c_weft_get_int(object%handle, c_string(key), c_loc(number))
    if (status == WEFT_OK) call give_integer(number, value, fits)
    if (.not. fits) status = refuse_locally("weft_get_int", '"'//trim(key)//'" is '// &
      digits_of(number)//", which the variable cannot hold; use an integer(int64)")
    call report(status, stat)
  end subroutine weft_get_int

  subroutine weft_get_real(object, key, value, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key
    class(*), intent(inout) :: value
    class(*), intent(inout), optional :: stat
    real(c_double), target :: number
    integer(c_int) :: status

    status = c_weft_get_real(object%handle, c_string(key), c_loc(number))
    if (status == WEFT_OK) status = deliver("weft_get_real", key, number, value)
    call report(status, stat)
  end subroutine weft_get_real

  subroutine weft_get_string(object, key, value, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key
    character(*), intent(inout) :: value
    class(*), intent(inout), optional :: stat
    character(len(value) + 1) :: word
    integer(c_int) :: status

    status = c_weft_get_string(object%handle, c_string(key), len(word, c_int64_t), word)
    if (status == WEFT_OK) value = word(:index(word, c_null_char) - 1)
    if (status == WEFT_TOO_SMALL) then
      ! C's message counts the closing NUL, which a Fortran host knows nothing of.
      status = refuse_locally("weft_get_string", 'the value of "'//trim(key)// &
        '" is longer than the '//digits_of(len(value, int64))//" characters of the variable")
      status = WEFT_TOO_SMALL
    end if
    call report(status, stat)
  end subroutine weft_get_string

  subroutine weft_measure(object, quantity, value, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: quantity
    class(*), intent(inout), optional :: value, stat
    real(c_double), target :: number
    integer(c_int) :: status

    status = c_weft_measure(object%handle, c_string(quantity), c_loc(number))
    if (status == WEFT_OK .and. present(value)) then
      status = deliver("weft_measure", quantity, number, value)
    end if
    call report(status, stat)
  end subroutine weft_measure

  subroutine weft_write(object, path, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: path
    class(*), intent(inout), optional :: stat
    call report(c_weft_write(object%handle, c_string(path)), stat)
  end subroutine weft_write

  subroutine weft_save(object, path, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: path
    class(*), intent(inout), optional :: stat
    call report(c_weft_save(object%handle, c_string(path)), stat)
  end subroutine weft_save

  subroutine weft_load(object, path, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: path
    class(*), intent(inout), optional :: stat
    call report(c_weft_load(object%handle, c_string(path)), stat)
  end subroutine weft_load

  function deliver(call_name, name, number, variable) result(status)
    character(*), intent(in) :: call_name, name
    real(c_double), intent(in) :: number
    class(*), intent(inout) :: variable
    integer(c_int) :: status
    logical :: fits

    status = WEFT_OK
    call give_real(number, variable, fits)
    if (.not. fits) status = refuse_locally(call_name, &
      'the variable cannot hold the value of "'//trim(name)//'"; use a real(real64)')
  end function deliver

  ! The specifics of weft_set and weft_get, which let the compiler pick the call by the type.

  subroutine set_int32(object, key, value, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key
    integer(int32), intent(in) :: value
    class(*), intent(inout), optional :: stat
    call set_int64(object, key, int(value, int64), stat)
  end subroutine set_int32

  subroutine set_int64(object, key, value, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key
    integer(int64), intent(in) :: value
    class(*), intent(inout), optional :: stat
    call report(c_weft_set_int(object%handle, c_string(key), value), stat)
  end subroutine set_int64

  subroutine set_real32(object, key, value, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key
    real(real32), intent(in) :: value
    class(*), intent(inout), optional :: stat
    call weft_set_real(object, key, value, stat)
  end subroutine set_real32

  subroutine set_real64(object, key, value, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key
    real(real64), intent(in) :: value
    class(*), intent(inout), optional :: stat
    call weft_set_real(object, key, value, stat)
  end subroutine set_real64

  subroutine set_real128(object, key, value, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key
    real(real128), intent(in) :: value
    class(*), intent(inout), optional :: stat
    call weft_set_real(object, key, value, stat)
  end subroutine set_real128

  subroutine get_int32(object, key, value, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key
    integer(int32), intent(inout) :: value
    class(*), intent(inout), optional :: stat
    call weft_get_int(object, key, value, stat)
  end subroutine get_int32

  subroutine get_int64(object, key, value, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key
    integer(int64), intent(inout) :: value
    class(*), intent(inout), optional :: stat
    call weft_get_int(object, key, value, stat)
  end subroutine get_int64

  subroutine get_real32(object, key, value, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key
    real(real32), intent(inout) :: value
    class(*), intent(inout), optional :: stat
    call weft_get_real(object, key, value, stat)
  end subroutine get_real32

  subroutine get_real64(object, key, value, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key
    real(real64), intent(inout) :: value
    class(*), intent(inout), optional :: stat
    call weft_get_real(object, key, value, stat)
  end subroutine get_real64

  subroutine get_real128(object, key, value, stat)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key
    real(real128), intent(inout) :: value
    class(*), intent(inout), optional :: stat
    call weft_get_real(object, key, value, stat)
  end subroutine get_real128

end module weft_object_m

! Strings and numbers on their way between a host and C.
!
! -fdefault-real-8 and -fdefault-integer-8 change the kinds of a host's scalars and not ours, so a
! scalar comes as class(*) and is converted here. No function here has a result of deferred length,
! since gfortran keeps that length in static memory, where two threads would race for it.
module weft_values_m
  use, intrinsic :: ieee_arithmetic, only: ieee_is_finite
  use, intrinsic :: iso_c_binding, only: c_double, c_null_char
  use, intrinsic :: iso_fortran_env, only: int8, int16, int32, int64, real32, real64, real128
  implicit none
  private
  public :: c_string, counted, digits_of, give_integer, give_real, take_real

contains

  pure function c_string(text)
    character(*), intent(in) :: text
    character(len_trim(text) + 1) :: c_string
    c_string = trim(text)//c_null_char
  end function c_string

  pure function padded_digits(number)
    integer(int64), intent(in) :: number
    character(20) :: padded_digits
    write (padded_digits, "(i0)") number
  end function padded_digits

  pure function digits_of(number)
    integer(int64), intent(in) :: number
    character(len_trim(padded_digits(number))) :: digits_of
    digits_of = padded_digits(number)
  end function digits_of

  ! "1 block", "0 blocks".
  pure function counted(number, noun)
    integer(int64), intent(in) :: number
    character(*), intent(in) :: noun
    character(len(digits_of(number)) + len(noun) + merge(1, 2, number == 1)) :: counted
    counted = digits_of(number)//" "//noun//"s"
  end function counted

  ! Stores a number in a variable, if that is an integer wide enough for it.
  subroutine give_integer(number, variable, fits)
    integer(int64), intent(in) :: number
    class(*), intent(inout) :: variable
    logical, intent(out) :: fits

    fits = .false.
    select type (variable)
    type is (integer(int8))
      fits = number >= -huge(variable) .and. number <= huge(variable)
      if (fits) variable = int(number, int8)
    type is (integer(int16))
      fits = number >= -huge(variable) .and. number <= huge(variable)
      if (fits) variable = int(number, int16)
    type is (integer(int32))
      fits = number >= -huge(variable) .and. number <= huge(variable)
      if (fits) variable = int(number, int32)
    type is (integer(int64))
      fits = .true.
      variable = number
    end select
  end subroutine give_integer

  ! Stores a number in a variable, if that is a real with the range for it.
  subroutine give_real(number, variable, fits)
    real(c_double), intent(in) :: number
    class(*), intent(inout) :: variable
    logical, intent(out) :: fits

    fits = .true.
    select type (variable)
    type is (real(real32))
      ! The host may trap an overflow, or a comparison with a NaN.
      if (ieee_is_finite(number)) fits = abs(number) <= huge(variable)
      if (fits) variable = real(number, real32)
    type is (real(real64))
      variable = number
    type is (real(real128))
      variable = number
    class default
      fits = .false.
    end select
  end subroutine give_real

  ! Reads a host's value, if that is a number within the range of a double.
  subroutine take_real(value, number, fits)
    class(*), intent(in) :: value
    real(c_double), intent(out) :: number
    logical, intent(out) :: fits

    number = 0
    fits = .true.
    select type (value)
    type is (real(real32))
      number = value
    type is (real(real64))
      number = value
    type is (real(real128))
      if (ieee_is_finite(value)) fits = abs(value) <= huge(number)
      if (fits) number = real(value, c_double)
    type is (integer(int32))
      number = value
    type is (integer(int64))
      number = real(value, c_double)
    class default
      fits = .false.
    end select
  end subroutine take_real

end module weft_values_m

! The constants of the C API.
! Written by fortran/generate.py from the C headers. Do not edit.
module weft_constants_m
  use, intrinsic :: iso_c_binding, only: c_int
  implicit none
  private

  integer(c_int), parameter, public :: WEFT_OK = 0
  integer(c_int), parameter, public :: WEFT_BAD_ARGUMENT = 1
  integer(c_int), parameter, public :: WEFT_BAD_HANDLE = 2
  integer(c_int), parameter, public :: WEFT_BAD_STATE = 3
  integer(c_int), parameter, public :: WEFT_BAD_FILE = 4
  integer(c_int), parameter, public :: WEFT_TOO_SMALL = 5
  integer(c_int), parameter, public :: WEFT_NO_MEMORY = 6
  integer(c_int), parameter, public :: WEFT_DIVERGED = 7
  integer(c_int), parameter, public :: WEFT_UNSUPPORTED = 8
  integer(c_int), parameter, public :: WEFT_INTERNAL = 9
end module weft_constants_m

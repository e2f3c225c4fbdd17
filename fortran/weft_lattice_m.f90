! The calls of weft/lattice.h.
module weft_lattice_m
  use, intrinsic :: iso_c_binding, only: c_double, c_f_procpointer, c_funloc, c_funptr, c_int, &
    c_int64_t, c_loc, c_null_char, c_null_funptr, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_arguments_m, only: argument_list
  use weft_c_m
  use weft_columns_m, only: scalars
  use weft_constants_m, only: WEFT_OK
  use weft_handles_m, only: weft_context, weft_lattice
  use weft_status_m, only: refuse_locally, report
  use weft_values_m, only: c_string, give_real
  implicit none
  private
  public :: weft_lattice_create, weft_lattice_read, weft_lattice_parse, weft_lattice_optics
  public :: weft_lattice_set_variable, weft_lattice_get_variable, weft_lattice_get_name
  public :: weft_map_callback, weft_lattice_set_map

  abstract interface
    subroutine weft_map_callback(length, kinetic_energy, x, px, y, py, t, pt)
      import :: c_double
      implicit none
      real(c_double), intent(in) :: length, kinetic_energy
      real(c_double), intent(inout) :: x(:), px(:), y(:), py(:), t(:), pt(:)
    end subroutine weft_map_callback
  end interface

  interface weft_lattice_get_name
    module procedure get_name_int32, get_name_int64
  end interface weft_lattice_get_name

contains

  subroutine weft_lattice_create(context, lattice, stat)
    type(weft_context), intent(in) :: context
    type(weft_lattice), intent(out) :: lattice
    class(*), intent(inout), optional :: stat
    call report(c_weft_lattice_create(context%handle, lattice%handle), stat)
  end subroutine weft_lattice_create

  subroutine weft_lattice_read(lattice, path, stat)
    type(weft_lattice), intent(in) :: lattice
    character(*), intent(in) :: path
    class(*), intent(inout), optional :: stat
    call report(c_weft_lattice_read(lattice%handle, c_string(path)), stat)
  end subroutine weft_lattice_read

  subroutine weft_lattice_parse(lattice, text, stat)
    type(weft_lattice), intent(in) :: lattice
    character(*), intent(in) :: text
    class(*), intent(inout), optional :: stat
    call report(c_weft_lattice_parse(lattice%handle, c_string(text)), stat)
  end subroutine weft_lattice_parse

  subroutine weft_lattice_set_variable(lattice, name, value, stat)
    type(weft_lattice), intent(in) :: lattice
    character(*), intent(in) :: name
    class(*), intent(in) :: value
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    real(c_double) :: number

    call arguments%begin(lattice, "weft_lattice_set_variable")
    number = arguments%number("the value", value)
    if (arguments%accepted()) arguments%status = c_weft_lattice_set_variable(lattice%handle, &
      c_string(name), number)
    call arguments%finish(stat)
  end subroutine weft_lattice_set_variable

  subroutine weft_lattice_get_variable(lattice, name, value, stat)
    type(weft_lattice), intent(in) :: lattice
    character(*), intent(in) :: name
    class(*), intent(inout) :: value
    class(*), intent(inout), optional :: stat
    real(c_double), target :: number
    integer(c_int) :: status
    logical :: fits

    fits = .true.
    status = c_weft_lattice_get_variable(lattice%handle, c_string(name), c_loc(number))
    if (status == WEFT_OK) call give_real(number, value, fits)
    if (.not. fits) status = refuse_locally("weft_lattice_get_variable", &
      '"'//trim(name)//'" needs a real variable that can hold it')
    call report(status, stat)
  end subroutine weft_lattice_get_variable

  subroutine get_name_int64(lattice, index, name, stat)
    type(weft_lattice), intent(in) :: lattice
    integer(int64), intent(in) :: index
    character(*), intent(inout) :: name
    class(*), intent(inout), optional :: stat
    character(len(name) + 1) :: word
    integer(c_int) :: status

    status = c_weft_lattice_get_name(lattice%handle, index, len(word, c_int64_t), word)
    if (status == WEFT_OK) name = word(:scan(word, c_null_char) - 1)
    call report(status, stat)
  end subroutine get_name_int64

  subroutine get_name_int32(lattice, index, name, stat)
    type(weft_lattice), intent(in) :: lattice
    integer(int32), intent(in) :: index
    character(*), intent(inout) :: name
    class(*), intent(inout), optional :: stat
    call get_name_int64(lattice, int(index, int64), name, stat)
  end subroutine get_name_int32

  subroutine weft_lattice_optics(lattice, quantity, values, stat)
    type(weft_lattice), intent(in) :: lattice
    character(*), intent(in) :: quantity
    real(c_double), intent(inout), target :: values(:)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_ptr) :: address
    integer(int64) :: rows

    call arguments%begin(lattice, "weft_lattice_optics")
    rows = min(size(values, kind=int64), arguments%key("elements") + 1)
    address = arguments%output(scalars("values", values(:rows)))
    if (arguments%accepted()) arguments%status = c_weft_lattice_optics(lattice%handle, &
      c_string(quantity), rows, address)
    call arguments%finish(stat)
  end subroutine weft_lattice_optics

  ! The host's subroutine travels as C's user pointer, so that nothing needs to be stored here.
  subroutine weft_lattice_set_map(lattice, element, map, stat)
    type(weft_lattice), intent(in) :: lattice
    character(*), intent(in) :: element
    procedure(weft_map_callback), optional :: map
    class(*), intent(inout), optional :: stat
    type(c_funptr) :: caller, host

    caller = c_null_funptr
    host = c_null_funptr
    if (present(map)) then
      caller = c_funloc(call_host_map)
      host = c_funloc(map)
    end if
    call report(c_weft_lattice_set_map(lattice%handle, c_string(element), caller, &
      transfer(host, c_null_ptr)), stat)
  end subroutine weft_lattice_set_map

  integer(c_int) function call_host_map(user, length, kinetic_energy, n, x, px, y, py, t, pt) &
    bind(C, name="")
    type(c_ptr), value, intent(in) :: user
    real(c_double), value, intent(in) :: length, kinetic_energy
    integer(c_int64_t), value, intent(in) :: n
    real(c_double), intent(inout) :: x(n), px(n), y(n), py(n), t(n), pt(n)
    procedure(weft_map_callback), pointer :: map

    call c_f_procpointer(transfer(user, c_null_funptr), map)
    call map(length, kinetic_energy, x, px, y, py, t, pt)
    call_host_map = 0
  end function call_host_map

end module weft_lattice_m

! What every example does alike. Each is run as `example_<name> FOLDER [INPUT]`, where FOLDER holds
! its namelists, and writes into the working directory.
module driver
  use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit, iostat_end, output_unit
  use mpi_f08
  use weft
  implicit none
  private
  public :: dp, rank, ranks, example_folder, input
  public :: start, finish, say, give_up, check, set_key, measure_of, compare, sum_over_ranks
  public :: namelist_copy, open_namelist, close_namelist, is_namelist, beside, save_snapshot

  integer, protected :: rank, ranks
  character(:), allocatable, protected :: example_folder, input

  ! Fortran cannot pass a namelist group, so each example has a read statement of its own. This
  ! holds that statement's unit, iostat and iomsg.
  type :: namelist_copy
    character(:), allocatable :: path
    integer :: unit, failure = 0
    character(1000) :: message = ""
  end type namelist_copy

  ! Sets a key to a user's value, or gives up with the reason.
  interface set_key
    module procedure set_real_key, set_integer_key, set_word_key
  end interface set_key

contains

  subroutine start(context)
    type(weft_context), intent(out) :: context
    integer :: threading

    call MPI_Init_thread(MPI_THREAD_FUNNELED, threading)
    call weft_context_create(MPI_COMM_WORLD%MPI_VAL, context)
    call weft_set(context, "verbosity", 1)
    call weft_get(context, "rank", rank)
    call weft_get(context, "ranks", ranks)
    example_folder = argument(1)
    input = argument(2)
    if (example_folder == "") call give_up("Usage: "//argument(0)//" FOLDER [INPUT]")
  end subroutine start

  subroutine finish(context)
    type(weft_context), intent(inout) :: context
    call weft_destroy(context)
    call MPI_Finalize()
  end subroutine finish

  function argument(position) result(text)
    integer, intent(in) :: position
    character(:), allocatable :: text
    integer :: length

    call get_command_argument(position, length=length)
    allocate (character(length) :: text)
    if (length > 0) call get_command_argument(position, text)
  end function argument

  subroutine say(line)
    character(*), intent(in) :: line
    if (rank == 0) print "(a)", trim(line)
    flush (output_unit)
  end subroutine say

  ! Ends the program with one copy of the message. All ranks must call it.
  subroutine give_up(message)
    character(*), intent(in) :: message
    if (rank == 0) write (error_unit, "(a)") message
    call MPI_Finalize()
    if (rank == 0) stop 1
    stop
  end subroutine give_up

  subroutine check(stat)
    integer, intent(in) :: stat
    if (stat /= WEFT_OK) call give_up(weft_error_message())
  end subroutine check

  subroutine set_real_key(object, key, value)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key
    real(dp), intent(in) :: value
    integer :: stat

    call weft_set(object, key, value, stat)
    call check(stat)
  end subroutine set_real_key

  subroutine set_integer_key(object, key, value)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key
    integer, intent(in) :: value
    integer :: stat

    call weft_set(object, key, value, stat)
    call check(stat)
  end subroutine set_integer_key

  subroutine set_word_key(object, key, value)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: key, value
    integer :: stat

    call weft_set(object, key, value, stat)
    call check(stat)
  end subroutine set_word_key

  real(dp) function measure_of(object, quantity)
    class(weft_object), intent(in) :: object
    character(*), intent(in) :: quantity
    real(dp) :: value
    integer :: stat

    call weft_measure(object, quantity, value, stat)
    call check(stat)
    measure_of = value
  end function measure_of

  ! Prints a result, beside the known value and where that comes from, if there is one.
  subroutine compare(what, found, known, source)
    character(*), intent(in) :: what
    real(dp), intent(in) :: found
    real(dp), intent(in), optional :: known
    character(*), intent(in), optional :: source
    character(200) :: line

    write (line, "(2x, a, t34, es14.6)") what, found
    if (present(known)) write (line(50:), "(a, ':', t10, es14.6)") source, known
    call say(line)
  end subroutine compare

  subroutine save_snapshot(object, number)
    class(weft_object), intent(in) :: object
    integer, intent(in) :: number
    character(40) :: name
    integer :: stat

    write (name, "('snapshot_', i0.4, '.vtkhdf')") number
    call weft_write(object, name, stat)
    call check(stat)
  end subroutine save_snapshot

  real(dp) function sum_over_ranks(value)
    real(dp), intent(in) :: value
    call MPI_Allreduce(value, sum_over_ranks, 1, MPI_DOUBLE_PRECISION, MPI_SUM, MPI_COMM_WORLD)
  end function sum_over_ranks

  ! Opens a copy that ends in a new line, since gfortran cannot read a namelist that does not.
  function open_namelist(path) result(copy)
    character(*), intent(in) :: path
    type(namelist_copy) :: copy
    character(5000) :: line
    integer :: original, failure

    open (newunit=original, file=path, action="read", status="old", iostat=failure, iomsg=line)
    if (failure /= 0) call give_up(trim(line))
    copy%path = path
    open (newunit=copy%unit, status="scratch")
    do
      read (original, "(a)", iostat=failure) line
      if (failure /= 0) exit
      write (copy%unit, "(a)") trim(line)
    end do
    close (original)
    rewind (copy%unit)
  end function open_namelist

  ! Gives up if the group could not be read.
  subroutine close_namelist(copy, group)
    type(namelist_copy), intent(in) :: copy
    character(*), intent(in) :: group

    close (copy%unit)
    if (copy%failure == iostat_end) call give_up(copy%path//': it needs "&'//group// &
      '", then values of the right types (with quotes around text), then "/"')
    if (copy%failure /= 0) call give_up(copy%path//": "//trim(copy%message))
  end subroutine close_namelist

  ! Whether the file is named *.nml, or the first thing in it, after comments, starts a namelist.
  logical function is_namelist(path)
    character(*), intent(in) :: path
    character(*), parameter :: spaces = " "//achar(9)//achar(13)
    character(*), parameter :: byte_order_mark = char(239)//char(187)//char(191)
    character(100) :: line
    integer :: unit, failure, first

    is_namelist = path(max(len(path) - 3, 1):) == ".nml"
    if (is_namelist) return
    open (newunit=unit, file=path, action="read", status="old", iostat=failure)
    if (failure /= 0) return
    do
      read (unit, "(a)", iostat=failure) line
      if (failure /= 0) exit
      first = verify(line, spaces//byte_order_mark)
      if (first == 0) cycle
      is_namelist = line(first:first) == "&"
      if (line(first:first) /= "!") exit
    end do
    close (unit)
  end function is_namelist

  ! A path that a namelist gives, which counts from the namelist's own folder unless it is absolute.
  function beside(namelist_path, path)
    character(*), intent(in) :: namelist_path, path
    character(:), allocatable :: beside

    beside = trim(path)
    if (index(path, "/") /= 1) then
      beside = namelist_path(:index(namelist_path, "/", back=.true.))//beside
    end if
  end function beside

end module driver

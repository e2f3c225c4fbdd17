! What the suites share. Every rank knows the whole problem, and passes weft its own part.
module checks
  use, intrinsic :: iso_fortran_env, only: compiler_version, dp => real64
  use weft
  implicit none
  private
  public :: dp, context, rank, ranks, is_last, use_context, my_share, scattered
  public :: check, check_close, check_failure, same, own_path, put_file, take_file

  ! The standard lets no absent argument go to a required one, as a stat without its keyword may be.
  logical, parameter, public :: absent_stat_may_go_unnamed = index(compiler_version(), "GCC") == 1

  type(weft_context), protected :: context
  integer, protected :: rank, ranks
  logical, protected :: is_last

  interface check_close
    module procedure check_close_scalars, check_close_vectors
  end interface check_close

contains

  subroutine use_context(chosen)
    type(weft_context), intent(in) :: chosen

    context = chosen
    call weft_get(context, "rank", rank)
    call weft_get(context, "ranks", ranks)
    is_last = rank == ranks - 1
  end subroutine use_context

  ! This rank's indices among n. Of four ranks the first has one, and of three or four the second
  ! has none.
  function my_share(n) result(mine)
    integer, intent(in) :: n
    integer, allocatable :: mine(:)
    integer :: ends(0:ranks), i

    ends = [(n*i/ranks, i=0, ranks)]
    if (ranks >= 4) ends(1) = 1
    if (ranks >= 3) ends(2) = ends(1)
    mine = [(i, i=ends(rank) + 1, ends(rank + 1))]
  end function my_share

  ! Seeded vectors in the cube from -1 to 1, alike on all ranks.
  function scattered(n, seed) result(vectors)
    integer, intent(in) :: n, seed
    real(dp) :: vectors(3, n)
    integer :: words, i

    call random_seed(size=words)
    call random_seed(put=[(seed*i, i=1, words)])
    call random_number(vectors)
    vectors = 2*vectors - 1
  end function scattered

  elemental logical function same(a, b)
    real(dp), intent(in) :: a, b
    same = a >= b .and. a <= b
  end function same

  subroutine check(holds, claim)
    logical, intent(in) :: holds
    character(*), intent(in) :: claim
    if (.not. holds) error stop "It is not true that "//claim
  end subroutine check

  subroutine check_close_scalars(found, expected, what)
    real(dp), intent(in) :: found(:), expected(:)
    character(*), intent(in) :: what

    call check(size(found) == size(expected), what//" has the right size")
    call check(norm2(found - expected) <= 1e-9_dp*norm2(expected), what//" is right")
  end subroutine check_close_scalars

  subroutine check_close_vectors(found, expected, what)
    real(dp), intent(in) :: found(:, :), expected(:, :)
    character(*), intent(in) :: what
    call check_close_scalars(pack(found, .true.), pack(expected, .true.), what)
  end subroutine check_close_vectors

  ! The last call failed with this status, and its message has these words. A # in them stands for
  ! the last rank.
  subroutine check_failure(stat, expected, words)
    integer, intent(in) :: stat, expected
    character(*), intent(in) :: words
    character(len(words)) :: wanted

    wanted = words
    if (index(words, "#") > 0) write (wanted(index(words, "#"):index(words, "#")), "(i1)") ranks - 1
    call check(stat /= WEFT_OK, 'a call fails with "'//wanted//'"')
    call check(index(weft_error_message(), wanted) > 0, &
      '"'//weft_error_message()//'" contains "'//wanted//'"')
    call check(stat == expected, '"'//weft_error_message()//'" has the right status')
  end subroutine check_failure

  ! A name that runs on other numbers of ranks do not use.
  function own_path(name)
    character(*), intent(in) :: name
    character(len(name) + 5) :: own_path
    write (own_path, "(a, i1, 2a)") "on_", ranks, "_", name
  end function own_path

  ! Collective.
  subroutine put_file(path, lines)
    character(*), intent(in) :: path, lines(:)
    type(weft_mapper) :: barrier
    integer :: unit, i

    if (rank == 0) then
      open (newunit=unit, file=path)
      write (unit, "(a)") (trim(lines(i)), i=1, size(lines))
      close (unit)
    end if
    call weft_mapper_create(context, barrier)
    call weft_destroy(barrier)
  end subroutine put_file

  ! Deletes a file, whose first line must start so.
  subroutine take_file(path, start)
    character(*), intent(in) :: path, start
    character(len(start)) :: found
    integer :: unit

    if (rank /= 0) return
    open (newunit=unit, file=path, status="old")
    read (unit, "(a)") found
    close (unit, status="delete")
    call check(found == start, path//" starts with "//start)
  end subroutine take_file

end module checks

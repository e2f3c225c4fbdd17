! weft_tangle_add and weft_tangle_get, in all their forms.
module weft_filaments_m
  use, intrinsic :: iso_c_binding, only: c_double, c_int64_t, c_loc, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_arguments_m, only: argument_list, c_vectors
  use weft_c_m, only: c_weft_tangle_add, c_weft_tangle_get
  use weft_columns_m, only: column, vectors
  use weft_handles_m, only: weft_tangle
  use weft_values_m, only: digits_of
  implicit none
  private
  public :: weft_tangle_add, weft_tangle_get

  interface weft_tangle_add
    module procedure add_3n_int32, add_3n_int64, add_xyz_int32, add_xyz_int64
    module procedure add_wraps_3n_int32, add_wraps_3n_int64
    module procedure add_wraps_xyz_int32, add_wraps_xyz_int64
  end interface weft_tangle_add

  interface weft_tangle_get
    module procedure get_3n_int32, get_3n_int64, get_xyz_int32, get_xyz_int64
    module procedure get_wraps_3n_int32, get_wraps_3n_int64
    module procedure get_wraps_xyz_int32, get_wraps_xyz_int64
  end interface weft_tangle_get

contains

  subroutine add(tangle, sizes, wraps, positions, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(c_int64_t), intent(in), target, contiguous :: sizes(:)
    integer(c_int64_t), intent(in), target, contiguous, optional :: wraps(:, :)
    type(column), intent(in) :: positions(3)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_vectors) :: x
    type(c_ptr) :: c_sizes, c_wraps

    call arguments%begin(tangle, "weft_tangle_add")
    x = arguments%input(positions)
    if (present(wraps)) call check_wraps(arguments, shape(wraps, int64), size(sizes, kind=int64))
    call check_sizes(arguments, sizes)
    c_sizes = c_null_ptr
    c_wraps = c_null_ptr
    if (arguments%accepted() .and. size(sizes) > 0) then
      c_sizes = c_loc(sizes)
      if (present(wraps)) c_wraps = c_loc(wraps)
    end if
    if (arguments%accepted()) arguments%status = c_weft_tangle_add(tangle%handle, &
      size(sizes, kind=c_int64_t), c_sizes, c_wraps, x%at(1), x%at(2), x%at(3), x%inc)
    call arguments%finish(stat)
  end subroutine add

  ! C takes the number of points from the sizes alone.
  subroutine check_sizes(arguments, sizes)
    type(argument_list), intent(inout) :: arguments
    integer(int64), intent(in) :: sizes(:)

    if (any(sizes < 0 .or. sizes > arguments%items())) then
      call arguments%refuse("sizes must lie between 0 and the number of points, which is "// &
        digits_of(arguments%items()))
    else if (sum(sizes) /= arguments%items()) then
      call arguments%refuse("sizes adds up to "//digits_of(sum(sizes))//", but there are "// &
        digits_of(arguments%items())//" points")
    end if
  end subroutine check_sizes

  subroutine check_wraps(arguments, extents, filaments)
    type(argument_list), intent(inout) :: arguments
    integer(int64), intent(in) :: extents(2), filaments

    ! gfortran may give a negative extent for an empty section.
    if (filaments == 0 .and. any(extents <= 0)) return
    if (all(extents == [3_int64, filaments])) return
    call arguments%refuse("wraps has the shape ("//digits_of(extents(1))//","// &
      digits_of(extents(2))//"), but sizes asks for (3,"//digits_of(filaments)//")")
  end subroutine check_wraps

  ! The host's integers come as narrow or as wide, or as neither if they are not wanted.
  subroutine get(tangle, positions, stat, narrow_sizes, narrow_wraps, wide_sizes, wide_wraps)
    type(weft_tangle), intent(in) :: tangle
    type(column), intent(in) :: positions(3)
    class(*), intent(inout), optional :: stat
    integer(int32), intent(inout), optional :: narrow_sizes(:), narrow_wraps(:, :)
    integer(int64), intent(inout), optional :: wide_sizes(:), wide_wraps(:, :)
    type(argument_list) :: arguments
    type(c_vectors) :: x
    ! Each filament's size, and after all of those its wraps.
    integer(c_int64_t), allocatable, target :: counts(:)
    integer(int64) :: room, n
    type(c_ptr) :: c_sizes, c_wraps
    integer :: failure

    call arguments%begin(tangle, "weft_tangle_get")
    room = 0
    if (present(narrow_sizes)) room = size(narrow_sizes, kind=int64)
    if (present(wide_sizes)) room = size(wide_sizes, kind=int64)
    if (present(narrow_wraps)) call check_wraps(arguments, shape(narrow_wraps, int64), room)
    if (present(wide_wraps)) call check_wraps(arguments, shape(wide_wraps, int64), room)
    if (arguments%key("points") > huge(0_int32) .and. present(narrow_sizes)) then
      call arguments%refuse("sizes may not hold so many points; use integer(int64)")
    end if
    call arguments%expect_room("points")
    x = arguments%output(positions)

    n = max(min(room, arguments%key("filaments")), 0_int64)
    allocate (counts(4*n + 1), stat=failure)
    if (failure /= 0) call arguments%refuse("there is no memory to copy sizes and wraps")
    c_sizes = c_null_ptr
    c_wraps = c_null_ptr
    if (arguments%accepted() .and. (present(narrow_sizes) .or. present(wide_sizes))) then
      c_sizes = c_loc(counts(1))
      c_wraps = c_loc(counts(n + 1))
    end if
    if (arguments%accepted()) arguments%status = c_weft_tangle_get(tangle%handle, n, c_sizes, &
      c_wraps, arguments%items(), x%at(1), x%at(2), x%at(3), x%inc)

    if (arguments%accepted() .and. n > 0) then
      associate (sizes => counts(:n), wraps => reshape(counts(n + 1:4*n), [3_int64, n]))
        if (present(narrow_sizes)) narrow_sizes(:n) = int(sizes, int32)
        if (present(narrow_wraps)) narrow_wraps(:, :n) = int(wraps, int32)
        if (present(wide_sizes)) wide_sizes(:n) = sizes
        if (present(wide_wraps)) wide_wraps(:, :n) = wraps
      end associate
    end if
    call arguments%finish(stat)
  end subroutine get

  ! The forms that a host sees, which only name their arrays.

  subroutine add_3n_int32(tangle, sizes, pos, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(int32), intent(in) :: sizes(:)
    real(c_double), intent(in), target :: pos(:, :)
    class(*), intent(inout), optional :: stat
    call add(tangle, int(sizes, int64), positions=vectors("pos", pos), stat=stat)
  end subroutine add_3n_int32

  subroutine add_3n_int64(tangle, sizes, pos, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(int64), intent(in) :: sizes(:)
    real(c_double), intent(in), target :: pos(:, :)
    class(*), intent(inout), optional :: stat
    call add(tangle, sizes, positions=vectors("pos", pos), stat=stat)
  end subroutine add_3n_int64

  subroutine add_xyz_int32(tangle, sizes, x, y, z, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(int32), intent(in) :: sizes(:)
    real(c_double), intent(in), target :: x(:), y(:), z(:)
    class(*), intent(inout), optional :: stat
    call add(tangle, int(sizes, int64), positions=vectors("", x, y, z), stat=stat)
  end subroutine add_xyz_int32

  subroutine add_xyz_int64(tangle, sizes, x, y, z, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(int64), intent(in) :: sizes(:)
    real(c_double), intent(in), target :: x(:), y(:), z(:)
    class(*), intent(inout), optional :: stat
    call add(tangle, sizes, positions=vectors("", x, y, z), stat=stat)
  end subroutine add_xyz_int64

  subroutine add_wraps_3n_int32(tangle, sizes, wraps, pos, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(int32), intent(in) :: sizes(:), wraps(:, :)
    real(c_double), intent(in), target :: pos(:, :)
    class(*), intent(inout), optional :: stat
    call add(tangle, int(sizes, int64), int(wraps, int64), vectors("pos", pos), stat)
  end subroutine add_wraps_3n_int32

  subroutine add_wraps_3n_int64(tangle, sizes, wraps, pos, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(int64), intent(in) :: sizes(:), wraps(:, :)
    real(c_double), intent(in), target :: pos(:, :)
    class(*), intent(inout), optional :: stat
    call add(tangle, sizes, wraps, vectors("pos", pos), stat)
  end subroutine add_wraps_3n_int64

  subroutine add_wraps_xyz_int32(tangle, sizes, wraps, x, y, z, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(int32), intent(in) :: sizes(:), wraps(:, :)
    real(c_double), intent(in), target :: x(:), y(:), z(:)
    class(*), intent(inout), optional :: stat
    call add(tangle, int(sizes, int64), int(wraps, int64), vectors("", x, y, z), stat)
  end subroutine add_wraps_xyz_int32

  subroutine add_wraps_xyz_int64(tangle, sizes, wraps, x, y, z, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(int64), intent(in) :: sizes(:), wraps(:, :)
    real(c_double), intent(in), target :: x(:), y(:), z(:)
    class(*), intent(inout), optional :: stat
    call add(tangle, sizes, wraps, vectors("", x, y, z), stat)
  end subroutine add_wraps_xyz_int64

  subroutine get_3n_int32(tangle, sizes, pos, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(int32), intent(inout) :: sizes(:)
    real(c_double), intent(inout), target :: pos(:, :)
    class(*), intent(inout), optional :: stat
    call get(tangle, vectors("pos", pos), stat, narrow_sizes=sizes)
  end subroutine get_3n_int32

  subroutine get_3n_int64(tangle, sizes, pos, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(int64), intent(inout), optional :: sizes(:)
    real(c_double), intent(inout), target :: pos(:, :)
    class(*), intent(inout), optional :: stat
    call get(tangle, vectors("pos", pos), stat, wide_sizes=sizes)
  end subroutine get_3n_int64

  subroutine get_xyz_int32(tangle, sizes, x, y, z, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(int32), intent(inout) :: sizes(:)
    real(c_double), intent(inout), target, optional :: x(:), y(:), z(:)
    class(*), intent(inout), optional :: stat
    call get(tangle, vectors("", x, y, z), stat, narrow_sizes=sizes)
  end subroutine get_xyz_int32

  subroutine get_xyz_int64(tangle, sizes, x, y, z, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(int64), intent(inout), optional :: sizes(:)
    real(c_double), intent(inout), target, optional :: x(:), y(:), z(:)
    class(*), intent(inout), optional :: stat
    call get(tangle, vectors("", x, y, z), stat, wide_sizes=sizes)
  end subroutine get_xyz_int64

  subroutine get_wraps_3n_int32(tangle, sizes, wraps, pos, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(int32), intent(inout) :: sizes(:), wraps(:, :)
    real(c_double), intent(inout), target :: pos(:, :)
    class(*), intent(inout), optional :: stat
    call get(tangle, vectors("pos", pos), stat, narrow_sizes=sizes, narrow_wraps=wraps)
  end subroutine get_wraps_3n_int32

  subroutine get_wraps_3n_int64(tangle, sizes, wraps, pos, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(int64), intent(inout) :: sizes(:), wraps(:, :)
    real(c_double), intent(inout), target :: pos(:, :)
    class(*), intent(inout), optional :: stat
    call get(tangle, vectors("pos", pos), stat, wide_sizes=sizes, wide_wraps=wraps)
  end subroutine get_wraps_3n_int64

  subroutine get_wraps_xyz_int32(tangle, sizes, wraps, x, y, z, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(int32), intent(inout) :: sizes(:), wraps(:, :)
    real(c_double), intent(inout), target, optional :: x(:), y(:), z(:)
    class(*), intent(inout), optional :: stat
    call get(tangle, vectors("", x, y, z), stat, narrow_sizes=sizes, narrow_wraps=wraps)
  end subroutine get_wraps_xyz_int32

  subroutine get_wraps_xyz_int64(tangle, sizes, wraps, x, y, z, stat)
    type(weft_tangle), intent(in) :: tangle
    integer(int64), intent(inout) :: sizes(:), wraps(:, :)
    real(c_double), intent(inout), target, optional :: x(:), y(:), z(:)
    class(*), intent(inout), optional :: stat
    call get(tangle, vectors("", x, y, z), stat, wide_sizes=sizes, wide_wraps=wraps)
  end subroutine get_wraps_xyz_int64

end module weft_filaments_m

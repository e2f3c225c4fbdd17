! weft_tangle_add and weft_tangle_get, in all their forms.
module weft_filaments_m
  use, intrinsic :: iso_c_binding, only: c_double, c_int64_t, c_loc, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_arguments_m, only: argument_list, c_vectors
  use weft_c_m, only: c_weft_tangle_add, c_weft_tangle_get
  use weft_columns_m, only: column, vectors
  use weft_forms_m, only: either, leading
  use weft_handles_m, only: weft_tangle
  use weft_indices_m, only: index_array, narrow, wide
  use weft_values_m, only: counted, digits_of
  implicit none
  private
  public :: weft_tangle_add, weft_tangle_get

  interface weft_tangle_add
    module procedure add_3n_int32, add_3n_int64, add_xyz_int32, add_xyz_int64
    module procedure add_wraps_3n_int32, add_wraps_3n_int64
    module procedure add_wraps_xyz_int32, add_wraps_xyz_int64
  end interface weft_tangle_add

  interface weft_tangle_get
    module procedure get_32, get_32_then_stat
    module procedure get_32_32, get_32_32_then_stat
    module procedure get_32_64, get_32_64_then_stat
    module procedure get_64, get_64_then_stat
    module procedure get_64_32, get_64_32_then_stat
    module procedure get_64_64, get_64_64_then_stat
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
        counted(arguments%items(), "point"))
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

  subroutine get(tangle, sizes, wraps, positions, stat)
    type(weft_tangle), intent(in) :: tangle
    type(column), intent(in) :: positions(3)
    class(*), intent(inout), optional :: stat
    type(index_array), intent(in) :: sizes, wraps
    type(argument_list) :: arguments
    type(c_vectors) :: x
    ! Each filament's size, and after all of those its wraps.
    integer(c_int64_t), allocatable, target :: counts(:)
    integer(int64) :: n
    type(c_ptr) :: c_sizes, c_wraps
    integer :: failure

    call arguments%begin(tangle, "weft_tangle_get")
    call sizes%check_rank(arguments, 1)
    call wraps%check_rank(arguments, 2)
    n = merge(sizes%length, wraps%length, sizes%given)
    if (sizes%is_narrow) then
      if (arguments%key("points") > huge(0_int32)) then
        call arguments%refuse("sizes may not hold so many points; use integer(int64)")
      end if
    end if
    if (wraps%given) call check_wraps(arguments, [wraps%rows, wraps%length], n)
    n = max(min(n, arguments%key("filaments")), 0_int64)
    call arguments%expect_room("points")
    x = arguments%output(positions)

    allocate (counts(4*n + 1), stat=failure)
    if (failure /= 0) call arguments%refuse("there is no memory to copy sizes and wraps")
    c_sizes = c_null_ptr
    c_wraps = c_null_ptr
    if (arguments%accepted() .and. (sizes%given .or. wraps%given)) then
      c_sizes = c_loc(counts(1))
      c_wraps = c_loc(counts(n + 1))
    end if
    if (arguments%accepted()) arguments%status = c_weft_tangle_get(tangle%handle, n, c_sizes, &
      c_wraps, arguments%items(), x%at(1), x%at(2), x%at(3), x%inc)
    if (arguments%accepted() .and. n > 0) then
      call sizes%fill(counts, n)
      call wraps%fill(counts(n + 1:), n)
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

  ! These are named by the bits of sizes and of wraps. Neither is of class(*), to
  ! which gfortran 12 passes a component of an array with the wrong stride. A stat without its
  ! keyword comes two places sooner after a (3,n) array.

  subroutine get_32(tangle, sizes, pos, y, z, stat, x)
    type(weft_tangle), intent(in) :: tangle
    integer(int32), intent(inout), target, optional :: sizes(:)
    real(c_double), intent(inout), target, optional :: pos(..), x(:), y(:), z(:)
    class(*), intent(inout), optional :: stat
    call get(tangle, narrow("sizes", sizes), index_array(), &
      either(leading("pos", "x", pos), vectors("", x, y, z)), stat)
  end subroutine get_32

  subroutine get_32_then_stat(tangle, sizes, pos, fourth)
    type(weft_tangle), intent(in) :: tangle
    integer(int32), intent(inout), target, optional :: sizes(:)
    real(c_double), intent(inout), target, optional :: pos(:, :)
    class(*), intent(inout) :: fourth
    call get_32(tangle, sizes, pos, stat=fourth)
  end subroutine get_32_then_stat

  subroutine get_32_32(tangle, sizes, wraps, pos, y, z, stat, x)
    type(weft_tangle), intent(in) :: tangle
    integer(int32), intent(inout), target, optional :: sizes(:)
    integer(int32), intent(inout), target :: wraps(..)
    real(c_double), intent(inout), target, optional :: pos(..), x(:), y(:), z(:)
    class(*), intent(inout), optional :: stat
    call get(tangle, narrow("sizes", sizes), narrow("wraps", wraps), &
      either(leading("pos", "x", pos), vectors("", x, y, z)), stat)
  end subroutine get_32_32

  subroutine get_32_32_then_stat(tangle, sizes, wraps, pos, fifth)
    type(weft_tangle), intent(in) :: tangle
    integer(int32), intent(inout), target, optional :: sizes(:)
    integer(int32), intent(inout), target :: wraps(..)
    real(c_double), intent(inout), target, optional :: pos(:, :)
    class(*), intent(inout) :: fifth
    call get_32_32(tangle, sizes, wraps, pos, stat=fifth)
  end subroutine get_32_32_then_stat

  subroutine get_32_64(tangle, sizes, wraps, pos, y, z, stat, x)
    type(weft_tangle), intent(in) :: tangle
    integer(int32), intent(inout), target, optional :: sizes(:)
    integer(int64), intent(inout), target :: wraps(..)
    real(c_double), intent(inout), target, optional :: pos(..), x(:), y(:), z(:)
    class(*), intent(inout), optional :: stat
    call get(tangle, narrow("sizes", sizes), wide("wraps", wraps), &
      either(leading("pos", "x", pos), vectors("", x, y, z)), stat)
  end subroutine get_32_64

  subroutine get_32_64_then_stat(tangle, sizes, wraps, pos, fifth)
    type(weft_tangle), intent(in) :: tangle
    integer(int32), intent(inout), target, optional :: sizes(:)
    integer(int64), intent(inout), target :: wraps(..)
    real(c_double), intent(inout), target, optional :: pos(:, :)
    class(*), intent(inout) :: fifth
    call get_32_64(tangle, sizes, wraps, pos, stat=fifth)
  end subroutine get_32_64_then_stat

  subroutine get_64(tangle, sizes, pos, y, z, stat, x)
    type(weft_tangle), intent(in) :: tangle
    integer(int64), intent(inout), target :: sizes(..)
    real(c_double), intent(inout), target, optional :: pos(..), x(:), y(:), z(:)
    class(*), intent(inout), optional :: stat
    call get(tangle, wide("sizes", sizes), index_array(), &
      either(leading("pos", "x", pos), vectors("", x, y, z)), stat)
  end subroutine get_64

  subroutine get_64_then_stat(tangle, sizes, pos, fourth)
    type(weft_tangle), intent(in) :: tangle
    integer(int64), intent(inout), target :: sizes(..)
    real(c_double), intent(inout), target, optional :: pos(:, :)
    class(*), intent(inout) :: fourth
    call get_64(tangle, sizes, pos, stat=fourth)
  end subroutine get_64_then_stat

  subroutine get_64_32(tangle, sizes, wraps, pos, y, z, stat, x)
    type(weft_tangle), intent(in) :: tangle
    integer(int64), intent(inout), target :: sizes(..)
    integer(int32), intent(inout), target :: wraps(..)
    real(c_double), intent(inout), target, optional :: pos(..), x(:), y(:), z(:)
    class(*), intent(inout), optional :: stat
    call get(tangle, wide("sizes", sizes), narrow("wraps", wraps), &
      either(leading("pos", "x", pos), vectors("", x, y, z)), stat)
  end subroutine get_64_32

  subroutine get_64_32_then_stat(tangle, sizes, wraps, pos, fifth)
    type(weft_tangle), intent(in) :: tangle
    integer(int64), intent(inout), target :: sizes(..)
    integer(int32), intent(inout), target :: wraps(..)
    real(c_double), intent(inout), target, optional :: pos(:, :)
    class(*), intent(inout) :: fifth
    call get_64_32(tangle, sizes, wraps, pos, stat=fifth)
  end subroutine get_64_32_then_stat

  subroutine get_64_64(tangle, sizes, wraps, pos, y, z, stat, x)
    type(weft_tangle), intent(in) :: tangle
    integer(int64), intent(inout), target :: sizes(..)
    integer(int64), intent(inout), target :: wraps(..)
    real(c_double), intent(inout), target, optional :: pos(..), x(:), y(:), z(:)
    class(*), intent(inout), optional :: stat
    call get(tangle, wide("sizes", sizes), wide("wraps", wraps), &
      either(leading("pos", "x", pos), vectors("", x, y, z)), stat)
  end subroutine get_64_64

  subroutine get_64_64_then_stat(tangle, sizes, wraps, pos, fifth)
    type(weft_tangle), intent(in) :: tangle
    integer(int64), intent(inout), target :: sizes(..)
    integer(int64), intent(inout), target :: wraps(..)
    real(c_double), intent(inout), target, optional :: pos(:, :)
    class(*), intent(inout) :: fifth
    call get_64_64(tangle, sizes, wraps, pos, stat=fifth)
  end subroutine get_64_64_then_stat

end module weft_filaments_m

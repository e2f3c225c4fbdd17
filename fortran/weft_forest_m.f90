! The calls of weft/forest.h. The last extent of each array is its capacity. In 2D an array of
! blocks may have a third extent of 1, or lack it.
!
! Arrays of integers have a form for each kind, since gfortran hands a component such as
! blocks%flag to a class(*) array with the wrong stride.
module weft_forest_m
  use, intrinsic :: iso_c_binding, only: c_double, c_int, c_int64_t, c_loc, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_arguments_m, only: argument_list
  use weft_c_m
  use weft_handles_m, only: weft_context, weft_forest
  use weft_indices_m, only: index_array, narrow, wide
  use weft_values_m, only: c_string, counted, digits_of
  implicit none
  private
  public :: weft_forest_create, weft_forest_blocks, weft_forest_fill_ghosts, weft_forest_adapt
  public :: weft_forest_match_fluxes, weft_forest_reduce
  public :: weft_forest_write, weft_forest_save, weft_forest_load

  interface weft_forest_create
    module procedure create_int32, create_int64
  end interface weft_forest_create

  interface weft_forest_blocks
    module procedure blocks_int32, blocks_int64, blocks_without_levels
  end interface weft_forest_blocks

  interface weft_forest_adapt
    module procedure adapt_int32, adapt_int64
  end interface weft_forest_adapt

  interface weft_forest_reduce
    module procedure reduce_one, reduce_many
  end interface weft_forest_reduce

  ! In place of an axis, for the array that has ghosts.
  integer, parameter :: cell_centres = 0

contains

  subroutine create_int32(context, roots, cells, ghosts, fields, forest, stat)
    type(weft_context), intent(in) :: context
    integer(int32), intent(in) :: roots(:), cells(:)
    class(*), intent(in) :: ghosts, fields
    type(weft_forest), intent(out) :: forest
    class(*), intent(inout), optional :: stat
    call create_int64(context, int(roots, int64), int(cells, int64), ghosts, fields, forest, stat)
  end subroutine create_int32

  subroutine create_int64(context, roots, cells, ghosts, fields, forest, stat)
    type(weft_context), intent(in) :: context
    integer(int64), intent(in), contiguous, target :: roots(:), cells(:)
    class(*), intent(in) :: ghosts, fields
    type(weft_forest), intent(out) :: forest
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    integer(c_int64_t) :: c_ghosts, c_fields

    call arguments%begin(context, "weft_forest_create")
    if (size(roots) /= size(cells) .or. size(roots) < 2 .or. size(roots) > 3) then
      call arguments%refuse("roots and cells must both have 2 items, or both 3")
    end if
    c_ghosts = arguments%whole_number("ghosts", ghosts)
    c_fields = arguments%whole_number("fields", fields)
    if (arguments%accepted()) arguments%status = c_weft_forest_create(context%handle, &
      size(roots, kind=int64), c_loc(roots), c_loc(cells), c_ghosts, c_fields, forest%handle)
    call arguments%finish(stat)
  end subroutine create_int64

  ! levels(blocks), corners(dimension, blocks), widths(dimension, blocks) and
  ! outer(2*dimension, blocks).
  subroutine blocks_int32(forest, levels, corners, widths, outer, stat)
    type(weft_forest), intent(in) :: forest
    integer(int32), intent(inout), target :: levels(..)
    real(c_double), intent(inout), optional :: corners(:, :), widths(:, :)
    integer(int32), intent(inout), target, optional :: outer(:, :)
    class(*), intent(inout), optional :: stat
    call list_blocks(forest, narrow("levels", levels), corners, widths, narrow("outer", outer), &
      stat)
  end subroutine blocks_int32

  subroutine blocks_int64(forest, levels, corners, widths, outer, stat)
    type(weft_forest), intent(in) :: forest
    integer(int64), intent(inout), target, optional :: levels(:), outer(:, :)
    real(c_double), intent(inout), optional :: corners(:, :), widths(:, :)
    class(*), intent(inout), optional :: stat
    call list_blocks(forest, wide("levels", levels), corners, widths, wide("outer", outer), stat)
  end subroutine blocks_int64

  subroutine blocks_without_levels(forest, corners, widths, outer, stat)
    type(weft_forest), intent(in) :: forest
    real(c_double), intent(inout), optional :: corners(:, :), widths(:, :)
    integer(int32), intent(inout), target :: outer(..)
    class(*), intent(inout), optional :: stat
    call list_blocks(forest, index_array(), corners, widths, narrow("outer", outer), stat)
  end subroutine blocks_without_levels

  subroutine list_blocks(forest, levels, corners, widths, outer, stat)
    type(weft_forest), intent(in) :: forest
    real(c_double), intent(inout), optional :: corners(:, :), widths(:, :)
    class(*), intent(inout), optional :: stat
    type(index_array), intent(in) :: levels, outer
    type(argument_list) :: arguments, keys
    type(weft_forest) :: nobody
    integer(c_int64_t), allocatable, target :: c_levels(:), c_outer(:, :)
    real(c_double), allocatable, target :: c_corners(:, :), c_widths(:, :)
    integer(int64) :: axes, blocks, room
    integer :: failures(4)

    ! The call is local, so a refusal must not wait for other ranks.
    call arguments%begin(nobody, "weft_forest_blocks")
    call keys%begin(forest, "")
    axes = keys%key("dimension")
    blocks = max(keys%key("local_blocks"), 0_int64)
    room = blocks
    call levels%check_rank(arguments, 1)
    call outer%check_rank(arguments, 2)
    if (levels%given) room = min(room, levels%length)
    if (present(corners)) call check_list("corners", shape(corners, int64), axes)
    if (present(widths)) call check_list("widths", shape(widths, int64), axes)
    if (outer%given) call check_list("outer", [outer%rows, outer%length], 2*axes)
    axes = max(axes, 1_int64)
    allocate (c_levels(blocks + 1), stat=failures(1))
    allocate (c_outer(2*axes, blocks + 1), stat=failures(2))
    allocate (c_corners(axes, blocks + 1), stat=failures(3))
    allocate (c_widths(axes, blocks + 1), stat=failures(4))
    if (any(failures /= 0)) call arguments%refuse("there is no memory to copy the list of blocks")
    if (arguments%accepted()) arguments%status = c_weft_forest_blocks(forest%handle, room, &
      c_loc(c_levels), c_loc(c_corners), c_loc(c_widths), c_loc(c_outer))
    if (arguments%accepted()) then
      call levels%fill(c_levels, blocks)
      if (present(corners)) corners(:, :blocks) = c_corners(:, :blocks)
      if (present(widths)) widths(:, :blocks) = c_widths(:, :blocks)
      call outer%fill(c_outer, blocks)
    end if
    call arguments%finish(stat)

  contains

    subroutine check_list(name, extents, rows)
      character(*), intent(in) :: name
      integer(int64), intent(in) :: extents(2), rows

      room = min(room, extents(2))
      if (axes > 0 .and. extents(1) /= rows) call arguments%refuse(name//" has "// &
        counted(extents(1), "value")//" for each block, but needs "//digits_of(rows))
    end subroutine check_list

  end subroutine list_blocks

  subroutine weft_forest_fill_ghosts(forest, u, stat)
    type(weft_forest), intent(in) :: forest
    real(c_double), intent(inout), contiguous, target :: u(..)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    integer(c_int64_t) :: room

    call arguments%begin(forest, "weft_forest_fill_ghosts")
    room = capacity(arguments, "u", shape(u, int64), cell_centres)
    if (arguments%accepted()) arguments%status = c_weft_forest_fill_ghosts(forest%handle, room, &
      address_of(u))
    call arguments%finish(stat)
  end subroutine weft_forest_fill_ghosts

  subroutine weft_forest_match_fluxes(forest, fx, fy, fz, stat)
    type(weft_forest), intent(in) :: forest
    real(c_double), intent(inout), contiguous, target :: fx(..), fy(..)
    real(c_double), intent(inout), contiguous, target, optional :: fz(:, :, :, :, :)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    integer(c_int64_t) :: room(3)

    call arguments%begin(forest, "weft_forest_match_fluxes")
    room = capacity(arguments, "fx", shape(fx, int64), 1)
    room(2) = capacity(arguments, "fy", shape(fy, int64), 2)
    if (arguments%key("dimension") == 3) then
      if (present(fz)) room(3) = capacity(arguments, "fz", shape(fz, int64), 3)
      if (.not. present(fz)) call arguments%refuse("a forest in 3D needs fz")
    end if
    if (arguments%accepted()) arguments%status = c_weft_forest_match_fluxes(forest%handle, &
      minval(room), address_of(fx), address_of(fy), address_of(fz))
    call arguments%finish(stat)
  end subroutine weft_forest_match_fluxes

  subroutine adapt_int32(forest, u, flags, weights, stat)
    type(weft_forest), intent(in) :: forest
    real(c_double), intent(inout), contiguous, target :: u(..)
    integer(int32), intent(in) :: flags(:)
    real(c_double), intent(in), optional, contiguous, target :: weights(:)
    class(*), intent(inout), optional :: stat
    call adapt(forest, shape(u, int64), address_of(u), int(flags, int64), weights, stat)
  end subroutine adapt_int32

  subroutine adapt_int64(forest, u, flags, weights, stat)
    type(weft_forest), intent(in) :: forest
    real(c_double), intent(inout), contiguous, target :: u(..)
    integer(int64), intent(in), optional, contiguous, target :: flags(:)
    real(c_double), intent(in), optional, contiguous, target :: weights(:)
    class(*), intent(inout), optional :: stat
    call adapt(forest, shape(u, int64), address_of(u), flags, weights, stat)
  end subroutine adapt_int64

  subroutine adapt(forest, extents, u, flags, weights, stat)
    type(weft_forest), intent(in) :: forest
    integer(int64), intent(in) :: extents(:)
    type(c_ptr), intent(in) :: u
    integer(int64), intent(in), optional, target :: flags(:)
    real(c_double), intent(in), optional, target :: weights(:)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_ptr) :: c_flags
    integer(c_int64_t) :: room

    call arguments%begin(forest, "weft_forest_adapt")
    room = capacity(arguments, "u", extents, cell_centres)
    c_flags = c_null_ptr
    if (present(flags)) then
      call require_all_blocks(arguments, "flags", size(flags, kind=int64))
      if (size(flags) > 0) c_flags = c_loc(flags(1))
    end if
    if (present(weights)) call require_all_blocks(arguments, "weights", size(weights, kind=int64))
    if (arguments%accepted()) arguments%status = c_weft_forest_adapt(forest%handle, room, u, &
      c_flags, address_of(weights))
    call arguments%finish(stat)
  end subroutine adapt

  subroutine reduce_one(forest, operation, values, result, stat)
    type(weft_forest), intent(in) :: forest
    character(*), intent(in) :: operation
    real(c_double), intent(in) :: values(:)
    real(c_double), intent(inout) :: result
    class(*), intent(inout), optional :: stat
    real(c_double) :: results(1)

    results = result
    call reduce_many(forest, operation, reshape(values, [1, size(values)]), results, stat)
    result = results(1)
  end subroutine reduce_one

  subroutine reduce_many(forest, operation, values, results, stat)
    type(weft_forest), intent(in) :: forest
    character(*), intent(in) :: operation
    real(c_double), intent(in), contiguous, target :: values(:, :)
    real(c_double), intent(inout), contiguous, target :: results(:)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments

    call arguments%begin(forest, "weft_forest_reduce")
    call require_all_blocks(arguments, "values", size(values, 2, int64))
    call arguments%check_length("each block's part of values", size(values, 1, int64))
    call arguments%check_length("results", size(results, kind=int64))
    if (arguments%accepted()) arguments%status = c_weft_forest_reduce(forest%handle, &
      c_string(operation), arguments%items(), address_of(values), address_of(results))
    call arguments%finish(stat)
  end subroutine reduce_many

  subroutine weft_forest_write(forest, path, u, stat)
    type(weft_forest), intent(in) :: forest
    character(*), intent(in) :: path
    real(c_double), intent(in), contiguous, target :: u(..)
    class(*), intent(inout), optional :: stat
    call use_file("weft_forest_write", c_weft_forest_write, forest, path, shape(u, int64), &
      address_of(u), stat)
  end subroutine weft_forest_write

  subroutine weft_forest_save(forest, path, u, stat)
    type(weft_forest), intent(in) :: forest
    character(*), intent(in) :: path
    real(c_double), intent(in), contiguous, target :: u(..)
    class(*), intent(inout), optional :: stat
    call use_file("weft_forest_save", c_weft_forest_save, forest, path, shape(u, int64), &
      address_of(u), stat)
  end subroutine weft_forest_save

  subroutine weft_forest_load(forest, path, u, stat)
    type(weft_forest), intent(in) :: forest
    character(*), intent(in) :: path
    real(c_double), intent(inout), contiguous, target :: u(..)
    class(*), intent(inout), optional :: stat
    call use_file("weft_forest_load", c_weft_forest_load, forest, path, shape(u, int64), &
      address_of(u), stat)
  end subroutine weft_forest_load

  subroutine use_file(call_name, c_call, forest, path, extents, u, stat)
    character(*), intent(in) :: call_name, path
    procedure(c_weft_forest_load) :: c_call
    type(weft_forest), intent(in) :: forest
    integer(int64), intent(in) :: extents(:)
    type(c_ptr), intent(in) :: u
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    integer(c_int64_t) :: room

    call arguments%begin(forest, call_name)
    room = capacity(arguments, "u", extents, cell_centres)
    if (arguments%accepted()) arguments%status = c_call(forest%handle, c_string(path), room, u)
    call arguments%finish(stat)
  end subroutine use_file

  type(c_ptr) function address_of(array)
    real(c_double), intent(in), optional, target :: array(..)

    address_of = c_null_ptr
    if (.not. present(array)) return
    if (size(array, kind=int64) > 0) address_of = c_loc(array)
  end function address_of

  ! The blocks that an array has room for, once its other extents are checked. `faces` is the axis
  ! of an array of fluxes. A bad handle is left for the call itself to report.
  function capacity(arguments, name, extents, faces)
    type(argument_list), intent(inout) :: arguments
    character(*), intent(in) :: name
    integer(int64), intent(in) :: extents(:)
    integer, intent(in) :: faces
    integer(c_int64_t) :: capacity
    integer(int64) :: wanted(4), axes
    character(200) :: given, needed
    integer :: last

    capacity = 0
    axes = arguments%key("dimension")
    if (axes < 0) return
    wanted = [arguments%key("cells_x"), arguments%key("cells_y"), arguments%key("cells_z"), &
      arguments%key("fields")]
    if (faces == cell_centres) wanted(:axes) = wanted(:axes) + 2*arguments%key("ghosts")
    if (faces /= cell_centres) wanted(faces) = wanted(faces) + 1
    last = merge(3, 4, axes == 2 .and. size(extents) /= 5)
    wanted(last) = wanted(4)
    if (size(extents) == last + 1) then
      capacity = extents(last + 1)
      if (capacity < 0) call arguments%refuse(name//" is of assumed size; pass a section that "// &
        "ends at its last block")
      if (all(extents(:last) == wanted(:last))) return
    end if
    write (given, "(*(i0, :, ','))") extents
    write (needed, "(*(i0, :, ','))") wanted(:last)
    call arguments%refuse(name//" has the shape ("//trim(given)//"), but needs ("// &
      trim(needed)//",blocks)")
  end function capacity

  subroutine require_all_blocks(arguments, name, length)
    type(argument_list), intent(inout) :: arguments
    character(*), intent(in) :: name
    integer(int64), intent(in) :: length
    integer(int64) :: blocks

    blocks = arguments%key("local_blocks")
    if (length < blocks) call arguments%refuse(name//" covers "//counted(length, "block")// &
      ", but local_blocks is "//digits_of(blocks))
  end subroutine require_all_blocks

end module weft_forest_m

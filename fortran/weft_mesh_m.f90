! The calls of weft/mesh.h that make and distribute a mesh.
module weft_mesh_m
  use, intrinsic :: iso_c_binding, only: c_double, c_int64_t, c_loc
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_arguments_m, only: argument_list, c_vectors
  use weft_c_m
  use weft_columns_m, only: column, vectors
  use weft_handles_m, only: weft_context, weft_mesh
  use weft_status_m, only: report
  use weft_tables_m
  use weft_values_m, only: c_string, counted
  implicit none
  private
  public :: weft_mesh_create, weft_mesh_read, weft_mesh_set_nodes, weft_mesh_set_cells
  public :: weft_mesh_set_marker, weft_mesh_distribute

  integer, parameter :: most_corners = 8

  interface weft_mesh_set_nodes
    module procedure nodes_pos_int32, nodes_pos_int64, nodes_xyz_int32, nodes_xyz_int64
  end interface weft_mesh_set_nodes

  interface weft_mesh_set_cells
    module procedure cells_int32, cells_int64, cells_list_int32, cells_list_int64
  end interface weft_mesh_set_cells

  interface weft_mesh_set_marker
    module procedure marker_int32, marker_int64, marker_list_int32, marker_list_int64
  end interface weft_mesh_set_marker

  interface weft_mesh_distribute
    module procedure distribute_int32, distribute_int64
  end interface weft_mesh_distribute

contains

  subroutine weft_mesh_create(context, mesh, stat)
    type(weft_context), intent(in) :: context
    type(weft_mesh), intent(out) :: mesh
    class(*), intent(inout), optional :: stat
    call report(c_weft_mesh_create(context%handle, mesh%handle), stat)
  end subroutine weft_mesh_create

  subroutine weft_mesh_read(mesh, path, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: path
    class(*), intent(inout), optional :: stat
    call report(c_weft_mesh_read(mesh%handle, c_string(path)), stat)
  end subroutine weft_mesh_read

  subroutine set_nodes(mesh, positions, ids, stat)
    type(weft_mesh), intent(in) :: mesh
    type(column), intent(in) :: positions(3)
    type(table), intent(in) :: ids
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_vectors) :: x
    type(staged_table), target :: c_ids

    call arguments%begin(mesh, "weft_mesh_set_nodes")
    x = arguments%input(positions)
    call check_items(arguments, ids)
    call c_ids%stage(arguments, ids)
    if (arguments%accepted()) arguments%status = c_weft_mesh_set_nodes(mesh%handle, &
      count(positions%rank > 0, kind=c_int64_t), arguments%items(), c_ids%address, &
      x%at(1), x%at(2), x%at(3), x%inc)
    call arguments%finish(stat)
  end subroutine set_nodes

  ! Puts the corners end to end, from (k,n) with any sizes, or from a list with its sizes. Both
  ! results have a spare place, which gives them an address.
  subroutine flatten(arguments, corners, sizes, all_sizes, all_corners)
    type(argument_list), intent(inout) :: arguments
    type(table), intent(in) :: corners, sizes
    integer(c_int64_t), allocatable, intent(out) :: all_sizes(:), all_corners(:)
    type(staged_table), target :: c_corners, c_sizes
    integer(int64) :: i, from, to
    integer :: failure

    if (corners%rank == 2) then
      call check_items(arguments, corners)
      if (corners%width > most_corners .and. .not. sizes%given) call arguments%refuse( &
        "corners has "//counted(corners%width, "row")//"; its shape must be (k,n), for k corners")
    else if (corners%numbers() > 0 .and. .not. sizes%given) then
      call arguments%refuse("corners must have the shape (k,n), or be one list with sizes")
    end if
    call check_items(arguments, sizes)
    call c_corners%stage(arguments, corners)
    call c_sizes%stage(arguments, sizes)
    allocate (all_sizes(arguments%items() + 1), all_corners(corners%numbers() + 1), stat=failure)
    if (failure /= 0) call arguments%refuse("there is no memory to copy corners")
    if (.not. arguments%accepted()) return

    all_sizes(:) = corners%width
    if (sizes%given) all_sizes(:sizes%length) = c_sizes%integers
    if (corners%rank /= 2) then
      call check_lists(arguments, c_sizes%integers, corners)
      all_corners(:corners%numbers()) = c_corners%integers
      return
    end if
    if (any(all_sizes < 0 .or. all_sizes > corners%width)) then
      call arguments%refuse("sizes must be from 0 to the "//counted(corners%width, "row")// &
        " of corners")
      return
    end if
    to = 0
    do i = 1, corners%length
      from = (i - 1)*corners%width
      all_corners(to + 1:to + all_sizes(i)) = c_corners%integers(from + 1:from + all_sizes(i))
      to = to + all_sizes(i)
    end do
  end subroutine flatten

  subroutine set_cells(mesh, corners, sizes, ids, stat)
    type(weft_mesh), intent(in) :: mesh
    type(table), intent(in) :: corners, sizes, ids
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(staged_table), target :: c_ids
    integer(c_int64_t), allocatable, target :: c_sizes(:), c_corners(:)

    call arguments%begin(mesh, "weft_mesh_set_cells")
    call flatten(arguments, corners, sizes, c_sizes, c_corners)
    call check_items(arguments, ids)
    call c_ids%stage(arguments, ids)
    if (arguments%accepted()) arguments%status = c_weft_mesh_set_cells(mesh%handle, &
      arguments%items(), c_ids%address, c_loc(c_sizes), c_loc(c_corners))
    call arguments%finish(stat)
  end subroutine set_cells

  subroutine set_marker(mesh, marker, corners, sizes, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: marker
    type(table), intent(in) :: corners, sizes
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    integer(c_int64_t), allocatable, target :: c_sizes(:), c_corners(:)

    call arguments%begin(mesh, "weft_mesh_set_marker")
    call flatten(arguments, corners, sizes, c_sizes, c_corners)
    if (arguments%accepted()) arguments%status = c_weft_mesh_set_marker(mesh%handle, &
      c_string(marker), arguments%items(), c_loc(c_sizes), c_loc(c_corners))
    call arguments%finish(stat)
  end subroutine set_marker

  subroutine distribute(mesh, weights, part, stat)
    type(weft_mesh), intent(in) :: mesh
    type(table), intent(in) :: weights, part
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(staged_table), target :: c_part

    call arguments%begin(mesh, "weft_mesh_distribute")
    call check_items(arguments, weights)
    call check_items(arguments, part)
    call c_part%stage(arguments, part)
    if (arguments%accepted()) arguments%status = c_weft_mesh_distribute(mesh%handle, &
      arguments%items(), weights%first, c_part%address)
    call arguments%finish(stat)
  end subroutine distribute

  ! The forms that a host sees, which only name their arrays. None has assumed rank, which would
  ! let an array of assumed size pass for an empty one.

  subroutine nodes_pos_int32(mesh, pos, ids, stat)
    type(weft_mesh), intent(in) :: mesh
    real(c_double), intent(in), target :: pos(:, :)
    integer(int32), intent(in), contiguous, target :: ids(:)
    class(*), intent(inout), optional :: stat
    call set_nodes(mesh, planar_or_spatial("pos", pos), int32_table("ids", ids), stat)
  end subroutine nodes_pos_int32

  subroutine nodes_xyz_int32(mesh, x, y, z, ids, stat)
    type(weft_mesh), intent(in) :: mesh
    real(c_double), intent(in), target :: x(:), y(:)
    real(c_double), intent(in), target, optional :: z(:)
    integer(int32), intent(in), contiguous, target :: ids(:)
    class(*), intent(inout), optional :: stat
    call set_nodes(mesh, vectors("", x, y, z), int32_table("ids", ids), stat)
  end subroutine nodes_xyz_int32

  subroutine nodes_pos_int64(mesh, pos, ids, stat)
    type(weft_mesh), intent(in) :: mesh
    real(c_double), intent(in), target :: pos(:, :)
    integer(int64), intent(in), contiguous, target, optional :: ids(:)
    class(*), intent(inout), optional :: stat
    call set_nodes(mesh, planar_or_spatial("pos", pos), int64_table("ids", ids), stat)
  end subroutine nodes_pos_int64

  subroutine nodes_xyz_int64(mesh, x, y, z, ids, stat)
    type(weft_mesh), intent(in) :: mesh
    real(c_double), intent(in), target :: x(:), y(:)
    real(c_double), intent(in), target, optional :: z(:)
    integer(int64), intent(in), contiguous, target, optional :: ids(:)
    class(*), intent(inout), optional :: stat
    call set_nodes(mesh, vectors("", x, y, z), int64_table("ids", ids), stat)
  end subroutine nodes_xyz_int64

  subroutine cells_int32(mesh, corners, sizes, ids, stat)
    type(weft_mesh), intent(in) :: mesh
    integer(int32), intent(in), contiguous, target :: corners(:, :)
    integer(int32), intent(in), contiguous, target, optional :: sizes(:), ids(:)
    class(*), intent(inout), optional :: stat
    call set_cells(mesh, int32_table("corners", corners), int32_table("sizes", sizes), &
      int32_table("ids", ids), stat)
  end subroutine cells_int32

  subroutine cells_list_int32(mesh, corners, sizes, ids, stat)
    type(weft_mesh), intent(in) :: mesh
    integer(int32), intent(in), contiguous, target :: corners(:)
    integer(int32), intent(in), contiguous, target, optional :: sizes(:), ids(:)
    class(*), intent(inout), optional :: stat
    call set_cells(mesh, int32_table("corners", corners), int32_table("sizes", sizes), &
      int32_table("ids", ids), stat)
  end subroutine cells_list_int32

  subroutine cells_int64(mesh, corners, sizes, ids, stat)
    type(weft_mesh), intent(in) :: mesh
    integer(int64), intent(in), contiguous, target :: corners(:, :)
    integer(int64), intent(in), contiguous, target, optional :: sizes(:), ids(:)
    class(*), intent(inout), optional :: stat
    call set_cells(mesh, int64_table("corners", corners), int64_table("sizes", sizes), &
      int64_table("ids", ids), stat)
  end subroutine cells_int64

  subroutine cells_list_int64(mesh, corners, sizes, ids, stat)
    type(weft_mesh), intent(in) :: mesh
    integer(int64), intent(in), contiguous, target :: corners(:)
    integer(int64), intent(in), contiguous, target, optional :: sizes(:), ids(:)
    class(*), intent(inout), optional :: stat
    call set_cells(mesh, int64_table("corners", corners), int64_table("sizes", sizes), &
      int64_table("ids", ids), stat)
  end subroutine cells_list_int64

  subroutine marker_int32(mesh, marker, corners, sizes, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: marker
    integer(int32), intent(in), contiguous, target :: corners(:, :)
    integer(int32), intent(in), contiguous, target, optional :: sizes(:)
    class(*), intent(inout), optional :: stat
    call set_marker(mesh, marker, int32_table("corners", corners), int32_table("sizes", sizes), &
      stat)
  end subroutine marker_int32

  subroutine marker_list_int32(mesh, marker, corners, sizes, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: marker
    integer(int32), intent(in), contiguous, target :: corners(:)
    integer(int32), intent(in), contiguous, target, optional :: sizes(:)
    class(*), intent(inout), optional :: stat
    call set_marker(mesh, marker, int32_table("corners", corners), int32_table("sizes", sizes), &
      stat)
  end subroutine marker_list_int32

  subroutine marker_int64(mesh, marker, corners, sizes, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: marker
    integer(int64), intent(in), contiguous, target :: corners(:, :)
    integer(int64), intent(in), contiguous, target, optional :: sizes(:)
    class(*), intent(inout), optional :: stat
    call set_marker(mesh, marker, int64_table("corners", corners), int64_table("sizes", sizes), &
      stat)
  end subroutine marker_int64

  subroutine marker_list_int64(mesh, marker, corners, sizes, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: marker
    integer(int64), intent(in), contiguous, target :: corners(:)
    integer(int64), intent(in), contiguous, target, optional :: sizes(:)
    class(*), intent(inout), optional :: stat
    call set_marker(mesh, marker, int64_table("corners", corners), int64_table("sizes", sizes), &
      stat)
  end subroutine marker_list_int64

  subroutine distribute_int32(mesh, weights, part, stat)
    type(weft_mesh), intent(in) :: mesh
    real(c_double), intent(in), contiguous, target, optional :: weights(:)
    integer(int32), intent(in), contiguous, target :: part(:)
    class(*), intent(inout), optional :: stat
    call distribute(mesh, real_table("weights", weights), int32_table("part", part), stat)
  end subroutine distribute_int32

  subroutine distribute_int64(mesh, weights, part, stat)
    type(weft_mesh), intent(in) :: mesh
    real(c_double), intent(in), contiguous, target, optional :: weights(:)
    integer(int64), intent(in), contiguous, target, optional :: part(:)
    class(*), intent(inout), optional :: stat
    call distribute(mesh, real_table("weights", weights), int64_table("part", part), stat)
  end subroutine distribute_int64

end module weft_mesh_m

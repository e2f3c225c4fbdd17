! The calls of weft/mesh.h that give geometry.
module weft_mesh_geometry_m
  use, intrinsic :: iso_c_binding, only: c_double, c_ptr
  use weft_arguments_m, only: argument_list, c_vectors
  use weft_c_m
  use weft_columns_m, only: column, scalars, vectors
  use weft_handles_m, only: weft_mesh
  use weft_tables_m, only: planar_or_spatial
  use weft_values_m, only: c_string
  implicit none
  private
  public :: weft_mesh_get_volumes, weft_mesh_get_positions, weft_mesh_get_normals
  public :: weft_mesh_get_marker_normals

  interface weft_mesh_get_positions
    module procedure get_positions_together, get_positions_apart
  end interface weft_mesh_get_positions

  interface weft_mesh_get_normals
    module procedure get_normals_together, get_normals_apart
  end interface weft_mesh_get_normals

  interface weft_mesh_get_marker_normals
    module procedure marker_normals_together, marker_normals_apart
  end interface weft_mesh_get_marker_normals

contains

  subroutine weft_mesh_get_volumes(mesh, kind, volumes, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    real(c_double), intent(inout), target :: volumes(:)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_ptr) :: address

    call arguments%begin(mesh, "weft_mesh_get_volumes")
    call arguments%expect_room("local_"//adjustl(kind))
    address = arguments%output(scalars("volumes", volumes))
    if (arguments%accepted()) arguments%status = c_weft_mesh_get_volumes(mesh%handle, &
      c_string(kind), arguments%items(), address)
    call arguments%finish(stat)
  end subroutine weft_mesh_get_volumes

  ! `word` is the kind or the marker.
  subroutine get_vectors(mesh, action, word, columns, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: action, word
    type(column), intent(in) :: columns(3)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_vectors) :: x
    procedure(c_weft_mesh_get_positions), pointer :: get

    call arguments%begin(mesh, "weft_mesh_"//action)
    call arguments%expect_room("local_"//adjustl(word))
    get => c_weft_mesh_get_positions
    if (action == "get_normals") get => c_weft_mesh_get_normals
    if (action == "get_marker_normals") then
      get => c_weft_mesh_get_marker_normals
      call arguments%expect_room("local_nodes")
    end if
    x = arguments%output(columns)
    if (arguments%accepted()) arguments%status = get(mesh%handle, c_string(word), &
      arguments%items(), x%at(1), x%at(2), x%at(3), x%inc)
    call arguments%finish(stat)
  end subroutine get_vectors

  ! The forms that a host sees, which only name their arrays.

  subroutine get_positions_together(mesh, kind, pos, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    real(c_double), intent(inout), target :: pos(:, :)
    class(*), intent(inout), optional :: stat
    call get_vectors(mesh, "get_positions", kind, planar_or_spatial("pos", pos), stat)
  end subroutine get_positions_together

  subroutine get_positions_apart(mesh, kind, x, y, z, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    real(c_double), intent(inout), target :: x(:)
    real(c_double), intent(inout), target, optional :: y(:), z(:)
    class(*), intent(inout), optional :: stat
    call get_vectors(mesh, "get_positions", kind, vectors("", x, y, z), stat)
  end subroutine get_positions_apart

  subroutine get_normals_together(mesh, kind, normals, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    real(c_double), intent(inout), target :: normals(:, :)
    class(*), intent(inout), optional :: stat
    call get_vectors(mesh, "get_normals", kind, planar_or_spatial("normals", normals), stat)
  end subroutine get_normals_together

  subroutine get_normals_apart(mesh, kind, x, y, z, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    real(c_double), intent(inout), target :: x(:)
    real(c_double), intent(inout), target, optional :: y(:), z(:)
    class(*), intent(inout), optional :: stat
    call get_vectors(mesh, "get_normals", kind, vectors("", x, y, z), stat)
  end subroutine get_normals_apart

  subroutine marker_normals_together(mesh, marker, normals, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: marker
    real(c_double), intent(inout), target :: normals(:, :)
    class(*), intent(inout), optional :: stat
    call get_vectors(mesh, "get_marker_normals", marker, planar_or_spatial("normals", normals), &
      stat)
  end subroutine marker_normals_together

  subroutine marker_normals_apart(mesh, marker, x, y, z, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: marker
    real(c_double), intent(inout), target :: x(:)
    real(c_double), intent(inout), target, optional :: y(:), z(:)
    class(*), intent(inout), optional :: stat
    call get_vectors(mesh, "get_marker_normals", marker, vectors("", x, y, z), stat)
  end subroutine marker_normals_apart

end module weft_mesh_geometry_m

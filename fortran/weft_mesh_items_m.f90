! The calls of weft/mesh.h about a rank's items, their links and their values.
module weft_mesh_items_m
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_int64_t, c_null_char, c_null_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use weft_arguments_m, only: argument_list
  use weft_c_m
  use weft_handles_m, only: weft_halo, weft_mesh
  use weft_status_m, only: report
  use weft_tables_m
  use weft_values_m, only: c_string
  implicit none
  private
  public :: weft_mesh_get_ids, weft_mesh_get_host_ids, weft_mesh_get_links
  public :: weft_mesh_get_marker, weft_mesh_halo, weft_mesh_to_local, weft_mesh_to_host
  public :: weft_mesh_get_marker_name, weft_mesh_set_field

  interface weft_mesh_get_ids
    module procedure ids_int32, ids_int64
  end interface weft_mesh_get_ids

  interface weft_mesh_get_host_ids
    module procedure host_ids_int32, host_ids_int64
  end interface weft_mesh_get_host_ids

  interface weft_mesh_get_links
    module procedure sizes_and_links_int32, sizes_and_links_int64, links_int32, links_int64
  end interface weft_mesh_get_links

  interface weft_mesh_get_marker
    module procedure marker_int32, marker_int64
  end interface weft_mesh_get_marker

  interface weft_mesh_to_local
    module procedure to_local_real, to_local_int32, to_local_int64
  end interface weft_mesh_to_local

  interface weft_mesh_to_host
    module procedure to_host_real, to_host_int32, to_host_int64
  end interface weft_mesh_to_host

contains

  ! Takes two calls, so that ids too large for one rank's integers fail on all.
  subroutine get_ids(mesh, kind, ids, owners, of_host, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    type(table), intent(in) :: ids, owners
    logical, intent(in) :: of_host
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(staged_table), target :: c_ids, c_owners

    call arguments%begin(mesh, "weft_mesh_get_"//trim(merge("host_ids", "ids     ", of_host)))
    call check_items(arguments, ids)
    call check_items(arguments, owners)
    call c_ids%stage(arguments, ids)
    call c_owners%stage(arguments, owners)
    if (arguments%accepted() .and. of_host) then
      arguments%status = c_weft_mesh_get_host_ids(mesh%handle, c_string(kind), ids%length, &
        c_ids%address)
    else if (arguments%accepted()) then
      arguments%status = c_weft_mesh_get_ids(mesh%handle, c_string(kind), ids%length, &
        c_ids%address, c_null_ptr)
    end if
    call c_ids%check_range(arguments)
    if (arguments%accepted()) arguments%status = c_weft_mesh_get_ids(mesh%handle, c_string(kind), &
      owners%length, c_null_ptr, c_owners%address)
    call c_ids%deliver(arguments)
    call c_owners%deliver(arguments)
    call arguments%finish(stat)
  end subroutine get_ids

  subroutine get_links(mesh, from, to, sizes, links, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: from, to
    type(table), intent(in) :: sizes, links
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(staged_table), target :: c_sizes, c_links

    call arguments%begin(mesh, "weft_mesh_get_links")
    call c_sizes%stage(arguments, sizes)
    call c_links%stage(arguments, links)
    if (arguments%accepted()) arguments%status = c_weft_mesh_get_links(mesh%handle, &
      c_string(from), c_string(to), sizes%length, c_sizes%address, &
      merge(links%width, 0_int64, links%rank > 1), links%numbers(), c_links%address)
    call c_sizes%deliver(arguments)
    call c_links%deliver(arguments)
    call arguments%finish(stat)
  end subroutine get_links

  subroutine weft_mesh_get_marker_name(mesh, index, name, stat)
    type(weft_mesh), intent(in) :: mesh
    class(*), intent(in) :: index
    character(*), intent(inout) :: name
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    character(len(name) + 1, c_char) :: text
    integer(c_int64_t) :: number

    ! The call is local, and so is a refusal with a null handle.
    call arguments%begin(weft_mesh(), "weft_mesh_get_marker_name")
    number = arguments%whole_number("index", index)
    if (arguments%accepted()) arguments%status = c_weft_mesh_get_marker_name(mesh%handle, number, &
      len(text, c_int64_t), text)
    if (arguments%accepted()) name = text(:scan(text, c_null_char) - 1)
    call arguments%finish(stat)
  end subroutine weft_mesh_get_marker_name

  subroutine get_marker(mesh, marker, kind, flags, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: marker, kind
    type(table), intent(in) :: flags
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(staged_table), target :: c_flags

    call arguments%begin(mesh, "weft_mesh_get_marker")
    call c_flags%stage(arguments, flags)
    if (arguments%accepted()) arguments%status = c_weft_mesh_get_marker(mesh%handle, &
      c_string(marker), c_string(kind), flags%length, c_flags%address)
    call c_flags%deliver(arguments)
    call arguments%finish(stat)
  end subroutine get_marker

  subroutine weft_mesh_halo(mesh, kind, halo, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    type(weft_halo), intent(out) :: halo
    class(*), intent(inout), optional :: stat
    call report(c_weft_mesh_halo(mesh%handle, c_string(kind), halo%handle), stat)
  end subroutine weft_mesh_halo

  subroutine move(mesh, kind, host, local, to_local, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    type(table), intent(in) :: host, local
    logical, intent(in) :: to_local
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(staged_table), target :: given, here

    call arguments%begin(mesh, "weft_mesh_to_"//trim(merge("local", "host ", to_local)))
    call check_rows(arguments, host, host%width, "host_"//trim(adjustl(kind)))
    call check_rows(arguments, local, host%width, &
      merge("local_", "owned_", to_local)//trim(adjustl(kind)))
    call given%stage(arguments, host)
    call here%stage(arguments, local)
    if (arguments%accepted()) then
      associate (handle => mesh%handle, width => host%width, status => arguments%status)
        if (to_local .and. host%is_real()) then
          status = c_weft_mesh_to_local(handle, c_string(kind), width, given%address, here%address)
        else if (to_local) then
          status = c_weft_mesh_to_local_int(handle, c_string(kind), width, given%address, &
            here%address)
        else if (host%is_real()) then
          status = c_weft_mesh_to_host(handle, c_string(kind), width, here%address, given%address)
        else
          status = c_weft_mesh_to_host_int(handle, c_string(kind), width, here%address, &
            given%address)
        end if
      end associate
    end if
    if (to_local) call here%deliver(arguments)
    if (.not. to_local) call given%deliver(arguments)
    call arguments%finish(stat)
  end subroutine move

  ! Without values it removes the field.
  subroutine weft_mesh_set_field(mesh, kind, name, values, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind, name
    real(c_double), intent(in), contiguous, target, optional :: values(..)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(table) :: rows

    call arguments%begin(mesh, "weft_mesh_set_field")
    rows = real_table("values", values)
    if (rows%given) call check_rows(arguments, rows, rows%width, "owned_"//trim(adjustl(kind)))
    if (arguments%accepted()) arguments%status = c_weft_mesh_set_field(mesh%handle, &
      c_string(kind), c_string(name), merge(rows%width, 0_int64, rows%given), rows%first)
    call arguments%finish(stat)
  end subroutine weft_mesh_set_field

  ! The forms that a host sees, which only name their arrays.

  subroutine ids_int32(mesh, kind, ids, owners, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    integer(int32), intent(inout), contiguous, target :: ids(:)
    integer(int32), intent(inout), contiguous, target, optional :: owners(:)
    class(*), intent(inout), optional :: stat
    call get_ids(mesh, kind, int32_table("ids", ids), int32_table("owners", owners), .false., stat)
  end subroutine ids_int32

  subroutine ids_int64(mesh, kind, ids, owners, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    integer(int64), intent(inout), contiguous, target :: ids(:)
    integer(int64), intent(inout), contiguous, target, optional :: owners(:)
    class(*), intent(inout), optional :: stat
    call get_ids(mesh, kind, int64_table("ids", ids), int64_table("owners", owners), .false., stat)
  end subroutine ids_int64

  subroutine host_ids_int32(mesh, kind, ids, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    integer(int32), intent(inout), contiguous, target :: ids(:)
    class(*), intent(inout), optional :: stat
    call get_ids(mesh, kind, int32_table("ids", ids), table(), .true., stat)
  end subroutine host_ids_int32

  subroutine host_ids_int64(mesh, kind, ids, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    integer(int64), intent(inout), contiguous, target :: ids(:)
    class(*), intent(inout), optional :: stat
    call get_ids(mesh, kind, int64_table("ids", ids), table(), .true., stat)
  end subroutine host_ids_int64

  subroutine sizes_and_links_int32(mesh, from, to, sizes, links, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: from, to
    integer(int32), intent(inout), contiguous, target :: sizes(:)
    integer(int32), intent(inout), contiguous, target, optional :: links(..)
    class(*), intent(inout), optional :: stat
    call get_links(mesh, from, to, int32_table("sizes", sizes), int32_table("links", links), stat)
  end subroutine sizes_and_links_int32

  subroutine links_int32(mesh, from, to, links, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: from, to
    integer(int32), intent(inout), contiguous, target :: links(:, :)
    class(*), intent(inout), optional :: stat
    call get_links(mesh, from, to, table(), int32_table("links", links), stat)
  end subroutine links_int32

  subroutine sizes_and_links_int64(mesh, from, to, sizes, links, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: from, to
    integer(int64), intent(inout), contiguous, target :: sizes(:)
    integer(int64), intent(inout), contiguous, target, optional :: links(..)
    class(*), intent(inout), optional :: stat
    call get_links(mesh, from, to, int64_table("sizes", sizes), int64_table("links", links), stat)
  end subroutine sizes_and_links_int64

  subroutine links_int64(mesh, from, to, links, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: from, to
    integer(int64), intent(inout), contiguous, target :: links(:, :)
    class(*), intent(inout), optional :: stat
    call get_links(mesh, from, to, table(), int64_table("links", links), stat)
  end subroutine links_int64

  subroutine marker_int32(mesh, marker, kind, flags, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: marker, kind
    integer(int32), intent(inout), contiguous, target :: flags(:)
    class(*), intent(inout), optional :: stat
    call get_marker(mesh, marker, kind, int32_table("flags", flags), stat)
  end subroutine marker_int32

  subroutine marker_int64(mesh, marker, kind, flags, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: marker, kind
    integer(int64), intent(inout), contiguous, target :: flags(:)
    class(*), intent(inout), optional :: stat
    call get_marker(mesh, marker, kind, int64_table("flags", flags), stat)
  end subroutine marker_int64

  subroutine to_local_real(mesh, kind, host_values, local_values, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    real(c_double), intent(in), contiguous, target :: host_values(..)
    real(c_double), intent(inout), contiguous, target :: local_values(..)
    class(*), intent(inout), optional :: stat
    call move(mesh, kind, real_table("host_values", host_values), real_table("local_values", &
      local_values), .true., stat)
  end subroutine to_local_real

  subroutine to_local_int32(mesh, kind, host_values, local_values, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    integer(int32), intent(in), contiguous, target :: host_values(..)
    integer(int32), intent(inout), contiguous, target :: local_values(..)
    class(*), intent(inout), optional :: stat
    call move(mesh, kind, int32_table("host_values", host_values), int32_table("local_values", &
      local_values), .true., stat)
  end subroutine to_local_int32

  subroutine to_local_int64(mesh, kind, host_values, local_values, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    integer(int64), intent(in), contiguous, target :: host_values(..)
    integer(int64), intent(inout), contiguous, target :: local_values(..)
    class(*), intent(inout), optional :: stat
    call move(mesh, kind, int64_table("host_values", host_values), int64_table("local_values", &
      local_values), .true., stat)
  end subroutine to_local_int64

  subroutine to_host_real(mesh, kind, local_values, host_values, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    real(c_double), intent(in), contiguous, target :: local_values(..)
    real(c_double), intent(inout), contiguous, target :: host_values(..)
    class(*), intent(inout), optional :: stat
    call move(mesh, kind, real_table("host_values", host_values), real_table("local_values", &
      local_values), .false., stat)
  end subroutine to_host_real

  subroutine to_host_int32(mesh, kind, local_values, host_values, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    integer(int32), intent(in), contiguous, target :: local_values(..)
    integer(int32), intent(inout), contiguous, target :: host_values(..)
    class(*), intent(inout), optional :: stat
    call move(mesh, kind, int32_table("host_values", host_values), int32_table("local_values", &
      local_values), .false., stat)
  end subroutine to_host_int32

  subroutine to_host_int64(mesh, kind, local_values, host_values, stat)
    type(weft_mesh), intent(in) :: mesh
    character(*), intent(in) :: kind
    integer(int64), intent(in), contiguous, target :: local_values(..)
    integer(int64), intent(inout), contiguous, target :: host_values(..)
    class(*), intent(inout), optional :: stat
    call move(mesh, kind, int64_table("host_values", host_values), int64_table("local_values", &
      local_values), .false., stat)
  end subroutine to_host_int64

end module weft_mesh_items_m

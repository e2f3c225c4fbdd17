! The namelist &airfoil. airfoil.nml explains it and holds the defaults; a user's is read on top.
module settings
  use driver
  use weft
  implicit none
  private
  public :: read_settings, set_up

  character(4096), protected, public :: file = ""
  real(dp), protected, public :: mach = 0, angle_of_attack = 0, gamma = 0
  real(dp), protected, public :: reference_area = 0, reference_length = 0, moment_x = 0
  integer, protected, public :: cells = 0
  character(256) :: markers(200) = "", kinds(200) = "", scheme = ""
  real(dp) :: tolerance = 0
  integer :: max_iterations = 0
  namelist /airfoil/ mach, angle_of_attack, gamma, cells, file, markers, kinds, reference_area, &
    reference_length, moment_x, scheme, tolerance, max_iterations

contains

  subroutine read_settings()
    call read_namelist(example_folder//"/airfoil.nml")
    if (is_namelist(input)) then
      call read_namelist(input)
      if (file /= "") file = beside(input, file)
    else
      file = input
    end if
    if (cells < 8 .or. cells > 4096) call give_up(input//": cells must be from 8 to 4096")
    if (any((markers == "") .neqv. (kinds == ""))) &
      call give_up(input//": markers and kinds must be equally many")
  end subroutine read_settings

  subroutine read_namelist(path)
    character(*), intent(in) :: path
    type(namelist_copy) :: copy

    copy = open_namelist(path)
    read (copy%unit, airfoil, iostat=copy%failure, iomsg=copy%message)
    call close_namelist(copy, "airfoil")
  end subroutine read_namelist

  ! Sets the solver's keys and its boundaries.
  subroutine set_up(mesh, euler)
    type(weft_mesh), intent(in) :: mesh
    type(weft_euler), intent(in) :: euler
    character(len(markers)) :: name
    integer :: i, marker_count, stat

    call set_key(euler, "mach", mach)
    call set_key(euler, "angle_of_attack", angle_of_attack)
    call set_key(euler, "gamma", gamma)
    call set_key(euler, "reference_area", reference_area)
    call set_key(euler, "reference_length", reference_length)
    call set_key(euler, "moment_x", moment_x)
    call set_key(euler, "scheme", scheme)
    call set_key(euler, "tolerance", tolerance)
    call set_key(euler, "max_iterations", max_iterations)

    call weft_get(mesh, "markers", marker_count)
    do i = 1, marker_count
      call weft_mesh_get_marker_name(mesh, i, name, stat)
      call check(stat)
      if (all(lower(markers) /= lower(name))) call set_boundary(name, likely_kind(lower(name)))
    end do
    do i = 1, size(markers)
      if (markers(i) /= "") call set_boundary(markers(i), kinds(i))
    end do

  contains

    subroutine set_boundary(marker, condition)
      character(*), intent(in) :: marker, condition

      call weft_euler_boundary(euler, marker, condition, stat)
      call check(stat)
      call say('The marker "'//trim(marker)//'" has the kind '//condition)
    end subroutine set_boundary

  end subroutine set_up

  character(8) function likely_kind(name)
    character(*), intent(in) :: name
    character(*), parameter :: open_words(*) = [character(6) :: "far", "free", "outer", "inlet", &
      "outlet", "flow"]
    integer :: i

    likely_kind = "wall"
    if (any([(index(name, trim(open_words(i))) > 0, i=1, size(open_words))])) &
      likely_kind = "farfield"
    if (index(name, "sym") > 0) likely_kind = "symmetry"
  end function likely_kind

  elemental function lower(text)
    character(*), intent(in) :: text
    character(len(text)) :: lower
    integer :: i

    lower = text
    do i = 1, len_trim(text)
      if (lge(text(i:i), "A") .and. lle(text(i:i), "Z")) lower(i:i) = achar(iachar(text(i:i)) + 32)
    end do
  end function lower

end module settings

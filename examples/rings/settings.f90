! The namelist &rings. rings.nml explains it and holds the defaults; a user's own is read on top.
module settings
  use, intrinsic :: ieee_arithmetic, only: ieee_is_finite
  use driver
  use weft
  implicit none
  private
  public :: set_up

  character(4096), protected, public :: file = ""
  real(dp), protected, public :: radius = 0, gap = 0, tilt = 0, circulation = 0, core_radius = 0
  real(dp), protected, public :: temperature = 0, duration = 0
  integer, protected, public :: points = 0, snapshots = 0
  character(64) :: boundary_x = "", boundary_y = "", boundary_z = ""
  real(dp) :: origin_x = 0, origin_y = 0, origin_z = 0, length_x = 0, length_y = 0, length_z = 0
  real(dp) :: resolution = 0, tolerance = 0
  integer :: substeps = 0
  namelist /rings/ radius, gap, tilt, points, file, circulation, core_radius, temperature, &
    boundary_x, boundary_y, boundary_z, origin_x, origin_y, origin_z, &
    length_x, length_y, length_z, resolution, tolerance, substeps, duration, snapshots

contains

  ! Reads the settings, and sets the tangle's keys.
  subroutine set_up(tangle)
    type(weft_tangle), intent(in) :: tangle

    call read_namelist(example_folder//"/rings.nml")
    if (is_namelist(input)) then
      call read_namelist(input)
      if (file /= "") file = beside(input, file)
    else
      file = input
    end if
    if (.not. all(ieee_is_finite([radius, gap, tilt, temperature, resolution, duration]))) &
      call give_up(input//": every number must be finite")
    if (duration < 0) call give_up(input//": duration must not be negative")
    if (snapshots < 1) call give_up(input//": snapshots must be at least 1")

    call set_axis("x", boundary_x, origin_x, length_x)
    call set_axis("y", boundary_y, origin_y, length_y)
    call set_axis("z", boundary_z, origin_z, length_z)
    call set_key(tangle, "circulation", circulation)
    call set_key(tangle, "core_radius", core_radius)
    call set_key(tangle, "tolerance", tolerance)
    if (abs(temperature) > 0) call set_key(tangle, "temperature", temperature)
    if (abs(resolution) > 0) call set_key(tangle, "resolution", resolution)
    call set_key(tangle, "substeps", substeps)

  contains

    subroutine set_axis(axis, boundary, origin, length)
      character(*), intent(in) :: axis, boundary
      real(dp), intent(in) :: origin, length

      call set_key(tangle, "boundary_"//axis, boundary)
      call set_key(tangle, "origin_"//axis, origin)
      call set_key(tangle, "length_"//axis, length)
    end subroutine set_axis

  end subroutine set_up

  subroutine read_namelist(path)
    character(*), intent(in) :: path
    type(namelist_copy) :: copy

    copy = open_namelist(path)
    read (copy%unit, rings, iostat=copy%failure, iomsg=copy%message)
    call close_namelist(copy, "rings")
  end subroutine read_namelist

end module settings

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
    integer :: stat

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
    call set_real("circulation", circulation)
    call set_real("core_radius", core_radius)
    call set_real("tolerance", tolerance)
    if (abs(temperature) > 0) call set_real("temperature", temperature)
    if (abs(resolution) > 0) call set_real("resolution", resolution)
    call weft_set(tangle, "substeps", substeps, stat)
    call check(stat)

  contains

    subroutine set_axis(axis, boundary, origin, length)
      character(*), intent(in) :: axis, boundary
      real(dp), intent(in) :: origin, length

      call weft_set(tangle, "boundary_"//axis, boundary, stat)
      call check(stat)
      call set_real("origin_"//axis, origin)
      call set_real("length_"//axis, length)
    end subroutine set_axis

    subroutine set_real(key, value)
      character(*), intent(in) :: key
      real(dp), intent(in) :: value

      call weft_set(tangle, key, value, stat)
      call check(stat)
    end subroutine set_real

  end subroutine set_up

  subroutine read_namelist(path)
    character(*), intent(in) :: path
    character(1000) :: message
    integer :: unit, failure

    unit = open_namelist(path)
    read (unit, rings, iostat=failure, iomsg=message)
    close (unit)
    call check_namelist(path, "rings", failure, message)
  end subroutine read_namelist

end module settings

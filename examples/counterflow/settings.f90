! The namelist &counterflow. counterflow.nml explains it and holds the defaults; a checkpoint's
! settings are read on top of those, and then a user's own namelist.
module settings
  use, intrinsic :: ieee_arithmetic, only: ieee_is_finite
  use driver
  use weft
  implicit none
  private
  public :: set_up

  character(4096), protected, public :: checkpoint = ""
  real(dp), protected, public :: temperature = 0, speed = 0, side = 0, radius = 0
  real(dp), protected, public :: resolution = 0, tolerance = 0, duration = 0, settling = 0
  integer, protected, public :: rings = 0, seed = 0, substeps = 0, snapshots = 0, samples = 0
  logical, protected, public :: walls = .false.
  namelist /counterflow/ temperature, speed, side, walls, rings, radius, seed, checkpoint, &
    resolution, tolerance, substeps, duration, settling, snapshots, samples

contains

  ! Reads the settings, loads the checkpoint if there is one, and sets the tangle's keys.
  subroutine set_up(tangle)
    type(weft_tangle), intent(in) :: tangle
    character(:), allocatable :: source
    logical :: has_namelist

    call read_namelist(example_folder//"/counterflow.nml")
    has_namelist = is_namelist(input)
    source = input
    if (has_namelist) then
      call read_namelist(input)
      source = ""
      if (checkpoint /= "") source = beside(input, checkpoint)
    end if
    if (source /= "") then
      call load(tangle, source)
      if (has_namelist) call read_namelist(input)
    end if
    checkpoint = source

    if (.not. all(ieee_is_finite([temperature, speed, side, radius, resolution, tolerance, &
      duration, settling]))) call give_up(input//": every number must be finite")
    if (min(speed, side, radius, resolution, duration) <= 0) &
      call give_up(input//": speed, side, radius, resolution and duration must be above 0")
    if (min(rings, snapshots, samples) < 1) &
      call give_up(input//": rings, snapshots and samples must be at least 1")
    if (real(snapshots, dp)*samples > 1e9_dp) call give_up(input//": over a billion samples")
    call set_keys(tangle)
  end subroutine set_up

  subroutine read_namelist(path)
    character(*), intent(in) :: path
    type(namelist_copy) :: copy

    copy = open_namelist(path)
    read (copy%unit, counterflow, iostat=copy%failure, iomsg=copy%message)
    call close_namelist(copy, "counterflow")
  end subroutine read_namelist

  subroutine load(tangle, path)
    type(weft_tangle), intent(in) :: tangle
    character(*), intent(in) :: path
    character(16) :: boundary
    integer :: stat

    call weft_load(tangle, path, stat)
    call check(stat)
    call weft_get(tangle, "temperature", temperature)
    call weft_get(tangle, "normal_velocity_x", speed)
    call weft_get(tangle, "length_x", side)
    call weft_get(tangle, "boundary_x", boundary)
    if (boundary /= "periodic" .or. speed <= 0) call give_up(path// &
      ": this tangle is no counterflow, which needs a periodic x and a normal_velocity_x above 0")
    call weft_get(tangle, "boundary_y", boundary)
    walls = boundary == "wall"
    call weft_get(tangle, "resolution", resolution)
    call weft_get(tangle, "tolerance", tolerance)
    call weft_get(tangle, "substeps", substeps)
  end subroutine load

  subroutine set_keys(tangle)
    type(weft_tangle), intent(in) :: tangle
    character(*), parameter :: axes(3) = ["x", "y", "z"]
    integer :: axis, stat

    do axis = 1, 3
      call weft_set(tangle, "boundary_"//axes(axis), "periodic")
      call weft_set(tangle, "length_"//axes(axis), side, stat)
      call check(stat)
    end do
    if (walls) call weft_set(tangle, "boundary_y", "wall")
    call weft_set(tangle, "normal_velocity_x", speed, stat)
    call check(stat)
    call weft_set(tangle, "temperature", temperature, stat)
    call check(stat)
    call weft_set(tangle, "resolution", resolution, stat)
    call check(stat)
    call weft_set(tangle, "tolerance", tolerance, stat)
    call check(stat)
    call weft_set(tangle, "substeps", substeps, stat)
    call check(stat)
  end subroutine set_keys

end module settings

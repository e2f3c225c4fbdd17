! The namelist &galaxies. spheres.nml, gadget.nml and table.nml explain it, and hold the defaults
! for each source of bodies; a user's own namelist is read on top of those.
module settings
  use, intrinsic :: ieee_arithmetic, only: ieee_is_finite
  use, intrinsic :: iso_fortran_env, only: int64
  use driver
  use weft
  implicit none
  private
  public :: read_settings, apply_settings

  character(4096), protected, public :: file = ""
  real(dp), protected, public :: gravity = 1, softening = 0, tolerance = 0, duration = 0, dt = 0
  integer, protected, public :: snapshots = 0, bodies = 0
  real(dp), protected, public :: mass_ratio = 0, separation = 0, offset = 0, speed = 0, spin = 0
  namelist /galaxies/ file, gravity, softening, tolerance, duration, dt, snapshots, &
    bodies, mass_ratio, separation, offset, speed, spin

  character(:), allocatable :: defaults, own_namelist

contains

  subroutine read_settings()
    character(:), allocatable :: source

    source = input
    own_namelist = ""
    if (is_namelist(input)) then
      own_namelist = input
      call read_namelist(own_namelist)
      source = ""
      if (file /= "") source = beside(own_namelist, file)
    end if

    defaults = example_folder//"/table.nml"
    if (is_snapshot(source)) defaults = example_folder//"/gadget.nml"
    if (source == "") defaults = example_folder//"/spheres.nml"
    call read_namelist(defaults)
    if (own_namelist /= "") call read_namelist(own_namelist)
    file = source

    if (.not. all(ieee_is_finite([gravity, softening, duration, dt, mass_ratio, separation, &
      offset, speed, spin]))) call give_up(own_namelist//": every number must be finite")
    if (gravity <= 0) call give_up(own_namelist//": gravity must be above 0")
    if (snapshots < 1) call give_up(own_namelist//": snapshots must be at least 1")
  end subroutine read_settings

  subroutine read_namelist(path)
    character(*), intent(in) :: path
    type(namelist_copy) :: copy

    copy = open_namelist(path)
    read (copy%unit, galaxies, iostat=copy%failure, iomsg=copy%message)
    call close_namelist(copy, "galaxies")
  end subroutine read_namelist

  ! Whether the file starts as HDF5 does, or with the length of GADGET's first record in either byte
  ! order. A name that is no file can only be the stem of a split snapshot.
  logical function is_snapshot(path)
    character(*), intent(in) :: path
    character(*), parameter :: zero = char(0)
    character(4) :: first
    integer :: unit, failure

    is_snapshot = .true.
    open (newunit=unit, file=path, access="stream", action="read", status="old", iostat=failure)
    if (failure /= 0) return
    first = ""
    read (unit, iostat=failure) first
    close (unit)
    is_snapshot = first == char(137)//"HDF" .or. index(first, zero//zero) > 0
  end function is_snapshot

  ! Sets the keys, fills in what the namelists leave open, and shortens dt so that each snapshot
  ! falls on a step.
  subroutine apply_settings(nbody, steps)
    type(weft_nbody), intent(in) :: nbody
    integer, intent(out) :: steps
    integer :: stat

    call weft_set(nbody, "gravity", gravity)
    call weft_set(nbody, "tolerance", tolerance, stat)
    call check(stat)
    if (softening < 0 .or. duration <= 0 .or. dt <= 0) call choose_scales(nbody)
    call weft_set(nbody, "softening_kernel", "spline")
    call weft_set(nbody, "softening", softening)

    if (duration/dt + snapshots > 1e9_dp) call give_up("duration and dt make over a billion steps")
    steps = snapshots*ceiling(duration/dt/snapshots*(1 - 1e-9_dp))
    dt = duration/steps
    call print_settings(nbody, steps)
  end subroutine apply_settings

  ! Takes the scales from R, the harmonic mean distance of all pairs, weighted by their masses.
  subroutine choose_scales(nbody)
    type(weft_nbody), intent(in) :: nbody
    real(dp), allocatable :: masses(:)
    real(dp) :: mass, pairs, potential, radius, dynamical_time
    integer(int64) :: total
    integer :: held, stat

    call weft_get(nbody, "bodies", total)
    call weft_get(nbody, "local_bodies", held)
    allocate (masses(held))
    call weft_nbody_get_masses(nbody, mass=masses)
    mass = sum_over_ranks(sum(masses))
    pairs = sum_over_ranks(sum(masses*(mass - masses)))/2
    call weft_measure(nbody, "potential_energy", potential, stat)
    call check(stat)
    if (potential >= 0 .or. pairs <= 0) call give_up("These bodies have no potential energy "// &
      "to take scales from; give softening, duration and dt in a namelist.")

    radius = gravity*pairs/abs(potential)
    dynamical_time = radius*sqrt(radius/(gravity*mass))
    if (softening < 0) softening = merge(0.0_dp, radius/25, total < 100)
    if (duration <= 0) duration = 5*dynamical_time
    if (dt <= 0) dt = dynamical_time/merge(2000, 100, total < 100)
  end subroutine choose_scales

  subroutine print_settings(nbody, steps)
    type(weft_nbody), intent(in) :: nbody
    integer, intent(in) :: steps
    character(*), parameter :: three = "(2x, 3(a, ' = ', 1pg0.6, :, ', '))"
    character(*), parameter :: two_and_a_count = "(2x, 2(a, ' = ', 1pg0.6, ', '), a, ' = ', i0)"
    integer(int64) :: total
    character(200) :: line

    call say("! These settings come from "//defaults)
    if (own_namelist /= "") call say("! and "//own_namelist)
    call say("! To change them, save them in a file, and pass that as INPUT.")
    call say("&galaxies")
    if (file == "") then
      write (line, two_and_a_count) "mass_ratio", mass_ratio, "spin", spin, "bodies", bodies
      call say(line)
      write (line, three) "separation", separation, "offset", offset, "speed", speed
      call say(line)
    else
      call say('  file = "'//trim(file)//'"')
    end if
    write (line, three) "gravity", gravity, "softening", softening, "tolerance", tolerance
    call say(line)
    write (line, two_and_a_count) "duration", duration, "dt", dt, "snapshots", snapshots
    call say(line)
    call say("/")
    call weft_get(nbody, "bodies", total)
    write (line, "('Moving ', i0, ' bodies for ', i0, ' steps')") total, steps
    call say(line)
  end subroutine print_settings

end module settings

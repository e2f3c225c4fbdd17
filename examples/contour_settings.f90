! The namelist &contours, which patches, tripole and gamma_plane share. Each has its defaults in its
! own NAME.nml, and a user's are read on top.
module contour_settings
  use, intrinsic :: ieee_arithmetic, only: ieee_is_finite
  use driver
  use weft
  implicit none
  private
  public :: set_up_contours

  integer, parameter :: most_circles = 200
  real(dp), parameter :: unset = -huge(1.0_dp)

  real(dp), protected, public :: radii(most_circles) = unset, jumps(most_circles) = unset
  real(dp), protected, public :: centre(2) = 0, wobble = 0, gamma = 0, dt = 0, duration = 0
  integer, protected, public :: circles = 0, snapshots = 1
  character(4096), protected, public :: file = ""
  real(dp) :: background_radius = 0, resolution = 0, tolerance = 1e-6_dp
  integer :: nodes = 0, lobes = 2, rings = 0
  logical :: redistribute = .true., surgery = .true.
  namelist /contours/ radii, jumps, centre, nodes, wobble, lobes, file, gamma, background_radius, &
    rings, resolution, tolerance, redistribute, surgery, dt, duration, snapshots

contains

  ! Reads the settings of the example with this name, sets the keys, and adds the contours.
  subroutine set_up_contours(name, flow)
    character(*), intent(in) :: name
    type(weft_contours), intent(in) :: flow
    integer :: stat

    call read_settings(name)
    call set_key(flow, "resolution", resolution)
    call set_key(flow, "tolerance", tolerance)
    call set_key(flow, "gamma", gamma)
    call set_key(flow, "background_radius", background_radius)
    call weft_set(flow, "redistribute", merge(1, 0, redistribute))
    call weft_set(flow, "surgery", merge(1, 0, surgery))
    if (file == "") then
      call add_vortex(flow)
    else
      call weft_contours_read(flow, file, stat)
      call check(stat)
    end if
    if (abs(gamma) > 0 .and. rings /= 0) then
      call weft_contours_add_background(flow, rings, stat)
      call check(stat)
    end if
  end subroutine set_up_contours

  subroutine read_settings(name)
    character(*), intent(in) :: name

    call read_on_top(example_folder//"/"//name//".nml")
    if (is_namelist(input)) then
      call read_on_top(input)
      if (file /= "") file = beside(input, file)
    else
      file = input
    end if
    circles = count(radii > unset)
    if (any(radii(:circles) <= 0) .or. count(jumps > unset) /= circles) &
      call give_up(input//": give as many jumps as radii, which must be more than 0")
    if (dt <= 0 .or. duration < 0) call give_up(input//": dt and duration must be positive")
    if (duration/1e6_dp > dt) call give_up(input//": dt would take over a million steps")
    if (snapshots < 1 .or. snapshots > 9999) call give_up(input//": snapshots must be 1 to 9999")
    if (nodes < 3 .or. nodes > 10**7) call give_up(input//": nodes must be 3 to 10,000,000")
  end subroutine read_settings

  ! A list of radii or jumps replaces the whole of the earlier one.
  subroutine read_on_top(path)
    character(*), intent(in) :: path
    real(dp) :: old_radii(most_circles), old_jumps(most_circles)
    type(namelist_copy) :: copy

    old_radii = radii
    old_jumps = jumps
    radii = unset
    jumps = unset
    copy = open_namelist(path)
    read (copy%unit, contours, iostat=copy%failure, iomsg=copy%message)
    call close_namelist(copy, "contours")
    if (.not. all(ieee_is_finite([radii, jumps, dt, duration]))) &
      call give_up(path//": every number must be finite")
    if (all(radii <= unset)) radii = old_radii
    if (all(jumps <= unset)) jumps = old_jumps
  end subroutine read_on_top

  ! Any rank may add contours. Here rank 0 adds them all.
  subroutine add_vortex(flow)
    type(weft_contours), intent(in) :: flow
    real(dp), allocatable :: pos(:, :)
    real(dp) :: angle
    integer :: own, circle, node, stat

    own = merge(circles, 0, rank == 0)
    allocate (pos(2, nodes*own))
    do circle = 1, own
      do node = 1, nodes
        angle = 2*acos(-1.0_dp)*(node - 1)/nodes
        pos(:, (circle - 1)*nodes + node) = &
          centre + radii(circle)*(1 + wobble*cos(lobes*angle))*[cos(angle), sin(angle)]
      end do
    end do
    call weft_contours_add(flow, spread(nodes, 1, own), jumps(:own), pos, stat)
    call check(stat)
  end subroutine add_vortex

end module contour_settings

! A quantum vortex ring drags the normal fluid along, and hands it its momentum.
program two_fluid
  use, intrinsic :: ieee_arithmetic, only: ieee_is_finite
  use driver
  use flow_driver
  use weft
  implicit none
  real(dp) :: temperature = 0, side = 0, radius = 0, smoothing = 0, duration = 0
  integer :: cells = 0, points = 0, samples = 0
  namelist /ring/ temperature, side, cells, smoothing, radius, points, duration, samples

  real(dp), parameter :: pi = acos(-1.0_dp)
  type(weft_context) :: context
  type(weft_flow) :: flow
  type(weft_tangle) :: coupled, alone
  real(dp) :: density_ratio, first_impulse, gained, lost
  integer :: sample, history, stat

  call start(context)
  call read_settings()
  call make_ring(coupled)
  call make_ring(alone)
  call weft_flow_create(context, [cells, cells, cells], flow, stat)
  call check(stat)
  call weft_set(flow, "length_x", side)
  call weft_set(flow, "length_y", side)
  call weft_set(flow, "length_z", side)
  call weft_set(flow, "viscosity", measure_of(coupled, "normal_viscosity"))
  call weft_flow_attach(flow, coupled)

  call weft_get(coupled, "density_ratio", density_ratio)
  first_impulse = measure_of(coupled, "impulse_z")
  if (rank == 0) open (newunit=history, file="history.csv", action="write", status="replace")
  if (rank == 0) write (history, "(a)") "time,radius,radius_alone,gained,lost,side"
  call record(0)
  do sample = 1, samples
    call advance_flow(flow, duration/samples)
    call weft_tangle_step(alone, duration/samples, stat)
    call check(stat)
    call record(sample)
  end do
  if (rank == 0) close (history)
  call save_snapshot(coupled, 0)
  call weft_write(flow, "flow.vtkhdf", stat)
  call check(stat)

  call say("Results")
  call compare("momentum gained, m^4/s", gained, lost, "ring's")
  call compare("radius at the end, m", radius_of(coupled), radius_of(alone), "one way")
  if (measure_of(coupled, "removed_loops") > 0) call say("The ring became too small and was " &
    //"removed, with the last of its momentum.")
  call weft_destroy(flow)
  call weft_destroy(coupled)
  call weft_destroy(alone)
  call finish(context)

contains

  subroutine read_settings()
    call read_namelist(example_folder//"/two_fluid.nml")
    if (input /= "") call read_namelist(input)
    if (.not. all(ieee_is_finite([temperature, side, radius, smoothing, duration]))) &
      call give_up(input//": every number must be finite")
    if (min(side, duration, temperature) <= 0 .or. samples < 1) &
      call give_up(input//": temperature, side, duration and samples must be above 0")
    if (2*radius >= side) call give_up(input//": the ring must fit into the cube")
  end subroutine read_settings

  subroutine read_namelist(path)
    character(*), intent(in) :: path
    type(namelist_copy) :: copy

    copy = open_namelist(path)
    read (copy%unit, ring, iostat=copy%failure, iomsg=copy%message)
    call close_namelist(copy, "ring")
  end subroutine read_namelist

  subroutine make_ring(tangle)
    type(weft_tangle), intent(out) :: tangle
    character(*), parameter :: axes(3) = ["x", "y", "z"]
    integer :: axis

    call weft_tangle_create(context, tangle)
    do axis = 1, 3
      call weft_set(tangle, "boundary_"//axes(axis), "periodic")
      call weft_set(tangle, "length_"//axes(axis), side)
    end do
    call weft_set(tangle, "temperature", temperature, stat)
    call check(stat)
    call weft_set(tangle, "smoothing", smoothing, stat)
    call check(stat)
    call weft_tangle_add_ring(tangle, centre=side*[0.5_dp, 0.5_dp, 0.2_dp], &
      normal=[0.0_dp, 0.0_dp, 1.0_dp], radius=radius, points=points, stat=stat)
    call check(stat)
  end subroutine make_ring

  ! Momenta are over the normal fluid's density.
  subroutine record(number)
    integer, intent(in) :: number
    real(dp) :: radii(2)

    gained = measure_of(flow, "momentum_z")*side**3
    lost = density_ratio*(first_impulse - measure_of(coupled, "impulse_z"))
    radii = [radius_of(coupled), radius_of(alone)]
    if (rank == 0) write (history, "(*(g0, :, ','))") duration*number/samples, radii, gained, &
      lost, side
  end subroutine record

  real(dp) function radius_of(tangle)
    type(weft_tangle), intent(in) :: tangle
    radius_of = measure_of(tangle, "length")/(2*pi)
  end function radius_of

end program two_fluid

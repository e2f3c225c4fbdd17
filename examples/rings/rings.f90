! Two vortex rings meet and reconnect; or the filaments of a file move by their own velocity.
program rings
  use, intrinsic :: iso_fortran_env, only: int64
  use driver
  use settings
  use weft
  implicit none
  real(dp), parameter :: pi = acos(-1.0_dp)
  type(weft_context) :: context
  type(weft_tangle) :: tangle
  real(dp) :: span, ring_speed, first_length, first_energy, first_impulse
  integer :: snapshot, history, stat

  call start(context)
  call weft_tangle_create(context, tangle)
  call set_up(tangle)
  if (file == "") then
    call add_ring(-1.0_dp)
    ring_speed = first_point_speed()
    call add_ring(1.0_dp)
    first_impulse = measure_of(tangle, "impulse_z")
    span = radius/ring_speed
  else
    call weft_tangle_read(tangle, file, stat)
    call check(stat)
    if (counted("points") == 0) call give_up(trim(file)//" holds no filaments")
    span = 200*measure_of(tangle, "stable_dt")
  end if
  if (duration > 0) span = duration
  first_length = measure_of(tangle, "length")
  first_energy = measure_of(tangle, "energy")

  if (rank == 0) open (newunit=history, file="history.csv", action="write", status="replace")
  if (rank == 0) write (history, "(a)") "time,length,energy,filaments,reconnections"
  call record(0)
  do snapshot = 1, snapshots
    call weft_tangle_step(tangle, span/snapshots, stat)
    call check(stat)
    call record(snapshot)
  end do
  call weft_write(tangle, "filaments.csv", stat)
  call check(stat)

  if (rank == 0) close (history)
  call print_results()
  call weft_destroy(tangle)
  call finish(context)

contains

  ! On the side -1 or 1 along x.
  subroutine add_ring(side)
    real(dp), intent(in) :: side
    real(dp) :: angle

    angle = tilt*pi/180
    call weft_tangle_add_ring(tangle, centre=[side*(gap/2 + radius*cos(angle)), 0.0_dp, 0.0_dp], &
      normal=[-side*sin(angle), 0.0_dp, cos(angle)], radius=radius, points=points, stat=stat)
    call check(stat)
  end subroutine add_ring

  real(dp) function first_point_speed()
    real(dp), allocatable :: velocities(:, :)

    allocate (velocities(3, counted("points")))
    call weft_tangle_velocity(tangle, velocities, stat)
    call check(stat)
    first_point_speed = norm2(velocities(:, 1))
  end function first_point_speed

  integer(int64) function counted(key)
    character(*), intent(in) :: key
    integer(int64) :: value

    call weft_get(tangle, key, value)
    counted = value
  end function counted

  subroutine record(number)
    integer, intent(in) :: number
    real(dp) :: time, length, energy

    call weft_get(tangle, "time", time)
    length = measure_of(tangle, "length")
    energy = measure_of(tangle, "energy")
    if (rank == 0) write (history, "(*(g0, :, ','))") time, length, energy, counted("filaments"), &
      counted("reconnections")
    call save_snapshot(tangle, number)
  end subroutine record

  ! Kelvin's formula, and a constant impulse, hold in open space without friction.
  subroutine print_results()
    character(200) :: line
    character(16) :: boundaries(3)

    call weft_get(tangle, "boundary_x", boundaries(1))
    call weft_get(tangle, "boundary_y", boundaries(2))
    call weft_get(tangle, "boundary_z", boundaries(3))
    call say("Results")
    if (file == "" .and. temperature <= 0 .and. all(boundaries == "open")) then
      call compare("speed of one ring alone", ring_speed, &
        circulation*(log(8*radius/core_radius) - 0.5_dp)/(4*pi*radius), "Kelvin")
      call compare("impulse along z at the end", measure_of(tangle, "impulse_z"), first_impulse, &
        "start")
    end if
    call compare("energy at the end", measure_of(tangle, "energy"), first_energy, "start")
    call compare("length at the end", measure_of(tangle, "length"), first_length, "start")
    write (line, "(2x, a, t34, i14)") "reconnections", counted("reconnections")
    call say(line)
    write (line, "(2x, a, t34, i14)") "filaments at the end", counted("filaments")
    call say(line)
  end subroutine print_results

end program rings

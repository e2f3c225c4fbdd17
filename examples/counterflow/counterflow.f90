! Heat flows through helium II, and a few vortex rings grow into a steady quantum tangle.
program counterflow
  use, intrinsic :: iso_fortran_env, only: int64
  use driver
  use settings
  use weft
  implicit none
  real(dp), parameter :: pi = acos(-1.0_dp), per_square_centimetre = 1e4_dp
  ! The accepted range of gamma in a periodic cube at 1.9 K, in s/cm^2.
  real(dp), parameter :: accepted(2) = [110, 150]
  type(weft_context) :: context
  type(weft_tangle) :: tangle
  real(dp) :: density_sum = 0
  integer :: snapshot, sample, settled_samples = 0, history, stat

  call start(context)
  call weft_tangle_create(context, tangle)
  call set_up(tangle)
  call say("The settings are those of "//example_folder//"/counterflow.nml")
  if (input /= "") call say("and "//input)
  if (checkpoint /= "") then
    call say("Going on from "//checkpoint)
  else if (seed /= 0 .or. walls) then
    call weft_tangle_add_random_rings(tangle, rings, radius, points=0, seed=seed, stat=stat)
    call check(stat)
  else
    call add_even_rings()
  end if

  if (rank == 0) open (newunit=history, file="density.csv", action="write", status="replace")
  if (rank == 0) write (history, "(a)") "time,line_density,points,filaments,reconnections"
  call record_density()
  call save_snapshot(tangle, 0)
  do snapshot = 1, snapshots
    do sample = 1, samples
      call weft_tangle_step(tangle, duration/(snapshots*samples), stat)
      call check(stat)
      call record_density()
    end do
    call save_snapshot(tangle, snapshot)
    call weft_save(tangle, "checkpoint.h5", stat)
    call check(stat)
  end do

  if (rank == 0) close (history)
  call report_results()
  call weft_destroy(tangle)
  call finish(context)

contains

  ! Places and turns ring k by the fractional parts of k times the roots of five primes.
  subroutine add_even_rings()
    real(dp) :: parts(5), height, azimuth
    integer :: k

    do k = 1, rings
      parts = modulo(k*sqrt(real([2, 3, 5, 7, 11], dp)), 1.0_dp)
      height = 2*parts(4) - 1
      azimuth = 2*pi*parts(5)
      call weft_tangle_add_ring(tangle, centre=side*parts(:3), &
        normal=[sqrt(1 - height**2)*[cos(azimuth), sin(azimuth)], height], &
        radius=radius, points=0, stat=stat)
      call check(stat)
    end do
  end subroutine add_even_rings

  subroutine record_density()
    real(dp) :: time, density
    integer(int64) :: points, filaments, reconnections

    call weft_measure(tangle, "line_density", density, stat)
    call check(stat)
    call weft_get(tangle, "time", time)
    call weft_get(tangle, "points", points)
    call weft_get(tangle, "filaments", filaments)
    call weft_get(tangle, "reconnections", reconnections)
    if (rank == 0) write (history, "(*(g0, :, ','))") time, density, points, filaments, &
      reconnections
    if (rank == 0) flush (history)
    if (time < settling*(1 - 1e-9_dp)) return
    density_sum = density_sum + density
    settled_samples = settled_samples + 1
  end subroutine record_density

  ! A steady tangle has the line density (gamma speed)^2.
  subroutine report_results()
    real(dp) :: density, gamma, known(2)
    character(200) :: line
    integer :: unit

    density = density_sum/max(settled_samples, 1)
    gamma = sqrt(density)/speed/per_square_centimetre
    known = merge(accepted, 0.0_dp, abs(temperature - 1.9_dp) < 1e-6_dp .and. .not. walls)
    if (rank == 0) then
      open (newunit=unit, file="results.csv", action="write", status="replace")
      write (unit, "(a)") "temperature,speed,side,settling,line_density,"// &
        "gamma,least_gamma,most_gamma"
      write (unit, "(*(g0, :, ','))") temperature, speed, side, settling, density, gamma, known
      close (unit)
    end if

    if (settled_samples == 0) then
      call say("The run ended before the time settling, so there is no mean line density.")
      return
    end if
    call say("Results")
    call compare("mean line density, 1/m^2", density)
    write (line, "(2x, a, t34, f14.1)") "gamma, s/cm^2", gamma
    if (known(2) > 0) write (line(50:), "('accepted: ', i0, ' to ', i0)") nint(known)
    call say(line)
    if (density*resolution**2 > 0.1_dp) call say("The lines are only about three points apart, " &
      //"which is too coarse; lower resolution or speed.")
  end subroutine report_results

end program counterflow

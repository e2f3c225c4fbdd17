! Two galaxies collide; or the bodies of a snapshot or table move under their own gravity.
program galaxies
  use driver
  use plummer_spheres, only: known_kinetic_energy, known_potential_energy, set_spheres
  use settings
  use weft
  implicit none
  type(weft_context) :: context
  type(weft_nbody) :: nbody
  real(dp) :: kinetic, potential, first_kinetic, first_potential, energy_scale, largest_error
  integer :: step, steps, history, stat

  call start(context)
  call read_settings()
  call weft_nbody_create(context, nbody)
  if (file == "") then
    call set_spheres(nbody)
  else
    call weft_nbody_read(nbody, file, stat)
    call check(stat)
  end if
  call apply_settings(nbody, steps)

  call weft_measure(nbody, "kinetic_energy", first_kinetic)
  call weft_measure(nbody, "potential_energy", first_potential)
  ! A barely bound system has no energy to speak of, so there the error is relative to its parts.
  energy_scale = max(abs(first_kinetic + first_potential), abs(first_potential)/10, tiny(1.0_dp))
  largest_error = 0
  if (rank == 0) open (newunit=history, file="energy.csv", action="write", status="replace")
  if (rank == 0) write (history, "(a)") "time,kinetic_energy,potential_energy,energy_error"

  call record_energy()
  call write_snapshot(0)
  do step = 1, steps
    call weft_nbody_step(nbody, dt, stat)
    call check(stat)
    call record_energy()
    if (mod(step, steps/snapshots) == 0) call write_snapshot(step/(steps/snapshots))
  end do

  if (rank == 0) close (history)
  call print_results()
  call weft_destroy(nbody)
  call finish(context)

contains

  subroutine record_energy()
    real(dp) :: time, error

    call weft_get(nbody, "time", time)
    call weft_measure(nbody, "kinetic_energy", kinetic)
    call weft_measure(nbody, "potential_energy", potential)
    error = ((kinetic + potential) - (first_kinetic + first_potential))/energy_scale
    largest_error = max(largest_error, abs(error))
    if (rank == 0) write (history, "(*(g0, :, ','))") time, kinetic, potential, error
  end subroutine record_energy

  subroutine write_snapshot(number)
    integer, intent(in) :: number
    character(40) :: name

    write (name, "('snapshot_', i0.4, '.vtkhdf')") number
    call weft_write(nbody, name, stat)
    call check(stat)
  end subroutine write_snapshot

  subroutine print_results()
    call say("Results")
    if (file == "") then
      call compare("kinetic energy at the start", first_kinetic, known_kinetic_energy(), "theory")
      call compare("potential energy at the start", first_potential, known_potential_energy(), &
        "theory")
    else
      call compare("kinetic energy at the start", first_kinetic)
      call compare("potential energy at the start", first_potential)
    end if
    call compare("energy at the end", kinetic + potential, first_kinetic + first_potential, "start")
    call compare("largest relative energy error", largest_error)
    if (largest_error > 0.01_dp) call say("The energy is off by more than 1%. Check that gravity " &
      //"suits the units, and shorten dt or raise softening.")
  end subroutine print_results

end program galaxies

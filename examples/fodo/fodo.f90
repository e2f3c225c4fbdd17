! An intense proton beam crosses a FODO channel; or the lattice of a MAD-X file.
program fodo
  use driver
  use settings
  use weft
  implicit none
  type(weft_context) :: context
  type(weft_lattice) :: lattice
  type(weft_beam) :: beam
  real(dp) :: tune(3), first_emittance
  logical :: matched
  integer :: elements, stat

  call start(context)
  call weft_lattice_create(context, lattice)
  call weft_beam_create(context, beam)
  call set_up(lattice, beam)
  call match()
  call weft_get(lattice, "elements", elements)
  if (periods == 0) periods = merge(max(1, min(10, 300/max(elements, 1))), 1, matched)

  call weft_beam_sample(beam, distribution, particles, emittance, beta, alpha, 0, stat)
  call check(stat)
  first_emittance = measure_of(beam, "emittance_x")
  call weft_beam_write_envelope(beam, "envelope.csv", lattice, periods, emittance, beta, alpha, &
    stat)
  call check(stat)
  call weft_beam_track(beam, lattice, periods, stat)
  call check(stat)
  call weft_beam_write_history(beam, "history.csv", stat)
  call check(stat)
  call weft_write(beam, "beam.h5", stat)
  call check(stat)

  call print_results()
  call weft_destroy(beam)
  call weft_destroy(lattice)
  call finish(context)

contains

  ! A transfer line has no matched beam, so it gets one that starts at a waist.
  subroutine match()
    matched = .false.
    if (any(abs(beta(:2)) > 0)) return
    call weft_beam_match(beam, lattice, emittance, beta, alpha, tune, stat)
    matched = stat == WEFT_OK
    if (matched) return
    call say(weft_error_message())
    call say("So the beam starts with beta = 10 m. To choose it, pass a copy of fodo.nml.")
    where (abs(beta) <= 0) beta = 10
  end subroutine match

  ! The last row of the envelope, which rank 0 has written.
  function final_envelope() result(sizes)
    real(dp) :: sizes(2), row(3)
    integer :: unit, failure

    sizes = 0
    if (rank > 0) return
    open (newunit=unit, file="envelope.csv", action="read")
    read (unit, *)
    do
      read (unit, *, iostat=failure) row
      if (failure /= 0) exit
      sizes = row(2:)
    end do
    close (unit)
  end function final_envelope

  subroutine print_results()
    real(dp) :: sizes(2), bare_tune, lost

    sizes = final_envelope()
    call weft_get(beam, "lost", lost)
    call say("Results")
    call compare("particles lost", lost)
    if (matched) then
      call weft_measure(lattice, "tune_x", bare_tune, stat)
      if (stat == WEFT_OK) call compare("bare phase advance, degrees", 360*bare_tune)
      call compare("with space charge", 360*tune(1))
    end if
    call compare("sigma_x at the end, m", measure_of(beam, "sigma_x"), sizes(1), "envelope")
    call compare("sigma_y at the end, m", measure_of(beam, "sigma_y"), sizes(2), "envelope")
    call compare("emittance_x at the end, m", measure_of(beam, "emittance_x"), first_emittance, &
      "start")
  end subroutine print_results

end program fodo

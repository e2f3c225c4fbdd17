! The manual's flow, on a shear wave, which only decays.
program slow_flow
  use weft
  use checks, only: check
  implicit none
  type(weft_context) :: context
  type(weft_tangle) :: tangle
  type(weft_particles) :: particles
  real(8) :: time
  integer :: j

  call weft_context_create_serial(context)
  block
    include "flow/the_flow.inc"
    do j = 1, count(2)
      u(:, j, :) = sin(2*acos(-1d0)*(first(2) + j - 2)/128)
    end do
    v = 0
    w = 0
    include "flow/the_flow_2.inc"
    call weft_get(flow, "time", time)
    call check(abs(dissipation*3200/exp(-time/800) - 1) < 1d-9, "the wave decays")
    block
      include "flow/spectra_and_a_random_start.inc"
      call check(abs(energies(1) - 0.3d0) < 1d-12, "the spectrum comes back")
    end block
    call weft_tangle_create(context, tangle)
    call weft_particles_create(context, particles)
    dt = 1d-3
    include "flow/attaching_tangles_and_particles.inc"
    call weft_destroy(flow)
  end block
  call weft_destroy(tangle)
  call weft_destroy(particles)
  call weft_destroy(context)
end program slow_flow

! The guide's calls, in a channel whose fluid is at rest.
program dns
  use mpi
  use checks, only: check
  implicit none
  integer, parameter :: rp = kind(1d0), ng(3) = 8, n(3) = ng, lo(3) = 1
  real(rp), parameter :: l(3) = [2, 2, 1], kappa = 0.01_rp, core = 1e-6_rp, dt = 0.01_rp, dt_stage = dt
  real(rp), dimension(0:n(1) + 1, 0:n(2) + 1, 0:n(3) + 1) :: u = 0, v = 0, w = 0
  real(rp) :: zf(0:ng(3)), pos(3, 1) = 0.5_rp, vel(3, 1) = 0
  integer :: ierror, k

  zf = [((1 - cos(acos(-1d0)*k/ng(3)))/2, k=0, ng(3))]
  call MPI_Init(ierror)
  call guide()
  call MPI_Finalize(ierror)

contains

  subroutine guide()
    include "dns-guide/before_the_time_loop.inc"
    include "dns-guide/in_each_step.inc"
    include "dns-guide/in_each_step_2.inc"
    call check(sum(u) > 0, "the ring drags the fluid along")
    include "dns-guide/output_and_restart.inc"
    block
      type(weft_particles) :: particles
      include "dns-guide/particles.inc"
      call weft_destroy(particles)
    end block
    call weft_destroy(tangle)
    call weft_destroy(grid)
    call on_a_grid(context)
    call weft_destroy(context)
  end subroutine guide

  subroutine on_a_grid(context)
    use weft
    type(weft_context), intent(in) :: context
    integer, parameter :: nx = ng(1), ny = ng(2), nz = ng(3), n1 = nx, n2 = ny, n3 = nz, steps = 3
    real(rp), parameter :: lx = l(1), ly = l(2)
    real(rp) :: values(1)

    u = 2
    block
      include "grid/a_host_s_grid.inc"
      call check(abs(values(1) - 2) < 1d-12, "a uniform field is interpolated")
      block
        real(rp), dimension(n1, n2, n3) :: u, v, w, fx, fy, fz
        integer :: step
        u = 2
        v = 0
        w = 0
        block
          include "particles/particles.inc"
          include "particles/particles_2.inc"
          call check(abs(vel(1, 1) - 2*(1 - exp(-steps*dt/0.1d0))) < 1d-3, "the particle speeds up")
          call weft_destroy(particles)
        end block
      end block
      call weft_destroy(grid)
    end block
  end subroutine on_a_grid

end program dns

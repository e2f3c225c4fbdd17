program flow_program
  use, intrinsic :: iso_fortran_env, only: int64
  use checks
  use mpi_f08
  use weft
  implicit none
  real(dp), parameter :: pi = acos(-1.0_dp)
  integer, parameter :: points(3) = [8, 9, 10]
  type(weft_context) :: world
  type(weft_flow) :: flow
  integer :: first(3), count(3), last(3), stat

  call MPI_Init()
  call weft_context_create(MPI_COMM_WORLD%MPI_VAL, world)
  call use_context(world)
  call weft_flow_create(context, points, flow)
  call weft_flow_block(flow, first, count)
  last = first + count - 1
  call a_velocity_goes_in_and_out_of_any_sections()
  call components_of_derived_types_work()
  call a_random_start_has_its_spectrum()
  call wrong_shapes_are_refused_on_all_ranks()
  call attached_tracers_are_carried()
  call weft_destroy(flow)
  call weft_destroy(world)
  call MPI_Finalize()

contains

  ! The ABC flow keeps its shape, and decays as exp(-nu t).
  subroutine a_velocity_goes_in_and_out_of_any_sections()
    real(dp) :: u(3, points(1), first(2):last(2), first(3):last(3)), x(3), energy
    real(dp) :: padded(0:count(1) + 1, 0:count(2) + 1, count(3))
    integer :: i, j, k

    do concurrent(i=1:points(1), j=first(2):last(2), k=first(3):last(3))
      x = 2*pi*([i, j, k] - 1)/points
      u(:, i, j, k) = sin(cshift(x, 2)) + cos(cshift(x, 1))
    end do
    call weft_set(flow, "viscosity", 0.1_dp)
    call weft_flow_set_velocity(flow, u(1, :, :, :), u(2, :, :, :), u(3, :, :, :))
    call weft_flow_step(flow, 0.125)
    call weft_measure(flow, "energy", energy)
    call check_close([energy], [1.5_dp*exp(-0.025_dp)], "the energy")

    padded = 7
    call weft_flow_get_velocity(flow, v=padded(1:count(1), 1:count(2), :))
    call check_close(pack(padded(1:count(1), 1:count(2), :), .true.), &
      exp(-0.0125_dp)*pack(u(2, :, :, :), .true.), "v")
    call check(all(same(padded(0, :, :), 7.0_dp)), "the padding is untouched")
  end subroutine a_velocity_goes_in_and_out_of_any_sections

  subroutine components_of_derived_types_work()
    type :: axis
      integer(int64) :: points = 0, first = 0, count = 0
    end type axis
    type :: cell
      real(dp) :: u = 1, v = 2, w = 3, found = 0
    end type cell
    type(axis) :: axes(3)
    type(cell) :: cells(count(1), count(2), count(3))
    type(weft_flow) :: other

    axes%points = points
    call weft_flow_create(context, axes%points, other)
    call weft_flow_block(other, axes%first, axes%count)
    call check(all(axes%points == points .and. axes%first == first .and. axes%count == count), &
      "a block goes into components")
    call weft_flow_set_velocity(other, cells%u, cells%v, cells%w)
    call weft_flow_get_velocity(other, v=cells%found)
    call check(all(abs(cells%found - 2) < 1e-14_dp .and. same(cells%w, 3.0_dp)), &
      "a velocity goes through components")
    call weft_destroy(other)
  end subroutine components_of_derived_types_work

  subroutine a_random_start_has_its_spectrum()
    real(dp) :: wavenumbers(0:3), energies(0:3)

    call weft_flow_set_spectrum(flow, [0.0_dp, 0.5_dp, 0.25_dp], seed=7_int64)
    call weft_spectrum(flow, wavenumbers, energies)
    call check_close(energies, [0.0_dp, 0.5_dp, 0.25_dp, 0.0_dp], "the spectrum")
    call check_close(wavenumbers, [0.0_dp, 1.0_dp, 2.0_dp, 3.0_dp], "the wavenumbers")
  end subroutine a_random_start_has_its_spectrum

  subroutine wrong_shapes_are_refused_on_all_ranks()
    real(dp) :: u(count(1), count(2), count(3))
    real(dp) :: w(count(1), count(2), count(3) + merge(1, 0, is_last))
    type(weft_flow) :: other
    integer(int64) :: wide(3), wide_count(3)

    u = 0
    w = 0
    call weft_flow_set_velocity(flow, u, u, w, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "on rank #, w has the shape (8,9,")
    call weft_flow_get_velocity(flow, u=w, stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "but weft_flow_block gives (8,9,")
    call weft_flow_create(context, [8, 8], other, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "size has 2 items, not 3")
    call weft_flow_block(flow, wide, wide_count(:2), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "first and count must have 3 items each")
    call weft_flow_get_velocity(other, u, stat=stat)
    call check_failure(stat, WEFT_BAD_HANDLE, "the handle is null")
    call weft_flow_attach(flow, context, stat)
    call check_failure(stat, WEFT_BAD_HANDLE, "not of a tangle or of particles")
  end subroutine wrong_shapes_are_refused_on_all_ranks

  subroutine attached_tracers_are_carried()
    type(weft_particles) :: tracers
    real(dp) :: wind(count(1), count(2), count(3)), start(3, 1), pos(3, 1)

    wind = 1
    start = scattered(1, rank + 1)
    call weft_flow_set_velocity(flow, wind, 2*wind, 3*wind)
    call weft_particles_create(context, tracers)
    call weft_particles_set(tracers, start, 0*start(1, :), 0*start(2, :), 0*start(3, :))
    call weft_flow_attach(flow, tracers)
    call weft_flow_step(flow, 0.0625)
    call weft_particles_get(tracers, pos)
    call check_close(pos(:, 1), start(:, 1) + 0.0625_dp*[1, 2, 3], "a tracer's way")
    call weft_destroy(tracers)
  end subroutine attached_tracers_are_carried

end program flow_program

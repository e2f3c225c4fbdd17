! A host's sections of every shape, and particles in them.
program grid_program
  use, intrinsic :: iso_fortran_env, only: int64, sp => real32
  use checks
  use mpi_f08
  use weft
  implicit none
  integer, parameter :: n(3) = [5, 6, 8]
  type(weft_context) :: world
  type(weft_grid) :: grid
  ! Ghosts, padding and the other items of a cell start as signalling NaNs.
  real(dp) :: u(0:6, 0:7, 0:9), v(7, 6, 8), cells(4, 5, 6, 8)
  real(dp) :: faces(0:8)
  integer :: k0, k1, k, stat

  call MPI_Init()
  call weft_context_create(MPI_COMM_WORLD%MPI_VAL, world)
  call use_context(world)
  k0 = minval([my_share(n(3)), n(3) + 1])
  k1 = k0 + size(my_share(n(3))) - 1
  faces = [(k*k/64.0_dp, k=0, 8)]
  do k = k0, k1
    u(1:5, 1:6, k) = (faces(k - 1) + faces(k))/2
    v(1:5, :, k) = 2
    cells(4, :, :, k) = 0
  end do

  call weft_grid_create(context, n, [1, 1, k0], u(1:5, 1:6, k0:k1), grid)
  call describe(grid)
  call test_interpolation()
  call test_transposed_floats()
  call test_particles()
  call weft_destroy(grid)
  call weft_destroy(world)
  call MPI_Finalize()

contains

  subroutine describe(made)
    type(weft_grid), intent(in) :: made

    call weft_set(made, "staggering", "faces")
    call weft_set(made, "boundary_z", "wall")
    call weft_set(made, "length_x", 1)
    call weft_set(made, "length_y", 1)
    call weft_grid_set_coordinates(made, "z", real(faces, sp))
  end subroutine describe

  subroutine test_interpolation()
    real(dp) :: pos(3, 4), values(4)

    pos = abs(scattered(4, rank + 1))
    call weft_grid_interpolate(grid, 1, u(1:5, 1:6, k0:k1), pos, values)
    call check_close(values, pos(3, :), "a linear field")
    call weft_grid_interpolate(grid, 2, v(5:1:-1, :, k0:k1), pos(1, :), pos(2, :), pos(3, :), values)
    call check_close(values, [2, 2, 2, 2]*1.0_dp, "a reversed section")

    call weft_grid_interpolate(grid, 1, u, pos, values, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "field has the shape (7,8,10), but the block is (5,6,")
    call weft_grid_spread(grid, 1, pos, values(:merge(3, 4, is_last)), v(1:5, :, k0:k1), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "on rank #, amounts has 3 items")
    ! All ranks together fill the cell (2, 4, 3).
    cells(1, :, :, k0:k1) = 0
    call weft_grid_spread(grid, 0, [1.5_dp/5], [3.5_dp/6], [6.5_dp/64], [5.0_dp/64/30/ranks], &
      cells(1, :, :, k0:k1))
    if (k0 <= 3 .and. k1 >= 3) call check_close([cells(1, 2, 4, 3)], [1.0_dp], "the density")
  end subroutine test_interpolation

  subroutine test_transposed_floats()
    type :: axis
      integer :: size, first
    end type axis
    type(axis) :: axes(3)
    type(weft_grid) :: turned
    real(sp) :: field(8, 5, 6)
    real(dp) :: pos(3, 1), values(1)

    field = 0
    call weft_grid_create(context, int(n, int64), [1, 1, k0], field(k0:k1, :, :), turned, stat, "zxx")
    call check_failure(stat, WEFT_BAD_ARGUMENT, "index_order")
    axes = [axis(n(1), 1), axis(n(2), 1), axis(n(3), k0)]
    call weft_grid_create(context, axes%size, axes%first, field(k0:k1, :, :), turned, &
      index_order="zxy")
    call describe(turned)
    ! The centre of the cell (2, 4, 3).
    pos(:, 1) = [1.5_dp/5, 3.5_dp/6, 6.5_dp/64]
    call weft_grid_spread(turned, 0, pos, [5.0_dp/64/30/ranks], field(k0:k1, :, :))
    if (k0 <= 3 .and. k1 >= 3) call check(abs(field(3, 2, 4) - 1) < 1e-6, "the cell is full")
    call weft_grid_interpolate(turned, 0, field(k0:k1, :, :), pos, values)
    call check(abs(values(1) - 1) < 1e-6_dp, "floats come back")
    call weft_destroy(turned)
  end subroutine test_transposed_floats

  subroutine test_particles()
    type(weft_particles) :: particles
    real(dp) :: start(3, 2), vel(3, 2), pos(3, 3), x(3), force
    integer :: ids(3)

    start = abs(scattered(2, rank + 1))
    vel = 0
    call weft_particles_create(context, particles)
    call weft_particles_set(particles, start, vel(:2, :), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "vel has the shape (2,")
    call weft_particles_set(particles, start, vel, stat)
    call weft_particles_couple(particles, grid, 0.5, u(1:5, 1:6, k0:k1), v(1:5, :, k0:k1), &
      cells(4, :, :, k0:k1), stat)
    call weft_particles_add(particles, start(1, :1), start(2, :1), start(3, :1), vel(:, :1))
    call weft_particles_get(particles, pos)
    call check_close(pos(1, :), [start(1, :) + start(3, :)/2, start(1, 1)], "the tracers' x")
    call weft_particles_get(particles, y=x)
    call check_close(x, [start(2, :) + 1, start(2, 1)], "the tracers' y")
    call weft_particles_get_ids(particles, ids)
    call check(all(ids == [2*rank + 1, 2*rank + 2, 2*ranks + rank + 1]), "ids count from 1")

    call weft_particles_set(particles, start, vel)
    call weft_set(particles, "response_time", 1)
    call weft_set(particles, "mass_loading", 1)
    call weft_particles_couple(particles, grid, 1, u(1:5, 1:6, k0:k1), v(1:5, :, k0:k1), &
      cells(4, :, :, k0:k1), cells(1, :, :, k0:k1), cells(2, :, :, k0:k1), cells(3, :, :, k0:k1))
    force = sum([(sum(cells(2, :, :, k))*(faces(k) - faces(k - 1))/30, k=k0, k1)])
    call MPI_Allreduce(MPI_IN_PLACE, force, 1, MPI_DOUBLE_PRECISION, MPI_SUM, MPI_COMM_WORLD)
    call check_close([force], [-2*(1 - exp(-1.0_dp))], "the drag on the fluid")
    call weft_particles_couple(particles, grid, 1, u(1:5, 1:6, k0:k1), v(1:5, :, k0:k1), &
      cells(4, :, :, k0:k1), fx=cells(1, :, :, k0:k1), stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "all of fx, fy and fz")

    call weft_set(particles, "response_time", 0)
    call weft_particles_set(particles, start, vel)
    associate (wind => real(v(1:5, :, k0:k1), sp))
      call weft_particles_couple(particles, grid, 0.25, wind, 2*wind, 0*wind)
    end associate
    call weft_particles_get(particles, y=x)
    call check(all(abs(x(:2) - start(2, :) - 1) < 1e-6_dp), "floats carry tracers too")
    call weft_destroy(particles)
  end subroutine test_particles

end program grid_program

! Sedov's blast wave, by a host's own finite-volume scheme on the adaptive grid.
program blast
  use driver
  use gas, only: face_fluxes, fastest_wave, n, roughness
  use weft
  implicit none
  ! With this energy the shock is at 0.75 sqrt(t) (Kamm and Timmes 2007).
  real(dp), parameter :: energy = 0.311357_dp, spark = 1/32.0_dp, pi = acos(-1.0_dp)
  character(*), parameter :: phases(5) = ["fill  ", "match ", "adapt ", "reduce", "write "]
  type(weft_context) :: context
  type(weft_forest) :: forest
  real(dp), allocatable :: u(:, :, :, :), fx(:, :, :, :), fy(:, :, :, :), corner(:, :), h(:, :)
  real(dp) :: duration, time = 0, dt = 0, first(2), radius = 0, spent(5)
  integer, allocatable :: level(:)
  integer :: levels, snapshots, blocks, room, steps = 0, b, k, began, ended, rate, stat
  character(1000) :: text
  logical :: adaptive
  namelist /settings/ levels, adaptive, duration, snapshots

  call start(context)
  call read_settings(example_folder//"/blast.nml")
  if (input /= "") call read_settings(input)
  call system_clock(began, rate)
  call weft_forest_create(context, [2, 2], [n, n], 2, 4, forest)
  call weft_set(forest, "field_names", "density, momentum_x, momentum_y, energy")
  call weft_set(forest, "boundary_x", "wall")
  call weft_set(forest, "boundary_y", "wall")
  room = 4**(levels + 1)/ranks + 2  ! Memory that is never touched costs nothing.
  allocate (u(-1:n + 2, -1:n + 2, 4, room), fx(0:n, n, 4, room), fy(n, 0:n, 4, room))
  allocate (level(room), corner(2, room), h(2, room))
  call weft_get(forest, "local_blocks", blocks)
  call weft_forest_blocks(forest, level, corner, h)
  do k = 0, levels
    if (k > 0) call adapt()
    do b = 1, blocks
      u(:, :, 1, b) = 1; u(:, :, 2:3, b) = 0
      u(1:n, 1:n, 4, b) = 1e-5_dp + 2*energy/(pi*spark**2)*max(1 - (radii(b)/spark)**2, 0.0_dp)
    end do
  end do
  first = [total(1), total(4)]

  do k = 1, snapshots
    do while (time < duration*k/snapshots)
      call step(until=duration*k/snapshots)
      if (adaptive .and. mod(steps, 4) == 0) call adapt()
    end do
    write (text, "('snapshot_', i4.4, '.vtkhdf')") k
    call weft_forest_write(forest, text, u, stat)
    call check(stat)
  end do

  call system_clock(ended)
  do k = 1, size(phases)
    call weft_measure(forest, "seconds_"//phases(k), spent(k))
  end do
  call weft_forest_reduce(forest, "max", &
    [(maxval(merge(radii(b), 0.0_dp, u(1:n, 1:n, 1, b) > 2)), b=1, blocks)], radius)
  call compare("radius of the shock", radius, 0.75_dp*sqrt(time), "Sedov")
  call compare("relative change of mass", total(1)/first(1) - 1, 0.0_dp, "exact")
  call compare("relative change of energy", total(4)/first(2) - 1, 0.0_dp, "exact")
  call compare("steps", real(steps, dp))
  call compare("seconds in all", real(ended - began, dp)/rate)
  call compare("seconds in weft", sum(spent))
  call weft_destroy(forest)
  call finish(context)

contains

  subroutine step(until)
    real(dp), intent(in) :: until
    call weft_forest_reduce(forest, "min", &
      [(h(1, b)/fastest_wave(u(1:n, 1:n, :, b)), b=1, blocks)], dt)
    dt = min(0.4_dp*dt, until - time)
    call weft_forest_fill_ghosts(forest, u)
    do b = 1, blocks
      call face_fluxes(u(:, :, :, b), dt/h(1, b), fx(:, :, :, b), fy(:, :, :, b))
    end do
    call weft_forest_match_fluxes(forest, fx, fy)
    do b = 1, blocks
      u(1:n, 1:n, :, b) = u(1:n, 1:n, :, b) - dt/h(1, b) &
        *((fx(1:, :, :, b) - fx(:n - 1, :, :, b)) + (fy(:, 1:, :, b) - fy(:, :n - 1, :, b)))
    end do
    time = time + dt; steps = steps + 1
    call weft_set(forest, "time", time)
  end subroutine step

  subroutine adapt()
    real(dp) :: jump(blocks)
    call weft_forest_fill_ghosts(forest, u)
    jump = [(merge(roughness(u(:, :, 4, b)), 1.0_dp, adaptive), b=1, blocks)]
    call weft_forest_adapt(forest, u, &
      merge(1, merge(-1, 0, jump < 0.04_dp), jump > 0.12_dp .and. level(:blocks) < levels))
    call weft_get(forest, "local_blocks", blocks)
    call weft_forest_blocks(forest, level, corner, h)
  end subroutine adapt

  function radii(a)
    integer, intent(in) :: a
    real(dp) :: radii(n, n)
    integer :: i, j
    radii = reshape([((norm2(corner(:, a) + ([i, j] - 0.5_dp)*h(:, a)), i=1, n), j=1, n)], [n, n])
  end function radii

  real(dp) function total(field)
    integer, intent(in) :: field
    call weft_forest_reduce(forest, "sum", &
      [(h(1, b)**2*sum(u(1:n, 1:n, field, b)), b=1, blocks)], total)
  end function total

  subroutine read_settings(path)
    character(*), intent(in) :: path
    type(namelist_copy) :: copy
    copy = open_namelist(path)
    read (copy%unit, settings, iostat=copy%failure, iomsg=copy%message)
    call close_namelist(copy, "settings")
    if (levels < 2 .or. levels > 7) call give_up(path//": levels must be from 2 to 7")
    if (.not. (duration > 0 .and. duration < 100)) call give_up(path//": keep 0 < duration < 100")
    if (snapshots < 1 .or. snapshots > 9999) call give_up(path//": snapshots must be 1 to 9999")
  end subroutine read_settings

end program blast

! Two classical vortex rings leapfrog, as blobs that move by their softened Biot-Savart sum.
!
! Each ring is a bundle of filaments, and each filament a chain of blobs. A blob's strength is the
! circulation times the chain's tangent, so the vorticity stretches as the blobs move.
program vortex_blobs
  use driver
  use weft
  implicit none
  real(dp), parameter :: pi = acos(-1.0_dp)
  type(weft_context) :: context
  type(weft_tree) :: tree
  real(dp) :: core = 0, softening = 0, gap = 0, tolerance = 0, duration = 0
  integer :: filaments = 0, blobs = 0, steps = 0
  namelist /blob_rings/ core, softening, gap, filaments, blobs, tolerance, duration, steps
  ! This rank's blobs, filament after filament, and the ring of each.
  real(dp), allocatable :: pos(:, :), strength(:, :)
  integer, allocatable :: ring(:)
  real(dp) :: first_impulse, lead
  integer :: step, history, sections, passes, stat

  call start(context)
  call read_settings(example_folder//"/vortex_blobs.nml")
  if (input /= "") call read_settings(input)
  call check_settings()
  call weft_tree_create(context, tree)
  call weft_set(tree, "softening", softening)
  call set_key(tree, "tolerance", tolerance)

  call say("Results")
  call place_rings(1, 1)
  associate (u => velocity(pos))
    call compare("speed of one filament alone", sum_over_ranks(sum(u(3, :)))/blobs, &
      filament_speed(), "theory")
  end associate

  call place_rings(2, filaments)
  first_impulse = impulse()
  if (rank == 0) then
    open (newunit=history, file="history.csv", action="write", status="replace")
    open (newunit=sections, file="sections.csv", action="write", status="replace")
    write (history, "(a)") "time,z1,radius1,z2,radius2"
    write (sections, "(a)") "time,ring,z,radius"
  end if
  passes = 0
  lead = gap
  call record(0)
  do step = 1, steps
    call advance(duration/steps)
    call record(step)
  end do

  call compare("impulse at the end", impulse(), first_impulse, "start")
  call compare("times that one ring passed", real(passes, dp))
  call weft_destroy(tree)
  call finish(context)

contains

  subroutine read_settings(path)
    character(*), intent(in) :: path
    type(namelist_copy) :: copy

    copy = open_namelist(path)
    read (copy%unit, blob_rings, iostat=copy%failure, iomsg=copy%message)
    call close_namelist(copy, "blob_rings")
  end subroutine read_settings

  subroutine check_settings()
    if (.not. all([core, softening, gap] > 0 .and. [core, softening, gap/100] <= 0.5_dp)) &
      call give_up(input//": core and softening must be in (0, 0.5], and gap in (0, 50]")
    if (min(filaments, steps) < 1 .or. real(filaments, dp)*blobs > 1e8_dp) &
      call give_up(input//": filaments and steps must be at least 1, with at most 1e8 blobs a ring")
    if (blobs*softening < 2*pi) &
      call give_up(input//": blobs must be at least 2 pi / softening, so that they overlap")
    ! A core turns at about 1/(2 pi (core^2 + softening^2)), and a step must follow that.
    if (.not. (duration > 0 .and. duration/steps < 2*pi*(core**2 + softening**2))) &
      call give_up(input//": duration/steps must be in (0, 2 pi (core^2 + softening^2))")
  end subroutine check_settings

  ! Rings of radius and circulation 1, whose filaments fill the core as seeds do a sunflower.
  subroutine place_rings(rings, each)
    integer, intent(in) :: rings, each
    real(dp) :: offset, turn, angle
    integer :: own, filament, blob, i

    own = (rings*each - rank + ranks - 1)/ranks
    if (allocated(pos)) deallocate (pos, strength, ring)
    allocate (pos(3, own*blobs), strength(3, own*blobs), ring(own*blobs))
    i = 0
    do filament = rank, rings*each - 1, ranks
      offset = merge(core*sqrt((modulo(filament, each) + 0.5_dp)/each), 0.0_dp, each > 1)
      turn = modulo(filament, each)*pi*(3 - sqrt(5.0_dp))
      do blob = 1, blobs
        i = i + 1
        angle = 2*pi*blob/blobs
        ring(i) = filament/each + 1
        pos(:, i) = [(1 + offset*cos(turn))*[cos(angle), sin(angle)], &
          offset*sin(turn) + gap*(ring(i) - 1)]
      end do
    end do
  end subroutine place_rings

  ! From differences of fourth order along each filament.
  subroutine set_strengths(places)
    real(dp), intent(in) :: places(:, :)
    real(dp) :: circulation
    integer :: first

    circulation = blobs/sum_over_ranks(real(count(ring == 1), dp))
    do first = 1, size(places, 2), blobs
      associate (x => places(:, first:first + blobs - 1))
        strength(:, first:first + blobs - 1) = circulation/12* &
          (8*(cshift(x, 1, 2) - cshift(x, -1, 2)) - (cshift(x, 2, 2) - cshift(x, -2, 2)))
      end associate
    end do
  end subroutine set_strengths

  function velocity(places)
    real(dp), intent(in) :: places(:, :)
    real(dp), allocatable :: velocity(:, :)

    allocate (velocity, mold=places)
    call set_strengths(places)
    call weft_tree_set_points(tree, places, stat)
    call check(stat)
    call weft_tree_biot_savart(tree, strength, velocity, stat)
    call check(stat)
  end function velocity

  ! Shu and Osher's Runge-Kutta step of third order.
  subroutine advance(dt)
    real(dp), intent(in) :: dt
    real(dp), allocatable :: stage(:, :)

    allocate (stage, source=pos + dt*velocity(pos))
    stage = (3*pos + stage + dt*velocity(stage))/4
    pos = (pos + 2*(stage + dt*velocity(stage)))/3
  end subroutine advance

  ! The softened integral around a circle is (K(m) - E(m))/(2 pi sqrt(4 + softening^2)), with
  ! m = 4/(4 + softening^2). The arithmetic-geometric mean gives those elliptic integrals.
  real(dp) function filament_speed()
    real(dp) :: means(2), series
    integer :: n

    means = [1.0_dp, softening/sqrt(4 + softening**2)]
    series = 0
    do n = 0, 9
      series = series + 2.0_dp**(n - 1)*(means(1)**2 - means(2)**2)
      means = [sum(means)/2, sqrt(product(means))]
    end do
    filament_speed = series/(4*means(1)*sqrt(4 + softening**2))
  end function filament_speed

  real(dp) function impulse()
    call set_strengths(pos)
    impulse = sum_over_ranks(sum(pos(1, :)*strength(2, :) - pos(2, :)*strength(1, :)))/2
  end function impulse

  subroutine record(number)
    integer, intent(in) :: number
    real(dp) :: centre(2, 2)
    integer :: k

    do k = 1, 2
      centre(1, k) = sum_over_ranks(sum(pos(3, :), ring == k))/(filaments*blobs)
      centre(2, k) = sum_over_ranks(sum(norm2(pos(:2, :), 1), ring == k))/(filaments*blobs)
    end do
    if (lead*(centre(1, 2) - centre(1, 1)) < 0) passes = passes + 1
    lead = centre(1, 2) - centre(1, 1)
    if (rank == 0) write (history, "(*(g0, :, ','))") number*duration/steps, centre
    if (modulo(number, max(steps/10, 1)) == 0) call write_section(number*duration/steps)
  end subroutine record

  ! The first blob of each filament, from whichever rank has it.
  subroutine write_section(time)
    real(dp), intent(in) :: time
    real(dp) :: blob(3), z, radius
    integer :: filament

    do filament = 0, 2*filaments - 1
      blob = 0
      if (modulo(filament, ranks) == rank) blob = pos(:, filament/ranks*blobs + 1)
      z = sum_over_ranks(blob(3))
      radius = sum_over_ranks(norm2(blob(:2)))
      if (rank == 0) write (sections, "(*(g0, :, ','))") time, filament/filaments + 1, z, radius
    end do
  end subroutine write_section

end program vortex_blobs

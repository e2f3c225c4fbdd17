! The Taylor-Green vortex breaks down into turbulence, beside the published dissipation.
program taylor_green
  use, intrinsic :: ieee_arithmetic, only: ieee_is_finite
  use driver
  use flow_driver
  use weft
  implicit none
  real(dp) :: reynolds = 0, duration = 0
  integer :: cells = 0, samples = 0, snapshots = 0
  namelist /vortex/ cells, reynolds, duration, samples, snapshots

  ! The dissipation at t = 1, 2, ... and at its peak, from the 512^3 run of T. Dairay,
  ! E. Lamballais, S. Laizet and J. C. Vassilicos, J. Comput. Phys. 337 (2017) 252-274.
  real(dp), parameter :: published(12) = 1e-3_dp*[0.5188187_dp, 0.7075597_dp, 1.126510_dp, &
    2.066190_dp, 4.126852_dp, 5.530714_dp, 7.363631_dp, 10.36991_dp, 12.84568_dp, 11.26367_dp, &
    10.09113_dp, 8.361268_dp]
  real(dp), parameter :: published_peak = 12.84860e-3_dp, published_peak_time = 8.98_dp

  real(dp), parameter :: pi = acos(-1.0_dp)
  type(weft_context) :: context
  type(weft_flow) :: flow
  real(dp), allocatable :: times(:), energies(:), dissipations(:)
  integer :: sample, written, stat

  call start(context)
  call read_settings()
  call weft_flow_create(context, [cells, cells, cells], flow, stat)
  call check(stat)
  call weft_set(flow, "viscosity", 1/reynolds, stat)
  call check(stat)
  call set_vortex()

  allocate (times(0:samples), energies(0:samples), dissipations(0:samples))
  written = 0
  do sample = 0, samples
    if (sample > 0) call advance_flow(flow, duration/samples)
    times(sample) = duration*sample/samples
    energies(sample) = measure_of(flow, "energy")
    dissipations(sample) = measure_of(flow, "dissipation")
    if (real(sample, dp)*snapshots >= real(written + 1, dp)*samples) then
      written = written + 1
      call save_snapshot(flow, written)
    end if
  end do

  if (rank == 0) call write_history()
  call print_results()
  call weft_destroy(flow)
  call finish(context)

contains

  subroutine read_settings()
    call read_namelist(example_folder//"/taylor_green.nml")
    if (input /= "") call read_namelist(input)
    if (.not. all(ieee_is_finite([reynolds, duration]))) &
      call give_up(input//": every number must be finite")
    if (min(reynolds, duration) <= 0 .or. min(samples, snapshots) < 1) &
      call give_up(input//": reynolds, duration, samples and snapshots must be above 0")
    if (cells < 4) call give_up(input//": cells must be at least 4")
  end subroutine read_settings

  subroutine read_namelist(path)
    character(*), intent(in) :: path
    type(namelist_copy) :: copy

    copy = open_namelist(path)
    read (copy%unit, vortex, iostat=copy%failure, iomsg=copy%message)
    call close_namelist(copy, "vortex")
  end subroutine read_namelist

  subroutine set_vortex()
    real(dp), allocatable :: u(:, :, :), v(:, :, :), w(:, :, :)
    real(dp) :: x(3)
    integer :: first(3), count(3), i, j, k

    call weft_flow_block(flow, first, count)
    allocate (u(count(1), count(2), count(3)), source=0.0_dp)
    allocate (v, w, source=u)
    do k = 1, count(3)
      do j = 1, count(2)
        do i = 1, count(1)
          x = 2*pi*(first + [i, j, k] - 2)/cells
          u(i, j, k) = sin(x(1))*cos(x(2))*cos(x(3))
          v(i, j, k) = -cos(x(1))*sin(x(2))*cos(x(3))
        end do
      end do
    end do
    call weft_flow_set_velocity(flow, u, v, w)
  end subroutine set_vortex

  logical function is_published_case()
    is_published_case = abs(reynolds - 1600) < 1e-9_dp
  end function is_published_case

  ! The published value at a sample's time, or 0 if there is none.
  real(dp) function published_at(time)
    real(dp), intent(in) :: time

    published_at = 0
    if (.not. is_published_case() .or. time < 0.5_dp .or. time > size(published)) return
    if (abs(time - nint(time)) < 1e-9_dp) published_at = published(nint(time))
  end function published_at

  subroutine write_history()
    integer :: history, i

    open (newunit=history, file="history.csv", action="write", status="replace")
    write (history, "(a)") "time,energy,dissipation,published"
    do i = 0, samples
      write (history, "(*(g0, :, ','))") times(i), energies(i), dissipations(i), &
        published_at(times(i))
    end do
    close (history)
  end subroutine write_history

  subroutine print_results()
    character(40) :: what
    integer :: i, peak

    call say("Results")
    do i = 1, samples
      if (published_at(times(i)) <= 0) cycle
      write (what, "(a, i0)") "dissipation at t = ", nint(times(i))
      call compare(what, dissipations(i), published_at(times(i)), "Dairay")
    end do
    peak = maxloc(dissipations, 1) - 1
    if (is_published_case() .and. duration > published_peak_time) then
      call compare("largest dissipation", dissipations(peak), published_peak, "Dairay")
      call compare("its time", times(peak), published_peak_time, "Dairay")
    else
      call compare("largest dissipation", dissipations(peak))
      call compare("its time", times(peak))
    end if
    call compare("energy lost", energies(0) - energies(samples), &
      sum(dissipations(1:) + dissipations(:samples - 1))*duration/(2*samples), "viscous")
  end subroutine print_results

end program taylor_green

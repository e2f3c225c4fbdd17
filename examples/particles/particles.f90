! Heavy particles gather between the vortices of forced turbulence, while tracers stay mixed.
program particles
  use, intrinsic :: ieee_arithmetic, only: ieee_is_finite
  use driver
  use flow_driver
  use mpi_f08
  use weft
  implicit none
  integer, parameter :: kinds = 3
  real(dp) :: power = 0, resolution = 0, spin_up = 0, duration = 0, mass_loading = 0
  real(dp) :: stokes(kinds) = 0
  integer :: cells = 0, seed = 0, per_kind = 0, boxes = 0, samples = 0
  namelist /dust/ cells, power, resolution, seed, spin_up, duration, stokes, per_kind, &
    mass_loading, boxes, samples

  real(dp), parameter :: pi = acos(-1.0_dp)
  type(weft_context) :: context
  type(weft_flow) :: flow
  type(weft_particles) :: sets(kinds)
  real(dp) :: viscosity, first_energy, clustering(kinds)
  real(dp), allocatable :: dissipations(:)
  integer :: k, sample, history, stat

  call start(context)
  call read_settings()
  call make_turbulence()
  call advance_flow(flow, spin_up)
  do k = 1, kinds
    call release(sets(k), stokes(k)*sqrt(viscosity/power))
  end do

  first_energy = measure_of(flow, "energy")
  allocate (dissipations(0:samples))
  if (rank == 0) open (newunit=history, file="history.csv", action="write", status="replace")
  if (rank == 0) write (history, "(a, *(:, ',stokes_', i0, ',clustering_', i0))") "time", &
    (k, k, k=1, kinds)
  do sample = 0, samples
    if (sample > 0) call advance_flow(flow, duration/samples)
    dissipations(sample) = measure_of(flow, "dissipation")
    do k = 1, kinds
      clustering(k) = variance_over_mean(sets(k))
    end do
    if (rank == 0) write (history, "(*(g0, :, ','))") duration*sample/samples, &
      (stokes(k), clustering(k), k=1, kinds)
  end do
  if (rank == 0) close (history)

  call weft_write(flow, "flow.vtkhdf", stat)
  call check(stat)
  do k = 1, kinds
    call save_snapshot(sets(k), k)
    call weft_destroy(sets(k))
  end do
  call print_results()
  call weft_destroy(flow)
  call finish(context)

contains

  subroutine read_settings()
    call read_namelist(example_folder//"/particles.nml")
    if (input /= "") call read_namelist(input)
    if (.not. all(ieee_is_finite([power, resolution, spin_up, duration, mass_loading, stokes]))) &
      call give_up(input//": every number must be finite")
    if (min(power, resolution, duration) <= 0 .or. min(per_kind, samples) < 1) &
      call give_up(input//": power, resolution, duration, per_kind and samples must be above 0")
    if (spin_up < 0 .or. any(stokes < 0)) &
      call give_up(input//": spin_up and stokes must not be negative")
    if (cells < 10) call give_up(input//": cells must be at least 10")
    if (boxes < 2 .or. boxes > 256) call give_up(input//": boxes must be from 2 to 256")
  end subroutine read_settings

  subroutine read_namelist(path)
    character(*), intent(in) :: path
    type(namelist_copy) :: copy

    copy = open_namelist(path)
    read (copy%unit, dust, iostat=copy%failure, iomsg=copy%message)
    call close_namelist(copy, "dust")
  end subroutine read_namelist

  ! It starts near its steady state, with Kolmogorov's spectrum and a viscous cut-off.
  subroutine make_turbulence()
    real(dp) :: eta
    integer :: highest, shell

    highest = (cells - 1)/3
    eta = resolution/highest
    viscosity = (power*eta**4)**(1/3.0_dp)
    call weft_flow_create(context, [cells, cells, cells], flow, stat)
    call check(stat)
    call weft_set(flow, "viscosity", viscosity)
    call weft_set(flow, "forcing_power", power)
    call weft_set(flow, "forcing_wavenumber", 2)
    call weft_flow_set_spectrum(flow, [0.0_dp, (1.5_dp*power**(2/3.0_dp)*shell**(-5/3.0_dp)* &
      exp(-2.25_dp*(shell*eta)**(4/3.0_dp)), shell=1, highest)], seed)
  end subroutine make_turbulence

  ! Every rank draws the same places, and passes its share of them.
  subroutine release(set, response_time)
    type(weft_particles), intent(out) :: set
    real(dp), intent(in) :: response_time
    real(dp), allocatable :: places(:, :)
    integer :: words, i

    allocate (places(3, per_kind))
    call random_seed(size=words)
    call random_seed(put=[(ieor(seed, 7919*i), i=1, words)])
    call random_number(places)
    places = 2*pi*places(:, rank + 1::ranks)
    call weft_particles_create(context, set)
    call weft_set(set, "response_time", response_time)
    call weft_set(set, "mass_loading", mass_loading, stat)
    call check(stat)
    call weft_particles_set(set, places, 0*places)
    call weft_flow_attach(flow, set)
  end subroutine release

  ! Of the numbers of particles in the boxes. It is 1 for places at random.
  real(dp) function variance_over_mean(set)
    type(weft_particles), intent(in) :: set
    real(dp), allocatable :: places(:, :)
    integer, allocatable :: counts(:)
    real(dp) :: mean
    integer :: own, box, i

    call weft_get(set, "local_particles", own)
    allocate (places(3, own))
    allocate (counts(0:boxes**3 - 1), source=0)
    call weft_particles_get(set, places)
    do i = 1, own
      box = sum(modulo(floor(boxes*places(:, i)/(2*pi)), boxes)*boxes**[0, 1, 2])
      counts(box) = counts(box) + 1
    end do
    call MPI_Allreduce(MPI_IN_PLACE, counts, size(counts), MPI_INTEGER, MPI_SUM, MPI_COMM_WORLD)
    mean = real(per_kind, dp)/size(counts)
    variance_over_mean = sum((counts - mean)**2)/(size(counts) - 1)/mean
  end function variance_over_mean

  subroutine print_results()
    character(40) :: what
    real(dp) :: energy, dissipation

    energy = measure_of(flow, "energy")
    dissipation = sum(dissipations(1:) + dissipations(:samples - 1))/(2*samples)
    call say("Results")
    call compare("Taylor Reynolds number", energy*sqrt(20/(3*viscosity*dissipation)))
    if (mass_loading <= 0) then
      call compare("dissipation + energy's growth", &
        dissipation + (energy - first_energy)/duration, power, "power")
    end if
    do k = 1, kinds
      write (what, "(a, f5.2)") "variance/mean at St =", stokes(k)
      call compare(what, clustering(k), 1.0_dp, "random")
    end do
  end subroutine print_results

end program particles

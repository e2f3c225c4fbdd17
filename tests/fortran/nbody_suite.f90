! N-body, with every form of array, against a plain leapfrog.
module nbody_suite
  use, intrinsic :: iso_fortran_env, only: int64
  use checks
  use weft
  implicit none
  private
  public :: test_nbody

  integer, parameter :: total = 23
  real(dp), parameter :: untouched = 99

  real(dp) :: all_pos(3, total), all_vel(3, total), all_mass(total)
  ! This rank's n bodies.
  integer :: n
  integer, allocatable :: mine(:)
  real(dp), allocatable :: mass(:), pos(:, :), vel(:, :)
  type(weft_nbody) :: nbody

contains

  ! The names of the files that the tests make start with `stem`.
  subroutine test_nbody(stem)
    character(*), intent(in) :: stem

    all_pos = scattered(total, 4)
    all_vel = scattered(total, 5)
    all_mass = sum(scattered(total, 6)**2, 1)
    mine = my_share(total)
    n = size(mine)
    mass = all_mass(mine)
    pos = all_pos(:, mine)
    vel = all_vel(:, mine)
    call weft_nbody_create(context, nbody)
    call weft_set(nbody, "tolerance", 1e-12_dp)

    call bodies_go_in_and_out_in_any_form()
    call a_host_may_pass_on_absent_outputs()
    call longer_outputs_keep_their_tails()
    call a_wrong_argument_on_one_rank_fails_on_all()
    call a_step_is_a_leapfrog_step()
    call files_take_padded_paths(stem)
    call ids_beyond_32_bits_need_wide_integers(stem//" ids.csv")
    call weft_destroy(nbody)
  end subroutine test_nbody

  subroutine check_bodies(x, v, what)
    real(dp), intent(in) :: x(:, :), v(:, :)
    character(*), intent(in) :: what
    call check(all(same(x, pos)) .and. all(same(v, vel)), "the bodies come back "//what)
  end subroutine check_bodies

  subroutine bodies_go_in_and_out_in_any_form()
    real(dp) :: x(n, 3), v(n, 3), a(3, n, 4), b(n, 3, 4)

    x = transpose(pos)
    v = transpose(vel)
    call weft_nbody_set(nbody, mass, pos, vel)
    call weft_nbody_get(nbody, b(:, 1, 1), b(:, 2, 1), b(:, 3, 1), &
      b(:, 1, 2), b(:, 2, 2), b(:, 3, 2))
    call check_bodies(transpose(b(:, :, 1)), transpose(b(:, :, 2)), "as six arrays")
    call weft_nbody_set(nbody, mass, x(:, 1), x(:, 2), x(:, 3), v(:, 1), v(:, 2), v(:, 3))
    call weft_nbody_get(nbody, a(:, :, 1), a(:, :, 2))
    call check_bodies(a(:, :, 1), a(:, :, 2), "as triples")
    call weft_nbody_set(nbody, mass, pos, v(:, 1), v(:, 2), v(:, 3))
    call weft_nbody_get(nbody, b(:, 1, 3), b(:, 2, 3), b(:, 3, 3), a(:, :, 3))
    call check_bodies(transpose(b(:, :, 3)), a(:, :, 3), "as arrays and triples")
    call weft_nbody_set(nbody, mass, x(:, 1), x(:, 2), x(:, 3), vel)
    call weft_nbody_get(nbody, a(:, :, 4), b(:, 1, 4), b(:, 2, 4), b(:, 3, 4))
    call check_bodies(a(:, :, 4), transpose(b(:, :, 4)), "as triples and arrays")

    a = 0
    call weft_nbody_get(nbody)
    call weft_nbody_get(nbody, a(:, :, 1))
    call weft_nbody_get(nbody, vel=a(:, :, 2))
    call check_bodies(a(:, :, 1), a(:, :, 2), "one half at a time")
  end subroutine bodies_go_in_and_out_in_any_form

  subroutine a_host_may_pass_on_absent_outputs()
    real(dp) :: x(3, n), v(3, n)
    integer :: stat

    x = untouched
    v = untouched
    call host_of_triples()
    call host_of_triples(x=x)
    call host_of_triples(v=v, stat=stat)
    call check_bodies(x, v, "through a host's optional triples")
    x = untouched
    v = untouched
    call host_of_arrays(x(1, :), x(2, :), x(3, :))
    call host_of_arrays(vx=v(1, :), vy=v(2, :), vz=v(3, :))
    call check_bodies(x, v, "through a host's optional arrays")
    x = untouched
    v = untouched
    call weft_nbody_get(nbody, x, v(1, :), v(2, :), v(3, :), stat)
    call check_bodies(x, v, "from four arrays and a stat")
    call host_of_arrays(y=x(2, :), stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "ambiguous; pass them by keyword")
  end subroutine a_host_may_pass_on_absent_outputs

  subroutine host_of_triples(x, v, stat)
    real(dp), intent(inout), optional :: x(:, :), v(3, n)
    integer, intent(inout), optional :: stat

    call weft_nbody_get(nbody, x, v)
    if (present(stat) .or. absent_stat_may_go_unnamed) call weft_nbody_get(nbody, x, v, stat)
    call weft_nbody_get(nbody, pos=x, vel=v, stat=stat)
  end subroutine host_of_triples

  subroutine host_of_arrays(x, y, z, vx, vy, vz, stat)
    real(dp), intent(inout), optional :: x(:), y(:), z(:), vx(:), vy(:), vz(:)
    integer, intent(inout), optional :: stat
    call weft_nbody_get(nbody, x, y, z, vx, vy, vz, stat)
  end subroutine host_of_arrays

  subroutine longer_outputs_keep_their_tails()
    real(dp) :: z(n + 2), m(2, n + 2)
    integer :: narrow(n + 2)
    integer(int64) :: wide(n + 2)

    z = untouched
    m = untouched
    narrow = -1
    wide = -1
    call weft_nbody_get(nbody, z=z(n + 2:1:-1))
    call check(all(same(z(n + 2:1:-1), [pos(3, :), untouched, untouched])), "z is filled to n")
    call weft_nbody_get_masses(nbody, narrow, m(1, :))
    call check(all(narrow == [mine, -1, -1]), "the ids count from 1")
    call check(all(same(m(1, :), [mass, untouched, untouched])), "mass is filled to n")
    call weft_nbody_get_masses(nbody, wide(n + 2:1:-1))
    call check(all(wide(n + 2:1:-1) == [mine, -1, -1]), "wide ids are the same")
    call weft_nbody_get_masses(nbody, mass=m(2, :n))
    call check(all(same(m(2, :n), mass)), "the masses come alone")
  end subroutine longer_outputs_keep_their_tails

  subroutine a_wrong_argument_on_one_rank_fails_on_all()
    real(dp) :: x(3, n), v(3, n)
    integer :: ids(n), first, stat

    first = merge(2, 1, is_last)
    call weft_nbody_set(nbody, mass, 2*pos, vel(:, first:), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "weft_nbody_set: on rank #, vel has")
    call weft_nbody_get(nbody, x, v(:, first:), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "weft_nbody_get: on rank #, vel has")
    call weft_nbody_get(nbody, x(:, first:), stat=stat)
    call check_failure(stat, WEFT_TOO_SMALL, "on rank #, but must be at least")
    call check_failure(stat, WEFT_TOO_SMALL, "give the positions room for local_bodies items")
    call weft_nbody_get_masses(nbody, ids(first:), x(1, :), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "weft_nbody_get_masses: on rank #, mass has")
    call weft_nbody_get_masses(nbody, ids(first:), stat=stat)
    call check_failure(stat, WEFT_TOO_SMALL, "weft_nbody_get_masses: ")
    call weft_nbody_get(nbody, x(:, :merge(0, n, is_last)), stat=stat)
    call check_failure(stat, WEFT_TOO_SMALL, "is 0 on rank #")
    call weft_nbody_get_masses(nbody, ids(:merge(0, n, is_last)), stat=stat)
    call check_failure(stat, WEFT_TOO_SMALL, "is 0 on rank #")
    if (is_last) call weft_nbody_step(nbody, "0.1", stat)
    if (.not. is_last) call weft_nbody_step(nbody, 0.1_dp, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "weft_nbody_step: on rank #, dt must be a number")

    call weft_nbody_get(nbody, x, v)
    call check_bodies(x, v, "after the failures")
  end subroutine a_wrong_argument_on_one_rank_fails_on_all

  function accelerations(x) result(a)
    real(dp), intent(in) :: x(3, total)
    real(dp) :: a(3, total), d(3)
    integer :: i, j

    a = 0
    do i = 1, total
      do j = 1, total
        d = x(:, j) - x(:, i)
        if (j /= i) a(:, i) = a(:, i) + all_mass(j)*d/norm2(d)**3
      end do
    end do
  end function accelerations

  subroutine a_step_is_a_leapfrog_step()
    real(dp), parameter :: dt = 1.0_dp/64
    real(dp) :: x(3, total), v(3, total), kinetic

    v = all_vel + dt/2*accelerations(all_pos)
    x = all_pos + dt*v
    v = v + dt/2*accelerations(x)

    call weft_nbody_step(nbody, real(dt))
    call weft_nbody_get(nbody, pos, vel)
    call check_close(pos, x(:, mine), "the position after a step")
    call check_close(vel, v(:, mine), "the velocity after a step")
    call weft_measure(nbody, "kinetic_energy", kinetic)
    call check_close([kinetic], [sum(all_mass*sum(v**2, 1))/2], "the kinetic energy")
  end subroutine a_step_is_a_leapfrog_step

  subroutine files_take_padded_paths(stem)
    character(*), intent(in) :: stem
    character(200) :: path
    real(dp) :: x(3, n), v(3, n), energy, energy_read
    integer :: stat

    path = stem//" checkpoint.h5"
    call weft_save(nbody, path, stat)
    if (stat == WEFT_UNSUPPORTED) then
      print "(a)", "Skipping the checkpoint: "//weft_error_message()
    else
      call weft_nbody_step(nbody, 1)
      call weft_load(nbody, path)
      call weft_nbody_get(nbody, x, v)
      call check_bodies(x, v, "from a checkpoint")
    end if

    path = stem//" bodies.csv"
    call weft_measure(nbody, "energy", energy)
    call weft_write(nbody, path)
    call weft_nbody_step(nbody, 1)
    call weft_nbody_read(nbody, path)
    call weft_measure(nbody, "energy", energy_read)
    call check_close([energy_read], [energy], "the energy of a table that was written")
  end subroutine files_take_padded_paths

  subroutine ids_beyond_32_bits_need_wide_integers(path)
    character(*), intent(in) :: path
    integer(int64) :: wide(2)
    integer :: narrow(2), unit, held, stat
    real(dp) :: m(2)

    if (rank == 0) then
      open (newunit=unit, file=path, action="write", status="replace")
      write (unit, "(a)") "id,mass,x,y,z,vx,vy,vz", "1,1,0,0,0,0,0,0", "5000000000,1,1,0,0,0,0,0"
      close (unit)
    end if
    call weft_nbody_read(nbody, path)
    call weft_get(nbody, "local_bodies", held)
    m = untouched
    narrow = -1
    call weft_nbody_get_masses(nbody, narrow, m, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "ids cannot hold 5000000000")
    call check(all(same(m, untouched)) .and. all(narrow == -1), "the failure writes nothing")
    call weft_nbody_get_masses(nbody, wide)
    if (is_last) call check(wide(held) == 5000000000_int64, "a wide id is whole")
  end subroutine ids_beyond_32_bits_need_wide_integers

end module nbody_suite

! Lattices, beams and the space-charge field as a Fortran host uses them.
module beam_suite
  use checks
  use weft
  implicit none
  private
  public :: test_beams

  type(weft_lattice) :: lattice
  type(weft_beam) :: beam
  integer :: stat

contains

  subroutine test_beams()
    call weft_lattice_create(context, lattice)
    call weft_lattice_parse(lattice, "d: drift, l := span; m: marker; all: line = (d, m);  ")
    call weft_lattice_set_variable(lattice, "span", 2)
    call weft_beam_create(context, beam)
    call weft_set(beam, "kinetic_energy", 1d7)
    call test_both_forms()
    call test_host_map_and_losses()
    call test_optics()
    call test_files()
    call test_field()
    call weft_destroy(beam)
    call weft_destroy(lattice)
  end subroutine test_beams

  subroutine test_both_forms()
    real(dp), allocatable :: z(:, :), x(:), back(:, :)
    integer, allocatable :: mine(:), ids(:)
    real(dp) :: all(6, 40), span, matrix(6, 6)

    all = 1e-3_dp*reshape(scattered(80, 1), shape(all))
    all(6, :) = 0
    mine = my_share(40)
    z = all(:, mine)
    allocate (x(size(mine)), ids(size(mine)), back(6, size(mine)))
    call weft_beam_set(beam, z)
    call weft_beam_track(beam, lattice)
    call weft_beam_get(beam, x=x)
    call weft_lattice_get_variable(lattice, "span", span)
    call check_close(x, z(1, :) + span*z(2, :), "x after a drift")
    call weft_beam_get_ids(beam, ids)
    call check(count(ids /= mine) == 0, "ids count from 1")
    call weft_beam_matrix(beam, lattice, matrix)
    call check_close([matrix(1, 2), matrix(2, 1)], [2.0_dp, 0.0_dp], "the matrix")

    x = z(1, :)
    call weft_beam_set(beam, x, z(2, :), z(3, :), z(4, :), z(5, :), z(6, :))
    call weft_beam_get(beam, back)
    call check_close(back, z, "the particles")
    call weft_beam_set(beam, all(:merge(5, 6, is_last), :), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "on rank #, coordinates must have the shape (6,n)")
  end subroutine test_both_forms

  subroutine swap_planes(length, kinetic_energy, x, px, y, py, t, pt)
    real(dp), intent(in) :: length, kinetic_energy
    real(dp), intent(inout) :: x(:), px(:), y(:), py(:), t(:), pt(:)

    call check_close([length, kinetic_energy], [2.0_dp, 1e7_dp], "what a map is told")
    y = x
    py = px
    t = pt
  end subroutine swap_planes

  subroutine test_host_map_and_losses()
    real(dp) :: z(6, 2), positions(2), alive(3)
    integer :: elements(2)
    character(8) :: name

    z = 0
    z(1, :) = [0.01_dp, 0.03_dp]
    call weft_lattice_parse(lattice, "m, apertype = rectangle, aperture = {1, 0.02};")
    call weft_lattice_set_map(lattice, "d", swap_planes)
    call weft_set(beam, "record", "elements")
    call weft_set(beam, "position", 0)
    call weft_beam_set(beam, z)
    call weft_beam_track(beam, lattice, 1)
    call weft_lattice_set_map(lattice, "d")
    call weft_beam_get_losses(beam, elements, positions)
    call check(all(elements == [0, 2]), "the far particle is lost in the second element")
    call check_close(positions, [0.0_dp, 2.0_dp], "where it was lost")
    call weft_lattice_get_name(lattice, elements(2), name)
    call check(name == "m", "the element has its name")
    call weft_beam_get_history(beam, "alive", alive)
    call check_close(alive, ranks*[2.0_dp, 2.0_dp, 1.0_dp], "the history")
  end subroutine test_host_map_and_losses

  subroutine test_optics()
    real(dp), parameter :: emittance(3) = [1e-6_dp, 2e-6_dp, 0.0_dp]
    real(dp) :: beta(3), alpha(3), tune(3), betas(2, 3), size_y

    call weft_lattice_parse(lattice, "d: constf, l = 2, kx = 0.5, ky = 0.25;")
    call weft_lattice_optics(lattice, "beta_y", betas(1, :))
    call check_close(betas(1, :), [4.0_dp, 4.0_dp, 4.0_dp], "beta along a smooth channel")
    beta = 1
    alpha = 0
    call weft_beam_match(beam, lattice, emittance, beta, alpha, tune)
    call check_close([beta, tune(1)], [2.0_dp, 4.0_dp, 1.0_dp, 0.5_dp/acos(-1.0_dp)], "the match")
    call weft_beam_sample(beam, "waterbag", 5000, emittance, beta, alpha, 0)
    call weft_measure(beam, "sigma_y", size_y)
    call check(abs(size_y/sqrt(8e-6_dp) - 1) < 0.03, "the sample has its size")
    call weft_beam_sample(beam, "kv", 10, emittance(:2), beta, alpha, 0, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "emittance has 2 items")
    call weft_beam_write_envelope(beam, "absent/a.csv", lattice, 1, emittance, beta, alpha, stat)
    call check_failure(stat, WEFT_BAD_FILE, "absent/a.csv")
    call weft_beam_write_history(beam, "a.csv", stat)
    call check_failure(stat, WEFT_BAD_STATE, "record")
    call weft_beam_read(beam, "absent.csv", stat)
    call check_failure(stat, WEFT_BAD_FILE, "absent.csv")
    call weft_lattice_read(lattice, "absent.madx", stat)
    call check_failure(stat, WEFT_BAD_FILE, "absent.madx")
  end subroutine test_optics

  subroutine test_files()
    real(dp), parameter :: ones(3) = 1
    real(dp) :: span, mean

    call put_file(own_path("span.madx"), ["d: drift, l := span; span = 3;"])
    call weft_lattice_read(lattice, own_path("span.madx"))
    call take_file(own_path("span.madx"), "d: drift")
    call weft_get(lattice, "length", span)
    call check(same(span, 3.0_dp), "a file redefines the line")
    call put_file(own_path("beam.csv"), ["x,px,y,py,t,pt", "0,1e-9,0,0,0,0"])
    call weft_beam_read(beam, own_path("beam.csv"))
    call take_file(own_path("beam.csv"), "x,px")
    call weft_set(beam, "record", "passes")
    call weft_beam_track(beam, lattice)
    call weft_measure(beam, "mean_x", mean)
    call check_close([mean], [3e-9_dp], "the drift of a file's particle")
    call weft_beam_write_history(beam, own_path("history.csv"))
    call take_file(own_path("history.csv"), "position,kinetic_energy,alive")
    call weft_beam_write_envelope(beam, own_path("envelope.csv"), lattice, 1, 1e-6_dp*ones, ones, &
      0*ones)
    call take_file(own_path("envelope.csv"), "position,sigma_x")
  end subroutine test_files

  subroutine test_field()
    type(weft_space_charge) :: solver
    real(dp) :: pos(2, 2), q(2), e(2, 2), ex(2), phi(2)

    pos = reshape([0, 0, 1, 1], shape(pos))
    q = [1e-9_dp/ranks, 0.0_dp]
    call weft_space_charge_create(context, solver)
    call weft_set(solver, "dimension", 2)
    call weft_space_charge_field(solver, pos, q, e=e)
    call check(abs(e(2, 2) - 8.98755_dp) < 2e-3, "a line charge has its field")
    call weft_space_charge_field(solver, pos(1, :), pos(2, :), q=q, ex=ex)
    call check_close(ex, e(1, :), "the field from two arrays")
    call weft_space_charge_field(solver, pos(1, :), pos(2, :), q, phi, ex, stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "z is given")
    call weft_destroy(solver)
  end subroutine test_field

end module beam_suite

program beam_program
  use beam_suite, only: test_beams
  use checks, only: use_context
  use mpi_f08
  use weft
  implicit none
  type(weft_context) :: context

  call MPI_Init()
  call weft_context_create(MPI_COMM_WORLD%MPI_VAL, context)
  call use_context(context)
  call test_beams()
  call weft_destroy(context)
  call MPI_Finalize()
end program beam_program

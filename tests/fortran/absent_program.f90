! Integer outputs of both widths, as a host's routine passes on its own optional arguments.
program absent_program
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use checks
  use mpi_f08
  use weft
  implicit none
  type :: item
    real(dp) :: weight = 0
    integer(int32) :: narrow = -1
    integer(int64) :: wide = -1
  end type item
  real(dp), parameter :: triangle(2, 3) = reshape([0, 0, 1, 0, 0, 1], [2, 3])
  type(weft_context) :: world
  type(weft_nbody) :: nbody
  type(weft_particles) :: particles
  type(weft_beam) :: beam
  type(weft_tangle) :: tangle
  type(weft_contours) :: contours
  type(weft_forest) :: forest
  type(item) :: items(2)
  integer(int32) :: wraps_32(3, 2), outer_32(4, 2)
  integer(int64) :: wraps_64(3, 2), outer_64(4, 2)
  integer :: stat

  call MPI_Init()
  call weft_context_create(MPI_COMM_WORLD%MPI_VAL, world)
  call use_context(world)
  call make_objects()
  call look()
  call look(items%narrow, items%wide, wraps_32, wraps_64, outer_32, outer_64)
  call check(all(same(items%weight, 0.0_dp)), "other components are left alone")
  call weft_particles_get_ids(particles, wraps_32, stat)
  call check_failure(stat, WEFT_BAD_ARGUMENT, "ids must be an array of rank 1")
  call weft_tangle_get(tangle, wraps=items%wide, stat=stat)
  call check_failure(stat, WEFT_BAD_ARGUMENT, "wraps must be an array of rank 2")
  call weft_destroy(nbody)
  call weft_destroy(particles)
  call weft_destroy(beam)
  call weft_destroy(tangle)
  call weft_destroy(contours)
  call weft_destroy(forest)
  call weft_destroy(world)
  call MPI_Finalize()

contains

  ! Each rank has two bodies, particles and blocks, and there are two filaments and contours.
  subroutine make_objects()
    character(*), parameter :: axes = "xyz"
    real(dp) :: pos(3, 2)
    integer :: n

    pos = scattered(2, rank + 1)
    call weft_nbody_create(context, nbody)
    call weft_nbody_set(nbody, [1.0_dp, 1.0_dp], pos, pos)
    call weft_particles_create(context, particles)
    call weft_particles_set(particles, pos(1, :), pos(2, :), pos(3, :), pos(1, :), pos(2, :), &
      pos(3, :))
    call weft_beam_create(context, beam)
    call weft_beam_set(beam, 1e-3_dp*reshape(scattered(4, 1), [6, 2]))
    call weft_tangle_create(context, tangle)
    do n = 1, 3
      call weft_set(tangle, "boundary_"//axes(n:n), "periodic")
      call weft_set(tangle, "length_"//axes(n:n), 2)
    end do
    call weft_tangle_add_line(tangle, "y", [0.0_dp, 0.0_dp, 0.0_dp], 0, 0, 8)
    call weft_tangle_add_line(tangle, "-y", [1.0_dp, 0.0_dp, 0.0_dp], 0, 0, 9)
    call weft_contours_create(context, contours)
    n = merge(1, 0, is_last)
    call weft_contours_add(contours, spread(3, 1, n), spread(1.0_dp, 1, n), triangle(:, :3*n))
    call weft_contours_add_circle(contours, 5, 5, 1, 1, 7)
    call weft_forest_create(context, [2*ranks, 1], [4, 4], 1, 1, forest)
    call weft_set(forest, "boundary_y", "wall")
  end subroutine make_objects

  subroutine look(narrow, wide, narrow_wraps, wide_wraps, narrow_outer, wide_outer)
    integer(int32), intent(inout), optional :: narrow(:), narrow_wraps(:, :), narrow_outer(:, :)
    integer(int64), intent(inout), optional :: wide(:), wide_wraps(:, :), wide_outer(:, :)
    real(dp) :: pos(3, 17)

    call weft_nbody_get_masses(nbody, narrow)
    call weft_nbody_get_masses(nbody, wide)
    call expect(narrow, wide, 2*rank + [1, 2], "the bodies' ids")
    call weft_particles_get_ids(particles, narrow)
    call weft_particles_get_ids(particles, wide)
    call expect(narrow, wide, 2*rank + [1, 2], "the particles' ids")
    call weft_beam_get_ids(beam, narrow)
    call weft_beam_get_ids(beam, wide)
    call expect(narrow, wide, 2*rank + [1, 2], "the beam's ids")
    call weft_beam_get_losses(beam, narrow)
    call weft_beam_get_losses(beam, wide)
    call expect(narrow, wide, [0, 0], "the losses")
    call weft_contours_get(contours, narrow)
    call weft_contours_get(contours, wide, pos=pos(:2, :))
    call expect(narrow, wide, [3, 7], "the contours' sizes")
    call weft_tangle_get(tangle, narrow, pos)
    call weft_tangle_get(tangle, wide, pos, stat)
    call expect(narrow, wide, [8, 9], "the filaments' sizes")
    call weft_tangle_get(tangle, narrow, wide_wraps, pos, stat)
    call weft_tangle_get(tangle, wide, narrow_wraps)
    call expect(narrow, wide, [8, 9], "the sizes beside the wraps")
    call weft_forest_blocks(forest, narrow, outer=narrow_outer)
    call weft_forest_blocks(forest, wide, outer=wide_outer)
    call weft_forest_blocks(forest, outer=narrow_outer)
    call expect(narrow, wide, [0, 0], "the levels")
    if (.not. present(narrow)) return
    call check(all([narrow_wraps] == [0, 1, 0, 0, -1, 0]), "the wraps come back")
    call check(all([narrow_outer] == [0, 0, 1, 1, 0, 0, 1, 1]), "the walls come back")
    call check(all([wide_wraps == narrow_wraps, wide_outer == narrow_outer]), "the widths agree")
  end subroutine look

  subroutine expect(narrow, wide, values, what)
    integer(int32), intent(inout), optional :: narrow(:)
    integer(int64), intent(inout), optional :: wide(:)
    integer, intent(in) :: values(:)
    character(*), intent(in) :: what

    if (.not. present(narrow)) return
    call check(all(narrow == values) .and. all(wide == values), what//" come back")
    narrow = -1
    wide = -1
  end subroutine expect

end program absent_program

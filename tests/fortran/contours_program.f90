! The contours' calls, in each form of their arrays.
program contours_program
  use, intrinsic :: iso_fortran_env, only: int64
  use checks
  use mpi_f08
  use weft
  implicit none
  real(dp), parameter :: triangle(2, 3) = reshape([0, 0, 0, 1, 2, 0], [2, 3])
  type(weft_context) :: world
  type(weft_contours) :: contours
  integer :: stat

  call MPI_Init()
  call weft_context_create(MPI_COMM_WORLD%MPI_VAL, world)
  call use_context(world)
  call start_afresh()
  call every_form_adds_and_gets()
  call start_afresh()
  call every_form_gives_the_velocity()
  call start_afresh()
  call an_ellipse_turns()
  call start_afresh()
  call profiles_backgrounds_and_tables_are_added()
  call start_afresh()
  call wrong_shapes_fail_on_all_ranks()
  call weft_destroy(contours)
  call weft_destroy(world)
  call MPI_Finalize()

contains

  subroutine start_afresh()
    call weft_destroy(contours)
    call weft_contours_create(context, contours)
  end subroutine start_afresh

  subroutine every_form_adds_and_gets()
    integer :: sizes(5), n
    integer(int64) :: wide_sizes(5)
    real(dp) :: jumps(5), pos(2, 13), x(13), y(26)

    n = merge(1, 0, is_last)
    associate (own => triangle(:, :3*n), threes => spread(3, 1, n), ones => spread(1.0_dp, 1, n))
      call weft_contours_add(contours, threes, ones, own)
      call weft_contours_add(contours, int(threes, int64), 2*ones, own + 1)
      call weft_contours_add(contours, threes, 3*ones, own(1, :), own(2, :) + 2)
      call weft_contours_add(contours, int(threes, int64), 4*ones, own(2, :), own(1, :))
    end associate
    sizes = -1
    pos = -1
    call weft_contours_get(contours, sizes, jumps, pos)
    call check(all(sizes == [3, 3, 3, 3, -1]), "the sizes come back")
    call check(all(same(jumps(:4), [1.0_dp, 2.0_dp, 3.0_dp, 4.0_dp])), "the jumps come back")
    call check(all(same(pos(:, 4:6), triangle + 1)), "the nodes come back")
    call check(all(same(pos(:, 13), -1.0_dp)), "spare room is left alone")
    call weft_contours_get(contours, wide_sizes, x=x, y=y(26:2:-2))
    call check(all(wide_sizes(:4) == 3), "wide sizes come back")
    call check(all(same(x(10:12), triangle(2, :))), "x comes back")
    call check(all(same(y(14:10:-2), triangle(2, :) + 2)), "a reversed section is filled")
    pos = 0
    call weft_contours_get(contours, pos=pos)
    call check(all(same(pos(:, :3), triangle)), "the nodes come back alone")
    call weft_contours_get(contours, sizes(:3), stat=stat)
    call check_failure(stat, WEFT_TOO_SMALL, "contour_capacity is 3")
  end subroutine every_form_adds_and_gets

  subroutine every_form_gives_the_velocity()
    real(dp), allocatable :: pos(:, :), exact(:, :), found(:, :)
    real(dp) :: all_points(3, 20)

    all_points = scattered(20, 1)
    allocate (pos(2, size(my_share(20))))
    pos(:, :) = all_points(:2, my_share(20))
    allocate (exact, found, mold=pos)
    exact(1, :) = -pos(2, :)
    exact(2, :) = pos(1, :)
    call weft_set(contours, "method", "direct")
    call weft_contours_add_circle(contours, 0, 0.0, 3.0_dp, 2, 100_int64)
    call weft_contours_induced(contours, pos, found)
    call check_close(found, exact, "the velocity as pairs")
    call weft_contours_induced(contours, -pos, found(1, :), found(2, :))
    call check_close(found, -exact, "the velocity as two arrays")
    call weft_contours_induced(contours, pos(1, :), pos(2, :), found)
    call check_close(found, exact, "the velocity at two arrays")
    call weft_contours_induced(contours, pos(1, :), pos(2, :), v=found(1, :))
    call check_close(found(1, :), exact(2, :), "v alone")
  end subroutine every_form_gives_the_velocity

  subroutine an_ellipse_turns()
    real(dp) :: areas(1), centroids(2, 1), y(1), angles(1), aspects(1)

    call weft_contours_add_ellipse(contours, x=3, y=4, a=2, b=1, angle=0.5, jump=1, nodes=128)
    call weft_contours_step(contours, 0.09)
    call weft_contours_get_shapes(contours, areas, centroids, angles)
    call weft_contours_get_shapes(contours, y=y, aspects=aspects)
    call check(abs(areas(1) - 6.28) < 0.01, "the area is 2 pi")
    call check_close([centroids, y], [3.0_dp, 4.0_dp, 4.0_dp], "the centroid")
    call check(abs(angles(1) - 0.52) < 1e-4, "it turns at 2/9")
    call check(abs(aspects(1) - 2) < 1e-3, "the aspect is 2")
  end subroutine an_ellipse_turns

  subroutine profiles_backgrounds_and_tables_are_added()
    character(40) :: path
    real(dp) :: jumps(6)

    ! This cone has the means 2 and 2/3 over its inner and outer halves.
    call weft_contours_add_profile(contours, 0, 0, [0.0_dp, 2.0_dp], [3.0_dp, 0.0_dp], 2, 16)
    call weft_set(contours, "gamma", 0.5)
    call weft_set(contours, "background_radius", 4)
    call weft_contours_add_background(contours, 1)
    path = own_path("contours.csv")
    call weft_write(contours, path)
    call weft_contours_read(contours, path)
    call take_file(path, "x,y,jump,contour")
    call weft_contours_get(contours, jumps=jumps)
    call check_close(jumps, [4, 2, 24, 4, 2, 24]/3.0_dp, "each jump")
  end subroutine profiles_backgrounds_and_tables_are_added

  subroutine wrong_shapes_fail_on_all_ranks()
    real(dp) :: pos(3, 3)

    pos = 0
    call weft_contours_add(contours, [merge(4, 3, is_last)], [1.0_dp], triangle, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "sizes adds up to 4, but there are 3 nodes")
    call weft_contours_add(contours, [3], [1.0_dp, 2.0_dp], triangle, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "jumps has 2 items, but sizes has 1")
    call weft_contours_add(contours, [3], [1.0_dp], pos, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "pos has the shape (3,3); pass (2,n)")
    call weft_contours_add(contours, [3], [1.0_dp], pos(:2, :), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "contour 1 on rank 0 has 1 distinct node,")
    call weft_contours_induced(contours, triangle, pos(:2, :merge(2, 3, is_last)), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "vel has 2 items, but pos has 3")
    call weft_contours_add_circle(contours, 0, 0, 1, 1, 9.5, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "nodes must be an integer")
  end subroutine wrong_shapes_fail_on_all_ranks

end program contours_program

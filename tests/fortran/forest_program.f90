! The adaptive grid as a Fortran host uses it.
program forest_program
  use, intrinsic :: iso_fortran_env, only: int64
  use mpi_f08
  use checks
  use weft
  implicit none
  type(weft_context) :: world
  integer, parameter :: n = 4, room = 24

  call MPI_Init()
  call weft_context_create(MPI_COMM_WORLD%MPI_VAL, world)
  call use_context(world)
  call test_growing_arrays_in_2d()
  call test_sections_in_3d()
  call test_components()
  call test_wrong_shapes()
  call weft_destroy(world)
  call MPI_Finalize()

contains

  subroutine test_growing_arrays_in_2d()
    type(weft_forest) :: forest
    real(dp), allocatable :: u(:, :, :, :), larger(:, :, :, :)
    real(dp) :: corners(2, room), widths(2, room), total
    integer :: levels(room), outer(4, room), blocks, needed, stat, b

    call weft_forest_create(context, [1, 1], [n, n], 1, 2, forest)
    call weft_set(forest, "field_names", "density, momentum_x")
    call weft_set(forest, "boundary_x", "wall")
    call weft_get(forest, "local_blocks", blocks)
    allocate (u(0:n + 1, 0:n + 1, 2, blocks))
    u(1:n, 1:n, 1, :) = 3
    u(1:n, 1:n, 2, :) = 0
    call weft_forest_adapt(forest, u, [(1, b=1, blocks)], stat=stat)
    call check_failure(stat, WEFT_TOO_SMALL, "needed_blocks")
    call weft_get(forest, "needed_blocks", needed)
    allocate (larger(0:n + 1, 0:n + 1, 2, max(needed, blocks)))
    larger(:, :, :, :blocks) = u
    call move_alloc(larger, u)
    call weft_forest_adapt(forest, u, [(1, b=1, blocks)])

    call weft_get(forest, "local_blocks", blocks)
    call weft_forest_blocks(forest, levels, corners, widths, outer)
    call check(all(levels(:blocks) == 1), "all blocks are refined")
    call check(all(same(widths(:, :blocks), 0.125_dp)), "cells are half as wide")
    call check(all((outer(1, :blocks) == 1) .eqv. corners(1, :blocks) < 0.25), "walls are listed")
    total = 0
    call weft_forest_reduce(forest, "sum", [(sum(u(1:n, 1:n, 1, b))/64, b=1, blocks)], total)
    call check(same(total, 3.0_dp), "the mass is kept")
    u(1:n, 1:n, 2, :) = 5
    call weft_forest_fill_ghosts(forest, u)
    call check(all(same(u(0, 1, 2, :blocks), 5.0_dp - 10*outer(1, :blocks))), "walls reflect")
    call weft_destroy(forest)
  end subroutine test_growing_arrays_in_2d

  subroutine test_sections_in_3d()
    type(weft_forest) :: forest
    real(dp), save :: u(n + 4, n + 4, n + 4, 3, room)
    real(dp) :: corners(3, room), highest(3)
    real(dp) :: fx(n + 1, n, n, 1, room), fy(n, n + 1, n, 1, room), fz(n, n, n + 1, 1, room)
    integer(int64) :: table(2, room)
    integer :: blocks, stat, b, tag
    character(60) :: path

    call weft_forest_create(context, [1_int64, 1_int64, 2_int64], int([n, n, n], int64), 2, 1, forest)
    call weft_get(forest, "local_blocks", blocks)
    call weft_forest_blocks(forest, corners=corners)
    u = 7
    u(3:n + 2, 3:n + 2, 3:n + 2, 2, :blocks) = 1
    table(1, :blocks) = merge(1, 0, corners(3, :blocks) < 0.25)
    table(2, :) = 9
    call weft_forest_adapt(forest, u(:, :, :, 2:2, :), table(1, :), [(1.0_dp, b=1, blocks)])
    call weft_forest_fill_ghosts(forest, u(:, :, :, 2:2, :))
    call weft_get(forest, "local_blocks", blocks)
    call check(all(same(u(:, :, :, 2, :blocks), 1.0_dp)), "a section is moved and filled")
    call check(all(same(u(:, :, :, 1:3:2, :), 7.0_dp)), "the rest of its array is left alone")

    call weft_forest_blocks(forest, table(2, :), corners)
    call weft_forest_reduce(forest, "max", corners, highest)
    call check_close(highest, [0.5_dp, 0.5_dp, 0.5_dp], "the last corner")
    fx = 0
    fy = 0
    do b = 1, blocks
      fz(:, :, :, :, b) = real(table(2, b), dp)
    end do
    call weft_forest_match_fluxes(forest, fx, fy, fz)
    call check(all(same(fz(:, :, 1:n + 1:n, 1, :blocks), 1.0_dp)), "fine fluxes win")
    call weft_forest_match_fluxes(forest, fx, fy, stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "needs fz")

    call system_clock(tag)
    call MPI_Bcast(tag, 1, MPI_INTEGER, 0, MPI_COMM_WORLD)
    write (path, "('forest_', i0, '_', i0, '.vtkhdf')") ranks, tag
    call weft_forest_write(forest, path, u(:, :, :, 2:2, :))
    call weft_forest_save(forest, path, u(:, :, :, 2:2, :))
    call weft_forest_load(forest, path, u(:, :, :, 3:3, :))
    call check(all(same(u(3, 3:n + 2, 3, 3, :blocks), 1.0_dp)), "a checkpoint loads")
    if (rank == 0) open (newunit=b, file=path, status="old")
    if (rank == 0) close (b, status="delete")
    call weft_destroy(forest)
  end subroutine test_sections_in_3d

  subroutine test_components()
    type :: block_record
      real(dp) :: cost = 2
      integer :: flag = 1, level = -1
      integer(int64) :: wide_flag = -1
    end type block_record
    type(block_record) :: records(room)
    type(weft_forest) :: forest
    real(dp) :: u(n + 2, n + 2, 1, room), total
    integer :: outer(4, room), blocks

    records(:2)%level = [3, 2]
    call weft_forest_create(context, records(:2)%level, [n, n], 1, 1, forest)
    u = 1
    call weft_forest_adapt(forest, u, records%flag, records%cost)
    call weft_get(forest, "local_blocks", blocks)
    call check(blocks == room/ranks, "flags may be a component")
    call weft_forest_blocks(forest, records%level)
    call check(all(records(:blocks)%level == 1), "levels may be a component")
    call check(all(records%flag == 1 .and. same(records%cost, 2.0_dp)), "the others are kept")
    total = 0
    call weft_forest_reduce(forest, "sum", records%cost, total)
    call check(same(total, 2.0_dp*room), "values may be a component")
    outer = 1
    call weft_forest_blocks(forest, outer=outer)
    call check(all(outer(:, :blocks) == 0), "a periodic forest has no outer sides")
    call weft_forest_adapt(forest, u, weights=records%cost)
    call weft_forest_adapt(forest, u, records%wide_flag)
    call weft_get(forest, "blocks", blocks)
    call check(blocks == 6, "64-bit flags may be a component")
    call weft_destroy(forest)
  end subroutine test_components

  subroutine fill_assumed_size(forest, u, stat)
    type(weft_forest), intent(in) :: forest
    real(dp), intent(inout) :: u(n + 2, n + 2, 2, *)
    integer, intent(inout) :: stat
    call weft_forest_fill_ghosts(forest, u, stat)
  end subroutine fill_assumed_size

  subroutine test_wrong_shapes()
    type(weft_forest) :: forest, never_made
    real(dp) :: u(n + 2, n + 2, 1, 2, room), corners(3, room), results(2)
    integer :: flags(room), stat

    call weft_forest_create(context, [4, 4], [n, n, n], 1, 2, forest, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "both have 2 items")
    call weft_forest_create(context, [4, 4], [n, n], 1, 2, forest)
    u = 0
    flags = 0
    corners = 0
    call weft_forest_fill_ghosts(forest, u)
    call weft_forest_fill_ghosts(forest, u(:merge(n, n + 2, is_last), :, 1, :, :), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, &
      "on rank #, u has the shape (4,6,2,24), but needs (6,6,2,blocks)")
    call weft_forest_fill_ghosts(forest, u(:, :, 1, 1, :), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "(6,6,24), but needs")
    call weft_forest_fill_ghosts(forest, u(:, :, :, :, :merge(2, room, is_last)), stat)
    call check_failure(stat, WEFT_TOO_SMALL, "room for 2 blocks on rank #")
    call weft_forest_match_fluxes(forest, u, u, stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "fx has the shape (6,6,1,2,24), but needs (5,4,1,")
    call weft_forest_adapt(forest, u, flags(:merge(1, room, is_last)), stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "on rank #, flags covers 1 block")
    call fill_assumed_size(forest, u, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "u is of assumed size")
    call weft_forest_reduce(forest, "sum", corners, results, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "results has 2 items")
    if (is_last) then
      call weft_forest_blocks(forest, corners=corners, stat=stat)
      call check_failure(stat, WEFT_BAD_ARGUMENT, "corners has 3 values for each block")
      call weft_forest_blocks(forest, flags(:1), stat=stat)
      call check_failure(stat, WEFT_TOO_SMALL, "room for 1 block")
    end if
    call weft_forest_fill_ghosts(never_made, u, stat)
    call check(stat == WEFT_BAD_HANDLE, "a forest that was never made is refused")
    call weft_destroy(forest)
  end subroutine test_wrong_shapes

end program forest_program

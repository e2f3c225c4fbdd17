! The manual's adaptive grid, refined everywhere in each step.
program adaptive_grid
  use weft
  use checks, only: check
  implicit none
  integer, parameter :: room = 16, steps = 1
  type(weft_context) :: context
  type(weft_forest) :: forest
  integer :: step

  call weft_context_create_serial(context)
  block
    include "forest/the_adaptive_grid.inc"
    u = 1
    include "forest/the_adaptive_grid_2.inc"
    limit = 0.1d0
    flag = 1
    include "forest/the_adaptive_grid_3.inc"
    fx = 0
    fy = 0
    include "forest/the_adaptive_grid_4.inc"
    include "forest/the_adaptive_grid_5.inc"
    call check(blocks == 16, "each block has split")
  end block
  block
    real(8), allocatable :: u(:, :, :, :), larger(:, :, :, :)
    integer :: flag(room), blocks, needed, stat

    allocate (u(-1:18, -1:18, 4, room), source=1d0)
    flag = 1
    blocks = 16
    include "forest/arrays.inc"
    include "forest/arrays_2.inc"
    call weft_get(forest, "local_blocks", blocks)
    call check(blocks == 64, "they have split again, into a larger array")
  end block
  call weft_destroy(forest)
  call weft_destroy(context)
end program adaptive_grid

! The manual's contours.
program patches
  use weft
  use checks, only: check
  implicit none
  type(weft_context) :: context
  type(weft_contours) :: contours
  integer, allocatable :: sizes(:)
  real(8), allocatable :: jumps(:), pos(:, :)
  integer :: step, count, nodes

  call weft_context_create_serial(context)
  include "contours/contours.inc"
  call check(minval(norm2(pos, 1)) < 0.6d0, "the patches have come closer")
  include "contours/the_gamma_plane.inc"
  call weft_get(contours, "contours", step)
  call check(step >= count + 16, "the background is there")
  call weft_destroy(contours)
  call weft_destroy(context)
end program patches

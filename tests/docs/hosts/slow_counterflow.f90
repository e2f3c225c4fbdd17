! The manual's first tangle.
program slow_counterflow
  use weft
  use checks, only: check
  implicit none
  type(weft_context) :: context
  type(weft_tangle) :: tangle
  real(8) :: density
  integer :: j

  call weft_context_create_serial(context)
  include "tangle/vortex_tangle.inc"
  call check(density > 8*2*acos(-1d0)*0.125d-3/0.5d-3**3, "the rings have grown")
  call weft_destroy(tangle)
  call weft_destroy(context)
end program slow_counterflow

! The manual's calls on a tangle.
include "fortran/filaments_2.inc"

program filaments
  use weft
  use checks, only: check
  use channel_flow
  implicit none
  integer, parameter :: rank = 0
  type(weft_context) :: context
  type(weft_tangle) :: tangle
  integer :: j, m, n

  call weft_context_create_serial(context)
  call weft_tangle_create(context, tangle)
  do j = 1, 3
    call weft_set(tangle, "boundary_"//"xyz"(j:j), "periodic")
    call weft_set(tangle, "length_"//"xyz"(j:j), 1d-3)
  end do
  block
    include "tangle/calls.inc"
  end block
  block
    integer, allocatable :: sizes(:)
    real(8), allocatable :: pos(:, :)
    include "fortran/filaments.inc"
    call check(all(sizes == [256]), "the knot comes back")
  end block
  block
    include "induction/the_spectrum.inc"
    call check(all(energies >= 0) .and. sum(energies) > 0, "the knot has energy")
  end block
  include "fortran/filaments_3.inc"
  call weft_destroy(tangle)
  call weft_destroy(context)
end program filaments

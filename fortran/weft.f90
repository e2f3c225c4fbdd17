! What a host uses: the C calls as subroutines, less their counts and increments.
!
! The C headers state each call's contract. Every subroutine ends in an optional integer stat;
! without it, a failure prints its message and stops the program.
module weft
  use weft_constants_m
  use weft_context_m
  use weft_filaments_m
  use weft_handles_m
  use weft_nbody_m
  use weft_normal_fluid_m
  use weft_object_m
  use weft_status_m, only: weft_error_message, weft_version
  use weft_tangle_m
  use weft_tree_m
  implicit none
  public
end module weft

! The manual's Euler solver, on SU2's mesh.
program airfoil
  use weft
  use checks, only: check
  implicit none
  type(weft_context) :: context
  type(weft_mesh) :: mesh
  type(weft_euler) :: euler
  real(8) :: lift
  integer :: status

  call execute_command_line('ln -sf "$WEFT_TEST_DATA/mesh/mesh_NACA0012_inv.su2" . && '// &
    "test -e mesh_NACA0012_inv.su2", exitstat=status)
  if (status /= 0) then
    print *, "Skipped: WEFT_TEST_DATA does not name a folder with mesh/mesh_NACA0012_inv.su2."
    stop 77
  end if

  call weft_context_create_serial(context)
  include "euler/euler.inc"
  call check(abs(lift - 0.3285d0) < 0.005d0, "the lift is near SU2's")
  call weft_destroy(euler)
  call weft_destroy(mesh)
  call weft_destroy(context)
end program airfoil

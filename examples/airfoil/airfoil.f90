! Transonic flow around the NACA 0012; or steady flow on a mesh of your own, .su2 or .msh.
program airfoil_flow
  use driver
  use o_mesh
  use settings
  use weft
  implicit none
  type(weft_context) :: context
  type(weft_mesh) :: mesh
  type(weft_euler) :: euler
  character(:), allocatable :: trouble
  integer :: stat

  call start(context)
  call read_settings()
  call weft_mesh_create(context, mesh)
  if (file == "") then
    call make_o_mesh(mesh, cells)
  else
    call weft_mesh_read(mesh, file, stat)
    call check(stat)
  end if
  call weft_euler_create(mesh, euler)
  call set_up(mesh, euler)

  ! The best state of a solve that did not converge shows where the trouble is.
  call weft_euler_solve(euler, stat)
  trouble = ""
  if (stat == WEFT_DIVERGED) trouble = weft_error_message()
  if (stat /= WEFT_DIVERGED) call check(stat)
  call weft_write(euler, "flow.vtkhdf", stat)
  call check(stat)
  call weft_write(euler, "surface.csv", stat)
  call check(stat)
  if (trouble /= "") call give_up(trouble//". It is in flow.vtkhdf.")

  call print_results()
  call weft_destroy(euler)
  call weft_destroy(mesh)
  call finish(context)

contains

  ! The known values are the middle of what three codes give on ever finer meshes, in Vassberg and
  ! Jameson, J. Aircraft 47 (2010).
  subroutine print_results()
    character(200) :: line
    integer :: nodes, iterations

    call weft_get(mesh, "nodes", nodes)
    call weft_get(euler, "iterations", iterations)
    write (line, "('Results on ', i0, ' nodes, after ', i0, ' Newton steps')") nodes, iterations
    call say(line)
    if (is_standard(0.8_dp)) then
      call compare("lift", measure_of(euler, "lift"), 0.352_dp, "known")
      call compare("drag", measure_of(euler, "drag"), 0.0226_dp, "known")
    else if (is_standard(0.5_dp)) then
      call compare("lift", measure_of(euler, "lift"), 0.180_dp, "known")
      call compare("drag", measure_of(euler, "drag"), 0.0_dp, "known")
    else
      call compare("lift", measure_of(euler, "lift"))
      call compare("drag", measure_of(euler, "drag"))
    end if
    call compare("moment, nose up", measure_of(euler, "moment"))
    call compare("residual", measure_of(euler, "residual"))
    call compare("seconds of the solve", measure_of(euler, "seconds_solve"))
  end subroutine print_results

  logical function is_standard(standard_mach)
    real(dp), intent(in) :: standard_mach
    is_standard = file == "" .and. all(abs([mach, angle_of_attack, gamma, reference_area] - &
      [standard_mach, 1.25_dp, 1.4_dp, 1.0_dp]) < 1e-9_dp)
  end function is_standard

end program airfoil_flow

! The manual's graphs and meshes, on a unit square of two triangles.
program meshes
  use weft
  use checks, only: check, check_close
  implicit none
  integer, parameter :: triangles(3, 2) = reshape([1, 2, 3, 1, 3, 4], [3, 2])
  type(weft_context) :: context
  type(weft_halo) :: halo
  real(8) :: x(4) = [0, 1, 1, 0], y(4) = [0, 0, 1, 1]
  integer :: owned

  call weft_context_create_serial(context)
  call on_a_graph()
  call on_a_mesh()
  call weft_destroy(context)

contains

  subroutine on_a_graph()
    integer, parameter :: ids(3) = [1, 2, 3], degrees(3) = [1, 2, 1], neighbors(4) = [2, 1, 3, 2]
    integer, parameter :: most_ghosts = 2
    type(weft_mapper) :: mapper
    type(weft_route) :: route
    integer :: part(3), new_part(1), ghost_ids(0)
    integer, allocatable :: my_ids(:)
    real(8) :: given_u(5, 3), pos(2, 3), new_pos(2, 1)
    real(8), allocatable :: u(:, :)

    given_u = 1
    include "graphs/mappers_routes_and_halos.inc"
    call check(all(given_u > 1.5d0), "the work comes back")
    pos = transpose(reshape([x(:3), y(:3)], [3, 2]))
    new_pos = 0.5d0
    include "graphs/mappers.inc"
    call check(new_part(1) == 0, "one rank has one part")
    call weft_destroy(mapper)
    call weft_destroy(route)
    call weft_destroy(halo)
  end subroutine on_a_graph

  subroutine work_on_the_interior(u)
    real(8), intent(inout) :: u(:, :)
    u(:, :owned) = 2*u(:, :owned)
  end subroutine work_on_the_interior

  subroutine on_a_mesh()
    integer, parameter :: steps = 1
    type(weft_mesh) :: mesh
    integer, allocatable :: edge(:, :)
    real(8), allocatable :: u(:)
    real(8) :: host_u(4), work(4), host_work(4), volumes(4), normals(2, 5), wall_normals(2, 4)
    integer :: nodes, edges, step, ids(2), owners(2), flags(4)

    host_u = 0
    include "mesh/meshes.inc"
    call check_close(host_u, [3d0, 2d0, 3d0, 2d0], "the number of each node's edges")
    work = 1
    include "mesh/ownership_and_ghosts.inc"
    call weft_mesh_set_marker(mesh, "wall", reshape([1, 2], [2, 1]))
    call weft_mesh_distribute(mesh)
    include "mesh/geometry.inc"
    call check_close([sum(volumes), sum(wall_normals, 2)], [1d0, 0d0, -1d0], "the square's geometry")
    call gas_at_rest(mesh)
    call weft_destroy(halo)
    call weft_destroy(mesh)
  end subroutine on_a_mesh

  subroutine gas_at_rest(mesh)
    type(weft_mesh), intent(in) :: mesh
    real(8), parameter :: density(4) = 1, vx(4) = 0, vy(4) = 0
    type(weft_euler) :: euler
    real(8) :: pressure(4), vel(2, 4)

    call weft_mesh_set_marker(mesh, "lid", reshape([2, 3, 3, 4, 4, 1], [2, 3]))
    call weft_mesh_distribute(mesh)
    call weft_euler_create(mesh, euler)
    call weft_euler_boundary(euler, "wall", "wall")
    call weft_euler_boundary(euler, "lid", "wall")
    pressure = 2
    include "euler/calls.inc"
    call check(all(abs(pressure - 2) < 1d-12) .and. all(abs(vel) < 1d-12), "the gas stays at rest")
    call weft_destroy(euler)
  end subroutine gas_at_rest

  subroutine old_edge_loop(nodes, edges, edge, u)
    integer, intent(in) :: nodes, edges, edge(2, edges)
    real(8), intent(inout) :: u(nodes)
    integer :: e

    do e = 1, edges
      u(edge(:, e)) = u(edge(:, e)) + 1
    end do
  end subroutine old_edge_loop

end program meshes

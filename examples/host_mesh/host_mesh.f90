! A serial heat code with a loop over edges runs in parallel: it hands weft its mesh.
program host_mesh_example
  use conduction
  use driver
  use weft
  implicit none
  real(dp) :: radius = 0, offset = 0
  integer :: rings = 0, sectors = 0, sweeps = 0
  character(64) :: mapper = ""
  namelist /host_mesh/ radius, offset, rings, sectors, sweeps, mapper

  type(weft_context) :: context
  ! The host's mesh. Here rank 0 holds it all, but any share on each rank would do.
  real(dp), allocatable :: x(:), y(:), parallel_result(:)
  integer, allocatable :: kind(:), tri(:, :)
  real(dp) :: heat_flow
  integer :: nnode, ntri

  call start(context)
  call read_settings(example_folder//"/host_mesh.nml")
  if (input /= "") call read_settings(input)
  nnode = merge(sectors*(rings + 1), 0, rank == 0)
  ntri = merge(2*sectors*rings, 0, rank == 0)
  allocate (x(nnode), y(nnode), kind(nnode), tri(3, ntri), parallel_result(nnode))
  if (rank == 0) call make_mesh(radius, offset, rings, sectors, x, y, kind, tri)

  call run_in_parallel(parallel_result)
  call say("Results")
  call compare("heat flow from pipe to pipe", heat_flow, &
    2*acos(-1.0_dp)/acosh((1 + radius**2 - offset**2)/(2*radius)), "exact")
  if (rank == 0) call compare("difference from the serial run", &
    maxval(abs(parallel_result - serial_result())))
  call finish(context)

contains

  ! The code as it was.
  function serial_result() result(temp)
    real(dp), allocatable :: temp(:), cond(:), total(:), heat(:)
    integer, allocatable :: edge(:, :), side(:, :)
    integer :: nedge, sweep

    allocate (edge(2, 3*ntri), side(3, ntri), cond(3*ntri), total(nnode), heat(nnode))
    call find_edges(nnode, ntri, tri, nedge, edge, side)
    call find_conductances(nnode, nedge, ntri, x, y, tri, side, cond, total)
    temp = 0.5_dp*(kind + 1)
    do sweep = 1, sweeps
      call net_inflow(nnode, nedge, edge, cond, temp, heat)
      call relax(nnode, kind, total, heat, temp)
    end do
  end function serial_result

  ! The same routines on this rank's part of the mesh, and one more call in the loop.
  subroutine run_in_parallel(host_temp)
    real(dp), intent(out) :: host_temp(:)
    type(weft_mesh) :: mesh
    type(weft_halo) :: halo
    real(dp), allocatable :: my_x(:), my_y(:), temp(:), cond(:), total(:), heat(:)
    integer, allocatable :: my_kind(:), my_tri(:, :), edge(:, :), side(:, :)
    integer :: owned, nodes, edges, cells, sweep, stat

    call weft_mesh_create(context, mesh)
    call weft_set(mesh, "mapper", mapper, stat)
    call check(stat)
    call weft_mesh_set_nodes(mesh, x, y)
    call weft_mesh_set_cells(mesh, tri)
    call weft_mesh_distribute(mesh, stat=stat)
    call check(stat)

    call weft_get(mesh, "owned_nodes", owned)
    call weft_get(mesh, "local_nodes", nodes)
    call weft_get(mesh, "local_edges", edges)
    call weft_get(mesh, "local_cells", cells)
    allocate (my_x(nodes), my_y(nodes), my_kind(nodes), total(nodes), heat(nodes))
    allocate (edge(2, edges), cond(edges), my_tri(3, cells), side(3, cells))
    call weft_mesh_get_positions(mesh, "nodes", my_x, my_y)
    call weft_mesh_get_links(mesh, "cells", "nodes", my_tri)
    call weft_mesh_get_links(mesh, "cells", "edges", side)
    call weft_mesh_get_links(mesh, "edges", "nodes", edge)
    call weft_mesh_to_local(mesh, "nodes", kind, my_kind)
    call weft_mesh_halo(mesh, "nodes", halo)

    call find_conductances(nodes, edges, cells, my_x, my_y, my_tri, side, cond, total)
    temp = 0.5_dp*(my_kind + 1)
    do sweep = 1, sweeps
      call net_inflow(nodes, edges, edge, cond, temp, heat)
      call relax(owned, my_kind, total, heat, temp)
      call weft_halo_update(halo, temp)
    end do

    heat_flow = sum_over_ranks(-sum(heat(:owned), my_kind(:owned) == 1))
    call weft_mesh_to_host(mesh, "nodes", temp, host_temp)
    call weft_mesh_set_field(mesh, "nodes", "temperature", temp)
    call weft_mesh_set_field(mesh, "cells", "rank", spread(real(rank, dp), 1, cells))
    call save_snapshot(mesh, 0)
    call weft_destroy(halo)
    call weft_destroy(mesh)
  end subroutine run_in_parallel

  subroutine read_settings(path)
    character(*), intent(in) :: path
    type(namelist_copy) :: copy

    copy = open_namelist(path)
    read (copy%unit, host_mesh, iostat=copy%failure, iomsg=copy%message)
    call close_namelist(copy, "host_mesh")
    if (.not. (radius > 0 .and. abs(offset) + radius < 1)) &
      call give_up(path//": radius must be above 0, and radius + |offset| below 1")
    if (min(rings, sweeps) < 1 .or. sectors < 8 .or. real(rings, dp)*sectors > 1e7_dp) &
      call give_up(path//": rings and sweeps must be at least 1, sectors at least 8, "// &
      "and rings times sectors at most 1e7")
  end subroutine read_settings

end program host_mesh_example

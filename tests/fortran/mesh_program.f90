! Mappers, routes, halos and meshes, with sections, both kinds of integer and empty ranks.
program mesh_program
  use, intrinsic :: iso_fortran_env, only: int64
  use checks
  use mpi_f08
  use weft
  implicit none
  type(weft_context) :: world
  integer, allocatable :: mine(:)
  integer :: stat

  call MPI_Init()
  call weft_context_create(MPI_COMM_WORLD%MPI_VAL, world)
  call use_context(world)
  mine = my_share(12)
  call test_mapper()
  call test_route()
  call test_halo()
  call test_components()
  call test_plane_mesh()
  call test_solid_mesh()
  call test_file()
  call weft_destroy(world)
  call MPI_Finalize()

contains

  subroutine test_mapper()
    type(weft_mapper) :: mapper
    integer :: part(2, size(mine))
    integer(int64) :: wide(size(mine))
    real(dp) :: pos(2, size(mine)), cut

    call weft_mapper_create(context, mapper)
    call weft_set(mapper, "parts", 3)
    pos(1, :) = 0
    pos(2, :) = mine
    part = -1
    call weft_mapper_points(mapper, pos, part(1, :))
    call check(all(part(1, :) == (mine - 1)/4 .and. part(2, :) == -1), "ORB cuts a line in thirds")
    call weft_mapper_locate(mapper, pos(1, :), pos(2, :), pos(1, :), wide)
    call check(all(wide == part(1, :)), "points are found in their parts")
    call weft_mapper_points(mapper, pos(1, :), pos(2, :), part=wide)
    call check(all(wide == part(1, :)), "points in a plane need no z")
    call weft_mapper_locate(mapper, pos(:1, :), wide, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "pos must have the shape (2,n) or (3,n)")

    call weft_set(mapper, "method", "block")
    call weft_mapper_graph(mapper, mine, 0*mine + 1, modulo(mine, 12) + 1, part(2, :), &
      weights=merge(2.0_dp, 1.0_dp, mine <= 3))
    call check(all(part(2, :) == merge(0, merge(1, 2, mine <= 7), mine <= 2)), "weights count")
    call weft_measure(mapper, "edge_cut", cut)
    call check(same(cut, 3.0_dp), "three arcs cut a ring three times")
    call weft_mapper_graph(mapper, mine, 0*mine + 2, mine, part(2, :), stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "but its lists need")
    call weft_mapper_graph(mapper, part(1, :0), part(2, :0), [integer ::], part(1, :0))
    call weft_measure(mapper, "edge_cut", cut)
    call check(same(cut, 0.0_dp), "empty temporaries make an empty graph")
    call weft_destroy(mapper)
  end subroutine test_mapper

  subroutine test_route()
    type(weft_route) :: route
    integer, allocatable :: expected(:), numbers(:)
    real(dp), allocatable :: rows(:, :)
    real(dp) :: answers(3, size(mine))
    integer :: negated(size(mine)), i, n

    call weft_route_create(context, modulo(mine, ranks), route)
    call weft_get(route, "local_received", n)
    allocate (numbers(n), rows(2, n))
    expected = pack([(i, i=1, 12)], [(modulo(i, ranks) == rank, i=1, 12)])
    call weft_route_forward(route, mine, numbers)
    call check(all(numbers == expected), "integers arrive in order")
    rows = spread(0.5_dp*numbers, 1, 2)
    answers = 7
    call weft_route_back(route, rows, answers(1:3:2, :))
    call check(all(same(answers(3, :), 0.5_dp*mine) .and. same(answers(2, :), 7.0_dp)), &
      "answers come back into a section")
    call weft_route_forward(route, 2*answers(1:3:2, :), rows)
    call check(all(same(rows(2, :), 1.0_dp*expected)), "rows of reals arrive in order")
    call weft_route_back(route, -numbers, negated)
    call check(all(negated == -mine), "integers come back")
    call weft_route_back(route, rows, answers, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "received has 2 values for each item")
    call weft_destroy(route)
  end subroutine test_route

  subroutine test_halo()
    type(weft_halo) :: halo
    real(dp) :: tensors(2, 2, size(mine) + 1)
    integer(int64) :: counts(size(mine) + 5)
    integer :: n

    n = size(mine)
    call weft_halo_create(context, n, [mine, 12], halo)
    tensors = 0
    tensors(2, 1, :n) = mine
    call weft_halo_begin(halo, tensors(2, :, :))
    call weft_halo_end(halo, tensors(1, :, :))
    call weft_halo_update(halo, tensors(2, 1, :))
    call check(all(same(tensors(:, 1, n + 1), 12.0_dp)), "a ghost gets its owner's values")
    call weft_halo_accumulate(halo, tensors(2, 1, :))
    call check(all(same(tensors(2, 1, :n), merge(12.0_dp*(ranks + 1), 1.0_dp*mine, mine == 12))), &
      "ghosts add their reals to their owner")
    counts = 1
    call weft_halo_accumulate(halo, counts)
    call check(all(counts(:n) == merge(ranks + 1, 1, mine == 12)), "ghosts add to their owner")
    call weft_halo_update(halo, tensors(:, :, :merge(n, n + 1, is_last)), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "on rank #, values has")
    call update_assumed_size(halo, tensors)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "give an array of assumed size its bounds")
    call weft_destroy(halo)
  end subroutine test_halo

  subroutine update_assumed_size(halo, values)
    type(weft_halo), intent(in) :: halo
    real(dp), intent(inout) :: values(*)
    call weft_halo_update(halo, values, stat)
  end subroutine update_assumed_size

  subroutine test_components()
    type :: item
      integer :: id
      real(dp) :: value
      integer :: flag
    end type item
    type(item), target :: items(size(mine) + 1)
    real(dp), pointer :: values(:)
    type(weft_halo) :: halo
    integer :: n

    n = size(mine)
    items%id = [mine, 12]
    items%value = [0.5_dp*mine, 0.0_dp]
    items%flag = [-mine, 0]
    call weft_halo_create(context, n, items%id, halo)
    call weft_halo_update(halo, items%flag)
    values => items%value
    call weft_halo_update(halo, values)
    call check(all(items%id == [mine, 12] .and. items%flag == -items%id .and. &
      same(items%value, 0.5_dp*items%id)), "components are updated, and their neighbours stay")
    call weft_destroy(halo)
  end subroutine test_components

  ! Nodes 1 to 6 lie along y = 0, and 7 to 12 along y = 1. The first square is two triangles.
  subroutine test_plane_mesh()
    integer, parameter :: corners(4, 6) = reshape([1, 2, 8, 0, 1, 8, 7, 0, 2, 3, 9, 8, &
      3, 4, 10, 9, 4, 5, 11, 10, 5, 6, 12, 11], [4, 6])
    type(weft_mesh) :: mesh
    type(weft_halo) :: halo
    integer, allocatable :: cells(:)
    integer :: ids(12), flags(12), local(12), back(size(mine)), links(4, 6), sizes(6), n, c, i
    real(dp) :: pos(2, 12), normals(3, 12), volumes(6), volume, halves(12)
    character(8) :: name

    call weft_mesh_create(context, mesh)
    call weft_mesh_set_nodes(mesh, real(modulo(mine - 1, 6), dp), real((mine - 1)/6, dp))
    call weft_mesh_set_marker(mesh, "left", links(:2, :0), stat=stat)
    call check_failure(stat, WEFT_BAD_STATE, "has no cells; set them first")
    call weft_mesh_set_cells(mesh, spread([1, 2, 8], 1, 10), stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "corners has 10 rows; its shape must be (k,n)")
    call weft_mesh_set_cells(mesh, corners(:, 3:))
    call weft_mesh_distribute(mesh, stat=stat)
    if (ranks > 1) call check_failure(stat, WEFT_BAD_ARGUMENT, "must come from one rank alone")
    cells = my_share(6)
    call weft_mesh_set_cells(mesh, corners(:, cells), sizes=merge(3, 4, cells <= 2), ids=10*cells)
    call weft_mesh_set_marker(mesh, "left", spread([1, 7], 2, merge(1, 0, is_last)))
    call weft_mesh_distribute(mesh, part=modulo(mine, ranks))
    call weft_measure(mesh, "volume", volume)
    call check_close([volume], [5.0_dp], "the area")
    call weft_mesh_get_marker_name(mesh, 1, name)
    call check(name == "left", "markers count from 1")

    call weft_get(mesh, "local_nodes", n)
    call weft_mesh_get_ids(mesh, "nodes", ids, owners=local)
    call check(all(local(:n) == modulo(ids(:n), ranks)), "the host's parts are the owners")
    call weft_mesh_get_positions(mesh, "nodes", pos)
    call check(all(nint(pos(1, :n) + 6*pos(2, :n)) + 1 == ids(:n)), "ids count from 1")
    call weft_mesh_get_marker(mesh, "left", "nodes", flags)
    call weft_mesh_get_marker_normals(mesh, "left", normals)
    call check(all(flags(:n) == merge(1, 0, modulo(ids(:n), 6) == 1)), "the marker has its nodes")
    call check(all(same(normals(1, :n), -0.5_dp*flags(:n))), "the marker faces outward")

    call weft_get(mesh, "local_cells", c)
    call weft_mesh_get_links(mesh, "cells", "nodes", links)
    call weft_mesh_get_links(mesh, "cells", "nodes", sizes)
    call weft_mesh_get_volumes(mesh, "cells", volumes)
    call weft_mesh_get_ids(mesh, "cells", local)
    do i = 1, c
      call check(all(ids(links(:sizes(i), i)) == corners(:sizes(i), local(i)/10)) .and. &
        all(links(sizes(i) + 1:, i) == 0), "links count from 1, and are padded with 0")
      call check_close([volumes(i)], [0.5_dp*(sizes(i) - 2)], "a cell's area")
    end do

    call weft_mesh_to_local(mesh, "nodes", 3*mine, local)
    call check(all(local(:n) == 3*ids(:n)), "values reach the ghosts")
    call weft_mesh_to_host(mesh, "nodes", ids, back)
    call check(all(back == mine), "values come back")
    call weft_mesh_to_local(mesh, "nodes", 0.5_dp*mine, halves)
    call check(all(same(halves(:n), 0.5_dp*ids(:n))), "reals reach the ghosts")
    call weft_mesh_to_host(mesh, "nodes", 3*halves(:n), halves(:size(mine)))
    call check(all(same(halves(:size(mine)), 1.5_dp*mine)), "reals come back")
    call weft_mesh_halo(mesh, "nodes", halo)
    call weft_halo_update(halo, local)
    call weft_mesh_set_field(mesh, "nodes", "place", pos(:, :n))
    call weft_mesh_set_field(mesh, "nodes", "place")
    call weft_mesh_set_field(mesh, "nodes", "x", pos(1, :min(n, 0)), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "values has 0 items, but owned_nodes is")
    call weft_destroy(halo)
    call weft_destroy(mesh)
  end subroutine test_plane_mesh

  subroutine test_solid_mesh()
    integer(int64), parameter :: far = 2_int64**40, nodes(4) = far + [1, 2, 3, 4]
    real(dp), parameter :: pos(3, 4) = reshape([0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3], [3, 4])
    type(weft_mesh) :: mesh
    integer(int64) :: wide(4), sizes(4), flat(12)
    integer :: narrow(4), n, corners
    real(dp) :: x(4), y(4), z(4)

    call weft_mesh_create(context, mesh)
    n = merge(1, 0, is_last)
    call weft_mesh_set_nodes(mesh, pos(1, :), pos(2, :), 0*pos(3, :), nodes)
    do corners = 3, 4
      call weft_mesh_set_cells(mesh, spread(nodes(:corners), 2, n))
      call weft_mesh_distribute(mesh, stat=stat)
      call check_failure(stat, WEFT_BAD_ARGUMENT, "for 2D, give the nodes no z")
    end do
    call weft_mesh_set_nodes(mesh, pos, nodes)
    call weft_mesh_set_cells(mesh, nodes(:3*n), spread(4_int64, 1, n), stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "corners has 3 numbers, but its lists need 4")
    call weft_mesh_set_cells(mesh, nodes(:4*n), spread(4_int64, 1, n))
    call weft_set(mesh, "ownership", "cells")
    call weft_mesh_distribute(mesh, weights=spread(2.0_dp, 1, n))
    call weft_mesh_get_host_ids(mesh, "nodes", wide)
    call check(all(wide == nodes), "wide ids come back")
    call weft_mesh_get_ids(mesh, "nodes", narrow, stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "use integer(int64)")

    call weft_get(mesh, "local_faces", n)
    call weft_mesh_get_links(mesh, "faces", "nodes", sizes, flat)
    call weft_mesh_get_normals(mesh, "faces", x, y, z)
    if (n > 0) then
      call check(all(sizes == 3) .and. sum(flat) == 30, "each node is in three faces")
      call check_close([maxval(x), maxval(y), maxval(z)], [3.0_dp, 1.5_dp, 1.0_dp], "the slope")
    end if
    call weft_destroy(mesh)
  end subroutine test_solid_mesh

  subroutine test_file()
    type(weft_mesh) :: mesh
    real(dp) :: volume

    call put_file(own_path("wedge.su2"), [character(8) :: "NDIME= 2", "NELEM= 1", "5 0 1 2", &
      "NPOIN= 3", "0 0", "3 0", "0 1", "NMARK= 0"])
    call weft_mesh_create(context, mesh)
    call weft_mesh_read(mesh, own_path("wedge.su2"))
    call take_file(own_path("wedge.su2"), "NDIME")
    call weft_measure(mesh, "volume", volume)
    call check_close([volume], [1.5_dp], "the area of a file's triangle")
    call weft_destroy(mesh)
  end subroutine test_file

end program mesh_program

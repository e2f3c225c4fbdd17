/* Graphs, meshes and the solvers on them. */
#include "scripts.h"

enum { items = 24 };

void run_mappers(Run* run) {
  const Share share = my_share(items);
  const Points p = random_points(11, items);
  int64_t ids[items];
  int64_t degrees[items];
  int64_t next[items];
  for (int64_t i = 0; i < items; ++i) {
    ids[i] = share.first + i;
    degrees[i] = 1;
    next[i] = (ids[i] + 1) % items;
  }
  weft_mapper mapper = NULL;
  CALL(weft_mapper_create(run->context, &mapper));
  own(run, mapper, "mapper");
  set_int(run, mapper, "parts", 3);
  int64_t parts[items] = {0};
  for (int round = 0; round < 2; ++round) {
    CALL(weft_mapper_graph(mapper, p.n, ids, degrees, next, round ? p.q : NULL, parts));
    NOTE(parts);
    measure(run, mapper, "moved");
  }
  for (int round = 0; round < 2; ++round) {
    CALL(weft_mapper_points(mapper, p.n, p.x, p.y, p.z, 1, round ? p.q : NULL, parts));
    NOTE(parts);
    measure(run, mapper, "moved");
  }
  CALL_HERE(weft_mapper_locate(mapper, p.n, p.z, p.x, p.y, 1, parts));
  NOTE(parts);
  set_word(run, mapper, "method", "block");
  CALL(weft_mapper_points(mapper, p.n, p.x, p.y, p.z, 1, p.q, parts));
  NOTE(parts);
}

void run_routes_and_halos(Run* run) {
  const Share share = my_share(items);
  Points p = random_points(12, items);
  int64_t ranks[items];
  int64_t ids[2 * items];
  for (int64_t i = 0; i < share.count; ++i) {
    ranks[i] = i % world_size();
    ids[i] = share.first + i;
    ids[share.count + i] = (ids[i] + items / 2) % items;
  }
  weft_route route = NULL;
  CALL(weft_route_create(run->context, p.n, ranks, &route));
  own(run, route, "route");
  CALL(weft_route_forward(route, 1, p.q, p.x));
  CALL(weft_route_back(route, 1, p.x, p.y));

  weft_halo halo = NULL;
  CALL(weft_halo_create(run->context, p.n, p.n, ids, &halo));
  own(run, halo, "halo");
  CALL(weft_halo_update(halo, 1, p.q));
  CALL(weft_halo_accumulate(halo, 1, p.q));
  CALL(weft_halo_begin(halo, 1, p.z));
  CALL(weft_halo_end(halo, 1, p.z));
  NOTE(p);
  CALL(weft_halo_begin(halo, 1, p.z)); /* It is destroyed with this one under way. */
}

static weft_mesh new_mesh(Run* run, const char* name) {
  weft_mesh mesh = NULL;
  CALL(weft_mesh_create(run->context, &mesh));
  own(run, mesh, "mesh");
  CALL(weft_mesh_read(mesh, path_of(run, name)));
  return mesh;
}

/* Two tetrahedra, which the last rank gives. */
static void give_mesh(Run* run, weft_mesh mesh) {
  const double at[5][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 1}};
  const int64_t corners[8] = {0, 1, 2, 3, 1, 2, 3, 4};
  const int64_t sizes[3] = {4, 4, 3};
  const int64_t gives = is_last_rank();
  CALL(weft_mesh_set_nodes(mesh, 3, 5 * gives, NULL, at[0], at[0] + 1, at[0] + 2, 3));
  CALL(weft_mesh_set_cells(mesh, 2 * gives, NULL, sizes, corners));
  CALL(weft_mesh_set_marker(mesh, "floor", gives, &sizes[2], corners));
  CALL(weft_mesh_distribute(mesh, 0, NULL, NULL));
}

void run_mesh(Run* run) {
  weft_mesh mesh = new_mesh(run, "square.msh");
  CALL(weft_mesh_read(mesh, path_of(run, "triangle.msh")));
  measure(run, mesh, "volume");
  CALL(weft_mesh_read(mesh, path_of(run, "binary.msh")));
  REFUSED(WEFT_BAD_FILE, weft_mesh_read(mesh, path_of(run, "bad.su2")));
  give_mesh(run, mesh);
  Results out = {.value = {0}};
  int64_t numbers[2][room] = {{0}};
  CALL(weft_mesh_get_links(mesh, "nodes", "cells", room, numbers[0], 0, room, numbers[1]));
  NOTE(numbers);
  CALL(weft_mesh_get_marker(mesh, "floor", "nodes", room, numbers[0]));
  CALL(weft_mesh_get_host_ids(mesh, "cells", room, numbers[1]));
  NOTE(numbers);
  CALL(weft_mesh_get_positions(mesh, "cells", room, out.x, out.y, out.z, 1));
  NOTE(out);
  CALL(weft_mesh_get_normals(mesh, "edges", room, out.x, out.y, out.z, 1));
  NOTE(out);
  CALL(weft_mesh_get_marker_normals(mesh, "", room, out.x, out.y, out.z, 1));
  CALL(weft_mesh_get_volumes(mesh, "nodes", room, out.value));
  NOTE(out);
  CALL(weft_mesh_set_field(mesh, "nodes", "volume", 1, out.value));
  set_word(run, mesh, "mapper", "orb");
  set_word(run, mesh, "ownership", "cells");
  CALL(weft_mesh_distribute(mesh, 0, NULL, NULL));
  CALL(weft_mesh_to_host(mesh, "nodes", 1, out.value, out.x));
  CALL(weft_mesh_to_local(mesh, "nodes", 1, out.x, out.y));
  weft_halo halo = NULL;
  CALL(weft_mesh_halo(mesh, "faces", &halo));
  own(run, halo, "halo");
  CALL(weft_halo_update(halo, 1, out.z));
  NOTE(out);
  if (WEFT_WITH_HDF5) WRITE(weft_write(mesh, path_of(run, "result.vtkhdf")));
}

static weft_euler new_euler(Run* run, weft_mesh mesh) {
  weft_euler euler = NULL;
  CALL(weft_euler_create(mesh, &euler));
  own(run, euler, "euler");
  set_real(run, euler, "mach", 2);
  set_real(run, euler, "tolerance", 0.1);
  CALL(weft_euler_boundary(euler, "ramp", "wall"));
  CALL(weft_euler_boundary(euler, "far", "farfield"));
  return euler;
}

void run_euler(Run* run) {
  weft_mesh mesh = new_mesh(run, "small_ramp.su2");
  weft_euler euler = new_euler(run, mesh);
  CALL(weft_euler_step(euler, 0.05));
  save(run, euler);
  Results out = {.value = {0}};
  CALL(weft_euler_get(euler, room, out.value, out.z, out.x, out.y, NULL, 1));
  const int64_t nodes = int_key(euler, "host_nodes");
  CALL(weft_euler_set(euler, nodes, out.value, out.z, out.x, out.y, NULL, 1));
  CALL(weft_euler_solve(euler));
  set_word(run, mesh, "mapper", "block");
  CALL(weft_mesh_distribute(mesh, 0, NULL, NULL));
  measure(run, euler, "drag");
  write_results(run, euler);
  load(run, euler);
}

void run_multigrid(Run* run) {
  weft_mesh mesh = NULL;
  CALL(weft_mesh_create(run->context, &mesh));
  assert_ok(weft_mesh_read(mesh, path_of(run, "ramp.su2")));
  weft_euler euler = new_euler(run, mesh);
  CALL(weft_destroy(mesh));
  CALL(weft_euler_solve(euler));
}

void run_forest(Run* run) {
  enum { capacity = 16, side = 4, ghosts = 1 };
  const int64_t roots[2] = {2, 2};
  const int64_t cells[2] = {side, side};
  weft_forest forest = NULL;
  CALL(weft_forest_create(run->context, 2, roots, cells, ghosts, 1, &forest));
  own(run, forest, "forest");
  set_word(run, forest, "boundary_x", "wall");
  set_word(run, forest, "field_names", "density_of_the_fluid");
  Points fields = random_points(13, room);
  double* u = fields.q;
  int64_t flags[capacity] = {is_last_rank()};
  REFUSED(WEFT_TOO_SMALL, weft_forest_fill_ghosts(forest, 0, u));
  CALL(weft_forest_adapt(forest, capacity, u, flags, NULL));
  CALL(weft_forest_fill_ghosts(forest, capacity, u));
  CALL(weft_forest_match_fluxes(forest, capacity, fields.x, fields.y, NULL));
  CALL(weft_forest_reduce(forest, "sum", 1, u, fields.z));
  NOTE(fields);
  write_results(run, forest);
  WRITE(weft_forest_write(forest, path_of(run, "result.csv"), capacity, u));
  if (WEFT_WITH_HDF5) WRITE(weft_forest_save(forest, path_of(run, "forest.h5"), capacity, u));
  for (int i = 0; i < capacity; ++i) flags[i] = -1;
  CALL(weft_forest_adapt(forest, capacity, u, flags, NULL));
  NOTE(fields);
  if (WEFT_WITH_HDF5) CALL(weft_forest_load(forest, path_of(run, "forest.h5"), capacity, u));
  NOTE(fields);
}

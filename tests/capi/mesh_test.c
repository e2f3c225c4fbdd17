#include <math.h>
#include <stdio.h>

#include "harness.h"

/* A strip of rectangles, 2 wide and 1 high. Node 10 i + j is at (2 i, j). */
enum { length = 12, room = 64 };

static double x_of(int64_t id) { return (double)(id - id % 10) / 5; }

/* Each rank gives its cells with all their nodes, so some come twice, and then the unused node 5.
 * Returns how many nodes that makes. */
static int64_t give_strip(weft_mesh mesh, int64_t ids[room]) {
  const Share share = my_share(length);
  double points[room][2];
  int64_t n = 0;
  for (; n < 2 * share.count + 2; ++n) ids[n] = 10 * (share.first + n / 2) + n % 2;
  ids[n++] = 5;
  for (int64_t i = 0; i < n; ++i) {
    points[i][0] = x_of(ids[i]);
    points[i][1] = (double)(ids[i] % 10);
  }
  assert_ok(weft_mesh_set_nodes(mesh, 2, n, ids, &points[0][0], &points[0][1], NULL, 2));
  int64_t sizes[length];
  int64_t corners[length][4];
  int64_t floor[length][2];
  for (int64_t i = 0; i < share.count; ++i) {
    const int64_t first = 10 * (share.first + i);
    sizes[i] = 4;
    corners[i][0] = floor[i][1] = first;
    corners[i][1] = first + 1;
    corners[i][2] = first + 11;
    corners[i][3] = floor[i][0] = first + 10;
  }
  assert_ok(weft_mesh_set_cells(mesh, share.count, NULL, sizes, corners[0]));
  for (int64_t i = 0; i < share.count; ++i) sizes[i] = 2;
  assert_ok(weft_mesh_set_marker(mesh, "Floor", share.count, sizes, corners[0]));
  assert_ok(weft_mesh_set_marker(mesh, "Floor", share.count, sizes, floor[0]));
  return n;
}

static weft_mesh new_mesh(void) {
  weft_context context = new_world_context();
  weft_mesh mesh = NULL;
  assert_ok(weft_mesh_create(context, &mesh));
  assert_ok(weft_destroy(context));
  return mesh;
}

static weft_mesh new_strip(const char* ownership) {
  weft_mesh mesh = new_mesh();
  int64_t ids[room];
  assert_ok(weft_set_string(mesh, "ownership", ownership));
  give_strip(mesh, ids);
  assert_ok(weft_mesh_distribute(mesh, 0, NULL, NULL));
  return mesh;
}

static void a_strip_has_its_counts_and_geometry(void** state) {
  weft_mesh mesh = new_strip("nodes");
  assert_int_equal(int_key(mesh, "nodes"), 2 * length + 2);
  assert_int_equal(int_key(mesh, "edges"), 3 * length + 1);
  assert_int_equal(int_key(mesh, "faces"), 3 * length + 1);
  assert_near(measured(mesh, "volume"), 2 * length, 1e-13);
  char name[6];
  assert_ok(weft_mesh_get_marker_name(mesh, 0, sizeof name, name));
  assert_string_equal(name, "Floor");

  int64_t ids[room], owners[room], flags[room], ends[room][2];
  double x[room], y[room], volumes[room], nx[room], ny[room];
  assert_ok(weft_mesh_get_ids(mesh, "nodes", room, ids, owners));
  assert_ok(weft_mesh_get_positions(mesh, "nodes", room, x, y, NULL, 1));
  assert_ok(weft_mesh_get_volumes(mesh, "Nodes ", room, volumes));
  assert_ok(weft_mesh_get_marker(mesh, "floor", "nodes", room, flags));
  assert_ok(weft_mesh_get_marker_normals(mesh, "floor", room, NULL, ny, NULL, 1));
  for (int64_t i = 0; i < int_key(mesh, "local_nodes"); ++i) {
    const double width = x[i] == 0 || x[i] == 2 * length ? 1 : 2;
    assert_true(x[i] == x_of(ids[i]) && y[i] == (double)(ids[i] % 10));
    assert_true((owners[i] == world_rank()) == (i < int_key(mesh, "owned_nodes")));
    assert_near(volumes[i], width / 2, 1e-14);
    assert_int_equal(flags[i], y[i] == 0);
    assert_near(ny[i], y[i] == 0 ? -width : 0, 1e-14);
  }
  assert_ok(weft_mesh_get_links(mesh, "edges", "nodes", 0, NULL, 0, 2 * room, ends[0]));
  assert_ok(weft_mesh_get_normals(mesh, "edges", room, nx, ny, NULL, 1));
  assert_ok(weft_mesh_get_volumes(mesh, "edges", room, volumes));
  for (int64_t e = 0; e < int_key(mesh, "local_edges"); ++e) {
    const int64_t a = ends[e][0];
    const int upright = ids[ends[e][1]] == ids[a] + 1;
    assert_true(upright || ids[ends[e][1]] == ids[a] + 10);
    assert_near(volumes[e], upright ? 1 : 2, 1e-14);
    assert_near(nx[e], upright ? 0 : 0.5, 1e-14);
    assert_near(ny[e], !upright ? 0 : (x[a] == 0 || x[a] == 2 * length ? 1 : 2), 1e-14);
  }
  assert_ok(weft_destroy(mesh));
}

/* In a strip of rectangles, what touches is as near as this. */
static void links_join_what_touches(void** state) {
  weft_mesh mesh = new_strip("cells");
  const char* kinds[] = {"nodes", "edges", "faces", "cells"};
  const char* counts[] = {"local_nodes", "local_edges", "local_faces", "local_cells"};
  const double reach[4][4] = {{2, 1, 1, 1.2}, {1, -1, 0, 1}, {1, 0, -1, 1}, {1.2, 1, 1, 2}};
  double x[4][room], y[4][room];
  for (int a = 0; a < 4; ++a) {
    assert_ok(weft_mesh_get_positions(mesh, kinds[a], room, x[a], y[a], NULL, 1));
  }
  for (int pair = 0; pair < 16; ++pair) {
    const int a = pair / 4;
    const int b = pair % 4;
    int64_t sizes[room], links[room][4];
    const int status =
        weft_mesh_get_links(mesh, kinds[a], kinds[b], room, sizes, 4, 4 * room, links[0]);
    assert_int_equal(status, reach[a][b] < 0 ? WEFT_BAD_ARGUMENT : WEFT_OK);
    for (int64_t i = 0; status == WEFT_OK && i < int_key(mesh, counts[a]); ++i) {
      for (int64_t j = 0; j < int_key(mesh, counts[b]); ++j) {
        int listed = 0;
        for (int k = 0; k < 4; ++k) listed += links[i][k] == j;
        const double distance = hypot(x[a][i] - x[b][j], y[a][i] - y[b][j]);
        assert_int_equal(listed, distance < reach[a][b] + 1e-9 && (a != b || i != j));
      }
      for (int64_t k = sizes[i]; k < 4; ++k) assert_int_equal(links[i][k], -1);
    }
  }
  assert_ok(weft_destroy(mesh));
}

static void values_move_between_the_orders(void** state) {
  weft_mesh mesh = new_mesh();
  int64_t given[room], ids[room], local[room], back[room];
  const int64_t n = give_strip(mesh, given);
  assert_ok(weft_mesh_distribute(mesh, 0, NULL, NULL));
  assert_ok(weft_mesh_get_host_ids(mesh, "nodes", room, back));
  assert_memory_equal(back, given, n * sizeof given[0]);
  assert_ok(weft_mesh_to_local_int(mesh, "nodes", 1, given, local));
  assert_ok(weft_mesh_get_ids(mesh, "nodes", room, ids, NULL));
  assert_memory_equal(local, ids, int_key(mesh, "local_nodes") * sizeof ids[0]);
  for (int64_t i = 0; i < int_key(mesh, "owned_nodes"); ++i) local[i] += 1000;
  assert_ok(weft_mesh_to_host_int(mesh, "nodes", 1, local, back));
  for (int64_t i = 0; i < n; ++i) assert_int_equal(back[i], given[i] + (i < n - 1 ? 1000 : 0));

  const Share share = my_share(length);
  double centres[room][2], of_host[room][2], again[room][2] = {{0}};
  assert_int_equal(int_key(mesh, "host_faces"), share.count);
  assert_ok(weft_mesh_get_positions(mesh, "faces", room, &centres[0][0], &centres[0][1], NULL, 2));
  assert_ok(weft_mesh_to_host(mesh, "faces", 2, centres[0], of_host[0]));
  for (int64_t i = 0; i < share.count; ++i) {
    assert_true(of_host[i][0] == (double)(2 * (share.first + i) + 1) && of_host[i][1] == 0);
  }
  assert_ok(weft_mesh_to_local(mesh, "faces", 2, of_host[0], again[0]));
  for (int64_t i = 0; i < int_key(mesh, "local_faces"); ++i) {
    assert_near(again[i][0], centres[i][1] == 0 ? centres[i][0] : 0, 0);
  }
  assert_ok(weft_destroy(mesh));
}

static void the_hosts_parts_count_and_end_old_halos(void** state) {
  weft_mesh mesh = new_strip("cells");
  weft_halo old = NULL;
  weft_halo halo = NULL;
  assert_ok(weft_mesh_halo(mesh, "cells", &old));
  const Share share = my_share(length);
  int64_t parts[length], ids[room], owners[room];
  for (int64_t i = 0; i < share.count; ++i) parts[i] = (share.first + i) % world_size();
  assert_ok(weft_mesh_distribute(mesh, share.count, NULL, parts));
  assert_ok(weft_mesh_get_ids(mesh, "cells", room, ids, owners));
  assert_ok(weft_mesh_halo(mesh, "cells", &halo));
  assert_ok(weft_destroy(mesh));

  int64_t values[room];
  for (int i = 0; i < room; ++i) values[i] = world_rank();
  assert_fails(weft_halo_update_int(old, 1, values), WEFT_BAD_STATE, "the mesh has changed");
  assert_ok(weft_halo_update_int(halo, 1, values));
  for (int64_t i = 0; i < int_key(halo, "local_items"); ++i) {
    assert_true(owners[i] == ids[i] % world_size() && values[i] == owners[i]);
  }
  assert_ok(weft_destroy(old));
  assert_ok(weft_destroy(halo));
}

static void a_file_comes_in_and_fields_go_out(void** state) {
  const Path path = scratch_file("triangle.su2");
  if (world_rank() == 0) {
    FILE* file = fopen(path.text, "w");
    fputs("NDIME=2\nNPOIN=3\n0 0\n0 3\n2 0\nNELEM=1\n5 0 1 2\nNMARK=0\n", file);
    fclose(file);
  }
  weft_mesh mesh = new_strip("nodes");
  assert_fails(weft_mesh_read(mesh, "absent.su2"), WEFT_BAD_FILE, "absent.su2");
  assert_int_equal(int_key(mesh, "cells"), length);
  assert_ok(weft_mesh_read(mesh, path.text));
  assert_near(measured(mesh, "volume"), 3, 1e-14);
  assert_int_equal(int_key(mesh, "markers"), 0);

  const double values[6] = {0};
  assert_ok(weft_mesh_set_field(mesh, "nodes", "velocity", 2, values));
  assert_fails(weft_mesh_set_field(mesh, "nodes", "kg/s", 1, values), WEFT_BAD_ARGUMENT, "a /");
  assert_fails(weft_mesh_set_field(mesh, "edges", "a", 1, values), WEFT_BAD_ARGUMENT,
               "\"nodes\" or \"cells\", not \"edges\"");
  assert_fails(weft_write(mesh, "a.su2"), WEFT_BAD_ARGUMENT, ".vtkhdf");
  const int status = weft_write(mesh, scratch_file("triangle.vtkhdf").text);
  assert_true(status == WEFT_OK || status == WEFT_UNSUPPORTED);
  assert_ok(weft_destroy(mesh));
}

static void faults_are_named(void** state) {
  weft_mesh mesh = new_mesh();
  int64_t ids[room] = {0};
  double values[room] = {NAN};
  assert_fails(weft_mesh_distribute(mesh, 0, NULL, NULL), WEFT_BAD_STATE, "has no nodes");
  assert_fails(weft_mesh_set_nodes(mesh, 1, 0, NULL, NULL, NULL, NULL, 1), WEFT_BAD_ARGUMENT,
               "2 or 3");
  assert_fails(weft_mesh_set_nodes(mesh, 2, 1, NULL, values, values, NULL, 1), WEFT_BAD_ARGUMENT,
               "x of node 0");
  const int64_t n = give_strip(mesh, ids);
  assert_fails(weft_mesh_get_volumes(mesh, "cells", room, values), WEFT_BAD_STATE,
               "not distributed");
  assert_fails(weft_mesh_distribute(mesh, n, NULL, ids), WEFT_BAD_ARGUMENT, "must be a rank");
  assert_fails(weft_mesh_distribute(mesh, n - 1, values + 1, NULL), WEFT_BAD_ARGUMENT,
               "one for each");
  assert_ok(weft_mesh_distribute(mesh, 0, NULL, NULL));
  assert_fails(weft_mesh_get_volumes(mesh, "nodes", is_last_rank() ? 1 : room, values),
               WEFT_TOO_SMALL, "the capacity is 1");
  assert_true(isnan(values[0]));
  assert_fails(weft_mesh_get_links(mesh, "cells", "nodes", 0, NULL, 3, room, ids), WEFT_TOO_SMALL,
               "the width is 3");
  assert_fails(weft_mesh_get_marker(mesh, "roof", "faces", room, ids), WEFT_BAD_ARGUMENT,
               "no marker \"roof\"; use \"Floor\"");
  assert_fails_here(weft_mesh_get_marker_name(mesh, 1, 0, NULL), WEFT_BAD_ARGUMENT, "has 1 marker");
  assert_ok(weft_set_int(mesh, "layers", 2));
  assert_fails(weft_mesh_get_ids(mesh, "cells", room, ids, NULL), WEFT_BAD_STATE, "has changed");
  assert_ok(weft_destroy(mesh));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_strip_has_its_counts_and_geometry),
      cmocka_unit_test(links_join_what_touches),
      cmocka_unit_test(values_move_between_the_orders),
      cmocka_unit_test(the_hosts_parts_count_and_end_old_halos),
      cmocka_unit_test(a_file_comes_in_and_fields_go_out),
      cmocka_unit_test(faults_are_named),
  };
  return RUN_ON_ALL_RANKS(tests);
}

/* The adaptive grid as a C program uses it. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "harness.h"

enum { n = 4, room = 32, fields = 2 };

/* Two roots side by side, so on three or four ranks some start with nothing. */
static const int64_t roots[3] = {2, 1, 1}, cells[3] = {n, n, n};

typedef struct {
  weft_forest forest;
  int64_t blocks, levels[room], outer[room][4];
  double corners[room][2], widths[room][2];
  double u[room][fields][n + 2][n + 2];
} Host;

static double* u_of(Host* host) { return host->u[0][0][0]; }

static void list_blocks(Host* host) {
  host->blocks = int_key(host->forest, "local_blocks");
  assert_ok(weft_forest_blocks(host->forest, room, host->levels, host->corners[0], host->widths[0],
                               host->outer[0]));
}

static double linear(const Host* host, int block, int i, int j) {
  return host->corners[block][0] + (i - 0.5) * host->widths[block][0] +
         3 * (host->corners[block][1] + (j - 0.5) * host->widths[block][1]);
}

/* The domain runs from (-1, 0) to (3, 1), and holds x + 3 y. */
static Host new_host(void) {
  weft_context context = new_world_context();
  Host host = {0};
  assert_ok(weft_forest_create(context, 2, roots, cells, 1, fields, &host.forest));
  assert_ok(weft_destroy(context));
  assert_ok(weft_set_real(host.forest, "origin_x", -1));
  assert_ok(weft_set_real(host.forest, "length_x", 4));
  assert_ok(weft_set_string(host.forest, "boundary_x", "host"));
  assert_ok(weft_set_string(host.forest, "boundary_y", "host"));
  list_blocks(&host);
  for (int b = 0; b < host.blocks; ++b) {
    for (int k = 0; k < n * n; ++k) {
      host.u[b][0][1 + k / n][1 + k % n] = linear(&host, b, 1 + k % n, 1 + k / n);
    }
  }
  return host;
}

static int refine_lower_left(Host* host, int64_t capacity) {
  int64_t flags[room] = {0};
  flags[0] = host->blocks > 0 && host->corners[0][0] == -1 && host->corners[0][1] == 0;
  const int status = weft_forest_adapt(host->forest, capacity, u_of(host), flags, NULL);
  if (status == WEFT_OK) list_blocks(host);
  return status;
}

static void assert_intact(Host* host, int64_t blocks) {
  assert_int_equal(int_key(host->forest, "blocks"), blocks);
  list_blocks(host);
  double totals[room] = {0}, total = 0;
  for (int b = 0; b < host->blocks; ++b) {
    for (int k = 0; k < n * n; ++k) {
      const double value = host->u[b][0][1 + k / n][1 + k % n];
      assert_near(value, linear(host, b, 1 + k % n, 1 + k / n), 1e-14);
      totals[b] += value * host->widths[b][0] * host->widths[b][1];
    }
  }
  assert_ok(weft_forest_reduce(host->forest, "sum", 1, totals, &total));
  assert_near(total, 4 * (1 + 1.5), 1e-14);
}

static void blocks_are_listed_and_their_ghosts_filled(void** state) {
  Host host = new_host();
  assert_ok(refine_lower_left(&host, room));
  assert_intact(&host, 5);
  for (int b = 0; b < host.blocks; ++b) host.u[b][0][2][0] = 99;
  assert_ok(weft_forest_fill_ghosts(host.forest, host.blocks, host.blocks ? u_of(&host) : NULL));
  for (int b = 0; b < host.blocks; ++b) {
    assert_near(host.widths[b][0], 0.5 / (1 << host.levels[b]), 0);
    assert_int_equal(host.outer[b][0], host.corners[b][0] == -1);
    assert_int_equal(host.outer[b][1], host.levels[b] == 0);
    assert_near(host.u[b][0][2][0], host.outer[b][0] ? 99 : linear(&host, b, 0, 2), 1e-14);
  }
  double least[2] = {0}, most[2] = {0};
  assert_ok(weft_forest_reduce(host.forest, "MIN", 2, host.corners[0], least));
  assert_ok(weft_forest_reduce(host.forest, "max", 2, host.corners[0], most));
  assert_true(least[0] == -1 && least[1] == 0 && most[0] == 1 && most[1] == 0.5);
  assert_ok(weft_forest_blocks(host.forest, 0, NULL, NULL, NULL, NULL));
  assert_ok(weft_destroy(host.forest));
}

static void a_coarse_face_takes_the_mean_of_the_fine_fluxes(void** state) {
  Host host = new_host();
  assert_ok(refine_lower_left(&host, room));
  double fx[room][fields][n][n + 1] = {0}, fy[room][fields][n + 1][n] = {0};
  for (int b = 0; b < host.blocks; ++b) {
    for (int j = 0; j < n && host.levels[b] == 1; ++j) fx[b][1][j][n] = linear(&host, b, 0, j + 1);
  }
  assert_ok(weft_forest_match_fluxes(host.forest, room, fx[0][0][0], fy[0][0][0], NULL));
  for (int b = 0; b < host.blocks; ++b) {
    for (int j = 0; j < n && host.levels[b] == 0; ++j) {
      assert_near(fx[b][1][j][0], -0.125 + 3 * (j + 0.5) / n, 1e-14);
      assert_near(fx[b][1][j][1], 0, 0);
    }
  }
  assert_fails(weft_forest_match_fluxes(host.forest, room, fx[0][0][0], fx[0][0][0], NULL),
               WEFT_BAD_ARGUMENT, "fx and fy are one array");
  assert_fails(weft_forest_match_fluxes(host.forest, room, fx[0][0][0], NULL, NULL),
               WEFT_BAD_ARGUMENT, "fy is NULL");
  assert_ok(weft_destroy(host.forest));
}

static void impossible_shapes_are_refused(void** state) {
  weft_context context = new_world_context();
  weft_forest forest = NULL;
  const int64_t odd[2] = {4, 7}, none[2] = {1, 0}, vast[3] = {65536, 65536, 65536};
  const int bad = WEFT_BAD_ARGUMENT;
  assert_fails(weft_forest_create(context, 4, roots, cells, 1, 1, &forest), bad,
               "weft_forest_create: the dimension is 4");
  assert_fails(weft_forest_create(context, 2, NULL, cells, 1, 1, &forest), bad, "roots is NULL");
  assert_fails(weft_forest_create(context, 2, none, cells, 1, 1, &forest), bad, "roots_y is 0");
  assert_fails(weft_forest_create(context, 3, vast, cells, 1, 1, &forest), bad, "not cells");
  assert_fails(weft_forest_create(context, 2, roots, odd, 1, 1, &forest), bad, "must be even");
  assert_fails(weft_forest_create(context, 2, roots, cells, 3, 1, &forest), bad, "ghosts is 3");
  assert_fails(weft_forest_create(context, 2, roots, cells, 1, 0, &forest), bad, "fields is 0");
  if (world_size() > 1) {
    assert_fails(weft_forest_create(context, 2, roots, cells, 1, 1 + is_last_rank(), &forest), bad,
                 "fields is 1 on rank 0 but 2");
  }
  assert_null(forest);
  assert_ok(weft_destroy(context));
}

static void too_little_room_loses_nothing(void** state) {
  Host host = new_host();
  assert_fails(weft_forest_fill_ghosts(host.forest, is_last_rank() ? 0 : room, u_of(&host)),
               WEFT_TOO_SMALL, "u has room for 0 blocks");
  if (is_last_rank()) {
    assert_fails_here(weft_forest_blocks(host.forest, 0, host.levels, NULL, NULL, NULL),
                      WEFT_TOO_SMALL, "local_blocks is");
  }
  const Host before = host;
  assert_fails(refine_lower_left(&host, host.blocks), WEFT_TOO_SMALL, "needed_blocks");
  assert_memory_equal(host.u, before.u, sizeof host.u);
  assert_intact(&host, 2);
  const int64_t needed = int_key(host.forest, "needed_blocks");
  assert_ok(refine_lower_left(&host, needed));
  assert_int_equal(host.blocks, needed);
  assert_intact(&host, 5);
  assert_ok(weft_destroy(host.forest));
}

static void bad_flags_and_weights_lose_nothing(void** state) {
  Host host = new_host();
  double* u = u_of(&host);
  const int bad = WEFT_BAD_ARGUMENT;
  const int64_t flags[room] = {is_last_rank() ? 2 : 1};
  assert_fails(weft_forest_adapt(host.forest, room, u, flags, NULL), bad, "must be -1, 0 or 1");
  double weights[room] = {0};
  assert_fails(weft_forest_adapt(host.forest, room, u, NULL, weights), bad, "all weights are 0");
  weights[0] = is_last_rank() ? -1 : 1;
  assert_fails(weft_forest_adapt(host.forest, room, u, NULL, weights), bad, "cannot be negative");
  weights[0] = is_last_rank() ? NAN : 1;
  assert_fails(weft_forest_adapt(host.forest, room, u, NULL, weights), bad, "is NaN");
  assert_fails(weft_forest_reduce(host.forest, "min", 1, weights, NULL), bad, "is NaN");
  assert_fails(weft_forest_reduce(host.forest, "mean", 1, weights, NULL), bad, "\"sum\"");
  if (world_size() > 1) {
    assert_fails(weft_forest_adapt(host.forest, room, u, NULL, is_last_rank() ? NULL : weights),
                 bad, "gives no weights");
  }
  assert_fails_here(weft_set_int(host.forest, "max_level", 25), bad, "from 0 to 24");
  assert_ok(weft_set_int(host.forest, "max_level", 1));
  assert_ok(refine_lower_left(&host, room));
  assert_fails(refine_lower_left(&host, room), bad, "flagged for level 2, but max_level is 1");
  assert_fails_here(weft_set_int(host.forest, "max_level", 0), bad, "as finest_level is 1");
  assert_int_equal(int_key(host.forest, "max_level"), 1);
  assert_intact(&host, 5);
  assert_ok(weft_destroy(host.forest));
}

static void keys_that_do_not_fit_are_refused(void** state) {
  Host host = new_host();
  weft_forest forest = host.forest;
  const int bad = WEFT_BAD_ARGUMENT;
  assert_fails_here(weft_set_string(forest, "field_names", "a"), bad, "there are 2 fields");
  assert_fails_here(weft_set_string(forest, "field_names", "a, A"), bad, "already in use");
  assert_fails_here(weft_set_string(forest, "field_names", "a, b/c"), bad, "only letters");
  assert_ok(weft_set_string(forest, "upper_boundary_x", "wall"));
  assert_fails(weft_forest_fill_ghosts(forest, room, u_of(&host)), bad, "no field changes sign");
  assert_ok(weft_set_string(forest, "upper_boundary_x", "same"));
  assert_ok(weft_set_string(forest, "odd_fields_x", "feld_2"));
  assert_fails(weft_forest_fill_ghosts(forest, room, u_of(&host)), bad, "\"field_2\"?");
  assert_ok(weft_set_string(forest, "odd_fields_x", "none"));

  assert_ok(refine_lower_left(&host, room));
  assert_ok(refine_lower_left(&host, room));
  assert_ok(weft_set_string(forest, "boundary_x", "periodic"));
  assert_fails(weft_forest_fill_ghosts(forest, room, u_of(&host)), WEFT_BAD_STATE,
               "periodic before refining");
  assert_ok(weft_set_string(forest, "upper_boundary_x", "wall"));
  assert_fails(weft_forest_fill_ghosts(forest, room, u_of(&host)), bad, "is periodic");
  assert_ok(weft_set_string(forest, "boundary_x", "outflow"));
  assert_ok(weft_forest_fill_ghosts(forest, room, u_of(&host)));
  assert_intact(&host, 8);
  assert_ok(weft_destroy(forest));
}

static void assert_starts_with(const char* path, const char* text) {
  char start[200] = "";
  FILE* file = fopen(path, "r");
  assert_non_null(file);
  assert_int_equal(fread(start, 1, strlen(text), file), strlen(text));
  fclose(file);
  assert_string_equal(start, text);
}

static void tables_hold_the_cells_or_the_blocks(void** state) {
  Host host = new_host();
  const Path path = scratch_file("forest.csv");
  assert_ok(weft_set_string(host.forest, "field_names", "Height,dye"));
  assert_ok(weft_forest_write(host.forest, path.text, room, u_of(&host)));
  assert_starts_with(path.text, "x,y,z,level,height,dye\n-0.75,0.125,0,0,-0.375,0\n");
  assert_ok(weft_write(host.forest, path.text));
  assert_starts_with(path.text, "x,y,z,level,rank\n0,0.5,0,0,");
  assert_ok(weft_destroy(host.forest));
}

static void a_checkpoint_brings_back_keys_blocks_and_data(void** state) {
  Host host = new_host(), other = new_host();
  const Path path = scratch_file("forest.h5");
  assert_ok(refine_lower_left(&host, room));
  assert_ok(weft_set_real(host.forest, "time", 2.5));
  assert_fails(weft_save(host.forest, path.text), WEFT_UNSUPPORTED, "weft_forest_save");
  const int status = weft_forest_save(host.forest, path.text, room, u_of(&host));
  if (status == WEFT_UNSUPPORTED) skip();
  assert_ok(status);
  if (is_last_rank()) host.u[0][1][1][1] = NAN;
  assert_fails(weft_forest_save(host.forest, path.text, room, u_of(&host)), WEFT_BAD_ARGUMENT,
               "field_2 of block 0");

  assert_fails(weft_load(other.forest, path.text), WEFT_UNSUPPORTED, "weft_forest_load");
  assert_fails(weft_forest_load(other.forest, path.text, other.blocks, u_of(&other)),
               WEFT_TOO_SMALL, "needed_blocks");
  assert_intact(&other, 2);
  assert_ok(weft_forest_load(other.forest, path.text, room, u_of(&other)));
  assert_intact(&other, 5);
  assert_near(real_key(other.forest, "time"), 2.5, 0);

  weft_context context = new_world_context();
  weft_forest narrow = NULL;
  assert_ok(weft_forest_create(context, 2, roots, cells, 1, 1, &narrow));
  assert_fails(weft_forest_load(narrow, path.text, room, u_of(&other)), WEFT_BAD_FILE,
               "has fields = 2, but this forest has 1");
  const weft_object all[] = {narrow, context, host.forest, other.forest};
  for (int i = 0; i < 4; ++i) assert_ok(weft_destroy(all[i]));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(blocks_are_listed_and_their_ghosts_filled),
      cmocka_unit_test(a_coarse_face_takes_the_mean_of_the_fine_fluxes),
      cmocka_unit_test(impossible_shapes_are_refused),
      cmocka_unit_test(too_little_room_loses_nothing),
      cmocka_unit_test(bad_flags_and_weights_lose_nothing),
      cmocka_unit_test(keys_that_do_not_fit_are_refused),
      cmocka_unit_test(tables_hold_the_cells_or_the_blocks),
      cmocka_unit_test(a_checkpoint_brings_back_keys_blocks_and_data),
  };
  return RUN_ON_ALL_RANKS(tests);
}

/* The N-body solver as a C program uses it. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "harness.h"

enum { total = 200 };

/* Positions and velocities lie in one array, so their increment is 6. */
typedef struct {
  int64_t count;
  int64_t ids[total];
  double mass[total];
  double state[total][6];
} Bodies;

static Bodies bodies_from(Share share) {
  Bodies bodies = {.count = share.count};
  for (int64_t i = 0; i < share.count; ++i) {
    bodies.ids[i] = share.first + i;
    bodies.mass[i] = random_uniform(6, share.first + i) / total;
    for (int k = 0; k < 6; ++k) bodies.state[i][k] = random_uniform(k, share.first + i) - 0.5;
  }
  return bodies;
}

static int set(weft_nbody nbody, const Bodies* bodies) {
  const double* s = bodies->state[0];
  return weft_nbody_set(nbody, bodies->count, bodies->mass, s, s + 1, s + 2, s + 3, s + 4, s + 5,
                        6);
}

static Bodies get(weft_nbody nbody) {
  Bodies bodies = {.count = int_key(nbody, "local_bodies")};
  double* s = bodies.state[0];
  assert_ok(weft_nbody_get(nbody, bodies.count, s, s + 1, s + 2, s + 3, s + 4, s + 5, 6));
  assert_ok(weft_nbody_get_masses(nbody, bodies.count, bodies.ids, bodies.mass));
  return bodies;
}

static void assert_holds(weft_nbody nbody, Bodies expected) {
  const Bodies actual = get(nbody);
  assert_memory_equal(&actual, &expected, sizeof actual);
}

/* The solver keeps its context alive. */
static weft_nbody empty_on(MPI_Comm communicator) {
  weft_context context = NULL;
  weft_nbody nbody = NULL;
  assert_ok(weft_context_create(communicator, &context));
  assert_ok(weft_nbody_create(context, &nbody));
  assert_ok(weft_destroy(context));
  return nbody;
}

static weft_nbody new_cluster(void) {
  weft_nbody nbody = empty_on(MPI_COMM_WORLD);
  const Bodies bodies = bodies_from(my_share(total));
  assert_ok(weft_set_real(nbody, "softening", 0.05));
  assert_ok(set(nbody, &bodies));
  return nbody;
}

static void run(weft_nbody nbody, int steps) {
  for (int step = 0; step < steps; ++step) assert_ok(weft_nbody_step(nbody, 0.125));
}

static void bodies_come_back_to_their_rank_in_their_order(void** state) {
  (void)state;
  weft_nbody nbody = new_cluster();
  Bodies expected = bodies_from(my_share(total));
  assert_int_equal(int_key(nbody, "bodies"), total);
  assert_holds(nbody, expected);

  assert_ok(weft_set_int(nbody, "gravity", 0));
  assert_ok(weft_set_real(nbody, "time", 10));
  assert_ok(weft_nbody_step(nbody, 2));
  for (int64_t i = 0; i < expected.count; ++i) {
    for (int k = 0; k < 3; ++k) expected.state[i][k] += 2 * expected.state[i][k + 3];
  }
  assert_holds(nbody, expected);
  assert_near(real_key(nbody, "time"), 12, 0);
  assert_ok(weft_destroy(nbody));
}

static void ids_count_from_the_index_base(void** state) {
  (void)state;
  weft_context context = new_world_context();
  weft_nbody nbody = NULL;
  Bodies bodies = bodies_from(my_share(total));
  assert_ok(weft_nbody_create(context, &nbody));
  assert_ok(set(nbody, &bodies));
  assert_ok(weft_set_int(context, "index_base", 1));
  for (int64_t i = 0; i < bodies.count; ++i) ++bodies.ids[i];
  assert_holds(nbody, bodies);
  assert_ok(weft_destroy(nbody));
  assert_ok(weft_destroy(context));
}

static void outputs_are_optional_and_need_room(void** state) {
  (void)state;
  weft_nbody nbody = new_cluster();
  const Bodies given = bodies_from(my_share(total));
  const int64_t too_few = given.count - is_last_rank();
  double vy[total] = {0};
  assert_fails(weft_nbody_get(nbody, too_few, NULL, NULL, NULL, NULL, vy, NULL, 1), WEFT_TOO_SMALL,
               "the capacity");
  assert_fails(weft_nbody_get_masses(nbody, too_few, NULL, vy), WEFT_TOO_SMALL, "the capacity");
  assert_near(vy[0], 0, 0);

  assert_ok(weft_nbody_get(nbody, 0, NULL, NULL, NULL, NULL, NULL, NULL, 0));
  assert_ok(weft_nbody_get(nbody, total, NULL, NULL, NULL, NULL, vy, NULL, 1));
  for (int64_t i = 0; i < given.count; ++i) assert_near(vy[i], given.state[i][4], 0);
  assert_ok(weft_destroy(nbody));
}

static void bad_bodies_on_one_rank_change_nothing(void** state) {
  (void)state;
  weft_nbody nbody = new_cluster();
  const Bodies good = bodies_from(my_share(total));
  const double* s = good.state[0];
  Bodies bad = good;
  if (is_last_rank()) bad.state[3][5] = NAN;
  assert_fails(set(nbody, &bad), WEFT_BAD_ARGUMENT, "weft_nbody_set: vz of body 3 on rank");
  if (is_last_rank()) bad.state[2][0] = INFINITY;
  assert_fails(set(nbody, &bad), WEFT_BAD_ARGUMENT, "x of body 2 on rank");
  if (is_last_rank()) bad.mass[1] = -1;
  assert_fails(set(nbody, &bad), WEFT_BAD_ARGUMENT, "is -1, but cannot be negative");
  if (is_last_rank()) bad.count = -1;
  assert_fails(set(nbody, &bad), WEFT_BAD_ARGUMENT, "n is -1");
  assert_fails(weft_nbody_set(nbody, 1, is_last_rank() ? NULL : good.mass, s, s, s, s, s, s, 1),
               WEFT_BAD_ARGUMENT, "mass is NULL");
  assert_holds(nbody, good);
  run(nbody, 1);
  assert_ok(weft_destroy(nbody));
}

static void a_bad_step_changes_nothing(void** state) {
  (void)state;
  weft_nbody nbody = new_cluster();
  assert_fails(weft_nbody_step(nbody, is_last_rank() ? NAN : 1), WEFT_BAD_ARGUMENT, "dt is NaN");
  assert_fails(weft_nbody_step(nbody, -INFINITY), WEFT_BAD_ARGUMENT, "dt is infinite");
  assert_fails(weft_nbody_step(nbody, 1e200), WEFT_DIVERGED, "left as before");
  if (world_size() > 1) {
    assert_fails(weft_nbody_step(nbody, is_last_rank() ? 2 : 1), WEFT_BAD_ARGUMENT,
                 "dt is 1 on rank 0 but 2 on rank");
  }
  assert_holds(nbody, bodies_from(my_share(total)));
  assert_near(real_key(nbody, "time"), 0, 0);
  assert_ok(weft_destroy(nbody));
}

static void bodies_must_be_set_but_may_be_none(void** state) {
  (void)state;
  weft_nbody nbody = empty_on(MPI_COMM_WORLD);
  assert_fails(weft_nbody_step(nbody, 1), WEFT_BAD_STATE, "call weft_nbody_set");
  assert_fails(weft_measure(nbody, "energy", NULL), WEFT_BAD_STATE, "call weft_nbody_set");
  assert_ok(weft_nbody_set(nbody, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1));
  run(nbody, 1);
  assert_near(measured(nbody, "energy"), 0, 0);
  assert_near(measured(nbody, "imbalance"), 1, 0);
  assert_ok(weft_destroy(nbody));
}

static void a_table_has_the_bodies_in_order(void** state) {
  (void)state;
  weft_nbody nbody = empty_on(MPI_COMM_WORLD);
  const Bodies one = {.count = is_last_rank(), .mass = {0.5}, .state = {{1, 2, 3, 4, 5, 0.1}}};
  const Path path = scratch_file("one.csv");
  assert_ok(set(nbody, &one));
  assert_ok(weft_write(nbody, path.text));
  char text[100] = {0};
  FILE* file = fopen(path.text, "r");
  assert_non_null(file);
  assert_true(fread(text, 1, sizeof text - 1, file) > 0);
  assert_int_equal(fclose(file), 0);
  assert_string_equal(text, "id,type,mass,x,y,z,vx,vy,vz\n0,0,0.5,1,2,3,4,5,0.1\n");
  assert_fails(weft_write(nbody, scratch_file("one.txt").text), WEFT_BAD_ARGUMENT, "must end in");
  assert_ok(weft_destroy(nbody));
}

static void a_table_is_read_with_its_ids(void** state) {
  const Path path =
      scratch_text("two.csv", "id,mass,x,y,z,vx,vy,vz\n7,2,0,0,0,3,0,0\n9,4,0,2,0,0,0,0\n");
  weft_nbody nbody = empty_on(MPI_COMM_WORLD);
  assert_ok(weft_nbody_read(nbody, path.text));
  assert_near(measured(nbody, "kinetic_energy"), 9, 0);
  assert_near(measured(nbody, "potential_energy"), -4, 1e-12);
  const Bodies mine = get(nbody);
  for (int64_t i = 0; i < mine.count; ++i) assert_near(mine.mass[i], (double)mine.ids[i] - 5, 0);
  assert_ok(weft_destroy(nbody));
}

static Path saved(weft_object object, const char* name) {
  const Path path = scratch_file(name);
  const int status = weft_save(object, path.text);
  if (status == WEFT_UNSUPPORTED) skip();
  assert_ok(status);
  return path;
}

static void a_restart_goes_on_bit_for_bit(void** state) {
  (void)state;
  weft_nbody nbody = new_cluster();
  weft_nbody restarted = empty_on(MPI_COMM_WORLD);
  assert_ok(weft_set_real(nbody, "gravity", 1.5));
  run(nbody, 4);
  assert_ok(weft_load(restarted, saved(nbody, "restart.h5").text));
  assert_near(measured(restarted, "energy"), measured(nbody, "energy"), 0);
  run(nbody, 6);
  run(restarted, 6);
  assert_holds(restarted, get(nbody));
  assert_near(real_key(restarted, "time"), 1.25, 0);
  assert_ok(weft_destroy(nbody));
  assert_ok(weft_destroy(restarted));
}

static void a_checkpoint_loads_on_one_rank_fewer(void** state) {
  (void)state;
  weft_nbody nbody = new_cluster();
  const Path path = saved(nbody, "fewer.h5");
  run(nbody, 2);
  const double energy = measured(nbody, "kinetic_energy");

  MPI_Comm group = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, is_last_rank(), 0, &group);
  int rank = 0;
  int size = 0;
  MPI_Comm_rank(group, &rank);
  MPI_Comm_size(group, &size);
  weft_nbody loaded = empty_on(group);
  assert_ok(weft_load(loaded, path.text));
  const int64_t first = total * rank / size;
  assert_holds(loaded, bodies_from((Share){first, total * (rank + 1) / size - first}));
  run(loaded, 2);
  assert_near(measured(loaded, "kinetic_energy"), energy, 1e-6 * energy);
  assert_ok(weft_destroy(loaded));
  assert_ok(weft_destroy(nbody));
  MPI_Comm_free(&group);
}

static void a_failed_load_changes_nothing(void** state) {
  (void)state;
  weft_context context = new_world_context();
  weft_tree tree = NULL;
  assert_ok(weft_tree_create(context, &tree));
  weft_nbody nbody = new_cluster();
  const Path path = saved(nbody, "damaged.h5");
  assert_ok(weft_set_real(nbody, "softening", 0.25));
  run(nbody, 1);
  const Bodies before = get(nbody);

  /* The rows lie in the second half of the file, and only their checksums can show the change. */
  if (world_rank() == 0) {
    FILE* file = fopen(path.text, "r+");
    assert_non_null(file);
    assert_int_equal(fseek(file, -total * 40L, SEEK_END), 0);
    assert_true(fputs("damage", file) >= 0);
    assert_int_equal(fclose(file), 0);
  }
  assert_fails(weft_load(nbody, path.text), WEFT_BAD_FILE, "fails its checksum");
  assert_fails(weft_load(nbody, saved(tree, "tree.h5").text), WEFT_BAD_FILE,
               "of a tree, not of an nbody");
  assert_holds(nbody, before);
  assert_near(real_key(nbody, "softening"), 0.25, 0);
  assert_ok(weft_destroy(nbody));
  assert_ok(weft_destroy(tree));
  assert_ok(weft_destroy(context));
}

static void a_checkpoint_without_bodies_empties_the_solver(void** state) {
  (void)state;
  weft_nbody empty = empty_on(MPI_COMM_WORLD);
  weft_nbody nbody = new_cluster();
  assert_ok(weft_load(nbody, saved(empty, "empty.h5").text));
  assert_int_equal(int_key(nbody, "bodies"), 0);
  assert_near(real_key(nbody, "softening"), 0, 0);
  assert_fails(weft_nbody_step(nbody, 1), WEFT_BAD_STATE, "no bodies");
  assert_ok(weft_destroy(nbody));
  assert_ok(weft_destroy(empty));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(bodies_come_back_to_their_rank_in_their_order),
      cmocka_unit_test(ids_count_from_the_index_base),
      cmocka_unit_test(outputs_are_optional_and_need_room),
      cmocka_unit_test(bad_bodies_on_one_rank_change_nothing),
      cmocka_unit_test(a_bad_step_changes_nothing),
      cmocka_unit_test(bodies_must_be_set_but_may_be_none),
      cmocka_unit_test(a_table_has_the_bodies_in_order),
      cmocka_unit_test(a_table_is_read_with_its_ids),
      cmocka_unit_test(a_restart_goes_on_bit_for_bit),
      cmocka_unit_test(a_checkpoint_loads_on_one_rank_fewer),
      cmocka_unit_test(a_failed_load_changes_nothing),
      cmocka_unit_test(a_checkpoint_without_bodies_empties_the_solver),
  };
  return RUN_ON_ALL_RANKS(tests);
}

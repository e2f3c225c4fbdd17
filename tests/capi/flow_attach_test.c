/* Tangles and particles that share a flow's stages. */
#include <stdio.h>

#include "flow_fields.h"

enum { most_points = 512 };

typedef double Points[most_points][3];

static weft_context context;

static int make_context(void** state) {
  context = new_world_context();
  return 0;
}

static int drop_context(void** state) { return weft_destroy(context); }

static double distance(int64_t n, Points a, Points b) {
  double sum = 0;
  for (int64_t i = 0; i < 3 * n; i++) sum += pow(a[i / 3][i % 3] - b[i / 3][i % 3], 2);
  MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  return sqrt(sum);
}

static double along(weft_object object, const char* quantity, int axis) {
  char name[40];
  snprintf(name, sizeof name, "%s_%c", quantity, "xyz"[axis]);
  return measured(object, name);
}

/* At random places, or on the points of an 8^3 grid, and all with the velocity (1, -0.5, 0.25). */
static weft_particles attach_particles(const TestFlow* f, double response_time, double loading,
                                       int on_grid) {
  const Share share = my_share(most_points);
  Points x, v;
  for (int64_t i = 0; i < share.count; i++) {
    for (int a = 0; a < 3; a++) {
      const int64_t id = share.first + i;
      x[i][a] = 2 * M_PI * (on_grid ? (double)(id >> 3 * a & 7) / 8 : random_uniform(a, id));
      v[i][a] = pow(-0.5, a);
    }
  }
  weft_particles particles = NULL;
  assert_ok(weft_particles_create(context, &particles));
  assert_ok(weft_set_real(particles, "response_time", response_time));
  assert_ok(weft_set_real(particles, "mass_loading", loading));
  assert_ok(weft_particles_set(particles, share.count, &x[0][0], &x[0][1], &x[0][2], &v[0][0],
                               &v[0][1], &v[0][2], 3));
  assert_ok(weft_flow_attach(f->flow, particles));
  return particles;
}

static int64_t positions_of(weft_particles particles, Points x) {
  assert_ok(weft_particles_get(particles, most_points, &x[0][0], &x[0][1], &x[0][2], NULL, NULL,
                               NULL, 3));
  return int_key(particles, "local_particles");
}

static weft_tangle attach_ring(const TestFlow* f, int points) {
  weft_tangle tangle = NULL;
  assert_ok(weft_tangle_create(context, &tangle));
  for (int a = 0; a < 3; a++) {
    char key[20];
    snprintf(key, sizeof key, "boundary_%c", "xyz"[a]);
    assert_ok(weft_set_string(tangle, key, "periodic"));
    snprintf(key, sizeof key, "length_%c", "xyz"[a]);
    assert_ok(weft_set_real(tangle, key, 2 * M_PI));
  }
  assert_ok(weft_set_real(tangle, "circulation", 0.2));
  assert_ok(weft_set_real(tangle, "core_radius", 1e-4));
  assert_ok(weft_set_real(tangle, "alpha", 0.3));
  assert_ok(weft_set_real(tangle, "alpha_prime", 0.05));
  assert_ok(weft_set_real(tangle, "density_ratio", 3));
  assert_ok(weft_set_string(tangle, "method", "local"));
  assert_ok(weft_tangle_add_ring(tangle, (double[]){3, 0.3, 6}, (double[]){1, 2, 2}, 1.5, points));
  assert_ok(weft_flow_attach(f->flow, tangle));
  return tangle;
}

static int64_t points_of(weft_tangle tangle, Points x) {
  assert_ok(weft_tangle_get(tangle, 0, NULL, NULL, most_points, &x[0][0], &x[0][1], &x[0][2], 3));
  return int_key(tangle, "points");
}

/* The ABC flow decays as exp(-nu t), so a path through it is one through the steady flow, over the
 * integral of that factor. This takes the midpoint rule, with short steps. */
static void follow_steady_abc(double x[3], double time) {
  enum { steps = 2000 };
  for (int step = 0; step < steps; step++) {
    double u[3], middle[3];
    abc_velocity(x, u);
    for (int a = 0; a < 3; a++) middle[a] = x[a] + u[a] * time / (2 * steps);
    abc_velocity(middle, u);
    for (int a = 0; a < 3; a++) x[a] += u[a] * time / steps;
  }
}

static void tracers_follow_a_changing_flow_to_third_order(void** state) {
  double errors[2];
  for (int i = 0; i < 2; i++) {
    TestFlow f = new_flow_in(context, 24, 25, 24, 0.5);
    set_field(&f, abc_velocity);
    assert_ok(weft_set_int(f.flow, "stencil", 6));
    weft_particles particles = attach_particles(&f, 0, 0, 0);
    Points exact, found;
    const int64_t n = positions_of(particles, exact);
    for (int64_t p = 0; p < n; p++) follow_steady_abc(exact[p], 2 * (1 - exp(-0.5)));
    take_steps(&f, 8 << i, 0.125 / (1 << i));
    positions_of(particles, found);
    errors[i] = distance(n, found, exact) / sqrt(most_points);
    assert_near(real_key(particles, "time"), 1, 1e-15);
    assert_ok(weft_destroy(particles));
    free_flow(&f);
  }
  assert_true(errors[1] < 5e-5);
  assert_near(log2(errors[0] / errors[1]), 3, 0.2);
}

/* A force makes the flow take u x omega in place of the stress, which must change nothing. */
static void weightless_particles_leave_the_flow_alone(void** state) {
  const int sizes[][3] = {{12, 11, 10}, {13, 5, 9}};
  for (int i = 0; i < 2; i++) {
    TestFlow f[3];
    for (int k = 0; k < 3; k++) {
      f[k] = new_flow_in(context, sizes[i][0], sizes[i][1], sizes[i][2], 0.02);
      assert_ok(weft_flow_set_spectrum(f[k].flow, 4, (double[]){0, 0.3, 0.2, 0.1}, 5));
      if (k > 0) assert_ok(weft_destroy(attach_particles(&f[k], 0.1, k == 1 ? 0 : 1e-20, 0)));
      take_steps(&f[k], 4, 0.05);
    }
    assert_near(flow_distance(&f[0], &f[1]), 0, 0);
    assert_near(flow_distance(&f[0], &f[2]), 0, 1e-13);
    for (int k = 0; k < 3; k++) free_flow(&f[k]);
  }
}

/* The slip of an even dust falls as exp(-(1 + loading) t / tau). */
static void an_even_dust_drags_the_fluid_along(void** state) {
  double errors[2];
  for (int i = 0; i < 2; i++) {
    TestFlow f = new_flow_in(context, 8, 8, 8, 0.1);
    weft_particles particles = attach_particles(&f, 0.5, 0.8, 1);
    assert_ok(weft_flow_attach(f.flow, particles));
    take_steps(&f, 10 << i, 0.05 / (1 << i));
    errors[i] = fabs(measured(f.flow, "momentum_x") - 0.8 / 1.8 * (1 - exp(-1.8)));
    assert_ok(weft_destroy(particles));
    free_flow(&f);
  }
  assert_true(errors[1] < 1e-6);
  assert_near(log2(errors[0] / errors[1]), 3, 0.2);
}

static void fluid_and_particles_keep_their_momentum(void** state) {
  const double response_times[] = {2, 0.2, 1e-3};
  for (int i = 0; i < 3; i++) {
    TestFlow f = new_flow_in(context, 12, i == 1 ? 5 : 12, 11, 0.05);
    set_field(&f, taylor_green_velocity);
    weft_particles particles = attach_particles(&f, response_times[i], 0.05, 0);
    take_steps(&f, 10, 0.05);
    for (int a = 0; a < 3; a++) {
      const double lost = 0.05 * (pow(-0.5, a) - along(particles, "mean_velocity", a));
      assert_true(fabs(lost) > 1e-3);
      assert_near(along(f.flow, "momentum", a), lost, 1e-10 * fabs(lost));
    }
    assert_ok(weft_destroy(particles));
    free_flow(&f);
  }
}

static void fluid_and_tangle_keep_their_momentum(void** state) {
  TestFlow f = new_flow_in(context, 16, 15, 16, 0.05);
  weft_tangle tangle = attach_ring(&f, 48);
  double before[3], imbalance = 0, exchanged = 0;
  for (int a = 0; a < 3; a++) before[a] = along(tangle, "impulse", a);
  while (real_key(f.flow, "time") < 1) take_steps(&f, 1, measured(f.flow, "stable_dt"));
  for (int a = 0; a < 3; a++) {
    const double lost = 3 * (before[a] - along(tangle, "impulse", a));
    imbalance = hypot(imbalance, pow(2 * M_PI, 3) * along(f.flow, "momentum", a) - lost);
    exchanged = hypot(exchanged, lost);
  }
  assert_true(exchanged > 0.1);
  assert_true(imbalance < 2e-3 * exchanged);
  assert_near(real_key(tangle, "time"), real_key(f.flow, "time"), 0);
  assert_ok(weft_destroy(tangle));
  free_flow(&f);
}

static void a_ring_and_its_fluid_are_third_order_in_time(void** state) {
  TestFlow f[3];
  Points x[3];
  for (int i = 0; i < 3; i++) {
    f[i] = new_flow_in(context, 10, 10, 10, 0.05);
    set_field(&f[i], taylor_green_velocity);
    weft_tangle tangle = attach_ring(&f[i], 24);
    assert_ok(weft_set_int(tangle, "remesh", 0));
    assert_ok(weft_set_int(tangle, "reconnect", 0));
    take_steps(&f[i], 4 << i, 0.08 / (1 << i));
    assert_int_equal(points_of(tangle, x[i]), 24);
    assert_ok(weft_destroy(tangle));
  }
  const double line_order = log2(distance(24, x[0], x[1]) / distance(24, x[1], x[2]));
  const double fluid_order = log2(flow_distance(&f[0], &f[1]) / flow_distance(&f[1], &f[2]));
  assert_near(line_order, 3, 0.2);
  assert_near(fluid_order, 3, 0.2);
  for (int i = 0; i < 3; i++) free_flow(&f[i]);
}

typedef struct {
  weft_flow flow;
  double fails_after;
  int status;
} Meddler;

static int meddle(void* user, double time, int64_t n, const double* positions, double* velocities) {
  Meddler* meddler = user;
  meddler->status = weft_flow_get_velocity(meddler->flow, NULL, NULL, NULL);
  return time > meddler->fails_after && is_last_rank();
}

static void a_failed_step_leaves_the_flow_and_all_aboard_as_they_were(void** state) {
  TestFlow f[2];
  Points x[2], line[2];
  int64_t n = 0, points = 0;
  for (int i = 0; i < 2; i++) {
    f[i] = new_flow_in(context, 10, 10, 10, 0.05);
    set_field(&f[i], abc_velocity);
    weft_particles particles = attach_particles(&f[i], 0.3, 0.1, 0);
    if (i == 1) assert_fails(weft_flow_step(f[i].flow, 20), WEFT_DIVERGED, "use at most");
    weft_tangle tangle = attach_ring(&f[i], 24);
    if (i == 1) {
      assert_fails(weft_flow_step(f[i].flow, 20), WEFT_DIVERGED, "too long for what is attached");
      /* It fails in the last stage. */
      Meddler meddler = {f[i].flow, 0.6 * 0.02, WEFT_OK};
      assert_ok(weft_tangle_set_normal_fluid(tangle, meddle, &meddler));
      assert_fails(weft_flow_step(f[i].flow, 0.02), WEFT_BAD_ARGUMENT, "function returned 1");
      assert_int_equal(meddler.status, WEFT_BAD_STATE);
      assert_ok(weft_tangle_set_normal_fluid(tangle, NULL, NULL));
      assert_ok(weft_set_real(f[i].flow, "length_y", 7));
      assert_fails(weft_flow_step(f[i].flow, 0.02), WEFT_BAD_ARGUMENT, "7");
      assert_ok(weft_set_real(f[i].flow, "length_y", 2 * M_PI));
    }
    take_steps(&f[i], 2, 0.02);
    assert_near(real_key(tangle, "time") + real_key(particles, "time"), 0.08, 0);
    n = positions_of(particles, x[i]);
    points = points_of(tangle, line[i]);
    assert_ok(weft_destroy(particles));
    assert_ok(weft_destroy(tangle));
  }
  assert_near(flow_distance(&f[0], &f[1]), 0, 0);
  assert_near(distance(n, x[0], x[1]), 0, 0);
  assert_near(distance(points, line[0], line[1]), 0, 0);
  for (int i = 0; i < 2; i++) free_flow(&f[i]);
}

static void what_is_attached_must_share_the_context_and_agree_on_its_keys(void** state) {
  TestFlow f = new_flow_in(context, 8, 8, 8, 0);
  weft_context other = new_world_context();
  weft_particles particles = NULL;
  assert_ok(weft_particles_create(other, &particles));
  assert_fails(weft_flow_attach(f.flow, particles), WEFT_BAD_ARGUMENT, "different contexts");
  assert_ok(weft_destroy(particles));
  assert_ok(weft_destroy(other));
  assert_fails(weft_flow_attach(f.flow, particles), WEFT_BAD_HANDLE, "stale");

  particles = attach_particles(&f, 1, 0, 0);
  assert_ok(weft_set_real(particles, "mass_loading", world_rank()));
  if (world_size() > 1) {
    assert_fails(weft_flow_step(f.flow, 0.1), WEFT_BAD_ARGUMENT, "mass_loading");
  }
  assert_ok(weft_destroy(particles));
  free_flow(&f);
}

static void only_the_flow_moves_what_is_attached_until_it_is_destroyed(void** state) {
  TestFlow f = new_flow_in(context, 8, 8, 8, 0), second = new_flow_in(context, 8, 8, 8, 0);
  weft_tangle tangle = attach_ring(&f, 24);
  weft_particles particles = attach_particles(&f, 1, 0, 0);
  const int64_t one[3] = {1, 1, 1}, zero[3] = {0, 0, 0};
  const double still = 0;
  weft_grid grid = NULL;
  assert_ok(weft_grid_create(context, one, zero, is_last_rank() ? one : zero, one, &grid));
  assert_fails(weft_tangle_step(tangle, 0.01), WEFT_BAD_STATE, "a flow has the tangle attached");
  assert_fails(
      weft_particles_couple(particles, grid, 0.01, &still, &still, &still, NULL, NULL, NULL),
      WEFT_BAD_STATE, "a flow has the particles attached");
  assert_fails(weft_flow_attach(second.flow, particles), WEFT_BAD_STATE, "destroy that flow");
  assert_true(real_key(tangle, "time") == 0 && real_key(particles, "time") == 0);

  free_flow(&f);
  assert_ok(weft_tangle_step(tangle, 0.01));
  assert_ok(weft_flow_attach(second.flow, particles));
  assert_ok(weft_flow_step(second.flow, 0.02));
  assert_true(real_key(tangle, "time") == 0.01 && real_key(particles, "time") == 0.02);
  assert_ok(weft_destroy(tangle));
  assert_ok(weft_destroy(particles));
  assert_ok(weft_destroy(grid));
  free_flow(&second);
}

int main(void) {
#define IN_A_CONTEXT(test) cmocka_unit_test_setup_teardown(test, make_context, drop_context)
  const struct CMUnitTest tests[] = {
      IN_A_CONTEXT(tracers_follow_a_changing_flow_to_third_order),
      IN_A_CONTEXT(weightless_particles_leave_the_flow_alone),
      IN_A_CONTEXT(an_even_dust_drags_the_fluid_along),
      IN_A_CONTEXT(fluid_and_particles_keep_their_momentum),
      IN_A_CONTEXT(fluid_and_tangle_keep_their_momentum),
      IN_A_CONTEXT(a_ring_and_its_fluid_are_third_order_in_time),
      IN_A_CONTEXT(a_failed_step_leaves_the_flow_and_all_aboard_as_they_were),
      IN_A_CONTEXT(what_is_attached_must_share_the_context_and_agree_on_its_keys),
      IN_A_CONTEXT(only_the_flow_moves_what_is_attached_until_it_is_destroyed),
  };
  return RUN_ON_ALL_RANKS(tests);
}

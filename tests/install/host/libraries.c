/* A serial host that makes weft use each library under it: FFTW, METIS and HDF5. */
#include <math.h>
#include <weft.h>

#include "require.h"

enum { SIDE = 8, POINTS = SIDE * SIDE * SIDE, VERTICES = 40 };

/* The shear u = sin(2 pi y) decays so that its energy is exp(-8 pi^2 viscosity t) / 4. */
static void decay_shear(weft_flow flow) {
  static double u[POINTS];
  static double zero[POINTS];
  const double pi = acos(-1);
  const double viscosity = 0.01;
  const double dt = 0.01;
  const char* lengths[] = {"length_x", "length_y", "length_z"};
  double energy = 0;
  for (int i = 0; i < POINTS; ++i) u[i] = sin(2 * pi * (i / SIDE % SIDE) / SIDE);
  for (int axis = 0; axis < 3; ++axis) require_ok(weft_set_real(flow, lengths[axis], 1));
  require_ok(weft_set_real(flow, "viscosity", viscosity));
  require_ok(weft_flow_set_velocity(flow, u, zero, zero));
  require_ok(weft_flow_step(flow, dt));
  require_ok(weft_measure(flow, "energy", &energy));
  require(fabs(4 * energy - exp(-8 * pi * pi * viscosity * dt)) < 1e-9, "the decay is wrong");
}

static void save_and_load(weft_flow flow) {
  const int status = weft_save(flow, "flow.h5");
#ifdef WITHOUT_HDF5
  require(status == WEFT_UNSUPPORTED, "a checkpoint was not refused");
#else
  double time = 0;
  require_ok(status);
  require_ok(weft_set_real(flow, "time", 7));
  require_ok(weft_load(flow, "flow.h5"));
  require_ok(weft_get_real(flow, "time", &time));
  require(time == 0.01, "the checkpoint did not come back");
#endif
}

/* Two cycles, of the even and of the odd vertices, come apart without a cut. */
static void part_two_cycles(weft_mapper mapper) {
  int64_t ids[VERTICES];
  int64_t degrees[VERTICES];
  int64_t neighbors[VERTICES];
  int64_t part[VERTICES];
  for (int i = 0; i < VERTICES; ++i) {
    ids[i] = i;
    degrees[i] = 1;
    neighbors[i] = (i + 2) % VERTICES;
  }
  require_ok(weft_set_string(mapper, "method", "metis"));
  require_ok(weft_set_int(mapper, "parts", 2));
  require_ok(weft_mapper_graph(mapper, VERTICES, ids, degrees, neighbors, NULL, part));
  for (int i = 1; i < VERTICES; ++i) require(part[i] != part[i - 1], "a cycle was cut");
}

int main(void) {
  const int64_t size[3] = {SIDE, SIDE, SIDE};
  weft_context context = NULL;
  weft_flow flow = NULL;
  weft_mapper mapper = NULL;
  require_ok(weft_context_create_serial(&context));
  require_ok(weft_flow_create(context, size, &flow));
  require_ok(weft_mapper_create(context, &mapper));
  decay_shear(flow);
  save_and_load(flow);
  part_two_cycles(mapper);
  require_ok(weft_destroy(mapper));
  require_ok(weft_destroy(flow));
  require_ok(weft_destroy(context));
  puts("right on 1");
  return EXIT_SUCCESS;
}

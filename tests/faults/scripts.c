#include "scripts.h"

const Script scripts[script_count] = {
    {"tree", run_tree},
    {"own_kernel", run_own_kernel},
    {"neighbors", run_neighbors},
    {"nbody", run_nbody},
    {"open_tangle", run_open_tangle},
    {"periodic_tangle", run_periodic_tangle},
    {"contours", run_contours},
    {"grid", run_grid},
    {"flow", run_flow},
    {"particles", run_particles},
    {"coupling", run_coupling},
    {"mappers", run_mappers},
    {"routes_and_halos", run_routes_and_halos},
    {"mesh", run_mesh},
    {"euler", run_euler},
    {"multigrid", run_multigrid},
    {"forest", run_forest},
    {"lattice", run_lattice},
    {"beam", run_beam},
    {"space_charge", run_space_charge},
};

Points random_points(uint64_t seed, int64_t total) {
  const Share share = my_share(total);
  Points points = {.n = share.count};
  for (int64_t i = 0; i < share.count; ++i) {
    const uint64_t counter = 4 * (share.first + i);
    points.x[i] = random_uniform(seed, counter);
    points.y[i] = random_uniform(seed, counter + 1);
    points.z[i] = random_uniform(seed, counter + 2);
    points.q[i] = random_uniform(seed, counter + 3);
  }
  return points;
}

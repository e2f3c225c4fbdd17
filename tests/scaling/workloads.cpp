#include "workloads.h"

#include <cmath>
#include <numbers>
#include <vector>

#include "base/random.h"
#include "bench/measure.h"

namespace weft::scaling {
namespace {

using bench::check;
using Numbers = std::vector<double>;
using Integers = std::vector<std::int64_t>;
using Triple = std::array<std::int64_t, 3>;
using std::numbers::pi;

/// Destroys its object at the end of a workload.
template <class Handle>
struct Owned {
  Handle handle = nullptr;

  Owned() = default;
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() { weft_destroy(handle); }
  operator Handle() const { return handle; }
};

double measure(weft_object object, const char* quantity) {
  double value = 0;
  check(weft_measure(object, quantity, &value));
  return value;
}

std::int64_t integer(weft_object object, const char* key) {
  std::int64_t value = 0;
  check(weft_get_int(object, key, &value));
  return value;
}

std::string key_along(const char* key, int axis) { return std::string(key) + '_' + "xyz"[axis]; }

void set_lengths(const Job& job, weft_object object) {
  for (int a = 0; a < 3; ++a) {
    check(weft_set_int(object, key_along("length", a).c_str(), job.cubes[a]));
  }
}

Triple times(std::int64_t factor, const Triple& t) {
  return {factor * t[0], factor * t[1], factor * t[2]};
}

/// Calls `visit(index)` for n^3 indices from `first` on, with x fastest.
template <class Visit>
void for_each_index(const Triple& first, std::int64_t n, const Visit& visit) {
  for (std::int64_t i = 0; i < n * n * n; ++i) {
    visit(Triple{first[0] + i % n, first[1] + i / n % n, first[2] + i / n / n});
  }
}

/// x, y and z of each of n points in this rank's cube.
Numbers random_points(const Job& job, std::int64_t n) {
  Numbers points(3 * n);
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = static_cast<double>(job.corner[i % 3]) + random_uniform(job.rank, i);
  }
  return points;
}

/// In a brick of 64 ranks each still has all others within the reach of its series. A row shows
/// where that ends.
Job in_a_row(Job job) {
  job.cubes = {job.ranks, 1, 1};
  job.corner = {job.rank, 0, 0};
  return job;
}

void tree(const Job& job) {
  constexpr std::int64_t n = 8000;
  const Numbers x = random_points(job, n);
  const Numbers charges(n, 1);
  Numbers g(3 * n);
  Owned<weft_tree> tree;
  check(weft_tree_create(job.context, &tree.handle));
  const auto sum = [&] {
    check(weft_tree_set_points(tree, n, &x[0], &x[1], &x[2], 3));
    check(weft_tree_laplace(tree, charges.data(), nullptr, &g[0], &g[1], &g[2], 3));
  };
  job.count("start", sum);
  job.count("sum", sum);
}

void nbody(const Job& job) {
  constexpr std::int64_t n = 8000;
  const Numbers x = random_points(job, n);
  const Numbers masses(n, 1.0 / n);
  const Numbers v(3 * n);
  Owned<weft_nbody> nbody;
  check(weft_nbody_create(job.context, &nbody.handle));
  check(weft_set_real(nbody, "tolerance", 1e-3));
  check(weft_set_real(nbody, "softening", 1e-3));
  job.count("start", [&] {
    check(weft_nbody_set(nbody, n, masses.data(), &x[0], &x[1], &x[2], &v[0], &v[1], &v[2], 3));
    check(weft_nbody_step(nbody, 0.02));
  });
  job.count("step", [&] { check(weft_nbody_step(nbody, 0.02)); });
}

void tangle(const Job& job, const char* boundary) {
  Owned<weft_tangle> tangle;
  check(weft_tangle_create(job.context, &tangle.handle));
  check(weft_set_real(tangle, "circulation", 1));
  check(weft_set_real(tangle, "core_radius", 1e-6));
  check(weft_set_real(tangle, "tolerance", 1e-5));
  set_lengths(job, tangle);
  for (int a = 0; a < 3; ++a) {
    check(weft_set_string(tangle, key_along("boundary", a).c_str(), boundary));
  }
  constexpr double dt = 1e-6;  // One stable step.
  job.count("start", [&] {
    check(weft_tangle_add_random_rings(tangle, 64 * job.ranks, 0.15, 32, 1));
    check(weft_tangle_step(tangle, 0));
  });
  job.count("step", [&] { check(weft_tangle_step(tangle, dt)); });

  check(weft_set_string(tangle, "method", "local"));
  job.count("write", [&] { check(weft_write(tangle, (job.folder + "/tangle.csv").c_str())); });
}

void flow(const Job& job, const Triple& points) {
  Owned<weft_flow> flow;
  const Numbers energies{0, 1, 1, 1};
  double dt = 0;
  job.count("start", [&] {
    const Triple size{points[0] * job.cubes[0], points[1] * job.cubes[1], points[2] * job.cubes[2]};
    check(weft_flow_create(job.context, size.data(), &flow.handle));
    check(weft_set_real(flow, "viscosity", 0.01));
    check(weft_flow_set_spectrum(flow, std::ssize(energies), energies.data(), 1));
    dt = measure(flow, "stable_dt");
    check(weft_flow_step(flow, dt));
  });
  job.count("step", [&] { check(weft_flow_step(flow, dt / 2)); });
}

/// In a host's uniform flow, which they push back on.
void particles(const Job& job) {
  constexpr std::int64_t n = 32768, cells = 32;
  const Numbers x = random_points(job, n);
  const Numbers v(3 * n, 1);
  const Numbers u(cells * cells * cells, 1);
  std::vector<Numbers> force(3, u);
  Owned<weft_grid> grid;
  Owned<weft_particles> particles;
  const auto couple = [&] {
    check(weft_particles_couple(particles, grid, 0.25 / cells, u.data(), u.data(), u.data(),
                                force[0].data(), force[1].data(), force[2].data()));
  };
  job.count("start", [&] {
    check(weft_grid_create(job.context, times(cells, job.cubes).data(),
                           times(cells, job.corner).data(), Triple{cells, cells, cells}.data(),
                           Triple{1, cells, cells * cells}.data(), &grid.handle));
    set_lengths(job, grid);
    check(weft_particles_create(job.context, &particles.handle));
    check(weft_set_real(particles, "response_time", 0.1));
    check(weft_set_real(particles, "mass_loading", 0.1));
    check(weft_particles_set(particles, n, &x[0], &x[1], &x[2], &v[0], &v[1], &v[2], 3));
    couple();
  });
  job.count("step", couple);
}

/// Hexahedra over a floor with a bump, with the markers "floor" and "sky".
void distribute_mesh(const Job& job, weft_mesh mesh, const char* mapper) {
  constexpr std::int64_t n = 12;
  const Triple size = times(n, job.cubes);
  const auto id_of = [&](const Triple& i) {
    return i[0] + (size[0] + 1) * (i[1] + (size[1] + 1) * i[2]);
  };
  Integers ids;
  Numbers x;
  for_each_index(times(n, job.corner), n + 1, [&](const Triple& i) {
    const auto part = [&](int a) { return 1.0 * i[a] / size[a]; };
    const double bump = 0.03 * std::pow(std::sin(pi * part(0)), 4);
    ids.push_back(id_of(i));
    x.insert(x.end(), {part(0), part(1), std::lerp(bump, 1.0, part(2))});
  });

  Integers corners, floor, sky;
  for_each_index(times(n, job.corner), n, [&](const Triple& i) {
    for (const int bits : {0, 1, 3, 2, 4, 5, 7, 6}) {
      const Triple node{i[0] + bits % 2, i[1] + bits / 2 % 2, i[2] + bits / 4};
      corners.push_back(id_of(node));
    }
    for (int a = 0; a < 3; ++a) {
      if (i[a] > 0 && i[a] < size[a] - 1) continue;
      for (int bits = 0; bits < 4; ++bits) {
        Triple node = i;
        node[a] += i[a] > 0 ? 1 : 0;
        node[(a + 1) % 3] += bits % 2;
        node[(a + 2) % 3] += bits / 2;
        (a == 2 && i[a] == 0 ? floor : sky).push_back(id_of(node));
      }
    }
  });

  check(weft_set_string(mesh, "mapper", mapper));
  check(weft_mesh_set_nodes(mesh, 3, std::ssize(ids), ids.data(), &x[0], &x[1], &x[2], 3));
  check(
      weft_mesh_set_cells(mesh, n * n * n, nullptr, Integers(n * n * n, 8).data(), corners.data()));
  for (const auto& [name, faces] : {std::pair{"floor", &floor}, {"sky", &sky}}) {
    const Integers sizes(faces->size() / 4, 4);
    check(weft_mesh_set_marker(mesh, name, std::ssize(sizes), sizes.data(), faces->data()));
  }
  check(weft_mesh_distribute(mesh, 0, nullptr, nullptr));
}

void metis(const Job& job) {
  Owned<weft_mesh> mesh;
  check(weft_mesh_create(job.context, &mesh.handle));
  job.count("start", [&] { distribute_mesh(job, mesh, "metis"); });
}

void euler(const Job& job) {
  Owned<weft_mesh> mesh;
  Owned<weft_euler> euler;
  check(weft_mesh_create(job.context, &mesh.handle));
  double dt = 0;
  job.count("start", [&] {
    distribute_mesh(job, mesh, "orb");
    check(weft_euler_create(mesh, &euler.handle));
    check(weft_set_real(euler, "mach", 0.5));
    check(weft_set_real(euler, "tolerance", 1e-4));
    check(weft_euler_boundary(euler, "floor", "wall"));
    check(weft_euler_boundary(euler, "sky", "farfield"));
    dt = measure(euler, "stable_dt");
  });
  job.count("step", [&] { check(weft_euler_step(euler, dt / 2)); });
  job.count("solve", [&] { check(weft_euler_solve(euler)); });
}

/// The corner of each cube is refined twice, and then the refinement moves on along x.
void forest(const Job& job) {
  constexpr std::int64_t capacity = 400, cells = 8, roots = 4;
  Numbers u(capacity * (cells + 2) * (cells + 2) * (cells + 2), 1);
  Owned<weft_forest> forest;
  const auto adapt = [&](double start) {
    Integers flags(integer(forest, "local_blocks"));
    Numbers corners(3 * flags.size());
    check(weft_forest_blocks(forest, capacity, nullptr, corners.data(), nullptr, nullptr));
    for (std::size_t b = 0; b < flags.size(); ++b) {
      const auto is_near = [&](int a) {
        return std::fmod(corners[3 * b + a] + 1 - (a == 0 ? start : 0), 1) < 1.0 / roots;
      };
      flags[b] = is_near(0) && is_near(1) && is_near(2) ? 1 : -1;
    }
    check(weft_forest_adapt(forest, capacity, u.data(), flags.data(), nullptr));
    check(weft_forest_fill_ghosts(forest, capacity, u.data()));
  };
  job.count("start", [&] {
    check(weft_forest_create(job.context, 3, times(roots, job.cubes).data(),
                             Triple{cells, cells, cells}.data(), 1, 1, &forest.handle));
    set_lengths(job, forest);
    adapt(0);
    adapt(0);
  });
  job.count("ghosts", [&] { check(weft_forest_fill_ghosts(forest, capacity, u.data())); });
  job.count("adapt", [&] { adapt(1.0 / roots); });
}

/// A bunch on a grid of 32^3 points, whatever the ranks, through four slices.
void beam(const Job& job) {
  Owned<weft_lattice> lattice;
  Owned<weft_beam> beam;
  const auto track = [&] { check(weft_beam_track(beam, lattice, 1)); };
  job.count("start", [&] {
    check(weft_lattice_create(job.context, &lattice.handle));
    check(weft_lattice_parse(lattice, "d: drift, l = 0.4; cell: line = (d);"));
    check(weft_beam_create(job.context, &beam.handle));
    check(weft_set_real(beam, "kinetic_energy", 1e8));
    check(weft_set_real(beam, "bunch_charge", 1e-10));
    check(weft_set_string(beam, "space_charge", "3d"));
    for (int a = 0; a < 3; ++a) check(weft_set_int(beam, key_along("cells", a).c_str(), 32));
    check(weft_beam_sample(beam, "waterbag", 50'000 * job.ranks, Numbers(3, 1e-6).data(),
                           Numbers(3, 10).data(), Numbers(3, 0).data(), 1));
    track();
  });
  job.count("track", track);
}

/// Circles of both signs, on a square lattice.
void contours(const Job& job) {
  constexpr std::int64_t circles = 4, nodes = 64;
  const auto side = static_cast<std::int64_t>(std::ceil(std::sqrt(circles * job.ranks)));
  Numbers jumps, x;
  for (std::int64_t c = circles * job.rank; c < circles * (job.rank + 1); ++c) {
    const std::int64_t column = c % side, row = c / side;
    jumps.push_back((column + row) % 2 == 0 ? 1 : -1);
    for (int i = 0; i < nodes; ++i) {
      const double angle = 2 * pi * i / nodes;
      x.insert(x.end(), {3.0 * column + std::cos(angle), 3.0 * row + std::sin(angle)});
    }
  }
  Owned<weft_contours> contours;
  check(weft_contours_create(job.context, &contours.handle));
  job.count("start", [&] {
    check(weft_contours_add(contours, circles, Integers(circles, nodes).data(), jumps.data(), &x[0],
                            &x[1], 2));
  });
  job.count("step", [&] { check(weft_contours_step(contours, 0.05)); });
}

}  // namespace

std::span<const Workload> workloads() {
  static constexpr std::array<Workload, 13> all{{
      {"tree", tree},
      {"tree_in_a_row", [](const Job& job) { tree(in_a_row(job)); }},
      {"nbody", nbody},
      {"open_tangle", [](const Job& job) { tangle(job, "open"); }},
      {"periodic_tangle", [](const Job& job) { tangle(job, "periodic"); }},
      {"slab_flow", [](const Job& job) { flow(job, {32, 32, 32}); }},
      {"pencil_flow", [](const Job& job) { flow(job, {192, 12, 12}); }},
      {"particles", particles},
      {"metis", metis},
      {"euler", euler},
      {"forest", forest},
      {"beam", beam},
      {"contours", contours},
  }};
  return all;
}

}  // namespace weft::scaling

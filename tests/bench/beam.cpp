// The cost of tracking: a coasting beam and a bunch with space charge, and a beam without.
#include <weft.h>

#include <cmath>
#include <cstdio>
#include <string>
#include <vector>

#include "measure.h"
#include "pair.h"
#include "reference/beams.h"

namespace weft::bench {
namespace {

using test::BeamParticle;
using Particles = std::vector<BeamParticle>;

constexpr double sextupole_strength = 5;

struct Case {
  const char* name;
  std::string space_charge;
  std::int64_t particles;
  int passes, runs;

  /// Slices, or without space charge elements.
  double steps() const { return passes * (space_charge == "off" ? 6.0 : 20.0); }

  BeamParticle start(std::int64_t i) const {
    if (space_charge == "2d") return test::matched_kv_particle(i);
    return space_charge == "3d" ? test::ellipsoid_particle(i) : test::chromatic_particle(i);
  }
};

const Case coasting{"A: coasting, 128^2", "2d", 250'000, 10, 5};

Particles share_of(const Case& job, int rank, int ranks) {
  Particles particles;
  particles.reserve(job.particles / ranks + 1);
  for (auto i = job.particles * rank / ranks; i < job.particles * (rank + 1) / ranks; ++i) {
    particles.push_back(job.start(i));
  }
  return particles;
}

/// All that a host does, from making the objects to getting the particles back. It returns the
/// seconds of the phases.
std::string track(const BenchContext& context, const Case& job, const Particles& start,
                  Particles& end) {
  weft_lattice lattice = nullptr;
  weft_beam beam = nullptr;
  check(weft_lattice_create(context.handle(), &lattice));
  check(weft_lattice_parse(lattice, test::fodo_cell));
  if (job.space_charge == "off") {
    check(weft_lattice_parse(lattice, "m: multipole, knl := {0, 0, k2l}; ring: line = (cell, m);"));
    check(weft_lattice_set_variable(lattice, "k2l", sextupole_strength));
  }
  check(weft_beam_create(context.handle(), &beam));
  check(weft_set_string(beam, "space_charge", job.space_charge.c_str()));
  check(weft_set_real(beam, "current", 0.5));
  check(weft_set_real(beam, "bunch_charge", 1e-10));
  check(weft_set_real(beam, "step", 0.05));
  for (const char* key : {"cells_x", "cells_y", "cells_z"}) {
    check(weft_set_int(beam, key, job.space_charge == "2d" ? 128 : 64));
  }
  const double* in = start[0].data();
  check(weft_beam_set(beam, std::ssize(start), in, in + 1, in + 2, in + 3, in + 4, in + 5, 6));
  check(weft_beam_track(beam, lattice, job.passes));
  double* out = end[0].data();
  check(weft_beam_get(beam, std::ssize(end), out, out + 1, out + 2, out + 3, out + 4, out + 5, 6));

  std::string phases;
  for (const std::string phase : {"push", "deposit", "reduce", "solve"}) {
    double seconds = 0;
    check(weft_measure(beam, ("seconds_" + phase).c_str(), &seconds));
    phases += "  " + std::to_string(seconds).substr(0, 5) + " " + phase;
  }
  weft_destroy(beam);
  weft_destroy(lattice);
  return phases;
}

/// The rms distance from the exact positions over the rms size: across the beam, or along it if
/// that is larger.
double relative_error(const Case& job, const Particles& end) {
  std::array<double, 3> misses{};
  std::array<double, 3> sizes{};
  for (std::int64_t i = 0; i < job.particles; ++i) {
    const BeamParticle exact = job.space_charge == "2d" ? test::matched_kv_particle(i, job.passes)
                                                        : test::ellipsoid_particle_after_cell(i);
    for (int plane = 0; plane < 3; ++plane) {
      misses[plane] += std::pow(end[i][2 * plane] - exact[2 * plane], 2);
      sizes[plane] += std::pow(exact[2 * plane], 2);
    }
  }
  const double along = job.space_charge == "3d" ? misses[2] / sizes[2] : 0;
  return std::sqrt(std::max((misses[0] + misses[1]) / (sizes[0] + sizes[1]), along));
}

/// Without space charge, in m.
double largest_error(const Case& job, const Particles& end) {
  double largest = 0;
  for (std::int64_t i = 0; i < job.particles; ++i) {
    const auto [x, y] = test::plainly_tracked(job.start(i), job.passes, sextupole_strength);
    largest = std::max(largest, std::hypot(end[i][0] - x, end[i][2] - y));
  }
  return largest;
}

void print_costs(const std::string& only) {
  const BenchContext context(MPI_COMM_SELF, 1);
  std::vector<Case> cases{coasting,
                          {"B: bunch, 64^3", "3d", 1'000'000, 1, 3},
                          {"C: no space charge", "off", 100'000, 200, 5},
                          {"A, many", "2d", 10'000'000, 10, 1},
                          {"B, many", "3d", 10'000'000, 1, 1}};
  std::erase_if(cases, [&](const Case& job) { return !std::string(job.name).starts_with(only); });
  std::vector<Cost> costs;
  std::vector<double> errors;
  std::vector<std::string> phases(cases.size());
  for (const Case& job : cases) {
    const Particles start = share_of(job, 0, 1);
    Particles end = start;
    costs.push_back(
        cost_of(job.runs, [&] { phases[errors.size()] = track(context, job, start, end); }));
    errors.push_back(job.space_charge == "off" ? largest_error(job, end)
                                               : relative_error(job, end));
  }
  const double pair = pair_seconds();
  std::printf("One pair takes %.2f ns. A step is a slice, or without space charge an element.\n",
              1e9 * pair);
  std::puts("case                particles    error  seconds  pairs/step  bytes  phases, in s");
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const auto particles = static_cast<double>(cases[i].particles);
    std::printf("%-18s  %9.0f  %7.2e %7.3f  %10.2f  %5.0f%s\n", cases[i].name, particles, errors[i],
                costs[i].seconds, costs[i].seconds / pair / particles / cases[i].steps(),
                costs[i].bytes / particles, phases[i].c_str());
  }
}

void print_efficiency(int rank) {
  const std::array starts{share_of(coasting, 0, 1), share_of(coasting, rank, 2)};
  Particles end = starts[0];
  const Efficiency found = efficiency_of(11, [&](const BenchContext& context) {
    track(context, coasting, starts[context.ranks() - 1], end);
  });
  if (rank > 0) return;
  std::printf("\n%s is %.0f%% efficient on 2 ranks, and %.0f%% on 2 threads.\n", coasting.name,
              100 * found.ranks, 100 * found.threads);
}

}  // namespace

/// The choice picks the cases whose names start with it.
void print_area(const BenchContext& world, const std::string& choice) {
  if (world.ranks() == 1) {
    print_costs(choice);
  } else {
    print_efficiency(world.rank());
  }
}

}  // namespace weft::bench

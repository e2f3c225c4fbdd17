// The adaptive grid: the cost of each call, and of the blast example against a uniform grid.
#include <unistd.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <vector>

#include "measure.h"
#include "pair.h"

namespace weft::bench {
namespace {

constexpr std::int64_t cells = 16, ghosts = 2, fields = 4;

/// A host whose finest blocks follow a circle or a sphere in a box with walls.
class ShellHost {
 public:
  ShellHost(const BenchContext& context, int dimension)
      : dimension_(dimension), finest_(dimension == 2 ? 6 : 2) {
    const std::array<std::int64_t, 3> roots{2, 2, 2}, size{cells, cells, cells};
    check(weft_forest_create(context.handle(), dimension, roots.data(), size.data(), ghosts, fields,
                             &forest_));
    for (const char* key : {"boundary_x", "boundary_y", "boundary_z"}) {
      check(weft_set_string(forest_, key, "wall"));
    }
    check(weft_set_string(forest_, "field_names", "mass flow_x flow_y flow_z"));
    u_.resize(room * std::lround(fields * std::pow(cells + 2 * ghosts, dimension)), 1);
    for (int level = 0; level < finest_; ++level) follow(0.6);
    for (int axis = 0; axis < dimension; ++axis) fluxes_[axis].resize(u_.size());
  }
  ~ShellHost() { weft_destroy(forest_); }
  ShellHost(const ShellHost&) = delete;
  ShellHost& operator=(const ShellHost&) = delete;

  std::int64_t blocks() const {
    std::int64_t count = 0;
    check(weft_get_int(forest_, "local_blocks", &count));
    return count;
  }

  void fill() { check(weft_forest_fill_ghosts(forest_, room, u_.data())); }

  void match() {
    check(weft_forest_match_fluxes(forest_, room, fluxes_[0].data(), fluxes_[1].data(),
                                   fluxes_[2].data()));
  }

  /// Moves the shell by half a finest block, out and in by turns.
  void adapt() { follow(0.6 + (++moves_ % 2) * std::ldexp(0.25, -finest_)); }

 private:
  static constexpr std::int64_t room = 800;

  void follow(double radius) {
    std::vector<std::int64_t> levels(room), flags(room);
    std::vector<double> corners(3 * room), widths(3 * room);
    check(weft_forest_blocks(forest_, room, levels.data(), corners.data(), widths.data(), nullptr));
    for (std::int64_t block = 0, count = blocks(); block < count; ++block) {
      double near = 0, far = 0;
      for (std::int64_t i = block * dimension_; i < (block + 1) * dimension_; ++i) {
        near = std::hypot(near, corners[i]);
        far = std::hypot(far, corners[i] + cells * widths[i]);
      }
      const bool on_shell = near <= radius && radius <= far;
      flags[block] = on_shell ? static_cast<int>(levels[block] < finest_) : -1;
    }
    check(weft_forest_adapt(forest_, room, u_.data(), flags.data(), nullptr));
  }

  int dimension_, finest_, moves_ = 0;
  weft_forest forest_ = nullptr;
  std::vector<double> u_;
  std::array<std::vector<double>, 3> fluxes_;
};

void print_call_costs() {
  std::puts("Blocks of 16 cells a side, with 2 ghosts and 4 fields, on one core.\n");
  std::puts("dimension  blocks  call          microseconds/block  pairs/cell");
  const BenchContext context(MPI_COMM_SELF, 1);
  for (const int dimension : {2, 3}) {
    ShellHost host(context, dimension);
    for (const auto& [name, call] : {std::pair{"fill_ghosts", &ShellHost::fill},
                                     {"match_fluxes", &ShellHost::match},
                                     {"adapt", &ShellHost::adapt}}) {
      const auto twice = [&, member = call] {
        (host.*member)();
        (host.*member)();
      };
      const double seconds = cost_of(10, twice).seconds / 2 / static_cast<double>(host.blocks());
      std::printf("%9d  %6ld  %-12s  %18.2f  %10.2f\n", dimension, host.blocks(), name,
                  1e6 * seconds, seconds / pair_seconds() / std::pow(cells, dimension));
    }
  }
}

void print_efficiencies(int rank) {
  if (rank == 0) std::puts("\nfill_ghosts  on 2 ranks  on 2 threads");
  for (const int dimension : {2, 3}) {
    std::map<weft_context, ShellHost> hosts;
    const Efficiency found = efficiency_of(11, [&](const BenchContext& context) {
      ShellHost& host = hosts.try_emplace(context.handle(), context, dimension).first->second;
      for (int i = 0; i < (dimension == 2 ? 50 : 5); ++i) host.fill();
    });
    if (rank > 0) continue;
    std::printf("%10dD  %9.0f%%  %11.0f%%\n", dimension, 100 * found.ranks, 100 * found.threads);
  }
}

#ifdef WEFT_BLAST_PROGRAM
struct BlastRun {
  double steps = NAN, seconds = NAN, in_weft = NAN;
};

/// Runs the example itself, in a scratch folder and apart from this program's MPI job.
BlastRun run_blast(const std::string& settings) {
  const auto folder = std::filesystem::temp_directory_path() / ("blast" + std::to_string(getpid()));
  std::filesystem::create_directory(folder);
  std::filesystem::current_path(folder);
  std::ofstream("case.nml") << "&settings snapshots = 1, " << settings << " /\n";
  const int status = std::system(
      "env -i PATH=\"$PATH\" LD_LIBRARY_PATH=\"$LD_LIBRARY_PATH\" OMP_NUM_THREADS=1 "
      "OMPI_MCA_ess_singleton_isolated=1 '" WEFT_BLAST_PROGRAM "' '" WEFT_BLAST_FOLDER
      "' case.nml >log 2>&1");
  BlastRun run;
  std::ifstream log("log");
  for (std::string line; std::getline(log, line);) {
    if (status != 0) std::puts(line.c_str());
    std::sscanf(line.c_str(), " steps %lf", &run.steps);
    std::sscanf(line.c_str(), " seconds in all %lf", &run.seconds);
    std::sscanf(line.c_str(), " seconds in weft %lf", &run.in_weft);
  }
  std::filesystem::current_path(folder.parent_path());
  std::filesystem::remove_all(folder);
  if (status != 0) MPI_Abort(MPI_COMM_WORLD, 1);
  return run;
}

void print_blast() {
  const BlastRun adaptive = run_blast("adaptive = .true.");
  std::printf(
      "\nblast, adaptive: %.0f steps in %.2f s, of which weft takes %.1f%% (target: 20%%)\n",
      adaptive.steps, adaptive.seconds, 100 * adaptive.in_weft / adaptive.seconds);
  // The whole uniform run takes minutes. It needs more steps, so the cost of as many is a floor.
  const BlastRun uniform = run_blast("adaptive = .false., duration = 0.004");
  const double floor = (uniform.seconds - uniform.in_weft) / uniform.steps * adaptive.steps;
  std::printf(
      "blast, uniform: as many steps take %.1f s without weft's part, or %.1f times as long "
      "(target: 4)\n",
      floor, floor / adaptive.seconds);
}
#else
void print_blast() { std::puts("\nThe blast example needs Fortran and HDF5."); }
#endif

}  // namespace

void print_area(const BenchContext& world, const std::string& /*choice*/) {
  if (world.ranks() == 1) {
    print_call_costs();
    print_blast();
  } else {
    print_efficiencies(world.rank());
  }
}

}  // namespace weft::bench

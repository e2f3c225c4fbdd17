// Reading and distributing a million cells, from the file to the edges, faces, dual and halos.
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "measure.h"
#include "pair.h"

namespace weft::bench {
namespace {

enum class Format : std::uint8_t { su2, gmsh_2, gmsh_4, gmsh_4_binary };

struct Case {
  const char* name;
  int dimension;
  Format format;
  bool shuffled = false;  ///< Whether nodes and cells come in random order.
};

constexpr std::array<Case, 7> cases{{
    {"triangles, SU2", 2, Format::su2},
    {"triangles, SU2, shuffled", 2, Format::su2, true},
    {"tetrahedra, SU2", 3, Format::su2},
    {"tetrahedra, SU2, shuffled", 3, Format::su2, true},
    {"tetrahedra, Gmsh 2.2", 3, Format::gmsh_2},
    {"tetrahedra, Gmsh 4.1", 3, Format::gmsh_4},
    {"tetrahedra, Gmsh 4.1 binary", 3, Format::gmsh_4_binary},
}};

/// The unit square or cube, cut into simplices.
struct Simplices {
  std::vector<std::array<double, 3>> points;
  std::vector<std::array<std::size_t, 4>> cells;

  explicit Simplices(const Case& job) {
    const std::size_t side = job.dimension == 2 ? 709 : 56;
    const std::array<std::size_t, 3> steps{1, side, side * side};
    points.resize(steps[job.dimension - 1] * side);
    std::vector<std::size_t> numbers(points.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    std::mt19937 random(1);
    if (job.shuffled) std::shuffle(numbers.begin(), numbers.end(), random);
    for (std::size_t node = 0; node < points.size(); ++node) {
      auto& point = points[numbers[node]];
      for (int axis = 0; axis < job.dimension; ++axis) {
        point[axis] =
            static_cast<double>(node / steps[axis] % side) / static_cast<double>(side - 1);
      }
      if (std::ranges::max(point) == 1) continue;
      std::array axes{0, 1, 2};
      do {
        auto& cell = cells.emplace_back();
        for (std::size_t k = 0, at = node; k <= static_cast<std::size_t>(job.dimension); ++k) {
          cell[k] = numbers[at];
          if (k < 3) at += steps[axes[k]];
        }
      } while (std::next_permutation(axes.begin(), axes.begin() + job.dimension));
    }
    if (job.shuffled) std::shuffle(cells.begin(), cells.end(), random);
  }
};

void write_su2(std::FILE* file, const Simplices& mesh, int dimension) {
  std::fprintf(file, "NDIME= %d\nNELEM= %zu\n", dimension, mesh.cells.size());
  for (std::size_t i = 0; i < mesh.cells.size(); ++i) {
    std::fputs(dimension == 2 ? "5" : "10", file);
    for (int k = 0; k <= dimension; ++k) std::fprintf(file, "\t%zu", mesh.cells[i][k]);
    std::fprintf(file, "\t%zu\n", i);
  }
  std::fprintf(file, "NPOIN= %zu\n", mesh.points.size());
  for (std::size_t i = 0; i < mesh.points.size(); ++i) {
    for (int k = 0; k < dimension; ++k) std::fprintf(file, "\t%.15e", mesh.points[i][k]);
    std::fprintf(file, "\t%zu\n", i);
  }
  std::fputs("NMARK= 0\n", file);
}

void write_gmsh(std::FILE* file, const Simplices& mesh, Format format) {
  const bool binary = format == Format::gmsh_4_binary;
  const bool old = format == Format::gmsh_2;
  const auto put = [&](const char* pattern, auto... numbers) {
    if (!binary) return void(std::fprintf(file, pattern, numbers...));
    (std::fwrite(&numbers, sizeof numbers, 1, file), ...);
  };
  const auto head = [&](std::size_t count, int type) {
    if (old) return put("%zu\n", count);
    constexpr std::size_t one = 1;
    put("%zu %zu %zu %zu\n%d %d %d %zu\n", one, count, one, count, 3, 1, type, count);
  };
  std::fprintf(file, "$MeshFormat\n%s %d 8\n", old ? "2.2" : "4.1", binary ? 1 : 0);
  if (binary) put("%d", 1);
  std::fputs("\n$EndMeshFormat\n$Nodes\n", file);
  head(mesh.points.size(), 0);
  for (std::size_t i = 0; i < mesh.points.size() && !old; ++i) put("%zu\n", i + 1);
  for (std::size_t i = 0; i < mesh.points.size(); ++i) {
    if (old) put("%zu ", i + 1);
    put("%.16g %.16g %.16g\n", mesh.points[i][0], mesh.points[i][1], mesh.points[i][2]);
  }
  std::fputs("\n$EndNodes\n$Elements\n", file);
  head(mesh.cells.size(), 4);
  for (std::size_t i = 0; i < mesh.cells.size(); ++i) {
    const auto [a, b, c, d] = mesh.cells[i];
    put(old ? "%zu 4 2 1 1 %zu %zu %zu %zu\n" : "%zu %zu %zu %zu %zu\n", i + 1, a + 1, b + 1, c + 1,
        d + 1);
  }
  std::fputs("\n$EndElements\n", file);
}

/// A case's file, which rank 0 writes and removes. Collective.
class MeshFile {
 public:
  explicit MeshFile(const Case& job) {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    int process = getpid();
    MPI_Bcast(&process, 1, MPI_INT, 0, MPI_COMM_WORLD);
    const char* folder = std::getenv("TMPDIR");
    path_ = std::string(folder != nullptr ? folder : "/tmp") + "/weft_mesh_bench_" +
            std::to_string(process) + (job.format == Format::su2 ? ".su2" : ".msh");
    if (rank_ == 0) write(job);
    MPI_Barrier(MPI_COMM_WORLD);
  }
  ~MeshFile() {
    MPI_Barrier(MPI_COMM_WORLD);
    if (rank_ == 0) std::remove(path_.c_str());
  }
  MeshFile(const MeshFile&) = delete;
  MeshFile& operator=(const MeshFile&) = delete;

  const char* path() const { return path_.c_str(); }

 private:
  void write(const Case& job) const {
    std::FILE* file = std::fopen(path(), "wbx");
    if (file == nullptr) {
      std::perror(path());
      MPI_Abort(MPI_COMM_WORLD, 1);
    }
    const Simplices mesh(job);
    job.format == Format::su2 ? write_su2(file, mesh, job.dimension)
                              : write_gmsh(file, mesh, job.format);
    std::fclose(file);
  }

  int rank_ = 0;
  std::string path_;
};

struct Outcome {
  double cells = 0, volume = 0, imbalance = 0, reading = 0, mapping = 0;
};

Outcome read(const BenchContext& context, const MeshFile& file, const char* mapper) {
  weft_mesh mesh = nullptr;
  Outcome outcome;
  check(weft_mesh_create(context.handle(), &mesh));
  check(weft_set_string(mesh, "mapper", mapper));
  check(weft_mesh_read(mesh, file.path()));
  check(weft_get_real(mesh, "cells", &outcome.cells));
  check(weft_measure(mesh, "volume", &outcome.volume));
  check(weft_measure(mesh, "imbalance", &outcome.imbalance));
  check(weft_measure(mesh, "seconds_read", &outcome.reading));
  check(weft_measure(mesh, "seconds_map", &outcome.mapping));
  check(weft_destroy(mesh));
  return outcome;
}

void print_costs() {
  const BenchContext context(MPI_COMM_SELF, 1);
  std::array<Cost, cases.size()> costs{};
  std::array<Outcome, cases.size()> outcomes{};
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const MeshFile file(cases[i]);
    costs[i] = cost_of(2, [&] { outcomes[i] = read(context, file, "orb"); });
  }
  const double pair = pair_seconds();
  std::printf("One core. A pair takes %.2f ns.\n\n", 1e9 * pair);
  std::puts(
      "mesh                           cells  seconds  of them reading  pairs/cell  bytes/cell  "
      "error of volume");
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const Outcome& found = outcomes[i];
    std::printf("%-27s  %7.0f  %7.2f  %15.2f  %10.0f  %10.0f  %15.0e\n", cases[i].name, found.cells,
                costs[i].seconds, found.reading, costs[i].seconds / pair / found.cells,
                costs[i].bytes / found.cells, std::abs(found.volume - 1));
  }
}

void print_mappers() {
  const BenchContext context(MPI_COMM_WORLD, 1);
  const bool speaks = context.rank() == 0;
  if (speaks) std::puts("\nOn 2 ranks       mapper  seconds  of them mapping  imbalance");
  for (const Case& job : {cases[0], cases[2]}) {
    const MeshFile file(job);
    for (const char* mapper : {"orb", "metis"}) {
      Outcome found;
      const Cost cost = cost_of(2, [&] { found = read(context, file, mapper); });
      if (!speaks) continue;
      std::printf("%-15s  %-6s  %7.2f  %15.2f  %9.3f\n", job.name, mapper, cost.seconds,
                  found.mapping, found.imbalance);
    }
  }
}

}  // namespace

void print_area(const BenchContext& world, const std::string& /*choice*/) {
  if (world.ranks() == 1) {
    print_costs();
  } else {
    print_mappers();
  }
}

}  // namespace weft::bench

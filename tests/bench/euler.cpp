// The transonic NACA 0012, from opening its mesh to its forces.
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string>

#include "measure.h"
#include "pair.h"
#include "reference/flow_meshes.h"

namespace weft::bench {
namespace {

struct Answer {
  std::int64_t nodes = 0, iterations = 0;
  double lift = 0, drag = 0, moment = 0;
};

/// An O-mesh in a file that all ranks can read, for as long as this lives.
class MeshFile {
 public:
  MeshFile(int n, int rank) : writes_(rank == 0) {
    int process = getpid();
    MPI_Bcast(&process, 1, MPI_INT, 0, MPI_COMM_WORLD);
    path_ = std::filesystem::temp_directory_path() /
            ("weft_airfoil_" + std::to_string(process) + ".su2");
    if (writes_) reference::write_su2(reference::airfoil_mesh(n), path_);
    MPI_Barrier(MPI_COMM_WORLD);
  }
  ~MeshFile() {
    MPI_Barrier(MPI_COMM_WORLD);
    if (writes_) std::remove(path_.c_str());
  }
  MeshFile(const MeshFile&) = delete;
  MeshFile& operator=(const MeshFile&) = delete;

  const std::string& path() const { return path_; }

 private:
  bool writes_;
  std::string path_;
};

Answer solve(const BenchContext& context, const std::string& path) {
  weft_mesh mesh = nullptr;
  weft_euler euler = nullptr;
  check(weft_mesh_create(context.handle(), &mesh));
  check(weft_mesh_read(mesh, path.c_str()));
  check(weft_euler_create(mesh, &euler));
  check(weft_set_real(euler, "mach", 0.8));
  check(weft_set_real(euler, "angle_of_attack", 1.25));
  check(weft_euler_boundary(euler, "airfoil", "wall"));
  check(weft_euler_boundary(euler, "farfield", "farfield"));
  check(weft_euler_solve(euler));

  Answer answer;
  check(weft_measure(euler, "lift", &answer.lift));
  check(weft_measure(euler, "drag", &answer.drag));
  check(weft_measure(euler, "moment", &answer.moment));
  check(weft_get_int(euler, "iterations", &answer.iterations));
  check(weft_get_int(mesh, "nodes", &answer.nodes));
  check(weft_destroy(euler));
  check(weft_destroy(mesh));
  return answer;
}

void print_cost(const std::string& name, const std::string& path, int runs) {
  const BenchContext context(MPI_COMM_SELF, 1);
  Answer answer;
  const Cost cost = cost_of(runs, [&] { answer = solve(context, path); });
  std::printf("%-10s %7lld  %5lld  %8.6f  %8.6f  %9.6f  %7.3f  %7.1e  %5.0f\n", name.c_str(),
              static_cast<long long>(answer.nodes), static_cast<long long>(answer.iterations),
              answer.lift, answer.drag, answer.moment, cost.seconds, cost.seconds / pair_seconds(),
              cost.bytes / 1e6);
  std::fflush(stdout);
}

void print_costs() {
  for (int warming = 0; warming < 5; ++warming) pair_seconds();
  std::puts("NACA 0012 at Mach 0.8 and 1.25 degrees, to a residual of 1e-8, on one core.\n");
  std::puts("mesh         nodes  steps      lift      drag     moment  seconds    pairs     MB");
  const char* data = std::getenv("WEFT_TEST_DATA");
  const std::string small =
      std::string(data != nullptr ? data : "") + "/mesh/mesh_NACA0012_inv.su2";
  if (std::filesystem::exists(small)) {
    print_cost("SU2's", small, 10);
  } else {
    std::puts("SU2's mesh_NACA0012_inv.su2 is skipped, as it is not in $WEFT_TEST_DATA/mesh.");
  }
  for (const int n : {192, 256, 384, 512, 768}) {
    print_cost(std::to_string(n) + " x " + std::to_string(n), MeshFile(n, 0).path(),
               n < 300 ? 3 : 1);
  }
  std::printf("\nA pair takes %.2f ns.\n", 1e9 * pair_seconds());
}

void print_efficiency(int rank) {
  const MeshFile file(384, rank);
  const Efficiency found =
      efficiency_of(3, [&](const BenchContext& context) { solve(context, file.path()); });
  if (rank == 0) {
    std::printf("The efficiency of 384 x 384 on 2 ranks is %.0f%%.\n", 100 * found.ranks);
  }
}

}  // namespace

void print_area(const BenchContext& world, const std::string& /*choice*/) {
  if (world.ranks() == 1) {
    print_costs();
  } else {
    print_efficiency(world.rank());
  }
}

}  // namespace weft::bench

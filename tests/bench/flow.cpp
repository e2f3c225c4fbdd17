// The flow's costs on one rank, and its efficiency on two.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <map>
#include <memory>
#include <numbers>
#include <vector>

#include "measure.h"
#include "pair.h"

namespace weft::bench {
namespace {

/// The Taylor-Green vortex at a Reynolds number of 1600.
class TaylorGreen {
 public:
  /// The host's arrays, which a cost does not count.
  struct Arrays {
    explicit Arrays(int n) : u(std::size_t{1} * n * n * n), v(u), w(u) {}
    std::vector<double> u, v, w;
  };

  TaylorGreen(const BenchContext& context, int n, Arrays& arrays) : dt_(0.025 * 128 / n) {
    const std::array<std::int64_t, 3> size{n, n, n};
    std::array<std::int64_t, 3> first{};
    std::array<std::int64_t, 3> count{};
    check(weft_flow_create(context.handle(), size.data(), &flow_));
    check(weft_set_real(flow_, "viscosity", 1.0 / 1600));
    check(weft_flow_block(flow_, first.data(), count.data()));
    std::vector<double> sine;
    std::vector<double> cosine;
    for (int i = 0; i < n; ++i) {
      sine.push_back(std::sin(2 * std::numbers::pi * i / n));
      cosine.push_back(std::cos(2 * std::numbers::pi * i / n));
    }
    std::size_t place = 0;
    for (std::int64_t k = first[2]; k < first[2] + count[2]; ++k) {
      for (std::int64_t j = first[1]; j < first[1] + count[1]; ++j) {
        for (int i = 0; i < n; ++i, ++place) {
          arrays.u[place] = sine[i] * cosine[j] * cosine[k];
          arrays.v[place] = -cosine[i] * sine[j] * cosine[k];
        }
      }
    }
    check(weft_flow_set_velocity(flow_, arrays.u.data(), arrays.v.data(), arrays.w.data()));
  }

  ~TaylorGreen() { weft_destroy(flow_); }
  TaylorGreen(const TaylorGreen&) = delete;
  TaylorGreen& operator=(const TaylorGreen&) = delete;

  void step(int steps) const {
    for (int i = 0; i < steps; ++i) check(weft_flow_step(flow_, dt_));
  }

  double error_in(const char* quantity, double known) const {
    double value = 0;
    check(weft_measure(flow_, quantity, &value));
    return std::abs(value / known - 1);
  }

 private:
  weft_flow flow_ = nullptr;
  double dt_;
};

/// Times the steps after the first in three equal runs, and takes the least.
void print_cost(const BenchContext& context, int n, int steps_in_a_run) {
  TaylorGreen::Arrays arrays(n);
  std::unique_ptr<TaylorGreen> flow;
  const Cost start = cost_of(1, [&] {
    flow = std::make_unique<TaylorGreen>(context, n, arrays);
    flow->step(1);
  });
  const double seconds = cost_of(3, [&] { flow->step(steps_in_a_run); }).seconds / steps_in_a_run;
  const double points = std::pow(n, 3);
  const double unit = pair_seconds() * points;
  std::printf("%4d^3  %12.4f  %11.1f  %16.0f  %11.0f", n, seconds, seconds / unit,
              start.seconds / unit, start.bytes / points);
  if (n == 128) {
    // At t = 1, from the 512^3 run of Dairay, Lamballais, Laizet and Vassilicos (2017).
    std::printf("  %.1e in energy, %.1e in dissipation", flow->error_in("energy", 0.124515267346),
                flow->error_in("dissipation", 5.18818700424e-4));
  }
  std::puts("");
}

void print_costs() {
  const BenchContext context(MPI_COMM_SELF, 1);
  std::printf("The Taylor-Green vortex on one core. A pair takes %.2f ns.\n\n",
              1e9 * pair_seconds());
  std::puts("  grid  seconds/step  pairs/point  to end of step 1  bytes/point  error");
  print_cost(context, 64, 20);
  print_cost(context, 96, 6);
  print_cost(context, 128, 13);
  print_cost(context, 256, 1);
}

void print_efficiencies(int rank) {
  if (rank == 0) std::puts("\n  grid  on 2 ranks  on 2 threads");
  for (const int n : {64, 128}) {
    TaylorGreen::Arrays arrays(n);
    // Each context makes its flow in its first run, which the median leaves out.
    std::map<const BenchContext*, TaylorGreen> flows;
    const Efficiency found = efficiency_of(7, [&](const BenchContext& context) {
      flows.try_emplace(&context, context, n, arrays).first->second.step(n == 64 ? 10 : 3);
    });
    if (rank == 0) {
      std::printf("%4d^3  %9.0f%%  %11.0f%%\n", n, 100 * found.ranks, 100 * found.threads);
    }
  }
}

}  // namespace

void print_area(const BenchContext& world, const std::string& /*choice*/) {
  if (world.ranks() == 1) {
    print_costs();
  } else {
    print_efficiencies(world.rank());
  }
}

}  // namespace weft::bench

#include "solvers/tangle/ewald_plan.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "grid/kaiser_bessel.h"
#include "grid/line_transform.h"

namespace weft {
namespace {

using std::numbers::pi;

// What the parts of a sum cost, in the time of one near pair within the cut-off.
constexpr double cell_cost = 6;
constexpr double near_source_cost = 10;

/// However the points cluster, the grid's memory stays in proportion to their number.
constexpr double most_cells_per_point = 16;
constexpr double cells_for_any_sum = 1 << 21;

double cells_of(const EwaldGrid& grid) { return 1.0 * grid.size[0] * grid.size[1] * grid.size[2]; }

double near_cost(double cutoff, const Vec3& periods, const EwaldLoad& load) {
  double density = load.sources;
  double copies = load.sources;
  for (int a = 0; a < 3; ++a) {
    density /= std::min(periods[a], load.extent[a] + cutoff);
    copies *= std::max(1.0, (load.extent[a] + 2 * cutoff) / periods[a]);
  }
  return load.targets * density * 4 * pi / 3 * std::pow(cutoff, 3) + near_source_cost * copies;
}

}  // namespace

// Fitted to the errors of tangles, lone rings and straight lines, which stay below half the
// tolerance. The window's aliases fall off about as exp(-1.9 width), and the rest as exp(-beta).
EwaldAccuracy ewald_accuracy(double tolerance) {
  const double digits = std::max(2.0, -std::log10(tolerance));
  const double beta = 1.6 + 2.4 * digits;
  const int width = static_cast<int>(std::ceil(beta / 1.95));
  return {beta, std::clamp(width, Window::least_width, Window::most_width), tolerance >= 4e-6};
}

EwaldGrid grid_for_wavenumber(double wavenumber, const Vec3& periods) {
  EwaldGrid grid{};
  for (int a = 0; a < 3; ++a) {
    // The margins keep rounding from telling equal sides apart.
    const double modes = wavenumber * periods[a] / (2 * pi);
    grid.highest[a] = static_cast<int>(modes * (1 - 1e-9));
    const double cells = grid.highest[a] > 0 ? 2 * Window::oversampling * modes * (1 - 1e-9) : 1;
    grid.size[a] = fast_size(static_cast<int>(std::ceil(cells)));
  }
  return grid;
}

EwaldGrid cheapest_grid(const EwaldAccuracy& accuracy, const Vec3& periods, const EwaldLoad& load) {
  const double longest = std::max({periods.x, periods.y, periods.z});
  const double most_cells =
      cells_for_any_sum + most_cells_per_point * (load.sources + load.targets);
  EwaldGrid best{};
  double least_cost = Box::infinity;
  for (int size = 12;; size = fast_size(size + 1 + size / 32)) {
    const double wavenumber = pi * size / (Window::oversampling * longest);
    EwaldGrid grid = grid_for_wavenumber(wavenumber, periods);
    grid.cutoff = accuracy.beta / wavenumber;
    // Each row of the grid is longer by a window.
    const double cells = cells_of(grid) * (1 + 1.0 * accuracy.width / grid.size[0]);
    if (cell_cost * cells > least_cost || (cells > most_cells && best.cutoff > 0)) return best;
    const double cost = cell_cost * cells + near_cost(grid.cutoff, periods, load);
    if (cost < least_cost) {
      best = grid;
      least_cost = cost;
    }
  }
}

}  // namespace weft

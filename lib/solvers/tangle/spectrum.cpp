#include "solvers/tangle/spectrum.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "grid/fourier.h"
#include "grid/vector_grid.h"
#include "solvers/tangle/ewald_plan.h"
#include "solvers/tangle/periodic_cell.h"

namespace weft {
namespace {

using std::numbers::pi;

/// A cell takes about 48 bytes.
constexpr double most_cells_per_rank = 1 << 26;
constexpr std::int64_t most_shells = 4096;

double shell_width(const Domain& domain) {
  const Vec3 periods = domain.mirrored_periods();
  return 2 * pi / std::max({periods.x, periods.y, periods.z});
}

/// Each cell of a window's width divides the aliases of the highest modes by four.
Window window_for(double tolerance) {
  const auto width = static_cast<int>(std::ceil(2 - std::log(tolerance) / 1.4));
  return Window(std::clamp(width, 5, Window::most_width));
}

/// |k x w|^2
double squared_cross(const Vec3& k, const ModeLine<double>& line, int z) {
  const Vec3 real{line(0, z).real(), line(1, z).real(), line(2, z).real()};
  const Vec3 imaginary{line(0, z).imag(), line(1, z).imag(), line(2, z).imag()};
  return squared_norm(cross(k, real)) + squared_norm(cross(k, imaginary));
}

/// The sums of |k x w|^2 / k^4 over this rank's modes in each shell, with k in shell widths.
std::vector<double> sum_shells(Fourier<double>& fourier, VectorGrid<double>& vorticity,
                               const Window& window, const Vec3& lowest, std::size_t shells,
                               int threads) {
  const Index3& highest = fourier.highest();
  std::array<std::vector<double>, 3> damping;
  for (int a = 0; a < 3; ++a) damping[a] = window.dampings(highest[a], fourier.blocks().size()[a]);

  // One thread sees all the lines of one y, in order, so the sums do not depend on the threads.
  std::vector<std::vector<double>> by_y(2 * highest[1] + 1);
  const auto add_line = [&](const ModeLine<double>& line) {
    std::vector<double>& sums = by_y[line.y + highest[1]];
    sums.resize(shells);
    for (int z = -highest[2]; z <= highest[2]; ++z) {
      const Vec3 k{line.x * lowest.x, line.y * lowest.y, z * lowest.z};
      // Halves go up, however they were rounded.
      const auto shell = static_cast<std::size_t>(std::lround(norm(k) * (1 + 1e-12)));
      if (shell == 0 || shell >= shells) continue;
      const double divisor = squared_norm(k) * damping[0][line.x] * damping[1][std::abs(line.y)] *
                             damping[2][std::abs(z)];
      sums[shell] += (line.x > 0 ? 2 : 1) * squared_cross(k, line, z) / (divisor * divisor);
    }
  };
  fourier.forward(vorticity.fields(), add_line, threads);

  std::vector<double> totals(shells);
  for (const std::vector<double>& sums : by_y) {
    for (std::size_t j = 0; j < sums.size(); ++j) totals[j] += sums[j];
  }
  return totals;
}

}  // namespace

double spectrum_reach(const Domain& domain, std::int64_t shells, int ranks) {
  if (!domain.is_finite()) {
    fail(Status::unsupported,
         "a spectrum needs every axis to be periodic or to have two walls; put the lines in a "
         "large periodic box");
  }
  if (shells < 0) fail(Status::bad_argument, "the number of shells is {}, below 0", shells);
  const auto reach = [&](std::int64_t count) {
    return std::max(0.0, static_cast<double>(count) - 0.5) * shell_width(domain);
  };
  const auto fits = [&](std::int64_t count) {
    const Index3 size = grid_for_wavenumber(reach(count), domain.mirrored_periods()).size;
    return 1.0 * size[0] * size[1] * size[2] <= most_cells_per_rank * ranks;
  };
  std::int64_t allowed = std::min(shells, most_shells);
  while (!fits(allowed)) --allowed;
  if (allowed < shells) {
    fail(Status::unsupported,
         "{} shells need too large a grid; ask for at most {}, or use more ranks", shells, allowed);
  }
  return reach(shells);
}

Spectrum energy_spectrum(const Context& context, const InductionSettings& settings,
                         std::span<const Vec3> sources, std::span<const Vec3> strengths,
                         std::int64_t shells) {
  const Communicator& communicator = context.communicator();
  if (!communicator.all_equal(shells)) {
    fail(Status::bad_argument, "the ranks ask for different numbers of shells");
  }
  const double reach = spectrum_reach(settings.domain, shells, communicator.size());
  const PeriodicCell cell(settings.domain);
  const EwaldGrid grid = grid_for_wavenumber(reach, cell.periods());
  const Window window = window_for(settings.tolerance);
  const int threads = context.threads();

  Fourier<double> fourier(communicator, grid.size, grid.highest, 3);
  VectorGrid<double> vorticity(communicator, fourier.blocks(), cell.box(), window);
  vorticity.spread(cell.vortices(sources, strengths, 1, threads), threads);

  const double width = shell_width(settings.domain);
  Vec3 lowest{};
  for (int a = 0; a < 3; ++a) lowest[a] = 2 * pi / (cell.periods()[a] * width);
  Spectrum spectrum{{}, sum_shells(fourier, vorticity, window, lowest, shells, threads)};
  communicator.sum(spectrum.energies);
  const double unit = 0.5 / (width * width * cell.volume() * static_cast<double>(cell.copies()));
  for (double& energy : spectrum.energies) {
    spectrum.wavenumbers.push_back(width * static_cast<double>(spectrum.wavenumbers.size()));
    energy *= unit;
    if (!std::isfinite(energy)) {
      fail(Status::bad_argument, "the spectrum overflows; use other units");
    }
  }
  return spectrum;
}

}  // namespace weft

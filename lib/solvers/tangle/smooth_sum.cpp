#include "solvers/tangle/smooth_sum.h"

#include <numbers>

namespace weft {

template <class T>
SmoothSum<T>::SmoothSum(const Communicator& communicator, const PeriodicCell& cell,
                        const EwaldGrid& grid, const Splitting& splitting, const Window& window,
                        int threads)
    : fourier_(communicator, grid.size, grid.highest, 3),
      field_(communicator, fourier_.blocks(), cell.box(), window),
      cutoff_(grid.cutoff),
      volume_(cell.volume()),
      factors_(fourier_.lines() * (grid.highest[2] + 1)) {
  std::array<std::vector<double>, 3> damping;
  for (int a = 0; a < 3; ++a) {
    lowest_[a] = 2 * std::numbers::pi * cutoff_ / cell.periods()[a];
    damping[a] = window.dampings(grid.highest[a], grid.size[a]);
  }
  run_tasks(threads, fourier_.lines(), [&](std::size_t line, int /*thread*/) {
    const auto [x, y] = fourier_.line(line);
    for (int z = 0; z <= grid.highest[2]; ++z) {
      const double k = norm({x * lowest_.x, y * lowest_.y, z * lowest_.z});
      const double one_way = damping[0][x] * damping[1][std::abs(y)] * damping[2][z];
      const double smooth = k > 0 && k < splitting.beta() ? splitting.smooth_transform(k) : 0;
      factors_[line * (grid.highest[2] + 1) + z] = static_cast<T>(smooth / (one_way * one_way));
    }
  });
}

template <class T>
void SmoothSum<T>::sum(InducedField field, std::span<const PointVector> vortices,
                       std::span<const Vec3> targets, std::span<Vec3> results, Timers& timers,
                       int threads) {
  timers.time("spread", [&] { field_.spread(vortices, threads); });
  timers.time("transform", [&] {
    fourier_.filter(field_.fields(), [&](const ModeLine<T>& line) { solve(field, line); }, threads);
  });
  const auto timer = timers.time("interpolate");
  field_.interpolate(targets, results, threads);
  const double unit = (field == InducedField::velocity ? cutoff_ : cutoff_ * cutoff_) / volume_;
  run_each(threads, results.size(), [&](std::size_t i) { results[i] = unit * results[i]; });
}

/// The potential is the vorticity over k^2, and the velocity is i k times that, crosswise.
template <class T>
void SmoothSum<T>::solve(InducedField field, const ModeLine<T>& line) const {
  using Complex = std::complex<T>;
  const int highest = fourier_.highest()[2];
  const T* const factors = &factors_[line.index * (highest + 1)];
  const auto kx = static_cast<T>(line.x * lowest_.x);
  const auto ky = static_cast<T>(line.y * lowest_.y);
  const auto lowest = static_cast<T>(lowest_.z);
  const auto times_i = [](const Complex& c) { return Complex(-c.imag(), c.real()); };
  for (int z = -highest; z <= highest; ++z) {
    const T factor = factors[std::abs(z)];
    const T kz = static_cast<T>(z) * lowest;
    const Complex ax = factor * line(0, z);
    const Complex ay = factor * line(1, z);
    const Complex az = factor * line(2, z);
    const bool curls = field == InducedField::velocity;
    line(0, z) = curls ? times_i(ky * az - kz * ay) : ax;
    line(1, z) = curls ? times_i(kz * ax - kx * az) : ay;
    line(2, z) = curls ? times_i(kx * ay - ky * ax) : az;
  }
}

template class SmoothSum<float>;
template class SmoothSum<double>;

}  // namespace weft

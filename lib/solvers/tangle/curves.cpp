#include "solvers/tangle/curves.h"

#include "base/threads.h"

namespace weft {
namespace {

/// Of the circle through three points that are joined by the chords a and b.
double squared_curvature(const Vec3& a, const Vec3& b) {
  const double across = squared_norm(a + b);
  if (across == 0) return 0;
  return 4 * squared_norm(cross(a, b)) / (squared_norm(a) * squared_norm(b) * across);
}

/// Those of the polynomial through a point and three neighbours on each side. With offsets t, the
/// weight of neighbour j in the first is w = (1/t_j) prod t_m/(t_m - t_j), and in the second
/// -2 w sum 1/t_m, both over m other than j. The arguments point to the segment ahead.
Derivatives differentiate(const Vec3* chords, const double* lengths) {
  constexpr int count = 2 * stencil_segments;
  const double unit = 1 / lengths[0];
  std::array<double, count> t{};
  std::array<Vec3, count> s{};
  t[0] = 1;
  s[0] = chords[0];
  t[1] = -unit * lengths[-1];
  s[1] = -1 * chords[-1];
  for (int j = 1; j < stencil_segments; ++j) {
    t[2 * j] = t[2 * j - 2] + unit * lengths[j];
    s[2 * j] = s[2 * j - 2] + chords[j];
    t[2 * j + 1] = t[2 * j - 1] - unit * lengths[-1 - j];
    s[2 * j + 1] = s[2 * j - 1] - chords[-1 - j];
  }

  std::array<double, count> inverses{};
  double product = 1;
  double inverse_sum = 0;
  for (int j = 0; j < count; ++j) {
    inverses[j] = 1 / t[j];
    product *= t[j];
    inverse_sum += inverses[j];
  }
  Derivatives sum{};
#pragma GCC unroll 6
  for (int j = 0; j < count; ++j) {
    double gaps = t[j] * t[j];
#pragma GCC unroll 6
    for (int m = 0; m < count; ++m) gaps *= m == j ? 1 : t[m] - t[j];
    const Vec3 term = product / gaps * s[j];
    sum.first += term;
    sum.second += (inverse_sum - inverses[j]) * term;
  }
  return {unit * sum.first, -2 * unit * unit * sum.second};
}

/// The integral over a segment of the polynomial that is 1 at point `which` of the six around it,
/// and 0 at the others. `lengths` points to the first of the five segments between them.
double lagrange_integral(const double* lengths, int which) {
  std::array<double, 6> t{};
  for (int m = 1; m < 6; ++m) t[m] = t[m - 1] + lengths[m - 1];
  double integral = 0;
  for (int g = 0; g < three_point_rule.count; ++g) {
    const double at = t[2] + three_point_rule.places[g] * lengths[2];
    double value = three_point_rule.weights[g] * lengths[2];
    for (int m = 0; m < 6; ++m) value *= m == which ? 1 : (at - t[m]) / (t[which] - t[m]);
    integral += value;
  }
  return integral;
}

}  // namespace

Buffer<double> arc_lengths(const Network& network) {
  const std::span<const Vec3> chords = network.chords();
  Buffer<double> lengths(chords.size());
  if (chords.empty()) return lengths;
  lengths.front() = lengths.back() = 0;
  run_ranges(network.context().threads(), chords.size() - 2, [&](std::size_t from, std::size_t to) {
    double at_start = squared_curvature(chords[from], chords[from + 1]);
    for (std::size_t k = from + 1; k <= to; ++k) {
      const double at_end = squared_curvature(chords[k], chords[k + 1]);
      const double squared = squared_norm(chords[k]);
      const double x = squared * 0.5 * (at_start + at_end);
      lengths[k] = std::sqrt(squared) * (1 + x * (1.0 / 24 + 3.0 / 640 * x));
      at_start = at_end;
    }
  });
  return lengths;
}

Curves::Curves(const Network& network)
    : network_(network), lengths_(arc_lengths(network)), derivatives_(network.slots()) {
  constexpr std::size_t edge = line_margin - stencil_segments;
  const std::span<const Vec3> chords = network.chords();
  run_each(network.context().threads(), network.slots(), [&](std::size_t k) {
    const bool has_stencil = k >= edge && k + edge < network.slots();
    derivatives_[k] = has_stencil ? differentiate(&chords[k], &lengths_[k]) : Derivatives{};
  });
}

double Curves::weight(std::size_t node) const {
  const std::size_t slot = network_.slot_of(node);
  double sum = 0;
  for (int which = 0; which < 6; ++which) sum += lagrange_integral(&lengths_[slot - which], which);
  // An end is shared with the line's reflection.
  return network_.nodes()[node].is_attached() ? sum / 2 : sum;
}

}  // namespace weft

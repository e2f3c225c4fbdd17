#include "grid/polynomial.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace weft {
namespace {

constexpr int nodes = 40;
using Series = std::array<double, nodes>;

Series chebyshev_series(const std::function<double(double)>& function) {
  std::array<double, 4 * nodes> cosines{};
  for (int i = 0; i < 4 * nodes; ++i) cosines[i] = std::cos(std::numbers::pi * i / (2 * nodes));
  Series series{};
  for (int j = 0; j < nodes; ++j) {
    const double value = function(cosines[2 * j + 1]) * 2 / nodes;
    for (int k = 0; k < nodes; ++k) series[k] += value * cosines[k * (2 * j + 1) % (4 * nodes)];
  }
  series[0] /= 2;
  return series;
}

}  // namespace

std::vector<double> fit_polynomial(const std::function<double(double)>& function, double error) {
  const Series series = chebyshev_series(function);
  double size = 0;
  for (const double term : series) size += std::abs(term);
  int count = nodes;
  while (count > 1 && std::abs(series[count - 1]) < std::max(error, 1e-15 * size)) --count;

  // T(k + 1) = 2 t T(k) - T(k - 1), starting from T(-1) = t.
  std::vector<double> powers(count);
  Series before{0, 1};
  Series present{1};
  for (int k = 0; k < count; ++k) {
    for (int i = 0; i <= k; ++i) powers[i] += series[k] * present[i];
    for (int i = 0; i < nodes; ++i) before[i] = (i > 0 ? 2 * present[i - 1] : 0) - before[i];
    std::swap(before, present);
  }
  return powers;
}

}  // namespace weft

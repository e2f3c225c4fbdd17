#include "tree/series.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace weft {

MultipoleSizes multipole_sizes(const SeriesFormat& format, const void* multipoles) {
  std::array<double, highest_degree + 1> squares{};
  format.with_type([&]<class T>(T /*type*/) {
    for (int c = 0; c < format.components(); ++c) {
      const T* series = static_cast<const T*>(multipoles) + c * format.stride();
      for (int n = 0; n <= format.degree; ++n) {
        double cosines = double{series[n * n]} * series[n * n];
        double sines = 0;
        for (int m = 1; m <= n; ++m) {
          sines += double{series[sine_index(n, m)]} * series[sine_index(n, m)];
          cosines += double{series[cosine_index(n, m)]} * series[cosine_index(n, m)];
        }
        squares[n] += cosines + sines;
      }
    }
  });
  // The last two degrees stand in for those that are not held, since symmetry can empty one.
  const auto largest_beyond = [&](int order) {
    const int first = std::min(order + 1, format.degree - 1);
    return std::sqrt(*std::max_element(squares.begin() + first, squares.end()));
  };
  const double largest = largest_beyond(-1);
  if (largest == 0) return {};
  return {largest, static_cast<float>(largest_beyond(least_order) / largest),
          static_cast<float>(largest_beyond(format.degree / 2) / largest)};
}

MomentSizes moment_sizes(const SeriesFormat& format, const void* moments) {
  const TaylorTerms& terms = taylor_terms();
  std::array<double, highest_taylor_degree + 1> squares{};
  format.with_type([&]<class T>(T /*type*/) {
    for (int c = 0; c < format.components(); ++c) {
      const T* series = static_cast<const T*>(moments) + c * format.stride();
      for (int n = 0, i = 0; n <= format.degree; ++n) {
        double square = 0;
        for (; i < term_count(n); ++i) square += terms[i].weight * series[i] * series[i];
        squares[n] += square;
      }
    }
  });
  const double largest = std::ranges::max(squares);
  if (largest == 0) return {};
  // A crowd at the centre hides the rim from the low degrees, which this least decay makes up for.
  double decay = 0.5;
  for (int n = format.degree; n > least_order; --n) {
    decay = std::max(decay, std::pow(squares[n] / largest, 0.5 / n));
  }
  return {std::sqrt(largest), decay};
}

}  // namespace weft

#include "grid/kaiser_bessel.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "grid/polynomial.h"

namespace weft {

using std::numbers::pi;

KaiserBessel::KaiserBessel(double beta) : beta_(beta), peak_(beta / std::sinh(beta)) {
  double term = peak_;
  for (int k = 1; k < beta || term > 1e-18; ++k) {
    series_.push_back(term);
    term *= beta * beta / (4.0 * k * k);
  }
}

double KaiserBessel::operator()(double u) const {
  if (std::abs(u) > 1) return 0;
  double sum = 0;
  for (std::size_t k = series_.size(); k-- > 0;) sum = sum * (1 - u * u) + series_[k];
  return sum;
}

double KaiserBessel::transform(double k) const {
  const double q = std::sqrt(std::max(beta_ * beta_ - k * k, 0.0));
  return q > 0 ? peak_ * std::sinh(q) / q : peak_;
}

// The bell's transform ends where the first alias of the highest kept mode begins.
Window::Window(int width) : width_(width), bell_(pi * width * (1 - 0.5 / oversampling)) {}

std::vector<double> Window::dampings(int highest, int cells) const {
  std::vector<double> factors(highest + 1);
  for (int m = 0; m <= highest; ++m) factors[m] = bell_.transform(pi * width_ * m / cells);
  return factors;
}

std::vector<double> Window::polynomials() const {
  // The step at the window's edge is an error that no better fit would mend.
  const double error = 0.2 * (*this)(0.5 * width_);
  std::vector<double> table;
  for (int j = 0; j < width_; ++j) {
    const auto weight = [&](double t) { return (*this)(j - 0.5 * (width_ - 1) - 0.5 * t); };
    const std::vector<double> powers = fit_polynomial(weight, error);
    table.resize(std::max(table.size(), most_width * powers.size()));
    for (std::size_t i = 0; i < powers.size(); ++i) table[most_width * i + j] = powers[i];
  }
  return table;
}

}  // namespace weft

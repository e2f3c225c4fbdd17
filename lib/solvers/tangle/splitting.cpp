#include "solvers/tangle/splitting.h"

#include <cmath>

#include "grid/polynomial.h"

namespace weft {
namespace {

// With s = r^2, F/r is the mean of f(r u) over 0 < u < 1, and (F - r f)/r^3 is the mean of
// -2 u^2 df/ds. The means of the powers of 1 - s u^2 follow from each other by parts, and all the
// terms are positive, so nothing cancels at small r.

double smooth_potential(const std::vector<double>& series, double s) {
  double sum = 0;
  double mean = 0;
  double power = 1;
  for (int k = 0; k < std::ssize(series); ++k, power *= 1 - s) {
    mean = (power + 2 * k * mean) / (2 * k + 1);
    sum += series[k] * mean;
  }
  return sum;
}

double smooth_velocity(const std::vector<double>& series, double s) {
  double sum = 0;
  double mean = 0;
  double power = 1;
  for (int k = 0; k + 1 < std::ssize(series); ++k, power *= 1 - s) {
    mean = (power + 2 * k * mean) / (2 * k + 3);
    sum += 2 * (k + 1) * series[k + 1] * mean;
  }
  return sum;
}

}  // namespace

Splitting::Splitting(double beta) : bell_(beta) {
  // The near part of 1/r^3 ends with a step of f(1), so a much closer fit would gain nothing.
  const double error = 0.1 * bell_(1);
  velocity_ =
      fit_polynomial([&](double t) { return smooth_velocity(bell_.series(), (t + 1) / 2); }, error);
  potential_ = fit_polynomial(
      [&](double t) { return smooth_potential(bell_.series(), (t + 1) / 2); }, error / beta);
}

double Splitting::near_integral() const {
  return (1 / std::tanh(beta()) - 1 / beta()) / (2 * beta());
}

}  // namespace weft

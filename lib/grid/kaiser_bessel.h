// The Kaiser-Bessel bell, which is nearly as narrow in both spaces as any function can be.
#pragma once

#include <vector>

namespace weft {

/// f(u) = beta I0(beta sqrt(1 - u^2)) / sinh(beta) for |u| <= 1, and 0 beyond. Its mean on [0, 1]
/// is 1.
class KaiserBessel {
 public:
  explicit KaiserBessel(double beta);

  double beta() const { return beta_; }

  /// f(u) is the sum of these positive numbers times 1, (1 - u^2), (1 - u^2)^2 and so on.
  const std::vector<double>& series() const { return series_; }

  double operator()(double u) const;

  /// The integral of f(u) cos(k u) over [0, 1], for |k| <= beta. Beyond, it is all but 0.
  double transform(double k) const;

 private:
  double beta_;
  double peak_;  ///< beta / sinh(beta)
  std::vector<double> series_;
};

/// The weights with which a point is spread over `width` cells along an axis. They add up to about
/// 1, and suit grids that are `oversampling` times finer than their kept modes need.
class Window {
 public:
  static constexpr double oversampling = 1.25;
  static constexpr int least_width = 3;
  static constexpr int most_width = 20;

  explicit Window(int width);

  int width() const { return width_; }

  /// The weight of a cell at this distance, in cells.
  double operator()(double distance) const { return bell_(2 * distance / width_) / width_; }

  /// By how much spreading or interpolating damps each mode from 0 to `highest`.
  std::vector<double> dampings(int highest, int cells) const;

  /// A point lies t/2 cells past the middle of its stencil, with |t| <= 1. The weight of cell j is
  /// then a polynomial in t, and element `most_width * i + j` is its coefficient of t^i.
  std::vector<double> polynomials() const;

 private:
  int width_;
  KaiserBessel bell_;
};

}  // namespace weft

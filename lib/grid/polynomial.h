// Polynomials that stand in for smooth functions in SIMD kernels.
#pragma once

#include <functional>
#include <vector>

namespace weft {

/// The coefficients of 1, t, t^2 and so on of the shortest Chebyshev series that is within about
/// `error` of the function on [-1, 1], or as near as rounding lets it come.
std::vector<double> fit_polynomial(const std::function<double(double)>& function, double error);

}  // namespace weft

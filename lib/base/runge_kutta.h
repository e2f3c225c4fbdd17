// The third-order, low-storage scheme of Spalart, Moser and Rogers.
#pragma once

#include <array>

namespace weft {

/// A stage adds dt (gamma f + zeta f'), with f' the rate of the stage before. Its own rate f is
/// that at the fraction `start` of the step.
struct RungeKuttaStage {
  double gamma, zeta, start;
};

/// Stable while |lambda dt| is at most sqrt(3) in the left half plane.
inline constexpr std::array<RungeKuttaStage, 3> runge_kutta_3{
    {{8.0 / 15, 0, 0}, {5.0 / 12, -17.0 / 60, 8.0 / 15}, {3.0 / 4, -5.0 / 12, 2.0 / 3}}};

}  // namespace weft

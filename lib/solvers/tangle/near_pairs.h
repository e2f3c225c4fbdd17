// The SIMD kernel for the pairs of an Ewald sum that lie within its cut-off.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "base/geometry.h"
#include "base/high_part.h"
#include "solvers/tangle/vortex_sum.h"

namespace weft {

/// Rows along x that are one cut-off wide and high, each cut into short bins. They reach a cut-off
/// beyond all targets.
struct NearRows {
  static constexpr int bins_per_cutoff = 8;
  /// The idle slots after each row, which let a vector run past the row's end.
  static constexpr std::size_t padding = 16;

  NearRows(const Box& targets, double range);

  /// Where a point is, in cut-offs from the lower corner.
  Vec3 place(const Vec3& point) const { return inverse_cutoff * (point - reach.lower); }
  std::size_t rows() const { return static_cast<std::size_t>(along_y) * along_z; }
  std::size_t bins() const { return rows() * along_x; }

  /// `bins()` for a point that no target reaches.
  std::size_t bin_of(const Vec3& point) const {
    const Vec3 p = place(point);
    const double x = p.x * bins_per_cutoff;
    if (!(x >= 0 && x < along_x && p.y >= 0 && p.y < along_y && p.z >= 0 && p.z < along_z)) {
      return bins();
    }
    const auto whole = [](double value) {
      return static_cast<std::size_t>(static_cast<int>(value));
    };
    return (whole(p.z) * along_y + whole(p.y)) * along_x + whole(x);
  }

  Box reach;
  double cutoff, inverse_cutoff;
  int along_x, along_y, along_z;
};

/// Sources in the order of their bins. Bin b of row r starts at slot `starts[b] + r * padding`.
///
/// A coordinate is taken from `origin` and multiplied by `scale`, a power of two. In float it is
/// held as a high and a low part, which are differenced separately, so close pairs keep their
/// digits.
template <class T>
struct NearSources {
  const NearRows& rows;
  std::span<const std::uint32_t> starts;
  Vec3 origin;
  double scale;
  std::array<const T*, 3> high, low, strength;
  std::span<const double> smooth_polynomial;
};

/// Sets each sum to the near part of the field at its target. Returns the sum over the targets of
/// 1/r^4 for the closest source, by which the rounding of floats can be judged. Floats give only
/// velocities, and give NaN for a source on a target.
double sum_near_pairs(const NearSources<float>& sources, InducedField field,
                      std::span<const Vec3> targets, std::span<Vec3> sums);
double sum_near_pairs(const NearSources<double>& sources, InducedField field,
                      std::span<const Vec3> targets, std::span<Vec3> sums);

}  // namespace weft

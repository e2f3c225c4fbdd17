// The SIMD kernels that find and correct the near pairs of a few neighbouring segments at once.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "solvers/tangle/cell_list.h"
#include "solvers/tangle/segment.h"
#include "solvers/tangle/vortex_sum.h"

namespace weft {

/// A target that is near one segment is near its neighbours too, so they go in bundles of so many.
inline constexpr int bundle_size = 8;

/// Where the segments of a bundle need a finer rule. Unused places have no reach.
struct alignas(64) BundleReach {
  using Numbers = std::array<double, bundle_size>;

  Numbers x{}, y{}, z{};  ///< The middles of the chords.
  Numbers squared_radius{};
};

struct NearTarget {
  Vec3 point, correction;
  std::uint32_t index;
  std::uint32_t segments;  ///< A bit for each segment of the bundle that it is near.
};

/// A row of plain doubles, which can be loaded into lanes.
struct SegmentRow {
  Vec3 start, middle;
  double length;
  double sign;  ///< -1 for an image that runs backwards.
  Segment shape;
  /// Its sources, rounded as those of the sum were, so that they cancel however near a target is.
  std::array<LineElement, 3> summed;
  double padding;
};

/// Puts the candidates that some segment reaches into `near`, which has room for all of them, and
/// returns their number.
std::size_t select_near(const BundleReach& reach, std::span<const CellList::Entry> candidates,
                        std::span<NearTarget> near);

/// Adds to each target's correction the fine integrals over the segments that it is near, less
/// their sums by `rule`, per circulation over 4 pi.
void correct_near(std::span<const SegmentRow> segments, const GaussRule& rule, InducedField field,
                  std::span<NearTarget> targets);

}  // namespace weft

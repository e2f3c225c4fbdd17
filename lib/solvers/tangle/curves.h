// Smooth curves through the points, to fifth order on any spacing.
#pragma once

#include <vector>

#include "base/buffer.h"
#include "solvers/tangle/network.h"
#include "solvers/tangle/segment.h"

namespace weft {

/// The segments on each side of a point that give its derivatives and its local term.
inline constexpr int stencil_segments = 3;

/// The length of each segment, from its chord and the circles through its ends and their
/// neighbours. With plain chords as the parameter, the scheme would be second order.
Buffer<double> arc_lengths(const Network& network);

/// The shape of the lines where they are now, for `stencil_segments` on each side of this rank's
/// nodes. Indices are slots. The network must outlive it and stay put. It does not communicate.
class Curves {
 public:
  explicit Curves(const Network& network);

  const Network& network() const { return network_; }
  double length(std::size_t k) const { return lengths_[k]; }
  const Derivatives& derivatives(std::size_t k) const { return derivatives_[k]; }

  Segment segment(std::size_t k) const {
    return Segment::between(derivatives_[k], derivatives_[k + 1], network_.chords()[k],
                            lengths_[k]);
  }

  /// The weight of a node in a sixth-order integral over the parameter, along all real lines.
  double weight(std::size_t node) const;

 private:
  const Network& network_;
  Buffer<double> lengths_;
  Buffer<Derivatives> derivatives_;
};

}  // namespace weft

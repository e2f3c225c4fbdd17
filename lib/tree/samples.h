// Exact sums at a few targets. Before a sum they show how large the field and its terms are, and
// afterwards how far off it is.
#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "tree/probe.h"
#include "tree/problem.h"

namespace weft {

/// Root mean squares of the field or of the potential.
struct Deviation {
  double size;      ///< Of the results at all targets.
  double error;     ///< Of the results at the samples.
  double rounding;  ///< Of the error that even a direct sum may have there.
};

struct Deviations {
  Deviation field, potential;
  double single_terms;  ///< Of the terms that were summed in single precision, at all targets.

  bool is_finite() const { return std::isfinite(field.size + potential.size + single_terms); }
};

/// The same on every rank. There must be at least one target. All that talks is collective.
class Samples {
 public:
  struct Sample {
    Vec3 place;
    Probe exact;
    Vec3 own_leaf;  ///< The part of the field that comes from the target's own leaf.
    double weight;  ///< The share of all targets that it stands for.
  };

  explicit Samples(const Problem& problem);

  std::span<const Sample> values() const { return values_; }

  /// A sure lower bound on the field's root mean square, from exact sums at the few targets where a
  /// guess at the field is largest. Among random points, a few close pairs carry most of the norm.
  double least_field(const Columns& guess) const;

  /// Roughly, the share of the sources that lie within a distance of a target.
  double share_within(double distance) const;

  /// The sizes are infinite or NaN if any result is.
  Deviations compare(const Columns& results) const;

 private:
  const Problem& problem_;
  double target_count_ = 0;
  std::vector<std::size_t>
      rows_;  ///< Each sample's place among this rank's targets, if it is here.
  std::vector<Sample> values_;
};

}  // namespace weft

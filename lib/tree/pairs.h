// The near-field kernel: sums over pairs of bodies.
#pragma once

#include <cstdint>
#include <span>

#include "tree/bodies.h"
#include "tree/settings.h"

namespace weft {

/// Mixed precision is double, but for the small terms of high degree in translations.
enum class Precision : std::uint8_t { single, mixed, full };

/// Lengths and strengths are scaled to at most about 1.
struct PairLaw {
  Law law;
  Softening softening;
  /// Single precision is good to a few 1e-7 of each pair, because pairs too close for it are done
  /// again in double.
  Precision precision;
  /// What rounding may add to a target's field, as a root mean square, for each few hundred
  /// sources. Where single precision stays within that even so, it holds a coordinate in one float,
  /// not two.
  double spare_error = 0;
};

/// Adds the field of the sources to the targets' rows of `results`. A source that is the target
/// itself, by its bodies and index, is left out; only one of the runs may hold targets.
void add_pairs(const PairLaw& law, const Run& targets, std::span<const Run> sources,
               Columns& results);

/// The same for other runs of the targets' own bodies, which get the targets' field in return.
void add_mutual_pairs(const PairLaw& law, const Run& targets, std::span<const Run> partners,
                      Columns& results);

}  // namespace weft

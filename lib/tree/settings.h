// What the user chooses about a tree sum, and the keys that say it.
#pragma once

#include <cstdint>
#include <vector>

#include "base/keys.h"

namespace weft {

enum class SumMethod : std::uint8_t { fmm, barnes_hut, direct };

struct Softening {
  enum class Kernel : std::uint8_t { plummer, spline };

  /// The spline is Newtonian beyond this many lengths.
  static constexpr double spline_range = 2.8;

  double length = 0;
  Kernel kernel = Kernel::plummer;

  bool operator==(const Softening&) const = default;
};

struct SumSettings {
  SumMethod method = SumMethod::fmm;
  double tolerance = 1e-6;
  double theta = 0.5;
  Softening softening{};
  /// Also holds the field of distant points to the tolerance where close partners dwarf it, as the
  /// orbits of binaries need.
  bool resolves_far_field = false;

  bool operator==(const SumSettings&) const = default;
};

/// The rows that any object that sums on a tree has in its table, followed by its own.
std::vector<Key> with_sum_keys(const std::vector<Key>& own);

SumSettings sum_settings(const Keys& keys);

}  // namespace weft

// The walk's first look at the sources of a target cell, with another source in each SIMD lane.
#pragma once

#include <bit>
#include <cstdint>
#include <span>

#include "tree/multipole_tree.h"

namespace weft {

/// A cell this many times as wide as another meets it point by point, rather than as a series.
inline constexpr double lopsided = 2;

/// Up to `Encounters::capacity` sources, and what becomes of them.
struct Triage {
  /// A bit for each of some places among the sources.
  using Places = std::uint64_t;
  static_assert(Encounters::capacity <= 64);

  static void for_each(Places places, const auto& visit) {
    for (; places != 0; places &= places - 1) visit(std::countr_zero(places));
  }

  /// Describes one or more of the cells, for the order rule to choose from.
  void gather(std::span<const SourceCell> cells, std::span<const int> sources, const Cell& target,
              double strictness);

  /// Once the orders are chosen, puts each source in one of the four sets.
  void sort_out(const Cell& target, int degree);

  Encounters encounters;
  int count = 0;
  alignas(64) Encounters::Column<std::int32_t> cell{}, first{}, children{};
  alignas(64) Encounters::Column<float> width{};  ///< The source's radius over the target's.

  Places served = 0;    ///< Those that have an order.
  Places doubtful = 0;  ///< Those without, if they are sealed or may be lopsided.
  Places opened = 0;    ///< Those of the others whose children are to be tried.
  Places left = 0;      ///< The rest, for the target's children or for the near field.
};

}  // namespace weft

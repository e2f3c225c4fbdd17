// Whole filaments, found by joining the strands of all ranks. To do so, a few numbers for each
// strand meet on one rank for each filament.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "parallel/route.h"
#include "solvers/tangle/filaments.h"
#include "solvers/tangle/network.h"

namespace weft {

/// The filaments of all ranks. No rank collects the strands of any. Collective.
std::int64_t count_filaments(const Network& network);

/// The order in which users see the points. Filaments follow each other by their least id, and a
/// closed one starts at it. Each rank is the home of a run of whole filaments. The network must
/// outlive it. All that talks is collective.
class Trace {
 public:
  explicit Trace(const Network& network);

  /// Of the filaments whose home is this rank.
  std::span<const std::array<int, 3>> wraps() const { return wraps_; }

  /// From one point of its filament to the first node of each of this rank's strands.
  std::span<const Vec3> leads() const { return leads_; }

  /// The filaments whose home is this rank.
  Filaments filaments() const;

  /// Takes a value for each of this rank's nodes, and gives one for each point of those filaments.
  template <Sendable T>
  std::vector<T> carry_home(const std::vector<T>& values) const {
    struct Parcel {
      std::int64_t place;
      T value;
    };
    const Route route(network_.context().communicator(), homes_);
    std::vector<T> ordered(route.received());
    const auto parcel = [&](std::size_t i) { return Parcel{places_[i], values[i]}; };
    for (const auto& [place, value] : route.forward(parcel)) ordered[place - first_place_] = value;
    return ordered;
  }

 private:
  struct Outline;

  void move_in(std::span<const Outline> outlines);

  const Network& network_;
  std::vector<std::int64_t> sizes_;
  std::vector<std::array<int, 3>> wraps_;
  std::vector<Vec3> leads_;
  std::vector<std::int64_t> places_;  ///< Of each node, among all points.
  std::vector<int> homes_;            ///< Of each node.
  std::int64_t first_place_ = 0;
};

}  // namespace weft

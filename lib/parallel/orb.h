// Orthogonal recursive bisection: sharing out points by position.
#pragma once

#include <span>
#include <vector>

#include "base/geometry.h"
#include "base/views.h"
#include "parallel/communicator.h"

namespace weft {

/// Planes that cut space into any number of parts of about equal weight. Every rank holds them all.
class Orb {
 public:
  /// The plane between a lower and an upper range of parts. Points in the plane itself are ordered
  /// by their other coordinates, so a lattice is split evenly and coincident points stay together.
  struct Cut {
    int axis = -1;  ///< Negative until the cut is placed.
    Vec3 at{};      ///< The first point of the upper side.

    bool is_upper(const Vec3& point) const;
  };

  explicit Orb(int parts) : cuts_(parts - 1) {}

  int parts() const { return static_cast<int>(cuts_.size()) + 1; }

  /// Moves the cuts whose sides have drifted out of balance, keeps the others, and returns the part
  /// of each of this rank's points. Without weights each point weighs 1. Collective.
  std::vector<int> balance(const Communicator& communicator, InputVectors points,
                           std::span<const double> weights = {});

  /// The part that holds any point under the present cuts.
  int part_of(const Vec3& point) const;
  std::vector<int> parts_of(InputVectors points) const;

  /// The cuts as plain numbers for a checkpoint, and back.
  std::vector<double> to_numbers() const;
  static Orb from_numbers(std::span<const double> numbers);

 private:
  std::vector<Cut> cuts_;  ///< Cut i lies between parts i and i + 1.
};

}  // namespace weft

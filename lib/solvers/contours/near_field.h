// The velocity of elements, one by one.
#pragma once

#include <cstdint>
#include <span>

#include "solvers/contours/element.h"

namespace weft::plane {

/// Beyond three lengths from an element, a short series stands for its logarithm. These are the
/// errors of an element's velocity, relative to its weight. The first is summed in floats.
enum class NearError : std::uint8_t { about_1e7, under_1e12, rounding };

struct NearElements {
  std::span<const Element> doubles;
  std::span<const FloatUnits::Row> floats;  ///< The same ones, if the error is to be about 1e-7.
  const FloatUnits& units;
};

struct ElementRun {
  int first, count;
};

/// Adds the velocity of the runs of elements at each target, which may lie anywhere.
void add_elements(const NearElements& elements, std::span<const ElementRun> runs,
                  std::span<const Point> targets, NearError error, std::span<Point> velocities);

}  // namespace weft::plane

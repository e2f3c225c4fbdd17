// Bodies from a user's file: a GADGET snapshot or a text table.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/geometry.h"
#include "parallel/context.h"

namespace weft {

/// One rank's share of the bodies in a file.
struct BodyFile {
  std::vector<std::int64_t> ids;  ///< Empty on all ranks unless `has_ids`.
  bool has_ids = false;
  std::vector<int> types;  ///< 0 where the file gives none.
  std::vector<double> masses;
  std::vector<Vec3> positions, velocities;
  std::optional<double> time;
};

/// Tells the format from the content, and gives each rank its `Share` of the bodies in the file's
/// order. There is at least one body, all numbers are finite, and no mass is negative. Collective.
BodyFile read_bodies(const Context& context, const std::string& path);

}  // namespace weft

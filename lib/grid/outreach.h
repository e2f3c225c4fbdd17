// How a rank's points get at the values that other ranks own.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "grid/loans.h"
#include "parallel/route.h"

namespace weft {

/// A point visits each other rank that owns a part of its stencil. But where points crowd, their
/// rank borrows a patch of the values instead, so that the work stays with the points and not with
/// the owner of the crowded place. Only points that follow each other share a patch.
class Outreach {
 public:
  /// Collective.
  Outreach(const BlockGrid& grid, const Kernel& kernel, std::span<const Vec3> points);

  /// The point that makes each visit, and the visits' way to the owners.
  std::span<const std::uint32_t> visitors() const { return visitors_; }
  const Route& route() const { return *route_; }

  const Loans& loans() const { return loans_; }

 private:
  std::vector<std::uint32_t> visitors_;
  std::optional<Route> route_;
  Loans loans_;
};

/// Whether this rank's block has all that the kernel can cover at these points.
bool holds_stencils(const BlockGrid& grid, const Kernel& kernel, std::span<const Vec3> points);

/// The values at these places, in their order.
std::vector<Vec3> picked(std::span<const Vec3> values, std::span<const std::uint32_t> places);

}  // namespace weft

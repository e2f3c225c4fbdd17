// How a rank's points get at the values that other ranks own.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "grid/block_transfer.h"
#include "parallel/route.h"

namespace weft {

/// A point visits each other rank that owns a part of its stencil. But where points crowd, their
/// rank borrows a patch of the values instead, so that the work stays with the points and not with
/// the owner of the crowded place. Only points that follow each other share a patch.
class Outreach {
 public:
  struct Patch {
    int rank;  ///< The owner of one that is borrowed.
    Block block;
    std::vector<std::uint32_t> points{};  ///< Those of this rank that use one that is borrowed.
    std::size_t first_cell = 0;           ///< Among all that are borrowed, or all that are lent.
  };

  /// Collective.
  Outreach(const BlockGrid& grid, const Kernel& kernel, std::span<const Vec3> points);

  /// The point that makes each visit, and the visits' way to the owners.
  std::span<const std::uint32_t> visitors() const { return visitors_; }
  const Route& route() const { return *route_; }

  std::span<const Patch> borrowed() const { return borrowed_; }
  std::span<const Patch> lent() const { return lent_; }

  /// The way of the patches' cells from borrowers to owners. Absent if no rank borrows.
  const std::optional<Router>& cells() const { return cells_; }

 private:
  void arrange_loans(const Communicator& communicator);

  std::vector<std::uint32_t> visitors_;
  std::optional<Route> route_;
  std::vector<Patch> borrowed_, lent_;
  std::optional<Router> cells_;
};

/// Whether this rank's block has all that the kernel can cover at these points.
bool holds_stencils(const BlockGrid& grid, const Kernel& kernel, std::span<const Vec3> points);

/// The arrays of a patch within the values of all patches. Every rank lays them out alike.
BlockArrays patch_arrays(const Outreach::Patch& patch, const BlockArrays& models, double* values);

/// The values at these places, in their order.
std::vector<Vec3> picked(std::span<const Vec3> values, std::span<const std::uint32_t> places);

}  // namespace weft

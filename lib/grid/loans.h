// Patches of a grid's values that ranks borrow from their owners.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "grid/block_transfer.h"
#include "parallel/route.h"

namespace weft {

class Loans {
 public:
  struct Patch {
    int rank;  ///< The owner of one that is borrowed.
    Block block;
    std::vector<std::uint32_t> users{};  ///< The points or tiles that one is borrowed for.
    std::size_t first_cell = 0;          ///< Among all that are borrowed, or all that are lent.
  };

  Loans() = default;
  /// Collective.
  Loans(const Communicator& communicator, std::vector<Patch> wanted);

  std::span<const Patch> borrowed() const { return borrowed_; }
  std::span<const Patch> lent() const { return lent_; }

  /// The way of the patches' cells from borrowers to owners. Absent if no rank borrows.
  const std::optional<Router>& cells() const { return cells_; }

  /// Lends from these arrays, and returns the values of the borrowed patches. Collective.
  Buffer<double> fetch(const BlockArrays& arrays, int threads) const;

 private:
  std::vector<Patch> borrowed_, lent_;
  std::optional<Router> cells_;
};

/// The arrays of a patch within the values of all patches. Every rank lays them out alike.
BlockArrays patch_arrays(const Loans::Patch& patch, const BlockArrays& models, double* values);

}  // namespace weft

// The parts of other ranks' trees that this rank's targets may need.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "parallel/router.h"
#include "tree/problem.h"

namespace weft {

/// Every rank shows a few boxes that cover its targets. The owner of a tree then sends each of them
/// the children of every cell that a target in those boxes might open, and the bodies of every such
/// leaf. So nobody asks and waits, and only neighbours exchange more than their roots.
///
/// Cells that arrive are numbered after this rank's own source cells. All calls are collective.
class EssentialCells {
 public:
  /// Whether a target anywhere in the box might open the source cell of this index.
  using Opens = std::function<bool(int cell, const Box& targets)>;

  EssentialCells(const Problem& problem, const Opens& opens);

  /// The root of each rank that has sources, this one included.
  std::span<const int> roots() const { return roots_; }

  /// For each cell that arrived. A leaf's `first` counts in `bodies`.
  std::span<const CellLinks> links() const { return links_; }

  /// The sources that arrived: positions, and then strengths.
  const Columns& bodies() const { return bodies_; }

  /// From a row for each own source cell, fills one for each cell that arrived.
  void fetch_rows(const void* own, std::size_t row_bytes, void* arrived) const;

  /// Takes a node for each own source cell, and appends one for each cell that arrived.
  template <class Node>
  void append_to(std::vector<Node>& nodes) const {
    const std::size_t own = nodes.size();
    nodes.resize(own + links_.size());
    fetch_rows(nodes.data(), sizeof(Node), nodes.data() + own);
    for (std::size_t i = 0; i < links_.size(); ++i) {
      static_cast<CellLinks&>(nodes[own + i]) = links_[i];
    }
  }

 private:
  struct Selection;

  void fetch_bodies(const Problem& problem, const Router& router, std::span<const Run> leaves);
  void fetch_links(const Selection& selection, const Router& body_router);

  const Communicator& communicator_;
  int own_cells_;
  std::vector<int> sent_cells_;  ///< Grouped by rank, without the roots.
  std::optional<Router> router_;
  std::vector<int> roots_;
  std::vector<CellLinks> links_;  ///< The roots of all ranks, and then the rest by rank.
  Columns bodies_;
};

}  // namespace weft

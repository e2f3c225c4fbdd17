// The runs of consecutive points that one rank holds, and what lies beyond their ends.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "parallel/communicator.h"
#include "solvers/tangle/node.h"

namespace weft {

/// How many points a rank sees each way along a line: enough for the shape of three segments.
inline constexpr int line_margin = 7;

/// The nodes [first, first + count), each linked to the next.
struct Strand {
  std::size_t first, count;
  bool is_loop;

  std::size_t last() const { return first + count - 1; }
};

/// Fails with Status::internal, since no operation breaks a link.
[[noreturn]] void fail_on_broken_link(std::int64_t id);

/// Puts the nodes in the order of their lines. Nodes that are in that order keep it.
std::vector<Strand> sort_into_strands(std::vector<Node>& nodes);

/// The points that follow on from the strands, up to `line_margin` or a wall.
struct Continuations {
  struct Range {
    std::size_t first, count;
  };

  /// Behind and ahead of each strand, nearest first: places in `owners` and `indices`.
  std::vector<std::array<Range, 2>> ranges;
  std::vector<int> owners;
  std::vector<std::size_t> indices;  ///< Among the owner's nodes.
};

/// Only the ends of strands are looked up, in a directory that is spread over the ranks by id.
/// Collective.
Continuations find_continuations(const Communicator& communicator, std::span<const Node> nodes,
                                 std::span<const Strand> strands);

}  // namespace weft

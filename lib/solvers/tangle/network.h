// The points of a tangle, shared out by position, as each rank sees them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "parallel/context.h"
#include "parallel/halo.h"
#include "parallel/orb.h"
#include "solvers/tangle/domain.h"
#include "solvers/tangle/node.h"
#include "solvers/tangle/strands.h"

namespace weft {

/// This rank's nodes, with a view along their lines.
///
/// The view is one flat row of slots. Each strand has a slot per node and `line_margin` more on
/// each side, which show what the line does next: it goes on through another rank's points, closes,
/// or carries on as its own reflection in a wall. So a stencil is a run of slots, whatever the
/// topology. Segment k leads from slot k to slot k + 1. The links are fixed, and one plan serves
/// any number of moves. The context must outlive the network.
class Network {
 public:
  enum class Cuts : std::uint8_t { rebalance, keep };

  /// Takes any share of the nodes, and sends each to the rank that its position falls to. All ids
  /// are below `unused_id`. Collective.
  Network(const Context& context, const Domain& domain, std::vector<Node> nodes,
          std::int64_t unused_id, Orb cuts, Cuts balance = Cuts::rebalance);

  /// Replaces the nodes, and shares them out afresh. Collective.
  void relink(std::vector<Node> nodes, std::int64_t new_ids = 0);

  /// Shares the same nodes out afresh. Collective.
  void rebalance();

  /// Gives each of this rank's nodes a new position. Collective.
  void move_to(std::span<const Vec3> positions);

  const Context& context() const { return *context_; }
  const Domain& domain() const { return domain_; }
  const Orb& cuts() const { return cuts_; }
  std::int64_t unused_id() const { return unused_id_; }

  /// This rank's own nodes, strand by strand.
  std::size_t size() const { return slot_of_.size(); }
  std::span<const Node> nodes() const { return std::span(nodes_).first(size()); }
  std::vector<Node> copy_nodes() const { return {nodes().begin(), nodes().end()}; }
  std::span<const Strand> strands() const { return strands_; }
  std::vector<Vec3> positions() const;

  /// The position in the periodic box. Between relinkings it moves smoothly, so it may leave it.
  Vec3 folded(std::size_t node) const { return nodes_[node].position + folds_[node]; }
  std::vector<Vec3> folded_positions() const;

  /// Whether a segment starts at this node, as one does at all but a line's last point.
  bool has_segment(std::size_t node) const { return !is_wall(nodes_[node].next); }

  std::size_t slots() const { return slots_.size(); }
  std::size_t slot_of(std::size_t node) const { return slot_of_[node]; }
  const Node& at(std::size_t slot) const { return nodes_[slots_[slot].node]; }

  /// The chord of each segment. It has the same bits on whichever rank it is computed.
  std::span<const Vec3> chords() const { return chords_; }

  /// Segment k is this image of the segment that starts at the node with this id.
  Flips flips(std::size_t k) const { return slots_[k].flips; }
  std::int64_t segment_id(std::size_t k) const { return at(reverses(flips(k)) ? k + 1 : k).id; }

  /// Spreads a value for each of this rank's nodes over the slots. Collective.
  template <Sendable T>
  std::vector<T> in_slots(std::vector<T> values) const {
    values.resize(nodes_.size());
    halo_->update([&](std::size_t i) { return values[i]; },
                  [&](std::size_t ghost, const T& value) { values[size() + ghost] = value; });
    std::vector<T> result(slots());
    for (std::size_t k = 0; k < slots(); ++k) result[k] = values[slots_[k].node];
    return result;
  }

 private:
  struct Slot {
    std::uint32_t node;
    Flips flips;  ///< Of the segment that leaves it.
  };

  void share_out(std::vector<Node> nodes, Cuts balance);
  void lay_out(const Strand& strand, std::span<const Continuations::Range, 2> ghosts);
  void lay_out_loop(const Strand& strand);
  void fold(std::size_t own);
  void measure_chords();

  const Context* context_;
  Domain domain_;
  Orb cuts_;
  std::int64_t unused_id_;
  std::vector<Node> nodes_;  ///< This rank's own, and then the ghosts.
  std::vector<Vec3> folds_;
  std::vector<Strand> strands_;
  std::optional<Halo> halo_;
  std::vector<Slot> slots_;
  std::vector<std::uint32_t> slot_of_;
  std::vector<Vec3> chords_;
};

/// The point itself if it is in the fluid, and else its reflection in the walls that it is beyond.
Vec3 reflect_inside(const Domain& domain, Vec3 point);

}  // namespace weft

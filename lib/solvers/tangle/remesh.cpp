#include "solvers/tangle/remesh.h"

#include <numeric>

#include "base/random.h"
#include "parallel/gather.h"
#include "solvers/tangle/curves.h"
#include "solvers/tangle/filaments.h"
#include "solvers/tangle/id_order.h"

namespace weft {
namespace {

constexpr int most_splitting_rounds = 48;

std::optional<SmallFilament> small_loop_at(const Network& network, std::size_t slot) {
  for (std::size_t count = 1; count < fewest_closed_points; ++count) {
    const std::int64_t next = network.at(slot + count - 1).next;
    if (is_wall(next)) break;
    if (next != network.at(slot).id) continue;
    const auto chords = network.chords().subspan(slot, count);
    const Vec3 span = std::accumulate(chords.begin(), chords.end(), Vec3{0, 0, 0});
    if (network.domain().nearest_image(span) != span) break;
    return SmallFilament{slot, count};
  }
  return {};
}

/// Counts a node of a small filament, and the filament itself at just one of its nodes.
void account(const Network& network, std::size_t slot, const SmallFilament& filament,
             Removed& removed) {
  ++removed.points;
  if (!is_wall(network.at(slot).next)) removed.length += norm(network.chords()[slot]);
  for (std::size_t k = filament.first; k < filament.first + filament.count; ++k) {
    if (network.at(k).id < network.at(slot).id) return;
  }
  ++removed.loops;
}

/// Says which points go in this round: crowded ones, but never two neighbours.
///
/// Short chords first join each other, which leaves less than 1.4 resolutions. Only one that is
/// left alone joins the long chord ahead, so no chord swallows one short neighbour after another.
class Crowding {
 public:
  Crowding(const Network& network, double resolution) : network_(network), slots_(network.slots()) {
    const double limit = shortest_chord * resolution * shortest_chord * resolution;
    const auto is_short = [&](std::size_t k) { return squared_norm(network.chords()[k]) < limit; };
    const auto is_end = [&](std::size_t k) { return network.at(k).is_attached(); };
    const auto is_crowded = [&](std::size_t k) {
      if (!is_short(k - 1)) return is_end(k + 1) && is_short(k);
      return is_short(k) || is_end(k - 1) || !is_short(k - 2);
    };
    for (std::size_t k = 2; k + 1 < slots_.size(); ++k) {
      slots_[k] = static_cast<char>(!is_end(k) && is_crowded(k));
    }
  }

  bool goes(std::size_t slot) const {
    return slots_[slot] != 0 && beats(slot, slot - 1) && beats(slot, slot + 1);
  }

 private:
  /// Scrambled ids, since ids that rise along a line would let only one of its points go a round.
  bool beats(std::size_t slot, std::size_t other) const {
    return slots_[other] == 0 ||
           random_bits(0, network_.at(slot).id) > random_bits(0, network_.at(other).id);
  }

  const Network& network_;
  std::vector<char> slots_;
};

std::vector<Node> survivors(const Network& network, double resolution, Removed& removed) {
  const Crowding crowding(network, resolution);
  const bool has_walls = network.domain().has_walls();
  std::vector<Node> nodes;
  nodes.reserve(network.size());
  for (std::size_t i = 0; i < network.size(); ++i) {
    const std::size_t slot = network.slot_of(i);
    auto small = small_loop_at(network, slot);
    if (!small && has_walls) small = small_arch_at(network, slot);
    if (small) {
      account(network, slot, *small, removed);
    } else if (crowding.goes(slot)) {
      ++removed.points;
    } else {
      Node& node = nodes.emplace_back(network.nodes()[i]);
      if (!is_wall(node.next) && crowding.goes(slot + 1)) node.next = network.at(slot + 1).next;
      if (!is_wall(node.previous) && crowding.goes(slot - 1)) {
        node.previous = network.at(slot - 1).previous;
      }
    }
  }
  return nodes;
}

struct NewIds {
  std::vector<std::int64_t> after_node;  ///< Negative where a segment stays whole.
  std::int64_t count;
};

/// Numbers the new points in the order of the ids that they follow, wherever those are held.
NewIds number_midpoints(const Network& network, std::span<const std::size_t> split) {
  std::vector<SizedId> midpoints;
  for (const std::size_t i : split) midpoints.push_back({network.nodes()[i].id, 1});
  const IdOrder order = line_up(network, midpoints);
  NewIds result{std::vector<std::int64_t>(network.size(), -1), order.total};
  for (std::size_t s = 0; s < split.size(); ++s) {
    result.after_node[split[s]] = network.unused_id() + order.starts[s];
  }
  return result;
}

/// Beside a kink with very uneven points, the polynomial can swing wide of its chord, or so far
/// towards one end that it would leave a short chord.
bool is_fit_middle(const Vec3& offset, const Vec3& chord) {
  const double length = norm(chord);
  return norm(offset - 0.5 * chord) <= 0.5 * length &&
         std::min(norm(offset), norm(chord - offset)) >= shortest_chord / longest_chord * length;
}

std::int64_t halve(Network& network, std::span<const std::size_t> split) {
  NewIds ids = number_midpoints(network, split);
  const std::vector<std::int64_t> after = network.in_slots(std::move(ids.after_node));
  std::vector<Node> nodes;
  nodes.reserve(network.size() + split.size());
  {
    const Curves curves(network);
    for (std::size_t i = 0; i < network.size(); ++i) {
      const std::size_t slot = network.slot_of(i);
      const Node& old = network.nodes()[i];
      Node& node = nodes.emplace_back(old);
      if (!is_wall(old.previous) && after[slot - 1] >= 0) node.previous = after[slot - 1];
      if (after[slot] < 0) continue;
      node.next = after[slot];
      const Vec3& chord = network.chords()[slot];
      const auto at = [&](const Vec3& offset) {
        return reflect_inside(network.domain(), old.position + offset);
      };
      const Vec3 curved = at(curves.segment(slot).offset(0.5));
      const Vec3 middle = is_fit_middle(curved - old.position, chord) ? curved : at(0.5 * chord);
      nodes.push_back({middle, after[slot], old.id, old.next});
    }
  }
  network.relink(std::move(nodes), ids.count);
  return ids.count;
}

}  // namespace

std::optional<SmallFilament> small_arch_at(const Network& network, std::size_t slot) {
  std::size_t first = slot;
  std::size_t last = slot;
  const auto is_small = [&] { return last - first + 1 < fewest_attached_points; };
  while (is_small() && !is_wall(network.at(first).previous)) --first;
  while (is_small() && !is_wall(network.at(last).next)) ++last;
  if (!is_small()) return {};
  const std::int64_t from = network.at(first).previous;
  const std::int64_t to = network.at(last).next;
  if (from != to && wall_axis(from) == wall_axis(to)) return {};
  return SmallFilament{first, last - first + 1};
}

Removed thin_out(Network& network, double resolution) {
  const Communicator& communicator = network.context().communicator();
  Removed own;
  for (bool is_first_round = true;; is_first_round = false) {
    std::vector<Node> nodes = survivors(network, resolution, own);
    if (!on_any_rank(communicator, nodes.size() < network.size())) {
      if (is_first_round) return {};
      break;
    }
    network.relink(std::move(nodes));
  }
  std::array sums{static_cast<double>(own.points), static_cast<double>(own.loops), own.length};
  communicator.sum(sums);
  return {static_cast<std::int64_t>(sums[0]), static_cast<std::int64_t>(sums[1]), sums[2]};
}

std::int64_t fill_in(Network& network, double resolution) {
  const double limit = longest_chord * resolution * longest_chord * resolution;
  std::int64_t added = 0;
  for (int round = 0; round < most_splitting_rounds; ++round) {
    std::vector<std::size_t> split;
    for (std::size_t i = 0; i < network.size(); ++i) {
      const Vec3& chord = network.chords()[network.slot_of(i)];
      if (network.has_segment(i) && squared_norm(chord) > limit) split.push_back(i);
    }
    if (!on_any_rank(network.context().communicator(), !split.empty())) return added;
    added += halve(network, split);
  }
  fail(Status::diverged, "remeshing does not reach the resolution");
}

}  // namespace weft

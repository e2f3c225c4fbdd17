#include "solvers/tangle/reconnect.h"

#include <tuple>
#include <unordered_map>

#include "base/threads.h"
#include "parallel/gather.h"
#include "solvers/tangle/cell_list.h"
#include "solvers/tangle/chains.h"
#include "solvers/tangle/nearby.h"
#include "solvers/tangle/remesh.h"
#include "solvers/tangle/swaps.h"

namespace weft {
namespace {

constexpr double reconnection_distance = 0.7;
constexpr std::size_t chords_per_task = 512;

struct Chord {
  Vec3 start;  ///< The node's own position, so that all ranks compute the same from it.
  Vec3 along;
  Vec3 middle;  ///< Of this image, in or near the box.
  double length;
  std::int64_t id, next;
  int holder, next_holder;
};

/// Between the segments from 0 to a, and from `offset` to `offset` + b.
double squared_distance(const Vec3& a, const Vec3& offset, const Vec3& b) {
  const auto clamp = [](double x) { return std::clamp(x, 0.0, 1.0); };
  const double aa = dot(a, a);
  const double ab = dot(a, b);
  const double bb = dot(b, b);
  const double skew = aa * bb - ab * ab;
  const double guess = skew > 0 ? clamp((dot(a, offset) * bb - dot(b, offset) * ab) / skew) : 0;
  const double t = clamp((guess * ab - dot(b, offset)) / bb);
  const double s = clamp((t * ab + dot(a, offset)) / aa);
  return squared_norm(offset + t * b - s * a);
}

class SwapFinder {
 public:
  SwapFinder(const Domain& domain, double resolution)
      : domain_(domain), resolution_(resolution), distance_(reconnection_distance * resolution) {}

  /// The longer chord of a pair looks for the shorter, whose middle is then within this distance.
  double reach(const Chord& chord) const { return chord.length + distance_; }

  void try_pair(const Chord& longer, const Chord& shorter, std::vector<Swap>& swaps) const {
    if (longer.next == shorter.id || shorter.next == longer.id) return;
    if (std::tie(longer.length, longer.id) <= std::tie(shorter.length, shorter.id)) return;
    const Chord& p = longer.id < shorter.id ? longer : shorter;
    const Chord& q = longer.id < shorter.id ? shorter : longer;
    const Vec3 offset = domain_.nearest_image(q.start - p.start);
    const double saving =
        rounded(p.length + q.length - norm(offset + q.along) - norm(p.along - offset));
    if (saving > 0 && squared_distance(p.along, offset, q.along) < distance_ * distance_) {
      const std::array holders{p.holder, p.next_holder, q.holder, q.next_holder};
      swaps.push_back({saving, p.id, p.next, q.id, q.next, holders});
    }
  }

  /// `before` and `after` are the links beyond the chord's two points.
  void try_walls(const Chord& chord, std::int64_t before, std::int64_t after,
                 std::vector<Swap>& swaps) const {
    if (is_wall(before) && is_wall(after)) return;
    const std::int64_t least_link = std::min(before, after);
    for (int a = 0; a < 3; ++a) {
      // An attached segment shares a point with its image in its own wall.
      if (is_wall(least_link) && wall_axis(least_link) == a) continue;
      for (int side = 0; side < domain_[a].walls(); ++side) {
        const double start = std::abs(chord.start[a] - domain_[a].wall(side));
        const double end = std::abs(chord.start[a] + chord.along[a] - domain_[a].wall(side));
        const double saving = rounded(chord.length - start - end);
        if (saving <= 0 || 2 * std::min(start, end) >= distance_) continue;
        const std::int64_t wall = wall_link(a, side);
        swaps.push_back(
            {saving, chord.id, chord.next, wall, wall, {chord.holder, chord.next_holder}});
      }
    }
  }

 private:
  /// In a symmetric tangle the ids then break the ties, and not the rounding errors.
  double rounded(double saving) const {
    return saving > 0 ? std::round(0x1p24 * saving / resolution_) : 0;
  }

  const Domain& domain_;
  double resolution_, distance_;
};

std::vector<Swap> find_swaps(const Network& network, const SwapFinder& finder) {
  Buffer<Chord> chords;
  Buffer<Vec3> middles;
  Buffer<Reach> reaches;
  chords.reserve(network.size());
  middles.reserve(network.size());
  reaches.reserve(network.size());
  std::vector<Swap> swaps;
  const bool has_walls = network.domain().has_walls();
  const int rank = network.context().communicator().rank();
  const std::vector<int> holders = network.in_slots(std::vector(network.size(), rank));
  for (std::size_t i = 0; i < network.size(); ++i) {
    if (!network.has_segment(i)) continue;
    const Node& node = network.nodes()[i];
    const std::size_t slot = network.slot_of(i);
    const Vec3& along = network.chords()[slot];
    middles.push_back(network.folded(i) + 0.5 * along);
    chords.push_back({node.position, along, middles.back(), norm(along), node.id, node.next, rank,
                      holders[slot + 1]});
    reaches.push_back({middles.back(), finder.reach(chords.back())});
    if (has_walls) finder.try_walls(chords.back(), node.previous, network.at(slot + 1).next, swaps);
  }

  const CellList cells(middles, mean_radius(reaches));
  const Nearby nearby(network.context().communicator(), network.domain(), Images::periodic, reaches,
                      cells.box());
  const Buffer<Chord> copies = nearby.fetch<Chord>([&](std::size_t i, const Image& image) {
    Chord copy = chords[i];
    copy.middle = image(copy.middle);
    return copy;
  });

  const std::size_t count = chords.size() + copies.size();
  std::vector<std::vector<Swap>> found((count + chords_per_task - 1) / chords_per_task);
  run_tasks(network.context().threads(), found.size(), [&](std::size_t task, int /*thread*/) {
    Buffer<CellList::Entry> scratch;
    const std::size_t first = task * chords_per_task;
    for (std::size_t i = first; i < std::min(count, first + chords_per_task); ++i) {
      const Chord& chord = i < chords.size() ? chords[i] : copies[i - chords.size()];
      const Box middle{chord.middle, chord.middle};
      for (const CellList::Entry& near : cells.find(middle, finder.reach(chord), scratch)) {
        finder.try_pair(chord, chords[near.index], found[task]);
      }
    }
  });
  for (const auto& some : found) swaps.insert(swaps.end(), some.begin(), some.end());
  return swaps;
}

/// The cuts at walls, and the attached filaments that are too small to stay, as the pieces of
/// chains. A cut goes by the point before it, and a sliver by its head.
ChainPiece cut_between(std::int64_t before, std::int64_t after) {
  return {2 * before + 1, 2 * after};
}
ChainPiece sliver_between(std::int64_t head, std::int64_t tail) { return {2 * head, 2 * tail + 1}; }
bool is_cut(std::int64_t piece) { return piece % 2 == 1; }

/// Gives the nodes their new links, and returns the cuts and the lone points that this makes.
std::vector<ChainPiece> relink(Network& network, std::span<const NewLink> new_links) {
  std::unordered_map<std::int64_t, NewLink> changes;
  for (const NewLink& change : new_links) changes[change.point] = change;
  std::vector<ChainPiece> pieces;
  std::vector<Node> nodes = network.copy_nodes();
  for (Node& node : nodes) {
    const auto change = changes.find(node.id);
    if (change == changes.end()) continue;
    const auto [point, link, is_next] = change->second;
    if (is_wall(link)) {
      node.position[wall_axis(link)] = network.domain()[wall_axis(link)].wall(wall_side(link));
      if (is_next) pieces.push_back(cut_between(point, node.next));
    }
    (is_next ? node.next : node.previous) = link;
  }
  // An end that has slid into a corner is cut off, and its neighbour ends on the other wall.
  std::erase_if(nodes, [&](const Node& node) {
    const bool is_alone = is_wall(node.previous) && is_wall(node.next);
    if (is_alone) pieces.push_back(sliver_between(node.id, node.id));
    return is_alone;
  });
  network.relink(std::move(nodes));
  return pieces;
}

/// A run of cuts with slivers between them counts if a real filament lies on both sides.
std::int64_t count_wall_events(const Network& network, std::vector<ChainPiece> pieces) {
  for (std::size_t i = 0; i < network.size(); ++i) {
    if (!is_wall(network.nodes()[i].previous)) continue;
    if (const auto arch = small_arch_at(network, network.slot_of(i))) {
      const std::int64_t tail = network.at(arch->first + arch->count - 1).id;
      pieces.push_back(sliver_between(network.nodes()[i].id, tail));
    }
  }
  const Communicator& communicator = network.context().communicator();
  const std::vector<ChainMember> members = find_chains(communicator, pieces);
  std::int64_t events = 0;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    if (members[i].is_first && is_cut(pieces[i].id) && is_cut(members[i].chain)) ++events;
  }
  return communicator.sum(events);
}

}  // namespace

Reconnections reconnect(Network& network, double resolution) {
  const Communicator& communicator = network.context().communicator();
  std::vector<Swap> swaps = find_swaps(network, {network.domain(), resolution});
  if (!on_any_rank(communicator, !swaps.empty())) return {};
  const std::vector<NewLink> changes = choose_swaps(communicator, std::move(swaps));

  // A swap changes four points, and a cut two.
  std::array<std::int64_t, 2> points{};
  for (const NewLink& change : changes) ++points[is_wall(change.link) ? 1 : 0];
  communicator.sum(points);
  const std::int64_t between_lines = points[0] / 4;
  const std::int64_t cuts = points[1] / 2;

  std::vector<ChainPiece> pieces = relink(network, changes);
  const std::int64_t at_walls = cuts > 0 ? count_wall_events(network, std::move(pieces)) : 0;
  return {between_lines + cuts, between_lines + at_walls};
}

}  // namespace weft

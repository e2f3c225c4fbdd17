#include "solvers/tangle/near_segments.h"

#include <bit>

#include "base/threads.h"
#include "solvers/tangle/cell_list.h"
#include "solvers/tangle/nearby.h"
#include "solvers/tangle/segment_lanes.h"

namespace weft {
namespace {

constexpr std::size_t segments_per_task = 512;
/// A bundle searches about this many times as far as one segment.
constexpr double bundle_breadth = 1.3;

/// A segment or an image of it, apart from its shape.
struct SegmentPlace {
  Vec3 start, middle;  ///< The middle is that of the chord.
  double length;
  std::int64_t id;
  Flips flips;
};

struct SegmentCopy {
  SegmentPlace placement;
  Segment shape;
};

SegmentPlace place(const Curves& curves, std::size_t node) {
  const Network& network = curves.network();
  const std::size_t k = network.slot_of(node);
  const Vec3 start = network.folded(node);
  return {start, start + 0.5 * network.chords()[k], curves.length(k), network.nodes()[node].id, 0};
}

SegmentCopy copy_segment(const Curves& curves, std::size_t node, const Image& image) {
  const SegmentPlace own = place(curves, node);
  Segment shape = curves.segment(curves.network().slot_of(node));
  for (Vec3& power : shape.powers) power = flipped(power, image.flips);
  return {{image(own.start), image(own.middle), own.length, own.id, image.flips}, shape};
}

/// Whether this very image of a segment is one of the six in a node's stencil.
bool is_in_stencil(const Network& network, std::size_t node, const Vec3& position,
                   const SegmentPlace& segment) {
  const std::size_t slot = network.slot_of(node);
  const std::span<const Vec3> chords = network.chords();
  for (std::size_t k = slot - stencil_segments; k < slot + stencil_segments; ++k) {
    if (network.segment_id(k) != segment.id || network.flips(k) != segment.flips) continue;
    Vec3 middle = position + 0.5 * chords[k];
    for (std::size_t j = slot; j < k; ++j) middle += chords[j];
    for (std::size_t j = k; j < slot; ++j) middle = middle - chords[j];
    // Other images with the same flips are whole periods away.
    if (squared_norm(middle - segment.middle) < 1e-4 * segment.length * segment.length) return true;
  }
  return false;
}

/// For each node, whether the three on each side of it along its line are those around it in this
/// rank's order, in the same period. Its stencil then holds no copy.
std::vector<char> find_inner_nodes(const Network& network, std::span<const Vec3> points) {
  std::vector<char> is_inner(points.size());
  int unbroken = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const std::size_t slot = network.slot_of(i - 1);
    const Vec3& chord = network.chords()[slot];
    const bool follows = network.slot_of(i) == slot + 1 &&
                         squared_norm(points[i] - points[i - 1] - chord) < squared_norm(chord);
    unbroken = follows ? unbroken + 1 : 0;
    if (unbroken >= 2 * stencil_segments) is_inner[i - stencil_segments] = 1;
  }
  return is_inner;
}

struct Correction {
  std::size_t target;
  Vec3 value;
};

/// The segments are numbered as this rank's nodes are, and then come the copies.
struct NearProblem {
  const Curves& curves;
  std::span<const SegmentCopy> copies;
  const GaussRule& rule;
  InducedField field;
  const CellList& targets;
  std::span<const char> is_inner;  ///< Empty unless the targets are the nodes.
};

/// Takes a run of segments bundle by bundle. Each looks for its targets, since the reach is the
/// segment's.
class Corrector {
 public:
  explicit Corrector(const NearProblem& problem)
      : problem_(problem), network_(problem.curves.network()) {}

  std::vector<Correction> corrections(std::size_t first, std::size_t last) {
    std::vector<Correction> found;
    for (first_ = first; first_ < last; first_ += std::max<std::size_t>(count_, 1)) {
      take_bundle(last);
      if (count_ == 0) continue;
      const std::span<NearTarget> near = without_own_stencils(near_targets());
      if (near.empty()) continue;
      correct(near);
      if (found.empty()) found.reserve(2 * (last - first_));
      for (const NearTarget& target : near) found.push_back({target.index, target.correction});
    }
    return found;
  }

 private:
  bool is_copy(std::size_t i) const { return i >= network_.size(); }
  const SegmentCopy& copy(std::size_t i) const { return problem_.copies[i - network_.size()]; }

  /// As many segments from `first_` on as lie together.
  void take_bundle(std::size_t last) {
    if (!is_copy(first_)) last = std::min(last, network_.size());
    for (count_ = 0; count_ < bundle_size && first_ + count_ < last; ++count_) {
      const std::size_t i = first_ + count_;
      if (!is_copy(i) && !network_.has_segment(i)) return;
      const SegmentPlace& next = places_[count_] =
          is_copy(i) ? copy(i).placement : place(problem_.curves, i);
      if (count_ == 0) continue;
      const double reach = problem_.rule.reach * next.length;
      if (squared_norm(next.middle - places_[count_ - 1].middle) > reach * reach) return;
    }
  }

  std::span<NearTarget> near_targets() {
    BundleReach reach;
    Box middles;
    double longest = 0;
    for (std::size_t s = 0; s < count_; ++s) {
      const Vec3& middle = places_[s].middle;
      const double radius = problem_.rule.reach * places_[s].length;
      reach.x[s] = middle.x, reach.y[s] = middle.y, reach.z[s] = middle.z;
      reach.squared_radius[s] = radius * radius;
      middles.include(middle);
      longest = std::max(longest, radius);
    }
    const auto candidates = problem_.targets.find(middles, longest, candidates_);
    if (near_.size() < candidates.size()) near_.resize(2 * candidates.size());
    return std::span(near_).first(select_near(reach, candidates, near_));
  }

  /// A bit for each segment of the bundle that is in this node's stencil.
  std::uint32_t stencil_of(const NearTarget& node, bool is_inner_bundle) const {
    if (is_inner_bundle || problem_.is_inner[node.index] != 0) {
      // Of a node that lies before the bundle this wraps round, and so shifts all bits out too.
      const std::size_t last = node.index + stencil_segments - 1 - first_;
      constexpr std::uint64_t six = (1 << 2 * stencil_segments) - 1;
      const std::uint64_t bits =
          six << std::min<std::size_t>(last, 40) >> (2 * stencil_segments - 1);
      return is_copy(first_) ? 0 : static_cast<std::uint32_t>(bits);
    }
    std::uint32_t bits = 0;
    for (std::uint32_t left = node.segments; left != 0; left &= left - 1) {
      const int s = std::countr_zero(left);
      if (is_in_stencil(network_, node.index, node.point, places_[s])) bits |= 1U << s;
    }
    return bits;
  }

  std::span<NearTarget> without_own_stencils(std::span<NearTarget> near) const {
    if (problem_.is_inner.empty()) return near;
    const bool is_inner_bundle =
        !is_copy(first_) && std::ranges::count(problem_.is_inner.subspan(first_, count_), 0) == 0;
    std::size_t kept = 0;
    for (const NearTarget& target : near) {
      const std::uint32_t segments = target.segments & ~stencil_of(target, is_inner_bundle);
      near[kept] = target;
      near[kept].segments = segments;
      kept += segments != 0 ? 1 : 0;
    }
    return near.first(kept);
  }

  void correct(std::span<NearTarget> near) {
    for (std::size_t s = 0; s < count_; ++s) {
      const std::size_t i = first_ + s;
      SegmentRow& row = rows_[s];
      row.start = places_[s].start;
      row.middle = places_[s].middle;
      row.length = places_[s].length;
      row.sign = reverses(places_[s].flips) ? -1 : 1;
      row.shape = is_copy(i) ? copy(i).shape : problem_.curves.segment(network_.slot_of(i));
      for (int g = 0; g < problem_.rule.count; ++g) {
        row.summed[g] = row.shape.element(problem_.rule, g);
      }
    }
    correct_near(std::span(rows_).first(count_), problem_.rule, problem_.field, near);
  }

  const NearProblem& problem_;
  const Network& network_;
  std::size_t first_ = 0, count_ = 0;  ///< Of the bundle's segments.
  std::array<SegmentPlace, bundle_size> places_{};
  std::array<SegmentRow, bundle_size> rows_{};
  Buffer<CellList::Entry> candidates_;
  Buffer<NearTarget> near_;
};

}  // namespace

void add_near_segments(const Curves& curves, const GaussRule& rule, InducedField field,
                       const NearTargets& targets, double scale, std::span<Vec3> sums) {
  const Network& network = curves.network();
  const Communicator& communicator = network.context().communicator();
  Buffer<Reach> reaches(network.size());
  run_each(network.context().threads(), network.size(), [&](std::size_t i) {
    const SegmentPlace own = place(curves, i);
    reaches[i] = {own.middle, network.has_segment(i) ? rule.reach * own.length : 0};
  });
  const CellList cells(targets.points, bundle_breadth * mean_radius(reaches));
  const Buffer<SegmentCopy> copies =
      Nearby(communicator, network.domain(), Images::periodic_and_mirrored, reaches, cells.box())
          .fetch<SegmentCopy>(
              [&](std::size_t i, const Image& image) { return copy_segment(curves, i, image); });
  const std::vector<char> is_inner =
      targets.are_nodes ? find_inner_nodes(network, targets.points) : std::vector<char>();
  const NearProblem problem{curves, copies, rule, field, cells, is_inner};

  // The corrections are added up afterwards, in an order that does not depend on the threads.
  const std::size_t count = network.size() + copies.size();
  std::vector<std::vector<Correction>> found((count + segments_per_task - 1) / segments_per_task);
  run_tasks(network.context().threads(), found.size(), [&](std::size_t task, int /*thread*/) {
    const std::size_t first = task * segments_per_task;
    found[task] = Corrector(problem).corrections(first, std::min(count, first + segments_per_task));
  });
  for (const auto& corrections : found) {
    for (const auto& [target, value] : corrections) sums[target] += scale * value;
  }
}

}  // namespace weft

#include "solvers/tangle/near_segments.h"

#include <optional>

#include "base/threads.h"
#include "solvers/tangle/cell_list.h"
#include "solvers/tangle/nearby.h"

namespace weft {
namespace {

constexpr std::size_t segments_per_task = 512;
/// The narrowest piece of a segment. One that is still too near is left out, like a core.
constexpr double least_width = 0x1p-20;

/// A segment or an image of it, apart from its shape.
struct Placement {
  Vec3 start, middle;  ///< The middle is that of the chord.
  double length;
  std::int64_t id;
  Flips flips;
};

struct SegmentCopy {
  Placement placement;
  Segment shape;
};

Placement place(const Curves& curves, std::size_t node) {
  const Network& network = curves.network();
  const std::size_t k = network.slot_of(node);
  const Vec3 start = network.folded(node);
  return {start, start + 0.5 * network.chords()[k], curves.length(k), network.nodes()[node].id, 0};
}

SegmentCopy copy_segment(const Curves& curves, std::size_t node, const Image& image) {
  const Placement own = place(curves, node);
  Segment shape = curves.segment(curves.network().slot_of(node));
  for (Vec3& power : shape.powers) power = flipped(power, image.flips);
  return {{image(own.start), image(own.middle), own.length, own.id, image.flips}, shape};
}

/// Whether this very image of a segment is one of the six in a node's stencil.
bool is_in_stencil(const Network& network, std::size_t node, const Vec3& position,
                   const Placement& segment) {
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

/// One segment, made ready for all the targets near it.
class NearSegment {
 public:
  NearSegment(const Placement& placement, const Segment& shape, const GaussRule& rule,
              InducedField field)
      : placement_(placement), shape_(shape), rule_(rule), field_(field) {
    for (int g = 0; g < rule.count; ++g) coarse_[g] = shape.element(rule, g);
    for (int g = 0; g < 3; ++g) fine_[g] = shape.element(three_point_rule, g);
  }

  Vec3 correction(const Vec3& target) const {
    Vec3 sum{0, 0, 0};
    if (is_far(target - placement_.middle, 1)) {
      for (const LineElement& element : fine_) sum += field_of(element, target);
    } else {
      sum = bisect(target, 0, 0.5) + bisect(target, 0.5, 0.5);
    }
    for (int g = 0; g < rule_.count; ++g) sum = sum - field_of(coarse_[g], target);
    return reverses(placement_.flips) ? -1 * sum : sum;
  }

 private:
  bool is_far(const Vec3& distance, double width) const {
    const double reach = three_point_rule.reach * width * placement_.length;
    return !(squared_norm(distance) < reach * reach);
  }

  Vec3 field_of(const LineElement& element, const Vec3& target) const {
    return element_field(field_, element.length, target - (placement_.start + element.offset));
  }

  Vec3 bisect(const Vec3& target, double from, double width) const {
    if (!is_far(target - placement_.start - shape_.offset(from + width / 2), width)) {
      if (width <= least_width) return {0, 0, 0};
      return bisect(target, from, width / 2) + bisect(target, from + width / 2, width / 2);
    }
    Vec3 sum{0, 0, 0};
    for (int g = 0; g < 3; ++g) {
      sum += field_of(shape_.element(three_point_rule, g, from, width), target);
    }
    return sum;
  }

  const Placement& placement_;
  Segment shape_;
  const GaussRule& rule_;
  InducedField field_;
  std::array<LineElement, 3> coarse_, fine_;
};

struct Correction {
  std::size_t target;
  Vec3 value;
};

}  // namespace

std::vector<Vec3> near_segment_corrections(const Curves& curves, const GaussRule& rule,
                                           InducedField field, const NearTargets& targets) {
  const Network& network = curves.network();
  const Communicator& communicator = network.context().communicator();
  Buffer<Reach> reaches(network.size());
  run_each(network.context().threads(), network.size(), [&](std::size_t i) {
    const Placement own = place(curves, i);
    reaches[i] = {own.middle, network.has_segment(i) ? rule.reach * own.length : 0};
  });
  const CellList cells(targets.points, mean_radius(reaches));
  const Buffer<SegmentCopy> copies =
      Nearby(communicator, network.domain(), Images::periodic_and_mirrored, reaches, cells.box())
          .fetch<SegmentCopy>(
              [&](std::size_t i, const Image& image) { return copy_segment(curves, i, image); });

  // Each segment looks for its targets, since the reach is the segment's. The corrections are added
  // up afterwards, in an order that does not depend on the threads.
  const std::size_t count = network.size() + copies.size();
  std::vector<std::vector<Correction>> found((count + segments_per_task - 1) / segments_per_task);
  run_tasks(network.context().threads(), found.size(), [&](std::size_t task, int /*thread*/) {
    std::vector<std::uint32_t> scratch;
    std::vector<Correction> corrections;
    const std::size_t first = task * segments_per_task;
    for (std::size_t i = first; i < std::min(count, first + segments_per_task); ++i) {
      const SegmentCopy* copy = i < network.size() ? nullptr : &copies[i - network.size()];
      if (copy == nullptr && !network.has_segment(i)) continue;
      const Placement placement = copy != nullptr ? copy->placement : place(curves, i);
      std::optional<NearSegment> segment;
      for (const auto t : cells.find(placement.middle, rule.reach * placement.length, scratch)) {
        if (targets.are_nodes) {
          const bool is_plainly_own =
              copy == nullptr &&
              network.slot_of(i) + stencil_segments - network.slot_of(t) < 2 * stencil_segments &&
              network.are_folded_alike(i, t);
          if (is_plainly_own || is_in_stencil(network, t, targets.points[t], placement)) continue;
        }
        if (!segment) {
          const Segment shape = copy != nullptr ? copy->shape : curves.segment(network.slot_of(i));
          segment.emplace(placement, shape, rule, field);
        }
        corrections.push_back({t, segment->correction(targets.points[t])});
      }
    }
    found[task] = std::move(corrections);
  });

  std::vector<Vec3> sums(targets.points.size());
  for (const auto& corrections : found) {
    for (const auto& [target, value] : corrections) sums[target] += value;
  }
  return sums;
}

}  // namespace weft

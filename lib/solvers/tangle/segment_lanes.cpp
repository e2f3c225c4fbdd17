#include "solvers/tangle/segment_lanes.h"

#include <cstddef>

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/tangle/segment_lanes.cpp"
#include <hwy/foreach_target.h>

#include "base/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {
namespace {

using V = Vector<double>;
using Mask = hn::Mask<Tag<double>>;
using Vectors = std::array<V, 3>;
using MaskBits = std::array<std::uint8_t, 8>;

constexpr int width = lanes<double>;
static_assert(bundle_size % width == 0);

/// A piece that is then still too near is left out, like a core.
constexpr double narrowest_piece = 0x1p-20;

HWY_INLINE V all(double value) { return splat<double>(value); }
HWY_INLINE bool any(Mask mask) { return !hn::AllFalse(Tag<double>(), mask); }

HWY_INLINE Vectors from_to(const Vectors& from, const Vectors& to) {
  return {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
}

HWY_INLINE V squared(const Vectors& r) {
  return hn::MulAdd(r[0], r[0], hn::MulAdd(r[1], r[1], r[2] * r[2]));
}

/// A segment in each lane.
template <InducedField Field>
class SegmentLanes {
 public:
  /// Lanes beyond the last segment repeat it.
  SegmentLanes(std::span<const SegmentRow> segments, const GaussRule& rule) : rule_(rule) {
    std::array<const double*, width> rows;
    for (std::size_t lane = 0; lane < width; ++lane) {
      rows[lane] = &segments[std::min(lane, segments.size() - 1)].start.x;
    }
    load_rows<double>(rows.data(), columns, columns_.data());
    const V reach = all(three_point_rule.reach) * columns_[column(offsetof(SegmentRow, length))];
    squared_reach_ = reach * reach;
    for (int g = 0; g < 3; ++g) whole_[g] = element(g, 0, 1);
  }

  HWY_INLINE Vec3 correction(const Vec3& point, Mask chosen) const {
    const Vectors target{all(point.x), all(point.y), all(point.z)};
    const Vectors start = vectors(offsetof(SegmentRow, start));
    Vectors coarse{all(0), all(0), all(0)};
    for (int g = 0; g < rule_.count; ++g) {
      const std::size_t place = offsetof(SegmentRow, summed) + g * sizeof(LineElement);
      const Vectors offset = vectors(place);
      const Vectors source{start[0] + offset[0], start[1] + offset[1], start[2] + offset[2]};
      add_field(vectors(place + sizeof(Vec3)), from_to(source, target), chosen, coarse);
    }

    const Vectors from_start = from_to(start, target);
    const Vectors from_middle = from_to(vectors(offsetof(SegmentRow, middle)), target);
    const Mask near = hn::And(chosen, squared(from_middle) < squared_reach_);
    const Mask far = hn::AndNot(near, chosen);
    Vectors fine{all(0), all(0), all(0)};
    for (int g = 0; g < 3 && any(far); ++g) {
      add_field(whole_[g].length, from_to(whole_[g].offset, from_start), far, fine);
    }
    if (any(near)) add_halves(from_start, 0, 1, near, fine);

    const V sign = columns_[column(offsetof(SegmentRow, sign))];
    const Vectors sum = from_to(coarse, fine);
    return {lane_sum(sign * sum[0]), lane_sum(sign * sum[1]), lane_sum(sign * sum[2])};
  }

 private:
  struct Element {
    Vectors offset, length;
  };

  static constexpr std::size_t columns = sizeof(SegmentRow) / sizeof(double);
  static_assert(columns % block<double> == 0);

  static constexpr std::size_t column(std::size_t byte) { return byte / sizeof(double); }

  HWY_INLINE Vectors vectors(std::size_t byte) const {
    return {columns_[column(byte)], columns_[column(byte) + 1], columns_[column(byte) + 2]};
  }

  /// Horner's rule for the curve and for its derivative, which is scaled by `weight`.
  HWY_INLINE Element at(double place, double weight) const {
    const V u = all(place);
    Element found;
#pragma GCC unroll 3
    for (int a = 0; a < 3; ++a) {
      const V* const powers = &columns_[column(offsetof(SegmentRow, shape)) + a];
      V slope = powers[12];
      V value = hn::MulAdd(slope, u, powers[9]);
#pragma GCC unroll 3
      for (int k = 2; k >= 0; --k) {
        slope = hn::MulAdd(slope, u, value);
        value = hn::MulAdd(value, u, powers[3 * k]);
      }
      found.offset[a] = value * u;
      found.length[a] = all(weight) * hn::MulAdd(slope, u, value);
    }
    return found;
  }

  HWY_INLINE Element element(int g, double from, double size) const {
    return at(from + size * three_point_rule.places[g], size * three_point_rule.weights[g]);
  }

  static HWY_INLINE void add_field(const Vectors& length, const Vectors& r, Mask chosen,
                                   Vectors& sum) {
    const V square = squared(r);
    const V inverse =
        all(1) / (Field == InducedField::velocity ? square * hn::Sqrt(square) : hn::Sqrt(square));
    const V factor = hn::IfThenElseZero(hn::And(chosen, square > all(1e-200)), inverse);
#pragma GCC unroll 3
    for (int a = 0; a < 3; ++a) {
      const int b = (a + 1) % 3;
      const int c = (a + 2) % 3;
      const V term = Field == InducedField::velocity
                         ? hn::NegMulAdd(length[c], r[b], length[b] * r[c])
                         : length[a];
      sum[a] = hn::MulAdd(factor, term, sum[a]);
    }
  }

  /// Bisects the part [from, from + size] until each piece is far enough for three points.
  HWY_NOINLINE void add_halves(const Vectors& from_start, double from, double size, Mask chosen,
                               Vectors& sum) const {
    const double half = size / 2;
    for (const double first : {from, from + half}) {
      const Element middle = element(1, first, half);
      const Vectors gap = from_to(middle.offset, from_start);
      const Mask near = hn::And(chosen, squared(gap) < all(half * half) * squared_reach_);
      const Mask far = hn::AndNot(near, chosen);
      Vectors piece = sum;
      add_field(middle.length, gap, far, piece);
#pragma GCC unroll 2
      for (int g = 0; g < 3; g += 2) {
        const Element outer = element(g, first, half);
        add_field(outer.length, from_to(outer.offset, from_start), far, piece);
      }
      sum = piece;
      if (any(near) && half > narrowest_piece) add_halves(from_start, first, half, near, sum);
    }
  }

  std::array<V, columns> columns_;
  std::array<Element, 3> whole_;
  V squared_reach_;
  const GaussRule& rule_;
};

template <InducedField Field>
HWY_NOINLINE void correct_in_lanes(std::span<const SegmentRow> segments, const GaussRule& rule,
                                   std::span<NearTarget> targets) {
  for (std::size_t first = 0; first < segments.size(); first += width) {
    const SegmentLanes<Field> some(segments.subspan(first), rule);
    for (NearTarget& target : targets) {
      const MaskBits bits{
          static_cast<std::uint8_t>(target.segments >> first & ((1U << width) - 1))};
      if (bits[0] == 0) continue;
      target.correction +=
          some.correction(target.point, hn::LoadMaskBits(Tag<double>(), bits.data()));
    }
  }
}

}  // namespace

std::size_t select_in_reach(const BundleReach& reach, std::span<const CellList::Entry> candidates,
                            std::span<NearTarget> near) {
  const Tag<double> tag;
  std::size_t count = 0;
  for (const CellList::Entry& entry : candidates) {
    const Vectors point{all(entry.point.x), all(entry.point.y), all(entry.point.z)};
    std::uint32_t segments = 0;
    for (int first = 0; first < bundle_size; first += width) {
      const Vectors middle{hn::Load(tag, &reach.x[first]), hn::Load(tag, &reach.y[first]),
                           hn::Load(tag, &reach.z[first])};
      const V limit = hn::Load(tag, &reach.squared_radius[first]);
      MaskBits bits;
      hn::StoreMaskBits(tag, squared(from_to(middle, point)) < limit, bits.data());
      segments |= std::uint32_t{bits[0]} << first;
    }
    near[count] = {entry.point, {0, 0, 0}, entry.index, segments};
    count += segments != 0 ? 1 : 0;
  }
  return count;
}

void correct_targets(std::span<const SegmentRow> segments, const GaussRule& rule,
                     InducedField field, std::span<NearTarget> targets) {
  if (field == InducedField::velocity) {
    correct_in_lanes<InducedField::velocity>(segments, rule, targets);
  } else {
    correct_in_lanes<InducedField::potential>(segments, rule, targets);
  }
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(select_in_reach);
HWY_EXPORT(correct_targets);

std::size_t select_near(const BundleReach& reach, std::span<const CellList::Entry> candidates,
                        std::span<NearTarget> near) {
  return HWY_DYNAMIC_DISPATCH(select_in_reach)(reach, candidates, near);
}

void correct_near(std::span<const SegmentRow> segments, const GaussRule& rule, InducedField field,
                  std::span<NearTarget> targets) {
  HWY_DYNAMIC_DISPATCH(correct_targets)(segments, rule, field, targets);
}

}  // namespace weft
#endif

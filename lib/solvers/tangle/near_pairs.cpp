#include "solvers/tangle/near_pairs.h"

#include <numbers>
#include <utility>

#include "base/error.h"
#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/tangle/near_pairs.cpp"
#include <hwy/foreach_target.h>

#include "tree/radial-inl.h"

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {
namespace {

/// A target's pairs go through two loops: one finds their distances and cross products, and one
/// weighs them. A single loop would be one chain too long for the processor to overlap.
template <class T, InducedField Field>
class PairSum {
 public:
  static HWY_NOINLINE double sum(const NearSources<T>& sources, std::span<const Vec3> targets,
                                 std::span<Vec3> sums) {
    PairSum self(sources);
    const double inverse_length = sources.scale / gain;
    const double unit = (is_velocity ? inverse_length * inverse_length / gain : inverse_length) /
                        (4 * std::numbers::pi);
    double closeness = 0;
    for (std::size_t i = 0; i < targets.size(); ++i) {
      sums[i] = unit * self.sum_at(targets[i]);
      if constexpr (is_float) {
        const double square = hn::GetLane(hn::MinOfLanes(Tag<T>(), self.least_square_));
        closeness += 1 / (square * square);
      }
    }
    return closeness * std::pow(sources.scale, 4);
  }

 private:
  using V = Vector<T>;
  using Inverse = Radial<T, Profile::newton>;
  static constexpr bool is_float = std::is_same_v<T, float>;
  static constexpr bool is_velocity = Field == InducedField::velocity;
  static constexpr double gain = Inverse::gain;
  static constexpr int together = 4;
  static constexpr int capacity = 64;
  static_assert(lanes<T> <= static_cast<int>(NearRows::padding));

  struct Pairs {
    V square;
    std::array<V, 3> term;
  };

  struct Slots {
    std::size_t first, last;
  };

  explicit PairSum(const NearSources<T>& sources)
      : sources_(sources), terms_(static_cast<int>(sources.smooth_polynomial.size())) {
    const double cutoff = sources.rows.cutoff * sources.scale;
    squared_cutoff_ = cutoff * cutoff;
    const double unit = std::pow(gain / cutoff, is_velocity ? 3 : 1);
    for (int i = 0; i < terms_; ++i) {
      polynomial_.at(i) = static_cast<T>(unit * sources.smooth_polynomial[i]);
    }
  }

  /// The part of each of the nine rows around a target that its sphere can touch.
  HWY_INLINE std::array<Slots, 9> slots_near(const Vec3& target) const {
    const NearRows& rows = sources_.rows;
    const Vec3 p = rows.place(target);
    const int y = std::clamp(static_cast<int>(p.y), 1, rows.along_y - 2);
    const int z = std::clamp(static_cast<int>(p.z), 1, rows.along_z - 2);
    const std::array<double, 3> y_gaps{p.y - y, 0, y + 1 - p.y};
    const std::array<double, 3> z_gaps{p.z - z, 0, z + 1 - p.z};
    std::array<Slots, 9> slots;
#pragma GCC unroll 9
    for (int n = 0; n < 9; ++n) {
      const double room = 1 - y_gaps[n % 3] * y_gaps[n % 3] - z_gaps[n / 3] * z_gaps[n / 3];
      const double half_chord = std::sqrt(static_cast<float>(std::abs(room))) + 1e-6;
      const auto first = static_cast<int>((p.x - half_chord) * NearRows::bins_per_cutoff);
      const auto last = static_cast<int>((p.x + half_chord) * NearRows::bins_per_cutoff) + 1;
      const std::size_t row = std::size_t{1} * (z + n / 3 - 1) * rows.along_y + y + n % 3 - 1;
      const std::uint32_t* const starts = &sources_.starts[row * rows.along_x];
      const int end = first + static_cast<int>(room > 0) * (last - first);
      slots[n] = {starts[first] + row * NearRows::padding, starts[end] + row * NearRows::padding};
    }
    return slots;
  }

  HWY_INLINE Vec3 sum_at(const Vec3& target) {
    const Tag<T> tag;
    std::array<V, 3> high;
    std::array<V, 3> low;
    for (int a = 0; a < 3; ++a) {
      const double coordinate = (target[a] - sources_.origin[a]) * sources_.scale;
      high[a] = splat<T>(high_part<T>(coordinate));
      low[a] = splat<T>(coordinate - high_part<T>(coordinate));
    }
    const auto [highs, lows, w] = std::array{sources_.high, sources_.low, sources_.strength};
    sum_.fill(hn::Zero(tag));
    least_square_ = splat<T>(squared_cutoff_);
    int count = 0;
    for (const auto [first, last] : slots_near(target)) {
      for (std::size_t j = first; j < last; j += lanes<T>) {
        std::array<V, 3> d;
        std::array<V, 3> term;
        for (int a = 0; a < 3; ++a) {
          d[a] = high[a] - hn::LoadU(tag, highs[a] + j);
          if constexpr (is_float) d[a] += low[a] - hn::LoadU(tag, lows[a] + j);
          term[a] = hn::LoadU(tag, w[a] + j);
        }
        if constexpr (is_velocity) {
          term = {hn::NegMulAdd(term[2], d[1], term[1] * d[2]),
                  hn::NegMulAdd(term[0], d[2], term[2] * d[0]),
                  hn::NegMulAdd(term[1], d[0], term[0] * d[1])};
        }
        pairs_[count].square = hn::MulAdd(d[0], d[0], hn::MulAdd(d[1], d[1], d[2] * d[2]));
        for (int a = 0; a < 3; ++a) pairs_[count].term[a] = term[a];
        if (HWY_UNLIKELY(++count == capacity)) weigh(std::exchange(count, 0));
      }
    }
    for (; count % together != 0; ++count) {
      pairs_[count] = {splat<T>(squared_cutoff_), {hn::Zero(tag), hn::Zero(tag), hn::Zero(tag)}};
    }
    weigh(count);
    return {lane_sum(sum_[0]), lane_sum(sum_[1]), lane_sum(sum_[2])};
  }

  HWY_NOINLINE void weigh(int count) {
    const Inverse inverse(0);
    const V squared_cutoff = splat<T>(squared_cutoff_);
    const V stretch = splat<T>(2 / squared_cutoff_);
    std::array<V, 3> sum{sum_[0], sum_[1], sum_[2]};
    V least_square = least_square_;
    for (const Pairs* pairs = pairs_.data(); pairs < pairs_.data() + count; pairs += together) {
      std::array<V, together> t;
      std::array<V, together> smooth;
      for (int v = 0; v < together; ++v) {
        t[v] = hn::MulAdd(pairs[v].square, stretch, splat<T>(-1));
        smooth[v] = hn::Set(Tag<T>(), polynomial_[terms_ - 1]);
      }
      for (int i = terms_ - 2; i >= 0; --i) {
        const V coefficient = hn::Set(Tag<T>(), polynomial_[i]);
        for (int v = 0; v < together; ++v) smooth[v] = hn::MulAdd(smooth[v], t[v], coefficient);
      }
#pragma GCC unroll 4
      for (int v = 0; v < together; ++v) {
        const V square = pairs[v].square;
        const V root = inverse.root(square);
        const V near = is_velocity ? hn::MulSub(root * root, root, smooth[v]) : root - smooth[v];
        const V factor = hn::IfThenElseZero(square < squared_cutoff, near);
        for (int a = 0; a < 3; ++a) sum[a] = hn::MulAdd(factor, pairs[v].term[a], sum[a]);
        if constexpr (is_float) least_square = hn::Min(least_square, square);
      }
    }
    for (int a = 0; a < 3; ++a) sum_[a] = sum[a];
    least_square_ = least_square;
  }

  std::array<Pairs, capacity> pairs_;
  std::array<V, 3> sum_;
  V least_square_;
  const NearSources<T>& sources_;
  double squared_cutoff_;
  int terms_;
  std::array<T, 40> polynomial_{};
};

}  // namespace

double sum_floats(const NearSources<float>& sources, std::span<const Vec3> targets,
                  std::span<Vec3> sums) {
  return PairSum<float, InducedField::velocity>::sum(sources, targets, sums);
}

double sum_doubles(const NearSources<double>& sources, InducedField field,
                   std::span<const Vec3> targets, std::span<Vec3> sums) {
  return field == InducedField::velocity
             ? PairSum<double, InducedField::velocity>::sum(sources, targets, sums)
             : PairSum<double, InducedField::potential>::sum(sources, targets, sums);
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(sum_floats);
HWY_EXPORT(sum_doubles);

NearRows::NearRows(const Box& targets, double range) : cutoff(range), inverse_cutoff(1 / range) {
  // The excess keeps rounding from carrying a target's sphere past the last bin.
  const Vec3 margin = 1.01 * Vec3{cutoff, cutoff, cutoff};
  reach = {targets.lower - margin, targets.upper + margin};
  const Vec3 size = place(reach.upper);
  along_x = static_cast<int>(size.x * bins_per_cutoff) + 1;
  along_y = static_cast<int>(size.y) + 1;
  along_z = static_cast<int>(size.z) + 1;
}

double sum_near_pairs(const NearSources<float>& sources, InducedField field,
                      std::span<const Vec3> targets, std::span<Vec3> sums) {
  if (field != InducedField::velocity) fail(Status::internal, "floats give only velocities");
  return HWY_DYNAMIC_DISPATCH(sum_floats)(sources, targets, sums);
}

double sum_near_pairs(const NearSources<double>& sources, InducedField field,
                      std::span<const Vec3> targets, std::span<Vec3> sums) {
  return HWY_DYNAMIC_DISPATCH(sum_doubles)(sources, field, targets, sums);
}

}  // namespace weft
#endif

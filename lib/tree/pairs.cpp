#include "tree/pairs.h"

#include "base/high_part.h"
#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tree/pairs.cpp"
#include <hwy/foreach_target.h>

#include "tree/radial-inl.h"

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {
namespace {

/// A tile's sources and their reactions stay in the first-level cache while its targets pass by.
constexpr int tile_targets = 128;
constexpr int tile_sources = 448;
constexpr int padded_sources = tile_sources + 16;

/// Idle lanes hold no strength, and sit this far away along each axis: outside all the points.
constexpr double far_away = 64;

struct Tile {
  Run targets;
  std::span<const Run> sources;
};

/// How a coordinate is held. Floats are taken from a point of the tile. The high and the low part
/// of two are differenced separately, so that close pairs keep their digits.
enum class Digits : std::uint8_t { one_float, two_floats, one_double };

template <Digits Held, Law Field, Profile Kind, bool Mutual>
class TileSum {
 public:
  /// Returns false, having added nothing, if a pair is too close for the digits.
  static HWY_NOINLINE bool add(const PairLaw& law, const Tile& tile, Columns& results) {
    TileSum self(tile);
    const Radial<T, Kind> radial(law.softening.length);
    const V limit = splat<T>(is_rough ? self.most_squared_pulls(law.spare_error) : 0);
    for (std::size_t i = 0; i < tile.targets.count; ++i) {
      self.sum_at(i, radial);
      if (is_rough && !hn::AllTrue(Tag<T>(), self.squared_pulls_ < limit)) return false;
    }
    if (is_split && !self.is_accurate()) return false;
    self.add_to(results);
    return true;
  }

 private:
  static constexpr bool is_rough = Held == Digits::one_float;
  static constexpr bool is_split = Held == Digits::two_floats;
  static constexpr bool is_float = is_rough || is_split;
  using T = std::conditional_t<is_float, float, double>;
  using V = Vector<T>;
  using Row = std::array<T, padded_sources>;
  static constexpr int components = strength_components(Field);
  static constexpr int outputs = Field == Law::laplace ? 4 : 3;

  explicit TileSum(const Tile& tile)
      : tile_(tile), origin_(tile.targets.bodies->at(tile.targets.first)) {
    for (const Run& run : tile.sources) stage(run);
    pad();
    if constexpr (Mutual) {
      for (Row& reaction : reactions_) std::fill_n(reaction.begin(), size_, T{0});
    }
  }

  HWY_INLINE void stage(const Run& run) {
    const Tag<double> tag;
    const Bodies bodies = *run.bodies;
    const std::size_t size = size_;
    if (!Mutual && run.bodies == tile_.targets.bodies && run.first < tile_.targets.last() &&
        tile_.targets.first < run.last()) {
      own_ = run;
      own_slot_ = size_;
    }
    const std::array<double, 3> origin{origin_.x, origin_.y, origin_.z};
    for (std::size_t j = 0; j < run.count; j += lanes<double>) {
      for (int axis = 0; axis < 3; ++axis) {
        auto coordinate = hn::LoadU(tag, bodies.position[axis] + run.first + j);
        if constexpr (is_float) coordinate -= hn::Set(tag, origin[axis]);
        if constexpr (is_split) {
          const hn::Rebind<float, Tag<double>> narrow;
          const auto high = hn::DemoteTo(narrow, coordinate);
          hn::StoreU(high, narrow, &high_[axis][size + j]);
          store_as(coordinate - hn::PromoteTo(tag, high), &low_[axis][size + j]);
        } else {
          store_as(coordinate, &high_[axis][size + j]);
        }
      }
      auto square = hn::Zero(tag);
      for (int c = 0; c < components; ++c) {
        const auto strength = hn::LoadU(tag, bodies.strength[c] + run.first + j);
        store_as(strength, &strengths_[c][size + j]);
        square = hn::MulAdd(strength, strength, square);
      }
      if constexpr (is_split) store_as(square, &squared_strengths_[size + j]);
    }
    size_ += run.count;
  }

  /// Fills the last vector with idle lanes.
  HWY_INLINE void pad() {
    const auto fill = [&](Row& row, double value)
                          HWY_ATTR { hn::StoreU(splat<T>(value), Tag<T>(), &row[size_]); };
    for (int axis = 0; axis < 3; ++axis) fill(high_[axis], idle_coordinate(axis));
    for (Row& low : low_) fill(low, 0);
    for (Row& strength : strengths_) fill(strength, 0);
    if constexpr (is_split) fill(squared_strengths_, 0);
    count_ = size_;
    size_ = (size_ + lanes<T> - 1) / lanes<T> * lanes<T>;
  }

  HWY_INLINE double idle_coordinate(int axis) const {
    return far_away + (is_float ? 0 : origin_[axis]);
  }

  /// One float puts an error of about 2^-24 of the largest coordinate into each difference, and so
  /// twice that times q/r^3 into each term. This is how large each lane's sum of 1/r^6 may then be.
  HWY_INLINE double most_squared_pulls(double spare_error) const {
    const Tag<T> tag;
    V coordinates = hn::Zero(tag);
    V strengths = coordinates;
    for (std::size_t j = 0; j < size_; j += lanes<T>) {
      const auto in_use = hn::FirstN(tag, count_ - j);
      for (const Row& row : high_) {
        coordinates =
            hn::Max(coordinates, hn::IfThenElseZero(in_use, hn::Abs(hn::Load(tag, &row[j]))));
      }
      for (const Row& row : strengths_) {
        strengths = hn::Max(strengths, hn::Abs(hn::Load(tag, &row[j])));
      }
    }
    double coordinate = hn::GetLane(hn::MaxOfLanes(tag, coordinates));
    double strength = hn::GetLane(hn::MaxOfLanes(tag, strengths));
    const Run& targets = tile_.targets;
    for (std::size_t i = targets.first; i < targets.last(); ++i) {
      const Vec3 at = targets.bodies->at(i) - origin_;
      coordinate = std::max(coordinate, std::max({std::abs(at.x), std::abs(at.y), std::abs(at.z)}));
      for (int c = 0; Mutual && c < components; ++c) {
        strength = std::max(strength, std::abs(targets.bodies->strength[c][i]));
      }
    }
    constexpr double gain = Radial<T, Kind>::gain;
    const double pull =
        gain * gain * gain * spare_error / (0x1p-23 * coordinate * strength + 1e-300);
    return std::min(1e37, pull * pull * static_cast<double>(targets.count) / lanes<T>);
  }

  struct Target {
    std::array<V, 3> high, low;
    std::array<V, components> strength;
    V squared_strength;
  };

  HWY_INLINE void sum_at(std::size_t i, const Radial<T, Kind>& radial) {
    const Bodies& bodies = *tile_.targets.bodies;
    const std::size_t index = tile_.targets.first + i;
    Target target;
    target.squared_strength = hn::Zero(Tag<T>());
    for (int axis = 0; axis < 3; ++axis) {
      const double coordinate = bodies.position[axis][index] - (is_float ? origin_[axis] : 0);
      target.high[axis] = splat<T>(is_split ? high_part<T>(coordinate) : coordinate);
      if constexpr (is_split) {
        target.low[axis] = splat<T>(coordinate - high_part<T>(coordinate));
        largest_coordinate_ = std::max(largest_coordinate_, std::abs(coordinate));
      }
    }
    for (int c = 0; c < components; ++c) {
      target.strength[c] = splat<T>(Mutual ? bodies.strength[c][index] : 0);
      target.squared_strength += target.strength[c] * target.strength[c];
    }

    // The target's own slot is idle while it is the target, which spares the loop a mask. Whole
    // vectors are changed, since loading one just after a store to a part of it stalls.
    const Tag<T> tag;
    const bool is_source = !Mutual && index >= own_.first && index < own_.last();
    const std::size_t slot = own_slot_ + index - own_.first;
    const std::size_t start = slot / lanes<T> * lanes<T>;
    const auto row = [&](int c) HWY_ATTR { return c < components ? &strengths_[c] : &high_[0]; };
    std::array<V, components + 1> saved{};
    for (int c = 0; is_source && c <= components; ++c) {
      const auto is_self = hn::Iota(tag, 0) == hn::Set(tag, static_cast<int>(slot - start));
      const V idle = splat<T>(c < components ? 0 : idle_coordinate(0));
      saved[c] = hn::Load(tag, row(c)->data() + start);
      hn::Store(hn::IfThenElse(is_self, idle, saved[c]), tag, row(c)->data() + start);
    }
    sweep(target, radial, i);
    for (int c = 0; is_source && c <= components; ++c) {
      hn::Store(saved[c], tag, row(c)->data() + start);
    }
  }

  /// A vector of sources as one target sees them.
  struct Pairs {
    std::array<V, 3> d;  ///< Source less target.
    V squared_distance;
    V root;
  };

  HWY_INLINE Pairs pairs_at(const Target& target, const Radial<T, Kind>& radial,
                            std::size_t j) const {
    std::array<V, 3> d;
    for (int axis = 0; axis < 3; ++axis) {
      d[axis] = hn::Load(Tag<T>(), &high_[axis][j]) - target.high[axis];
      if constexpr (is_split) d[axis] += hn::Load(Tag<T>(), &low_[axis][j]) - target.low[axis];
    }
    const V squared_distance = hn::MulAdd(d[0], d[0], hn::MulAdd(d[1], d[1], d[2] * d[2]));
    return {d, squared_distance, radial.root(squared_distance)};
  }

  HWY_INLINE void sweep(const Target& target, const Radial<T, Kind>& radial, std::size_t i) {
    const V zero = hn::Zero(Tag<T>());
    std::array<V, 4> sum{zero, zero, zero, zero};
    V closeness = is_rough ? zero : closeness_;
    V squared_terms = squared_terms_;
    const auto add = [&](const Pairs& pairs, std::size_t j) HWY_ATTR {
      const auto& d = pairs.d;
      const auto [potential, pull] = radial.factors(pairs.squared_distance, pairs.root);
      if constexpr (is_rough) closeness += pull;
      if constexpr (is_split) {
        closeness =
            Kind == Profile::newton ? closeness + pull : hn::Min(closeness, pairs.squared_distance);
        V weight = hn::Load(Tag<T>(), &squared_strengths_[j]);
        if constexpr (Mutual) weight += target.squared_strength;
        squared_terms = hn::MulAdd(weight, potential * pull, squared_terms);
      }
      if constexpr (Field == Law::laplace) {
        add_laplace(target, j, d, potential, pull, sum);
      } else {
        add_biot_savart(target, j, {pull * d[0], pull * d[1], pull * d[2]}, sum);
      }
    };
    // The roots run a vector ahead. Their chain is longer than most processors look ahead.
    const std::size_t last = size_ - lanes<T>;
    Pairs present = pairs_at(target, radial, 0);
    for (std::size_t j = 0; j < last; j += lanes<T>) {
      const Pairs next = pairs_at(target, radial, j + lanes<T>);
      add(present, j);
      present = next;
    }
    add(present, last);
    if constexpr (is_rough) squared_pulls_ = hn::MulAdd(closeness, closeness, squared_pulls_);
    closeness_ = closeness;
    squared_terms_ = squared_terms;
    sums_[i] = {};
    add_lane_sums<T>(sum.data(), 4, sums_[i].data());
  }

  HWY_INLINE void add_laplace(const Target& target, std::size_t j, const std::array<V, 3>& d,
                              V potential, V pull, std::array<V, 4>& sum) {
    const V charge = hn::Load(Tag<T>(), &strengths_[0][j]);
    const V pull_on_target = charge * pull;
    for (int axis = 0; axis < 3; ++axis) sum[axis] = hn::MulAdd(pull_on_target, d[axis], sum[axis]);
    sum[3] = hn::MulAdd(charge, potential, sum[3]);
    if constexpr (Mutual) {
      const V pull_on_source = target.strength[0] * pull;
      for (int axis = 0; axis < 3; ++axis) {
        set_reaction(axis, j, hn::NegMulAdd(pull_on_source, d[axis], reaction(axis, j)));
      }
      set_reaction(3, j, hn::MulAdd(target.strength[0], potential, reaction(3, j)));
    }
  }

  /// With e = (source - target) / r^3, the target gets e x w and the source its own w x e.
  HWY_INLINE void add_biot_savart(const Target& target, std::size_t j, const std::array<V, 3>& e,
                                  std::array<V, 4>& sum) {
    std::array<V, 3> w;
    for (int c = 0; c < 3; ++c) w[c] = hn::Load(Tag<T>(), &strengths_[c][j]);
    for (int axis = 0; axis < 3; ++axis) {
      const int a = (axis + 1) % 3;
      const int b = (axis + 2) % 3;
      sum[axis] = hn::NegMulAdd(e[b], w[a], hn::MulAdd(e[a], w[b], sum[axis]));
      if constexpr (Mutual) {
        const V first = hn::MulAdd(target.strength[a], e[b], reaction(axis, j));
        set_reaction(axis, j, hn::NegMulAdd(target.strength[b], e[a], first));
      }
    }
  }

  HWY_INLINE V reaction(int column, std::size_t j) const {
    return hn::Load(Tag<T>(), &reactions_[column][j]);
  }
  HWY_INLINE void set_reaction(int column, std::size_t j, V value) {
    hn::Store(value, Tag<T>(), &reactions_[column][j]);
  }

  /// Two floats hold 48 bits, of which a separation must keep 24; and 1/r^4 must not overflow.
  HWY_INLINE bool is_accurate() const {
    const double closest = std::max(0x1p-24 * largest_coordinate_, 2e-9);
    if constexpr (Kind == Profile::newton) {
      const double largest = Radial<T, Kind>::gain / closest;
      return hn::AllTrue(Tag<T>(), closeness_ < splat<T>(largest * largest * largest));
    } else {
      return hn::AllTrue(Tag<T>(), closeness_ > splat<T>(closest * closest));
    }
  }

  HWY_INLINE void add_to(Columns& results) const {
    constexpr double gain = Radial<T, Kind>::gain;
    if constexpr (is_split) {
      results[terms_column][tile_.targets.first] +=
          lane_sum(squared_terms_) / (gain * gain * gain * gain);
    }
    std::array<double*, outputs> columns;
    for (int c = 0; c < outputs; ++c) columns[c] = results[c];
    for (std::size_t i = 0; i < tile_.targets.count; ++i) {
      const std::size_t row = tile_.targets.first + i;
      for (int c = 0; c < outputs; ++c) columns[c][row] += unit(c) * sums_[i][c];
    }
    if constexpr (Mutual) {
      std::size_t slot = 0;
      for (const Run& run : tile_.sources) {
        add_reactions(run, slot, columns);
        slot += run.count;
      }
    }
  }

  static constexpr double unit(int column) {
    constexpr double gain = Radial<T, Kind>::gain;
    return column == potential_column ? 1 / gain : 1 / (gain * gain * gain);
  }

  /// The last vector overlaps the one before, and is read first and written last. That leaves
  /// no odd end for a branch to mispredict, and touches no row of another thread.
  HWY_INLINE void add_reactions(Run run, std::size_t slot,
                                std::array<double*, outputs> columns) const {
    const Tag<double> tag;
    if (run.count < lanes<double>) {
      for (std::size_t j = 0; j < run.count; ++j) {
        for (int c = 0; c < outputs; ++c) {
          columns[c][run.first + j] += unit(c) * reactions_[c][slot + j];
        }
      }
      return;
    }
    const auto total = [&](int c, std::size_t j) HWY_ATTR {
      return hn::MulAdd(load_doubles(&reactions_[c][slot + j]), splat<double>(unit(c)),
                        hn::LoadU(tag, columns[c] + run.first + j));
    };
    const std::size_t last = run.count - lanes<double>;
    std::array<Vector<double>, outputs> ends;
    for (int c = 0; c < outputs; ++c) ends[c] = total(c, last);
    for (std::size_t j = 0; j < last; j += lanes<double>) {
      for (int c = 0; c < outputs; ++c) hn::StoreU(total(c, j), tag, columns[c] + run.first + j);
    }
    for (int c = 0; c < outputs; ++c) hn::StoreU(ends[c], tag, columns[c] + run.first + last);
  }

  // The arrays are left unset, since clearing them would cost as much as a small tile.
  alignas(64) std::array<Row, 3> high_;
  alignas(64) std::array<Row, is_split ? 3 : 0> low_;
  alignas(64) std::array<Row, components> strengths_;
  alignas(64) Row squared_strengths_;
  alignas(64) std::array<Row, Mutual ? outputs : 0> reactions_;
  std::array<std::array<T, 4>, tile_targets> sums_;
  /// The sum of all pulls, which bounds the largest and costs no multiplier's time; with softening,
  /// the least squared distance.
  V closeness_ = splat<T>(Kind == Profile::newton ? 0 : 1);
  V squared_terms_ = hn::Zero(Tag<T>());
  /// The squares of each target's sum of pulls, which bound the sum of their squares.
  V squared_pulls_ = hn::Zero(Tag<T>());
  const Tile& tile_;
  Vec3 origin_;
  double largest_coordinate_ = 0;
  std::size_t count_ = 0, size_ = 0;  ///< Without and with the idle lanes.
  Run own_{nullptr, 0, 0};  ///< The sources among which the targets are, and their first slot.
  std::size_t own_slot_ = 0;
};

template <Law Field, bool Mutual>
void add_tile(const PairLaw& law, const Tile& tile, Columns& results) {
  with_profile(law.softening, [&](auto kind) {
    using enum Digits;
    if (law.precision == Precision::single) {
      if (law.spare_error > 0 &&
          TileSum<one_float, Field, kind(), Mutual>::add(law, tile, results)) {
        return;
      }
      if (TileSum<two_floats, Field, kind(), Mutual>::add(law, tile, results)) return;
    }
    TileSum<one_double, Field, kind(), Mutual>::add(law, tile, results);
  });
}

template <bool Mutual>
void add_tiles(const PairLaw& law, const Run& targets, std::span<const Run> sources,
               Columns& results) {
  // In double, a source takes 7/5 of the room.
  const std::size_t capacity =
      law.precision == Precision::single ? tile_sources : tile_sources * 5 / 7;
  std::array<Run, 64> pieces;
  std::size_t piece_count = 0;
  std::size_t size = 0;
  const auto flush = [&] {
    for (std::size_t first = targets.first; first < targets.last(); first += tile_targets) {
      const Tile tile{
          {targets.bodies, first, std::min<std::size_t>(tile_targets, targets.last() - first)},
          std::span(pieces).first(piece_count)};
      if (law.law == Law::laplace) {
        add_tile<Law::laplace, Mutual>(law, tile, results);
      } else {
        add_tile<Law::biot_savart, Mutual>(law, tile, results);
      }
    }
    piece_count = size = 0;
  };
  for (Run rest : sources) {
    while (rest.count > 0) {
      const std::size_t count = std::min(rest.count, capacity - size);
      pieces[piece_count++] = {rest.bodies, rest.first, count};
      size += count;
      rest = {rest.bodies, rest.first + count, rest.count - count};
      if (size == capacity || piece_count == pieces.size()) flush();
    }
  }
  if (size > 0) flush();
}

}  // namespace

void add_one_way(const PairLaw& law, const Run& targets, std::span<const Run> sources,
                 Columns& results) {
  add_tiles<false>(law, targets, sources, results);
}

void add_both_ways(const PairLaw& law, const Run& targets, std::span<const Run> sources,
                   Columns& results) {
  add_tiles<true>(law, targets, sources, results);
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(add_one_way);
HWY_EXPORT(add_both_ways);

void add_pairs(const PairLaw& law, const Run& targets, std::span<const Run> sources,
               Columns& results) {
  HWY_DYNAMIC_DISPATCH(add_one_way)(law, targets, sources, results);
}

void add_mutual_pairs(const PairLaw& law, const Run& targets, std::span<const Run> partners,
                      Columns& results) {
  HWY_DYNAMIC_DISPATCH(add_both_ways)(law, targets, partners, results);
}

}  // namespace weft
#endif

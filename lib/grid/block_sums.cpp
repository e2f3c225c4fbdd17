#include "grid/block_sums.h"

#include <cstdint>
#include <limits>

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "grid/block_sums.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// The values of one stencil along one axis that a block holds.
struct OwnedTerms {
  int count;
  std::array<std::ptrdiff_t, AxisWeights::most_width> offsets;
  std::array<double, AxisWeights::most_width> weights;
};

/// Its axes are in the order of their strides.
template <class Real>
class BlockKernel {
 public:
  BlockKernel(Real* first, const BlockArray& array, const PointStencils& stencils) : first_(first) {
    const Index3 order = array.axes_by_stride();
    for (int a = 0; a < 3; ++a) {
      axes_[a] = stencils.axes[order[a]];
      block_[a] = array.block[order[a]];
      stride_[a] = array.field.stride[order[a]];
      periods_[a] = stencils.periods[order[a]];
    }
  }

  HWY_INLINE double sum(std::size_t point) const {
    const Real* const corner = whole_cube(point);
    return corner == nullptr ? sum_in_general(point) : sum_of_cube(point, corner);
  }

  /// Subtracts or adds a period where that brings a stencil into the block. A point whose stencil
  /// is not all inside gets a negative offset.
  HWY_INLINE void find_corners(std::size_t points, std::int32_t* corners) const {
    const hn::ScalableTag<std::int32_t> tag;
    const auto all = [&](std::int64_t value)
                         HWY_ATTR { return hn::Set(tag, static_cast<std::int32_t>(value)); };
    for (std::size_t i = 0; i < points; i += hn::Lanes(tag)) {
      auto corner = all(0);
      auto is_outside = hn::FirstN(tag, 0);
      for (int a = 0; a < 3; ++a) {
        auto first = all(0);
        auto count = all(0);
        hn::LoadInterleaved2(tag, &axes_[a]->indices[i].first, first, count);
        const auto last = all(block_[a].count - 4);
        first = first - all(block_[a].first);
        first = first + hn::IfThenElseZero(first < all(0), all(periods_[a]));
        first = first - hn::IfThenElseZero(first > last, all(periods_[a]));
        const auto misses = hn::Or(hn::Or(first < all(0), last < first), count < all(4));
        is_outside = hn::Or(is_outside, misses);
        corner = corner + hn::IfThenZeroElse(misses, first) * all(stride_[a]);
      }
      hn::StoreU(hn::IfThenElse(is_outside, all(-1), corner), tag, corners + i);
    }
  }

  HWY_INLINE double sum_of_cube(std::size_t point, const Real* corner) const {
    const double* const across = axes_[1]->of(point);
    V total = hn::Zero(RowTag());
    for (int i = 0; i < 4; i += row_lanes) {
      V row_sum = hn::Zero(RowTag());
#pragma GCC unroll 4
      for (int k = 0; k < 4; ++k) {
        const Real* const rows = corner + k * stride_[2] + i;
        V plane = hn::Set(RowTag(), across[0]) * load(rows);
#pragma GCC unroll 3
        for (int j = 1; j < 4; ++j) {
          plane = hn::MulAdd(hn::Set(RowTag(), across[j]), load(rows + j * stride_[1]), plane);
        }
        row_sum = hn::MulAdd(hn::Set(RowTag(), axes_[2]->of(point)[k]), plane, row_sum);
      }
      total = hn::MulAdd(hn::LoadU(RowTag(), axes_[0]->of(point) + i), row_sum, total);
    }
    return hn::GetLane(hn::SumOfLanes(RowTag(), total));
  }

  HWY_INLINE void add(std::size_t point, double amount) const {
    Real* const corner = whole_cube(point);
    if (corner == nullptr) return add_in_general(point, amount);
    for (int i = 0; i < 4; i += row_lanes) {
      const V row = hn::Set(RowTag(), amount) * hn::LoadU(RowTag(), axes_[0]->of(point) + i);
      for (int k = 0; k < 4; ++k) {
        const V plane = hn::Set(RowTag(), axes_[2]->of(point)[k]) * row;
#pragma GCC unroll 4
        for (int j = 0; j < 4; ++j) {
          Real* const values = corner + k * stride_[2] + j * stride_[1] + i;
          store(hn::MulAdd(hn::Set(RowTag(), axes_[1]->of(point)[j]), plane, load(values)), values);
        }
      }
    }
  }

 private:
  using RowTag = hn::CappedTag<double, 4>;
  using RealTag = hn::Rebind<Real, RowTag>;
  using V = hn::Vec<RowTag>;
  static constexpr int row_lanes = static_cast<int>(hn::MaxLanes(RowTag()));

  static HWY_INLINE V load(const Real* values) {
    if constexpr (std::is_same_v<Real, double>) {
      return hn::LoadU(RowTag(), values);
    } else {
      return hn::PromoteTo(RowTag(), hn::LoadU(RealTag(), values));
    }
  }

  static HWY_INLINE void store(V row, Real* values) {
    if constexpr (std::is_same_v<Real, double>) {
      hn::StoreU(row, RowTag(), values);
    } else {
      hn::StoreU(hn::DemoteTo(RealTag(), row), RealTag(), values);
    }
  }

  /// The first value of a stencil of 4^3 values, if all are in the block and its rows have no gaps.
  HWY_INLINE Real* whole_cube(std::size_t point) const {
    if (stride_[0] != 1) return nullptr;
    std::ptrdiff_t offset = 0;
#pragma GCC unroll 3
    for (int a = 0; a < 3; ++a) {
      const Interval indices = axes_[a]->indices[point];
      const int first = indices.first - block_[a].first;
      if (indices.count != 4 || first < 0 || first + 4 > block_[a].count) return nullptr;
      offset += first * stride_[a];
    }
    return first_ + offset;
  }

  /// Whether the block holds any of the point's values.
  HWY_INLINE bool find_terms(std::size_t point, std::array<OwnedTerms, 3>& terms) const {
    for (int a = 2; a >= 0; --a) {
      const Interval indices = axes_[a]->indices[point];
      const int period = periods_[a];
      int index = period > 0 && indices.first < 0 ? wrapped(indices.first, period) : indices.first;
      int count = 0;
      for (int j = 0; j < indices.count; ++j, ++index) {
        if (period > 0 && index >= period) index -= period;
        if (index < block_[a].first || index >= block_[a].end()) continue;
        terms[a].offsets[count] = (index - block_[a].first) * stride_[a];
        terms[a].weights[count++] = axes_[a]->of(point)[j];
      }
      terms[a].count = count;
      if (count == 0) return false;
    }
    return true;
  }

  /// For a cube that the edge of a block or of a period cuts, with a lane for each value of a row.
  HWY_INLINE double sum_of_fours(const std::array<OwnedTerms, 3>& terms) const {
    const auto& along = terms[0].offsets;
    const bool is_unbroken =
        along[1] == along[0] + 1 && along[2] == along[0] + 2 && along[3] == along[0] + 3;
    V sums = hn::Zero(RowTag());
    for (int k = 0; k < terms[2].count; ++k) {
      V plane = hn::Zero(RowTag());
      for (int j = 0; j < terms[1].count; ++j) {
        const Real* const row = first_ + terms[2].offsets[k] + terms[1].offsets[j];
        const std::array<Real, 4> broken{row[along[0]], row[along[1]], row[along[2]],
                                         row[along[3]]};
        const V values = is_unbroken ? load(row + along[0]) : load(broken.data());
        plane = hn::MulAdd(hn::Set(RowTag(), terms[1].weights[j]), values, plane);
      }
      sums = hn::MulAdd(hn::Set(RowTag(), terms[2].weights[k]), plane, sums);
    }
    return hn::GetLane(
        hn::SumOfLanes(RowTag(), sums * hn::LoadU(RowTag(), terms[0].weights.data())));
  }

  HWY_NOINLINE double sum_in_general(std::size_t point) const {
    std::array<OwnedTerms, 3> terms;
    if (!find_terms(point, terms)) return 0;
    if (row_lanes == 4 && terms[0].count == 4) return sum_of_fours(terms);
    double sum = 0;
    for (int k = 0; k < terms[2].count; ++k) {
      for (int j = 0; j < terms[1].count; ++j) {
        const Real* const row = first_ + terms[2].offsets[k] + terms[1].offsets[j];
        double row_sum = 0;
        for (int i = 0; i < terms[0].count; ++i) {
          row_sum += terms[0].weights[i] * row[terms[0].offsets[i]];
        }
        sum += terms[2].weights[k] * terms[1].weights[j] * row_sum;
      }
    }
    return sum;
  }

  HWY_NOINLINE void add_in_general(std::size_t point, double amount) const {
    std::array<OwnedTerms, 3> terms;
    if (!find_terms(point, terms)) return;
    for (int k = 0; k < terms[2].count; ++k) {
      for (int j = 0; j < terms[1].count; ++j) {
        Real* const row = first_ + terms[2].offsets[k] + terms[1].offsets[j];
        const double row_amount = amount * terms[2].weights[k] * terms[1].weights[j];
        for (int i = 0; i < terms[0].count; ++i) {
          Real& value = row[terms[0].offsets[i]];
          value = static_cast<Real>(value + row_amount * terms[0].weights[i]);
        }
      }
    }
  }

  Real* first_;
  std::array<const AxisWeights*, 3> axes_{};
  Block block_;
  Strides stride_{};
  Index3 periods_{};
};

}  // namespace

void sum_over_block(const BlockArray& array, const PointStencils& stencils, std::span<Vec3> sums,
                    int slot) {
  const auto member = Vec3::member(slot);
  array.visit([&](auto* first) HWY_ATTR {
    const BlockKernel kernel(first, array, stencils);
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i].*member += kernel.sum(i);
  });
}

void sum_whole_cubes(const BlockArray& array, const PointStencils& stencils, std::span<Vec3> sums,
                     int slot) {
  const auto member = Vec3::member(slot);
  auto* const first = static_cast<double*>(array.field.first);
  const BlockKernel kernel(first, array, stencils);
  std::array<std::int32_t, AxisWeights::most_points> corners;
  kernel.find_corners(sums.size(), corners.data());
  for (std::size_t i = 0; i < sums.size(); ++i) {
    sums[i].*member = corners[i] < 0 ? std::numeric_limits<double>::quiet_NaN()
                                     : kernel.sum_of_cube(i, first + corners[i]);
  }
}

void add_to_block(const BlockArray& array, const PointStencils& stencils,
                  std::span<const Vec3> amounts, int slot) {
  const auto member = Vec3::member(slot);
  array.visit([&](auto* first) HWY_ATTR {
    const BlockKernel kernel(first, array, stencils);
    for (std::size_t i = 0; i < amounts.size(); ++i) kernel.add(i, amounts[i].*member);
  });
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(sum_over_block);
HWY_EXPORT(sum_whole_cubes);
HWY_EXPORT(add_to_block);

void add_weighted_sums(const BlockArray& array, const PointStencils& stencils, std::span<Vec3> sums,
                       int slot) {
  HWY_DYNAMIC_DISPATCH(sum_over_block)(array, stencils, sums, slot);
}

void find_whole_sums(const BlockArray& array, const PointStencils& stencils, std::span<Vec3> sums,
                     int slot) {
  HWY_DYNAMIC_DISPATCH(sum_whole_cubes)(array, stencils, sums, slot);
}

void add_weighted_amounts(const BlockArray& array, const PointStencils& stencils,
                          std::span<const Vec3> amounts, int slot) {
  HWY_DYNAMIC_DISPATCH(add_to_block)(array, stencils, amounts, slot);
}

}  // namespace weft
#endif

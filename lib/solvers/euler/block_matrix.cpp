#include "solvers/euler/block_matrix.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/euler/block_matrix.cpp"
#include <hwy/foreach_target.h>

#include "solvers/euler/column-inl.h"

HWY_BEFORE_NAMESPACE();
namespace weft::euler::HWY_NAMESPACE {
namespace {

template <int N>
struct Block {
  using Floats = Column<float, N>;
  static constexpr std::size_t size = std::size_t{N} * N;

  std::array<Floats, N> columns;

  explicit HWY_INLINE Block(const float* values) {
    for (int k = 0; k < N; ++k) columns[k] = Floats::load(values + k * N);
  }

  /// Two sums, so that fewer additions wait for each other.
  HWY_INLINE Floats operator*(const float* x) const {
    Floats even = columns[0] * x[0] + columns[2] * x[2];
    if constexpr (N == 5) even = even + columns[4] * x[4];
    return even + (columns[1] * x[1] + columns[3] * x[3]);
  }

  /// Replaces the block `other` by this one times it.
  HWY_INLINE void multiply(float* other) const {
    for (int k = 0; k < N; ++k) (*this * (other + k * N)).store(other + k * N);
  }
};

/// Subtracts the product of two blocks from a third.
template <int N>
HWY_INLINE void subtract_block_product(const float* left, const float* right, float* target) {
#if HWY_TARGET != HWY_SCALAR
  if constexpr (N == 4) {  // A vector then holds several whole columns.
    const hn::CappedTag<float, 16> tag;
    const auto column = [&](int k) HWY_ATTR { return hn::LoadDup128(tag, left + 4 * k); };
    for (std::size_t i = 0; i < 16; i += hn::Lanes(tag)) {
      const auto factors = hn::Load(tag, right + i);
      auto sum = hn::NegMulAdd(column(0), hn::Broadcast<0>(factors), hn::Load(tag, target + i));
      sum = hn::NegMulAdd(column(1), hn::Broadcast<1>(factors), sum);
      sum = hn::NegMulAdd(column(2), hn::Broadcast<2>(factors), sum);
      hn::Store(hn::NegMulAdd(column(3), hn::Broadcast<3>(factors), sum), tag, target + i);
    }
    return;
  }
#endif
  const Block<N> block(left);
  for (int c = 0; c < N; ++c) (block * (right + c * N)).subtract_from(target + c * N);
}

/// Gauss-Jordan on the columns, with the largest pivot of each row.
template <int N>
HWY_INLINE void invert(float* block) {
  using Floats = Column<float, N>;
  std::array<float, Block<N>::size> a;
  std::copy_n(block, a.size(), a.begin());
  for (int k = 0; k < N; ++k) Floats::unit(k).store(block + k * N);
  for (int r = 0; r < N; ++r) {
    int best = r;
    for (int k = r + 1; k < N; ++k) {
      best = std::abs(a[k * N + r]) > std::abs(a[best * N + r]) ? k : best;
    }
    const float scale = 1 / a[best * N + r];
    const Floats left = Floats::load(&a[best * N]) * scale;
    const Floats right = Floats::load(block + best * N) * scale;
    Floats::load(&a[r * N]).store(&a[best * N]);
    Floats::load(block + r * N).store(block + best * N);
    for (int k = 0; k < N; ++k) {
      if (k == r) continue;
      const float factor = a[k * N + r];
      (left * factor).subtract_from(&a[k * N]);
      (right * factor).subtract_from(block + k * N);
    }
    left.store(&a[r * N]);
    right.store(block + r * N);
  }
}

/// `start`, less row i of the blocks times x.
template <int N, bool Backward = false>
HWY_INLINE Column<float, N> less_row(const float* start, const Links& pattern, const float* blocks,
                                     int i, const float* x) {
  auto sum = Column<float, N>::load(start);
  const std::size_t first = pattern.starts[i];
  const std::size_t count = pattern[i].size();
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t entry = first + (Backward ? count - 1 - k : k);
    sum = sum -
          Block<N>(blocks + entry * Block<N>::size) * (x + pattern.items[entry] * std::size_t{N});
  }
  return sum;
}

template <int N>
void factor_rows(const BlockMatrix& matrix, BlockFactors& factors) {
  constexpr std::size_t size = Block<N>::size;
  const Links& lower = factors.lower;
  const Links& upper = factors.upper;
  std::vector<float*> row(lower.size());
  const auto open_row = [&](const Links& pattern, Buffer<float>& blocks, int i) {
    for (std::size_t entry = pattern.starts[i]; entry < pattern.starts[i + 1]; ++entry) {
      float* block = row[pattern.items[entry]] = &blocks[entry * size];
      for (int k = 0; k < N; ++k) Column<float, N>::all(0).store(block + k * N);
    }
  };
  const auto copy = [](const float* source, float* block) {
    for (int k = 0; k < N; ++k) Column<float, N>::load(source + k * N).store(block + k * N);
  };

  for (int i = 0; i < std::ssize(lower); ++i) {
    open_row(lower, factors.lower_blocks, i);
    open_row(upper, factors.upper_blocks, i);
    row[i] = &factors.inverse_pivots[i * size];
    copy(&matrix.diagonal[i * size], row[i]);
    for (std::size_t entry = matrix.pattern.starts[i]; entry < matrix.pattern.starts[i + 1];
         ++entry) {
      copy(&matrix.others[entry * size], row[matrix.pattern.items[entry]]);
    }
    for (const int k : lower[i]) {
      const float* const left = row[k];
      for (std::size_t entry = upper.starts[k]; entry < upper.starts[k + 1]; ++entry) {
        float* target = row[upper.items[entry]];
        if (target == nullptr) continue;
        subtract_block_product<N>(left, &factors.upper_blocks[entry * size], target);
      }
      row[k] = nullptr;
    }
    invert<N>(row[i]);
    const Block<N> inverse(std::exchange(row[i], nullptr));
    for (const int j : upper[i]) inverse.multiply(std::exchange(row[j], nullptr));
  }
}

template <int N>
void solve_rows(const BlockFactors& factors, float* x) {
  const auto rows = static_cast<int>(factors.lower.size());
  for (int i = 0; i < rows; ++i) {
    float* own = x + i * std::size_t{N};
    less_row<N>(own, factors.lower, factors.lower_blocks.data(), i, x).store(own);
    (Block<N>(&factors.inverse_pivots[i * Block<N>::size]) * own).store(own);
  }
  for (int i = rows - 1; i >= 0; --i) {
    float* own = x + i * std::size_t{N};
    less_row<N, true>(own, factors.upper, factors.upper_blocks.data(), i, x).store(own);
  }
}

template <int N>
void subtract_rows(const BlockMatrix& matrix, const float* x, const float* right_side,
                   float* remainder) {
  for (int i = 0; i < std::ssize(matrix.pattern); ++i) {
    const std::size_t first = i * std::size_t{N};
    const auto sum = less_row<N>(right_side + first, matrix.pattern, matrix.others.data(), i, x);
    (sum - Block<N>(&matrix.diagonal[first * N]) * (x + first)).store(remainder + first);
  }
}

}  // namespace

void factor_blocks(const BlockMatrix& matrix, BlockFactors& factors) {
  (matrix.width == 4 ? factor_rows<4> : factor_rows<5>)(matrix, factors);
}

void solve_blocks(const BlockFactors& factors, float* x) {
  (factors.width == 4 ? solve_rows<4> : solve_rows<5>)(factors, x);
}

void subtract_blocks(const BlockMatrix& matrix, const float* x, const float* right_side,
                     float* remainder) {
  (matrix.width == 4 ? subtract_rows<4> : subtract_rows<5>)(matrix, x, right_side, remainder);
}

}  // namespace weft::euler::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft::euler {

HWY_EXPORT(factor_blocks);
HWY_EXPORT(solve_blocks);
HWY_EXPORT(subtract_blocks);

void BlockFactors::factor(const BlockMatrix& matrix) {
  HWY_DYNAMIC_DISPATCH(factor_blocks)(matrix, *this);
}

void BlockFactors::solve(float* x) const { HWY_DYNAMIC_DISPATCH(solve_blocks)(*this, x); }

void subtract_product(const BlockMatrix& matrix, const float* x, const float* right_side,
                      float* remainder) {
  HWY_DYNAMIC_DISPATCH(subtract_blocks)(matrix, x, right_side, remainder);
}

}  // namespace weft::euler
#endif

// Moving numbers between rows in memory and SIMD lanes. Compiled once for each Highway target.
#if defined(WEFT_BASE_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WEFT_BASE_LANES_INL_H
#undef WEFT_BASE_LANES_INL_H
#else
#define WEFT_BASE_LANES_INL_H
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <type_traits>

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
using Tag = hn::ScalableTag<T>;
template <class T>
using Vector = hn::Vec<Tag<T>>;
template <class T>
inline constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag<T>()));

/// One number for each lane, to be filled singly.
template <class T>
struct alignas(64) LaneValues : std::array<T, lanes<T>> {
  HWY_INLINE Vector<T> load() const { return hn::Load(Tag<T>(), this->data()); }
};

template <class T>
HWY_INLINE Vector<T> splat(double value) {
  return hn::Set(Tag<T>(), static_cast<T>(value));
}

template <class V>
HWY_INLINE auto lane_sum(V vector) {
  return hn::GetLane(hn::SumOfLanes(hn::DFromV<V>(), vector));
}

/// Stores a vector of doubles as T, at any alignment.
template <class T>
HWY_INLINE void store_as(Vector<double> values, T* destination) {
  const hn::Rebind<T, Tag<double>> tag;
  if constexpr (std::is_same_v<T, double>) {
    hn::StoreU(values, tag, destination);
  } else {
    hn::StoreU(hn::DemoteTo(tag, values), tag, destination);
  }
}

/// Loads a vector of doubles from T, at any alignment.
template <class T>
HWY_INLINE Vector<double> load_doubles(const T* source) {
  const auto values = hn::LoadU(hn::Rebind<T, Tag<double>>(), source);
  if constexpr (std::is_same_v<T, double>) {
    return values;
  } else {
    return hn::PromoteTo(Tag<double>(), values);
  }
}

/// Adds `factor` times the values to the sums, and touches nothing beyond the last sum.
template <class T>
HWY_INLINE void add_scaled(const T* values, double factor, int count, double* sums) {
  const Tag<double> tag;
  int i = 0;
  for (; i + lanes<double> <= count; i += lanes<double>) {
    const auto sum =
        hn::MulAdd(load_doubles(values + i), hn::Set(tag, factor), hn::LoadU(tag, sums + i));
    hn::StoreU(sum, tag, sums + i);
  }
#pragma GCC unroll 1
  for (; i < count; ++i) sums[i] += factor * values[i];
}

/// The lanes in 128 bits. Shuffles within such a block are cheap, and those across blocks are not.
/// The functions on rows round their counts up to whole blocks.
template <class T>
inline constexpr int block = std::min<int>(lanes<T>, 16 / sizeof(T));

/// Transposes the square that the vectors form in each block.
template <class T>
HWY_INLINE void transpose_blocks([[maybe_unused]] Vector<T>* v) {
#if HWY_TARGET != HWY_SCALAR
  const Tag<T> tag;
  if constexpr (block<T> == 2) {
    const auto first = hn::InterleaveLower(tag, v[0], v[1]);
    v[1] = hn::InterleaveUpper(tag, v[0], v[1]);
    v[0] = first;
  } else {
    const Tag<double> wide;
    const auto low_01 = hn::BitCast(wide, hn::InterleaveLower(tag, v[0], v[1]));
    const auto high_01 = hn::BitCast(wide, hn::InterleaveUpper(tag, v[0], v[1]));
    const auto low_23 = hn::BitCast(wide, hn::InterleaveLower(tag, v[2], v[3]));
    const auto high_23 = hn::BitCast(wide, hn::InterleaveUpper(tag, v[2], v[3]));
    v[0] = hn::BitCast(tag, hn::InterleaveLower(wide, low_01, low_23));
    v[1] = hn::BitCast(tag, hn::InterleaveUpper(wide, low_01, low_23));
    v[2] = hn::BitCast(tag, hn::InterleaveLower(wide, high_01, high_23));
    v[3] = hn::BitCast(tag, hn::InterleaveUpper(wide, high_01, high_23));
  }
#endif
}

/// A vector whose blocks come from rows 0, block, 2 block and so on.
template <class D, class T>
HWY_INLINE hn::Vec<D> load_blocks(D tag, const T* const* rows, int column) {
  if constexpr (hn::MaxLanes(D()) > block<T>) {
#if HWY_TARGET != HWY_SCALAR
    const hn::Half<D> half;
    return hn::Combine(tag, load_blocks(half, rows + hn::MaxLanes(half), column),
                       load_blocks(half, rows, column));
#endif
  } else {
    return hn::LoadU(tag, rows[0] + column);
  }
}

/// Adds the blocks of a vector to rows 0, step, 2 step and so on, for a step of a block or of 0.
template <bool SameRow, class D, class T>
HWY_INLINE void add_blocks(D tag, hn::Vec<D> vector, T* const* rows, int column) {
  if constexpr (hn::MaxLanes(D()) > block<T>) {
#if HWY_TARGET != HWY_SCALAR
    const hn::Half<D> half;
    const auto lower = hn::LowerHalf(half, vector);
    const auto upper = hn::UpperHalf(half, vector);
    if constexpr (SameRow) {
      add_blocks<true>(half, lower + upper, rows, column);
    } else {
      add_blocks<false>(half, lower, rows, column);
      add_blocks<false>(half, upper, rows + hn::MaxLanes(half), column);
    }
#endif
  } else {
    hn::StoreU(vector + hn::LoadU(tag, rows[0] + column), tag, rows[0] + column);
  }
}

/// Puts number i of row l into lane l of vector i.
template <class T>
HWY_INLINE void load_rows(const T* const* rows, int count, Vector<T>* HWY_RESTRICT vectors) {
  for (int i = 0; i < count; i += block<T>) {
    std::array<Vector<T>, block<T>> square;
    for (int r = 0; r < block<T>; ++r) square[r] = load_blocks(Tag<T>(), rows + r, i);
    transpose_blocks<T>(square.data());
    for (int r = 0; r < block<T>; ++r) vectors[i + r] = square[r];
  }
}

/// Adds lane l of vector i to number i of row l. Rows may repeat.
template <class T>
HWY_INLINE void add_to_rows(Vector<T>* vectors, int count, T* const* rows) {
  for (int i = count; i % block<T> != 0; ++i) vectors[i] = hn::Zero(Tag<T>());
  for (int i = 0; i < count; i += block<T>) {
    transpose_blocks<T>(vectors + i);
    for (int r = 0; r < block<T>; ++r) add_blocks<false>(Tag<T>(), vectors[i + r], rows + r, i);
  }
}

/// Adds all lanes of vector i to number i of the row.
template <class T>
HWY_INLINE void add_lane_sums(Vector<T>* vectors, int count, T* row) {
  for (int i = count; i % block<T> != 0; ++i) vectors[i] = hn::Zero(Tag<T>());
  for (int i = 0; i < count; i += block<T>) {
    std::array<Vector<T>, block<T>> square;
    for (int r = 0; r < block<T>; ++r) square[r] = vectors[i + r];
    transpose_blocks<T>(square.data());
    for (int r = 1; r < block<T>; ++r) square[0] += square[r];
    add_blocks<true>(Tag<T>(), square[0], &row, i);
  }
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

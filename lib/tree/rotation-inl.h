// Rotating series, with another rotation in each SIMD lane. Compiled once for each Highway target.
#if defined(WEFT_TREE_ROTATION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WEFT_TREE_ROTATION_INL_H
#undef WEFT_TREE_ROTATION_INL_H
#else
#define WEFT_TREE_ROTATION_INL_H
#endif

#include <array>
#include <utility>

#include "base/lanes-inl.h"
#include "tree/harmonics.h"

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {

/// cos(m angle) and sin(m angle) for each order m.
template <class T>
struct Turn {
  std::array<Vector<T>, highest_degree + 1> cosine, sine;

  HWY_INLINE void set(Vector<T> cos_1, Vector<T> sin_1, int degree) {
    cosine[1] = cos_1;
    sine[1] = sin_1;
    for (int m = 2; m <= degree; ++m) {
      // By halves, which rounds less and waits less than going up by ones.
      const int a = m / 2;
      const int b = m - a;
      cosine[m] = hn::NegMulAdd(sine[a], sine[b], cosine[a] * cosine[b]);
      sine[m] = hn::MulAdd(sine[a], cosine[b], cosine[a] * sine[b]);
    }
  }

  /// Turns the coefficients of degree n about z.
  HWY_INLINE void apply(Vector<T>* HWY_RESTRICT v, int n) const {
#pragma GCC unroll 2
    for (int m = 1; m <= n; ++m) {
      const Vector<T> c = v[2 * m];
      const Vector<T> s = v[2 * m - 1];
      v[2 * m] = hn::NegMulAdd(s, sine[m], c * cosine[m]);
      v[2 * m - 1] = hn::MulAdd(c, sine[m], s * cosine[m]);
    }
  }

  /// Turns them the other way, and adds `factor` times the result to the sums.
  HWY_INLINE void add_undone(const Vector<T>* v, int n, Vector<T> factor,
                             Vector<T>* HWY_RESTRICT sums) const {
    sums[0] = hn::MulAdd(factor, v[0], sums[0]);
    for (int m = 1; m <= n; ++m) {
      const Vector<T> c = v[2 * m];
      const Vector<T> s = v[2 * m - 1];
      sums[2 * m] = hn::MulAdd(factor, hn::MulAdd(s, sine[m], c * cosine[m]), sums[2 * m]);
      sums[2 * m - 1] =
          hn::MulAdd(factor, hn::NegMulAdd(c, sine[m], s * cosine[m]), sums[2 * m - 1]);
    }
  }
};

/// A small matrix, with `Stride` numbers from column to column, times every fourth vector.
template <class T, int Rows, int Count, int Stride = Rows>
HWY_INLINE void multiply_block(const T* matrix, const Vector<T>* in, Vector<T>* HWY_RESTRICT out) {
  constexpr int most_rows = 12;  // The sums must stay in registers.
  if constexpr (Rows > most_rows) {
    constexpr int half = Rows / 2;
    multiply_block<T, half, Count, Stride>(matrix, in, out);
    multiply_block<T, Rows - half, Count, Stride>(matrix + half, in, out + 4 * half);
  } else if constexpr (Rows > 0) {
    std::array<Vector<T>, Rows> sums;
#pragma GCC unroll 12
    for (int i = 0; i < Rows; ++i) sums[i] = hn::Set(Tag<T>(), matrix[i]) * in[0];
    const auto add_column = [&](int j) HWY_ATTR {
      const Vector<T> value = in[4 * j];
#pragma GCC unroll 12
      for (int i = 0; i < Rows; ++i) {
        sums[i] = hn::MulAdd(hn::Set(Tag<T>(), matrix[j * Stride + i]), value, sums[i]);
      }
    };
    // Unrolling the high degrees too would overflow the instruction cache.
    if constexpr (Count <= 4) {
      for (int j = 1; j < Count; ++j) add_column(j);
    } else {
#pragma GCC unroll 1
      for (int j = 1; j < Count; ++j) add_column(j);
    }
#pragma GCC unroll 12
    for (int i = 0; i < Rows; ++i) out[4 * i] = sums[i];
  }
}

/// Swaps x and z in the coefficients of degree N.
template <class T, int N, int R = 0>
HWY_INLINE void swap_axes(const T* table, const Vector<T>* in, Vector<T>* HWY_RESTRICT out) {
  if constexpr (R < 4) {
    constexpr int partner = swap_partner(N, R);
    constexpr int start = swap_block_start(N, R);
    multiply_block<T, swap_block_size(N, R), swap_block_size(N, partner)>(table + start,
                                                                          in + partner, out + R);
    swap_axes<T, N, R + 1>(table, in, out);
  }
}

template <class T, int N>
HWY_NOINLINE void swap_degree(const T* table, const Vector<T>* in, Vector<T>* HWY_RESTRICT out) {
  swap_axes<T, N>(table, in, out);
}

template <class T, int... N>
constexpr auto swaps_of(std::integer_sequence<int, N...> /*degrees*/) {
  return std::array{&swap_degree<T, N + 1>...};
}

/// The rotation that takes a direction onto z: about z until the direction lies in the y-z plane,
/// and then about x, which is a turn about z between two swaps of x and z.
template <class T>
class Rotation {
 public:
  using V = Vector<T>;

  /// The direction is a unit vector, or zero.
  HWY_INLINE Rotation(V x, V y, V z, int degree) : degree_(degree) {
    const V one = splat<T>(1);
    const V off_axis = hn::Sqrt(hn::MulAdd(x, x, y * y));
    const auto on_axis = off_axis < splat<T>(1e-18);
    const V inverse = one / off_axis;
    about_z_.set(hn::IfThenElse(on_axis, one, y * inverse),
                 hn::IfThenZeroElse(on_axis, x * inverse), degree);
    about_x_.set(hn::IfThenElse(on_axis, hn::CopySign(one, z), z), hn::Neg(off_axis), degree);
    for (int m = 1; m <= degree; ++m) {
      back_about_x_.cosine[m] = about_x_.cosine[m];
      back_about_x_.sine[m] = hn::Neg(about_x_.sine[m]);
    }
  }

  HWY_INLINE void apply(V* series) const {
    for (int n = 1; n <= degree_; ++n) about_z_.apply(series + n * n, n);
    tilt(about_x_, series);
  }

  /// Rotates the series back, spoiling it, and adds each degree n times `factors[n]` to the sums.
  HWY_INLINE void add_undone(V* series, const V* factors, V* sums) const {
    tilt(back_about_x_, series);
    for (int n = 0; n <= degree_; ++n)
      about_z_.add_undone(series + n * n, n, factors[n], sums + n * n);
  }

 private:
  HWY_NOINLINE void tilt(const Turn<T>& turn, V* series) const {
    static constexpr auto swaps = swaps_of<T>(std::make_integer_sequence<int, highest_degree>());
    std::array<V, 2 * highest_degree + 1> swapped;
    for (int n = 1; n <= degree_; ++n) {
      swaps[n - 1](table_, series + n * n, swapped.data());
      turn.apply(swapped.data(), n);
      swaps[n - 1](table_, swapped.data(), series + n * n);
    }
  }

  Turn<T> about_z_, about_x_, back_about_x_;
  const T* table_ = harmonic_tables<T>().swap.data();
  int degree_;
};

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

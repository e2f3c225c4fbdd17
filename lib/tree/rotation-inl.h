// Rotating series, with another rotation in each SIMD lane. Compiled once for each Highway target.
#if defined(WEFT_TREE_ROTATION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WEFT_TREE_ROTATION_INL_H
#undef WEFT_TREE_ROTATION_INL_H
#else
#define WEFT_TREE_ROTATION_INL_H
#endif

#include <array>

#include "base/lanes-inl.h"
#include "tree/harmonics.h"

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {

/// Up to this degree a rotation is straight code that works in registers. Beyond, that would
/// overflow the instruction cache.
inline constexpr int highest_unrolled = 7;

/// Runs `step(i)` for each i below Count.
template <int Count, int Unrolled = highest_unrolled, class Step>
HWY_INLINE void repeat(const Step& step) {
  if constexpr (Count <= Unrolled) {
#pragma GCC unroll 12
    for (int i = 0; i < Count; ++i) step(i);
  } else {
#pragma GCC unroll 1
    for (int i = 0; i < Count; ++i) step(i);
  }
}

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

  /// Turns the coefficients of degree N about z, forward or back. `in` and `out` may be the same.
  template <int N, bool Back>
  HWY_INLINE void apply(const Vector<T>* in, Vector<T>* out) const {
    out[0] = in[0];
    repeat<N>([&](int i) HWY_ATTR {
      const int m = i + 1;
      const Vector<T> c = in[2 * m];
      const Vector<T> s = in[2 * m - 1];
      out[2 * m] =
          Back ? hn::MulAdd(s, sine[m], c * cosine[m]) : hn::NegMulAdd(s, sine[m], c * cosine[m]);
      out[2 * m - 1] =
          Back ? hn::NegMulAdd(c, sine[m], s * cosine[m]) : hn::MulAdd(c, sine[m], s * cosine[m]);
    });
  }

  /// Turns them back, and adds `factor` times the result to the sums.
  template <int N>
  HWY_INLINE void add_undone(const Vector<T>* v, Vector<T> factor,
                             Vector<T>* HWY_RESTRICT sums) const {
    sums[0] = hn::MulAdd(factor, v[0], sums[0]);
    repeat<N>([&](int i) HWY_ATTR {
      const int m = i + 1;
      const Vector<T> c = v[2 * m];
      const Vector<T> s = v[2 * m - 1];
      sums[2 * m] = hn::MulAdd(factor, hn::MulAdd(s, sine[m], c * cosine[m]), sums[2 * m]);
      sums[2 * m - 1] =
          hn::MulAdd(factor, hn::NegMulAdd(c, sine[m], s * cosine[m]), sums[2 * m - 1]);
    });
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
    repeat<Count - 1, highest_unrolled / 2>([&](int before) HWY_ATTR {
      const int j = before + 1;
      const Vector<T> value = in[4 * j];
#pragma GCC unroll 12
      for (int i = 0; i < Rows; ++i) {
        sums[i] = hn::MulAdd(hn::Set(Tag<T>(), matrix[j * Stride + i]), value, sums[i]);
      }
    });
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
  }

  template <int N = 1>
  HWY_INLINE void apply(V* series) const {
    if (N > degree_) return;
    rotate<N>(series + N * N);
    if constexpr (N < highest_degree) apply<N + 1>(series);
  }

  /// Rotates the series back, and adds each degree n times `factors[n]` to the sums.
  template <int N = 0>
  HWY_INLINE void add_undone(const V* series, const V* factors, V* sums) const {
    if (N > degree_) return;
    if constexpr (N == 0) {
      sums[0] = hn::MulAdd(factors[0], series[0], sums[0]);
    } else {
      add_rotated_back<N>(series + N * N, factors + N, sums + N * N);
    }
    if constexpr (N < highest_degree) add_undone<N + 1>(series, factors, sums);
  }

 private:
  template <int N>
  HWY_INLINE void swap(const V* in, V* HWY_RESTRICT out) const {
    if constexpr (N <= highest_unrolled) {
      swap_axes<T, N>(table_, in, out);
    } else {
      swap_degree<T, N>(table_, in, out);
    }
  }

  template <int N>
  HWY_NOINLINE void rotate(V* HWY_RESTRICT v) const {
    std::array<V, 2 * N + 1> turned;
    std::array<V, 2 * N + 1> swapped;
    about_z_.template apply<N, false>(v, turned.data());
    swap<N>(turned.data(), swapped.data());
    about_x_.template apply<N, false>(swapped.data(), swapped.data());
    swap<N>(swapped.data(), v);
  }

  template <int N>
  HWY_NOINLINE void add_rotated_back(const V* v, const V* factor, V* HWY_RESTRICT sums) const {
    std::array<V, 2 * N + 1> swapped;
    std::array<V, 2 * N + 1> tilted;
    swap<N>(v, swapped.data());
    about_x_.template apply<N, true>(swapped.data(), swapped.data());
    swap<N>(swapped.data(), tilted.data());
    about_z_.template add_undone<N>(tilted.data(), *factor, sums);
  }

  Turn<T> about_z_, about_x_;
  const T* table_ = harmonic_tables<T>().swap.data();
  int degree_;
};

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

// Shifting series along an axis, by another distance in each SIMD lane. Compiled once for each
// Highway target.
#if defined(WEFT_TREE_SHIFT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WEFT_TREE_SHIFT_INL_H
#undef WEFT_TREE_SHIFT_INL_H
#else
#define WEFT_TREE_SHIFT_INL_H
#endif

#include <algorithm>
#include <array>

#include "base/lanes-inl.h"
#include "tree/harmonics.h"
#include "tree/taylor_terms.h"

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {

template <class T>
using ByDegree = std::array<Vector<T>, highest_degree + 1>;

/// The terms of one order m, by degree.
template <class T>
struct OrderColumn {
  ByDegree<T> cosine, sine;

  HWY_INLINE void take(const Vector<T>* series, int m, int degree, const ByDegree<T>& factors) {
    for (int n = m; n <= degree; ++n) {
      cosine[n] = series[cosine_index(n, m)] * factors[n];
      if (m > 0) sine[n] = series[sine_index(n, m)] * factors[n];
    }
  }
};

/// The local terms (k, m) for `Rows` degrees from k on, from the multipoles of degree `least` and
/// up. Sines and cosines share each weight.
template <class T, int Rows, bool HasSines>
HWY_INLINE void shift_rows(const HarmonicTables<T>& tables, const OrderColumn<T>& column, int m,
                           int k, int least, int degree, Vector<T>* HWY_RESTRICT series) {
  std::array<Vector<T>, Rows> cosine;
  std::array<Vector<T>, Rows> sine;
#pragma GCC unroll 6
  for (int i = 0; i < Rows; ++i) cosine[i] = sine[i] = hn::Zero(Tag<T>());
  // Small terms first.
  for (int n = degree; n >= least; --n) {
    const T* weights = &tables.multipole_to_local[m][n][k];
#pragma GCC unroll 6
    for (int i = 0; i < Rows; ++i) {
      const Vector<T> weight = hn::Set(Tag<T>(), weights[i]);
      cosine[i] = hn::MulAdd(weight, column.cosine[n], cosine[i]);
      if constexpr (HasSines) sine[i] = hn::MulAdd(weight, column.sine[n], sine[i]);
    }
  }
#pragma GCC unroll 6
  for (int i = 0; i < Rows; ++i) {
    series[cosine_index(k + i, m)] = cosine[i];
    if constexpr (HasSines) series[sine_index(k + i, m)] = sine[i];
  }
}

template <class T, bool HasSines>
HWY_INLINE void shift_column(const HarmonicTables<T>& tables, const OrderColumn<T>& column, int m,
                             int omitted, int degree, Vector<T>* series) {
  for (int k = m; k <= degree;) {
    const int least = k <= omitted ? omitted + 1 : m;
    // Two middling blocks keep the multipliers busier than a full one and a sliver.
    const int left = (k <= omitted ? omitted : degree) + 1 - k;
    const int rows = left > 6 && left < 12 ? (left + 1) / 2 : std::min(left, 6);
    switch (rows) {
      case 1: shift_rows<T, 1, HasSines>(tables, column, m, k, least, degree, series); break;
      case 2: shift_rows<T, 2, HasSines>(tables, column, m, k, least, degree, series); break;
      case 3: shift_rows<T, 3, HasSines>(tables, column, m, k, least, degree, series); break;
      case 4: shift_rows<T, 4, HasSines>(tables, column, m, k, least, degree, series); break;
      case 5: shift_rows<T, 5, HasSines>(tables, column, m, k, least, degree, series); break;
      default: shift_rows<T, 6, HasSines>(tables, column, m, k, least, degree, series); break;
    }
    k += rows;
  }
}

/// Turns multipoles, each degree n times `factors[n]`, into the locals a unit distance along z. It
/// leaves out what a shift of the degree `omitted` would give.
template <class T>
HWY_NOINLINE void shift_to_local(int omitted, int degree, const ByDegree<T>& factors,
                                 Vector<T>* series) {
  const HarmonicTables<T>& tables = harmonic_tables<T>();
  OrderColumn<T> column;
  column.take(series, 0, degree, factors);
  shift_column<T, false>(tables, column, 0, omitted, degree, series);
  for (int m = 1; m <= degree; ++m) {
    column.take(series, m, degree, factors);
    shift_column<T, true>(tables, column, m, omitted, degree, series);
  }
}

/// Moves a series along z between a child and its parent. `steps` are the powers of their distance.
template <class T, bool Upward>
HWY_INLINE void shift_in_family(int degree, const ByDegree<T>& factors, const ByDegree<T>& steps,
                                Vector<T>* series) {
  const HarmonicTables<T>& tables = harmonic_tables<T>();
  OrderColumn<T> column;
  for (int m = 0; m <= degree; ++m) {
    column.take(series, m, degree, factors);
    for (int to = m; to <= degree; ++to) {
      Vector<T> cosine = hn::Zero(Tag<T>());
      Vector<T> sine = cosine;
      for (int gap = Upward ? to - m : degree - to; gap >= 0; --gap) {
        const int from = Upward ? to - gap : to + gap;
        const T entry =
            Upward ? tables.child_to_parent[m][to][from] : tables.child_to_parent[m][from][to];
        const Vector<T> weight = hn::Set(Tag<T>(), entry) * steps[gap];
        cosine = hn::MulAdd(weight, column.cosine[from], cosine);
        if (m > 0) sine = hn::MulAdd(weight, column.sine[from], sine);
      }
      series[cosine_index(to, m)] = cosine;
      if (m > 0) series[sine_index(to, m)] = sine;
    }
  }
}

/// Moves a Taylor series between a child and its parent along one axis, in place.
template <class T, bool Upward>
HWY_INLINE void shift_taylor_series(int degree, int axis, Vector<T> step, Vector<T>* series) {
  const TaylorTerms& terms = taylor_terms();
  ByDegree<T> steps;
  steps[0] = splat<T>(1);
  for (int n = 1; n <= degree; ++n) steps[n] = steps[n - 1] * step * splat<T>(1.0 / n);
  ByDegree<T> line;
  std::array<int, highest_taylor_degree + 1> places;
  for (int start = 0; start < term_count(degree - 1); ++start) {
    if (terms[start].powers[axis] != 0) continue;
    const int last = degree - terms[start].degree;
    for (int n = 0, place = start; n <= last; place = terms[place].raised[axis], ++n) {
      places[n] = place;
      line[n] = series[place];
    }
    for (int to = 0; to <= last; ++to) {
      Vector<T> sum = hn::Zero(Tag<T>());
      for (int gap = Upward ? to : last - to; gap >= 0; --gap) {
        sum = hn::MulAdd(steps[gap], line[Upward ? to - gap : to + gap], sum);
      }
      series[places[to]] = sum;
    }
  }
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

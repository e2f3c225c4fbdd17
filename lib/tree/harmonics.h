// Real solid harmonics: their layout, and the constants of their recurrences and translations.
//
// R_nm is r^n times the Schmidt semi-normalised harmonic, so that
// 1/|x - y| = sum R_nm(y) R_nm(x) / |x|^(2n+1) over the cosine and sine terms.
#pragma once

#include <array>

namespace weft {

inline constexpr int highest_degree = 28;

/// The coefficients up to a degree. They lie by degree, so a lower order is a prefix.
constexpr int coefficient_count(int degree) { return (degree + 1) * (degree + 1); }
constexpr int cosine_index(int n, int m) { return n * n + 2 * m; }
constexpr int sine_index(int n, int m) { return n * n + 2 * m - 1; }

/// Room for any series and its derivative, in whole SIMD blocks.
inline constexpr int most_coefficients = coefficient_count(highest_degree + 1) + 4;

/// Swapping x and z is a symmetric orthogonal matrix on each degree. Among the 2n + 1 coefficients
/// of degree n, those at places 4i + r depend only on those at 4j + swap_partner(n, r).
constexpr int swap_partner(int n, int r) { return r % 2 == n % 2 ? r : r ^ 2; }
constexpr int swap_block_size(int n, int r) { return (2 * n + 4 - r) / 4; }

/// Where the block of degree n for the places 4i + r starts. It lies with i running fastest.
constexpr int swap_block_start(int n, int r) {
  int start = 0;
  for (int block = 0; block < 4 * n + r; ++block) {
    start += swap_block_size(block / 4, block % 4) *
             swap_block_size(block / 4, swap_partner(block / 4, block % 4));
  }
  return start;
}

template <class T>
struct HarmonicTables {
  template <class Element>
  using ByDegree = std::array<Element, highest_degree + 1>;

  /// For m < n, R_nm = along z R_(n-1)m - back r^2 R_(n-2)m. For m = n it is
  /// along (x + iy) R_(n-1)(n-1).
  struct Recurrence {
    T along, back;
  };

  /// The derivatives of a term (n, m) go to the orders m, m + 1 and m - 1 of the next degree: the
  /// next lower for R_nm, and the next higher for R_nm / r^(2n+1).
  struct Ladder {
    T same, up, down;
  };

  /// These three are at cosine_index(n, m).
  std::array<Recurrence, most_coefficients> recurrence;
  std::array<Ladder, most_coefficients> regular_ladder;
  std::array<Ladder, most_coefficients> irregular_ladder;

  std::array<T, swap_block_start(highest_degree + 1, 0)> swap;

  /// Along z, at [m][n][k]: the weight of the multipole (n, m) in the local (k, m); and, for k <=
  /// n, of the child's multipole (k, m) in its parent's (n, m). Parent to child is the transpose.
  ByDegree<ByDegree<ByDegree<T>>> multipole_to_local;
  ByDegree<ByDegree<ByDegree<T>>> child_to_parent;
};

/// Made on first use. For float and double.
template <class T>
const HarmonicTables<T>& harmonic_tables();

}  // namespace weft

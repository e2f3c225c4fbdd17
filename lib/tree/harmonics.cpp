#include "tree/harmonics.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>

namespace weft {
namespace {

/// Pascal's triangle, which is exact in 64 bits this far, and the roots of the factorials.
class Counting {
 public:
  Counting() {
    long double factorial = 1;
    for (int n = 0; n < size; ++n) {
      factorial *= std::max(n, 1);
      root_factorial_[n] = std::sqrt(factorial);
      binomial_[n][0] = 1;
      for (int k = 1; k <= n; ++k) binomial_[n][k] = binomial_[n - 1][k - 1] + binomial_[n - 1][k];
    }
  }

  std::int64_t binomial(int n, int k) const { return k < 0 || k > n ? 0 : binomial_[n][k]; }
  long double root_factorial(int n) const { return root_factorial_[n]; }

  /// sqrt((n - m)! (n + m)!)
  long double norm(int n, int m) const { return root_factorial_[n - m] * root_factorial_[n + m]; }

 private:
  static constexpr int size = 2 * highest_degree + 1;
  std::array<std::array<std::int64_t, size>, size> binomial_{};
  std::array<long double, size> root_factorial_{};
};

/// A term with m > 0 stands for both m and -m.
double multiplicity(int m) { return m == 0 ? 1 : 2; }

/// Wigner's matrix of a half turn about (1, 0, 1), which is a Krawtchouk polynomial: but for the
/// norms, the coefficient of t^(n - k) in (1 + t)^(n + m) (1 - t)^(n - m) / 2^n.
long double swap_weight(const Counting& counting, int n, int k, int m) {
  std::int64_t coefficient = 0;
  for (int j = 0; j <= n - m; ++j) {
    const std::int64_t term = counting.binomial(n - m, j) * counting.binomial(n + m, n - k - j);
    coefficient += j % 2 == 0 ? term : -term;
  }
  return coefficient * counting.norm(n, k) / counting.norm(n, m) / (std::int64_t{1} << n) *
         std::sqrt(static_cast<long double>(multiplicity(m) * multiplicity(k)));
}

template <class T>
void fill_swap(const Counting& counting, HarmonicTables<T>& tables) {
  const auto order_at = [](int place) { return (place + 1) / 2; };
  T* next = tables.swap.data();
  for (int n = 0; n <= highest_degree; ++n) {
    for (int r = 0; r < 4; ++r) {
      for (int from = swap_partner(n, r); from <= 2 * n; from += 4) {
        for (int to = r; to <= 2 * n; to += 4) {
          *next++ = static_cast<T>(swap_weight(counting, n, order_at(to), order_at(from)));
        }
      }
    }
  }
}

template <class T>
void fill_recurrences(HarmonicTables<T>& tables) {
  const auto root = [](double square) { return static_cast<T>(std::sqrt(square)); };
  for (int n = 0; n <= highest_degree + 1; ++n) {
    for (int m = 0; m <= n; ++m) {
      const int index = cosine_index(n, m);
      if (m < n) {
        const double divisor = n * n - m * m;
        tables.recurrence[index] = {root((2 * n - 1) * (2 * n - 1) / divisor),
                                    root(((n - 1) * (n - 1) - m * m) / divisor)};
      } else if (n > 0) {
        tables.recurrence[index] = {root((2 * n - 1) / (multiplicity(n - 1) * n)), 0};
      }
      // The ladders hold half of d/dx + i d/dy and of its conjugate; for m = 0 both halves go up.
      const double up = m == 0 ? 0.5 : 0.25;
      const double down = m == 0 ? 0 : 0.5 / multiplicity(m - 1);
      tables.regular_ladder[index] = {root((n - m) * (n + m)), root(up * (n - m) * (n - m - 1)),
                                      root(down * (n + m) * (n + m - 1))};
      tables.irregular_ladder[index] = {-root((n + 1 - m) * (n + 1 + m)),
                                        root(up * (n + m + 1) * (n + m + 2)),
                                        root(down * (n - m + 1) * (n - m + 2))};
    }
  }
}

template <class T>
void fill_shifts(const Counting& counting, HarmonicTables<T>& tables) {
  for (int m = 0; m <= highest_degree; ++m) {
    for (int n = m; n <= highest_degree; ++n) {
      for (int k = m; k <= highest_degree; ++k) {
        const long double top = counting.root_factorial(n + k) * counting.root_factorial(n + k);
        const long double weight = top / (counting.norm(n, m) * counting.norm(k, m));
        tables.multipole_to_local[m][n][k] = static_cast<T>((k + m) % 2 == 0 ? weight : -weight);
        if (k > n) continue;
        const long double gap = counting.root_factorial(n - k) * counting.root_factorial(n - k);
        tables.child_to_parent[m][n][k] =
            static_cast<T>(counting.norm(n, m) / (counting.norm(k, m) * gap));
      }
    }
  }
}

}  // namespace

template <class T>
const HarmonicTables<T>& harmonic_tables() {
  static const auto* const instance = [] {
    auto tables = std::make_unique<HarmonicTables<T>>();
    const Counting counting;
    fill_swap(counting, *tables);
    fill_recurrences(*tables);
    fill_shifts(counting, *tables);
    return tables.release();  // A host's own exit handler may still sum.
  }();
  return *instance;
}

template const HarmonicTables<float>& harmonic_tables();
template const HarmonicTables<double>& harmonic_tables();

}  // namespace weft

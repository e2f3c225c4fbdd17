// The energy is 1/(16 pi) times the double integral of q q' r^2 (ln r - 1) dx.dx' along the
// contours. With s = z - z' and f(s) = s (log s - 1), that kernel is Re(conj(s) f(s)), so two boxes
// that are apart meet through the Taylor series of f and the moments of their Gauss points.
#include "solvers/contours/energy.h"

#include <array>
#include <numbers>
#include <numeric>

namespace weft::plane {
namespace {

constexpr int energy_terms = 20;
constexpr double energy_gain = 3;
constexpr int points_in_leaf = 32;

/// Long elements are integrated in pieces, so that a square is as accurate as a fine circle.
constexpr double least_pieces = 2048;
constexpr double least_pieces_per_contour = 32;

/// Two Gauss points on each piece, and for each its share of q dz.
struct Quadrature {
  std::vector<Point> points, weights;

  explicit Quadrature(const Polygons& polygons) {
    double total = 0;
    for (std::size_t p = 0; p < polygons.size(); ++p) total += perimeter(polygons[p]);
    for (std::size_t p = 0; p < polygons.size(); ++p) {
      const auto outline = polygons[p];
      const double longest =
          std::min(total / least_pieces, perimeter(outline) / least_pieces_per_contour);
      for (std::size_t i = 0; i < outline.size(); ++i) {
        add(outline[i], outline[after(i, outline.size())], polygons.strengths[p], longest);
      }
    }
  }

  void add(Point a, Point b, double strength, double longest) {
    if (a == b) return;
    const double pieces = std::max(std::round(length(b - a) / longest), 1.0);
    const Point d = (b - a) / pieces;
    for (int k = 0; k < pieces; ++k) {
      for (const double side : {-0.5, 0.5}) {
        points.push_back(a + (k + 0.5 + side * std::numbers::inv_sqrt3) * d);
        weights.push_back(strength / 2 * d);
      }
    }
  }
};

/// For the points a of a box, from its centre, and one component t of their weights: the sums of
/// t (a / radius)^k / k!, plain and times conj(a).
struct Moments {
  std::array<Point, energy_terms> plain, weighted;
};

using BoxMoments = std::array<Moments, 2>;

/// Without std::complex's care for infinities, which keeps a loop from being vectorised.
Point times(Point a, Point b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

std::array<Point, energy_terms> powers_over_factorials(Point base) {
  std::array<Point, energy_terms> powers{1};
  for (int k = 1; k < energy_terms; ++k) powers[k] = times(powers[k - 1], 1.0 / k * base);
  return powers;
}

Moments times_powers(Moments moments, Point base) {
  Point power = 1;
  for (int k = 0; k < energy_terms; ++k, power = times(power, base)) {
    moments.plain[k] = times(moments.plain[k], power);
    moments.weighted[k] = times(moments.weighted[k], power);
  }
  return moments;
}

class EnergySum {
 public:
  EnergySum(const Quadrature& quadrature, int threads)
      : sorted_(quadrature.points, points_in_leaf, threads), moments_(sorted_.tree.size()) {
    weights_.reserve(quadrature.weights.size());
    for (const int i : tree().order()) weights_.push_back(quadrature.weights[i]);
    tree().upwards(threads, [&](int box) {
      if (tree()[box].is_leaf()) return expand_leaf(box);
      add_child(tree()[box].children, box);
      add_child(tree()[box].children + 1, box);
    });
  }

  const BoxTree& tree() const { return sorted_.tree; }

  /// The sum over the pairs of which the earlier point lies in this subtree.
  double pairs_from(int root, int other = 0) const {
    if (other == root) return within(root);
    const CellLinks& links = tree()[other];
    if (links.first > tree()[root].first) return between(root, other);
    if (links.first + links.count <= tree()[root].first) return 0;
    return pairs_from(root, links.children) + pairs_from(root, links.children + 1);
  }

 private:
  void expand_leaf(int box) {
    const Disc& disc = sorted_.extents[box];
    for (int i = tree()[box].first; i < tree()[box].first + tree()[box].count; ++i) {
      const Point offset = sorted_.points[i] - disc.centre;
      const auto powers = powers_over_factorials(offset / disc.radius);
      for (int c = 0; c < 2; ++c) {
        const double weight = c == 0 ? weights_[i].real() : weights_[i].imag();
        for (int k = 0; k < energy_terms; ++k) {
          moments_[box][c].plain[k] += weight * powers[k];
          moments_[box][c].weighted[k] += times(weight * std::conj(offset), powers[k]);
        }
      }
    }
  }

  void add_child(int child, int box) {
    const Disc& from = sorted_.extents[child];
    const Disc& to = sorted_.extents[box];
    const Point offset = from.centre - to.centre;
    const auto powers = powers_over_factorials(offset / to.radius);
    for (int c = 0; c < 2; ++c) {
      const Moments own = times_powers(moments_[child][c], from.radius / to.radius);
      for (int k = 0; k < energy_terms; ++k) {
        const Point weighted = own.weighted[k] + times(std::conj(offset), own.plain[k]);
        for (int l = 0; k + l < energy_terms; ++l) {
          moments_[box][c].plain[k + l] += times(own.plain[k], powers[l]);
          moments_[box][c].weighted[k + l] += times(weighted, powers[l]);
        }
      }
    }
  }

  double within(int box) const {
    const int children = tree()[box].children;
    if (tree()[box].is_leaf()) return pair_by_pair(box, box);
    return within(children) + within(children + 1) + between(children, children + 1);
  }

  double between(int one, int other) const {
    if (are_apart(sorted_.extents[one], sorted_.extents[other], energy_gain)) {
      return by_series(one, other);
    }
    if (sorted_.extents[one].radius < sorted_.extents[other].radius) std::swap(one, other);
    if (tree()[one].is_leaf()) std::swap(one, other);
    if (tree()[one].is_leaf()) return pair_by_pair(one, other);
    return between(tree()[one].children, other) + between(tree()[one].children + 1, other);
  }

  double pair_by_pair(int one, int other) const {
    const int last = tree()[other].first + tree()[other].count;
    double sum = 0;
    for (int i = tree()[one].first; i < tree()[one].first + tree()[one].count; ++i) {
      for (int j = one == other ? i + 1 : tree()[other].first; j < last; ++j) {
        const Point s = sorted_.points[i] - sorted_.points[j];
        const double square = dot(s, s);
        if (square > 0) sum += dot(weights_[i], weights_[j]) * square * (std::log(square) / 2 - 1);
      }
    }
    return sum;
  }

  /// The n-th derivative of f at the gap D is D^(1 - n) times log D - 1, log D, and from then on
  /// (-1)^n (n - 2)!. The argument of D drops out of the real part.
  double by_series(int one, int other) const {
    const Point gap = sorted_.extents[one].centre - sorted_.extents[other].centre;
    const Point inverse = std::conj(gap) / dot(gap, gap);
    const double logarithm = std::log(dot(gap, gap)) / 2;
    std::array<double, energy_terms> derivatives{logarithm - 1, logarithm, 1};
    for (int n = 3; n < energy_terms; ++n) derivatives[n] = -(n - 2) * derivatives[n - 1];

    Point sum = 0;
    for (int c = 0; c < 2; ++c) {
      const Moments a = times_powers(moments_[one][c], sorted_.extents[one].radius * inverse);
      const Moments b = times_powers(moments_[other][c], -sorted_.extents[other].radius * inverse);
      for (int k = 0; k < energy_terms; ++k) {
        Point plain = 0;
        Point weighted = 0;
        for (int l = 0; k + l < energy_terms; ++l) {
          plain += derivatives[k + l] * b.plain[l];
          weighted += derivatives[k + l] * b.weighted[l];
        }
        sum += times(times(std::conj(gap), a.plain[k]) + a.weighted[k], plain) -
               times(a.plain[k], weighted);
      }
    }
    return times(gap, sum).real();
  }

  SortedPoints sorted_;
  std::vector<Point> weights_;
  std::vector<BoxMoments> moments_;
};

}  // namespace

double energy(const Team& team, const Polygons& polygons, const Background& background) {
  const Quadrature quadrature(polygons);
  const EnergySum sum(quadrature, team.threads);
  const std::span<const int> roots = sum.tree().subtrees();
  std::vector<double> parts(roots.size());
  run_tasks(team.threads, roots.size(), [&](std::size_t s, int /*thread*/) {
    if (static_cast<int>(s) % team.ranks.size() != team.ranks.rank()) return;
    parts[s] = sum.pairs_from(roots[s]) * std::numbers::inv_pi / 8;
  });
  team.ranks.sum(std::span(parts));

  double total = std::accumulate(parts.begin(), parts.end(), background.energy());
  for (std::size_t i = 0; background.exists() && i < quadrature.points.size(); ++i) {
    const Point z = quadrature.points[i];
    total += background.stream_flux(z) * cross(z, quadrature.weights[i]);
  }
  return total;
}

}  // namespace weft::plane

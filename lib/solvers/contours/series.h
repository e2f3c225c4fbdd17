// The far field of elements, as series about the centres of boxes.
//
// In the Cauchy form an open piece of contour has no logarithm, so pieces need not be closed. About
// a centre c, its velocity w is given by two analytic functions A and B:
//
//   4 pi conj(w) = conj(z - c) A(z) - B(z)
//
// An outer series holds their coefficients of r^k / (z - c)^(k + 1), and an inner one those of
// (z - c)^k / r^k, for the radius r of the box. These are the Fourier coefficients of the outer and
// inner rings of the hierarchical-element method. Term k is the four doubles from 4 k on: the real
// and imaginary parts of A, and then those of B.
#pragma once

#include <span>

#include "solvers/contours/box_tree.h"
#include "solvers/contours/element.h"

namespace weft::plane {

inline constexpr int doubles_per_term = 4;
/// Series have an even number of terms, up to this.
inline constexpr int most_terms = 44;
/// Boxes meet so far apart that each further term cuts the error by at least this. A greater gain
/// needs fewer terms, but leaves more pairs of boxes and of elements.
inline constexpr double gain_per_term = 2.5;

template <class Real>
struct SeriesView {
  Disc disc;
  Real* coefficients;
};

using Series = SeriesView<double>;
using ConstSeries = SeriesView<const double>;

/// Each of these adds to its last argument.
void add_elements_to_outer(int terms, std::span<const Element> elements, const Series& outer);
void add_outer_to_outer(int terms, const ConstSeries& child, const Series& parent);
void add_outers_to_inner(int terms, std::span<const ConstSeries> outers, const Series& inner);
void add_inner_to_inner(int terms, const ConstSeries& parent, const Series& child);
void add_inner_at(int terms, const ConstSeries& inner, std::span<const Point> targets,
                  std::span<Point> velocities);

}  // namespace weft::plane

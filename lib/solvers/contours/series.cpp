#include "solvers/contours/series.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/contours/series.cpp"
#include <hwy/foreach_target.h>

#include "solvers/contours/point_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace weft::plane::HWY_NAMESPACE {
namespace {

constexpr int most_doubles = doubles_per_term * most_terms;

/// A series in each lane.
class LaneSeries {
 public:
  HWY_INLINE void clear(int terms) {
    for (int i = 0; i < doubles_per_term * terms; ++i) parts_[i] = all(0.0);
  }

  HWY_INLINE Reals* term(int k) { return &parts_[doubles_per_term * k]; }
  HWY_INLINE Points a(int k) { return {term(k)[0], term(k)[1]}; }
  HWY_INLINE Points b(int k) { return {term(k)[2], term(k)[3]}; }

  HWY_INLINE void set(int k, const Points& new_a, const Points& new_b) {
    term(k)[0] = new_a.x;
    term(k)[1] = new_a.y;
    term(k)[2] = new_b.x;
    term(k)[3] = new_b.y;
  }

  HWY_INLINE void add_to(int terms, const Series& series) {
    simd::add_lane_sums<double>(parts_.data(), doubles_per_term * terms, series.coefficients);
  }

 private:
  std::array<Reals, most_doubles> parts_;
};

/// (k + l)! / (k! l!).
constexpr auto binomials = [] {
  std::array<std::array<double, most_terms>, most_terms> table{};
  for (int k = 0; k < most_terms; ++k) {
    for (int l = 0; l < most_terms; ++l) {
      table[k][l] = k == 0 || l == 0 ? 1 : table[k - 1][l] + table[k][l - 1];
    }
  }
  return table;
}();

/// Adds outer series, one in each lane, to inner ones about the same centre. With D from the outer
/// centre to the inner one, term l gains (-r / D)^l / D times a sum of binomials times the outer
/// terms k, each times (R / D)^k. Those sums are real, so all four parts share them.
HWY_INLINE void translate_lanes(int terms, std::span<const ConstSeries> outers, const Disc& to,
                                LaneSeries& inner) {
  static constexpr std::array<double, most_doubles> nothing{};
  std::array<const double*, width> rows;
  std::array<Point, width> centres;
  simd::LaneValues<double> radii;
  for (std::size_t lane = 0; lane < width; ++lane) {
    const ConstSeries& outer = outers[std::min(lane, outers.size() - 1)];
    rows[lane] = lane < outers.size() ? outer.coefficients : nothing.data();
    centres[lane] = outer.disc.centre;
    radii[lane] = outer.disc.radius;
  }
  const Points gap = all(to.centre) - load_points(centres, 0);
  const Points inverse = scaled(all(1.0) / (gap.x * gap.x + gap.y * gap.y), conjugate(gap));

  LaneSeries outer;
  simd::load_rows<double>(rows.data(), doubles_per_term * terms, outer.term(0));
  // The elements leave out the sum of strength times length, which is the first term of A.
  inner.set(0, inner.a(0), inner.b(0) + conjugate(outer.a(0)));
  const Points back = {hn::Neg(gap.x), gap.y};
  const Points outer_ratio = scaled(radii.load(), inverse);
  Points power = inverse;
  for (int k = 0; k < terms; ++k, power = power * outer_ratio) {
    outer.set(k, power * outer.a(k), power * multiply_add(back, outer.a(k), outer.b(k)));
  }

  const Points inner_ratio = scaled(all(-to.radius), inverse);
  power = all(Point(1));
  for (int l = 0; l < terms; l += 2) {
    std::array<Reals, 2 * doubles_per_term> sums;
    for (Reals& sum : sums) sum = all(0.0);
    for (int k = 0; k < terms; ++k) {
#pragma GCC unroll 4
      for (int part = 0; part < doubles_per_term; ++part) {
        const Reals value = outer.term(k)[part];
        sums[part] = hn::MulAdd(all(binomials[l][k]), value, sums[part]);
        sums[4 + part] = hn::MulAdd(all(binomials[l + 1][k]), value, sums[4 + part]);
      }
    }
#pragma GCC unroll 2
    for (int i = 0; i < 2; ++i, power = power * inner_ratio) {
      inner.set(l + i, multiply_add(power, {sums[4 * i], sums[4 * i + 1]}, inner.a(l + i)),
                multiply_add(power, {sums[4 * i + 2], sums[4 * i + 3]}, inner.b(l + i)));
    }
  }
}

using Coefficients = std::array<double, most_doubles>;

/// Adds t times one term to another.
HWY_INLINE void add_multiple(Point t, const double* HWY_RESTRICT from, double* HWY_RESTRICT to) {
#if HWY_TARGET == HWY_SCALAR
  for (int i = 0; i < doubles_per_term; ++i) {
    to[i] += t.real() * from[i] + (i % 2 == 0 ? -t.imag() : t.imag()) * from[i ^ 1];
  }
#else
  const hn::CappedTag<double, doubles_per_term> tag;
  const auto signed_imaginary = hn::OddEven(hn::Set(tag, t.imag()), hn::Set(tag, -t.imag()));
  for (std::size_t i = 0; i < doubles_per_term; i += hn::MaxLanes(tag)) {
    const auto values = hn::LoadU(tag, from + i);
    const auto sum = hn::MulAdd(hn::Set(tag, t.real()), values, hn::LoadU(tag, to + i));
    hn::StoreU(hn::MulAdd(signed_imaginary, hn::Shuffle01(values), sum), tag, to + i);
  }
#endif
}

/// Adds the terms times the powers of `ratio`, with B changed for a centre that has moved back by
/// `offset`.
HWY_INLINE void add_recentred(int terms, const double* from, double ratio, Point offset,
                              double* to) {
  double power = 1;
  for (int i = 0; i < doubles_per_term * terms; i += doubles_per_term, power *= ratio) {
    const double a_x = from[i];
    const double a_y = from[i + 1];
    to[i] += power * a_x;
    to[i + 1] += power * a_y;
    to[i + 2] += power * (from[i + 2] + offset.real() * a_x + offset.imag() * a_y);
    to[i + 3] += power * (from[i + 3] + offset.real() * a_y - offset.imag() * a_x);
  }
}

}  // namespace

/// For an element from a to b, both taken from the centre, with d = b - a and e = conj(d) / d,
/// A_k = q (b^(k + 1) - a^(k + 1)) / (k + 1) and B_k = (conj(a) - e a) A_k + e A_(k + 1). The
/// differences of powers come from a recurrence, in which a short element loses no digits.
void expand(int terms, std::span<const Element> elements, const Series& outer) {
  static constexpr Element nothing{};
  const Reals radius = all(outer.disc.radius);
  const Reals scale = all(1 / outer.disc.radius);
  LaneSeries sums;
  sums.clear(terms);
  for (std::size_t first = 0; first < elements.size(); first += width) {
    std::array<const double*, width> rows;
    for (std::size_t lane = 0; lane < width; ++lane) {
      rows[lane] = &(first + lane < elements.size() ? elements[first + lane] : nothing).start_x;
    }
    std::array<Reals, 8> fields;
    simd::load_rows<double>(rows.data(), 8, fields.data());
    const Points start = Points{fields[0], fields[1]} - all(outer.disc.centre);
    const Points half{fields[2], fields[3]};
    const Points e = conjugate(half) * Points{fields[4], fields[5]};
    const Points lever = conjugate(start) - e * start;
    const Points next_lever = scaled(radius, e);
    const Points a = scaled(scale, start);
    const Points b = scaled(scale, start + half + half);

    Points power = scaled(all(2 * std::numbers::pi), {fields[7], hn::Neg(fields[6])});  // q d a^k
    Points difference = power;
    Points term = power;
    for (int k = 0; k < terms; ++k) {
      power = power * a;
      difference = multiply_add(b, difference, power);
      const Points next = scaled(all(1.0 / (k + 2)), difference);
      sums.set(k, sums.a(k) + term,
               multiply_add(lever, term, multiply_add(next_lever, next, sums.b(k))));
      term = next;
    }
  }
  sums.add_to(terms, outer);
}

void shift_outer(int terms, const ConstSeries& child, const Series& parent) {
  const Point offset = child.disc.centre - parent.disc.centre;
  const Point t = offset / parent.disc.radius;
  alignas(64) Coefficients moved;
  std::fill_n(moved.begin(), doubles_per_term * terms, 0.0);
  add_recentred(terms, child.coefficients, child.disc.radius / parent.disc.radius, offset,
                moved.data());
  for (int row = 1; row < terms; ++row) {  // Of Pascal's triangle.
    for (int k = terms - 1; k >= row; --k) add_multiple(t, &moved[4 * k - 4], &moved[4 * k]);
  }
  simd::add_scaled(moved.data(), 1, doubles_per_term * terms, parent.coefficients);
}

void translate(int terms, std::span<const ConstSeries> outers, const Series& inner) {
  if (outers.empty()) return;
  LaneSeries sums;
  sums.clear(terms);
  for (std::size_t first = 0; first < outers.size(); first += width) {
    for (std::size_t next = first + width; next < std::min(outers.size(), first + 2 * width);
         ++next) {
      for (int k = 0; k < terms; k += 2) {
        __builtin_prefetch(outers[next].coefficients + doubles_per_term * k);
      }
    }
    translate_lanes(terms, outers.subspan(first), inner.disc, sums);
  }
  sums.add_to(terms, inner);
}

void shift_inner(int terms, const ConstSeries& parent, const Series& child) {
  const Point offset = parent.disc.centre - child.disc.centre;
  const Point t = -offset / parent.disc.radius;
  alignas(64) Coefficients moved;
  std::copy_n(parent.coefficients, doubles_per_term * terms, moved.begin());
  for (int row = terms - 2; row >= 0; --row) {
    for (int k = row; k < terms - 1; ++k) add_multiple(t, &moved[4 * k + 4], &moved[4 * k]);
  }
  add_recentred(terms, moved.data(), child.disc.radius / parent.disc.radius, offset,
                child.coefficients);
}

void evaluate(int terms, const ConstSeries& inner, std::span<const Point> targets,
              std::span<Point> velocities) {
  for (std::size_t first = 0; first < targets.size(); first += width) {
    const Points offset = load_points(targets, first) - all(inner.disc.centre);
    const Points ratio = scaled(all(1 / inner.disc.radius), offset);
    Points a = all(Point());
    Points b = a;
    for (int k = terms - 1; k >= 0; --k) {
      const double* term = &inner.coefficients[doubles_per_term * k];
      a = multiply_add(a, ratio, all({term[0], term[1]}));
      b = multiply_add(b, ratio, all({term[2], term[3]}));
    }
    add_points(scaled(all(std::numbers::inv_pi / 4), conjugate(conjugate(offset) * a - b)),
               velocities, first);
  }
}

}  // namespace weft::plane::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft::plane {

HWY_EXPORT(expand);
HWY_EXPORT(shift_outer);
HWY_EXPORT(translate);
HWY_EXPORT(shift_inner);
HWY_EXPORT(evaluate);

void add_elements_to_outer(int terms, std::span<const Element> elements, const Series& outer) {
  HWY_DYNAMIC_DISPATCH(expand)(terms, elements, outer);
}

void add_outer_to_outer(int terms, const ConstSeries& child, const Series& parent) {
  HWY_DYNAMIC_DISPATCH(shift_outer)(terms, child, parent);
}

void add_outers_to_inner(int terms, std::span<const ConstSeries> outers, const Series& inner) {
  HWY_DYNAMIC_DISPATCH(translate)(terms, outers, inner);
}

void add_inner_to_inner(int terms, const ConstSeries& parent, const Series& child) {
  HWY_DYNAMIC_DISPATCH(shift_inner)(terms, parent, child);
}

void add_inner_at(int terms, const ConstSeries& inner, std::span<const Point> targets,
                  std::span<Point> velocities) {
  HWY_DYNAMIC_DISPATCH(evaluate)(terms, inner, targets, velocities);
}

}  // namespace weft::plane
#endif

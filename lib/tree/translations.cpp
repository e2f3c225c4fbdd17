#include "tree/translations.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tree/translations.cpp"
#include <hwy/foreach_target.h>

#include "tree/rotation-inl.h"
#include "tree/shift-inl.h"

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {
namespace {

template <class T>
using LaneSeries = std::array<Vector<T>, most_coefficients>;

/// Sets element n to first * ratio^n.
template <class V>
HWY_INLINE void fill_powers(V first, V ratio, int count, V* powers) {
  for (int n = 0; n < count; ++n, first *= ratio) powers[n] = first;
}

/// `load_rows` from rows of any type.
template <class T, class Stored>
HWY_INLINE void load_rounded(const Stored* const* rows, int count, Vector<T>* vectors) {
  if constexpr (std::is_same_v<T, Stored>) {
    load_rows(rows, count, vectors);
  } else {
    constexpr int piece = 64;
    const hn::CappedTag<Stored, 4> wide;
    const hn::Rebind<T, decltype(wide)> narrow;
    alignas(64) std::array<std::array<T, piece>, lanes<T>> rounded;
    std::array<const T*, lanes<T>> starts;
    for (int lane = 0; lane < lanes<T>; ++lane) starts[lane] = rounded[lane].data();
    for (int first = 0; first < count; first += piece) {
      const int size = std::min(piece, count - first);
      for (int i = 0; i < size; i += hn::MaxLanes(wide)) {
        for (int lane = 0; lane < lanes<T>; ++lane) {
          const auto values = hn::LoadU(wide, rows[lane] + first + i);
          hn::Store(hn::DemoteTo(narrow, values), narrow, &rounded[lane][i]);
        }
      }
      load_rows(starts.data(), size, vectors + first);
    }
  }
}

/// The terms of a translation that one of the order `last` has, and one of `omitted` has not.
struct Terms {
  int last;
  int omitted = -1;
};

/// Adds a lane's worth of sources, or fewer, to the sums of each component.
template <class T, class Stored>
HWY_NOINLINE void add_batch(const SeriesFormat& format, std::span<const FarSource> sources,
                            Terms terms, double target_radius, Vector<T>* sums) {
  using V = Vector<T>;
  const int order = terms.last;
  std::array<LaneValues<T>, 4> values;
  std::array<const Stored*, lanes<T>> rows;
  for (int lane = 0; lane < lanes<T>; ++lane) {
    const FarSource& source = sources[std::min<std::size_t>(lane, sources.size() - 1)];
    for (int axis = 0; axis < 3; ++axis) values[axis][lane] = static_cast<T>(source.offset[axis]);
    values[3][lane] = static_cast<T>(source.radius);
    rows[lane] = static_cast<const Stored*>(source.multipoles);
  }
  const V x = values[0].load();
  const V y = values[1].load();
  const V z = values[2].load();
  const V inverse = splat<T>(1) / hn::Sqrt(hn::MulAdd(x, x, hn::MulAdd(y, y, z * z)));
  const Rotation<T> rotation(x * inverse, y * inverse, z * inverse, order);

  ByDegree<T> source_factors;
  ByDegree<T> target_factors;
  fill_powers(splat<T>(1), values[3].load() * inverse, order + 1, source_factors.data());
  target_factors[0] = hn::IfThenElseZero(hn::FirstN(Tag<T>(), sources.size()), inverse);
  fill_powers(target_factors[0] * inverse, splat<T>(target_radius) * inverse, order,
              &target_factors[1]);

  LaneSeries<T> series;
  for (int c = 0; c < format.components(); ++c) {
    load_rounded<T>(rows.data(), coefficient_count(order), series.data());
    rotation.apply(series.data());
    shift_to_local<T>(terms.omitted, order, source_factors, series.data());
    rotation.add_undone(series.data(), target_factors.data(), sums + c * format.stride());
    for (const Stored*& row : rows) row += format.stride();
  }
}

/// The sources of the batch of this size that starts at `first`.
std::span<const FarSource> batch_at(std::span<const FarSource> sources, std::size_t first,
                                    std::size_t size) {
  return sources.subspan(first, std::min(size, sources.size() - first));
}

/// Sums in T the terms that `terms_at(first)` names for the batch that starts at each `first`.
template <class T, class Stored, class TermsAt>
HWY_NOINLINE void translate_far(const SeriesFormat& format, std::span<const FarSource> sources,
                                double target_radius, Stored* locals, const TermsAt& terms_at) {
  const int count = coefficient_count(sources[0].order);
  std::array<Vector<T>, 3 * most_coefficients> sums;
  for (int c = 0; c < format.components(); ++c) {
    std::fill_n(&sums[c * format.stride()], count, hn::Zero(Tag<T>()));
  }
  for (std::size_t first = 0; first < sources.size(); first += lanes<T>) {
    const Terms terms = terms_at(first);
    if (terms.last == terms.omitted) continue;
    add_batch<T, Stored>(format, batch_at(sources, first, lanes<T>), terms, target_radius,
                         sums.data());
  }
  for (int c = 0; c < format.components(); ++c) {
    if constexpr (std::is_same_v<T, Stored>) {
      add_lane_sums<T>(&sums[c * format.stride()], count, locals + c * format.stride());
    } else {
      std::array<T, most_coefficients> row{};
      add_lane_sums<T>(&sums[c * format.stride()], count, row.data());
      add_scaled(row.data(), 1, count, locals + c * format.stride());
    }
  }
}

/// Most of the work is in the high degrees, whose terms are so small that floats serve for them, in
/// twice as many lanes.
void translate_mixed(const SeriesFormat& format, std::span<const FarSource> sources,
                     double target_radius, double* locals) {
  // Both passes must part a batch at the same order. Where floats would have little to do, they
  // do nothing.
  const auto double_order = [&](std::size_t place) {
    const auto batch = batch_at(sources, place / lanes<float> * lanes<float>, lanes<float>);
    const int order = std::ranges::max(batch, {}, &FarSource::double_order).double_order;
    return 4 * order < 3 * batch[0].order ? order : batch[0].order;
  };
  translate_far<double>(format, sources, target_radius, locals,
                        [&](std::size_t first) { return Terms{double_order(first)}; });
  translate_far<float>(format, sources, target_radius, locals, [&](std::size_t first) {
    return Terms{sources[first].order, double_order(first)};
  });
}

/// A lane's worth of children, or fewer, as their parents see them.
template <class T>
struct Family {
  std::array<LaneValues<T>, 3> direction;
  LaneValues<T> distance, child_radius;  ///< In units of the parent's radius.
  LaneValues<T> parent_radius;
  std::array<T*, lanes<T>> child_rows, parent_rows;

  Family(std::span<const Cell> cells, CellTree::Range children, SeriesRows& rows) {
    for (int lane = 0; lane < lanes<T>; ++lane) {
      const int index = std::min(children.first + lane, children.last - 1);
      const Cell& child = cells[index];
      const Cell& parent = cells[child.parent];
      const Vec3 offset = (1 / parent.radius) * (child.centre - parent.centre);
      const double length = norm(offset);
      for (int axis = 0; axis < 3; ++axis) {
        direction[axis][lane] = static_cast<T>(length > 0 ? offset[axis] / length : 0);
      }
      distance[lane] = static_cast<T>(length);
      child_radius[lane] = static_cast<T>(child.radius / parent.radius);
      parent_radius[lane] = static_cast<T>(parent.radius);
      child_rows[lane] = static_cast<T*>(rows[index]);
      parent_rows[lane] = static_cast<T*>(rows[child.parent]);
    }
  }
};

/// Scales each degree by `before`, shifts, and adds each degree times `after` to the sums.
template <class T, bool Upward>
void add_shifted_taylor_series(int degree, const Family<T>& family, const ByDegree<T>& before,
                               const ByDegree<T>& after, Vector<T>* series, Vector<T>* sums) {
  for (int n = 0, i = 0; n <= degree; ++n) {
    for (; i < term_count(n); ++i) series[i] *= before[n];
  }
  for (int axis = 0; axis < 3; ++axis) {
    const Vector<T> step = family.direction[axis].load() * family.distance.load();
    shift_taylor_series<T, Upward>(degree, axis, step, series);
  }
  for (int n = 0, i = 0; n <= degree; ++n) {
    for (; i < term_count(n); ++i) sums[i] = hn::MulAdd(series[i], after[n], sums[i]);
  }
}

template <class T, bool Upward>
void translate_family(std::span<const Cell> cells, CellTree::Range children, SeriesRows& rows) {
  using V = Vector<T>;
  const SeriesFormat& format = rows.format();
  const int degree = format.degree;
  Family<T> family(cells, children, rows);
  const Rotation<T> rotation(family.direction[0].load(), family.direction[1].load(),
                             family.direction[2].load(), degree);

  const V one = splat<T>(1);
  const V in_use = hn::IfThenElseZero(hn::FirstN(Tag<T>(), children.last - children.first), one);
  ByDegree<T> before;
  ByDegree<T> steps;
  ByDegree<T> after;
  fill_powers(one, Upward ? family.child_radius.load() : one, degree + 1, before.data());
  fill_powers(one, family.distance.load(), degree + 1, steps.data());
  fill_powers(in_use, Upward ? one : family.child_radius.load(), degree, &after[1]);
  after[0] = in_use;
  if constexpr (!Upward) {
    // The local of degree 0 is held in other units than the rest, and is added by itself.
    before[0] = hn::Zero(Tag<T>());
    after[0] *= family.parent_radius.load();
  }

  auto& from = Upward ? family.child_rows : family.parent_rows;
  auto& to = Upward ? family.parent_rows : family.child_rows;
  LaneSeries<T> series;
  LaneSeries<T> sums;
  for (int c = 0; c < format.components(); ++c) {
    load_rows<T>(from.data(), format.count(degree), series.data());
    std::fill_n(sums.data(), format.count(degree), hn::Zero(Tag<T>()));
    if constexpr (!Upward) sums[0] = in_use * series[0];
    if (format.basis == Basis::harmonic) {
      rotation.apply(series.data());
      shift_in_family<T, Upward>(degree, before, steps, series.data());
      rotation.add_undone(series.data(), after.data(), sums.data());
    } else {
      add_shifted_taylor_series<T, Upward>(degree, family, before, after, series.data(),
                                           sums.data());
    }
    add_to_rows<T>(sums.data(), format.count(degree), to.data());
    for (T*& row : from) row += format.stride();
    for (T*& row : to) row += format.stride();
  }
}

}  // namespace

void translate_far_sources(const SeriesFormat& format, std::span<const FarSource> sources,
                           double target_radius, void* locals) {
  if (format.precision == Precision::mixed) {
    translate_mixed(format, sources, target_radius, static_cast<double*>(locals));
    return;
  }
  format.with_type([&]<class T>(T /*type*/) {
    translate_far<T>(format, sources, target_radius, static_cast<T*>(locals),
                     [&](std::size_t first) { return Terms{sources[first].order}; });
  });
}

// In breadth-first order, a batch is independent as long as its last cell's parent lies before it.

void translate_upward(std::span<const Cell> cells, CellTree::Range range, SeriesRows& multipoles) {
  multipoles.format().with_type([&]<class T>(T /*type*/) {
    for (int last = range.last; last > range.first;) {
      const int first = std::max({range.first, last - lanes<T>, cells[last - 1].parent + 1});
      translate_family<T, true>(cells, {first, last}, multipoles);
      last = first;
    }
  });
}

void translate_downward(std::span<const Cell> cells, CellTree::Range range, SeriesRows& locals) {
  locals.format().with_type([&]<class T>(T /*type*/) {
    for (int first = range.first; first < range.last;) {
      int last = std::min(range.last, first + lanes<T>);
      while (cells[last - 1].parent >= first) --last;
      translate_family<T, false>(cells, {first, last}, locals);
      first = last;
    }
  });
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(translate_far_sources);
HWY_EXPORT(translate_upward);
HWY_EXPORT(translate_downward);

void add_far_sources(const SeriesFormat& format, std::span<const FarSource> sources,
                     double target_radius, void* locals) {
  if (sources.empty()) return;
  HWY_DYNAMIC_DISPATCH(translate_far_sources)(format, sources, target_radius, locals);
}

void add_to_parents(std::span<const Cell> cells, CellTree::Range range, SeriesRows& multipoles) {
  HWY_DYNAMIC_DISPATCH(translate_upward)(cells, range, multipoles);
}

void add_from_parents(std::span<const Cell> cells, CellTree::Range range, SeriesRows& locals) {
  HWY_DYNAMIC_DISPATCH(translate_downward)(cells, range, locals);
}

}  // namespace weft
#endif

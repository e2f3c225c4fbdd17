#include "tree/probe.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tree/probe.cpp"
#include <hwy/foreach_target.h>

#include "tree/radial-inl.h"

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {
namespace {

template <Law Field, Profile Kind>
Probe probe_with(double softening, const Vec3& place, const Run& sources) {
  using V = Vector<double>;
  constexpr int components = strength_components(Field);
  const Tag<double> tag;
  const Radial<double, Kind> radial(softening);
  const V zero = hn::Zero(tag);
  std::array<V, 3> field{zero, zero, zero};
  std::array<V, 3> coherent{zero, zero, zero};
  V potential_sum = zero;
  V absolute = zero;
  V squared = zero;
  V absolute_potential = zero;
  V squared_potential = zero;
  const auto offsets = [&](std::size_t j) HWY_ATTR {
    std::array<V, 3> d;
    for (int axis = 0; axis < 3; ++axis) {
      d[axis] = hn::LoadU(tag, sources.bodies->position[axis] + j) - hn::Set(tag, place[axis]);
    }
    return d;
  };
  const auto square = [](const std::array<V, 3>& d) HWY_ATTR {
    return hn::MulAdd(d[0], d[0], hn::MulAdd(d[1], d[1], d[2] * d[2]));
  };
  // The roots run a vector ahead, as in the near field.
  V next_root = radial.root(square(offsets(sources.first)));
  for (std::size_t j = sources.first; j < sources.last(); j += lanes<double>) {
    const auto in_run = hn::FirstN(tag, std::min<std::size_t>(lanes<double>, sources.last() - j));
    const V root = hn::IfThenElseZero(in_run, next_root);
    next_root = radial.root(square(offsets(j + lanes<double>)));
    const std::array<V, 3> d = offsets(j);
    const auto [potential, pull] = radial.factors(square(d), root);
    std::array<V, components> q;
    const V inverse_square = potential * potential;
    V size = zero;
    for (int c = 0; c < components; ++c) {
      q[c] = hn::IfThenElseZero(in_run, hn::LoadU(tag, sources.bodies->strength[c] + j));
      coherent[c] = hn::MulAdd(q[c], inverse_square, coherent[c]);
      size = c == 0 ? hn::Abs(q[c]) : hn::Max(size, hn::Abs(q[c]));
    }
    for (int axis = 0; axis < 3; ++axis) {
      if constexpr (Field == Law::laplace) {
        field[axis] = hn::MulAdd(q[0] * pull, d[axis], field[axis]);
      } else {
        const int a = (axis + 1) % 3;
        const int b = (axis + 2) % 3;
        field[axis] = hn::MulAdd(hn::NegMulAdd(d[b], q[a], d[a] * q[b]), pull, field[axis]);
      }
    }
    const V term = size * inverse_square;
    absolute += term;
    squared = hn::MulAdd(term, term, squared);
    if constexpr (Field == Law::laplace) {
      potential_sum = hn::MulAdd(q[0], potential, potential_sum);
      absolute_potential = hn::MulAdd(size, potential, absolute_potential);
      squared_potential = hn::MulAdd(size, term, squared_potential);
    }
  }
  return {.field = {lane_sum(field[0]), lane_sum(field[1]), lane_sum(field[2])},
          .potential = lane_sum(potential_sum),
          .absolute = lane_sum(absolute),
          .squared = lane_sum(squared),
          .coherent = {lane_sum(coherent[0]), lane_sum(coherent[1]), lane_sum(coherent[2])},
          .absolute_potential = lane_sum(absolute_potential),
          .squared_potential = lane_sum(squared_potential)};
}

}  // namespace

Probe probe_run(Law law, const Softening& softening, const Vec3& place, const Run& sources) {
  return with_profile(softening, [&](auto kind) {
    return law == Law::laplace
               ? probe_with<Law::laplace, kind()>(softening.length, place, sources)
               : probe_with<Law::biot_savart, kind()>(softening.length, place, sources);
  });
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(probe_run);

Probe probe(Law law, const Softening& softening, const Vec3& place, const Run& sources) {
  return HWY_DYNAMIC_DISPATCH(probe_run)(law, softening, place, sources);
}

}  // namespace weft
#endif

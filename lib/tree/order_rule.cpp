#include "tree/order_rule.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tree/order_rule.cpp"
#include <hwy/foreach_target.h>

#include "base/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {
namespace {

/// Beyond this sum of the radii over the distance, the estimate of the error is not to be trusted.
constexpr double widest_opening = 0.85;

/// Lengths and strengths may have any size, but their ratios fit in floats.
struct Ratios {
  alignas(64) Encounters::Column<float> x, y, size;
};

HWY_INLINE void find_ratios(const OrderRule& rule, const Encounters& encounters, int count,
                            Ratios& ratios) {
  const Tag<double> tag;
  const auto field = splat<double>(1 / rule.field_error);
  const auto potential = splat<double>(0.5 / rule.potential_error);
  for (int i = 0; i < count; i += lanes<double>) {
    const auto distance = hn::Sqrt(hn::Load(tag, &encounters.squared_distance[i]));
    const auto source = hn::Load(tag, &encounters.source_radius[i]);
    const auto target = hn::Load(tag, &encounters.target_radius[i]);
    const auto inverse = splat<double>(1) / distance;
    const auto radii = source + target;
    const auto apart = hn::And(radii < splat<double>(widest_opening) * distance,
                               radii + splat<double>(rule.reach) < distance);
    const auto size =
        hn::Load(tag, &encounters.largest[i]) * inverse * hn::Max(inverse * field, potential);
    store_as(hn::IfThenElse(apart, source * inverse, splat<double>(1)), &ratios.x[i]);
    store_as(hn::IfThenElseZero(apart, target * inverse), &ratios.y[i]);
    store_as(hn::Min(size, splat<double>(1e30)), &ratios.size[i]);
  }
}

}  // namespace

void choose_orders(const OrderRule& rule, Encounters& encounters, int count) {
  using V = Vector<float>;
  const Tag<float> tag;
  Ratios ratios;
  find_ratios(rule, encounters, (count + lanes<float> - 1) / lanes<float> * lanes<float>, ratios);

  const V one = splat<float>(1);
  for (int i = 0; i < count; i += lanes<float>) {
    const V x = hn::Load(tag, &ratios.x[i]);
    const V y = hn::Load(tag, &ratios.y[i]);
    const V size = hn::Load(tag, &ratios.size[i]);
    const auto boost = [&](V ratio, double pull)
                           HWY_ATTR { return one / hn::NegMulAdd(splat<float>(pull), ratio, one); };
    const V a = boost(y, 0.85);
    const V b = boost(x, 0.7);
    const V crowding =
        hn::Max(one, y / hn::Max(x, hn::MulAdd(y, splat<float>(1e-3), splat<float>(1e-30))));
    const V edge_ratio = hn::Max(x * a, y * boost(x, 0.85));
    const V bulk_ratio = y * b;

    static_assert(least_order == 2);
    V edge_error = size * splat<float>(2) * (a * a) * (edge_ratio * edge_ratio * edge_ratio);
    V bulk_error = size * splat<float>(1.2) * crowding * (b * b) * (bulk_ratio * bulk_ratio);
    V tail = hn::Load(tag, &encounters.low[i]);
    V order = splat<float>(least_order);
    V next = order + one;
    for (int p = least_order; p <= rule.degree; ++p, next += one) {
      if (p == rule.degree / 2) tail = hn::Load(tag, &encounters.high[i]);
      const V error = hn::MulAdd((next + one) * tail, edge_error, bulk_error);
      order = hn::IfThenElse(error < one, order, next);
      edge_error *= edge_ratio;
      bulk_error *= bulk_ratio;
    }
    order = hn::IfThenElse(x < one, order, splat<float>(rule.degree + 1));
    const Tag<std::int32_t> integers;
    hn::Store(hn::ConvertTo(integers, order), integers, &encounters.order[i]);
  }
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(choose_orders);

void OrderRule::choose(Encounters& encounters, int count) const {
  HWY_DYNAMIC_DISPATCH(choose_orders)(*this, encounters, count);
}

}  // namespace weft
#endif

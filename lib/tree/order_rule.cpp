#include "tree/order_rule.h"

#include "base/simd.h"
#include "tree/branch_free.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tree/order_rule.cpp"
#include <hwy/foreach_target.h>

#include "base/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {
namespace {

/// Beyond this sum of the radii over the distance, the estimate of the error is not to be trusted.
constexpr double widest_opening = 0.85;

/// Floats round terms that are this many times the allowed error by less than a tenth of it.
constexpr double float_range = 3e5;

/// Lengths and strengths may have any size, but their ratios fit in floats.
struct Ratios {
  alignas(64) Encounters::Column<float> x, y, size;
};

HWY_INLINE void find_ratios(const OrderRule& rule, const Encounters& encounters, int count,
                            Basis basis, Ratios& ratios) {
  const bool is_taylor = basis == Basis::taylor;
  const auto& largest = is_taylor ? encounters.largest_moment : encounters.largest;
  const auto squared_softening = splat<double>(is_taylor ? rule.softening * rule.softening : 0);
  const auto reach = splat<double>(rule.has_taylor_series() ? 0 : rule.reach);
  const Tag<double> tag;
  const auto field = splat<double>(1 / rule.field_error);
  const auto potential = splat<double>(0.5 / rule.potential_error);
  for (int i = 0; i < count; i += lanes<double>) {
    const auto distance =
        hn::Sqrt(hn::Load(tag, &encounters.squared_distance[i]) + squared_softening);
    const auto source = hn::Load(tag, &encounters.source_radius[i]);
    const auto target = hn::Load(tag, &encounters.target_radius[i]);
    const auto inverse = splat<double>(1) / distance;
    const auto radii = source + target;
    const auto apart =
        hn::And(radii < splat<double>(widest_opening) * distance, radii + reach < distance);
    const auto size = hn::Load(tag, &largest[i]) * inverse * hn::Max(inverse * field, potential);
    store_as(hn::IfThenElse(apart, source * inverse, splat<double>(1)), &ratios.x[i]);
    store_as(hn::IfThenElseZero(apart, target * inverse), &ratios.y[i]);
    store_as(hn::Min(size, splat<double>(1e30)), &ratios.size[i]);
  }
}

HWY_INLINE Vector<float> crowding_of(Vector<float> x, Vector<float> y) {
  return hn::Max(splat<float>(1),
                 y / hn::Max(x, hn::MulAdd(y, splat<float>(1e-3), splat<float>(1e-30))));
}

/// Sets softening^2/d^2 for the cells that feel the softening, and 0 for the others.
HWY_INLINE void find_softness(const OrderRule& rule, const Encounters& encounters, int count,
                              float* softness) {
  const Tag<double> tag;
  for (int i = 0; i < count; i += lanes<double>) {
    const auto square = hn::Load(tag, &encounters.squared_distance[i]);
    const auto felt_within = hn::Load(tag, &encounters.source_radius[i]) +
                             hn::Load(tag, &encounters.target_radius[i]) +
                             splat<double>(rule.reach);
    const auto ratio =
        hn::Min(splat<double>(rule.softening * rule.softening) / square, splat<double>(1e6));
    store_as(hn::IfThenZeroElse(felt_within * felt_within < square, ratio), softness + i);
  }
}

/// The least order, from `first` on, at which a Taylor series errs by less than it may.
template <class Share>
HWY_INLINE Vector<float> taylor_order(const OrderRule& rule, int first, Vector<float> x,
                                      Vector<float> y, Vector<float> decay, Vector<float> size,
                                      const Share& share) {
  using V = Vector<float>;
  const V one = splat<float>(1);
  // The higher the orders, the more of the error falls on the few targets at the very rim.
  const double rim = 0.8 + 0.008 * std::max(0, rule.degree - 14);
  const V ratio = hn::MulAdd(decay, x, splat<float>(rim) * y);
  V error = splat<float>(1.5) * size * crowding_of(x, y) / (one - ratio);
  for (int p = 0; p < first; ++p) error *= ratio;
  V order = splat<float>(first);
  V next = order + one;
  for (int p = first; p <= rule.taylor_degree; ++p, next += one) {
    order = hn::IfThenElse(next * share(next) * error < one, order, next);
    error *= ratio;
  }
  return hn::IfThenElse(x < one, order, splat<float>(rule.taylor_degree + 1));
}

/// Given the harmonic orders and their ratios, settles on the cheaper way for each encounter.
HWY_INLINE void choose_taylor_orders(const OrderRule& rule, const Ratios& bare,
                                     Encounters& encounters, int count) {
  using V = Vector<float>;
  const Tag<float> tag;
  const Tag<std::int32_t> integers;
  Ratios softened;
  alignas(64) Encounters::Column<float> softness;
  alignas(64) Encounters::Column<std::int32_t> whole_orders;
  find_ratios(rule, encounters, count, Basis::taylor, softened);
  find_softness(rule, encounters, count, softness.data());
  const V one = splat<float>(1);
  for (int i = 0; i < count; i += lanes<float>) {
    const V decay = hn::Load(tag, &encounters.decay[i]);
    const V size = hn::Load(tag, &softened.size[i]);
    const V soft = hn::Load(tag, &softness[i]);
    // Deep inside the softening the field is far below its terms, which two more orders make up
    // for.
    const V whole = taylor_order(rule, least_order + 2, hn::Load(tag, &softened.x[i]),
                                 hn::Load(tag, &softened.y[i]), decay, size,
                                 [&](V /*next*/) HWY_ATTR { return one; });
    const V correction =
        taylor_order(rule, least_order, hn::Load(tag, &bare.x[i]), hn::Load(tag, &bare.y[i]), decay,
                     size * (one + soft),
                     [&](V next) HWY_ATTR { return splat<float>(4) * soft * (next + one); });
    hn::Store(hn::ConvertTo(integers, whole), integers, &whole_orders[i]);
    hn::Store(hn::ConvertTo(integers, hn::IfThenElseZero(soft > hn::Zero(tag), correction)),
              integers, &encounters.taylor_order[i]);
  }

  for (int i = 0; i < count; ++i) {
    const Orders both = encounters.orders(i);
    const Orders whole{0, whole_orders[i]};
    const int both_serve = all_of(both.harmonic <= rule.degree, both.taylor <= rule.taylor_degree);
    const int is_whole =
        all_of(whole.taylor <= rule.taylor_degree,
               any_of(both_serve == 0, translation_costs.of(whole) < translation_costs.of(both)));
    encounters.order[i] = (1 - is_whole) * (both_serve != 0 ? both.harmonic : rule.degree + 1);
    encounters.taylor_order[i] = is_whole != 0 ? whole.taylor : both.taylor;
  }
}

}  // namespace

void choose_orders(const OrderRule& rule, Encounters& encounters, int count) {
  using V = Vector<float>;
  const Tag<float> tag;
  Ratios ratios;
  count = (count + lanes<float> - 1) / lanes<float> * lanes<float>;
  find_ratios(rule, encounters, count, Basis::harmonic, ratios);

  const V one = splat<float>(1);
  for (int i = 0; i < count; i += lanes<float>) {
    const V x = hn::Load(tag, &ratios.x[i]);
    const V y = hn::Load(tag, &ratios.y[i]);
    const V size = hn::Load(tag, &ratios.size[i]);
    const auto boost = [&](V ratio, double pull)
                           HWY_ATTR { return one / hn::NegMulAdd(splat<float>(pull), ratio, one); };
    const V a = boost(y, 0.85);
    const V b = boost(x, 0.7);
    const V edge_ratio = hn::Max(x * a, y * boost(x, 0.85));
    const V bulk_ratio = y * b;

    static_assert(least_order == 2);
    V edge_error = size * splat<float>(2) * (a * a) * (edge_ratio * edge_ratio * edge_ratio);
    V bulk_error =
        size * splat<float>(1.2) * crowding_of(x, y) * (b * b) * (bulk_ratio * bulk_ratio);
    V tail = hn::Load(tag, &encounters.low[i]);
    V order = splat<float>(least_order);
    V double_order = order;
    V next = order + one;
    for (int p = least_order; p <= rule.degree; ++p, next += one) {
      if (p == rule.degree / 2) tail = hn::Load(tag, &encounters.high[i]);
      const V error = hn::MulAdd((next + one) * tail, edge_error, bulk_error);
      order = hn::IfThenElse(error < one, order, next);
      double_order = hn::IfThenElse(error < splat<float>(float_range), double_order, next);
      edge_error *= edge_ratio;
      bulk_error *= bulk_ratio;
    }
    order = hn::IfThenElse(x < one, order, splat<float>(rule.degree + 1));
    const Tag<std::int32_t> integers;
    hn::Store(hn::ConvertTo(integers, order), integers, &encounters.order[i]);
    hn::Store(hn::ConvertTo(integers, double_order), integers, &encounters.double_order[i]);
  }
  if (rule.has_taylor_series()) choose_taylor_orders(rule, ratios, encounters, count);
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

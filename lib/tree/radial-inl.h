// How a pair's interaction depends on its distance. Compiled once for each Highway target.
#if defined(WEFT_TREE_RADIAL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WEFT_TREE_RADIAL_INL_H
#undef WEFT_TREE_RADIAL_INL_H
#else
#define WEFT_TREE_RADIAL_INL_H
#endif

#include <cstdint>
#include <type_traits>

#include "base/lanes-inl.h"
#include "tree/settings.h"

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {

enum class Profile : std::uint8_t { newton, plummer, spline };

/// Calls `action` with the profile of a softening as a compile-time constant.
template <class Action>
HWY_INLINE auto with_profile(const Softening& softening, const Action& action) {
  using enum Profile;
  if (softening.length == 0) return action(std::integral_constant<Profile, newton>());
  if (softening.kernel == Softening::Kernel::plummer) {
    return action(std::integral_constant<Profile, plummer>());
  }
  return action(std::integral_constant<Profile, spline>());
}

template <class T, Profile Kind>
class Radial {
 public:
  using V = Vector<T>;

  /// Newton's step for a root takes one product less if it may return twice the value.
  static constexpr double gain = std::is_same_v<T, float> ? 2 : 1;

  /// Unsoftened, these are gain/r and (gain/r)^3.
  struct Factors {
    V potential, pull;
  };

  explicit Radial(double softening)
      : range_(Kind == Profile::spline ? Softening::spline_range * softening : softening),
        squared_range_(static_cast<T>(range_ * range_)) {}

  /// The slow first half of the work. At zero distance without softening, doubles give 0 and
  /// floats give NaN.
  HWY_INLINE V root(V squared_distance) const {
    if constexpr (Kind == Profile::plummer) squared_distance += hn::Set(Tag<T>(), squared_range_);
    return inverse_root(squared_distance);
  }

  HWY_INLINE Factors factors(V squared_distance, V root) const {
    const Factors point{root, root * root * root};
    if constexpr (Kind == Profile::spline) {
      if (!hn::AllFalse(Tag<T>(), squared_distance < hn::Set(Tag<T>(), squared_range_))) {
        return spline(squared_distance, point);
      }
    }
    return point;
  }

 private:
  static HWY_INLINE V inverse_root(V square) {
    if constexpr (std::is_same_v<T, double>) {
      return hn::IfThenElseZero(square > splat<T>(0), splat<T>(1) / hn::Sqrt(square));
    } else if constexpr (HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3) {
      const V estimate = hn::ApproximateReciprocalSqrt(square);
      return estimate * hn::NegMulAdd(square * estimate, estimate, splat<T>(3));
    } else {
      return splat<T>(gain) / hn::Sqrt(square);  // Other estimates are too rough for one step.
    }
  }

  /// The field of the density 8/pi (1 - 6u^2 + 6u^3) for u = r/range < 1/2, and 16/pi (1 - u)^3 up
  /// to u = 1. The outer part is written in w = 1 - u, where nothing cancels.
  HWY_INLINE Factors spline(V squared_distance, Factors point) const {
    const auto line = [](V x, double slope, double constant)
                          HWY_ATTR { return hn::MulAdd(x, splat<T>(slope), splat<T>(constant)); };
    const V unit = splat<T>(gain / range_);
    const V u = squared_distance * point.potential * unit * splat<T>(1 / (gain * gain));
    const V u2 = u * u;
    const V inner_potential =
        hn::NegMulAdd(u2, hn::MulAdd(u2, line(u, 6.4, -9.6), splat<T>(16.0 / 3)), splat<T>(2.8));
    const V inner_pull = hn::MulAdd(u2, line(u, 32, -38.4), splat<T>(32.0 / 3));

    const V w = hn::Max(splat<T>(1) - u, splat<T>(0));
    const V w4 = (w * w) * (w * w);
    const V enclosed =
        hn::NegMulAdd(w4, hn::MulAdd(w, line(w, 32.0 / 3, -25.6), splat<T>(16)), splat<T>(1));
    const V outer_potential = hn::MulAdd(enclosed, point.potential, w4 * line(w, -12.8, 16) * unit);

    const auto is_inner = u < splat<T>(0.5);
    return {hn::IfThenElse(is_inner, inner_potential * unit, outer_potential),
            hn::IfThenElse(is_inner, inner_pull * (unit * unit * unit), enclosed * point.pull)};
  }

  double range_;
  T squared_range_;
};

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

// Sextupoles and octupoles.
#include "base/error.h"
#include "solvers/beam/course.h"
#include "solvers/beam/maps/thick_maps.h"

namespace weft::beam {
namespace {

/// Two kicks at the Gauss points of each such step, in m, integrate the field to fourth order.
constexpr double longest_step = 0.5;
constexpr double longest_magnet = 100;  // m. Each step takes memory.

template <int Order>
void build_thick_multipole(const Element& element, Course& course) {
  const double normal = element.number(format("k{}", Order));
  const double skew = element.number(format("k{}s", Order));
  if (normal == 0 && skew == 0) return course.drift(element.length);
  if (element.length > longest_magnet) {
    fail(Status::bad_argument, "its length of {} m passes the limit of {} m", element.length,
         longest_magnet);
  }
  course.body(element.length, [&](double length) {
    course.gauss_steps(
        length, longest_step, [&](double part) { course.add(Body{part}); },
        [&](double weight, bool /*is_second*/) {
          std::vector<double> normals(Order + 1);
          std::vector<double> skews(Order + 1);
          normals[Order] = normal * weight;
          skews[Order] = skew * weight;
          course.add(MultipoleKick(normals, skews));
        });
  });
}

}  // namespace

ElementKind sextupole_kind() { return {{"sextupole"}, {"k2", "k2s"}, build_thick_multipole<2>}; }
ElementKind octupole_kind() { return {{"octupole"}, {"k3", "k3s"}, build_thick_multipole<3>}; }

}  // namespace weft::beam

#include "tree/settings.h"

namespace weft {

std::vector<Key> with_sum_keys(const std::vector<Key>& own) {
  const SumSettings defaults;
  std::vector<Key> table{
      {.name = "tolerance",
       .initial = defaults.tolerance,
       .least = 1e-12,
       .most = 1,
       .meaning = "The relative L2 error of the vector result. The potential gets ten times it."},
      {.name = "method",
       .initial = "fmm",
       .words = {"fmm", "barnes_hut", "direct"},
       .meaning = "How to sum. Only fmm heeds the tolerance; direct is exact to rounding."},
      {.name = "theta",
       .initial = defaults.theta,
       .least = 0,
       .most = 2,
       .meaning = "The opening angle of barnes_hut."},
      {.name = "softening",
       .initial = defaults.softening.length,
       .least = 0,
       .unit = "length",
       .meaning = "With either kernel, a unit charge has the potential 1/softening at its centre."},
      {.name = "softening_kernel",
       .initial = "plummer",
       .words = {"plummer", "spline"},
       .meaning = "The spline is GADGET's, and is Newtonian beyond 2.8 softenings."},
      {.name = "error_estimate",
       .initial = 0.0,
       .access = Key::Access::read_only,
       .meaning = "The relative L2 error of the last sum, from exact sums at a few targets."},
  };
  table.insert(table.end(), own.begin(), own.end());
  return table;
}

SumSettings sum_settings(const Keys& keys) {
  return {
      .method = keys.choice<SumMethod>("method"),
      .tolerance = keys.real("tolerance"),
      .theta = keys.real("theta"),
      .softening = {keys.real("softening"), keys.choice<Softening::Kernel>("softening_kernel")}};
}

}  // namespace weft

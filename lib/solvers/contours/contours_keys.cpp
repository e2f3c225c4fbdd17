#include "solvers/contours/contours.h"

namespace weft {
namespace {

constexpr auto read_only = Key::Access::read_only;

Key switch_key(std::string_view name, std::string_view meaning) {
  return {.name = name, .initial = 1, .least = 0, .most = 1, .meaning = meaning};
}

Key length_key(std::string_view name, std::string_view meaning) {
  return {.name = name,
          .initial = 0.0,
          .least = 0,
          .most = plane::largest_number,
          .unit = "length",
          .meaning = meaning};
}

}  // namespace

const std::vector<Key>& contours_key_table() {
  static const std::vector<Key> table{
      {.name = "tolerance",
       .initial = plane::SumSettings().tolerance,
       .least = 1e-14,
       .most = 0.1,
       .meaning = "The relative L2 error of a velocity sum. A step iterates until no velocity "
                  "changes by more than this share of the greatest speed."},
      {.name = "method",
       .initial = "auto",
       .words = {"auto", "direct", "hem"},
       .meaning = "How to sum. auto takes hem unless there are few nodes or targets."},
      length_key("resolution",
                 "The longest element allowed. Until it is set, or once it is set to 0, it is the "
                 "longest that has been added."),
      length_key("surgery_scale",
                 "The finest detail that is kept. Until it is set, or once it is set to 0, it is "
                 "resolution / 20."),
      switch_key("redistribute",
                 "Whether each step adds and removes nodes to follow the curvature."),
      switch_key("surgery", "Whether each step joins and cuts contours, and drops thin ones."),
      {.name = "gamma",
       .initial = 0.0,
       .least = -plane::largest_number,
       .most = plane::largest_number,
       .unit = "1 / (time length^2)",
       .meaning = "The Coriolis parameter falls as gamma r^2 from the pole at the origin."},
      length_key("background_radius", "How far from the pole it falls. A gamma needs this."),
      {.name = "time", .initial = 0.0, .unit = "time", .meaning = "Each step adds its dt."},
      count_key("nodes", "Of all contours."),
      count_key("contours", "Those of the background included."),
      count_key("reconnections", "All that surgery has made so far."),
      count_key("iterations", "The velocity sums that the last step took."),
  };
  return table;
}

}  // namespace weft

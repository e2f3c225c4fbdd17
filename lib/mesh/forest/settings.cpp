#include "mesh/forest/settings.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"

namespace weft::amr {
namespace {

using Names = std::array<std::string_view, 3>;

constexpr Names length_keys{"length_x", "length_y", "length_z"};
constexpr Names origin_keys{"origin_x", "origin_y", "origin_z"};
constexpr Names boundary_keys{"boundary_x", "boundary_y", "boundary_z"};
constexpr Names upper_keys{"upper_boundary_x", "upper_boundary_y", "upper_boundary_z"};
constexpr Names odd_keys{"odd_fields_x", "odd_fields_y", "odd_fields_z"};
constexpr Names root_keys{"roots_x", "roots_y", "roots_z"};
constexpr Names cell_keys{"cells_x", "cells_y", "cells_z"};

void add_per_axis(std::vector<Key>& table, const Names& names, Key key) {
  for (const std::string_view name : names) {
    key.name = name;
    table.push_back(key);
  }
}

void add_read_only_keys(std::vector<Key>& table) {
  const auto count = [](std::string_view name, std::string_view meaning) {
    return Key{.name = name, .initial = 0, .access = Key::Access::read_only, .meaning = meaning};
  };
  add_per_axis(table, root_keys, count("", "The blocks of level 0 along the axis."));
  add_per_axis(table, cell_keys, count("", "The cells of a block along the axis, less ghosts."));
  table.insert(
      table.end(),
      {count("dimension", "2 or 3."), count("ghosts", "The layers around each block."),
       count("fields", "The values in each cell."), count("blocks", "The blocks of all ranks."),
       count("local_blocks", "The blocks of this rank, which come first in its arrays."),
       count("needed_blocks",
             "The room that this rank needed in the last adaptation or load, even if "
             "that failed for lack of it."),
       count("finest_level", "The highest level of any block.")});
}

std::vector<Key> forest_key_table() {
  std::vector<Key> table;
  add_per_axis(table, length_keys,
               {.initial = 1.0,
                .least = 1e-100,
                .most = 1e100,
                .unit = "length",
                .meaning = "The size of the domain."});
  add_per_axis(table, origin_keys,
               {.initial = 0.0, .unit = "length", .meaning = "The lower end of the domain."});
  add_per_axis(table, boundary_keys,
               {.initial = "periodic",
                .words = {"periodic", "wall", "outflow", "host"},
                .meaning = "The ghosts beyond both ends wrap round, mirror the cells inside, "
                           "repeat the last of them, or are left to the host."});
  add_per_axis(table, upper_keys,
               {.initial = "same",
                .words = {"same", "wall", "outflow", "host"},
                .meaning = "The upper end, if it differs from the lower."});
  table.push_back({.name = "field_names",
                   .initial = "",
                   .meaning = "A name for each field, parted by commas or blanks. Without them "
                              "the fields are field_1, field_2 and so on."});
  add_per_axis(table, odd_keys,
               {.initial = "auto",
                .meaning = "The names of the fields that change sign in a wall across this axis, "
                           "or none. auto takes those whose names end as this key's does."});
  table.push_back({.name = "max_level",
                   .initial = deepest_level,
                   .least = 0,
                   .most = deepest_level,
                   .meaning = "A flag that would refine a block past this level is refused. It "
                              "cannot be set below finest_level."});
  table.push_back({.name = "time",
                   .initial = 0.0,
                   .unit = "time",
                   .meaning = "The host's time, which files hold."});
  add_read_only_keys(table);
  return table;
}

std::vector<std::string> split_names(std::string_view text) {
  constexpr std::string_view separators = ", \t";
  std::vector<std::string> names;
  for (std::size_t start = text.find_first_not_of(separators); start != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(separators, start);
    names.push_back(normal_word(text.substr(start, end - start)));
    start = text.find_first_not_of(separators, end);
  }
  return names;
}

std::vector<double> mirror_signs_of(const Keys& keys, int axis, bool has_wall,
                                    const std::vector<std::string>& names) {
  std::vector<double> signs(names.size(), 1);
  const std::string_view key = odd_keys[axis];
  const std::string text = normal_word(keys.word(key));
  if (text == "none") return signs;
  if (text == "auto") {
    for (std::size_t field = 0; field < names.size(); ++field) {
      if (names[field].ends_with(key.substr(key.size() - 2))) signs[field] = -1;
    }
    // Among several fields one is nearly always a momentum, which would pass through the wall.
    if (has_wall && names.size() > 1 && std::ranges::count(signs, -1) == 0) {
      fail(
          Status::bad_argument,
          R"(no field changes sign in the wall across {0}; end a name in "field_names" with _{0}, )"
          R"(or set "{1}" to the names of those that do, or to none)",
          key.back(), key);
    }
    return signs;
  }
  for (const std::string& odd : split_names(text)) {
    const auto name = std::ranges::find(names, odd);
    if (name == names.end()) {
      const std::vector<std::string_view> known(names.begin(), names.end());
      fail(Status::bad_argument, R"("{}" lists "{}", which is no field; {})", key, odd,
           suggest(odd, known));
    }
    signs[name - names.begin()] = -1;
  }
  return signs;
}

}  // namespace

Sides outer_sides(const Shape& shape, const Boundaries& boundaries, const Leaf& leaf) {
  Sides sides = 0;
  for (int side = 0; side < 2 * shape.dimension; ++side) {
    const int axis = side / 2;
    const std::int64_t at_end = side % 2 * ((shape.roots[axis] << deepest_level) - leaf.width());
    if (boundaries[side] != Boundary::periodic && leaf.corner[axis] == at_end) sides |= 1 << side;
  }
  return sides;
}

Sides host_sides(const Shape& shape, const Boundaries& boundaries, const Leaf& leaf) {
  Boundaries of_host{};
  std::ranges::replace_copy_if(
      boundaries, of_host.begin(), [](Boundary kind) { return kind != Boundary::host; },
      Boundary::periodic);
  return outer_sides(shape, of_host, leaf);
}

void check_shape(const Shape& shape, int ranks) {
  constexpr std::int64_t most_roots = 65536, most_cells = 256, most_fields = 1000;
  constexpr std::int64_t most_roots_per_rank = 10'000'000;
  const auto require_range = [](std::string_view name, std::int64_t value, std::int64_t least,
                                std::int64_t most, std::string_view reason = "") {
    if (value >= least && value <= most) return;
    fail(Status::bad_argument, "{} is {}, but must be from {} to {}{}", name, value, least, most,
         reason);
  };
  for (int axis = 0; axis < shape.dimension; ++axis) {
    require_range(root_keys[axis], shape.roots[axis], 1, most_roots);
    require_range(cell_keys[axis], shape.cells[axis], 4, most_cells);
    if (shape.cells[axis] % 2 != 0) {
      fail(Status::bad_argument, "{} is {}, but must be even", cell_keys[axis], shape.cells[axis]);
    }
    require_range("ghosts", shape.ghosts, 1, shape.cells[axis] / 2, ", half a block's cells");
  }
  require_range("fields", shape.fields, 1, most_fields);
  require_range("the number of roots", shape.root_count(), 1, most_roots_per_rank * ranks,
                "; roots count blocks, not cells");
}

Keys forest_keys(std::string_view kind, const Shape& shape) {
  static const std::vector<Key> table = forest_key_table();
  Keys keys(kind, table);
  for (int axis = 0; axis < 3; ++axis) {
    keys.publish(root_keys[axis], shape.roots[axis]);
    keys.publish(cell_keys[axis], shape.cells[axis]);
  }
  keys.publish("dimension", shape.dimension);
  keys.publish("ghosts", shape.ghosts);
  keys.publish("fields", shape.fields);
  return keys;
}

std::vector<std::string> field_names(const Keys& keys, const Shape& shape) {
  std::vector<std::string> names = split_names(keys.word("field_names"));
  if (names.empty()) {
    for (int field = 1; field <= shape.fields; ++field) names.push_back(format("field_{}", field));
  }
  if (std::ssize(names) != shape.fields) {
    fail(Status::bad_argument, "\"field_names\" has {} names, but there are {} fields",
         names.size(), shape.fields);
  }
  std::vector<std::string_view> taken{"level", "x", "y", "z", "auto", "none"};
  for (const std::string& name : names) {
    if (name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string::npos) {
      fail(Status::bad_argument,
           R"("field_names" has "{}", but a name takes only letters, digits and _)", name);
    }
    if (std::ranges::find(taken, name) != taken.end()) {
      fail(Status::bad_argument, R"("field_names" has "{}", which is already in use)", name);
    }
    taken.push_back(name);
  }
  return names;
}

Settings::Settings(const Keys& keys, const Shape& shape) : names(field_names(keys, shape)) {
  for (int axis = 0; axis < shape.dimension; ++axis) {
    const auto lower = keys.choice<Boundary>(boundary_keys[axis]);
    const bool same = keys.word(upper_keys[axis]) == "same";
    if (lower == Boundary::periodic && !same) {
      fail(Status::bad_argument, R"("{}" is {}, but "{}" is periodic; set that to the lower end)",
           upper_keys[axis], keys.word(upper_keys[axis]), boundary_keys[axis]);
    }
    const int side = 2 * axis;
    boundaries[side] = lower;
    boundaries[side + 1] = same ? lower : keys.choice<Boundary>(upper_keys[axis]);

    origin[axis] = keys.real(origin_keys[axis]);
    root_width[axis] = keys.real(length_keys[axis]) / static_cast<double>(shape.roots[axis]);
    root_cell_width[axis] = root_width[axis] / static_cast<double>(shape.cells[axis]);
    if (root_cell_width[axis] < 1e-13 * std::abs(origin[axis])) {
      fail(Status::bad_argument, R"("{}" is {}, where cells of width {} are lost in rounding)",
           origin_keys[axis], origin[axis], root_cell_width[axis]);
    }
    const bool has_wall = lower == Boundary::wall || boundaries[side + 1] == Boundary::wall;
    mirror_signs[axis] = mirror_signs_of(keys, axis, has_wall, names);
  }
}

double Settings::corner(const Leaf& leaf, int axis) const {
  constexpr double root = std::int64_t{1} << deepest_level;
  return origin[axis] + root_width[axis] * (static_cast<double>(leaf.corner[axis]) / root);
}

double Settings::cell_width(const Leaf& leaf, int axis) const {
  return root_cell_width[axis] / static_cast<double>(std::int64_t{1} << leaf.level);
}

}  // namespace weft::amr

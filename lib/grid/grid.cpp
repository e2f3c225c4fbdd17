#include "grid/grid.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "grid/deposits.h"
#include "grid/grid_keys.h"
#include "grid/interpolate.h"
#include "grid/outreach.h"
#include "parallel/gather.h"
#include "parallel/input.h"

namespace weft {
namespace {

constexpr std::array<std::string_view, 3> axis_words{"x", "y", "z"};
constexpr std::array<std::string_view, 7> array_words{"field", "u", "v", "w", "fx", "fy", "fz"};
constexpr int first_velocity = 1, first_force = 4;
constexpr std::int64_t most_per_axis = 1'000'000, longest_stride = std::int64_t{1} << 40;

int place_of_word(std::string_view what, std::string_view text,
                  std::span<const std::string_view> words) {
  const auto found = std::ranges::find(words, normal_word(text));
  if (found == words.end()) {
    fail(Status::bad_argument, "{} is \"{}\"; use {}", what, text, list_words(words));
  }
  return static_cast<int>(found - words.begin());
}

Block checked_block(const Context& context, const Grid::Triple& size, const Grid::Triple& first,
                    const Grid::Triple& count) {
  const int rank = context.communicator().rank();
  const std::int64_t base = context.index_base();
  const bool is_empty = std::ranges::find(count, 0) != count.end();
  Block block;
  for (int a = 0; a < 3; ++a) {
    require_same(context.communicator(), format("the size along {}", axis_words[a]), size[a]);
    if (size[a] < 1 || size[a] > most_per_axis) {
      fail(Status::bad_argument, "the size along {} is {}, but must be from 1 to {}", axis_words[a],
           size[a], most_per_axis);
    }
    if (count[a] < 0) {
      fail(Status::bad_argument, "the count along {} is {} on rank {}", axis_words[a], count[a],
           rank);
    }
    if (is_empty) continue;
    if (first[a] < base || count[a] > size[a] || first[a] - base > size[a] - count[a]) {
      fail(Status::bad_argument,
           "the block of rank {} has {} points from {} along {}, but the grid has only the points "
           "{} to {}; count first from {}, and give the rank's own points, without its ghosts",
           rank, count[a], first[a], axis_words[a], base, size[a] - 1 + base, base);
    }
    block[a] = {static_cast<int>(first[a] - base), static_cast<int>(count[a])};
  }
  return block;
}

/// Whether each stride steps over all that the shorter ones reach, as those of any array do.
bool has_distinct_values(const BlockArray& array) {
  std::ptrdiff_t reached = 0;
  for (const int axis : array.axes_by_stride()) {
    const int steps = array.block[axis].count - 1;
    if (steps == 0) continue;
    if (std::abs(array.field.stride[axis]) <= reached) return false;
    reached += std::abs(array.field.stride[axis]) * steps;
  }
  return true;
}

void require_rising(const Context& context, std::span<const double> coordinates) {
  require_finite(context, coordinates, "the place", "coordinate");
  const auto fault = std::ranges::adjacent_find(coordinates, std::greater_equal());
  if (fault == coordinates.end()) return;
  const std::int64_t index = fault - coordinates.begin() + context.index_base();
  fail(Status::bad_argument, "the coordinates must rise, but number {} is {} and number {} is {}",
       index, fault[0], index + 1, fault[1]);
}

}  // namespace

Grid::Grid(std::shared_ptr<Context> context, const Triple& size, const Triple& first,
           const Triple& count, const Triple& stride)
    : Object(grid_keys(kind_name), Timers({"interpolate", "spread"})),
      context_(std::move(context)),
      block_(checked_block(*context_, size, first, count)) {
  for (int a = 0; a < 3; ++a) {
    size_[a] = static_cast<int>(size[a]);
    keys().publish(grid_local_sizes[a], std::int64_t{block_[a].count});
    keys().publish(grid_force_strides[a], stride[a]);
  }
  strides_.fill(stride);
  checked_stride(0);
  described();
}

void Grid::set_key(std::string_view name, KeyValue value) {
  const std::string word = normal_word(name);
  Keys changed = keys();
  changed.set(name, std::move(value));
  for (int a = 0; a < 3; ++a) require_fit_to_coordinates(a, word, changed);
  keys() = std::move(changed);
  for (int a = 0; a < 3; ++a) {
    publish_extent(a);
    if (word != grid_force_strides[a]) continue;
    for (int c = 0; c < 3; ++c) strides_[first_force + c][a] = keys().integer(word);
  }
}

void Grid::set_stride(std::string_view array, const Triple& stride) {
  strides_[place_of_word("array", array, array_words)] = stride;
  for (int a = 0; a < 3; ++a) keys().publish(grid_force_strides[a], strides_[first_force][a]);
}

void Grid::set_coordinates(std::string_view axis, std::span<const double> coordinates) {
  const Communicator& communicator = context_->communicator();
  const int a = place_of_word("axis", axis, axis_words);
  require_same(communicator, "axis", std::string(axis_words[a]));
  const std::int64_t count = std::ssize(coordinates);
  if (count != size_[a] && count != size_[a] + 1) {
    fail(Status::bad_argument,
         "there are {} coordinates on rank {}, but {} needs all its {} nodes or all its {} faces",
         count, communicator.rank(), axis_words[a], size_[a], size_[a] + 1);
  }
  require_rising(*context_, coordinates);
  const std::string_view bytes(reinterpret_cast<const char*>(coordinates.data()),
                               coordinates.size_bytes());
  if (!communicator.all_equal(std::hash<std::string_view>{}(bytes))) {
    fail(Status::bad_argument, "the ranks give different coordinates; give each those of all of {}",
         axis_words[a]);
  }
  std::vector<double> kept(coordinates.begin(), coordinates.end());
  communicator.agree();
  coordinates_[a] = std::move(kept);
  publish_extent(a);
}

bool Grid::has_length_from_coordinates(int axis) const {
  const std::int64_t count = std::ssize(coordinates_[axis]);
  return count > 1 && (keys().word(grid_boundaries[axis]) == "wall" || count > size_[axis]);
}

void Grid::require_fit_to_coordinates(int axis, std::string_view key, const Keys& changed) const {
  const bool is_fixed = (key == grid_origins[axis] && !coordinates_[axis].empty()) ||
                        (key == grid_lengths[axis] && has_length_from_coordinates(axis));
  if (!is_fixed) return;
  const double extent = coordinates_[axis].back() - coordinates_[axis].front();
  if (std::abs(changed.real(key) - keys().real(key)) <= 1e-6 * extent) return;
  fail(Status::bad_argument, "\"{}\" cannot be {}, since the coordinates of {} make it {}", key,
       changed.real(key), axis_words[axis], keys().real(key));
}

void Grid::publish_extent(int axis) {
  const std::vector<double>& coordinates = coordinates_[axis];
  if (!coordinates.empty()) keys().publish(grid_origins[axis], coordinates.front());
  if (has_length_from_coordinates(axis)) {
    keys().publish(grid_lengths[axis], coordinates.back() - coordinates.front());
  }
}

GridAxis Grid::described_axis(int axis) const {
  GridAxis made{size_[axis], keys().word(grid_boundaries[axis]) == "periodic",
                keys().real(grid_origins[axis]), keys().real(grid_lengths[axis]),
                coordinates_[axis]};
  const std::string_view name = axis_words[axis];
  const bool has_nodes = keys().choice<Staggering>("staggering") == Staggering::none;
  const std::int64_t count = std::ssize(made.coordinates);
  if (has_nodes && !made.is_periodic && made.size < 2) {
    fail(Status::bad_argument, "{} has one node, but needs one on each wall", name);
  }
  if (count == made.size && !has_nodes) {
    fail(Status::bad_argument, "{} has {} coordinates, but a staggered grid needs its {} faces",
         name, count, count + 1);
  }
  if (count > made.size && has_nodes && !made.is_periodic) {
    fail(Status::bad_argument,
         "{} has {} coordinates for {} nodes; if they are faces, set \"staggering\"", name, count,
         made.size);
  }
  if (count == made.size && made.is_periodic &&
      made.coordinates.back() >= made.origin + made.length) {
    fail(Status::bad_argument, "the nodes of {} do not fit its period {}; set {} or {}", name,
         made.length, grid_lengths[axis], grid_boundaries[axis]);
  }
  if (!(made.length / made.size > 1e-13 * std::abs(made.origin) && std::isfinite(made.length))) {
    fail(Status::bad_argument, "a double cannot tell the cells of {} apart: {} is {} and {} is {}",
         name, grid_origins[axis], made.origin, grid_lengths[axis], made.length);
  }
  return made;
}

const BlockGrid& Grid::described() {
  std::array axes{described_axis(0), described_axis(1), described_axis(2)};
  const auto staggering = keys().choice<Staggering>("staggering");
  const auto stencil = static_cast<int>(keys().integer("stencil"));
  const auto is_same = [&](int a) { return described_->axis(a) == axes[a]; };
  if (!described_ || !is_same(0) || !is_same(1) || !is_same(2) ||
      described_->staggering() != staggering || described_->interpolation().points != stencil) {
    BlockGrid made(*context_, std::move(axes), staggering, block_, stencil);
    context_->communicator().agree();
    described_ = std::move(made);
  }
  return *described_;
}

Strides Grid::checked_stride(int array) const {
  Strides stride{};
  if (cells_of(block_) == 0) return stride;
  const Triple& given = strides_[array];
  for (int a = 0; a < 3; ++a) {
    const bool fits = given[a] >= -longest_stride && given[a] <= longest_stride;
    stride[a] = block_[a].count > 1 && fits ? given[a] : 0;
  }
  if (has_distinct_values({{.stride = stride}, block_})) return stride;
  fail(Status::bad_argument,
       "the strides of {} are {}, {} and {} on rank {}, which no array with a block of {} x {} x "
       "{} has",
       array_words[array], given[0], given[1], given[2], context_->communicator().rank(),
       block_[0].count, block_[1].count, block_[2].count);
}

Field Grid::field_of(int array, HostValues values, int component) const {
  if (values.first == nullptr && cells_of(block_) > 0) {
    fail(Status::bad_argument, "{} is NULL on rank {}", array_words[array],
         context_->communicator().rank());
  }
  return {values.first, checked_stride(array), values.is_single, component};
}

BlockArrays Grid::scalar_arrays(int component, HostValues field) {
  if (component < 0 || component > 3) {
    fail(Status::bad_argument, "component is {}; use 0 for a scalar, or 1, 2, 3 for x, y, z",
         component);
  }
  require_same(context_->communicator(), "component", std::int64_t{component});
  return arrays_of(described(), std::array{field_of(0, field, component)});
}

void Grid::interpolate(int component, HostValues field, InputVectors points,
                       std::span<double> values) {
  const auto timer = timers().time("interpolate");
  const BlockArrays arrays = scalar_arrays(component, field);
  const BlockGrid& grid = described();
  const std::vector<Vec3> places = points_inside(grid, points);
  const Buffer<std::uint32_t> order = grid.cache_order(places);
  Buffer<Vec3> sums(places.size());
  weft::interpolate(grid, grid.interpolation(), arrays, picked(places, order), sums);

  std::vector<double> found(places.size());
  for (std::size_t i = 0; i < found.size(); ++i) found[order[i]] = sums[i].x;
  require_finite(*context_, found, "the field at the place", "point");
  context_->communicator().agree();
  if (!values.empty()) std::ranges::copy(found, values.begin());
}

void Grid::spread(int component, InputVectors points, std::span<const double> amounts,
                  HostValues field) {
  const auto timer = timers().time("spread");
  BlockArrays arrays = scalar_arrays(component, field);
  const BlockGrid& grid = described();
  const std::vector<Vec3> places = points_inside(grid, points);
  require_finite(*context_, amounts, "the amount", "point");
  const Buffer<std::uint32_t> order = grid.cache_order(places);
  Buffer<Vec3> ordered(places.size());
  for (std::size_t i = 0; i < ordered.size(); ++i) ordered[i] = {amounts[order[i]], 0, 0};

  Deposits deposits(grid, std::move(arrays));
  deposits.add(grid.interpolation(), picked(places, order), ordered);
  context_->communicator().agree();
  deposits.add_to_fields();
}

std::vector<Vec3> Grid::points_inside(const BlockGrid& grid, InputVectors points) const {
  require_finite(*context_, points, "", "point");
  std::vector<Vec3> places(points.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    places[i] = points[i];
    if (grid.axis_outside(places[i]) < 0) continue;
    grid.refuse_outside(places[i], format("point {} on rank {}",
                                          static_cast<std::int64_t>(i) + context_->index_base(),
                                          context_->communicator().rank()));
  }
  return places;
}

Fluid Grid::fluid(const std::array<HostValues, 3>& velocity,
                  const std::array<HostValues, 3>& force) {
  agree_on_keys();
  const BlockGrid& grid = described();
  const auto vector_of = [&](int first, const std::array<HostValues, 3>& arrays) {
    return VectorField{field_of(first, arrays[0], 1), field_of(first + 1, arrays[1], 2),
                       field_of(first + 2, arrays[2], 3)};
  };
  const bool gives_force = cells_of(block_) > 0 && std::ranges::any_of(force, &HostValues::first);
  if (!on_any_rank(context_->communicator(), gives_force)) {
    return {grid, vector_of(first_velocity, velocity)};
  }
  const VectorField forces = vector_of(first_force, force);
  for (int a = 0; a < 3 && gives_force; ++a) {
    if (forces[a].first != forces[(a + 1) % 3].first) continue;
    fail(Status::bad_argument, "{} and {} are the same array on rank {}",
         array_words[first_force + a], array_words[first_force + (a + 1) % 3],
         context_->communicator().rank());
  }
  return {grid, vector_of(first_velocity, velocity), forces};
}

}  // namespace weft

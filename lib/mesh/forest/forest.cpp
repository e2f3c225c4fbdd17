#include "mesh/forest/forest.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "base/plural.h"
#include "mesh/forest/regrid.h"
#include "parallel/input.h"

namespace weft {

using namespace amr;

Forest::Forest(std::shared_ptr<Context> context, const Shape& shape)
    : Object(forest_keys(kind_name, shape),
             Timers({"fill", "match", "adapt", "reduce", "read", "write"})),
      context_(std::move(context)),
      shape_(shape) {
  const Communicator& communicator = context_->communicator();
  check_shape(shape, communicator.size());
  for (const Key& key : keys().table()) {
    if (key.access != Key::Access::read_only) continue;
    require_same(communicator, key.name, keys().value(key.name));
  }
  const Share share(shape.root_count(), communicator.rank(), communicator.size());
  adopt(make_grid(root_leaves(shape, share.first, share.last), nullptr));
}

void Forest::set_key(std::string_view name, KeyValue value) {
  const std::string word = normal_word(name);
  if (word == "field_names") {
    Keys trial = keys();
    trial.set(word, value);
    field_names(trial, shape_);
  }
  const auto* const level = std::get_if<std::int64_t>(&value);
  const std::int64_t finest = keys().integer("finest_level");
  if (word == "max_level" && level != nullptr && *level >= 0 && *level < finest) {
    fail(Status::bad_argument, R"("max_level" cannot be {}, as finest_level is {}; coarsen first)",
         *level, finest);
  }
  keys().set(word, std::move(value));
  if (word != "time") settings_.reset();
}

const Settings& Forest::settings() {
  if (!settings_) settings_.emplace(keys(), shape_);
  return *settings_;
}

Coupling& Forest::coupling() {
  const Boundaries& boundaries = settings().boundaries;
  if (!coupling_ || coupling_->boundaries() != boundaries) {
    auto next = std::make_unique<Coupling>(*context_, shape_, boundaries, leaves_);
    context_->communicator().agree();
    coupling_ = std::move(next);
  }
  return *coupling_;
}

Forest::Grid Forest::make_grid(std::vector<Leaf> leaves, const Boundaries* boundaries) const {
  const Communicator& communicator = context_->communicator();
  Grid grid{std::move(leaves), nullptr};
  std::array<double, 2> most{static_cast<double>(grid.leaves.size()), 0};
  for (const Leaf& leaf : grid.leaves) most[1] = std::max(most[1], static_cast<double>(leaf.level));
  communicator.max(std::span<double>(most));
  grid.blocks = communicator.sum(std::int64_t{std::ssize(grid.leaves)});
  grid.finest_level = static_cast<std::int64_t>(most[1]);
  grid.imbalance = most[0] * communicator.size() / static_cast<double>(grid.blocks);
  if (boundaries != nullptr) {
    grid.coupling = std::make_unique<Coupling>(*context_, shape_, *boundaries, grid.leaves);
  }
  return grid;
}

void Forest::adopt(Grid grid) {
  leaves_ = std::move(grid.leaves);
  coupling_ = std::move(grid.coupling);
  imbalance_ = grid.imbalance;
  keys().publish("blocks", grid.blocks);
  keys().publish("finest_level", grid.finest_level);
  keys().publish("local_blocks", std::ssize(leaves_));
  keys().publish("needed_blocks", std::ssize(leaves_));
}

void Forest::require_room(std::string_view name, std::int64_t capacity) const {
  if (capacity >= std::ssize(leaves_)) return;
  fail(capacity < 0 ? Status::bad_argument : Status::too_small,
       "{} has room for {} on rank {}, but local_blocks is {}", name, counted(capacity, "block"),
       context_->communicator().rank(), leaves_.size());
}

double* Forest::checked(std::string_view name, HostArray array) const {
  require_room(name, array.capacity);
  if (array.values == nullptr && !leaves_.empty()) {
    fail(Status::bad_argument, "{} is NULL on rank {}", name, context_->communicator().rank());
  }
  return array.values;
}

void Forest::require_new_room(HostArray u, std::int64_t blocks) {
  const Communicator& communicator = context_->communicator();
  keys().publish("needed_blocks", blocks);
  if (blocks > std::numeric_limits<std::int32_t>::max() / 2) {
    fail(Status::unsupported, "rank {} would have {} blocks; use more ranks", communicator.rank(),
         blocks);
  }
  if (u.capacity < blocks) {
    fail(u.capacity < 0 ? Status::bad_argument : Status::too_small,
         "u has room for {} on rank {}, but needs {}; nothing has changed, so give each "
         "rank room for its needed_blocks and call again",
         counted(u.capacity, "block"), communicator.rank(), blocks);
  }
  if (u.values == nullptr && blocks > 0) {
    fail(Status::bad_argument, "u is NULL on rank {}", communicator.rank());
  }
  communicator.agree();
}

void Forest::fill_ghosts(HostArray u) {
  const auto timer = timers().time("fill");
  const BlockArray cells = cell_array(shape_, checked("u", u));
  coupling().fill_ghosts(settings(), cells);
}

void Forest::match_fluxes(std::array<double*, 3> fluxes, std::int64_t capacity) {
  const auto timer = timers().time("match");
  constexpr std::array<std::string_view, 3> names{"fx", "fy", "fz"};
  std::array<BlockArray, 3> faces;
  for (int axis = 0; axis < shape_.dimension; ++axis) {
    faces[axis] = face_array(shape_, axis, checked(names[axis], {fluxes[axis], capacity}));
    for (int other = 0; other < axis && !leaves_.empty(); ++other) {
      if (fluxes[other] != fluxes[axis]) continue;
      fail(Status::bad_argument, "{} and {} are one array on rank {}", names[other], names[axis],
           context_->communicator().rank());
    }
  }
  coupling().match_fluxes(faces);
}

void Forest::check_flags(std::span<const std::int64_t> flags) const {
  const std::int64_t max_level = keys().integer("max_level");
  const int rank = context_->communicator().rank();
  for (std::int64_t block = 0; block < std::ssize(flags); ++block) {
    if (flags[block] < -1 || flags[block] > 1) {
      fail(Status::bad_argument, "the flag of block {} on rank {} is {}, but must be -1, 0 or 1",
           block + context_->index_base(), rank, flags[block]);
    }
    if (flags[block] == 1 && leaves_[block].level >= max_level) {
      fail(Status::bad_argument,
           "block {} on rank {} is flagged for level {}, but max_level is {}; give it the flag 0",
           block + context_->index_base(), rank, leaves_[block].level + 1, max_level);
    }
  }
}

std::vector<double> Forest::scaled_weights(std::span<const double> weights) const {
  const Communicator& communicator = context_->communicator();
  require_finite(*context_, weights, "the weight", "block");
  double heaviest = -1;
  for (std::int64_t block = 0; block < std::ssize(weights); ++block) {
    if (weights[block] < 0) {
      fail(Status::bad_argument, "the weight of block {} on rank {} is {}, but cannot be negative",
           block + context_->index_base(), communicator.rank(), weights[block]);
    }
    heaviest = std::max(heaviest, weights[block]);
  }
  heaviest = communicator.max(heaviest);
  std::vector<double> scaled(leaves_.size(), 1);
  if (heaviest < 0) return scaled;
  if (heaviest == 0) fail(Status::bad_argument, "all weights are 0");
  if (weights.size() != leaves_.size()) {
    fail(Status::bad_argument, "rank {} gives no weights, but others do", communicator.rank());
  }
  std::ranges::transform(weights, scaled.begin(), [&](double weight) { return weight / heaviest; });
  return scaled;
}

void Forest::adapt(std::span<const std::int64_t> flags, std::span<const double> weights,
                   HostArray u) {
  const auto timer = timers().time("adapt");
  const BlockArray cells = cell_array(shape_, checked("u", u));
  check_flags(flags);
  const std::vector<std::int8_t> changes =
      settle_changes(context_->communicator(), coupling().neighbours(), leaves_, flags);
  const Regrid regrid(*context_, shape_, leaves_, changes, scaled_weights(weights));
  require_new_room(u, regrid.local_blocks());
  if (regrid.changes_anything()) {
    Grid next = make_grid(regrid.route_leaves(), &settings().boundaries);
    if (regrid.refines()) coupling().fill_ghosts(settings(), cells);
    regrid.move_data(settings().boundaries, cells);
    adopt(std::move(next));
  }
  imbalance_ = regrid.imbalance();
  context_->progress("forest: time {:.6g}, {}, down to level {}", keys().real("time"),
                     counted(keys().integer("blocks"), "block"), keys().integer("finest_level"));
}

std::vector<double> Forest::reduce(std::string_view operation, std::int64_t width,
                                   const double* values) {
  const auto timer = timers().time("reduce");
  const Communicator& communicator = context_->communicator();
  const std::string word = normal_word(operation);
  if (word != "sum" && word != "min" && word != "max") {
    fail(Status::bad_argument, R"(the operation must be "sum", "min" or "max", not "{}")", word);
  }
  require_same(communicator, "the reduction", format("{} of width {}", word, width));

  const bool sums = word == "sum";
  const double sign = word == "min" ? -1 : 1;
  std::vector<double> results(width);
  for (std::int64_t item = 0; item < width; ++item) {
    long double result = sums ? 0 : -std::numeric_limits<double>::infinity();
    for (std::int64_t block = 0; block < std::ssize(leaves_); ++block) {
      const double value = values[block * width + item];
      if (!std::isfinite(value)) {
        fail(Status::bad_argument, "value {} of block {} on rank {} is {}",
             item + context_->index_base(), block + context_->index_base(), communicator.rank(),
             std::isnan(value) ? "NaN" : "infinite");
      }
      result = sums ? result + value : std::max<long double>(result, sign * value);
    }
    results[item] = static_cast<double>(result);
  }
  sums ? communicator.sum(std::span(results)) : communicator.max(std::span(results));
  for (double& result : results) {
    if (!std::isfinite(result)) fail(Status::bad_argument, "the sum overflows");
    result *= sign;
  }
  return results;
}

}  // namespace weft

#include "solvers/particles/stepper.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "base/runge_kutta.h"
#include "solvers/particles/walls.h"

namespace weft {
namespace {

constexpr int last_stage = 2;
constexpr std::uint8_t never = last_stage + 1;
constexpr double most_cells_per_call = 1e5;

/// So many neighbours share a tile, which stays in the cache from stage to stage.
constexpr std::size_t group_size = 512;

std::size_t groups_of(std::size_t particles) { return (particles + group_size - 1) / group_size; }

double end_of_stage(int stage) { return stage == last_stage ? 1 : runge_kutta_3[stage + 1].start; }

double steps_across(double cells) { return std::max(1.0, std::ceil(cells)); }

}  // namespace

/// Some particles of the swarm, and room for their values within a step.
struct ParticleStepper::Group {
  std::size_t index;
  std::span<const std::uint32_t> members;
  Vec3* places;  ///< Where the next stage samples the fluid.
  Vec3* first_samples;
  Vec3* samples;  ///< The latest ones after the first.
};

void ParticleStepper::begin(const Swarm& swarm, const ParticleModel& model, double dt) {
  from_ = &swarm;
  model_ = model;
  dt_ = dt;
  has_moved_ = false;
  removed_.clear();
}

void ParticleStepper::commit(Swarm& first) noexcept {
  if (has_moved_) std::swap(first, next_);
  has_moved_ = false;
}

void ParticleStepper::make_room(const Fluid& fluid) {
  const std::size_t count = from_->size();
  pushes_ = model_.mass > 0 && fluid.takes_force();
  next_.positions.resize(count);
  next_.velocities.resize(count);
  forces_.resize(pushes_ ? count : 0);
  force_positions_.resize(forces_.size());
  rates_.assign(groups_of(count) + 1, 0.0);
}

/// Calls `work(group)` for groups of the first so many that wait.
template <class Work>
void ParticleStepper::for_each_waiting(const Fluid& fluid, std::size_t count, const Work& work) {
  const auto task = [&](std::size_t index, int /*thread*/) {
    const std::size_t first = index * group_size;
    work(Group{index, std::span(waiting_).subspan(first, std::min(group_size, count - first)),
               &places_[first], &first_samples_[first], &samples_[first]});
  };
  run_tasks(fluid.grid().context().threads(), groups_of(count), std::cref(task));
}

/// Takes the first samples of those that wait, of which the first `unrated` have had none. Returns
/// the greatest rate of all.
double ParticleStepper::start_waiting(const Fluid& fluid, std::size_t unrated) {
  const BlockGrid& grid = fluid.grid();
  for (Buffer<Vec3>* array : {&places_, &first_samples_, &samples_}) array->resize(waiting_.size());
  run_each(grid.context().threads(), waiting_.size(),
           [&](std::size_t k) { places_[k] = from_->positions[waiting_[k]]; });
  fluid.sample(grid.interpolation(), places_, first_samples_);
  for_each_waiting(fluid, unrated, [&](const Group& group) { find_rate(grid, group); });
  return grid.context().communicator().max(std::ranges::max(rates_));
}

void ParticleStepper::find_rate(const BlockGrid& grid, const Group& group) {
  const double inertia = model_.response_time > 0 ? 1 : 0;
  const Vec3 fall = std::min(model_.response_time, dt_) * model_.gravity;
  double& rate = rates_[group.index];
  for (int a = 0; a < 3; ++a) {
    if (grid.axis(a).size == 1 && grid.axis(a).is_periodic) continue;
    const bool is_uniform = grid.axis(a).coordinates.empty();
    const auto along = Vec3::member(a);
    double most = 0;
    for (std::size_t k = 0; k < group.members.size(); ++k) {
      const std::size_t i = group.members[k];
      double speed = std::max(inertia * std::abs(from_->velocities[i].*along),
                              std::abs(group.first_samples[k].*along));
      speed += std::abs(fall.*along);
      if (!is_uniform) speed /= grid.places(a).spacing_at(from_->positions[i].*along);
      most = std::max(most, speed);
    }
    rate = std::max(rate, is_uniform ? most / grid.least_spacing(a) : most);
  }
}

/// Calls `visit(i, place, start, path, slope)` for each particle i of the group, with its path to
/// the end of the stage.
template <class Visit>
void ParticleStepper::follow(const Group group, int stage, double dt, const Visit& visit) const {
  const Path path(end_of_stage(stage) * dt, model_.response_time, model_.gravity);
  const double per_time = stage == 0 ? 0 : 1 / (runge_kutta_3[stage].start * dt);
  const Vec3* const latest = stage == 0 ? group.first_samples : group.samples;
  for (std::size_t k = 0; k < group.members.size(); ++k) {
    const std::size_t i = group.members[k];
    const PathStart start{from_->positions[i], from_->velocities[i], group.first_samples[k]};
    visit(i, group.places[k], start, path, per_time * (latest[k] - start.fluid));
  }
}

void ParticleStepper::drift(Fluid& fluid) {
  const BlockGrid& grid = fluid.grid();
  for (double left = dt_; left > 0;) {
    if (has_moved_) {
      if (has_strayed(next_)) next_ = arranged(next_, grid);
      std::swap(midway_, next_);
      from_ = &midway_;
    }
    make_room(fluid);
    const TileRims rims(grid, fluid.velocity(), from_->positions, group_size);

    // The step's length follows from its first samples, so it is guessed, and rarely done again.
    const double guess = steps_across(left * rate_);
    const double rate = set_out(fluid, rims, left / guess);
    const double cells = left * rate;
    if (!(cells <= most_cells_per_call)) {
      fail(Status::bad_argument,
           "dt is {}, in which a particle would cross {:.3g} cells; the limit is {:g}. Are dt, the "
           "velocities and the grid in the same units?",
           dt_, cells, most_cells_per_call);
    }
    rate_ = rate;
    const double steps = steps_across(cells);
    const double dt = left / steps;
    if (steps != guess) set_out(fluid, rims, dt);

    for (int stage = 0; stage <= last_stage; ++stage) {
      if (stage > 0) fluid.sample(grid.interpolation(), places_, samples_);
      for_each_waiting(fluid, waiting_.size(),
                       [&](const Group& group) { drift_through(group, stage, dt); });
    }
    if (pushes_) fluid.push(grid.interpolation(), force_positions_, forces_);
    finish(grid, cells / steps);
    left -= dt;
  }
}

/// Moves the particles that can go alone, and starts the others. Returns the greatest rate, in
/// which dt changes not even the rounding.
double ParticleStepper::set_out(const Fluid& fluid, const TileRims& rims, double dt) {
  constexpr std::size_t per_task = 4;
  const int threads = fluid.grid().context().threads();
  const std::size_t groups = groups_of(from_->size());
  tiles_.resize(threads);
  stops_.assign(from_->size(), never);
  run_tasks(threads, (groups + per_task - 1) / per_task, [&](std::size_t task, int thread) {
    const std::size_t last = std::min(groups, (task + 1) * per_task);
    for (std::size_t index = task * per_task; index < last; ++index) {
      drift_alone(fluid, rims, index, dt, tiles_[thread]);
    }
  });

  const auto add_waiting = [&](const auto& is_chosen) {
    for (std::size_t i = 0, count = stops_.size(); i < count; ++i) {
      if (is_chosen(stops_[i])) waiting_.push_back(static_cast<std::uint32_t>(i));
    }
  };
  waiting_.clear();
  add_waiting([](int stop) { return stop == 0; });
  const std::size_t unrated = waiting_.size();
  add_waiting([](int stop) { return stop > 0 && stop != never; });
  return start_waiting(fluid, unrated);
}

/// Takes a group through all stages, and marks the particles for which that is wrong, since they
/// need another rank or meet a bad velocity.
void ParticleStepper::drift_alone(const Fluid& fluid, const TileRims& rims, std::size_t index,
                                  double dt, Tile& tile) {
  const std::size_t first = index * group_size;
  const std::size_t count = std::min(group_size, from_->size() - first);
  std::array<std::uint32_t, group_size> members;
  std::iota(members.begin(), members.end(), static_cast<std::uint32_t>(first));
  std::array<std::array<Vec3, group_size>, 3> room;
  const Group group{index, {members.data(), count}, room[0].data(), room[1].data(), room[2].data()};

  const Vec3* const starts = &from_->positions[first];
  tile.cover(fluid.grid(), fluid.velocity(), {starts, count}, rims.of(index));
  for (int stage = 0; stage <= last_stage; ++stage) {
    const auto failed = tile.sample({stage == 0 ? starts : group.places, count},
                                    {stage == 0 ? group.first_samples : group.samples, count});
    for (const std::size_t k : failed) {
      stops_[first + k] = std::min(stops_[first + k], static_cast<std::uint8_t>(stage));
    }
    if (failed.size() == count) return;
    if (stage == 0) find_rate(fluid.grid(), group);
    drift_through(group, stage, dt);
  }
}

void ParticleStepper::drift_through(const Group& group, int stage, double dt) {
  if (stage < last_stage) {
    return follow(group, stage, dt, [](auto, Vec3& place, auto& start, auto& path, auto slope) {
      place = path.position(start, slope);
    });
  }
  follow(group, stage, dt, [&](auto i, Vec3& /*place*/, auto& start, auto& path, auto slope) {
    next_.positions[i] = path.position(start, slope);
    next_.velocities[i] = path.velocity(start, slope);
    if (!pushes_) return;
    // The fluid loses what the drag has given, midway along the path.
    force_positions_[i] = 0.5 * (start.position + next_.positions[i]);
    forces_[i] = model_.mass / dt_ * (start.velocity + dt * model_.gravity - next_.velocities[i]);
  });
}

void ParticleStepper::take_stage(Fluid& fluid, int stage) {
  const BlockGrid& grid = fluid.grid();
  if (stage == 0) {
    make_room(fluid);
    waiting_.resize(from_->size());
    std::iota(waiting_.begin(), waiting_.end(), 0);
    rate_ = start_waiting(fluid, waiting_.size());
  } else {
    fluid.sample(grid.interpolation(), places_, samples_);
  }

  const RungeKuttaStage& weights = runge_kutta_3[stage];
  const Vec3 fall = (weights.gamma + weights.zeta) * dt_ * model_.gravity;
  const auto move = [&](auto i, Vec3& place, auto& start, auto& path, auto slope) {
    const Vec3 velocity = path.velocity(start, slope);
    if (pushes_) {
      // The force for which the fluid's stage, dt (gamma F + zeta F'), takes back the drag's
      // impulse.
      const Vec3 before = stage == 0 ? start.velocity : next_.velocities[i];
      const Vec3 carried = stage == 0 ? Vec3{} : weights.zeta * forces_[i];
      forces_[i] = 1 / weights.gamma * (model_.mass / dt_ * (before + fall - velocity) - carried);
      force_positions_[i] = place;
    }
    (stage == last_stage ? next_.positions[i] : place) = path.position(start, slope);
    next_.velocities[i] = velocity;
  };
  for_each_waiting(fluid, waiting_.size(),
                   [&](const Group& group) { follow(group, stage, dt_, move); });
  if (pushes_) fluid.push(grid.interpolation(), force_positions_, forces_);
  if (stage == last_stage) finish(grid, dt_ * rate_);
}

void ParticleStepper::finish(const BlockGrid& grid, double cells) {
  next_.tags = from_->tags;
  next_.travel = from_->travel + cells;
  has_moved_ = true;
  run_each(grid.context().threads(), next_.size(), [&](std::size_t i) {
    if (is_finite(next_.positions[i] + next_.velocities[i])) return;
    fail(Status::diverged, "the particles overflow with dt = {} and were left as before", dt_);
  });
  if (grid.axis(0).is_periodic && grid.axis(1).is_periodic && grid.axis(2).is_periodic) return;
  if (model_.at_wall == AtWall::remove) return remove_at_walls(next_, grid, removed_);
  reflect_at_walls(next_, grid, model_.gravity);
}

}  // namespace weft

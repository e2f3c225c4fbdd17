#include "solvers/beam/space_charge/self_field.h"

#include <algorithm>
#include <numeric>

namespace weft::beam {
namespace {

constexpr int least_cells = 4;
constexpr int most_cells = 4096;
constexpr double most_points = 0x1p24;
/// With fewer, the user has chosen a rough field.
constexpr int fewest_judged_cells = 16;
constexpr int points_per_task = 2048;
/// Of the longest side of a cloud, in m.
constexpr double least_size = 1e-30;
constexpr double most_size = 1e30;

std::array<ConvolutionAxis, 3> axes_for(const FieldSettings& settings) {
  const std::array<int, 3>& cells = settings.cells;
  if (static_cast<double>(cells[0]) * cells[1] * cells[2] > most_points) {
    fail(Status::bad_argument, "{} by {} by {} cells are more than {:.0f}, which every rank holds",
         cells[0], cells[1], cells[2], most_points);
  }
  const bool pipe = settings.pipe_width > 0;
  return {
      {{cells[0] + (pipe ? 1 : 0), pipe}, {cells[1] + (pipe ? 1 : 0), pipe}, {cells[2], false}}};
}

}  // namespace

std::vector<Key> with_grid_keys(std::vector<Key> own) {
  const auto cells = [](std::string_view name, std::string_view meaning) {
    return Key{
        .name = name, .initial = 64, .least = least_cells, .most = most_cells, .meaning = meaning};
  };
  const auto pipe = [](std::string_view name, std::string_view meaning) {
    return Key{
        .name = name, .initial = 0.0, .least = 0, .most = 1000, .unit = "m", .meaning = meaning};
  };
  own.insert(
      own.end(),
      {cells("cells_x", "The grid's points along x, or in a pipe its cells between walls."),
       cells("cells_y", "Likewise along y."), cells("cells_z", "Likewise along z, in 3D."),
       pipe("pipe_width",
            "The whole width of a grounded rectangular pipe around the axis. 0: open space."),
       pipe("pipe_height", "Its whole height. Give both or neither.")});
  return own;
}

FieldSettings::FieldSettings(const Keys& keys, int dimensions, int thread_count)
    : dimension(dimensions),
      threads(thread_count),
      cells{static_cast<int>(keys.integer("cells_x")), static_cast<int>(keys.integer("cells_y")),
            dimension == 3 ? static_cast<int>(keys.integer("cells_z")) : 1},
      pipe_width(keys.real("pipe_width")),
      pipe_height(keys.real("pipe_height")) {
  if ((pipe_width > 0 || pipe_height > 0) && std::min(pipe_width, pipe_height) < 1e-9) {
    fail(Status::bad_argument,
         R"("pipe_width" is {} and "pipe_height" is {}; give both in m, or 0 for both)", pipe_width,
         pipe_height);
  }
}

SelfField::SelfField(const Communicator& communicator, const FieldSettings& settings,
                     Timers& timers)
    : communicator_(communicator),
      settings_(settings),
      timers_(timers),
      convolution_(communicator, axes_for(settings), settings.threads),
      green_(GreenFunction::for_grid(convolution_)) {
  std::size_t size = 1;
  for (int axis = 0; axis < 3; ++axis) {
    size *= frame_.points[axis] = convolution_.axes()[axis].points;
  }
  deposits_.resize(settings.threads);
  for (Buffer<double>& values : deposits_) values.resize(2 * size);
  density_.resize(size);
  field_.assign(settings.dimension * size + 1, 0.0);
}

SelfField& SelfField::renew(std::unique_ptr<SelfField>& old, const Communicator& communicator,
                            const FieldSettings& settings, Timers& timers) {
  if (!old || old->settings_ != settings) {
    old.reset();
    old = std::make_unique<SelfField>(communicator, settings, timers);
  }
  return *old;
}

bool SelfField::solve(Crew& crew, Box box, double stretch, const Source& source) {
  timers_.time("reduce", [&] { communicator_.unite({&box, 1}); });
  if (!fit(box, stretch)) return false;
  collect(crew, source);

  const auto timer = timers_.time("solve");
  green_->set_spacing(spacing_);
  potential_ = convolution_.apply(crew, density_,
                                  [&](int mode, double* rows) { green_->spectrum(mode, rows); });
  const int rows = frame_.points[1] * frame_.points[2];
  const int rows_per_task = points_per_task / frame_.points[0] + 1;
  crew.run((rows + rows_per_task - 1) / rows_per_task, [&](std::size_t task, int /*thread*/) {
    const int first = static_cast<int>(task) * rows_per_task;
    for (int row = first; row < std::min(rows, first + rows_per_task); ++row) differentiate(row);
  });
  return true;
}

void SelfField::require_resolved(double particles, double charge, std::string_view where) const {
  const auto cells = std::span(settings_.cells).first(settings_.dimension);
  if (particles < fewest_judged_particles || std::ranges::min(cells) < fewest_judged_cells) return;
  // The middle of a cell gives each of its corners more than this.
  const double limit = (settings_.dimension == 2 ? 0.2 : 0.1) * charge;
  if (std::ranges::none_of(density_, [&](double q) { return std::abs(q) > limit; })) return;
  fail(Status::diverged,
       "{}much of the charge is in one cell of the grid, which is {:.3g} m wide and {:.3g} m high; "
       R"(raise "cells_x" and its like, or {})",
       where, spacing_.x, spacing_.y,
       settings_.pipe_width > 0 ? "leave the pipe out" : "remove the particles that are far off");
}

double SelfField::total_charge() const { return std::reduce(density_.begin(), density_.end()); }

double SelfField::least_gradient() const {
  const double radius = std::max(half_sides_.x, half_sides_.y);
  if (radius < least_size) return 0;
  return 1 / (radius * radius * (settings_.dimension == 2 ? 1 : std::max(radius, half_sides_.z)));
}

/// In open space one empty point lies on each side, for the central differences.
bool SelfField::fit(const Box& box, double stretch) {
  if (box.empty()) return false;
  const bool pipe = settings_.pipe_width > 0;
  Vec3 sides{pipe ? settings_.pipe_width : box.side(0), pipe ? settings_.pipe_height : box.side(1),
             settings_.dimension == 3 ? stretch * box.side(2) : 0};
  const double longest = std::max({sides.x, sides.y, sides.z});
  if (!is_finite(sides) || longest > most_size) {
    fail(Status::bad_argument, "the particles are more than {} m apart", most_size);
  }
  if (longest < least_size) return false;
  half_sides_ = 0.5 * Vec3{box.side(0), box.side(1), sides.z};
  for (int axis = 0; axis < settings_.dimension; ++axis) {
    const bool walls = pipe && axis < 2;
    flat_[axis] = !walls && sides[axis] * widest_aspect < longest;
    if (flat_[axis]) sides[axis] = 1e-6 * longest;  // Too thin to change the other components.
    const int gaps = frame_.points[axis] - 1;
    spacing_[axis] = sides[axis] / (walls ? gaps : gaps - 2);
    const double step = spacing_[axis] / (axis == 2 ? stretch : 1);
    frame_.lower[axis] = (walls ? 0 : box.centre()[axis]) - step * gaps / 2;
    frame_.inverse_spacing[axis] = 1 / step;
  }
  return true;
}

void SelfField::collect(Crew& crew, const Source& source) {
  const int parts = settings_.threads;
  timers_.time("deposit", [&] {
    crew.run(parts, [&](std::size_t part, int /*thread*/) {
      std::ranges::fill(deposits_[part], 0.0);
      source(static_cast<int>(part), parts, frame_, deposits_[part].data());
    });
  });
  const auto timer = timers_.time("reduce");
  const std::size_t row = frame_.points[0];
  crew.run(density_.size() / points_per_task + 1, [&](std::size_t task, int /*thread*/) {
    const std::size_t first = task * points_per_task;
    const std::size_t last = std::min(density_.size(), first + points_per_task);
    std::fill(density_.data() + first, density_.data() + last, 0.0);
    for (const Buffer<double>& values : deposits_) {
      for (std::size_t i = first; i < last; ++i) density_[i] += values[2 * i];
      // The last row of a plane starts no cell, so it adds nothing to the next plane.
      for (std::size_t i = std::max(first, row); i < last; ++i) {
        density_[i] += values[2 * (i - row) + 1];
      }
    }
  });
  communicator_.sum(std::span<double>(density_));
}

/// A one-sided difference at a wall is the central one of the mirrored potential.
void SelfField::differentiate(int row) {
  const int dimension = settings_.dimension;
  const int width = frame_.points[0];
  const double* potential = &potential_[static_cast<std::size_t>(row) * width];
  double* field = &field_[static_cast<std::size_t>(row) * width * dimension];
  const double half = flat_[0] ? 0 : 0.5 / spacing_.x;
  field[0] = 2 * half * (potential[0] - potential[1]);
  for (int i = 1; i < width - 1; ++i) {
    field[i * dimension] = half * (potential[i - 1] - potential[i + 1]);
  }
  field[(width - 1) * dimension] = 2 * half * (potential[width - 2] - potential[width - 1]);

  std::ptrdiff_t stride = width;
  for (int axis = 1; axis < dimension; stride *= frame_.points[axis++]) {
    const int index = axis == 1 ? row % frame_.points[1] : row / frame_.points[1];
    const int back = index > 0 ? 1 : 0;
    const int ahead = index + 1 < frame_.points[axis] ? 1 : 0;
    const double scale = flat_[axis] ? 0 : 1 / ((back + ahead) * spacing_[axis]);
    for (int i = 0; i < width; ++i) {
      field[i * dimension + axis] =
          scale * (potential[i - back * stride] - potential[i + ahead * stride]);
    }
  }
}

}  // namespace weft::beam

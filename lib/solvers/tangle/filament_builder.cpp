#include "solvers/tangle/filament_builder.h"

#include <algorithm>
#include <cmath>

#include "base/plural.h"
#include "solvers/tangle/link_filaments.h"

namespace weft {
namespace {

/// A segment this many times longer than those around it is a gap: the domain is not the file's.
constexpr double longest_segment = 4;
/// Squares of distances must not overflow, nor counts of periods an int.
constexpr double farthest = 1e50;
constexpr double most_periods = 1e8;

std::vector<double> segment_lengths(const Domain& domain, std::span<const Vec3> line, bool closed) {
  std::vector<double> lengths(closed ? line.size() : line.size() - 1);
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    lengths[i] = norm(domain.nearest_image(line[(i + 1) % line.size()] - line[i]));
  }
  return lengths;
}

void halve_longest_segment(const Domain& domain, std::vector<Vec3>& line, bool closed) {
  const std::vector<double> lengths = segment_lengths(domain, line, closed);
  const auto i = std::ranges::max_element(lengths) - lengths.begin();
  const Vec3 chord = domain.nearest_image(line[(i + 1) % line.size()] - line[i]);
  line.insert(line.begin() + i + 1, line[i] + 0.5 * chord);
}

/// The whole periods that bring `point` closest to `near`.
std::array<int, 3> periods_towards(const Domain& domain, const Vec3& point, const Vec3& near) {
  std::array<int, 3> periods{};
  for (int axis = 0; axis < 3; ++axis) {
    if (!domain[axis].is_periodic()) continue;
    const double count = std::round((near[axis] - point[axis]) / domain[axis].length);
    periods[axis] = static_cast<int>(std::clamp(count, -2e9, 2e9));
  }
  return periods;
}

}  // namespace

void FilamentBuilder::add(std::span<const FilePoint> points, bool has_ends) {
  std::vector<Vec3> line = unfolded(points);
  const bool closed = !ends_on_walls(domain_, line);
  if (closed && has_ends) {
    refuse(points.front(),
           format("the filament that starts here has ends, but they are not both on walls{}; set "
                  "boundary_x, origin_x and length_x (_y, _z) before reading",
                  unit_note()));
  }
  if (closed) {
    drop_closing_point(points, line);
  } else {
    line.front() = foot_on_wall(domain_, line.front(), line[1]).value_or(line.front());
    line.back() = foot_on_wall(domain_, line.back(), line[line.size() - 2]).value_or(line.back());
  }
  const std::int64_t fewest = fewest_points(domain_, line);
  if (std::ssize(line) < (habits_.has_small_loops ? std::min<std::int64_t>(3, fewest) : fewest)) {
    refuse(points.front(),
           format("the filament that starts here has {}, but {} one needs {}",
                  counted(line.size(), "point"), closed ? "a closed" : "an attached", fewest));
  }
  check_inside(points, line);
  check_segments(points, line, closed);
  while (std::ssize(line) < fewest) halve_longest_segment(domain_, line, closed);

  filaments_.sizes.push_back(std::ssize(line));
  filaments_.wraps.push_back(closed ? periods_towards(domain_, line.front(), line.back())
                                    : std::array{0, 0, 0});
  filaments_.points.insert(filaments_.points.end(), line.begin(), line.end());
}

void FilamentBuilder::refuse(const FilePoint& point, std::string_view cause) const {
  fail(Status::bad_file, "{}, {} {}: {}", path_, habits_.place, point.place, cause);
}

void FilamentBuilder::check_reach(const FilePoint& point) const {
  if (!is_finite(point.position)) refuse(point, "the position is not finite");
  for (int axis = 0; axis < 3; ++axis) {
    const double value = habits_.unit * point.position[axis];
    const auto require = [&](bool near, std::string_view fault) {
      if (near) return;
      refuse(point,
             format("the point has {} = {}{}, which {}", "xyz"[axis], value, unit_note(), fault));
    };
    require(std::abs(value) <= farthest, "passes the limit of 1e+50");
    require(!domain_[axis].is_periodic() ||
                std::abs(value - domain_[axis].origin) <= most_periods * domain_[axis].length,
            "is over 1e+08 periods from the box");
  }
}

std::vector<Vec3> FilamentBuilder::unfolded(std::span<const FilePoint> points) const {
  std::vector<Vec3> line;
  line.reserve(points.size());
  for (const FilePoint& given : points) {
    check_reach(given);
    Vec3 point = habits_.unit * given.position;
    if (!line.empty()) {
      const std::array<int, 3> periods = periods_towards(domain_, point, line.back());
      for (int axis = 0; axis < 3; ++axis) point[axis] += periods[axis] * domain_.periods()[axis];
    }
    line.push_back(point);
  }
  return line;
}

void FilamentBuilder::drop_closing_point(std::span<const FilePoint> points,
                                         std::vector<Vec3>& line) const {
  if (line.size() < 2) return;
  // The copy of a wrapping line's first point is a period away, and so is rounded differently.
  const double gap = norm(domain_.nearest_image(line.back() - line.front()));
  if (gap <= 1e-3 * norm(line[1] - line[0])) {
    line.pop_back();
  } else if (habits_.repeats_first_point) {
    const Vec3 offset = points.back().position - points.front().position;
    refuse(points.back(),
           format("the filament's last point must repeat its first, but for whole periods, and is "
                  "({:.9g}, {:.9g}, {:.9g}) from it; if the line wraps, set boundary_x and "
                  "length_x (_y, _z) to the file's box before reading",
                  offset.x, offset.y, offset.z));
  }
}

void FilamentBuilder::check_inside(std::span<const FilePoint> points,
                                   std::span<const Vec3> line) const {
  for (int axis = 0; axis < 3; ++axis) {
    for (int side = 0; side < domain_[axis].walls(); ++side) {
      const double wall = domain_[axis].wall(side);
      for (std::size_t i = 0; i < line.size(); ++i) {
        if (side == 0 ? line[i][axis] >= wall : line[i][axis] <= wall) continue;
        refuse(points[i], format("the point has {} = {}, which is outside the wall at {}{}",
                                 "xyz"[axis], line[i][axis], wall, unit_note()));
      }
    }
  }
}

void FilamentBuilder::check_segments(std::span<const FilePoint> points, std::span<const Vec3> line,
                                     bool closed) const {
  const std::vector<double> lengths = segment_lengths(domain_, line, closed);
  const std::size_t count = lengths.size();
  if (const auto zero = std::ranges::find(lengths, 0); zero != lengths.end()) {
    const std::size_t i = zero - lengths.begin();
    refuse(points[i],
           format("point {} of the filament coincides with the next; remove one", i + 1));
  }
  std::vector<double> sorted = lengths;
  const auto median = sorted.begin() + static_cast<std::ptrdiff_t>(count / 2);
  std::ranges::nth_element(sorted, median);
  for (std::size_t i = 0; i < count; ++i) {
    const double beside = std::min(lengths[(i + count - 1) % count], lengths[(i + 1) % count]);
    if (lengths[i] <= longest_segment * std::max(beside, *median)) continue;
    const std::string_view labels =
        habits_.is_hand_made ? ", and if it is two filaments, number them in a column \"filament\""
                             : "";
    refuse(points[i], format("the filament jumps by {:.3g} from here to its {} point, where its "
                             "spacing is {:.3g}{}; if it crosses a periodic box or ends on walls, "
                             "set boundary_x, origin_x and length_x (_y, _z) before reading{}",
                             lengths[i], i + 1 == line.size() ? "first" : "next", *median,
                             unit_note(), labels));
  }
}

std::string_view FilamentBuilder::unit_note() const {
  return habits_.unit == 1 ? "" : " (in metres, from the file's centimetres)";
}

std::vector<int> run_starters(const Communicator& communicator,
                              std::span<const std::int64_t> labels) {
  struct Ends {
    std::int64_t rows, leading_rows, last_label;
  };
  const auto differs = [&](std::int64_t label) { return label != labels.front(); };
  const Ends mine{std::ssize(labels), std::ranges::find_if(labels, differs) - labels.begin(),
                  labels.empty() ? 0 : labels.back()};
  const std::vector<Ends> all = communicator.gather_all(std::span(&mine, 1));
  int starter = communicator.rank();
  for (int rank = starter - 1; rank >= 0 && !labels.empty(); --rank) {
    if (all[rank].rows == 0) continue;
    if (all[rank].last_label != labels.front()) break;
    starter = rank;
    if (all[rank].leading_rows < all[rank].rows) break;
  }
  std::vector<int> starters(labels.size(), communicator.rank());
  std::fill_n(starters.begin(), mine.leading_rows, starter);
  return starters;
}

}  // namespace weft

#include "solvers/tangle/link_filaments.h"

#include "parallel/input.h"

namespace weft {
namespace {

/// Neighbours coincide if their chord is less than this part of their filament's mean.
constexpr double least_relative_chord = 1e-7;
/// Beyond these, products of six lengths would leave the range of a double.
constexpr double least_chord = 1e-40;
constexpr double greatest_chord = 1e40;

/// A closing chord this many times longer than all others is the gap of an open line.
constexpr double longest_closing_chord = 4;

/// With fewer, neighbours would be half a period apart.
constexpr std::int64_t fewest_wrapping_points = 3;

bool joins_opposite_walls(const Domain& domain, std::span<const Vec3> line) {
  const Vec3 head = foot_on_wall(domain, line.front(), line[1]).value_or(line.front());
  const Vec3 tail = foot_on_wall(domain, line.back(), line[line.size() - 2]).value_or(line.back());
  for (int a = 0; a < 3; ++a) {
    if (domain[a].walls() == 2 && std::min(head[a], tail[a]) == domain[a].wall(0) &&
        std::max(head[a], tail[a]) == domain[a].wall(1)) {
      return true;
    }
  }
  return false;
}

bool wraps_round(const Domain& domain, std::span<const Vec3> line) {
  Vec3 span{0, 0, 0};
  for (std::size_t i = 0; i < line.size(); ++i) {
    span += domain.nearest_image(line[(i + 1) % line.size()] - line[i]);
  }
  return domain.nearest_image(span) != span;
}

/// One filament on its way in.
class Candidate {
 public:
  Candidate(const Context& context, const Domain& domain, std::size_t index,
            std::span<const Vec3> points)
      : context_(context),
        domain_(domain),
        index_(index),
        points_(points),
        is_attached_(ends_on_walls(domain, points)) {}

  void check(const std::array<int, 3>& wraps) const {
    const std::int64_t fewest = fewest_points(domain_, points_);
    if (std::ssize(points_) < fewest) {
      refuse(format("has {} points, but {} needs at least {}", points_.size(),
                    is_attached_ ? "one that ends on walls" : "a closed one", fewest));
    }
    if (domain_.has_walls()) check_walls();
    check_chords();
    check_wraps(wraps);
    if (!is_attached_) check_closure();
  }

  void link(std::int64_t first_id, std::vector<Node>& nodes) const {
    const std::size_t first = nodes.size();
    std::int64_t id = first_id;
    for (const Vec3& point : points_) {
      nodes.push_back({point, id, id - 1, id + 1});
      ++id;
    }
    Node& head = nodes[first];
    Node& tail = nodes.back();
    head.previous = is_attached_ ? attach(head, points_[1]) : tail.id;
    tail.next = is_attached_ ? attach(tail, points_[points_.size() - 2]) : head.id;
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    fail(Status::bad_argument, "filament {} on rank {} {}", shown(index_),
         context_.communicator().rank(), cause);
  }

  std::int64_t shown(std::size_t index) const {
    return static_cast<std::int64_t>(index) + context_.index_base();
  }

  std::size_t segments() const { return points_.size() - (is_attached_ ? 1 : 0); }
  std::size_t after(std::size_t i) const { return i + 1 == points_.size() ? 0 : i + 1; }
  Vec3 chord(std::size_t i) const { return domain_.nearest_image(points_[after(i)] - points_[i]); }

  /// Puts an end exactly on its wall, and returns that wall's link.
  std::int64_t attach(Node& end, const Vec3& neighbour) const {
    end.position = foot_on_wall(domain_, end.position, neighbour).value_or(end.position);
    for (int a = 0; a < 3; ++a) {
      for (int side = 0; side < domain_[a].walls(); ++side) {
        if (end.position[a] == domain_[a].wall(side)) return wall_link(a, side);
      }
    }
    refuse("has an end that is on no wall");
  }

  void check_walls() const {
    for (std::size_t i = 0; i < points_.size(); ++i) {
      const bool is_end = i == 0 || i + 1 == points_.size();
      const auto foot = foot_on_wall(domain_, points_[i], points_[i == 0 ? 1 : i - 1]);
      const Vec3 point = foot.value_or(points_[i]);
      std::string touched;
      int walls_touched = 0;
      for (int a = 0; a < 3; ++a) {
        for (int side = 0; side < domain_[a].walls(); ++side) {
          const double wall = domain_[a].wall(side);
          if (point[a] == wall) {
            touched += format("{}{} = {}", ++walls_touched > 1 ? " and " : "", "xyz"[a], wall);
          }
          if (side == 0 ? point[a] >= wall : point[a] <= wall) continue;
          refuse(format("lies outside the walls: its point {} has {} = {}, {} the wall at {}",
                        shown(i), "xyz"[a], point[a], side == 0 ? "below" : "above", wall));
        }
      }
      if (walls_touched > (is_attached_ && is_end ? 1 : 0)) {
        refuse(
            format("touches a wall at its point {}, where {}; only the two ends of a filament "
                   "may, both together and each on one wall",
                   shown(i), touched));
      }
    }
  }

  void check_closure() const {
    double longest = 0;
    for (std::size_t i = 0; i + 1 < segments(); ++i) longest = std::max(longest, norm(chord(i)));
    const double gap = norm(chord(segments() - 1));
    if (gap <= longest_closing_chord * longest) return;
    refuse(
        format("is open: its ends are {:.3g} apart, and its other points at most {:.3g}; a vortex "
               "line ends on walls or closes, so check the boundaries, or fill the gap with points",
               gap, longest));
  }

  void check_chords() const {
    double mean = 0;
    for (std::size_t i = 0; i < segments(); ++i) mean += norm(chord(i));
    mean /= static_cast<double>(segments());
    if (!(mean < greatest_chord) || (mean > 0 && mean < least_chord)) {
      refuse(format("has points {:.3g} apart; use units nearer to 1", mean));
    }
    for (std::size_t i = 0; i < segments(); ++i) {
      if (norm(chord(i)) > least_relative_chord * mean) continue;
      refuse(format("has neighbours that coincide: its points {} and {}; {}", shown(i),
                    shown(after(i)),
                    after(i) == 0 ? "a closed filament does not repeat its first point"
                                  : "leave one of them out"));
    }
  }

  void check_wraps(const std::array<int, 3>& wraps) const {
    Vec3 span{0, 0, 0};
    for (std::size_t i = 0; !is_attached_ && i < segments(); ++i) span += chord(i);
    const std::array<int, 3> found = count_periods(domain_, span);
    if (found == wraps) return;
    refuse(
        format("has the wraps ({}, {}, {}), but its points make ({}, {}, {}); only a closed "
               "filament wraps, along periodic axes, with neighbours under half a period apart",
               wraps[0], wraps[1], wraps[2], found[0], found[1], found[2]));
  }

  const Context& context_;
  const Domain& domain_;
  std::size_t index_;
  std::span<const Vec3> points_;
  bool is_attached_;
};

}  // namespace

std::array<int, 3> count_periods(const Domain& domain, const Vec3& span) {
  std::array<int, 3> counts{};
  for (int a = 0; a < 3; ++a) {
    if (domain[a].is_periodic()) {
      counts[a] = static_cast<int>(std::round(span[a] / domain[a].length));
    }
  }
  return counts;
}

std::int64_t fewest_points(const Domain& domain, std::span<const Vec3> line) {
  if (ends_on_walls(domain, line)) {
    return joins_opposite_walls(domain, line) ? 2 : fewest_attached_points;
  }
  return wraps_round(domain, line) ? fewest_wrapping_points : fewest_closed_points;
}

void require_short_chords(const Domain& domain, const Filaments& filaments) {
  std::size_t first = 0;
  for (std::size_t f = 0; f < filaments.sizes.size(); first += filaments.sizes[f++]) {
    const auto line = std::span(filaments.points).subspan(first, filaments.sizes[f]);
    // The closing chord of a line that wraps is checked against its wraps.
    const bool closes = filaments.wraps[f] == std::array{0, 0, 0} && !ends_on_walls(domain, line);
    for (std::size_t i = 0; i + (closes ? 0 : 1) < line.size(); ++i) {
      const Vec3 chord = line[(i + 1) % line.size()] - line[i];
      for (int a = 0; a < 3; ++a) {
        if (!domain[a].is_periodic() || std::abs(chord[a]) <= domain[a].length / 2) continue;
        fail(Status::bad_argument,
             "neighbouring points are {0:.3g} apart along {1}, which is over half of length_{1} = "
             "{2}; check the units, or use more points",
             std::abs(chord[a]), "xyz"[a], domain[a].length);
      }
    }
  }
}

std::vector<Node> link_filaments(const Context& context, const Domain& domain,
                                 const Filaments& filaments, std::int64_t first_id) {
  require_finite(context, as_input(filaments.points), "", "point");
  std::vector<Node> nodes;
  nodes.reserve(filaments.points.size());
  for (std::size_t f = 0; f < filaments.sizes.size(); ++f) {
    const auto points = std::span(filaments.points).subspan(nodes.size(), filaments.sizes[f]);
    const Candidate candidate(context, domain, f, points);
    candidate.check(filaments.wraps[f]);
    candidate.link(first_id + std::ssize(nodes), nodes);
  }
  return nodes;
}

}  // namespace weft

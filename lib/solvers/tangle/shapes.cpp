#include "solvers/tangle/shapes.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/random.h"

namespace weft {
namespace {

using std::numbers::pi;

void require_finite_vector(const Vec3& vector, std::string_view name) {
  if (is_finite(vector)) return;
  fail(Status::bad_argument, "{} is ({}, {}, {}), but must be finite", name, vector.x, vector.y,
       vector.z);
}

void require_radius(double radius) {
  if (std::isfinite(radius) && radius > 0) return;
  fail(Status::bad_argument, "radius is {}, but must be positive and finite", radius);
}

/// The points of each of `copies` filaments of this length.
std::int64_t count_points(Sampling sampling, double length, bool attached, std::int64_t copies) {
  const std::int64_t fewest = attached ? fewest_attached_points : fewest_closed_points;
  auto points = static_cast<double>(sampling.points);
  if (sampling.points == 0) {
    if (sampling.resolution <= 0) {
      fail(Status::bad_argument,
           "points is 0 and the key resolution is not set; give one of them, to space the points");
    }
    points = std::round(length / sampling.resolution) + (attached ? 1 : 0);
    points = std::max(points, static_cast<double>(fewest));
  } else if (sampling.points < fewest) {
    fail(Status::bad_argument, "points is {}, but {} filament needs at least {}", sampling.points,
         attached ? "an attached" : "a closed", fewest);
  }
  const double total = points * static_cast<double>(std::max<std::int64_t>(copies, 1));
  if (total > most_shape_points) {
    fail(Status::bad_argument, "this would make {:.3g} points, but one call makes at most {}",
         total, most_shape_points);
  }
  return static_cast<std::int64_t>(points);
}

/// A ring about +z starts on its +x side.
void append_ring(Filaments& filaments, const Ring& ring, std::int64_t points) {
  const Vec3& n = ring.normal;
  const double largest = std::max({std::abs(n.x), std::abs(n.y), std::abs(n.z)});
  const Vec3 scaled{n.x / largest, n.y / largest, n.z / largest};
  const Vec3 normal = (1 / norm(scaled)) * scaled;
  const Vec3 across = cross(std::abs(normal.y) < 0.8 ? Vec3{0, 1, 0} : Vec3{1, 0, 0}, normal);
  const Vec3 first = (ring.radius / norm(across)) * across;
  const Vec3 second = cross(normal, first);
  for (std::int64_t j = 0; j < points; ++j) {
    const double angle = 2 * pi * static_cast<double>(j) / static_cast<double>(points);
    filaments.points.push_back(ring.centre + (std::cos(angle) * first + std::sin(angle) * second));
  }
  filaments.sizes.push_back(points);
  filaments.wraps.push_back({0, 0, 0});
}

struct Direction {
  int axis;
  bool backwards;
};

Direction direction_named(std::string_view name) {
  constexpr std::array<std::string_view, 6> names{"x", "y", "z", "-x", "-y", "-z"};
  const auto index = static_cast<int>(std::ranges::find(names, normal_word(name)) - names.begin());
  if (index == std::ssize(names)) {
    fail(Status::bad_argument, "axis is \"{}\", but must be {}", name, list_words(names));
  }
  return {index % 3, index >= 3};
}

void check_line(const Domain& domain, const WavyLine& line, int axis) {
  require_finite_vector(line.through, "through");
  if (!std::isfinite(line.amplitude)) {
    fail(Status::bad_argument, "amplitude is {}, but must be finite", line.amplitude);
  }
  if (!domain[axis].is_finite()) {
    fail(Status::bad_argument,
         "a line along {0} must wrap or end on walls; set boundary_{0} to periodic or wall, and "
         "length_{0}",
         "xyz"[axis]);
  }
}

void check_room(const Domain& domain, double width) {
  for (int axis = 0; axis < 3; ++axis) {
    if (domain[axis].length <= 0) {
      fail(Status::bad_argument,
           "random rings fill a box, which has no length along {0}; set length_{0}", "xyz"[axis]);
    }
    if (domain[axis].walls() > 0 && width > domain[axis].length) {
      fail(Status::bad_argument,
           "the rings need {:.6g} between the walls, but length_{} is {}; make them smaller", width,
           "xyz"[axis], domain[axis].length);
    }
  }
}

Ring random_ring(const Domain& domain, const RandomRings& rings, double clearance,
                 std::int64_t index) {
  const auto uniform = [&](int draw) {
    return random_uniform(static_cast<std::uint64_t>(rings.seed), 5 * index + draw);
  };
  const double height = 2 * uniform(3) - 1;
  const double azimuth = 2 * pi * uniform(4);
  const double width = std::sqrt(1 - height * height);
  Ring ring{{}, {width * std::cos(azimuth), width * std::sin(azimuth), height}, rings.radius};
  for (int axis = 0; axis < 3; ++axis) {
    const double reach = rings.radius * std::sqrt(1 - ring.normal[axis] * ring.normal[axis]);
    const double margin = domain[axis].walls() > 0 ? reach + clearance : 0;
    const double room = domain[axis].length - 2 * margin;
    ring.centre[axis] = domain[axis].origin + margin + uniform(axis) * room;
  }
  return ring;
}

}  // namespace

Filaments make_ring(const Communicator& communicator, const Ring& ring, Sampling sampling) {
  require_finite_vector(ring.centre, "centre");
  require_finite_vector(ring.normal, "normal");
  if (ring.normal == Vec3{0, 0, 0}) {
    fail(Status::bad_argument, "normal is zero; give the direction in which the ring moves");
  }
  require_radius(ring.radius);
  const std::int64_t points = count_points(sampling, 2 * pi * ring.radius, false, 1);
  Filaments filaments;
  if (communicator.rank() == 0) append_ring(filaments, ring, points);
  return filaments;
}

Filaments make_line(const Communicator& communicator, const Domain& domain, const WavyLine& line,
                    Sampling sampling) {
  const auto [axis, backwards] = direction_named(line.axis);
  check_line(domain, line, axis);
  const DomainAxis& span = domain[axis];
  const bool attached = !span.is_periodic();
  const double whole_phase = (attached ? pi : 2 * pi) * static_cast<double>(line.waves);
  const double length = std::hypot(span.length, whole_phase * line.amplitude);
  const std::int64_t points = count_points(sampling, length, attached, 1);
  const std::int64_t segments = attached ? points - 1 : points;
  if (line.amplitude != 0 && std::abs(whole_phase) >= pi * static_cast<double>(segments)) {
    fail(Status::bad_argument,
         "{} points cannot show a line with waves = {}; give it 8 or more for each wave", points,
         line.waves);
  }

  Filaments filaments;
  if (communicator.rank() != 0) return filaments;
  for (std::int64_t j = 0; j < points; ++j) {
    const std::int64_t place = backwards ? points - 1 - j : j;
    const double part = static_cast<double>(place) / static_cast<double>(segments);
    Vec3 point = line.through;
    point[axis] = span.origin + part * span.length;
    point[(axis + 1) % 3] += line.amplitude * std::cos(part * whole_phase);
    if (!attached) point[(axis + 2) % 3] += line.amplitude * std::sin(part * whole_phase);
    filaments.points.push_back(point);
  }
  filaments.sizes = {points};
  filaments.wraps = {{0, 0, 0}};
  if (!attached) filaments.wraps[0][axis] = backwards ? -1 : 1;
  return filaments;
}

Filaments make_random_rings(const Communicator& communicator, const Domain& domain,
                            const RandomRings& rings, Sampling sampling) {
  if (rings.count < 0) fail(Status::bad_argument, "rings is {}, which is negative", rings.count);
  require_radius(rings.radius);
  const double length = 2 * pi * rings.radius;
  const std::int64_t points = count_points(sampling, length, false, rings.count);
  const double clearance = length / static_cast<double>(points);
  check_room(domain, 2 * (rings.radius + clearance));

  Filaments filaments;
  const Share share(rings.count, communicator.rank(), communicator.size());
  filaments.points.reserve(share.size() * points);
  for (std::int64_t index = share.first; index < share.last; ++index) {
    append_ring(filaments, random_ring(domain, rings, clearance, index), points);
  }
  return filaments;
}

}  // namespace weft

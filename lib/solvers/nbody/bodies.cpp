#include "solvers/nbody/bodies.h"

#include <utility>

namespace weft {
namespace {

/// Merges the sorted runs that came from different ranks. Most bodies stay from step to step, so
/// this is far cheaper than a sort.
void merge_by_place(Buffer<Body>& bodies) {
  Buffer<Body> merged;
  while (!std::ranges::is_sorted(bodies, {}, &Body::place)) {
    merged.resize(bodies.size());
    for (auto first = bodies.begin(); first != bodies.end();) {
      const auto middle = std::ranges::is_sorted_until(first, bodies.end(), {}, &Body::place);
      const auto last = std::ranges::is_sorted_until(middle, bodies.end(), {}, &Body::place);
      std::ranges::merge(first, middle, middle, last, merged.begin() + (first - bodies.begin()), {},
                         &Body::place, &Body::place);
      first = last;
    }
    bodies.swap(merged);
  }
}

Buffer<Body> migrate(const Context& context, std::span<const Body> bodies,
                     std::span<const int> owners) {
  const Route route(context.communicator(), owners);
  Buffer<Body> arrived = route.forward([&](std::size_t i) { return bodies[i]; }, context.threads());
  merge_by_place(arrived);
  return arrived;
}

std::vector<int> home_ranks(std::span<const Body> bodies, const Home& home) {
  std::vector<int> ranks(bodies.size());
  for (std::size_t i = 0; i < bodies.size(); ++i) ranks[i] = home.rank_of(bodies[i].place);
  return ranks;
}

}  // namespace

InputVectors positions_of(std::span<const Body> bodies) {
  static_assert(sizeof(Body) % sizeof(double) == 0);
  if (bodies.empty()) return {};
  const Vec3& first = bodies[0].position;
  return {bodies.size(), &first.x, &first.y, &first.z, sizeof(Body) / sizeof(double)};
}

Subdomain distribute(const Context& context, std::span<const Body> bodies, Orb cuts) {
  const std::vector<int> owners = cuts.parts_of(positions_of(bodies));
  return {std::move(cuts), migrate(context, bodies, owners)};
}

Subdomain balance(const Context& context, std::span<const Body> bodies, Orb cuts,
                  std::span<const double> work) {
  const std::vector<int> owners = cuts.balance(context.communicator(), positions_of(bodies), work);
  return {std::move(cuts), migrate(context, bodies, owners)};
}

WayHome::WayHome(const Context& context, std::span<const Body> bodies, const Home& home)
    : bodies_(bodies),
      threads_(context.threads()),
      route_(context.communicator(), home_ranks(bodies, home)),
      slots_(route_.forward([&](std::size_t i) { return bodies[i].place; }, threads_)) {
  const std::int64_t first = home.starts[context.communicator().rank()];
  for (std::int64_t& slot : slots_) slot -= first;
}

}  // namespace weft

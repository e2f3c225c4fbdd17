#include "solvers/tangle/measures.h"

#include "solvers/tangle/trace.h"

namespace weft {
namespace {

/// The integral of field . ds, for a field at the nodes.
double line_integral(const Curves& curves, std::span<const Vec3> field) {
  const Network& network = curves.network();
  double sum = 0;
  for (std::size_t i = 0; i < network.size(); ++i) {
    sum += curves.weight(i) * dot(field[i], curves.derivatives(network.slot_of(i)).first);
  }
  return network.context().communicator().sum(sum);
}

}  // namespace

double polygon_length(const Network& network) {
  double sum = 0;
  for (std::size_t i = 0; i < network.size(); ++i) {
    if (network.has_segment(i)) sum += norm(network.chords()[network.slot_of(i)]);
  }
  return network.context().communicator().sum(sum);
}

double line_length(const Curves& curves) {
  const Network& network = curves.network();
  double sum = 0;
  for (std::size_t i = 0; i < network.size(); ++i) {
    if (!network.has_segment(i)) continue;
    const Segment segment = curves.segment(network.slot_of(i));
    for (int g = 0; g < 3; ++g) sum += norm(segment.element(three_point_rule, g).length);
  }
  return network.context().communicator().sum(sum);
}

double kinetic_energy(const Curves& curves, const BiotSavart& biot_savart, double circulation) {
  const std::vector<Vec3> potentials = biot_savart.on_lines(curves, InducedField::potential);
  return circulation / 2 * line_integral(curves, potentials);
}

double helicity(const Curves& curves, const BiotSavart& biot_savart, double circulation) {
  return circulation * line_integral(curves, biot_savart.on_lines(curves, InducedField::velocity));
}

Vec3 impulse(const Curves& curves, double circulation) {
  const Network& network = curves.network();
  const Trace trace(network);
  if (std::ranges::any_of(trace.wraps(), [](const auto& w) { return w != std::array{0, 0, 0}; })) {
    fail(Status::bad_state, "a filament wraps around the box, so the impulse has no meaning");
  }
  // Positions count from a point of the same filament, so that periods and the origin drop out.
  Vec3 sum{0, 0, 0};
  for (std::size_t s = 0; s < network.strands().size(); ++s) {
    const Strand& strand = network.strands()[s];
    Vec3 position = trace.leads()[s];
    for (std::size_t i = strand.first; i <= strand.last() && network.has_segment(i); ++i) {
      const Segment segment = curves.segment(network.slot_of(i));
      for (int g = 0; g < 3; ++g) {
        const auto [offset, length] = segment.element(three_point_rule, g);
        sum += cross(position + offset, length);
      }
      position += network.chords()[network.slot_of(i)];
    }
  }
  std::array total{sum.x, sum.y, sum.z};
  network.context().communicator().sum(total);
  return circulation / 2 * Vec3{total[0], total[1], total[2]};
}

}  // namespace weft

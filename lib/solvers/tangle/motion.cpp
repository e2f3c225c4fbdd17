#include "solvers/tangle/motion.h"

#include "base/threads.h"
#include "solvers/tangle/coupling.h"

namespace weft {
namespace {

/// What Schwarz's equation adds to the superfluid's velocity, if the normal fluid slips past that.
Vec3 friction_velocity(const Vec3& slip, const Vec3& tangent, const Friction& friction) {
  const Vec3 across = cross(tangent, slip);
  return friction.alpha * across - friction.alpha_prime * cross(tangent, across);
}

}  // namespace

std::vector<Vec3> Motion::rate(const Network& network, double time, Terms terms,
                               double weight) const {
  return velocity(timers_.time("geometry", [&] { return Curves(network); }), time, terms, weight);
}

std::vector<Vec3> Motion::velocity(const Curves& curves, double time) const {
  return velocity(curves, time, Terms::all, 0);
}

/// The equation is linear in the two velocities, so its terms add up. The applied flows are fast.
std::vector<Vec3> Motion::velocity(const Curves& curves, double time, Terms terms,
                                   double weight) const {
  const Network& network = curves.network();
  const bool is_driven = terms != Terms::slow;
  const Vec3 applied = is_driven ? model_.superfluid_velocity : Vec3{0, 0, 0};
  std::vector<Vec3> velocities = induced(curves, terms);
  const std::vector<Vec3> normal =
      is_driven ? normal_velocities(network, time) : std::vector<Vec3>(network.size());

  const bool pushes = weight > 0 && coupling_ != nullptr && coupling_->is_two_way();
  std::vector<Vec3> by_friction(pushes ? network.size() : 0);
  timers_.time("move", [&] {
    run_each(network.context().threads(), network.size(), [&](std::size_t i) {
      const Vec3 v = velocities[i] + applied;
      const Vec3 tangent = curves.derivatives(network.slot_of(i)).tangent();
      const Vec3 friction = friction_velocity(normal[i] - v, tangent, model_.friction);
      velocities[i] = v + friction;
      if (pushes) by_friction[i] = friction;
      // An attached end slides along its wall.
      const Node& node = network.nodes()[i];
      if (node.is_attached()) velocities[i][wall_axis(std::min(node.previous, node.next))] = 0;
    });
  });
  if (pushes) {
    timers_.time("force", [&] { coupling_->add_force(curves, std::move(by_friction), weight); });
  }
  return velocities;
}

std::vector<Vec3> Motion::induced(const Curves& curves, Terms terms) const {
  if (model_.is_local()) return biot_savart_.local_induction(curves);
  if (terms == Terms::fast) return biot_savart_.from_stencils(curves);
  std::vector<Vec3> velocities = biot_savart_.on_lines(curves, InducedField::velocity);
  if (terms == Terms::slow) {
    const std::vector<Vec3> fast = biot_savart_.from_stencils(curves);
    for (std::size_t i = 0; i < fast.size(); ++i) velocities[i] = velocities[i] - fast[i];
  }
  return velocities;
}

std::vector<Vec3> Motion::normal_velocities(const Network& network, double time) const {
  std::vector<Vec3> velocities(network.size());
  if (normal_fluid_ || coupling_ != nullptr) {
    const auto timer = timers_.time("normal_fluid");
    std::vector<Vec3> points = network.positions();
    for (Vec3& point : points) point = network.domain().fold(point);
    if (normal_fluid_) {
      // The host's own messages cannot tell that a rank has failed and will not come.
      network.context().communicator().agree();
      normal_fluid_(time, points, velocities);
    }
    if (coupling_ != nullptr) {
      const std::vector<Vec3> on_grid = coupling_->velocity_at(points);
      for (std::size_t i = 0; i < points.size(); ++i) velocities[i] += on_grid[i];
    }
  }
  for (Vec3& velocity : velocities) velocity += model_.normal_velocity;
  return velocities;
}

double Motion::stable_dt(const Network& network, double time) const {
  double slip = 0;
  if (model_.friction.is_present()) {
    for (const Vec3& normal : normal_velocities(network, time)) {
      slip = std::max(slip, norm(normal - model_.superfluid_velocity));
    }
  }
  // The counterflow may carry a point half a spacing.
  slip = network.context().communicator().max(slip);
  const double waves = stable_dt_of_waves(network);
  return slip > 0 ? std::min(waves, model_.resolution / (2 * slip)) : waves;
}

double Motion::stable_dt_of_waves(const Network& network) const {
  const auto timer = timers_.time("geometry");
  const Buffer<double> lengths = arc_lengths(network);
  double shortest = Box::infinity;
  for (std::size_t i = 0; i < network.size(); ++i) {
    shortest = std::min(shortest, lengths[network.slot_of(i)]);
  }
  network.context().communicator().min(std::span(&shortest, 1));
  if (shortest == Box::infinity) return Box::infinity;

  // The fastest Kelvin wave has omega <= 6.3 kappa ln(l/a) / (4 pi l^2), and friction turns and
  // stretches its eigenvalue.
  const double logarithm = std::max(1.0, std::log(shortest / model_.core.radius));
  const double stretch = std::hypot(1 - model_.friction.alpha_prime, model_.friction.alpha);
  return 3.1 * shortest * shortest / (model_.core.circulation * logarithm * stretch);
}

}  // namespace weft

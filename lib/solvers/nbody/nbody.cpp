#include "solvers/nbody/nbody.h"

#include <cmath>
#include <numeric>
#include <utility>

#include "parallel/attempt.h"
#include "parallel/input.h"
#include "tree/sum.h"

namespace weft {
namespace {

Keys nbody_keys() {
  constexpr auto read_only = Key::Access::read_only;
  static const std::vector<Key> table = with_sum_keys({
      {.name = "gravity",
       .initial = 1.0,
       .least = 0,
       .unit = "length^3 / (mass time^2)",
       .meaning = "The gravitational constant G, in the units of the bodies."},
      {.name = "time",
       .initial = 0.0,
       .unit = "time",
       .meaning = "Each step adds its dt. A snapshot that holds a time sets it."},
      {.name = "bodies", .initial = 0, .access = read_only, .meaning = "The bodies of all ranks."},
      {.name = "local_bodies",
       .initial = 0,
       .access = read_only,
       .meaning = "The bodies that this rank gets back, which sizes its arrays."},
  });
  return {NBody::kind_name, table};
}

void require_no_negative_mass(const Context& context, std::span<const double> masses) {
  for (std::size_t i = 0; i < masses.size(); ++i) {
    if (masses[i] >= 0) continue;
    fail(Status::bad_argument, "mass of body {} on rank {} is {}, but cannot be negative",
         static_cast<std::int64_t>(i) + context.index_base(), context.communicator().rank(),
         masses[i]);
  }
}

}  // namespace

NBody::NBody(std::shared_ptr<Context> context)
    : Object(nbody_keys(), Timers(with_sum_phases({"move", "read", "write"}))),
      context_(std::move(context)) {}

void NBody::step(double dt) {
  const Communicator& communicator = context_->communicator();
  require_common(communicator, "dt", dt);
  // The input was sound, so a bad number is one that the step itself has made.
  if (const auto error = attempt(communicator, Status::bad_argument, [&] { leapfrog(dt); })) {
    fail(Status::diverged,
         "the bodies diverged with dt = {} and were left as before ({}); "
         "use a shorter step, more softening or units nearer to 1",
         dt, error->what());
  }
  context_->progress("nbody: time {:.6g}, {} bodies", keys().real("time"), system().home.total());
}

void NBody::leapfrog(double dt) {
  Buffer<Body> bodies = system().domain.bodies;  // A failed step must leave them as they were.
  const double time = keys().real("time") + dt;
  if (!std::isfinite(time)) fail(Status::bad_argument, "the time overflows");

  kick(bodies, field(), dt / 2);
  drift(bodies, dt);
  Subdomain next = rebalance(std::exchange(bodies, {}));
  Field next_field = sum_over(next.bodies);
  kick(next.bodies, next_field, dt / 2);

  context_->communicator().agree();
  system_->domain = std::move(next);
  keep(std::move(next_field));
  keys().publish("time", time);
}

void NBody::kick(std::span<Body> bodies, const Field& field, double dt) {
  const auto timer = timers().time("move");
  const double gravity = keys().real("gravity");
  run_each(context_->threads(), bodies.size(), [&](std::size_t i) {
    bodies[i].velocity += dt * (gravity * field.gradients[i]);
    if (!is_finite(bodies[i].velocity)) fail(Status::bad_argument, "a velocity overflows");
  });
}

void NBody::drift(std::span<Body> bodies, double dt) {
  const auto timer = timers().time("move");
  run_each(context_->threads(), bodies.size(), [&](std::size_t i) {
    bodies[i].position += dt * bodies[i].velocity;
    if (!is_finite(bodies[i].position)) fail(Status::bad_argument, "a position overflows");
  });
}

Subdomain NBody::rebalance(std::span<const Body> bodies) {
  const std::span<const double> work = field().work;
  const auto timer = timers().time("distribute");
  return balance(*context_, bodies, system().domain.cuts, work);
}

SumSettings NBody::settings() const {
  SumSettings chosen = sum_settings(keys());
  chosen.resolves_far_field = true;
  return chosen;
}

NBody::Field NBody::sum_over(std::span<const Body> bodies) {
  std::vector<double> masses(bodies.size());
  std::ranges::transform(bodies, masses.begin(), &Body::mass);
  Field field{settings(), std::vector<double>(bodies.size()), std::vector<Vec3>(bodies.size())};
  PointSet points(*context_, positions_of(bodies));
  SumReport report = laplace({*context_, timers(), field.settings, points}, masses,
                             field.potentials, as_output(field.gradients));
  field.work = std::move(report.work);
  field.error_estimate = report.error_estimate;
  return field;
}

const NBody::Field& NBody::field() {
  if (!system().field || system().field->settings != settings()) {
    Field fresh = sum_over(system().domain.bodies);
    context_->communicator().agree();
    keep(std::move(fresh));
  }
  return *system().field;
}

void NBody::keep(Field field) {
  keys().publish("error_estimate", field.error_estimate);
  system_->field = std::move(field);
}

void NBody::set(std::span<const double> masses, InputVectors positions, InputVectors velocities) {
  adopt(make_system(masses, positions, velocities));
}

NBody::System NBody::make_system(std::span<const double> masses, InputVectors positions,
                                 InputVectors velocities, std::optional<Orb> cuts) {
  require_finite(*context_, masses, "mass", "body");
  require_no_negative_mass(*context_, masses);
  require_finite(*context_, positions, "", "body");
  require_finite(*context_, velocities, "v", "body");

  const auto timer = timers().time("distribute");
  const Communicator& communicator = context_->communicator();
  Home home{communicator.offsets(std::ssize(masses)), std::nullopt,
            std::vector<std::int64_t>(masses.size())};
  Buffer<Body> bodies(masses.size());
  std::int64_t place = home.starts[communicator.rank()];
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    bodies[i] = {positions[i], velocities[i], masses[i], place++};
  }
  return {std::move(home), cuts ? distribute(*context_, bodies, std::move(*cuts))
                                : balance(*context_, bodies, Orb(communicator.size()))};
}

void NBody::adopt(std::optional<System> system, std::optional<Keys> saved_keys) {
  context_->communicator().agree();
  if (saved_keys) keys() = std::move(*saved_keys);
  system_ = std::move(system);
  keys().publish("bodies", system_ ? system_->home.total() : 0);
  keys().publish("local_bodies", static_cast<std::int64_t>(local_bodies()));
  keys().publish("error_estimate", 0.0);
}

const NBody::System& NBody::system() const {
  if (!system_) {
    fail(Status::bad_state, "there are no bodies; call weft_nbody_set or weft_nbody_read first");
  }
  return *system_;
}

void NBody::get(OutputVectors positions, OutputVectors velocities) const {
  const std::span<const Body> held = system().domain.bodies;
  const std::vector<Body> own =
      WayHome(*context_, held, system().home).carry([&](std::size_t i) { return held[i]; });
  context_->communicator().agree();
  for (std::size_t i = 0; i < own.size(); ++i) {
    positions.store(i, own[i].position);
    velocities.store(i, own[i].velocity);
  }
}

void NBody::get_masses(std::span<std::int64_t> ids, std::span<double> masses) const {
  const std::vector<std::int64_t> own_ids = this->ids();
  const std::vector<double> own_masses =
      WayHome(*context_, system().domain.bodies, system().home).carry(&Body::mass);
  context_->communicator().agree();
  if (!ids.empty()) std::ranges::copy(own_ids, ids.begin());
  if (!masses.empty()) std::ranges::copy(own_masses, masses.begin());
}

std::vector<std::int64_t> NBody::ids() const {
  const Home& home = system().home;
  if (home.ids) return *home.ids;
  std::vector<std::int64_t> places(home.size());
  std::iota(places.begin(), places.end(),
            home.starts[context_->communicator().rank()] + context_->index_base());
  return places;
}

std::vector<std::string_view> NBody::quantities() const {
  return {"kinetic_energy", "potential_energy", "energy", "imbalance"};
}

double NBody::compute(std::string_view quantity) {
  if (quantity == "imbalance") return imbalance();
  double energy = 0;
  if (quantity != "potential_energy") energy += kinetic_energy();
  if (quantity != "kinetic_energy") energy += potential_energy();
  if (!std::isfinite(energy)) {
    fail(Status::bad_argument, "\"{}\" is too large for a double; use units nearer to 1", quantity);
  }
  return energy;
}

double NBody::kinetic_energy() const {
  double twice = 0;
  for (const Body& body : system().domain.bodies) {
    twice += dot(body.mass * body.velocity, body.velocity);
  }
  return context_->communicator().sum(twice) / 2;
}

double NBody::potential_energy() {
  const std::span<const double> potentials = field().potentials;
  const std::span<const Body> bodies = system().domain.bodies;
  const double gravity = keys().real("gravity");
  double twice = 0;
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    twice -= bodies[i].mass * (gravity * potentials[i]);
  }
  return context_->communicator().sum(twice) / 2;
}

double NBody::imbalance() {
  const Communicator& communicator = context_->communicator();
  const std::span<const double> work = field().work;
  const double mine = std::accumulate(work.begin(), work.end(), 0.0);
  const double mean = communicator.sum(mine) / communicator.size();
  const double most = communicator.max(mine);
  return mean > 0 ? most / mean : 1;
}

}  // namespace weft

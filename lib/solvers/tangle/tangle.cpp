#include "solvers/tangle/tangle.h"

#include <utility>

#include "parallel/gather.h"
#include "parallel/input.h"
#include "solvers/tangle/helium.h"
#include "solvers/tangle/link_filaments.h"
#include "solvers/tangle/measures.h"
#include "solvers/tangle/reconnect.h"
#include "solvers/tangle/remesh.h"
#include "solvers/tangle/trace.h"

namespace weft {
namespace {

/// Remeshing to more points than these would exhaust the memory: the resolution is in wrong units.
constexpr double most_points_per_rank = 1e8;
/// With fewer, a chord could pass half a period, where its nearest image is the wrong one.
constexpr double least_resolutions_per_period = 5;

/// The length of an open axis only says where random rings go.
bool has_same_boundaries(const Domain& a, const Domain& b) {
  for (int axis = 0; axis < 3; ++axis) {
    const bool are_open = a[axis].boundary == Boundary::open && b[axis].boundary == Boundary::open;
    if (!are_open && a[axis] != b[axis]) return false;
  }
  return true;
}

std::int64_t count_attached(std::span<const Node> nodes) {
  return std::ranges::count_if(nodes, &Node::is_attached);
}

/// 0 if there are no points.
double mean_spacing(const Network& network) {
  const std::int64_t own = std::ssize(network.nodes());
  const std::int64_t twice_segments =
      network.context().communicator().sum(2 * own - count_attached(network.nodes()));
  return twice_segments == 0 ? 0
                             : 2 * polygon_length(network) / static_cast<double>(twice_segments);
}

void require_fit_resolution(const Network& network, const TangleModel& model) {
  if (!model.remeshes && !model.reconnects) return;
  for (int a = 0; a < 3; ++a) {
    const double period = network.domain().periods()[a];
    if (period == 0 || model.resolution <= period / least_resolutions_per_period) continue;
    fail(Status::bad_argument, "\"resolution\" is {}, but may be at most {} in a period of {}",
         model.resolution, period / least_resolutions_per_period, period);
  }
  if (!model.remeshes) return;
  const double points = polygon_length(network) / model.resolution;
  if (points > most_points_per_rank * network.context().communicator().size()) {
    fail(Status::bad_argument,
         "\"resolution\" is {}, which would make {:.3g} points, but a rank takes at most {:g}",
         model.resolution, points, most_points_per_rank);
  }
}

}  // namespace

Tangle::Tangle(std::shared_ptr<Context> context)
    : Object(Keys(kind_name, tangle_key_table()),
             Timers(with_induction_phases({"geometry", "near_segments", "normal_fluid", "move",
                                           "reconnect", "remesh", "balance", "read", "write"}))),
      context_(std::move(context)) {}

Tangle::Equations::Equations(Tangle& tangle, const TangleModel& chosen)
    : model(chosen),
      biot_savart(tangle.induction(model.induction), tangle.timers(), model.core),
      motion(model, biot_savart, tangle.normal_fluid_, tangle.timers()) {}

void Tangle::step(double dt) {
  const Communicator& communicator = context_->communicator();
  require_common(communicator, "dt", dt);
  if (dt < 0) fail(Status::bad_argument, "dt is {}, but a tangle cannot step backwards", dt);
  const double end = keys().real("time") + dt;
  if (!std::isfinite(end)) fail(Status::bad_argument, "dt is {}, so the time overflows", dt);
  const Equations equations(*this, prepare());
  require_fit_resolution(state_->network, equations.model);

  State next = *state_;  // A failed step must leave the tangle as it was.
  try {
    communicator.together([&] { evolve(next, equations, dt); });
  } catch (const AgreedError& error) {
    if (error.status() != Status::diverged) throw;
    throw AgreedError(Error(Status::diverged,
                            format("the tangle diverged with dt = {} and was left as before ({}); "
                                   "check the units, and keep remesh and reconnect on",
                                   dt, error.what())));
  }
  commit(std::move(next));
  keys().publish("time", end);
}

void Tangle::evolve(State& state, const Equations& equations, double dt) {
  const double start = keys().real("time");
  if (std::exchange(state.has_new_filaments, false)) change_topology(state, equations.model);
  for (double left = dt; left > 0; ++state.steps) {
    left -= equations.motion.advance(state.network, start + (dt - left), left);
    change_topology(state, equations.model);
    context_->progress("tangle: time {:.6g}, {} steps, {} reconnections", start + (dt - left),
                       state.steps + 1, state.reconnections);
  }
}

void Tangle::change_topology(State& state, const TangleModel& model) {
  Network& network = state.network;
  std::int64_t changes = 0;
  if (model.reconnects) {
    const auto timer = timers().time("reconnect");
    changes = reconnect(network, model.resolution);
    state.reconnections += changes;
  }
  if (model.reconnects || model.remeshes) {
    const auto timer = timers().time("remesh");
    // A reconnection can make neighbours of points that coincide, and then one of them has to go.
    const double least = changes > 0 ? 1e-6 * model.resolution : 0;
    const Removed removed = thin_out(network, model.remeshes ? model.resolution : least);
    state.removed_loops += removed.loops;
    state.removed_length += removed.length;
    changes += removed.points + (model.remeshes ? fill_in(network, model.resolution) : 0);
  }
  // Any change has shared out the points afresh.
  if (changes == 0) timers().time("balance", [&] { network.relink(network.copy_nodes()); });
}

void Tangle::set_key(std::string_view name, KeyValue value) {
  if (normal_word(name) != "temperature") return keys().set(name, std::move(value));
  Keys next = keys();
  next.set(name, std::move(value));
  if (next.real("temperature") != 0) {
    const Helium helium = helium_at(next.real("temperature"));
    next.publish("alpha", helium.alpha);
    next.publish("alpha_prime", helium.alpha_prime);
    next.publish("density_ratio", helium.density_ratio());
  }
  keys() = std::move(next);
}

void Tangle::set_normal_fluid(NormalFluid normal_fluid) {
  require_no_callback();
  if (!context_->communicator().all_equal(normal_fluid ? 1 : 0)) {
    fail(Status::bad_argument, "the function is NULL on some ranks only; give it on all or none");
  }
  NormalFluid guarded;
  if (normal_fluid) {
    guarded = [this, function = std::move(normal_fluid)](double time, auto points, auto results) {
      const auto leave = [](bool* flag) { *flag = false; };
      const std::unique_ptr<bool, decltype(leave)> scope(&is_in_callback_, leave);
      is_in_callback_ = true;
      function(time, points, results);
    };
  }
  context_->communicator().agree();
  normal_fluid_ = std::move(guarded);
}

void Tangle::require_no_callback() const {
  if (is_in_callback_) {
    fail(Status::bad_state, "the normal fluid's function may not call weft on its own tangle");
  }
}

void Tangle::add(const Filaments& filaments) {
  const Communicator& communicator = context_->communicator();
  const TangleModel model = prepare();
  const auto timer = timers().time("balance");
  State next = *state_;
  const std::vector<std::int64_t> starts = communicator.offsets(std::ssize(filaments.points));
  std::vector<Node> nodes = link_filaments(*context_, next.network.domain(), filaments,
                                           next.network.unused_id() + starts[communicator.rank()]);
  nodes.insert(nodes.begin(), next.network.nodes().begin(), next.network.nodes().end());
  next.network.relink(std::move(nodes), starts.back());
  next.has_new_filaments = next.has_new_filaments || starts.back() > 0;
  const double resolution = model.resolution > 0 ? model.resolution : mean_spacing(next.network);
  commit(std::move(next));
  keys().publish("resolution", resolution);
}

TangleModel Tangle::prepare() {
  require_no_callback();
  TangleModel model(keys());
  const Domain& domain = model.induction.domain;
  if (!state_) commit({Network(*context_, domain, {}, 0, Orb(context_->communicator().size()))});
  if (!has_same_boundaries(state_->network.domain(), domain)) move_into(domain);
  if (model.resolution == 0) {
    model.resolution = mean_spacing(state_->network);
    keys().publish("resolution", model.resolution);
  }
  return model;
}

void Tangle::move_into(const Domain& domain) {
  const Communicator& communicator = context_->communicator();
  const Filaments whole = Trace(state_->network).filaments();
  const std::vector<std::int64_t> starts = communicator.offsets(std::ssize(whole.points));
  std::vector<Node> nodes;
  try {
    communicator.together([&] {
      nodes = link_filaments(*context_, domain, whole, starts[communicator.rank()]);
      if (communicator.sum(count_attached(nodes) - count_attached(state_->network.nodes())) != 0) {
        fail(Status::bad_argument, "a filament would lose or gain the walls at its ends");
      }
    });
  } catch (const AgreedError& error) {
    if (error.status() != Status::bad_argument) throw;
    throw AgreedError(
        Error(Status::bad_state,
              format("the filaments do not fit the new boundaries ({}); set the old ones again",
                     error.what())));
  }
  State next = *state_;
  next.network =
      Network(*context_, domain, std::move(nodes), starts.back(), Orb(communicator.size()));
  commit(std::move(next));
}

Induction& Tangle::induction(const InductionSettings& settings) {
  if (!induction_ || induction_->settings() != settings) {
    induction_ = std::make_unique<Induction>(*context_, timers(), settings);
  }
  return *induction_;
}

void Tangle::commit(State state, std::optional<Keys> new_keys) {
  const Communicator& communicator = context_->communicator();
  const std::int64_t points = communicator.sum(std::int64_t{std::ssize(state.network.nodes())});
  const std::int64_t filaments = count_filaments(state.network);
  communicator.agree();
  state_ = std::move(state);
  if (new_keys) keys() = std::move(*new_keys);
  keys().publish("points", points);
  keys().publish("filaments", filaments);
  keys().publish("reconnections", state_->reconnections);
  keys().publish("steps", state_->steps);
}

}  // namespace weft

// A tangle's steps: by itself, through a host's fluid, or in the stages of a flow.
#include <utility>

#include "base/plural.h"
#include "parallel/attempt.h"
#include "parallel/input.h"
#include "solvers/tangle/coupling.h"
#include "solvers/tangle/reconnect.h"
#include "solvers/tangle/remesh.h"
#include "solvers/tangle/scales.h"
#include "solvers/tangle/tangle.h"

namespace weft {
namespace {

template <class Work>
void explaining_divergence(const Communicator& communicator, double dt, const Work& work) {
  if (const auto error = attempt(communicator, Status::diverged, work)) {
    fail(Status::diverged,
         "the tangle diverged with dt = {} and was left as before ({}); "
         "check the units, and keep remesh and reconnect on",
         dt, error->what());
  }
}

}  // namespace

Tangle::Journey::Journey(Tangle& tangle, double duration)
    : equations(tangle, tangle.prepare()),
      state(*tangle.state_),
      start(tangle.keys().real("time")),
      dt(duration) {
  if (tangle.journey_) fail_as_under_way(kind_name);
}

void Tangle::step(double dt) {
  require_common(context_->communicator(), "dt", dt);
  if (dt < 0) fail(Status::bad_argument, "dt is {}, but a tangle cannot step backwards", dt);
  Journey journey(*this, dt);
  set_out(journey);
  evolve(journey, journey.equations.motion, [] {});
  count(journey.state);
  arrive(journey);
}

void Tangle::set_out(Journey& journey) {
  const TangleModel& model = journey.equations.model;
  State& state = journey.state;
  if (!std::isfinite(journey.start + journey.dt)) {
    fail(Status::bad_argument, "dt is {}, so the time overflows", journey.dt);
  }
  if (model.remeshes && has_default_resolution_ && state.unresolved_spacing > 0) {
    fail(Status::bad_state,
         "\"resolution\" is {:.3g}, from the first filaments, and would remove loops that were "
         "added later with points {:.3g} apart; set it, to either value",
         model.resolution, state.unresolved_spacing);
  }
  state.unresolved_spacing = 0;
  require_fit_resolution(state.network, model);
  if (std::exchange(state.has_new_filaments, false)) change_topology(state, model);
}

void Tangle::evolve(Journey& journey, const Motion& motion, const std::function<void()>& moved) {
  State& state = journey.state;
  const double end = journey.start + journey.dt;
  motion.require_reachable(state.network, journey.dt);
  explaining_divergence(context_->communicator(), journey.dt, [&] {
    for (double left = journey.dt; left > 0; ++state.steps) {
      left -= motion.advance(state.network, journey.start + (journey.dt - left), left);
      moved();
      change_topology(state, journey.equations.model);
      context_->progress("tangle: time {:.6g}, {}, {}", end - left,
                         counted(state.steps + 1, "step"),
                         counted(state.reconnections, "reconnection"));
    }
  });
}

void Tangle::change_topology(State& state, const TangleModel& model) {
  Network& network = state.network;
  std::int64_t changes = 0;
  if (model.reconnects) {
    const auto timer = timers().time("reconnect");
    const Reconnections made = reconnect(network, model.resolution);
    changes = made.swaps;
    state.reconnections += made.events;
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
  if (changes == 0) timers().time("balance", [&] { network.rebalance(); });
}

void Tangle::arrive(Journey& journey) noexcept {
  install(std::move(journey.state));
  keys().publish("time", journey.start + journey.dt);
}

bool Tangle::pushes_back() const {
  return friction_of(keys()).is_present() && keys().real("density_ratio") > 0;
}

std::unique_ptr<Tangle::Journey> Tangle::journey_in(const BlockGrid& grid, double dt) {
  agree_on_keys();
  require_same_box(Domain(keys()), grid);
  auto journey = std::make_unique<Journey>(*this, dt);
  set_out(*journey);
  return journey;
}

double Tangle::stable_dt_in(const Fluid& fluid) {
  // New filaments are remeshed before they move, which changes their stable step.
  const std::unique_ptr<Journey> trial = journey_in(fluid.grid(), 0);
  const Equations& equations = trial->equations;
  Coupling coupling(fluid, equations.model);
  const double own = equations.motion.in(coupling).stable_dt(trial->state.network, trial->start);
  return own < Box::infinity ? std::min(own, friction_dt(equations.model, fluid.grid())) : own;
}

void Tangle::begin_step(const BlockGrid& grid, double dt) { journey_ = journey_in(grid, dt); }

void Tangle::take_stage(Fluid& fluid, int stage) {
  Journey& journey = *journey_;
  Coupling coupling(fluid, journey.equations.model);
  explaining_divergence(context_->communicator(), journey.dt, [&] {
    journey.equations.motion.in(coupling).take_stage(journey.state.network, journey.start,
                                                     journey.dt, stage, journey.last_rate);
    timers().time("force", [&] { coupling.push(fluid, 1); });
  });
}

void Tangle::drift(Fluid& fluid) {
  Journey& journey = *journey_;
  const TangleModel& model = journey.equations.model;
  if (fluid.takes_force() && model.friction.is_present() && model.density_ratio == 0) {
    fail(Status::bad_state,
         "the force on the fluid needs \"density_ratio\", which is not set; set it or "
         "\"temperature\", or pass no force");
  }
  Coupling coupling(fluid, model);
  evolve(journey, journey.equations.motion.in(coupling),
         [&] { timers().time("force", [&] { coupling.push(fluid, 1 / journey.dt); }); });
}

void Tangle::end_step() {
  Journey& journey = *journey_;
  if (journey.last_rate) {
    change_topology(journey.state, journey.equations.model);
    ++journey.state.steps;
  }
  count(journey.state);
}

void Tangle::commit() noexcept {
  arrive(*journey_);
  journey_.reset();
}

void Tangle::roll_back() noexcept {
  // A call from the callback has been refused, and the step around it goes on.
  if (!is_in_callback_) journey_.reset();
}

}  // namespace weft

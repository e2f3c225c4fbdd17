#include "solvers/tangle/tangle.h"

#include <utility>

#include "parallel/attempt.h"
#include "parallel/gather.h"
#include "solvers/tangle/link_filaments.h"
#include "solvers/tangle/repeated_filaments.h"
#include "solvers/tangle/scales.h"
#include "solvers/tangle/trace.h"

namespace weft {
namespace {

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

}  // namespace

Tangle::Tangle(std::shared_ptr<Context> context)
    : Object(Keys(kind_name, tangle_key_table()),
             Timers(with_induction_phases({"geometry", "near_segments", "normal_fluid", "force",
                                           "move", "reconnect", "remesh", "balance", "read",
                                           "write"}))),
      context_(std::move(context)) {}

Tangle::Equations::Equations(Tangle& tangle, const TangleModel& chosen)
    : model(chosen),
      biot_savart(tangle.induction(model.induction), tangle.timers(), model.core),
      motion(model, biot_savart, tangle.normal_fluid_, tangle.timers()) {}

void Tangle::set_key(std::string_view name, KeyValue value) {
  const bool is_resolution = normal_word(name) == "resolution";
  set_tangle_key(keys(), name, std::move(value));
  if (is_resolution) has_default_resolution_ = keys().real("resolution") == 0;
}

void Tangle::set_box(const Keys& source) {
  Keys next = keys();
  for (const Key& key : with_domain_keys({})) next.set(key.name, source.value(key.name));
  context_->communicator().agree();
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
  require_no_repeats(next.network, nodes, filaments.sizes);
  if (on_any_rank(communicator, has_default_resolution_ && model.resolution > 0)) {
    Network added(*context_, next.network.domain(), nodes, next.network.unused_id() + starts.back(),
                  Orb(communicator.size()));
    const double spacing = unresolved_spacing(std::move(added), model.resolution);
    if (spacing > 0) next.unresolved_spacing = spacing;
  }
  nodes.insert(nodes.begin(), next.network.nodes().begin(), next.network.nodes().end());
  next.network.relink(std::move(nodes), starts.back());
  next.has_new_filaments = next.has_new_filaments || starts.back() > 0;
  const double resolution = model.resolution > 0 ? model.resolution : mean_spacing(next.network);
  adopt(std::move(next));
  keys().publish("resolution", resolution);
}

void Tangle::add_shapes(const Filaments& shapes) {
  require_short_chords(Domain(keys()), shapes);
  add(shapes);
}

TangleModel Tangle::prepare() {
  require_no_callback();
  TangleModel model(keys());
  const Domain& domain = model.induction.domain;
  if (!state_) adopt({Network(*context_, domain, {}, 0, Orb(context_->communicator().size()))});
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
  const auto error = attempt(communicator, Status::bad_argument, [&] {
    require_short_chords(domain, whole);
    nodes = link_filaments(*context_, domain, whole, starts[communicator.rank()]);
    if (communicator.sum(count_attached(nodes) - count_attached(state_->network.nodes())) != 0) {
      fail(Status::bad_argument, "a filament would lose or gain the walls at its ends");
    }
  });
  if (error) {
    fail(Status::bad_state,
         "the filaments do not fit the new boundaries ({}); set the old ones again", error->what());
  }
  State next = *state_;
  next.network =
      Network(*context_, domain, std::move(nodes), starts.back(), Orb(communicator.size()));
  adopt(std::move(next));
}

Induction& Tangle::induction(const InductionSettings& settings) {
  if (!induction_ || induction_->settings() != settings) {
    induction_ = std::make_unique<Induction>(*context_, timers(), settings);
  }
  return *induction_;
}

void Tangle::count(State& state) const {
  const Communicator& communicator = context_->communicator();
  state.points = communicator.sum(std::int64_t{std::ssize(state.network.nodes())});
  state.filaments = count_filaments(state.network);
  communicator.agree();
}

void Tangle::install(State&& state) noexcept {
  state_ = std::move(state);
  keys().publish("points", state_->points);
  keys().publish("filaments", state_->filaments);
  keys().publish("reconnections", state_->reconnections);
  keys().publish("steps", state_->steps);
}

void Tangle::adopt(State state, std::optional<Keys> new_keys) {
  if (journey_) fail_as_under_way(kind_name);
  count(state);
  if (new_keys) keys() = std::move(*new_keys);
  install(std::move(state));
}

}  // namespace weft

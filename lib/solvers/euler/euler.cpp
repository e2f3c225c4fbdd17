#include "solvers/euler/euler.h"

#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "base/plural.h"
#include "parallel/input.h"
#include "solvers/euler/domain.h"
#include "solvers/euler/steady.h"
#include "solvers/euler/time_steps.h"

namespace weft {
namespace {

/// In the order of BoundaryKind.
constexpr std::array<std::string_view, 6> boundary_words{"wall",   "symmetry", "farfield",
                                                         "inflow", "outflow",  "none"};

/// The flux's dissipation goes with the sound speed, and below this it swamps the flow.
constexpr double least_steady_mach = 0.01;

Key pressure_ratio_key(std::string_view name, std::string_view meaning) {
  return {.name = name, .initial = 1.0, .least = 1e-3, .most = 1e3, .meaning = meaning};
}

Key pivot_key(std::string_view name, double initial, std::string_view meaning) {
  return {.name = name,
          .initial = initial,
          .least = -1e30,
          .most = 1e30,
          .unit = "length",
          .meaning = meaning};
}

Key reference_key(std::string_view name, std::string_view unit, std::string_view meaning) {
  return {
      .name = name, .initial = 1.0, .least = 1e-30, .most = 1e30, .unit = unit, .meaning = meaning};
}

void require_steady_problem(const euler::Model& model) {
  if (!model.is_open()) {
    fail(Status::bad_state,
         "a steady flow needs a farfield, an inflow or an outflow; take time steps in a closed "
         "vessel");
  }
  const bool driven = model.has(euler::BoundaryKind::inflow) &&
                      model.inflow_total_pressure != model.outflow_pressure;
  if (model.mach < least_steady_mach && !driven) {
    fail(Status::bad_state, "\"mach\" is {}; set it to at least {} for a steady flow", model.mach,
         least_steady_mach);
  }
}

}  // namespace

Keys euler_keys() {
  static const std::vector<Key> table{
      {.name = "mach",
       .initial = 0.0,
       .least = 0,
       .most = 30,
       .meaning = "The speed of the free stream, whose density and sound speed are 1."},
      {.name = "angle_of_attack",
       .initial = 0.0,
       .least = -360,
       .most = 360,
       .unit = "degrees",
       .meaning = "Turns the wind from x towards y in 2D, and towards z in 3D."},
      {.name = "gamma",
       .initial = 1.4,
       .least = 1.01,
       .most = 3,
       .meaning = "The ratio of the specific heats."},
      pressure_ratio_key("inflow_total_pressure", "At an inflow, over that of the free stream."),
      {.name = "inflow_total_temperature",
       .initial = 1.0,
       .least = 0.02,
       .most = 50,
       .meaning = "At an inflow, over that of the free stream."},
      pressure_ratio_key("outflow_pressure",
                         "The static pressure behind an outflow, over that of the free stream."),
      {.name = "scheme",
       .initial = "auto",
       .words = {"auto", "jst", "roe"},
       .meaning = "The flux. auto is jst for a steady solve, and roe for steps."},
      {.name = "tolerance",
       .initial = 1e-8,
       .least = 1e-14,
       .most = 0.1,
       .meaning = "The residual at which a steady solve ends."},
      {.name = "max_iterations",
       .initial = 500,
       .least = 1,
       .meaning = "The most Newton steps of one solve."},
      reference_key("reference_area", "length^2, or length in 2D",
                    "Divides the forces and the moment."),
      reference_key("reference_length", "length", "Divides the moment."),
      pivot_key("moment_x", 0.25, "The point that the moment is about."),
      pivot_key("moment_y", 0, "Likewise."),
      pivot_key("moment_z", 0, "Likewise."),
      {.name = "time",
       .initial = 0.0,
       .unit = "length / sound speed",
       .meaning = "Each step adds its dt."},
      count_key("iterations",
                "The Newton steps of the last solve, without those on coarser meshes."),
      count_key("host_nodes", "The nodes that this rank sets and gets, which sizes its arrays."),
  };
  return {Euler::kind_name, table};
}

Euler::Euler(std::shared_ptr<Mesh> mesh)
    : Object(euler_keys(), Timers({"prepare", "solve", "step", "read", "write"})),
      mesh_(std::move(mesh)),
      local_(mesh_->by_nodes(1)),
      outdated_(mesh_->outdated()),
      fingerprint_(euler::fingerprint(*local_)),
      angle_offset_(mesh_->angle_offset()),
      kinds_(local_->markers.size(), euler::BoundaryKind::none) {
  keys().publish("host_nodes", static_cast<std::int64_t>(host_nodes()));
}

void Euler::solve() {
  follow_mesh();
  const euler::DualGraph& volumes = graph();
  const euler::Model chosen = model();
  require_steady_problem(chosen);
  euler::require_wind_to_enter(*local_, chosen);
  require_free_stream_units();

  // A flow for other conditions is a worse start than the coarser meshes give.
  std::optional<euler::State> start;
  if (flow_ && (flow_->origin != Origin::solved || flow_->model == chosen)) start = state();
  const auto report = [&](std::int64_t iteration, double residual, double cfl) {
    const std::string line =
        format("euler: iteration {}, residual {:.2e}, CFL {:.2g}", iteration, residual, cfl);
    context().log("{}", line);
    if (context().keys().integer("verbosity") == 1) context().progress("{}", line);
  };
  const euler::SteadyGoal goal{flux(euler::Flux::jst), keys().real("tolerance"),
                               keys().integer("max_iterations"), report};
  const auto timer = timers().time("solve");
  const euler::SteadyFlow found = euler::solve_steady(volumes, chosen, goal, std::move(start));

  keep(found.state, Origin::solved);
  keys().publish("iterations", found.iterations);
  context().log("euler: {} took {} with the Jacobian", counted(found.iterations, "iteration"),
                counted(found.products, "product"));
  if (found.converged) return;
  fail(Status::diverged,
       "the flow did not converge to {:g} in {}, and its best state, with residual "
       "{:.3g}, was kept; {}",
       goal.tolerance, counted(found.iterations, "iteration"), found.residual,
       found.iterations == goal.max_iterations
           ? "raise max_iterations, or solve again to go on"
           : "it has stalled, so check the boundaries, loosen the tolerance or take time steps");
}

void Euler::step(double dt) {
  require_common(context().communicator(), "dt", dt);
  if (dt < 0) {
    fail(Status::bad_argument, "dt is {}, but a flow with shocks cannot run backwards", dt);
  }
  follow_mesh();
  euler::require_positive_volumes(*local_);
  euler::Equations& stepping = equations(step_scheme());
  euler::require_wind_to_enter(*local_, stepping.model());
  require_free_stream_units();
  if (dt == 0) return;

  const auto timer = timers().time("step");
  const double time = keys().real("time");
  euler::State next = state();  // A failed step must leave the flow as it was.
  euler::advance(stepping, next, dt,
                 [&](double covered) { context().progress("euler: time {:.6g}", time + covered); });
  keep(next, Origin::stepped);
  keys().publish("time", time + dt);
}

void Euler::set_boundary(std::string_view marker, std::string_view kind) {
  const std::string word = normal_word(kind);
  require_same(context().communicator(), "marker", std::string(marker));
  require_same(context().communicator(), "kind", word);
  follow_mesh();
  const std::size_t index = local_->find_marker(marker);
  const auto* known = std::ranges::find(boundary_words, word);
  if (known == boundary_words.end()) {
    fail(Status::bad_argument, R"(the kind must be {}, not "{}")", list_words(boundary_words),
         word);
  }
  const auto chosen = static_cast<euler::BoundaryKind>(known - boundary_words.begin());
  if (chosen != euler::BoundaryKind::none) euler::require_on_boundary(*local_, index);
  context().communicator().agree();
  if (std::exchange(kinds_[index], chosen) == chosen) return;
  discretisation_.reset();
  graph_.reset();
}

/// Moves the flow to the ranks that now own its nodes, if the mesh has been distributed again.
void Euler::follow_mesh() {
  if (!*outdated_) return;
  std::shared_ptr<const LocalMesh> next = mesh_->by_nodes(1);
  if (euler::fingerprint(*next) != fingerprint_ ||
      next->nodes.host.ids() != local_->nodes.host.ids()) {
    fail(Status::bad_state,
         "the mesh has been replaced since this solver was made; make a new solver");
  }
  std::vector<double> moved;
  if (flow_) {
    const Items& nodes = local_->nodes.items;
    moved = euler::rows_by_id(*next, std::span(nodes.ids()).first(nodes.owned()), flow_->rows);
  }
  context().communicator().agree();
  if (flow_) flow_->rows = std::move(moved);
  discretisation_.reset();
  graph_.reset();
  local_ = std::move(next);
  outdated_ = mesh_->outdated();
  angle_offset_ = mesh_->angle_offset();
}

euler::Model Euler::model_of(const Keys& chosen, std::vector<euler::BoundaryKind> kinds) const {
  const double angle = (chosen.real("angle_of_attack") + angle_offset_) * std::numbers::pi / 180;
  Vec3 wind{std::cos(angle), 0, 0};
  wind[dimension() - 1] = std::sin(angle);
  return {.gas = {dimension(), chosen.real("gamma")},
          .mach = chosen.real("mach"),
          .wind = wind,
          .kinds = std::move(kinds),
          .inflow_total_pressure = chosen.real("inflow_total_pressure"),
          .inflow_total_temperature = chosen.real("inflow_total_temperature"),
          .outflow_pressure = chosen.real("outflow_pressure")};
}

euler::Flux Euler::flux(euler::Flux unless_chosen) const {
  const std::string& word = keys().word("scheme");
  if (word == "auto") return unless_chosen;
  return word == "jst" ? euler::Flux::jst : euler::Flux::roe;
}

euler::Scheme Euler::step_scheme() const {
  return {.flux = flux(euler::Flux::roe), .smoothness = 1e-8};
}

const euler::DualGraph& Euler::graph() {
  if (graph_) return *graph_;
  const auto timer = timers().time("prepare");
  const Communicator& communicator = context().communicator();
  euler::require_one_condition(*local_, kinds_);
  auto made = std::make_unique<euler::DualGraph>(communicator, euler::dual_piece(*local_, kinds_));
  communicator.agree();
  return *(graph_ = std::move(made));
}

euler::Equations& Euler::equations(const euler::Scheme& scheme) {
  const euler::DualGraph& volumes = graph();
  euler::Model chosen = model();
  if (!discretisation_ || discretisation_->model != chosen ||
      discretisation_->equations.scheme().flux != scheme.flux) {
    discretisation_ = std::make_unique<Discretisation>(volumes, std::move(chosen), scheme);
  }
  discretisation_->equations.scheme() = scheme;
  return discretisation_->equations;
}

std::vector<std::string_view> Euler::quantities() const {
  return {"lift", "drag", "moment", "residual", "stable_dt"};
}

double Euler::compute(std::string_view quantity) {
  follow_mesh();
  if (quantity == "stable_dt") {
    euler::require_positive_volumes(*local_);
    const euler::Equations& stepping = equations(step_scheme());
    return euler::stable_step(stepping, state());
  }
  if (quantity != "residual") return force_coefficient(quantity);
  euler::Equations& steady = equations({flux(euler::Flux::jst)});
  Buffer<double> fluxes;
  steady.residual(state(), fluxes);
  const double mass = steady.norms(fluxes).mass;
  return mass / steady.reference().mass;
}

double Euler::force_coefficient(std::string_view quantity) const {
  require_current_flow();
  const euler::Model chosen = model();
  if (!chosen.has(euler::BoundaryKind::wall)) {
    fail(Status::bad_state, "\"{}\" needs a marker of the kind \"wall\"", quantity);
  }
  if (!chosen.has_wind()) {
    fail(Status::bad_state, "\"{}\" is a coefficient, and needs a \"mach\" above 0", quantity);
  }
  require_free_stream_units();

  const Vec3 pivot{keys().real("moment_x"), keys().real("moment_y"), keys().real("moment_z")};
  const Vec3 axis = chosen.pitch_axis();
  const Vec3 direction = quantity == "drag" ? chosen.wind : cross(chosen.wind, axis);
  const std::vector<double> own = rows();
  double sum = 0;
  for (const auto& [node, marker, normal] : euler::boundary_patches(*local_, kinds_)) {
    if (kinds_[marker] != euler::BoundaryKind::wall) continue;
    const double pressure = chosen.gas.primitive(&own[node * chosen.gas.width()]).pressure;
    const Vec3 force = (pressure - chosen.free_stream().pressure) * normal;
    sum += quantity == "moment" ? dot(cross(local_->nodes.positions[node] - pivot, force), axis)
                                : dot(force, direction);
  }
  const double length = quantity == "moment" ? keys().real("reference_length") : 1;
  return local_->communicator.sum(sum) /
         (chosen.dynamic_pressure() * keys().real("reference_area") * length);
}

}  // namespace weft

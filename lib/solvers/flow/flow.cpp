// A flow's keys, its velocity and its measures. flow_step.cpp moves it.
#include "solvers/flow/flow.h"

#include <cmath>
#include <numbers>
#include <utility>

#include "parallel/input.h"
#include "solvers/flow/shells.h"

namespace weft {
namespace {

constexpr std::int64_t most_points = 65536;

Key length_key(std::string_view name, std::string_view meaning) {
  return {.name = name,
          .initial = 2 * std::numbers::pi,
          .least = 1e-50,
          .most = 1e50,
          .unit = "length",
          .meaning = meaning};
}

Keys flow_keys() {
  static const std::vector<Key> table{
      {.name = "viscosity",
       .initial = 0.0,
       .least = 0,
       .unit = "length^2 / time",
       .meaning = "The kinematic viscosity. For helium II it is eta over the normal density."},
      length_key("length_x", "The period along x. Point i of n, from 0, lies at i length_x / n."),
      length_key("length_y", "Likewise along y."),
      length_key("length_z", "Likewise along z."),
      {.name = "forcing_power",
       .initial = 0.0,
       .least = 0,
       .unit = "length^2 / time^3",
       .meaning = "The energy that the forcing adds per unit mass and time."},
      {.name = "forcing_wavenumber",
       .initial = 0.0,
       .least = 0,
       .unit = "1 / length",
       .meaning = "The forcing acts on the modes up to this wavenumber, but not on the mean."},
      {.name = "stencil",
       .initial = 4,
       .words = {"2", "4", "6"},
       .meaning = "The points per axis from which attached particles interpolate."},
      {.name = "time", .initial = 0.0, .unit = "time", .meaning = "Each step adds its dt."},
  };
  return {Flow::kind_name, table};
}

Index3 checked_size(const Communicator& communicator, const std::array<std::int64_t, 3>& size) {
  Index3 checked{};
  for (int a = 0; a < 3; ++a) {
    const std::string name = format("the size along {}", "xyz"[a]);
    require_same(communicator, name, size[a]);
    if (size[a] < 1 || size[a] > most_points) {
      fail(Status::bad_argument, "{} is {}, but must be from 1 to {}", name, size[a], most_points);
    }
    checked[a] = static_cast<int>(size[a]);
  }
  return checked;
}

void require_finite_field(const ModeSpace& space, const double* values, char name) {
  const double* const end = values + space.local_points();
  const double* const bad =
      std::find_if_not(values, end, [](double v) { return std::isfinite(v); });
  if (bad == end) return;
  const auto index = [&](int a) {
    return (bad - values) / space.packed_strides()[a] % space.block(a).count +
           space.block(a).first + space.context().index_base();
  };
  fail(Status::bad_argument, "{} of point ({}, {}, {}) on rank {} is {}", name, index(0), index(1),
       index(2), space.context().communicator().rank(), std::isnan(*bad) ? "NaN" : "infinite");
}

}  // namespace

Flow::Flow(std::shared_ptr<Context> context, const std::array<std::int64_t, 3>& size)
    : Object(flow_keys(), Timers({"grid", "modes", "passengers", "read", "write"})),
      context_(std::move(context)),
      space_(*context_, checked_size(context_->communicator(), size)),
      velocity_(space_.local_modes()),
      next_(velocity_.size()) {
  space_.set_lengths(lengths_in(keys()));
}

void Flow::set_key(std::string_view name, KeyValue value) {
  require_no_step();
  keys().set(name, std::move(value));
}

Vec3 Flow::lengths_in(const Keys& keys) {
  return {keys.real("length_x"), keys.real("length_y"), keys.real("length_z")};
}

void Flow::require_no_step() const {
  if (is_stepping_) fail(Status::bad_state, "a callback must not call the flow that is running it");
}

void Flow::prepare() {
  require_no_step();
  const Vec3 lengths = lengths_in(keys());
  if (lengths == space_.lengths()) return;
  Modes given = given_ ? *given_ : velocity_;
  context_->communicator().agree();
  space_.set_lengths(lengths);
  adopt(std::move(given));
}

void Flow::adopt(Modes given) {
  std::ranges::copy(given, next_.begin());
  space_.drop_divergence(next_);
  const double energy = space_.energy(next_);
  if (!std::isfinite(energy)) {
    fail(Status::bad_argument, "the energy is too large for a double; use units nearer to 1");
  }
  context_->communicator().agree();
  std::swap(velocity_, next_);
  energy_ = energy;
  given_ = std::move(given);
}

void Flow::set_velocity(const std::array<const double*, 3>& components) {
  prepare();
  for (int a = 0; a < 3; ++a) require_finite_field(space_, components[a], "uvw"[a]);
  adopt(space_.from_grid({components, space_.packed_strides()}));
}

void Flow::set_spectrum(std::span<const double> energies, std::int64_t seed) {
  prepare();
  adopt(random_velocity(space_, energies, seed));
}

void Flow::get_velocity(const std::array<double*, 3>& components) {
  prepare();
  space_.to_grid(velocity_, Quantity::velocity, {components, space_.packed_strides()});
}

void Flow::attach(std::shared_ptr<Object> passenger) {
  require_no_step();
  passengers_.add(*context_, std::move(passenger));
}

Spectrum Flow::spectrum(std::int64_t shells) {
  prepare();
  require_shell_count(context_->communicator(), shells);
  Spectrum result = shell_spectrum(space_, velocity_, shells);
  context_->communicator().agree();
  return result;
}

std::vector<std::string_view> Flow::quantities() const {
  return {"energy",     "enstrophy",  "dissipation", "momentum_x",
          "momentum_y", "momentum_z", "stable_dt"};
}

double Flow::compute(std::string_view quantity) {
  prepare();
  if (quantity == "energy") return energy_;
  // A host takes the least of its own step and this one, with its floating-point traps on.
  if (quantity == "stable_dt") return std::min(stable_dt(), std::numeric_limits<double>::max());
  if (quantity.starts_with("momentum")) {
    const Communicator& communicator = context_->communicator();
    const Mode mean =
        space_.owner({}) == communicator.rank() ? velocity_[space_.place({})] : Mode{};
    return communicator.sum(mean.real()[quantity.back() - 'x']);
  }
  const double squared_vorticity = space_.sum(
      velocity_, [](const Vec3& k, const Mode& u) { return squared_norm(k) * squared_norm(u); });
  const double value =
      squared_vorticity * (quantity == "enstrophy" ? 0.5 : keys().real("viscosity"));
  if (!std::isfinite(value)) {
    fail(Status::bad_argument, "\"{}\" is too large for a double; use units nearer to 1", quantity);
  }
  return value;
}

}  // namespace weft

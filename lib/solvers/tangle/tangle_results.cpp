// What users ask of a tangle: its filaments, velocities and measures.
#include "parallel/gather.h"
#include "parallel/input.h"
#include "solvers/tangle/helium.h"
#include "solvers/tangle/measures.h"
#include "solvers/tangle/scales.h"
#include "solvers/tangle/tangle.h"
#include "solvers/tangle/trace.h"

namespace weft {
namespace {

void require_finite_velocities(std::span<const Vec3> velocities) {
  if (std::ranges::all_of(velocities, is_finite)) return;
  fail(Status::bad_argument,
       "a velocity is not finite; either a line doubles back on itself, or the units must be "
       "nearer to 1");
}

double imbalance(const Network& network) {
  const Communicator& communicator = network.context().communicator();
  const auto own = static_cast<double>(network.size());
  const double mean = communicator.sum(own) / communicator.size();
  const double most = communicator.max(own);
  return mean > 0 ? most / mean : 1;
}

double normal_viscosity(double temperature) {
  if (temperature == 0) fail(Status::bad_state, R"("normal_viscosity" needs a "temperature")");
  return helium_at(temperature).kinematic_viscosity();
}

}  // namespace

Filaments Tangle::filaments(bool wanted) {
  // Keys that do not fit must not stand between users and their filaments.
  require_no_callback();
  if (!state_) return {};
  const Communicator& communicator = context_->communicator();
  const Filaments own = Trace(state_->network).filaments();
  Filaments all{gather(communicator, own.sizes, wanted), gather(communicator, own.wraps, wanted),
                gather(communicator, own.points, wanted)};
  communicator.agree();
  return all;
}

std::vector<Vec3> Tangle::finite_velocities(const Curves& curves,
                                            const Equations& equations) const {
  require_thin_core(curves.network(), equations.model.core);
  std::vector<Vec3> velocities = equations.motion.velocity(curves, keys().real("time"));
  require_finite_velocities(velocities);
  return velocities;
}

std::vector<Vec3> Tangle::velocities(bool wanted) {
  const Equations equations(*this, prepare());
  const Network& network = state_->network;
  const std::vector<Vec3> own =
      finite_velocities(timers().time("geometry", [&] { return Curves(network); }), equations);
  std::vector<Vec3> all = gather(context_->communicator(), Trace(network).carry_home(own), wanted);
  context_->communicator().agree();
  return all;
}

std::vector<Vec3> Tangle::induced(InputVectors points) {
  require_finite(*context_, points, "", "point");
  const Equations equations(*this, prepare());
  std::vector<Vec3> velocities = equations.biot_savart.at(Curves(state_->network), points);
  require_finite_velocities(velocities);
  context_->communicator().agree();
  return velocities;
}

Spectrum Tangle::spectrum(std::int64_t shells) {
  const Communicator& communicator = context_->communicator();
  require_common(communicator, "shells", static_cast<double>(shells));
  const Equations equations(*this, prepare());
  const InductionSettings& settings = equations.model.induction;
  const double reach = spectrum_reach(settings.domain, shells, communicator.size());
  const VortexSources sources = equations.biot_savart.fine_sources(Curves(state_->network), reach);
  Spectrum result =
      energy_spectrum(*context_, settings, sources.positions, sources.strengths, shells);
  communicator.agree();
  return result;
}

std::vector<std::string_view> Tangle::quantities() const {
  return {"length",        "line_density",   "energy",    "impulse_x",
          "impulse_y",     "impulse_z",      "helicity",  "stable_dt",
          "removed_loops", "removed_length", "imbalance", "normal_viscosity"};
}

double Tangle::compute(std::string_view quantity) {
  if (quantity == "normal_viscosity") return normal_viscosity(keys().real("temperature"));
  const Equations equations(*this, prepare());
  const Network& network = state_->network;
  if (quantity == "removed_loops") return static_cast<double>(state_->removed_loops);
  if (quantity == "removed_length") return state_->removed_length;
  if (quantity == "imbalance") return imbalance(network);
  if (quantity == "stable_dt") {
    // A host takes the least of its own step and this one, with its floating-point traps on.
    return std::min(equations.motion.stable_dt(network, keys().real("time")),
                    std::numeric_limits<double>::max());
  }
  const double value = integral(quantity, equations);
  if (!std::isfinite(value)) {
    fail(Status::bad_argument, "\"{}\" is too large for a double; use units nearer to 1", quantity);
  }
  return value;
}

double Tangle::integral(std::string_view quantity, const Equations& equations) const {
  const Curves curves(state_->network);
  const double circulation = equations.model.core.circulation;
  if (quantity == "energy" || quantity == "helicity") {
    require_thin_core(state_->network, equations.model.core);
  }
  if (quantity == "energy") return kinetic_energy(curves, equations.biot_savart, circulation);
  if (quantity == "helicity") return helicity(curves, equations.biot_savart, circulation);
  if (quantity.starts_with("impulse")) return impulse(curves, circulation)[quantity.back() - 'x'];
  if (quantity == "length") return line_length(curves);

  const Domain& domain = equations.model.induction.domain;
  if (!domain.is_finite()) {
    fail(Status::bad_state,
         "\"line_density\" needs a volume, so every axis must be periodic or have two walls; "
         "measure \"length\" instead");
  }
  return line_length(curves) / domain.volume();
}

}  // namespace weft

// The flow to and from the host's arrays and the control volumes.
#include <utility>

#include "base/plural.h"
#include "parallel/gather.h"
#include "solvers/euler/euler.h"

namespace weft {
namespace {

/// Products of such numbers stay within a double.
constexpr double least_magnitude = 1e-60, most_magnitude = 1e60;

/// Says what is wrong with a state, if anything.
std::string fault_of(const euler::Gas& gas, const euler::Primitive& q) {
  for (const auto& [name, value] : {std::pair("density", q.density), {"pressure", q.pressure}}) {
    if (value >= least_magnitude && value <= most_magnitude) continue;
    return format("the {} {}, which must be from {} to {}", name, value, least_magnitude,
                  most_magnitude);
  }
  const auto [x, y, z] = q.velocity;
  if (!is_finite(q.velocity)) {
    return format("the velocity ({}, {}, {}), which must be finite", x, y, z);
  }
  if (gas.dimension == 2 && z != 0) return format("vz = {}, but the mesh is 2D", z);
  const double mach = norm(q.velocity) / gas.sound_speed(q);
  if (mach <= 1e4) return {};
  return format("Mach {:.3g}, at which its pressure is lost in round-off; check the units", mach);
}

}  // namespace

void Euler::set(std::span<const double> densities, std::span<const double> pressures,
                InputVectors velocities) {
  follow_mesh();
  const HostOrder& host = local_->nodes.host;
  const int rank = context().communicator().rank();
  if (densities.size() != host.size()) {
    fail(Status::bad_argument, "rank {} passes {}, but its host_nodes is {}", rank,
         counted(densities.size(), "node"), host.size());
  }
  Flow next{{}, Origin::given, model()};
  const euler::Gas& gas = next.model.gas;
  std::vector<double> given(host.size() * gas.width());
  for (std::size_t i = 0; i < host.size(); ++i) {
    if (!host.is_first(i)) continue;
    const std::size_t at = i * velocities.increment;
    const Vec3 velocity{velocities.x[at], velocities.y[at],
                        velocities.z != nullptr ? velocities.z[at] : 0};
    const euler::Primitive q{densities[i], velocity, pressures[i]};
    if (const std::string fault = fault_of(gas, q); !fault.empty()) {
      fail(Status::bad_argument, "node {} on rank {} has {}",
           static_cast<std::int64_t>(i) + context().index_base(), rank, fault);
    }
    gas.store(q, &given[i * gas.width()]);
  }
  next.rows.resize(local_->nodes.items.owned() * gas.width());
  host.to_owned(given.data(), next.rows.data(), gas.width());
  context().communicator().agree();
  flow_ = std::move(next);
}

void Euler::get(std::span<double> densities, std::span<double> pressures,
                OutputVectors velocities) {
  follow_mesh();
  const euler::Gas gas = model().gas;
  std::vector<double> found(host_nodes() * gas.width());
  local_->nodes.host.to_host(rows().data(), found.data(), gas.width());
  context().communicator().agree();
  for (std::size_t i = 0; i < host_nodes(); ++i) {
    if (found[i * gas.width()] == 0) continue;  // No cell uses it.
    const euler::Primitive q = gas.primitive(&found[i * gas.width()]);
    if (!densities.empty()) densities[i] = q.density;
    if (!pressures.empty()) pressures[i] = q.pressure;
    velocities.store(i, q.velocity);
  }
}

/// The conserved values of the owned nodes. A change of gamma leaves the pressure as it was.
std::vector<double> Euler::rows() const {
  const euler::Model chosen = model();
  if (flow_ && flow_->model.gas == chosen.gas) return flow_->rows;
  std::vector<double> made(local_->nodes.items.owned() * chosen.gas.width());
  for (std::size_t first = 0; first < made.size(); first += chosen.gas.width()) {
    chosen.gas.store(flow_ ? flow_->model.gas.primitive(&flow_->rows[first]) : chosen.free_stream(),
                     &made[first]);
  }
  return made;
}

euler::State Euler::state() {
  const euler::DualGraph& volumes = graph();
  const std::size_t width = dimension() + 2;
  const std::vector<double> own = rows();
  euler::State made(volumes.size() * width);
  for (std::size_t i = 0; i < volumes.owned.size(); ++i) {
    std::copy_n(&own[i * width], width, &made[volumes.owned[i] * width]);
  }
  volumes.update(made.data(), width);
  return made;
}

void Euler::keep(const euler::State& state, Origin origin) {
  const std::size_t width = dimension() + 2;
  const std::vector<int>& owned = graph().owned;
  Flow next{std::vector<double>(owned.size() * width), origin, model()};
  for (std::size_t i = 0; i < owned.size(); ++i) {
    std::copy_n(&state[owned[i] * width], width, &next.rows[i * width]);
  }
  context().communicator().agree();
  flow_ = std::move(next);
}

/// A state in pascals would meet a free stream whose pressure is below 1.
void Euler::require_free_stream_units() const {
  if (!flow_ || !model().is_open()) return;
  if (flow_->origin != Origin::given && flow_->model.is_open()) return;
  const euler::Gas& gas = flow_->model.gas;
  const auto is_near = [](double ratio) { return ratio > 1e-4 && ratio < 1e4; };
  bool comparable = false;
  for (std::size_t first = 0; first < flow_->rows.size() && !comparable; first += gas.width()) {
    const euler::Primitive q = gas.primitive(&flow_->rows[first]);
    comparable = is_near(q.density) && is_near(q.pressure) && is_near(q.pressure / q.density);
  }
  if (on_any_rank(local_->communicator, comparable)) return;
  fail(Status::bad_state,
       "the state is nowhere within a factor of 10000 of the free stream, which has "
       "density 1 and pressure 1 / gamma; with open boundaries, give it in those units");
}

void Euler::require_current_flow() const {
  if (!flow_) {
    fail(Status::bad_state,
         "there is no flow yet; call weft_euler_solve, weft_euler_step or weft_euler_set");
  }
  if (flow_->origin == Origin::given || flow_->model == model()) return;
  fail(Status::bad_state,
       "the free stream, gamma or a boundary has changed since the flow was computed; solve or "
       "step first");
}

}  // namespace weft

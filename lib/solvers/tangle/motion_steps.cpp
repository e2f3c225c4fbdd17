// The Runge-Kutta and multirate steps that integrate Schwarz's equation.
#include "base/runge_kutta.h"
#include "base/threads.h"
#include "parallel/attempt.h"
#include "solvers/tangle/coupling.h"
#include "solvers/tangle/motion.h"

namespace weft {
namespace {

/// A call that needs more would never return.
constexpr double most_steps = 1e9;
/// A chord that changes by this many of its lengths in one step has met something too fast for it.
constexpr double roughest_change = 3;
constexpr int most_halvings = 12;
/// The shortest waves hold at this many stable steps, and grow beyond it.
constexpr double stable_margin = 3.4 / 3.1;

}  // namespace

/// Moves the nodes through one step, and fails with Status::diverged if that tears a line.
class Motion::Mover {
 public:
  Mover(Network& network, double resolution, Timers& timers)
      : network_(network),
        resolution_(resolution),
        timers_(timers),
        start_(network.positions()),
        chords_(network.size()) {
    for (std::size_t i = 0; i < chords_.size(); ++i) chords_[i] = chord(i);
  }

  const Network& network() const { return network_; }

  /// Puts each node i at `position(i)`.
  template <class Position>
  void move(const Position& position) {
    const auto timer = timers_.time("move");
    const int threads = network_.context().threads();
    const Domain& domain = network_.domain();
    const bool has_walls = domain.has_walls();
    Buffer<Vec3> positions(network_.size());
    run_each(threads, positions.size(), [&](std::size_t i) {
      positions[i] = has_walls ? reflect_inside(domain, position(i)) : position(i);
    });
    network_.move_to(positions);
    run_each(threads, positions.size(), [&](std::size_t i) {
      const double scale = std::max(squared_norm(chords_[i]), resolution_ * resolution_);
      const double change = squared_norm(chord(i) - chords_[i]);
      if (change < roughest_change * roughest_change * scale && squared_norm(chord(i)) > 0) return;
      const Vec3& place = start_[i];
      fail(Status::diverged, "a line tears near ({:.6g}, {:.6g}, {:.6g})", place.x, place.y,
           place.z);
    });
  }

  void take_stage(const RungeKuttaStage& stage, double dt, std::span<const Vec3> now,
                  std::span<const Vec3> before) {
    const std::span<const Node> nodes = network_.nodes();
    move([&](std::size_t i) {
      return nodes[i].position + dt * (stage.gamma * now[i] + stage.zeta * before[i]);
    });
  }

  void go_back() { network_.move_to(start_); }

 private:
  Vec3 chord(std::size_t node) const { return network_.chords()[network_.slot_of(node)]; }

  Network& network_;
  double resolution_;
  Timers& timers_;
  std::vector<Vec3> start_, chords_;
};

void Motion::require_reachable(const Network& network, double duration) const {
  const double stable = stable_dt_of_waves(network);
  const double steps = duration / (stable * std::max(1, 2 * model_.multirate_substeps()));
  if (!(steps > most_steps)) return;
  fail(
      Status::bad_argument,
      "dt is {}, which would take {:.3g} steps, as stable_dt is {:.3g}, but one call takes at most "
      "{:g}; check the units",
      duration, steps, stable, most_steps);
}

double Motion::advance(Network& network, double time, double duration) const {
  const int substeps = model_.multirate_substeps();
  const double stable = stable_dt(network, time);
  const double steps = std::max(1.0, std::ceil(duration / (stable * std::max(1, 2 * substeps))));
  if (!(steps <= most_steps)) {
    fail(Status::diverged, "the stable step is {:.3g}, so {:.3g} more steps would be needed",
         stable, steps);
  }

  // The stable step knows nothing of lines that nearly touch, so a step may have to be shorter.
  Mover mover(network, model_.resolution, timers_);
  double dt = duration / steps;
  for (int halvings = 0;; ++halvings, dt /= 2) {
    const auto error = attempt(network.context().communicator(), Status::diverged, [&] {
      if (substeps == 0) return runge_kutta_step(mover, time, dt, Terms::all);
      const double needed = std::clamp<double>(std::ceil(dt / (2 * stable)), 1, substeps);
      multirate_step(mover, time, dt, static_cast<int>(needed));
    });
    if (!error) return dt;
    if (halvings == most_halvings) throw Error(*error);
    mover.go_back();
    if (coupling_ != nullptr) coupling_->clear();
  }
}

void Motion::take_stage(Network& network, double time, double dt, int stage,
                        std::optional<std::vector<Vec3>>& last_rate) const {
  if (stage == 0) {
    // Remeshing would hide the growth of the waves, and leave nonsense.
    const double stable = stable_dt_of_waves(network);
    if (dt > stable_margin * stable) {
      fail(Status::diverged, "its Kelvin waves need a dt of at most {:.3g}", stable);
    }
    last_rate.emplace(network.size());
  }
  std::vector<Vec3> now = rate(network, time + runge_kutta_3[stage].start * dt, Terms::all, 1);
  Mover(network, model_.resolution, timers_).take_stage(runge_kutta_3[stage], dt, now, *last_rate);
  last_rate = std::move(now);
}

void Motion::runge_kutta_step(Mover& mover, double time, double dt, Terms terms) const {
  std::vector<Vec3> before(mover.network().size());
  for (std::size_t k = 0; k < runge_kutta_3.size(); ++k) {
    const RungeKuttaStage& stage = runge_kutta_3[k];
    const double share =
        stage.gamma + (k + 1 < runge_kutta_3.size() ? runge_kutta_3[k + 1].zeta : 0);
    std::vector<Vec3> now = rate(mover.network(), time + stage.start * dt, terms, share * dt);
    mover.take_stage(stage, dt, now, before);
    before = std::move(now);
  }
}

void Motion::midpoint_step(Mover& mover, double time, double dt, Terms terms) const {
  const std::vector<Vec3> start = mover.network().positions();
  for (const double part : {dt / 2, dt}) {
    const std::vector<Vec3> now = rate(mover.network(), time, terms, part == dt ? dt : 0);
    mover.move([&](std::size_t i) { return start[i] + part * now[i]; });
  }
}

/// Strang's splitting: two full sums, however many steps the Kelvin waves need.
void Motion::multirate_step(Mover& mover, double time, double dt, int substeps) const {
  const double fast_dt = dt / (2 * substeps);
  for (int i = 0; i < 2 * substeps; ++i) {
    if (i == substeps) midpoint_step(mover, time + dt / 2, dt, Terms::slow);
    runge_kutta_step(mover, time + i * fast_dt, fast_dt, Terms::fast);
  }
}

}  // namespace weft

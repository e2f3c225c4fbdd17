#include "solvers/beam/tracker.h"

#include <algorithm>

#include "solvers/beam/probe.h"

namespace weft::beam {
namespace {

constexpr std::size_t blocks_per_task = 8;
/// A block stays in the cache for about so many maps of a short line's passes.
constexpr std::size_t maps_per_visit = 1000;
constexpr int kicks_per_check = 16;
/// The plasma phase of one kick, in rad, at which the splitting becomes unstable.
constexpr double most_kick_phase = 2;

void require_forward(const Context& context, const Block& block, std::size_t first,
                     double inverse_beta) {
  for (int i = 0; i < block.count; ++i) {
    const auto [x, px, y, py, t, pt] = block.get(i);
    if (1 + pt * (2 * inverse_beta + pt) > px * px + py * py && pt + inverse_beta > 0) continue;
    fail(Status::bad_argument,
         "particle {} on rank {} has px = {}, py = {} and pt = {}, so it does not move forwards; "
         "give momenta and energies over the reference's momentum",
         static_cast<std::int64_t>(first + block.slot[i]) + context.index_base(),
         context.communicator().rank(), px, py, pt);
  }
}

}  // namespace

Tracker::Tracker(Context& context, Timers& timers, Crew& crew, const Particles& particles,
                 const Progress& start, const SpaceChargeForce& force, Buffer<Block>& blocks)
    : context_(context),
      timers_(timers),
      crew_(crew),
      force_(force),
      progress_(start),
      pass_start_(start.position),
      blocks_(blocks),
      losses_(particles.blocks()),
      extents_(crew.size()) {
  const auto timer = timers_.time("copy");
  blocks_.resize(particles.blocks());
  const double inverse_beta = 1 / start.reference.beta();
  for_each_block([&](std::size_t index, int /*thread*/) {
    particles.fill(index, blocks_[index]);
    require_forward(context_, blocks_[index], index * block_size, inverse_beta);
  });
}

void Tracker::track(const BeamLine& line, std::span<const Stage> stages, std::int64_t passes) {
  const bool undisturbed = stages.size() == 1 && !stages[0].records;
  const auto at_once = static_cast<std::int64_t>(
      undisturbed ? maps_per_visit / (stages[0].steps.size() + 1) + 1 : 1);
  for (std::int64_t pass = 0; pass < passes; pass += at_once) {
    element_ = 1;
    for (const Stage& stage : stages) {
      run(stage, line.length, std::min(at_once, passes - pass));
      if (stage.records) record();
      if (stage.kick_length != 0) find_kick(stage.kick_length);
      context_.progress("beam: pass {} of {}, at {:.6g} m", pass + 1, passes, progress_.position);
    }
    pass_start_ = progress_.position;
  }
  require_finite_losses(line);
}

/// A stage is repeated only if it is the whole line.
void Tracker::run(const Stage& stage, double line_length, std::int64_t repeats) {
  Reference reference = progress_.reference;
  for (std::int64_t i = 0; i < repeats; ++i) reference = accelerated(reference, stage);

  const auto timer = timers_.time("push");
  std::ranges::fill(extents_, Extent());
  const auto work = [&](std::size_t index, int thread) {
    push(index, stage, line_length, repeats);
    if (stage.kick_length != 0) include(blocks_[index], extents_[thread].box);
  };
  if (stage.calls_host) {
    for (std::size_t index = 0; index < blocks_.size(); ++index) work(index, 0);
  } else if (kick_ || !stage.steps.empty() || stage.kick_length != 0) {
    for_each_block(work);
  }
  kick_.reset();
  element_ = stage.element;
  for (std::int64_t i = 0; i < repeats; ++i) {
    if (i > 0) pass_start_ = progress_.position;
    move_reference(stage);
  }
}

void Tracker::push(std::size_t index, const Stage& stage, double line_length,
                   std::int64_t repeats) {
  Passage passage(blocks_[index], progress_.reference, losses_[index]);
  if (passage.block.count == 0) return;
  passage.position = progress_.position;
  passage.element = element_;
  passage.next = &blocks_[(index + 1) % blocks_.size()];
  if (kick_) force_.field->add_to(passage.block, *kick_);
  passage.update_momenta();
  double start = pass_start_;
  for (std::int64_t i = 0; i < repeats; ++i, start += line_length) stage.run(passage, start);
}

void Tracker::move_reference(const Stage& stage) {
  const auto fly_to = [&](double position) {
    const double distance = pass_start_ + position - progress_.position;
    progress_.time += distance / (progress_.reference.beta() * speed_of_light);
    progress_.position = pass_start_ + position;
  };
  for (const Stage::Gain& gain : stage.gains) {
    fly_to(gain.position);
    progress_.reference.kinetic_energy += gain.energy;
  }
  fly_to(stage.position);
}

void Tracker::find_kick(double length) {
  Box box;
  for (const Extent& extent : extents_) box.include(extent.box);
  const double beta_gamma = progress_.reference.beta_gamma();
  const auto source = [&](int part, int parts, const GridFrame& frame, double* density) {
    const Share share(std::ssize(blocks_), part, parts);
    // Backwards, since the blocks that were pushed last are still in the cache.
    for (auto i = share.last; i-- > share.first;) {
      deposit(frame, blocks_[i], nullptr, density, &blocks_[std::max(i - 1, share.first)]);
    }
  };
  if (!force_.field->solve(crew_, box, beta_gamma, source)) return;
  if (kicks_++ % kicks_per_check == 0) {
    const double alive = force_.field->total_charge();
    force_.field->require_resolved(alive, alive, format("at {:.6g} m ", progress_.position));
  }
  const double strength =
      force_.intensity.strength(progress_.reference) / static_cast<double>(force_.particles);
  require_short_kick(length, strength);
  kick_ = length * strength * Vec3{1, 1, beta_gamma};
}

/// `strength` is that of one particle.
void Tracker::require_short_kick(double length, double strength) const {
  const auto phase_of = [&](double particles) {
    return std::abs(length) * std::sqrt(particles * strength * force_.field->least_gradient());
  };
  // Counting the live ones costs a pass over the grid.
  if (phase_of(static_cast<double>(force_.particles)) <= most_kick_phase) return;
  const double alive = force_.field->total_charge();
  if (alive < fewest_judged_particles || phase_of(alive) <= most_kick_phase) return;
  fail(Status::diverged,
       "at {:.6g} m the space charge would blow the beam up within one kick of {:.3g} m; use a "
       R"("step" below {:.2g}, or check the intensity, and that "kinetic_energy" is in eV)",
       progress_.position, std::abs(length), 0.2 * std::abs(length) / phase_of(alive));
}

void Tracker::require_finite_losses(const BeamLine& line) const {
  for (const std::vector<Loss>& losses : losses_) {
    for (const Loss& loss : losses) {
      if (std::ranges::all_of(loss.phase, [](double x) { return std::isfinite(x); })) continue;
      fail(Status::diverged,
           "a particle's coordinates overflow in \"{}\" at {:.6g} m, so the beam was left as "
           "before; check that element's strength",
           line[loss.element - 1].name, loss.position);
    }
  }
}

void Tracker::record() {
  const auto timer = timers_.time("moments");
  MomentRow row =
      find_moments(context_.communicator(), crew_, blocks_.size(),
                   [&](std::size_t index, Block& /*spare*/) -> Block& { return blocks_[index]; });
  row[0] = progress_.position;
  row[1] = progress_.reference.kinetic_energy;
  records_.push_back(row);
}

std::int64_t Tracker::lost() const {
  std::int64_t count = 0;
  for (const std::vector<Loss>& losses : losses_) count += std::ssize(losses);
  return count;
}

void Tracker::deliver(Particles& particles) {
  const auto timer = timers_.time("copy");
  for_each_block([&](std::size_t index, int /*thread*/) {
    const Block& block = blocks_[index];
    const std::size_t first = index * block_size;
    for (int i = 0; i < block.count; ++i) particles.set(first + block.slot[i], block.get(i));
    for (const Loss& loss : losses_[index]) {
      particles.set(first + loss.slot, loss.phase);
      particles.lost_in[first + loss.slot] = loss.element;
      particles.lost_at[first + loss.slot] = loss.position;
    }
  });
}

void Tracker::for_each_block(const std::function<void(std::size_t, int)>& work) {
  const std::size_t tasks = (blocks_.size() + blocks_per_task - 1) / blocks_per_task;
  crew_.run(tasks, [&](std::size_t task, int thread) {
    const std::size_t last = std::min(blocks_.size(), (task + 1) * blocks_per_task);
    for (std::size_t index = task * blocks_per_task; index < last; ++index) work(index, thread);
  });
}

}  // namespace weft::beam

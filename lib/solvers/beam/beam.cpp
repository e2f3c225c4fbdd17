#include "solvers/beam/beam.h"

#include <algorithm>
#include <numeric>

#include "base/plural.h"
#include "base/threads.h"
#include "parallel/input.h"
#include "solvers/beam/beam_keys.h"
#include "solvers/beam/probe.h"
#include "solvers/beam/rows.h"

namespace weft::beam {
namespace {

constexpr double most_records = 1e7;
constexpr std::int64_t most_passes = 1'000'000'000;
constexpr std::int64_t most_per_rank = 2'000'000'000;
/// Of any coordinate. Its square, summed over all particles, stays finite.
constexpr double most_coordinate = 1e30;

void require_count(const Communicator& communicator, std::string_view name, std::int64_t count,
                   std::int64_t most) {
  require_same(communicator, name, count);
  if (count >= 0 && count <= most) return;
  fail(Status::bad_argument, "{} is {}, but must be from 0 to {}", name, count, most);
}

void require_common_twiss(const Communicator& communicator, const Twiss& twiss) {
  for (int plane = 0; plane < 3; ++plane) {
    const char name = "xyt"[plane];
    require_common(communicator, format("the emittance of {}", name), twiss.emittance[plane]);
    require_common(communicator, format("beta of {}", name), twiss.beta[plane]);
    require_common(communicator, format("alpha of {}", name), twiss.alpha[plane]);
  }
}

void require_sound(const Context& context, const Particles& particles) {
  for (int k = 0; k < 6; ++k) {
    const std::span<const double> values = particles.coordinates[k];
    const double most = k == 0 || k == 2 ? widest_offset : most_coordinate;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (std::abs(values[i]) <= most || (particles.lost_in[i] != 0 && std::isfinite(values[i]))) {
        continue;
      }
      require_finite(context, values, coordinate_names[k], "particle");
      fail(Status::bad_argument, "{} of particle {} on rank {} is {}, but at most {} is supported",
           coordinate_names[k], static_cast<std::int64_t>(i) + context.index_base(),
           context.communicator().rank(), values[i], most);
    }
  }
}

void require_few_records(const BeamLine& line, const Plan& plan, std::int64_t passes) {
  if (plan.record == Record::none) return;
  double per_pass = plan.record == Record::passes ? 1 : static_cast<double>(line.size());
  if (plan.record == Record::slices) per_pass += line.length / plan.step;
  if (per_pass * static_cast<double>(passes) <= most_records) return;
  fail(Status::bad_argument,
       R"({} passes would add more than {:.0f} rows to the history; "record" less)", passes,
       most_records);
}

std::size_t moment_column(std::string_view quantity) {
  const std::string word = normal_word(quantity);
  const auto* found = std::ranges::find(moment_names, word);
  if (found == moment_names.end()) {
    fail(Status::bad_argument, "the history has no column \"{}\"; {}", word,
         suggest(word, moment_names));
  }
  return found - moment_names.begin();
}

}  // namespace

Beam::Beam(std::shared_ptr<Context> context)
    : Object(beam_keys(),
             Timers({"push", "deposit", "reduce", "solve", "moments", "copy", "read", "write"})),
      context_(std::move(context)) {}

void Beam::set_key(std::string_view name, KeyValue value) {
  set_beam_key(keys(), name, std::move(value));
}

void Beam::track(const Lattice& lattice, std::int64_t passes) {
  require_idle();
  const Communicator& communicator = context_->communicator();
  require_count(communicator, "passes", passes, most_passes);
  const auto line = agreed_line(lattice);
  const Plan plan = plan_of(keys());
  require_few_records(*line, plan, passes);
  const Progress start{checked_reference(lattice.reference(reference_of(keys()))),
                       keys().real("position"), keys().real("time")};
  SpaceChargeForce force{nullptr, intensity_of(keys()), keys().integer("particles")};
  if (plan.kicks) {
    const FieldSettings settings(keys(), force.intensity.dimension, context_->threads());
    force.field = &SelfField::renew(field_, communicator, settings, timers());
  }
  if (line != sliced_.line || plan != sliced_.plan) {
    sliced_ = {line, plan, Course::through(*line, plan)};
  }

  tracking_ = true;
  const std::unique_ptr<bool, void (*)(bool*)> done(&tracking_, [](bool* flag) { *flag = false; });
  Crew::gather(context_->threads(), [&](Crew& crew) {
    Tracker tracker(*context_, timers(), crew, particles(), start, force, blocks_);
    if (plan.record != Record::none && history_.empty()) tracker.record();
    tracker.track(*line, sliced_.stages, passes);

    const std::vector<MomentRow>& records = tracker.records();
    if (history_.size() + records.size() > history_.capacity()) {
      history_.reserve(2 * history_.size() + records.size());
    }
    const std::int64_t lost = communicator.sum(tracker.lost());
    tracker.deliver(*particles_);
    history_.insert(history_.end(), records.begin(), records.end());
    publish_reference(keys(), tracker.progress().reference);
    keys().publish("position", tracker.progress().position);
    keys().publish("time", tracker.progress().time);
    keys().publish("lost", keys().integer("lost") + lost);
    keys().publish("records", std::int64_t{std::ssize(history_)});
  });
}

std::shared_ptr<const BeamLine> Beam::agreed_line(const Lattice& lattice) const {
  auto line = lattice.line();
  require_same(
      context_->communicator(), "the lattice's line",
      format("\"{}\" of {} and {} m", line->name, counted(line->size(), "element"), line->length));
  // A lattice of another context has not agreed with these ranks.
  if (!context_->communicator().all_equal(lattice.fingerprint())) {
    fail(Status::bad_argument,
         "the beam's ranks have lattices of different input; make the lattice from the beam's "
         "context");
  }
  return line;
}

void Beam::require_idle() const {
  if (tracking_) {
    fail(Status::bad_state, "a host's map cannot change the beam that it is called for");
  }
}

void Beam::set(PhaseView<const double> coordinates) {
  Particles next(coordinates.count);
  run_each(context_->threads(), next.size(), [&](std::size_t i) {
    for (int k = 0; k < 6; ++k) {
      next.coordinates[k][i] = coordinates.arrays[k][i * coordinates.increment];
    }
  });
  adopt(std::move(next), keys());
}

void Beam::sample(std::string_view distribution, std::int64_t total, const Twiss& twiss,
                  std::int64_t seed) {
  const Communicator& communicator = context_->communicator();
  const Distribution kind = distribution_named(distribution);
  require_same(communicator, "the distribution", normal_word(distribution));
  require_count(communicator, "total", total, most_per_rank * communicator.size());
  require_same(communicator, "the seed", seed);
  require_common_twiss(communicator, twiss);
  twiss.check();
  const Share share(total, communicator.rank(), communicator.size());
  Particles next(share.size());
  run_each(context_->threads(), next.size(),
           [&](std::size_t i) { next.set(i, draw_particle(kind, twiss, seed, share.first + i)); });
  adopt(std::move(next), keys());
}

void Beam::adopt(std::optional<Particles> particles, Keys next, std::vector<MomentRow> history) {
  require_idle();
  const Communicator& communicator = context_->communicator();
  const std::int64_t count = particles ? std::ssize(*particles) : 0;
  if (particles) require_sound(*context_, *particles);
  const std::vector<std::int64_t> starts = communicator.offsets(count);
  const std::int64_t lost = particles ? count - std::ranges::count(particles->lost_in, 0) : 0;
  next.publish("lost", communicator.sum(lost));
  next.publish("particles", starts.back());
  next.publish("local_particles", count);
  next.publish("records", std::int64_t{std::ssize(history)});
  if (count != keys().integer("local_particles")) blocks_ = Buffer<Block>();
  keys() = std::move(next);
  particles_ = std::move(particles);
  first_ = starts[communicator.rank()];
  history_ = std::move(history);
}

const Particles& Beam::particles() const {
  if (!particles_) {
    fail(Status::bad_state,
         "there are no particles; call weft_beam_set, weft_beam_sample or weft_beam_read first");
  }
  return *particles_;
}

void Beam::get(PhaseView<double> coordinates) const {
  const Particles& own = particles();
  run_each(context_->threads(), own.size(), [&](std::size_t i) {
    for (int k = 0; k < 6; ++k) {
      if (coordinates.arrays[k] == nullptr) continue;
      coordinates.arrays[k][i * coordinates.increment] = own.coordinates[k][i];
    }
  });
}

std::vector<std::int64_t> Beam::ids() const {
  if (particles().ids) return *particles().ids;
  std::vector<std::int64_t> places(particles().size());
  std::iota(places.begin(), places.end(), first_ + context_->index_base());
  return places;
}

std::vector<double> Beam::history(std::string_view quantity) const {
  const std::size_t column = moment_column(quantity);
  std::vector<double> values;
  for (const MomentRow& row : history_) values.push_back(row[column]);
  return values;
}

void Beam::write_history(const std::string& path) const {
  if (history_.empty()) {
    fail(Status::bad_state, "the history is empty; set the key \"record\" before tracking");
  }
  write_rows(context_->communicator(), path, moment_names, history_);
}

std::vector<std::string_view> Beam::quantities() const {
  return {moment_names.begin() + alive_column, moment_names.end()};
}

double Beam::compute(std::string_view quantity) {
  const auto timer = timers().time("moments");
  const Particles& own = particles();
  MomentRow row{};
  Crew::gather(context_->threads(), [&](Crew& crew) {
    row = find_moments(context_->communicator(), crew, own.blocks(),
                       [&](std::size_t index, Block& spare) -> Block& {
                         own.fill(index, spare);
                         return spare;
                       });
  });
  const std::size_t column = moment_column(quantity);
  if (column != alive_column && row[alive_column] == 0) {
    fail(Status::bad_state, "there is no {}, since no particle is alive; {} are lost", quantity,
         keys().integer("lost"));
  }
  if (column >= beta_columns && row[emittance_columns + (column - beta_columns) % 3] == 0) {
    fail(Status::bad_state, "there is no {}, since that plane's emittance is 0", quantity);
  }
  return row[column];
}

EnvelopeProblem Beam::envelope_problem(const Lattice& lattice, const BeamLine& line) const {
  return {line, checked_reference(lattice.reference(reference_of(keys()))), intensity_of(keys()),
          plan_of(keys()), keys().word("space_charge") == "3d"};
}

Matrix Beam::matrix(const Lattice& lattice) const {
  const auto line = agreed_line(lattice);
  Probe probe(*line, checked_reference(lattice.reference(reference_of(keys()))), {});
  probe.run(Course::through(
      *line, {.reference_follows = keys().word("reference") == "follows", .has_apertures = false}));
  return probe.matrix();
}

Match Beam::match(const Lattice& lattice, const Twiss& given) const {
  require_common_twiss(context_->communicator(), given);
  const auto line = agreed_line(lattice);
  return match_envelope(envelope_problem(lattice, *line), given);
}

void Beam::write_envelope(const Lattice& lattice, const Twiss& start, std::int64_t passes,
                          const std::string& path) const {
  require_common_twiss(context_->communicator(), start);
  require_count(context_->communicator(), "passes", passes, most_passes);
  const auto line = agreed_line(lattice);
  write_rows(context_->communicator(), path, envelope_names,
             follow_envelope(envelope_problem(lattice, *line), start, passes));
}

}  // namespace weft::beam

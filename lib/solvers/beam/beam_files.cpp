// The beam to and from files. Each holds the particles in the order that `get` returns.
#include <algorithm>

#include "io/checkpoint.h"
#include "io/input_file.h"
#include "parallel/attempt.h"
#include "parallel/gather.h"
#include "solvers/beam/beam.h"
#include "solvers/beam/particle_files.h"

namespace weft::beam {
namespace {

Particles saved_particles(const Checkpoint& checkpoint) {
  Particles particles(0);
  const auto take = [&](auto& destination, const auto& values) {
    destination.assign(values.begin(), values.end());
    checkpoint.require(values.size() == particles.size(), "its arrays differ in length");
  };
  take(particles.lost_in, checkpoint.integers("lost_in"));
  take(particles.lost_at, checkpoint.reals("lost_at"));
  for (int k = 0; k < 6; ++k) {
    take(particles.coordinates[k], checkpoint.reals(std::string(coordinate_names[k])));
  }
  if (checkpoint.has("id")) take(particles.ids.emplace(), checkpoint.integers("id"));
  return particles;
}

std::vector<MomentRow> saved_history(const Communicator& communicator,
                                     const Checkpoint& checkpoint) {
  std::vector<MomentRow> history;
  for (std::size_t column = 0; column < moment_names.size(); ++column) {
    const std::string name = format("history_{}", moment_names[column]);
    if (!checkpoint.has(name)) continue;
    const std::vector<double> values = gather(communicator, checkpoint.reals(name));
    if (column == 0) history.resize(values.size());
    checkpoint.require(values.size() == history.size(), "its history's columns differ in length");
    for (std::size_t row = 0; row < values.size(); ++row) history[row][column] = values[row];
  }
  return history;
}

}  // namespace

void Beam::read(const std::string& path) {
  const auto timer = timers().time("read");
  const bool is_hdf5 = InputFile(path).is_hdf5();
  if (!context_->communicator().all_equal(is_hdf5 ? 1 : 0)) {
    refuse_file(path, "the ranks see files of different formats; all must read the same file");
  }
  Keys next = keys();
  const auto error = attempt(context_->communicator(), Status::bad_argument, [&] {
    Particles found =
        is_hdf5 ? read_openpmd_beam(*context_, path, next) : read_particle_table(*context_, path);
    adopt(std::move(found), std::move(next));
  });
  if (error) fail(Status::bad_file, "{}: {}", path, error->what());
}

void Beam::write(const std::string& path) {
  const auto timer = timers().time("write");
  const std::string name = normal_word(path);
  if (name.ends_with(".h5")) return write_openpmd_beam(*context_, path, particles(), ids(), keys());
  if (name.ends_with(".csv")) return write_particle_table(*context_, path, particles(), ids());
  fail(Status::bad_argument,
       R"({} must end in ".h5" (openPMD) or ".csv"; for a checkpoint, call weft_save)", path);
}

void Beam::save(const std::string& path) {
  const auto timer = timers().time("write");
  CheckpointWriter checkpoint(*this);
  if (particles_) {
    for (int k = 0; k < 6; ++k) {
      checkpoint.add({std::string(coordinate_names[k]), particles_->coordinates[k]});
    }
    checkpoint.add({"lost_in", particles_->lost_in});
    checkpoint.add({"lost_at", particles_->lost_at});
    if (particles_->ids) checkpoint.add({"id", *particles_->ids});
  }
  std::array<std::vector<double>, moment_names.size()> columns;
  for (std::size_t column = 0; !history_.empty() && column < columns.size(); ++column) {
    if (context_->communicator().rank() == 0) columns[column] = history(moment_names[column]);
    checkpoint.add({format("history_{}", moment_names[column]), columns[column]});
  }
  checkpoint.save(path);
}

void Beam::load(const std::string& path) {
  const auto timer = timers().time("read");
  const Checkpoint checkpoint(*this, path);
  Keys saved_keys = checkpoint.keys();
  std::optional<Particles> particles;
  if (checkpoint.has("lost_in")) particles = saved_particles(checkpoint);
  std::vector<MomentRow> history = saved_history(context_->communicator(), checkpoint);
  adopt(std::move(particles), std::move(saved_keys), std::move(history));
}

}  // namespace weft::beam

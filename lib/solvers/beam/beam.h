// A beam of charged particles, which is tracked through lattices.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "solvers/beam/envelope.h"
#include "solvers/beam/lattice.h"
#include "solvers/beam/tracker.h"

namespace weft::beam {

/// The host's six arrays: particle i has arrays[k][i * increment]. An output may be null.
template <class Real>
struct PhaseView {
  std::size_t count;
  std::array<Real*, 6> arrays;
  std::size_t increment;
};

/// Each rank keeps the particles that it was given.
class Beam final : public Object {
 public:
  static constexpr std::string_view kind_name = "beam";

  explicit Beam(std::shared_ptr<Context> context);

  Context& context() override { return *context_; }
  void set_key(std::string_view name, KeyValue value) override;

  void set(PhaseView<const double> coordinates);
  void sample(std::string_view distribution, std::int64_t total, const Twiss& twiss,
              std::int64_t seed = 0);
  void read(const std::string& path);
  void track(const Lattice& lattice, std::int64_t passes);

  /// These are local.
  const Particles& particles() const;
  void get(PhaseView<double> coordinates) const;
  std::vector<std::int64_t> ids() const;
  std::vector<double> history(std::string_view quantity) const;

  /// These use the beam's keys, but not its particles.
  Matrix matrix(const Lattice& lattice) const;
  Match match(const Lattice& lattice, const Twiss& given) const;
  void write_envelope(const Lattice& lattice, const Twiss& start, std::int64_t passes,
                      const std::string& path) const;

  void write_history(const std::string& path) const;
  void write(const std::string& path) override;
  void save(const std::string& path) override;
  void load(const std::string& path) override;

 private:
  struct SlicedLine {
    std::shared_ptr<const BeamLine> line;
    Plan plan;
    std::vector<Stage> stages;
  };

  std::vector<std::string_view> quantities() const override;
  double compute(std::string_view quantity) override;

  /// Replaces the particles, the keys and the history, on all ranks or on none.
  void adopt(std::optional<Particles> particles, Keys next, std::vector<MomentRow> history = {});
  void require_idle() const;
  std::shared_ptr<const BeamLine> agreed_line(const Lattice& lattice) const;
  EnvelopeProblem envelope_problem(const Lattice& lattice, const BeamLine& line) const;

  std::shared_ptr<Context> context_;
  std::optional<Particles> particles_;
  std::int64_t first_ = 0;  ///< The place of this rank's first particle among all.
  std::vector<MomentRow> history_;

  /// These serve the next track too.
  std::unique_ptr<SelfField> field_;
  Buffer<Block> blocks_;
  SlicedLine sliced_;

  bool tracking_ = false;
};

}  // namespace weft::beam

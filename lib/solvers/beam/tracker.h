// Split-operator tracking of one call's passes.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solvers/beam/course.h"
#include "solvers/beam/intensity.h"
#include "solvers/beam/moments.h"
#include "solvers/beam/particles.h"
#include "solvers/beam/space_charge/self_field.h"

namespace weft::beam {

/// Where the reference particle is, and when.
struct Progress {
  Reference reference;
  double position, time;
};

struct SpaceChargeForce {
  SelfField* field = nullptr;  ///< Null without space charge.
  Intensity intensity{};
  std::int64_t particles = 0;  ///< Among which the charge is shared.
};

/// It works on a copy of the particles, in `blocks`, so a failure leaves them as they were.
class Tracker {
 public:
  Tracker(Context& context, Timers& timers, Crew& crew, const Particles& particles,
          const Progress& start, const SpaceChargeForce& force, Buffer<Block>& blocks);

  /// These are collective.
  void record();
  void track(const BeamLine& line, std::span<const Stage> stages, std::int64_t passes);

  /// It does not fail.
  void deliver(Particles& particles);

  const Progress& progress() const { return progress_; }
  const std::vector<MomentRow>& records() const { return records_; }
  std::int64_t lost() const;

 private:
  void run(const Stage& stage, double line_length, std::int64_t repeats);
  void push(std::size_t index, const Stage& stage, double line_length, std::int64_t repeats);
  void move_reference(const Stage& stage);
  void find_kick(double length);
  void require_short_kick(double length, double strength) const;
  void require_finite_losses(const BeamLine& line) const;
  void for_each_block(const std::function<void(std::size_t index, int thread)>& work);

  /// A thread's own, on its own cache line.
  struct alignas(64) Extent {
    Box box;
  };

  Context& context_;
  Timers& timers_;
  Crew& crew_;
  SpaceChargeForce force_;
  Progress progress_;
  double pass_start_;  ///< The beam's position at the start of this pass.
  std::uint32_t element_ = 1;
  Buffer<Block>& blocks_;
  std::vector<std::vector<Loss>> losses_;  ///< Of each block.
  std::vector<Extent> extents_;
  std::optional<Vec3> kick_;  ///< The factors of the field that the next stage starts with.
  std::int64_t kicks_ = 0;
  std::vector<MomentRow> records_;
};

}  // namespace weft::beam

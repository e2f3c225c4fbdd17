// One step of the particles that a rank holds.
#pragma once

#include <cstdint>
#include <vector>

#include "grid/fluid.h"
#include "grid/tile.h"
#include "solvers/particles/path.h"
#include "solvers/particles/swarm.h"

namespace weft {

enum class AtWall : std::uint8_t { reflect, remove };

struct ParticleModel {
  double response_time = 0;
  Vec3 gravity{};   ///< It is 0 for tracers.
  double mass = 0;  ///< Of one particle, over the fluid's density. It is 0 one way.
  AtWall at_wall = AtWall::reflect;
};

/// Whether the particles have strayed so far that arranging them anew pays.
inline bool has_strayed(const Swarm& swarm) { return swarm.travel > 4; }

/// Follows each particle's exact path, with the fluid's velocity sampled at the times of the stages
/// of `runge_kutta_3` and taken as linear in time. It keeps its arrays from step to step. All that
/// takes a fluid is collective.
class ParticleStepper {
 public:
  /// The swarm is left alone, and must stay so until the step is over.
  void begin(const Swarm& swarm, const ParticleModel& model, double dt);

  /// These are a Passenger's.
  void take_stage(Fluid& fluid, int stage);
  void drift(Fluid& fluid);

  /// The particles as far as they have got.
  const Swarm& swarm() const { return has_moved_ ? next_ : *from_; }

  /// How many that came in on each rank have left this one through a wall. It may be empty.
  const std::vector<std::int64_t>& removed() const { return removed_; }

  /// Gives the result to the swarm that the step began with.
  void commit(Swarm& first) noexcept;

 private:
  struct Group;

  void make_room(const Fluid& fluid);
  template <class Work>
  void for_each_waiting(const Fluid& fluid, std::size_t count, const Work& work);
  double start_waiting(const Fluid& fluid, std::size_t unrated);
  void find_rate(const BlockGrid& grid, const Group& group);
  template <class Visit>
  void follow(Group group, int stage, double dt, const Visit& visit) const;
  double set_out(const Fluid& fluid, const TileRims& rims, double dt);
  void drift_alone(const Fluid& fluid, const TileRims& rims, std::size_t index, double dt,
                   Tile& tile);
  void drift_through(const Group& group, int stage, double dt);
  void finish(const BlockGrid& grid, double cells);

  ParticleModel model_;
  double dt_ = 0;
  bool pushes_ = false, has_moved_ = false;
  const Swarm* from_ = nullptr;  ///< The swarm at the start of this step of the stepper's own.
  Swarm midway_, next_;
  std::vector<std::int64_t> removed_;

  /// A rate bounds the cells that a particle crosses in a unit of time. These are of each group.
  std::vector<double> rates_;
  double rate_ = 0;  ///< The latest of all ranks.

  std::vector<Tile> tiles_;  ///< One for each thread.

  /// For each particle, the first stage that it could not take alone, if any.
  Buffer<std::uint8_t> stops_;
  /// The particles that take each stage together with the other ranks, and their values.
  Buffer<std::uint32_t> waiting_;
  Buffer<Vec3> places_, first_samples_, samples_;
  Buffer<Vec3> force_positions_, forces_;
};

}  // namespace weft

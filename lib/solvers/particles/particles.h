// Tracers and inertial particles in a fluid.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/views.h"
#include "grid/passenger.h"
#include "solvers/particles/stepper.h"

namespace weft {

class Particles final : public Object, public Passenger {
 public:
  static constexpr std::string_view kind_name = "particles";

  explicit Particles(std::shared_ptr<Context> context);

  Context& context() override { return *context_; }
  void set_key(std::string_view name, KeyValue value) override;

  /// How many particles this rank gets back.
  std::size_t local_particles() const { return census_.at_home; }

  void set(InputVectors positions, InputVectors velocities);
  void add(InputVectors positions, InputVectors velocities);

  /// These fill the outputs that are not empty.
  void get(OutputVectors positions, OutputVectors velocities) const;
  void get_ids(std::span<std::int64_t> ids) const;

  bool pushes_back() const override;
  double stable_dt_in(const Fluid& fluid) override;
  void begin_step(const BlockGrid& grid, double dt) override;
  void take_stage(Fluid& fluid, int stage) override;
  void drift(Fluid& fluid) override;
  void end_step() override;
  void commit() noexcept override;
  void roll_back() noexcept override { is_under_way_ = false; }

  void write(const std::string& path) override;
  void save(const std::string& path) override;
  void load(const std::string& path) override;

 private:
  struct Census {
    std::int64_t total = 0, at_home = 0;
    std::int64_t next_id = 0, next_seat = 0;
    /// The particles that the key mass_loading counts, which is the last total above 0.
    std::int64_t weighed = 0;
  };

  /// An axis with walls has a length of 0.
  struct Periods {
    Vec3 origin{}, length{};
  };

  std::vector<std::string_view> quantities() const override;
  double compute(std::string_view quantity) override;

  void join(const Swarm& old, Census census, InputVectors positions, InputVectors velocities);
  void adopt(Census census) noexcept;
  ParticleModel model_in(const BlockGrid& grid) const;
  void require_inside(const BlockGrid& grid) const;

  std::shared_ptr<Context> context_;
  Swarm swarm_;
  Census census_, next_census_;
  double next_time_ = 0;
  bool has_newcomers_ = false;  ///< Whether some have not yet been seen inside the walls.
  ParticleStepper stepper_;
  std::int64_t grid_print_ = 0;  ///< Tells the grid that the swarm is arranged for from others.
  Periods box_, next_box_;       ///< That of the last step. Before any, no axis is periodic.
  bool is_under_way_ = false;
};

}  // namespace weft

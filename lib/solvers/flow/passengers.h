// What is attached to a flow, and the fields on the grid through which it meets the flow.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "grid/passenger.h"
#include "solvers/flow/mode_space.h"

namespace weft {

/// Does for all the passengers of a flow what `Passenger` describes for one. All is collective, but
/// for `commit` and `roll_back`.
class Passengers {
 public:
  /// Keeps it alive. Adding one again changes nothing.
  void add(const Context& context, std::shared_ptr<Object> object);

  bool empty() const { return aboard_.empty(); }

  /// Opens a call: checks their keys, and makes the grid and the fields fit the flow.
  void prepare(const ModeSpace& space, int stencil);

  /// Whether any pushes back, as of the last `prepare`.
  bool exert_force() const { return exerts_force_; }

  /// The flow fills the velocity before `stable_dt` and `take_stage`. The latter fills the force.
  GridVectors<double> velocity() { return field_in(velocity_); }
  GridVectors<double> force() { return field_in(force_); }

  double stable_dt();
  void begin_step(double dt);
  void take_stage(int stage);
  void end_step();
  void commit() noexcept;
  void roll_back() noexcept;

 private:
  struct Entry {
    std::shared_ptr<Object> object;
    Passenger* passenger;
    std::shared_ptr<void> ticket;
  };

  GridVectors<double> field_in(Buffer<double>& values) const;
  Fluid fluid();

  std::vector<Entry> aboard_;
  std::size_t under_way_ = 0;  ///< Those whose step has begun.
  std::optional<BlockGrid> grid_;
  Strides strides_{};
  Buffer<double> velocity_, force_;
  bool exerts_force_ = false;
};

}  // namespace weft

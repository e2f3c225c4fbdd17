// What a fluid carries: the one place where tangles, particles, the flow and a host's grid meet.
#pragma once

#include <memory>
#include <string_view>

#include "grid/fluid.h"

namespace weft {

/// A step is `begin_step`; then either `drift`, or `take_stage` for each stage of `runge_kutta_3`;
/// then `end_step` and `commit`. Until the commit it works on a copy of its state, which
/// `roll_back` drops. All is collective, but for `commit` and `roll_back`.
class Passenger {
 public:
  /// Whether it can put a force on the fluid as its keys now are. Local.
  virtual bool pushes_back() const = 0;

  /// The longest step that `take_stage` can follow in this fluid. It may be infinite.
  virtual double stable_dt_in(const Fluid& fluid) = 0;

  /// Fails if it does not fit the grid's box, or is in a step already, and then begins none.
  virtual void begin_step(const BlockGrid& grid, double dt) = 0;

  /// Moves through one stage, given the fluid at that stage's start, and pushes the stage's force:
  /// the one that the fluid weighs with the stage's gamma and the next stage's zeta.
  virtual void take_stage(Fluid& fluid, int stage) = 0;

  /// Moves through the whole step in a fluid that stands still, in as many steps of its own as it
  /// needs, and pushes the mean force.
  virtual void drift(Fluid& fluid) = 0;

  /// Does all the rest that can fail.
  virtual void end_step() = 0;

  /// Takes the new state, and adds dt to its time.
  virtual void commit() noexcept = 0;

  /// Safe at any time, also when no step has begun.
  virtual void roll_back() noexcept = 0;

  /// While the ticket lives, its holder alone moves the passenger. Local.
  std::shared_ptr<void> board(std::string_view kind);

  /// Fails if anyone holds a ticket. Local.
  void require_free(std::string_view kind) const;

 protected:
  ~Passenger() = default;

 private:
  std::weak_ptr<void> ticket_;
};

/// For a call that would change a passenger between `begin_step` and the step's end.
[[noreturn]] void fail_as_under_way(std::string_view kind);

/// The whole of a step through a host's fluid. If it fails, neither the passenger nor the force's
/// arrays have changed.
void couple(Passenger& passenger, Fluid& fluid, double dt);

}  // namespace weft

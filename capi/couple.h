// What the calls that couple a solver to a host's grid have in common.
#pragma once

#include <array>
#include <source_location>

#include "call.h"
#include "grid/grid.h"
#include "grid/passenger.h"

namespace weft::capi {

/// Moves the `Kind` of a handle, which is a Passenger, through the host's fluid.
template <class Kind>
int couple_to_host(const void* handle, const void* grid_handle, double dt,
                   const std::array<HostValues, 3>& velocity,
                   const std::array<HostValues, 3>& force,
                   CallName call = std::source_location::current()) noexcept {
  const auto on_all_ranks = [&](Kind& self) {
    const auto grid = find<Grid>(grid_handle);
    if (&grid->context() != &self.context()) {
      fail(Status::bad_argument, "the grid and the {} must be made from the same context",
           self.kind());
    }
    self.require_free(self.kind());
    Fluid fluid = grid->fluid(velocity, force);
    couple(self, fluid, dt);
  };
  return collective<Kind>(handle, on_all_ranks, call);
}

}  // namespace weft::capi

#include "grid/passenger.h"

#include "parallel/input.h"

namespace weft {

std::shared_ptr<void> Passenger::board(std::string_view kind) {
  require_free(kind);
  auto ticket = std::make_shared<bool>();
  ticket_ = ticket;
  return ticket;
}

void Passenger::require_free(std::string_view kind) const {
  if (ticket_.expired()) return;
  fail(Status::bad_state,
       "a flow has the {} attached, and nothing else may move what it carries; call "
       "weft_flow_step, or destroy that flow first",
       kind);
}

void fail_as_under_way(std::string_view kind) {
  fail(Status::bad_state, "a callback must not change the {} in the middle of a step", kind);
}

void couple(Passenger& passenger, Fluid& fluid, double dt) {
  const Communicator& communicator = fluid.grid().context().communicator();
  require_common(communicator, "dt", dt);
  if (dt < 0) fail(Status::bad_argument, "dt is {}, but cannot be negative", dt);
  passenger.begin_step(fluid.grid(), dt);
  try {
    if (dt > 0) passenger.drift(fluid);
    passenger.end_step();
    fluid.deliver();
  } catch (...) {
    passenger.roll_back();
    throw;
  }
  passenger.commit();
}

}  // namespace weft

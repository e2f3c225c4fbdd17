#include "base/timers.h"

#include <algorithm>
#include <utility>

#include "base/error.h"

namespace weft {

Timers::Timers(std::vector<std::string_view> phases)
    : phases_(std::move(phases)), seconds_(phases_.size()) {}

std::size_t Timers::find(std::string_view phase) const {
  const auto place = std::ranges::find(phases_, phase);
  if (place == phases_.end()) fail(Status::internal, "no timer is called \"{}\"", phase);
  return place - phases_.begin();
}

}  // namespace weft

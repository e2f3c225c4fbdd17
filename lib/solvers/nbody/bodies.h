// Bodies on the ranks that work on them, and their way home.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/buffer.h"
#include "base/views.h"
#include "parallel/context.h"
#include "parallel/orb.h"
#include "parallel/route.h"

namespace weft {

struct Body {
  Vec3 position, velocity;
  double mass;
  std::int64_t place;  ///< Its index among the bodies of all ranks, in the order they came in.
};

InputVectors positions_of(std::span<const Body> bodies);

/// This rank's part of the work: the bodies between its cuts, by rising place. So the cuts alone
/// decide every bit of a sum, whatever way the bodies came, and a restart needs nothing else.
struct Subdomain {
  Orb cuts;
  Buffer<Body> bodies;
};

/// Sends each body to the rank whose part of space it is in. Collective.
Subdomain distribute(const Context& context, std::span<const Body> bodies, Orb cuts);

/// First shifts the cuts until the ranks have equal work. Without `work` each body counts as 1.
Subdomain balance(const Context& context, std::span<const Body> bodies, Orb cuts,
                  std::span<const double> work = {});

/// The bodies that came in on this rank, and what never needs to travel with them.
struct Home {
  std::vector<std::int64_t> starts;              ///< Each rank's first place, and lastly the total.
  std::optional<std::vector<std::int64_t>> ids;  ///< Absent on all ranks if places serve as ids.
  std::vector<std::int64_t> types;

  std::size_t size() const { return types.size(); }
  std::int64_t total() const { return starts.back(); }

  int rank_of(std::int64_t place) const {
    return static_cast<int>(std::ranges::upper_bound(starts, place) - starts.begin()) - 1;
  }
};

/// Brings values of the bodies back to the ranks and the order that they came in. All is
/// collective.
class WayHome {
 public:
  WayHome(const Context& context, std::span<const Body> bodies, const Home& home);

  /// Takes `value(i)` of each body that this rank works on, and gives those of its own bodies.
  template <class Source>
  auto carry(const Source& value) const {
    const auto arrived = route_.forward(value, threads_);
    std::vector<typename decltype(arrived)::value_type> ordered(arrived.size());
    run_each(threads_, arrived.size(), [&](std::size_t i) { ordered[slots_[i]] = arrived[i]; });
    return ordered;
  }

  template <class Value>
  std::vector<Value> carry(Value Body::* member) const {
    return carry([&](std::size_t i) { return bodies_[i].*member; });
  }

 private:
  std::span<const Body> bodies_;
  int threads_;
  Route route_;
  Buffer<std::int64_t> slots_;  ///< Where each arrival belongs among this rank's own bodies.
};

}  // namespace weft

// Copies of what lies near a rank's points: from other ranks, other periods and behind walls.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/buffer.h"
#include "parallel/router.h"
#include "solvers/tangle/domain.h"
#include "solvers/tangle/node.h"

namespace weft {

/// A reflection followed by a shift.
struct Image {
  Flips flips = 0;
  Vec3 shift{0, 0, 0};

  Vec3 operator()(const Vec3& point) const { return flipped(point, flips) + shift; }
};

/// Where an item matters.
struct Reach {
  Vec3 centre;
  double radius;
};

enum class Images : std::uint8_t { periodic, periodic_and_mirrored };

/// Which images of this rank's items reach into which rank's box, leaving out the items themselves
/// on this rank. Collective.
class Nearby {
 public:
  Nearby(const Communicator& communicator, const Domain& domain, Images images,
         std::span<const Reach> items, const Box& own_box);

  /// Sends `copy(item, image)` for each of them, and returns those that reach this rank.
  template <class Copy, class Make>
  Buffer<Copy> fetch(const Make& copy) const {
    Buffer<Copy> outgoing(wanted_.size());
    for (std::size_t i = 0; i < wanted_.size(); ++i) {
      outgoing[i] = copy(wanted_[i].item, images_[wanted_[i].image]);
    }
    if (communicator_.size() == 1) return outgoing;
    const Router router(communicator_, counts_);
    Buffer<Copy> incoming(router.received());
    router.forward(outgoing.data(), incoming.data());
    return incoming;
  }

 private:
  struct Wanted {
    std::size_t item, image;
  };

  const Communicator& communicator_;
  std::vector<Image> images_;
  std::vector<Wanted> wanted_;  ///< By rank.
  std::vector<std::int64_t> counts_;
};

double mean_radius(std::span<const Reach> reaches);

}  // namespace weft

#include "solvers/tangle/swaps.h"

#include <map>
#include <numeric>
#include <optional>
#include <tuple>
#include <unordered_map>

#include "parallel/gather.h"
#include "parallel/route.h"
#include "solvers/tangle/node.h"

namespace weft {
namespace {

/// In the order of how much a swap stands in the way of a worse one.
enum class Fate : std::uint8_t { dropped, open, taken };

/// The best swap comes first.
struct Merit {
  double cost;
  std::int64_t p, q;

  auto operator<=>(const Merit&) const = default;
};

Merit merit_of(const Swap& swap) { return {-swap.saving, swap.p, swap.q}; }

/// What a swap asks of one of its points.
struct Claim {
  NewLink change;
  Merit merit;
  int rank;
};

/// This rank's swaps, and the claims of any rank's on its points.
class Contest {
 public:
  Contest(const Communicator& communicator, std::span<const Swap> sorted_swaps)
      : swaps_(sorted_swaps), fates_(swaps_.size(), Fate::open) {
    std::vector<Claim> claims;
    std::vector<int> holders;
    for (std::size_t s = 0; s < swaps_.size(); ++s) {
      const auto& [saving, p, p_next, q, q_next, ranks] = swaps_[s];
      const std::array<NewLink, 4> changes{
          {{p, q_next, true}, {p_next, q, false}, {q, p_next, true}, {q_next, p, false}}};
      for (int k = 0; k < (is_wall(q) ? 2 : 4); ++k) {
        claims.push_back({changes[k], merit_of(swaps_[s]), communicator.rank()});
        holders.push_back(ranks[k]);
        claimants_.push_back(s);
      }
    }
    route_.emplace(communicator, holders);
    claims_ = route_->forward([&](std::size_t i) { return claims[i]; });
    claim_fates_.assign(claims_.size(), Fate::open);
    order_.resize(claims_.size());
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::sort(order_, {}, [&](std::size_t i) {
      return std::tie(claims_[i].change.point, claims_[i].merit, claims_[i].rank);
    });
  }

  bool is_open() const { return std::ranges::count(fates_, Fate::open) > 0; }

  /// Settles each swap that does not wait for an open one of another rank, and so the best of all.
  void play_round() {
    std::vector<Fate> obstacles(swaps_.size(), Fate::dropped);
    route_->back<Fate>(foreign_obstacles(), [&](std::size_t i, Fate fate) {
      obstacles[claimants_[i]] = std::max(obstacles[claimants_[i]], fate);
    });
    settle(obstacles);
    claim_fates_ = route_->forward([&](std::size_t i) { return fates_[claimants_[i]]; });
  }

  std::vector<NewLink> changes() const {
    std::vector<NewLink> taken;
    for (std::size_t i = 0; i < claims_.size(); ++i) {
      if (claim_fates_[i] == Fate::taken) taken.push_back(claims_[i].change);
    }
    return taken;
  }

 private:
  /// For each claim, the strongest fate among other ranks' better claims on its point.
  std::vector<Fate> foreign_obstacles() const {
    std::vector<Fate> obstacles(claims_.size(), Fate::dropped);
    std::map<int, Fate> by_rank;
    std::int64_t point = -1;
    for (const std::size_t i : order_) {
      if (claims_[i].change.point != point) by_rank.clear();
      point = claims_[i].change.point;
      for (const auto& [rank, fate] : by_rank) {
        if (rank != claims_[i].rank) obstacles[i] = std::max(obstacles[i], fate);
      }
      Fate& strongest = by_rank[claims_[i].rank];
      strongest = std::max(strongest, claim_fates_[i]);
    }
    return obstacles;
  }

  void settle(std::span<const Fate> foreign) {
    std::unordered_map<std::int64_t, Fate> points;
    for (std::size_t s = 0; s < swaps_.size(); ++s) {
      const std::array ids{swaps_[s].p, swaps_[s].p_next, swaps_[s].q, swaps_[s].q_next};
      const auto own = std::span(ids).first(is_wall(swaps_[s].q) ? 2 : 4);
      if (fates_[s] == Fate::open) {
        Fate obstacle = foreign[s];
        for (const std::int64_t id : own) obstacle = std::max(obstacle, points[id]);
        if (obstacle == Fate::taken) fates_[s] = Fate::dropped;
        if (obstacle == Fate::dropped) fates_[s] = Fate::taken;
      }
      for (const std::int64_t id : own) points[id] = std::max(points[id], fates_[s]);
    }
  }

  std::span<const Swap> swaps_;
  std::vector<Fate> fates_;
  std::vector<std::size_t> claimants_;  ///< The swap of each claim that this rank sends.
  std::optional<Route> route_;
  Buffer<Claim> claims_;  ///< Those that it gets.
  Buffer<Fate> claim_fates_;
  std::vector<std::size_t> order_;  ///< Of those, by point and merit.
};

}  // namespace

std::vector<NewLink> choose_swaps(const Communicator& communicator, std::vector<Swap> swaps) {
  std::ranges::sort(swaps, {}, merit_of);
  Contest contest(communicator, swaps);
  do {
    contest.play_round();
  } while (on_any_rank(communicator, contest.is_open()));
  return contest.changes();
}

}  // namespace weft

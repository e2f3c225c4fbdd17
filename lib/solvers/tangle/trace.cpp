#include "solvers/tangle/trace.h"

#include <numeric>
#include <unordered_map>

#include "parallel/gather.h"
#include "solvers/tangle/link_filaments.h"

namespace weft {
namespace {

/// What the other ranks need to know of a strand.
struct StrandSummary {
  int rank;
  bool starts_on_wall;
  std::int64_t first_id, onward, count;
  std::int64_t least_id, place_of_least;
  Vec3 span;  ///< From its first node to the next strand's.
};

StrandSummary summarise(const Network& network, const Strand& strand) {
  const auto nodes = network.nodes().subspan(strand.first, strand.count);
  const auto least = std::ranges::min_element(nodes, {}, &Node::id);
  const auto chords = network.chords().subspan(network.slot_of(strand.first), strand.count);
  return {network.context().communicator().rank(),
          is_wall(nodes.front().previous),
          nodes.front().id,
          nodes.back().next,
          std::ssize(nodes),
          least->id,
          least - nodes.begin(),
          std::accumulate(chords.begin(), chords.end(), Vec3{0, 0, 0})};
}

/// The strands of each filament, in their order along it.
std::vector<std::vector<std::size_t>> join(std::span<const StrandSummary> strands) {
  std::unordered_map<std::int64_t, std::size_t> unjoined;
  for (std::size_t s = 0; s < strands.size(); ++s) unjoined[strands[s].first_id] = s;
  std::vector<std::vector<std::size_t>> filaments;
  for (const bool from_walls : {true, false}) {
    for (const StrandSummary& first : strands) {
      if (first.starts_on_wall != from_walls || !unjoined.contains(first.first_id)) continue;
      std::vector<std::size_t>& filament = filaments.emplace_back();
      for (auto link = first.first_id; unjoined.contains(link);) {
        filament.push_back(unjoined.extract(link).mapped());
        link = strands[filament.back()].onward;
      }
    }
  }
  return filaments;
}

/// A filament, measured from the start of the first of its strands.
struct Joined {
  Joined(std::span<const StrandSummary> all, std::vector<std::size_t> own)
      : strands(std::move(own)), least_id(all[strands[0]].least_id) {
    for (const std::size_t s : strands) {
      if (all[s].least_id <= least_id) {
        least_id = all[s].least_id;
        start = size + all[s].place_of_least;
      }
      size += all[s].count;
      span += all[s].span;
    }
    if (!all[strands[0]].starts_on_wall) return;
    start = 0;
    span = {0, 0, 0};
  }

  std::vector<std::size_t> strands;
  std::int64_t least_id;
  std::int64_t size = 0;
  std::int64_t start = 0;  ///< Of the point that users see first.
  Vec3 span{0, 0, 0};
};

}  // namespace

std::int64_t count_filaments(const Network& network) {
  const Communicator& communicator = network.context().communicator();
  std::int64_t whole = 0;
  std::vector<StrandSummary> cut;
  for (const Strand& strand : network.strands()) {
    const bool is_whole = strand.is_loop || (is_wall(network.nodes()[strand.first].previous) &&
                                             is_wall(network.nodes()[strand.last()].next));
    whole += static_cast<int>(is_whole);
    if (!is_whole) cut.push_back(summarise(network, strand));
  }
  whole += std::ssize(join(gather(communicator, cut, communicator.rank() == 0)));
  return communicator.sum(whole);
}

Trace::Trace(const Network& network)
    : network_(network),
      leads_(network.strands().size()),
      places_(network.size()),
      homes_(network.size()) {
  const Communicator& communicator = network.context().communicator();
  std::vector<StrandSummary> own;
  for (const Strand& strand : network.strands()) own.push_back(summarise(network, strand));
  const std::vector<StrandSummary> all = gather(communicator, own);
  const std::size_t first_own =
      std::ranges::find(all, communicator.rank(), &StrandSummary::rank) - all.begin();

  std::vector<Joined> filaments;
  std::int64_t total = 0;
  for (auto& strands : join(all)) total += filaments.emplace_back(all, std::move(strands)).size;
  std::ranges::sort(filaments, {}, &Joined::least_id);

  std::int64_t place = 0;
  for (const Joined& filament : filaments) {
    const auto home = static_cast<int>(place / (total / communicator.size() + 1));
    sizes_.push_back(filament.size);
    wraps_.push_back(count_periods(network.domain(), filament.span));
    if (home <= communicator.rank()) last_filament_ = sizes_.size();
    if (home < communicator.rank()) {
      first_filament_ = sizes_.size();
      first_place_ = place + filament.size;
    }

    std::int64_t along = filament.size - filament.start;
    Vec3 lead{0, 0, 0};
    for (const std::size_t s : filament.strands) {
      if (all[s].rank == communicator.rank()) {
        const std::size_t first = network.strands()[s - first_own].first;
        leads_[s - first_own] = lead;
        for (std::int64_t i = 0; i < all[s].count; ++i) {
          places_[first + i] = place + (along + i) % filament.size;
          homes_[first + i] = home;
        }
      }
      along += all[s].count;
      lead += all[s].span;
    }
    place += filament.size;
  }
}

Filaments Trace::filaments() const {
  Filaments result{{sizes_.begin() + first_filament_, sizes_.begin() + last_filament_},
                   {wraps_.begin() + first_filament_, wraps_.begin() + last_filament_},
                   carry_home(network_.positions())};
  const Vec3& periods = network_.domain().periods();
  Vec3* points = result.points.data();
  for (const std::int64_t size : result.sizes) {
    for (std::int64_t i = 1; i < size; ++i) {
      for (int a = 0; a < 3; ++a) {
        const double gap = points[i][a] - points[i - 1][a];
        if (periods[a] > 0) points[i][a] -= periods[a] * std::round(gap / periods[a]);
      }
    }
    points += size;
  }
  return result;
}

}  // namespace weft

#include "solvers/tangle/trace.h"

#include <numeric>
#include <unordered_map>

#include "parallel/directory.h"
#include "solvers/tangle/chains.h"
#include "solvers/tangle/id_order.h"
#include "solvers/tangle/link_filaments.h"

namespace weft {
namespace {

/// What the other ranks need to know of a strand.
struct StrandSummary {
  bool starts_on_wall;
  std::int64_t first_id, onward, count;
  std::int64_t least_id, place_of_least;
  Vec3 span;  ///< From its first node to the next strand's.
};

StrandSummary summarise(const Network& network, const Strand& strand) {
  const auto nodes = network.nodes().subspan(strand.first, strand.count);
  const auto least = std::ranges::min_element(nodes, {}, &Node::id);
  const auto chords = network.chords().subspan(network.slot_of(strand.first), strand.count);
  return {is_wall(nodes.front().previous),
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

bool is_whole(const Network& network, const Strand& strand) {
  return strand.is_loop || (is_wall(network.nodes()[strand.first].previous) &&
                            is_wall(network.nodes()[strand.last()].next));
}

/// For each strand, the id of the first point of one strand that stands for its filament.
std::vector<std::int64_t> name_filaments(const Network& network) {
  std::vector<std::int64_t> names;
  std::vector<std::size_t> cut;
  std::vector<ChainPiece> pieces;
  for (const Strand& strand : network.strands()) {
    names.push_back(network.nodes()[strand.first].id);
    if (is_whole(network, strand)) continue;
    cut.push_back(names.size() - 1);
    pieces.push_back({names.back(), network.nodes()[strand.last()].next});
  }
  const std::vector<ChainMember> members = find_chains(network.context().communicator(), pieces);
  for (std::size_t i = 0; i < cut.size(); ++i) names[cut[i]] = members[i].chain;
  return names;
}

/// Takes the strands of each filament to one rank.
Route route_to_joiners(const Network& network) {
  const Communicator& communicator = network.context().communicator();
  const std::vector<std::int64_t> names = name_filaments(network);
  std::vector<int> joiners(names.size(), communicator.rank());
  for (std::size_t s = 0; s < names.size(); ++s) {
    if (is_whole(network, network.strands()[s])) continue;
    joiners[s] = keeper_of(names[s], communicator.size());
  }
  return {communicator, joiners};
}

/// Where a strand lies in its filament, and that among all.
struct Berth {
  std::int64_t place, size, along;
  Vec3 lead;
  int home;
};

}  // namespace

std::int64_t count_filaments(const Network& network) {
  const std::vector<std::int64_t> names = name_filaments(network);
  std::int64_t count = 0;
  for (std::size_t s = 0; s < names.size(); ++s) {
    if (names[s] == network.nodes()[network.strands()[s].first].id) ++count;
  }
  return network.context().communicator().sum(count);
}

struct Trace::Outline {
  std::int64_t place, size;
  std::array<int, 3> wraps;
  int home;
};

Trace::Trace(const Network& network)
    : network_(network),
      leads_(network.strands().size()),
      places_(network.size()),
      homes_(network.size()) {
  const Route route = route_to_joiners(network);
  const Buffer<StrandSummary> held =
      route.forward([&](std::size_t s) { return summarise(network, network.strands()[s]); });
  std::vector<Joined> filaments;
  std::vector<SizedId> sizes;
  for (auto& strands : join(held)) {
    const Joined& filament = filaments.emplace_back(held, std::move(strands));
    sizes.push_back({filament.least_id, filament.size});
  }
  const IdOrder order = line_up(network, sizes);
  const std::int64_t points_per_home = order.total / network.context().communicator().size() + 1;

  std::vector<Outline> outlines;
  std::vector<Berth> berths(held.size());
  for (std::size_t f = 0; f < filaments.size(); ++f) {
    const Joined& filament = filaments[f];
    const std::int64_t place = order.starts[f];
    const auto home = static_cast<int>(place / points_per_home);
    outlines.push_back(
        {place, filament.size, count_periods(network.domain(), filament.span), home});
    Berth berth{place, filament.size, filament.size - filament.start, {0, 0, 0}, home};
    for (const std::size_t s : filament.strands) {
      berths[s] = berth;
      berth.along += held[s].count;
      berth.lead += held[s].span;
    }
  }
  move_in(outlines);
  route.back<Berth>(berths, [&](std::size_t s, const Berth& berth) {
    const Strand& strand = network.strands()[s];
    leads_[s] = berth.lead;
    for (std::size_t i = 0; i < strand.count; ++i) {
      const std::int64_t along = berth.along + static_cast<std::int64_t>(i);
      places_[strand.first + i] = berth.place + along % berth.size;
      homes_[strand.first + i] = berth.home;
    }
  });
}

/// Tells each home which filaments it has.
void Trace::move_in(std::span<const Outline> outlines) {
  std::vector<int> homes;
  for (const Outline& outline : outlines) homes.push_back(outline.home);
  const Route route(network_.context().communicator(), homes);
  Buffer<Outline> own = route.forward([&](std::size_t f) { return outlines[f]; });
  std::ranges::sort(own, {}, &Outline::place);
  if (!own.empty()) first_place_ = own[0].place;
  for (const Outline& outline : own) {
    sizes_.push_back(outline.size);
    wraps_.push_back(outline.wraps);
  }
}

Filaments Trace::filaments() const {
  Filaments result{sizes_, wraps_, carry_home(network_.positions())};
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

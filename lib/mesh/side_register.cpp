#include "mesh/side_register.h"

#include <algorithm>
#include <utility>

#include "parallel/route.h"

namespace weft {

SideRegister::SideRegister(const Communicator& communicator, const Sides& sides, const Nodes& nodes,
                           const Items& cells, Ownership ownership, Id first_id)
    : communicator_(communicator),
      sides_(sides),
      nodes_(nodes),
      owned_nodes_(std::span(nodes.items.ids()).first(nodes.items.owned())),
      facts_(sides.size()) {
  const auto owned = static_cast<Index>(nodes.items.owned());
  const auto id_of = [&](Index node) { return nodes.items.ids()[node]; };
  std::vector<Index> first_nodes(sides.size());
  std::vector<Index> foreign;
  std::vector<SideKey> keys;
  std::vector<int> keepers;
  for (std::size_t side = 0; side < sides.size(); ++side) {
    first_nodes[side] = std::ranges::min(sides.nodes(sides.incidences(side)[0]).all(), {}, id_of);
    if (first_nodes[side] < owned) continue;
    foreign.push_back(static_cast<Index>(side));
    keys.push_back(key_of(side));
    keepers.push_back(nodes.items.owner(first_nodes[side]));
  }
  kept_ = Links::grouped(owned, [&](const auto& put) {
    for (std::size_t side = 0; side < sides.size(); ++side) {
      if (first_nodes[side] < owned) put(first_nodes[side], static_cast<Index>(side));
    }
  });
  number_kept(cells, ownership, first_id);
  const std::vector<SideFacts> answers = ask(keys, keepers);
  for (std::size_t i = 0; i < foreign.size(); ++i) facts_[foreign[i]] = answers[i];

  const auto run_of = [&](std::size_t side) {
    if (facts_[side].owner == communicator.rank()) return 0;
    const Incidence first = sides.incidences(side)[0];
    const bool touches = ownership == Ownership::nodes
                             ? std::ranges::min(sides.nodes(first).all()) < owned
                             : std::cmp_less(first.cell, cells.owned());
    return touches ? 1 : 2;
  };
  runs_ = Links::grouped(3, [&](const auto& put) {
    for (std::size_t side = 0; side < sides.size(); ++side) {
      put(run_of(side), static_cast<Index>(side));
    }
  });
}

SideKey SideRegister::key_of(std::size_t side) const {
  const auto [size, at] = sides_.nodes(sides_.incidences(side)[0]);
  const std::vector<Id>& ids = nodes_.items.ids();
  return side_key<Id>({ids[at[0]], ids[at[1]], ids[at[2]], ids[at[3]]}, size);
}

void SideRegister::number_kept(const Items& cells, Ownership ownership, Id first_id) {
  std::vector<std::int64_t> counts(kept_.size());
  for (std::size_t node = 0; node < counts.size(); ++node) counts[node] = std::ssize(kept_[node]);
  const std::vector<std::int64_t> before = nodes_.host.running_totals(counts);

  const auto id_of = [&](Incidence incidence) { return cells.ids()[incidence.cell]; };
  std::vector<std::pair<SideKey, Index>> sorted;
  for (std::size_t node = 0; node < kept_.size(); ++node) {
    sorted.clear();
    for (const Index side : kept_[node]) sorted.emplace_back(key_of(side), side);
    std::ranges::sort(sorted);
    for (std::size_t i = 0; i < sorted.size(); ++i) {
      const Index side = kept_[node][i] = sorted[i].second;
      const std::span<const Incidence> around = sides_.incidences(side);
      const Incidence first = std::ranges::min(around, {}, id_of);
      facts_[side] = {
          first_id + before[node] + static_cast<Id>(i), id_of(first),
          ownership == Ownership::nodes ? communicator_.rank() : cells.owner(first.cell),
          static_cast<int>(around.size())};
    }
  }
}

std::vector<Id> SideRegister::ids() const {
  std::vector<Id> ordered(facts_.size());
  for (std::size_t i = 0; i < ordered.size(); ++i) ordered[i] = facts_[runs_.items[i]].id;
  return ordered;
}

std::vector<SideFacts> SideRegister::ask(std::span<const SideKey> keys,
                                         std::span<const int> keepers) const {
  const Route route(communicator_, keepers);
  std::vector<SideKey> asked(route.received());
  route.forward(keys.data(), asked.data());
  std::vector<SideFacts> answers(asked.size());
  for (std::size_t i = 0; i < asked.size(); ++i) {
    const std::span<const Index> candidates = kept_[owned_nodes_.find(asked[i][0])];
    const auto found = std::ranges::lower_bound(candidates, asked[i], {},
                                                [&](Index side) { return key_of(side); });
    if (found != candidates.end() && key_of(*found) == asked[i]) answers[i] = facts_[*found];
  }
  std::vector<SideFacts> facts(keys.size());
  route.back(answers.data(), facts.data());
  return facts;
}

}  // namespace weft

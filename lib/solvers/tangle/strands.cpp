#include "solvers/tangle/strands.h"

#include <unordered_map>

#include "base/random.h"
#include "parallel/gather.h"
#include "parallel/route.h"

namespace weft {
namespace {

constexpr std::size_t nowhere = -1;

/// The index of each node's neighbours, where they are on this rank.
struct LocalLinks {
  explicit LocalLinks(std::span<const Node> nodes)
      : previous(nodes.size(), nowhere), next(nodes.size(), nowhere) {
    // Most nodes already follow their predecessor, and need no look-up.
    std::unordered_map<std::int64_t, std::size_t> out_of_turn;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (i > 0 && nodes[i - 1].next == nodes[i].id) {
        next[i - 1] = i;
      } else {
        out_of_turn[nodes[i].id] = i;
      }
    }
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (next[i] == nowhere) {
        const auto found = out_of_turn.find(nodes[i].next);
        if (found == out_of_turn.end()) continue;
        next[i] = found->second;
      }
      if (nodes[next[i]].previous != nodes[i].id || previous[next[i]] != nowhere) {
        fail_on_broken_link(nodes[i].id);
      }
      previous[next[i]] = i;
    }
  }

  std::vector<std::size_t> previous, next;
};

/// A strand as it is met from one end, going backwards (direction 0) or forwards (1).
struct Entrance {
  std::int64_t key;
  int rank;
  std::size_t index, count;
  std::int64_t onward;  ///< The link at its other end.
};

std::int64_t key_of(std::int64_t id, int direction) { return 2 * id + direction; }

class Directory {
 public:
  Directory(const Communicator& communicator, std::span<const Entrance> own)
      : communicator_(communicator) {
    std::vector<int> keepers;
    for (const Entrance& entrance : own) keepers.push_back(keeper(entrance.key));
    const Route route(communicator, keepers);
    for (const Entrance& kept : route.forward([&](std::size_t i) { return own[i]; })) {
      kept_[kept.key] = kept;
    }
  }

  std::vector<Entrance> look_up(std::span<const std::int64_t> keys) const {
    std::vector<int> keepers;
    for (const std::int64_t key : keys) keepers.push_back(keeper(key));
    const Route route(communicator_, keepers);
    std::vector<Entrance> answers;
    for (const std::int64_t key : route.forward([&](std::size_t i) { return keys[i]; })) {
      const auto found = kept_.find(key);
      if (found == kept_.end()) fail_on_broken_link(key / 2);
      answers.push_back(found->second);
    }
    std::vector<Entrance> entrances(keys.size());
    route.back<Entrance>(answers, [&](std::size_t i, const Entrance& e) { entrances[i] = e; });
    return entrances;
  }

 private:
  int keeper(std::int64_t key) const {
    return static_cast<int>(random_bits(0, key) % communicator_.size());
  }

  const Communicator& communicator_;
  std::unordered_map<std::int64_t, Entrance> kept_;
};

/// The way outwards from one end of a strand.
struct Trail {
  std::size_t strand;
  int direction;
  std::int64_t link;
  int count = 0;
  std::array<int, line_margin> owners{};
  std::array<std::size_t, line_margin> indices{};

  bool is_done() const { return count == line_margin || is_wall(link); }

  void pass(const Entrance& entrance) {
    for (std::size_t i = 0; i < entrance.count && count < line_margin; ++i, ++count) {
      owners[count] = entrance.rank;
      indices[count] = direction == 1 ? entrance.index + i : entrance.index - i;
    }
    link = entrance.onward;
  }
};

/// Each round passes one more strand, so there are at most `line_margin` of them.
void follow(const Communicator& communicator, const Directory& directory, std::span<Trail> trails) {
  for (;;) {
    std::vector<Trail*> open;
    std::vector<std::int64_t> keys;
    for (Trail& trail : trails) {
      if (trail.is_done()) continue;
      open.push_back(&trail);
      keys.push_back(key_of(trail.link, trail.direction));
    }
    if (!on_any_rank(communicator, !open.empty())) return;
    const std::vector<Entrance> entrances = directory.look_up(keys);
    for (std::size_t i = 0; i < open.size(); ++i) open[i]->pass(entrances[i]);
  }
}

}  // namespace

void fail_on_broken_link(std::int64_t id) {
  fail(Status::internal, "the links of the point with id {} are broken", id);
}

std::vector<Strand> sort_into_strands(std::vector<Node>& nodes) {
  const LocalLinks links(nodes);
  std::vector<char> is_sorted(nodes.size());
  std::vector<Node> sorted;
  sorted.reserve(nodes.size());
  std::vector<Strand> strands;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (is_sorted[i] != 0) continue;
    std::size_t head = i;
    bool is_loop = false;
    while (!is_loop && links.previous[head] != nowhere) {
      head = links.previous[head];
      is_loop = head == i;
    }
    const std::size_t first = sorted.size();
    for (std::size_t j = head; j != nowhere && is_sorted[j] == 0; j = links.next[j]) {
      is_sorted[j] = 1;
      sorted.push_back(nodes[j]);
    }
    strands.push_back({first, sorted.size() - first, is_loop});
  }
  nodes = std::move(sorted);
  return strands;
}

Continuations find_continuations(const Communicator& communicator, std::span<const Node> nodes,
                                 std::span<const Strand> strands) {
  std::vector<Entrance> entrances;
  std::vector<Trail> trails;
  for (std::size_t s = 0; s < strands.size(); ++s) {
    const auto [first, count, is_loop] = strands[s];
    if (is_loop) continue;
    const std::size_t last = strands[s].last();
    const Node& head = nodes[first];
    const Node& tail = nodes[last];
    entrances.push_back({key_of(head.id, 1), communicator.rank(), first, count, tail.next});
    entrances.push_back({key_of(tail.id, 0), communicator.rank(), last, count, head.previous});
    trails.push_back({s, 0, head.previous});
    trails.push_back({s, 1, tail.next});
  }
  follow(communicator, Directory(communicator, entrances), trails);

  Continuations result;
  result.ranges.resize(strands.size());
  for (const Trail& trail : trails) {
    const auto count = static_cast<std::size_t>(trail.count);
    result.ranges[trail.strand][trail.direction] = {result.owners.size(), count};
    for (std::size_t i = 0; i < count; ++i) {
      result.owners.push_back(trail.owners[i]);
      result.indices.push_back(trail.indices[i]);
    }
  }
  return result;
}

}  // namespace weft

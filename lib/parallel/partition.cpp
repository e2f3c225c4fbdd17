#include "parallel/partition.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "parallel/gather.h"
#include "parallel/graph.h"
#include "parallel/input.h"
#include "parallel/route.h"

namespace weft {
namespace {

std::vector<double> own_loads(std::span<const int> owners, std::span<const double> weights,
                              int parts) {
  std::vector<double> loads(parts);
  for (std::size_t i = 0; i < owners.size(); ++i) loads[owners[i]] += weights[i];
  return loads;
}

/// For each group that this rank has items of, the weight of that group's items on lower ranks.
/// Each group has a rank that adds these up.
std::vector<double> loads_below(const Communicator& communicator, std::span<const int> groups,
                                std::span<const double> loads) {
  std::vector<int> present(groups.begin(), groups.end());
  std::ranges::sort(present);
  present.erase(std::ranges::unique(present).begin(), present.end());
  std::vector<int> keepers;
  for (const int group : present) keepers.push_back(group % communicator.size());

  struct Load {
    int group;
    double weight;
  };
  const Route route(communicator, keepers);
  std::vector<double> sums(loads.size()), answers, below(loads.size());
  const auto load_of = [&](std::size_t i) { return Load{present[i], loads[present[i]]}; };
  for (const auto& [group, weight] : route.forward(load_of)) {
    answers.push_back(std::exchange(sums[group], sums[group] + weight));
  }
  route.back<double>(answers, [&](std::size_t i, double weight) { below[present[i]] = weight; });
  return below;
}

/// Lines the items up by group, and within a group in their order, and cuts that line into runs.
std::vector<int> runs_by_group(const Communicator& communicator, std::span<const int> groups,
                               int group_count, std::span<const double> weights, int parts) {
  std::vector<double> loads = own_loads(groups, weights, group_count);
  std::vector<double> before = loads_below(communicator, groups, loads);
  communicator.sum(loads);
  double total = 0;
  for (int group = 0; group < group_count; ++group) {
    before[group] += std::exchange(total, total + loads[group]);
  }
  std::vector<int> owners(weights.size());
  for (std::size_t i = 0; i < owners.size(); ++i) {
    const double middle = before[groups[i]] + weights[i] / 2;
    owners[i] = std::min(parts - 1, static_cast<int>(middle * parts / total));
    before[groups[i]] += weights[i];
  }
  return owners;
}

double greatest(const Communicator& communicator, std::span<const double> weights) {
  return communicator.max(weights.empty() ? 0 : std::ranges::max(weights));
}

struct Vertex {
  Id id;
  double weight;
  std::int64_t earlier_part;
};

/// Numbers the vertices by rising id, and returns the parts in the order that they came in.
std::vector<int> parts_of_gathered(std::span<const Vertex> vertices,
                                   std::vector<std::array<Id, 2>> edges, int parts) {
  std::vector<Id> ids(vertices.size());
  std::ranges::transform(vertices, ids.begin(), &Vertex::id);
  std::ranges::sort(ids);
  const IdIndex index(ids);

  Graph graph{.weights = std::vector<double>(ids.size())};
  std::vector<int> earlier(ids.size());
  for (const Vertex& vertex : vertices) {
    graph.weights[index.find(vertex.id)] = vertex.weight;
    earlier[index.find(vertex.id)] = static_cast<int>(vertex.earlier_part);
  }
  graph.neighbors = without_repeats(Links::grouped(ids.size(), [&](const auto& put) {
    for (const auto& [from, to] : edges) {
      if (from == to) continue;
      put(index.find(from), index.find(to));
      put(index.find(to), index.find(from));
    }
  }));
  edges = std::vector<std::array<Id, 2>>();

  std::vector<int> by_id = partition_graph(graph, parts);
  relabel_by_overlap(by_id, earlier, graph.weights, parts);
  std::vector<int> owners(vertices.size());
  for (std::size_t i = 0; i < owners.size(); ++i) owners[i] = by_id[index.find(vertices[i].id)];
  return owners;
}

}  // namespace

bool all_give(const Communicator& communicator, std::size_t count, std::size_t given,
              std::string_view name) {
  const bool some_give = on_any_rank(communicator, given > 0);
  if (some_give && given != count) {
    fail(Status::bad_argument, "rank {} has {} items and {} {}; give one for each, or none at all",
         communicator.rank(), count, given, name);
  }
  return some_give;
}

std::vector<double> usable_weights(const Context& context, std::size_t count,
                                   std::span<const double> weights, std::string_view item) {
  const Communicator& communicator = context.communicator();
  std::vector<double> usable(count, 1.0);
  if (!all_give(communicator, count, weights.size(), "weights")) return usable;
  require_finite(context, weights, "weight", item);
  for (std::size_t i = 0; i < count; ++i) {
    if (weights[i] >= 0) continue;
    fail(Status::bad_argument, "weight of {} {} on rank {} is {}, but cannot be negative", item,
         static_cast<std::int64_t>(i) + context.index_base(), communicator.rank(), weights[i]);
  }
  const double heaviest = greatest(communicator, weights);
  if (heaviest == 0) return usable;
  const int exponent = std::ilogb(heaviest);
  for (std::size_t i = 0; i < count; ++i) usable[i] = std::ldexp(weights[i], -exponent);
  return usable;
}

std::vector<int> block_parts(const Communicator& communicator, std::span<const double> weights,
                             int parts) {
  return runs_by_group(communicator, std::vector<int>(weights.size()), 1, weights, parts);
}

std::vector<int> orb_parts(const Communicator& communicator, Orb& cuts, InputVectors points,
                           std::span<const double> weights) {
  const int parts = cuts.parts();
  std::vector<int> owners = cuts.balance(communicator, points, weights);
  std::vector<double> loads = own_loads(owners, weights, parts);
  communicator.sum(loads);
  // Distinct points miss the balance by the drift that is allowed, and by a point for each cut.
  const double mean = std::accumulate(loads.begin(), loads.end(), 0.0) / parts;
  const double explained = 1.05 * mean + 2 * greatest(communicator, weights);
  if (std::ranges::max(loads) <= explained) return owners;
  return runs_by_group(communicator, owners, parts, weights, parts);
}

std::vector<int> metis_parts(const Communicator& communicator, const GraphShare& graph, int parts) {
  std::vector<int> owners(graph.ids.size());
  if (parts == 1) return owners;
  const Route to_first(communicator, owners);
  const Buffer<Vertex> vertices = to_first.forward([&](std::size_t i) {
    return Vertex{graph.ids[i], graph.weights[i], graph.earlier_parts[i]};
  });
  const bool is_first = communicator.rank() == 0;
  const std::vector<int> all = parts_of_gathered(
      vertices, gather(communicator, std::vector(graph.edges.begin(), graph.edges.end()), is_first),
      parts);
  to_first.back(std::span(all), [&](std::size_t i, int part) { owners[i] = part; });
  return owners;
}

double imbalance_of(const Communicator& communicator, std::span<const int> owners,
                    std::span<const double> weights, int parts) {
  std::vector<double> loads = own_loads(owners, weights, parts);
  communicator.sum(loads);
  const double total = std::accumulate(loads.begin(), loads.end(), 0.0);
  return total > 0 ? std::ranges::max(loads) * parts / total : 1;
}

}  // namespace weft

#include "tree/barnes_hut.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/threads.h"
#include "tree/essential.h"

namespace weft {
namespace {

/// Strength of one sign, gathered at its centre.
struct Lump {
  Vec3 centre{};
  double weight = 0;

  void absorb(const Lump& other) {
    if (other.weight == 0) return;
    weight += other.weight;
    centre += (other.weight / weight) * (other.centre - centre);
  }
};

/// A cell acts as a positive and a negative lump for each component of the strength. That keeps its
/// dipole when the signs are mixed, and lets the near-field kernel do all the work.
template <int Components>
struct Node : CellLinks {
  Box box{};
  Vec3 centre{};  ///< Of the absolute strength.
  std::array<Lump, 2 * Components> lumps{};

  bool stands_in_for(const Box& targets, double theta) const {
    const double side = box.longest_side();
    return side * side < theta * theta * squared_gap(targets, centre) &&
           squared_gap(targets, box) > 0;
  }
};

template <int Components>
std::vector<Node<Components>> summarise(const Problem& problem) {
  const std::span<const Cell> cells = problem.source_tree.cells();
  std::vector<Node<Components>> nodes(cells.size());
  for (std::size_t index = cells.size(); index-- > 0;) {
    const Cell& cell = cells[index];
    Node<Components>& node = nodes[index];
    node = {cell, cell.box};
    if (cell.is_leaf()) {
      for (int i = cell.first; i < cell.first + cell.count; ++i) {
        for (int c = 0; c < Components; ++c) {
          const double strength = problem.sources.strength[c][i];
          node.lumps[2 * c + (strength < 0 ? 1 : 0)].absorb(
              {problem.sources.at(i), std::abs(strength)});
        }
      }
    } else {
      for (int k = 0; k < 2 * Components; ++k) {
        for (const int child : {cell.children, cell.children + 1}) {
          node.lumps[k].absorb(nodes[child].lumps[k]);
        }
      }
    }
    Lump whole;
    for (const Lump& lump : node.lumps) whole.absorb(lump);
    node.centre = whole.weight > 0 ? whole.centre : cell.centre;
  }
  return nodes;
}

/// One thread's walk, for a leaf of targets at a time.
template <int Components>
class LeafWalker {
 public:
  LeafWalker(const Problem& problem, const PairLaw& law, double theta,
             std::span<const Node<Components>> nodes, const EssentialCells& essential)
      : problem_(problem),
        law_(law),
        theta_(theta),
        nodes_(nodes),
        roots_(essential.roots()),
        arrived_(essential.bodies()) {}

  void add_field(const Cell& leaf, int leaf_index, Columns& results) {
    const Run targets = run_of(problem_.targets, leaf);
    const auto own_cells = std::ssize(problem_.source_tree.cells());
    double work = 0;
    runs_.clear();
    pending_.assign(roots_.begin(), roots_.end());
    while (!pending_.empty()) {
      const int index = pending_.back();
      pending_.pop_back();
      if (index == leaf_index && problem_.targets_are_sources()) continue;
      const Node<Components>& node = nodes_[index];
      if (node.is_sealed() || node.stands_in_for(leaf.box, theta_)) {
        if (lump_count_ + 2 * Components > lumps_.rows()) work += flush_lumps(targets, results);
        append_lumps(node);
      } else if (node.is_leaf()) {
        runs_.push_back(run_of(index < own_cells ? problem_.sources : arrived_, node));
        work += node.count;
      } else {
        pending_.insert(pending_.end(), {node.children + 1, node.children});
      }
    }
    work += flush_lumps(targets, results);
    add_pairs(law_, targets, runs_, results);
    std::fill_n(results[work_column] + leaf.first, leaf.count, work + 1);
  }

 private:
  void append_lumps(const Node<Components>& node) {
    for (int k = 0; k < 2 * Components; ++k) {
      const auto& [centre, weight] = node.lumps[k];
      if (weight == 0) continue;
      for (int axis = 0; axis < 3; ++axis) lumps_[axis][lump_count_] = centre[axis];
      for (int c = 0; c < Components; ++c) lumps_[3 + c][lump_count_] = 0;
      lumps_[3 + k / 2][lump_count_++] = k % 2 == 0 ? weight : -weight;
    }
  }

  double flush_lumps(const Run& targets, Columns& results) {
    const Bodies bodies(lumps_);
    const Run all{&bodies, 0, std::exchange(lump_count_, 0)};
    add_pairs(law_, targets, std::span(&all, 1), results);
    return static_cast<double>(all.count);
  }

  const Problem& problem_;
  PairLaw law_;
  double theta_;
  std::span<const Node<Components>> nodes_;
  std::span<const int> roots_;
  Bodies arrived_;
  std::vector<int> pending_;
  std::vector<Run> runs_;
  Columns lumps_{3 + Components, 896};
  std::size_t lump_count_ = 0;
};

template <int Components>
void add_with(const Problem& problem, Precision precision, double theta, Columns& results) {
  auto nodes = problem.timers.time("upward", [&] { return summarise<Components>(problem); });
  const auto essential = problem.timers.time("exchange", [&] {
    EssentialCells cells(problem, [&](int index, const Box& targets) {
      return !nodes[index].stands_in_for(targets, theta);
    });
    cells.append_to(nodes);
    return cells;
  });

  const auto timer = problem.timers.time("near");
  const CellTree& tree = problem.target_tree;
  run_tasks(problem.context.threads(), tree.branches().size(), [&](std::size_t b, int /*thread*/) {
    LeafWalker<Components> walker(problem, problem.pair_law(precision), theta, nodes, essential);
    tree.for_each_leaf(tree.branches()[b], [&](const Cell& leaf, int index) {
      walker.add_field(leaf, index, results);
    });
  });
}

}  // namespace

void add_by_barnes_hut(const Problem& problem, Precision precision, double theta,
                       Columns& results) {
  if (problem.law == Law::laplace) {
    add_with<1>(problem, precision, theta, results);
  } else {
    add_with<3>(problem, precision, theta, results);
  }
}

}  // namespace weft

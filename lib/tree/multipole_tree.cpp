#include "tree/multipole_tree.h"

#include "base/threads.h"
#include "tree/strictness.h"
#include "tree/translations.h"

namespace weft {
namespace {

double squared_strength(const Run& run, Law law) {
  double sum = 0;
  for (int c = 0; c < strength_components(law); ++c) {
    for (const double value : std::span(run.bodies->strength[c] + run.first, run.count))
      sum += value * value;
  }
  return sum;
}

}  // namespace

MultipoleTree::MultipoleTree(const Problem& problem, const SeriesFormat& format,
                             const OrderRule& rule)
    : own_count_(static_cast<int>(problem.source_tree.cells().size())),
      cells_(own_count_),
      own_(format, own_count_),
      arrived_(format, 0),
      own_bodies_(problem.sources) {
  form_multipoles(problem);
  exchange(problem, rule);
}

void MultipoleTree::form_multipoles(const Problem& problem) {
  const auto timer = problem.timers.time("upward");
  const CellTree& tree = problem.source_tree;
  const std::span<const Cell> cells = tree.cells();
  const auto describe = [&](int index) {
    const Cell& cell = cells[index];
    double squared = 0;
    if (cell.is_leaf()) {
      squared = squared_strength(run_of(own_bodies_, cell), problem.law);
    } else {
      for (const int child : {cell.children, cell.children + 1})
        squared += cells_[child].squared_strength;
    }
    cells_[index] = {cell,
                     static_cast<float>(squared),
                     {cell.centre, cell.radius},
                     multipole_sizes(own_.format(), own_[index])};
  };

  for (int index = 0; index < tree.top().last; ++index) own_.clear(index);
  run_tasks(problem.context.threads(), tree.branches().size(), [&](std::size_t b, int /*thread*/) {
    const CellTree::Branch& branch = tree.branches()[b];
    CellTree::for_each_cell(branch, [&](int index) {
      const Cell& cell = cells[index];
      own_.clear(index);
      if (!cell.is_leaf()) return;
      add_to_multipoles(own_.format(), run_of(own_bodies_, cell), {cell.centre, cell.radius},
                        own_[index]);
    });
    add_to_parents(cells, branch.descendants, own_);
    for (int index = branch.descendants.last; index-- > branch.descendants.first;) describe(index);
  });
  add_to_parents(cells, tree.top(), own_);
  for (int index = tree.top().last; index-- > 0;) describe(index);
}

void MultipoleTree::exchange(const Problem& problem, const OrderRule& rule) {
  const auto timer = problem.timers.time("exchange");
  // The walk opens a source for targets no larger than itself. For a larger leaf it can evaluate
  // the multipoles at each point instead, which this test then covers too.
  Encounters scratch;
  std::vector<double> factors(own_count_);
  essential_.emplace(problem, [&](int index, const Box& targets) {
    const CellTree& tree = problem.source_tree;
    if (factors[index] == 0) factors[index] = strictness(tree, tree.cells()[index]);
    const auto& [centre, radius] = cells_[index].ball;
    const Encounter worst{squared_gap(targets, centre), radius, radius, cells_[index].sizes,
                          factors[index]};
    return !rule.serves(rule.order(worst, scratch));
  });
  essential_->append_to(cells_);
  arrived_ = SeriesRows(own_.format(), essential_->links().size());
  essential_->fetch_rows(own_[0], own_.format().row_bytes(), arrived_[0]);
  arrived_bodies_ = Bodies(essential_->bodies());
}

}  // namespace weft

#include "tree/fmm.h"

#include "base/threads.h"
#include "tree/multipole_tree.h"
#include "tree/near_field.h"
#include "tree/translations.h"
#include "tree/walk.h"

namespace weft {
namespace {

/// Passes the local series down to the leaves, and adds their fields to the results.
void add_far_field(const Problem& problem, SeriesRows& locals, Columns& results) {
  const CellTree& tree = problem.target_tree;
  add_from_parents(tree.cells(), tree.top(), locals);
  run_tasks(problem.context.threads(), tree.branches().size(), [&](std::size_t b, int /*thread*/) {
    add_from_parents(tree.cells(), tree.branches()[b].descendants, locals);
    CellTree::for_each_cell(tree.branches()[b], [&](int index) {
      const Cell& cell = tree.cells()[index];
      if (!cell.is_leaf()) return;
      add_local_field(locals.format(), locals[index], {cell.centre, cell.radius},
                      run_of(problem.targets, cell), results);
    });
  });
}

}  // namespace

Columns sum_by_multipoles(const Problem& problem, Precision precision, const OrderRule& rule) {
  const SeriesFormat format{problem.law, precision, rule.degree};
  const MultipoleTree sources(problem, format, rule);
  SeriesRows locals(format, problem.target_tree.cells().size());
  Columns results;
  NearLists near;
  problem.timers.time("far", [&] {
    results = problem.zero_results();
    near = walk(problem, sources, rule, locals, results);
  });
  problem.timers.time("downward", [&] { add_far_field(problem, locals, results); });
  problem.timers.time("near", [&] { add_near_field(problem, precision, sources, near, results); });
  return results;
}

}  // namespace weft

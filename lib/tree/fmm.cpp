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
  const auto timer = problem.timers.time("downward");
  const CellTree& tree = problem.target_tree;
  add_from_parents(tree.cells(), tree.top(), locals);
  run_tasks(problem.context.threads(), tree.branches().size(), [&](std::size_t b, int /*thread*/) {
    add_from_parents(tree.cells(), tree.branches()[b].descendants, locals);
    tree.for_each_leaf(tree.branches()[b], [&](const Cell& cell, int index) {
      add_local_field(locals.format(), locals[index], {cell.centre, cell.radius},
                      run_of(problem.targets, cell), results);
    });
  });
}

}  // namespace

void add_other_leaves(const Problem& problem, const PairLaw& pairs, const OrderRule& rule,
                      Columns& results) {
  const SeriesFormat format{problem.law, pairs.precision, rule.degree};
  const MultipoleTree sources(problem, format, rule);
  const std::size_t cells = problem.target_tree.cells().size();
  Locals locals{{format, cells}, taylor_rows(format, rule, cells)};
  const NearLists near = walk(problem, sources, rule, locals, results);
  add_far_field(problem, locals.harmonic, results);
  if (rule.has_taylor_series()) add_far_field(problem, locals.taylor, results);
  add_near_field(problem, pairs, sources, near, results);
}

}  // namespace weft

#include "tree/walk.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/threads.h"
#include "tree/branch_free.h"
#include "tree/softened_series.h"
#include "tree/strictness.h"
#include "tree/translations.h"
#include "tree/triage.h"

namespace weft {
namespace {

/// What all threads share. Each target cell is written by one thread only.
struct Walk {
  const Problem& problem;
  const MultipoleTree& sources;
  const OrderRule& rule;
  Locals& locals;
  Columns& results;
  std::span<const Cell> targets = problem.target_tree.cells();
  /// What an operation of a translation costs, in pairs of the near field, as measured.
  double operation = problem.law == Law::laplace ? 1.0 / 13 : 1.0 / 6;

  double cost(Orders orders) const { return operation * translation_costs.of(orders); }
};

/// A target cell that is yet to be visited, and what its ancestors left for it.
struct Visit {
  int cell;
  std::size_t first, last;  ///< The source cells that are still open, in the walker's stack.
  double work;              ///< For each of its points.
};

/// One thread's walk.
class Walker {
 public:
  explicit Walker(const Walk& walk)
      : walk_(walk),
        sources_(walk.sources.cells()),
        softened_(walk.locals.taylor.format(), walk.rule.softening) {
    constexpr std::size_t usual = 512;  // Growing from nothing would take ten allocations each.
    for (Buffer<int>* list : {&stack_, &queue_, &partners_}) list->reserve(4 * usual);
    accepted_.reserve(usual);
    far_.reserve(usual);
    pending_.reserve(64);
    ends_.reserve(64);
  }

  /// Visits one cell that has children, and returns the sources that it leaves to them.
  std::vector<int> visit_parent(int cell, std::span<const int> open, double& work) {
    stack_.clear();
    work += visit(cell, open);
    return {stack_.begin(), stack_.end()};
  }

  /// Visits a cell and all below it, and lists the leaves with their partners.
  void visit_branch(int root, std::span<const int> open, double work,
                    std::span<NearLists::Leaf> leaves, std::vector<int>& storage) {
    stack_.assign(open.begin(), open.end());
    pending_.assign(1, {root, 0, open.size(), work});
    partners_.clear();
    ends_.clear();
    while (!pending_.empty()) {
      Visit next = pending_.back();
      pending_.pop_back();
      stack_.resize(next.last);
      next.work += visit(next.cell, std::span(stack_).subspan(next.first));

      const Cell& cell = walk_.targets[next.cell];
      if (cell.is_leaf()) {
        const auto partners = std::span(stack_).subspan(next.last);
        partners_.insert(partners_.end(), partners.begin(), partners.end());
        std::size_t points = 0;
        for (const int partner : partners) points += sources_[partner].count;
        next.work += static_cast<double>(points);
        std::fill_n(walk_.results[work_column] + cell.first, cell.count, next.work + point_work());
        leaves[ends_.size()].cell = next.cell;
        ends_.push_back(partners_.size());
      } else {
        pending_.push_back({cell.children + 1, next.last, stack_.size(), next.work});
        pending_.push_back({cell.children, next.last, stack_.size(), next.work});
      }
    }
    storage.assign(partners_.begin(), partners_.end());
    for (std::size_t i = 0, first = 0; i < leaves.size(); first = ends_[i++]) {
      leaves[i].partners = std::span(storage).subspan(first, ends_[i] - first);
    }
  }

 private:
  struct Accepted {
    int cell;
    Orders orders;
    int double_order;
  };

  /// What a point costs outside the walk: sorting, sampling, and the series of its own leaf.
  double point_work() const {
    return 200 + walk_.cost({walk_.rule.degree, walk_.rule.taylor_degree / 2}) / 3;
  }

  /// Deals with the open sources, and pushes on the stack those that are left for the cell's
  /// children or, at a leaf, for the near field. Returns the work for each point.
  double visit(int index, std::span<const int> open) {
    const Cell& target = walk_.targets[index];
    const bool is_softened = walk_.rule.has_taylor_series();
    walk_.locals.harmonic.clear(index);
    if (is_softened) walk_.locals.taylor.clear(index);
    queue_.assign(open.begin(), open.end());
    accepted_.clear();
    work_ = 0;
    squared_terms_ = 0;
    const double factor = strictness(walk_.problem.target_tree, target);
    Encounters& encounters = triage_.encounters;
    for (std::size_t next = 0; next < queue_.size(); next += triage_.count) {
      const std::size_t count = std::min<std::size_t>(Encounters::capacity, queue_.size() - next);
      triage_.gather(sources_, std::span(queue_).subspan(next, count), target, factor);
      for (int i = 0; is_softened && i < triage_.count; ++i) {
        encounters.set_moments(i, walk_.sources.moment_sizes(triage_.cell[i]), factor);
      }
      walk_.rule.choose(encounters, triage_.count);
      for (int i = 0; is_softened && i < triage_.count; ++i) {
        if (shares_points(target, triage_.cell[i])) encounters.order[i] = walk_.rule.degree + 1;
      }
      triage_.sort_out(target, walk_.rule.degree);
      follow_triage(index);
    }
    translate(index);
    if (walk_.locals.harmonic.format().precision == Precision::single) {
      walk_.results[terms_column][target.first] += squared_terms_ * target.count;
    }
    return work_ / target.count;
  }

  /// A softened series may converge even so, but a point must leave itself out.
  bool shares_points(const Cell& target, int cell) const {
    const SourceCell& source = sources_[cell];
    return all_of(walk_.problem.targets_are_sources(), walk_.sources.is_own(cell),
                  source.first < target.first + target.count,
                  target.first < source.first + source.count) != 0;
  }

  /// Moves the sources of a batch to the stack, the queue and the accepted ones.
  void follow_triage(int index) {
    auto left = make_room(stack_, triage_.count);
    Triage::for_each(triage_.left, [&](int place) { *left++ = triage_.cell[place]; });
    stack_.erase(left, stack_.end());
    auto opened = make_room(queue_, 2 * triage_.count);
    Triage::for_each(triage_.opened, [&](int place) {
      const int child = triage_.children[place];
      *opened++ = child;
      *opened++ = child + 1;
    });
    queue_.erase(opened, queue_.end());
    Triage::for_each(triage_.doubtful, [&](int place) { refuse(index, triage_.cell[place]); });

    const double points = walk_.targets[index].count;
    auto accepted = make_room(accepted_, triage_.count);
    double work = 0;
    Triage::for_each(triage_.served, [&](int place) {
      const int cell = triage_.cell[place];
      const Orders orders = triage_.encounters.orders(place);
      const double cost = walk_.cost(orders);
      if (sources_[cell].count * points > cost || sources_[cell].is_sealed()) {
        *accepted++ = {cell, orders, triage_.encounters.double_order[place]};
        work += cost;
      } else {
        refuse(index, cell);
      }
    });
    accepted_.erase(accepted, accepted_.end());
    work_ += work;
  }

  /// Deals with a source that has no order, or whose pairs cost less than its series.
  void refuse(int index, int cell) {
    const Cell& target = walk_.targets[index];
    const SourceCell& source = sources_[cell];
    if (is_lopsided(target, source) && meet_pointwise(index, cell)) return;
    if (!source.is_leaf() && (target.is_leaf() || source.ball.radius > target.radius)) {
      queue_.push_back(source.children);
      queue_.push_back(source.children + 1);
    } else {
      stack_.push_back(cell);
    }
  }

  /// Whether one of the two is a leaf so wide that opening the other would not help, or the source
  /// cannot be opened for it.
  static bool is_lopsided(const Cell& target, const SourceCell& source) {
    if (target.is_leaf()) {
      return source.is_sealed() ||
             (target.radius > lopsided * source.ball.radius && source.count > target.count);
    }
    return source.is_leaf() && !source.is_sealed() && source.ball.radius > lopsided * target.radius;
  }

  /// Takes the wide cell's points one by one against the other's series, if that is right and pays.
  bool meet_pointwise(int index, int cell) {
    const Cell& target = walk_.targets[index];
    if (shares_points(target, cell)) return false;
    const SourceCell& source = sources_[cell];
    const SeriesFormat& format = walk_.locals.harmonic.format();
    const Run targets = run_of(walk_.problem.targets, target);
    const Run points = target.is_leaf() ? targets : walk_.sources.bodies(cell);
    const Ball ball = target.is_leaf() ? source.ball : Ball{target.centre, target.radius};

    double nearest = Box::infinity;
    for (std::size_t i = points.first; i < points.last(); ++i) {
      nearest = std::min(nearest, squared_norm(points.bodies->at(i) - ball.centre));
    }
    const Orders orders = pointwise_orders(target, cell, nearest);
    const auto [order, taylor_order] = orders;
    // In pairs: a harmonic at a point costs about half of one, a Taylor term more, and the set-up
    // as much as 8 points.
    const double cost =
        (0.45 * coefficient_count(order) + (taylor_order > 0 ? term_count(taylor_order) : 0)) *
        format.components() * (static_cast<double>(points.count) + 8);
    const bool pays = cost < static_cast<double>(source.count) * target.count;
    if (!source.is_sealed() && !(walk_.rule.serves(order) && pays)) return false;

    const TaylorOrder cut{taylor_order, order > 0};
    if (target.is_leaf()) {
      if (order > 0) {
        add_multipole_field(format, order, walk_.sources.multipoles(cell), ball, targets,
                            walk_.results);
      }
      if (taylor_order > 0) {
        softened_.add_field(cut, walk_.sources.moments(cell), ball, targets, walk_.results);
      }
    } else {
      if (order > 0) add_to_locals(format, order, points, ball, walk_.locals.harmonic[index]);
      if (taylor_order > 0) softened_.add_to_locals(cut, points, ball, walk_.locals.taylor[index]);
    }
    work_ += cost;
    squared_terms_ += squared_term(source, nearest, orders);
    return true;
  }

  /// `nearest` is the least squared distance from the wide cell's points to the other's centre.
  Orders pointwise_orders(const Cell& target, int cell, double nearest) {
    const OrderRule& rule = walk_.rule;
    const SourceCell& source = sources_[cell];
    Encounter encounter{nearest, source.ball.radius, 0, source.sizes};
    if (!target.is_leaf()) {
      const double total = total_strength(walk_.sources.bodies(cell));
      encounter = {nearest, target.radius, target.radius, {total, 0, 0}, 1, {total, 0}};
    } else if (rule.has_taylor_series()) {
      encounter.moments = walk_.sources.moment_sizes(cell);
    }
    if (rule.serves(rule.order(encounter, single_)) || !source.is_sealed()) {
      return single_.orders(0);
    }
    // The owner sealed the cell by this same rule, for the worst place in a box around the leaf.
    return {rule.softening * rule.softening < 0.1 * nearest ? rule.degree : 0, rule.taylor_degree};
  }

  /// What the rounding of single precision grows with.
  double squared_term(const SourceCell& source, double squared_distance, Orders orders) const {
    if (orders.harmonic == 0) squared_distance += walk_.rule.softening * walk_.rule.softening;
    return source.squared_strength / (squared_distance * squared_distance);
  }

  double total_strength(const Run& run) const {
    double total = 0;
    for (int c = 0; c < strength_components(walk_.problem.law); ++c) {
      for (std::size_t i = run.first; i < run.last(); ++i) {
        total += std::abs(run.bodies->strength[c][i]);
      }
    }
    return total;
  }

  /// A batch of lanes runs at its highest order, so like orders go together, and 0 comes last.
  void translate(int index) {
    const Cell& target = walk_.targets[index];
    const OrderRule& rule = walk_.rule;
    std::array<int, highest_degree + 1> places{};
    std::array<int, highest_degree + 1> taylor_places{};
    for (const auto [cell, orders, double_order] : accepted_) {
      ++places[orders.harmonic];
      if (orders.taylor > 0) ++taylor_places[orders.taylor];
    }
    const auto count_to_places = [](auto& counts, int degree) {
      for (int order = degree, place = 0; order >= 0; --order) {
        place += std::exchange(counts[order], place);
      }
      return counts[0];
    };
    far_.resize(count_to_places(places, rule.degree));
    softened_far_.resize(count_to_places(taylor_places, rule.taylor_degree));
    double squared_terms = 0;
    for (const auto [cell, orders, double_order] : accepted_) {
      const auto [order, taylor_order] = orders;
      const Ball& ball = sources_[cell].ball;
      const Vec3 offset = target.centre - ball.centre;
      squared_terms += squared_term(sources_[cell], squared_norm(offset), orders);
      if (order > 0) {
        far_[places[order]++] = {walk_.sources.multipoles(cell), offset, ball.radius, order,
                                 double_order};
      }
      if (taylor_order == 0) continue;
      softened_far_[taylor_places[taylor_order]++] = {
          walk_.sources.moments(cell), offset, ball.radius, {taylor_order, order > 0}};
    }
    squared_terms_ += squared_terms;
    SeriesRows& locals = walk_.locals.harmonic;
    add_far_sources(locals.format(), far_, target.radius, locals[index]);
    if (!rule.has_taylor_series()) return;
    softened_.add_far_sources(softened_far_, target.radius, walk_.locals.taylor[index]);
  }

  Triage triage_;
  Encounters single_;
  const Walk& walk_;
  std::span<const SourceCell> sources_;
  SoftenedSeries softened_;
  std::vector<Visit> pending_;
  Buffer<int> stack_, queue_, partners_;
  std::vector<std::size_t> ends_;  ///< Of each leaf's partners.
  Buffer<Accepted> accepted_;
  Buffer<FarSource> far_;
  Buffer<SoftenedSource> softened_far_;
  double work_ = 0;
  double squared_terms_ = 0;  ///< At each point of the cell that is being visited.
};

}  // namespace

NearLists walk(const Problem& problem, const MultipoleTree& sources, const OrderRule& rule,
               Locals& locals, Columns& results) {
  const auto timer = problem.timers.time("far");
  const CellTree& tree = problem.target_tree;
  if (tree.cells().empty()) return {};
  const int threads = problem.context.threads();
  const Walk shared{problem, sources, rule, locals, results};
  std::vector<Walker> walkers;
  walkers.reserve(threads);
  for (int thread = 0; thread < threads; ++thread) walkers.emplace_back(shared);

  // The top goes level by level. Each of its cells gets its open sources and work from its parent.
  std::vector<std::vector<int>> open(tree.top().last);
  std::vector<double> work(tree.top().last);
  open[0].assign(sources.roots().begin(), sources.roots().end());
  for (const CellTree::Range level : tree.top_levels()) {
    run_tasks(threads, level.last - level.first, [&](std::size_t i, int thread) {
      const int cell = level.first + static_cast<int>(i);
      const int child = tree.cells()[cell].children;
      if (child == 0 || child >= tree.top().last) return;
      open[child] = open[child + 1] = walkers[thread].visit_parent(cell, open[cell], work[cell]);
      work[child] = work[child + 1] = work[cell];
    });
  }

  NearLists lists;
  lists.storage.resize(tree.branches().size());
  // A branch has one leaf more than it has pairs of children.
  std::vector<std::size_t> starts(tree.branches().size() + 1);
  for (std::size_t b = 0; b < tree.branches().size(); ++b) {
    const auto [first, last] = tree.branches()[b].descendants;
    starts[b + 1] = starts[b] + (last - first) / 2 + 1;
  }
  lists.leaves.resize(starts.back());
  run_tasks(threads, tree.branches().size(), [&](std::size_t b, int thread) {
    const int root = tree.branches()[b].root;
    const auto leaves = std::span(lists.leaves).subspan(starts[b], starts[b + 1] - starts[b]);
    walkers[thread].visit_branch(root, open[root], work[root], leaves, lists.storage[b]);
  });
  return lists;
}

}  // namespace weft

#include "solvers/contours/induction.h"

#include <numeric>

namespace weft::plane {
namespace {

bool sums_directly(Method method, std::size_t elements, std::size_t targets) {
  // The hierarchy costs about as much as 80 direct sums for an element, and 200 for a target.
  const bool is_cheaper = elements * targets < 80 * elements + 200 * targets;
  return method == Method::direct || (method == Method::automatic && is_cheaper);
}

/// The even number of terms that cuts the error of `terms` by a factor.
int terms_to_gain(int terms, double factor) {
  const double more = std::min(std::log(factor) / std::log(gain_per_term), 100.0);
  return std::clamp(terms + 2 * static_cast<int>(std::ceil(more / 2)), 6, most_terms);
}

/// With eight terms, the worst shapes that do not cancel have an error of under 9e-4.
int terms_for(double tolerance) { return terms_to_gain(8, 9e-4 / tolerance); }

/// This rank's subtrees, the dearest first. Each goes to the rank that has the least work so far.
std::vector<int> deal(const Communicator& ranks, std::span<const std::int64_t> work) {
  std::vector<int> dearest(work.size());
  std::iota(dearest.begin(), dearest.end(), 0);
  std::ranges::stable_sort(dearest, std::greater(), [&](int s) { return work[s]; });
  std::vector<std::int64_t> loads(ranks.size());
  std::vector<int> mine;
  for (const int s : dearest) {
    const auto least = std::ranges::min_element(loads);
    *least += work[s];
    if (least - loads.begin() == ranks.rank()) mine.push_back(s);
  }
  return mine;
}

/// The velocities in the tree's order. If `work` is empty, the subtrees are dealt by their sizes,
/// and it gets what they cost.
std::vector<Point> sum_once(const Team& team, const Sources& sources, const Targets& targets,
                            const Background& background, std::vector<std::int64_t>& work) {
  const std::span<const int> roots = targets.tree.subtrees();
  const bool is_first = work.empty();
  if (is_first) {
    for (const int root : roots) work.push_back(targets.tree[root].count);
  }
  std::vector<Point> velocities(targets.points.size());
  std::vector<std::int64_t> counted(roots.size());
  team.timers.time("downward", [&] {
    const std::vector<int> mine = deal(team.ranks, work);
    run_tasks(team.threads, mine.size(), [&](std::size_t task, int /*thread*/) {
      const int root = roots[mine[task]];
      counted[mine[task]] = add_velocities(sources, targets, root, velocities);
      const CellLinks& links = targets.tree[root];
      for (int i = links.first; background.exists() && i < links.first + links.count; ++i) {
        velocities[i] -= background.velocity(targets.points[i]);
      }
    });
  });

  // Each number is zero on all ranks but one, so these sums round nothing.
  const auto timer = team.timers.time("exchange");
  team.ranks.sum(std::span(reinterpret_cast<double*>(velocities.data()), 2 * velocities.size()));
  if (is_first) {
    team.ranks.sum(std::span(counted));
    work = std::move(counted);
  }
  return velocities;
}

double root_mean_square(std::span<const Point> values) {
  double sum = 0;
  for (const Point value : values) sum += dot(value, value);
  return std::sqrt(sum / static_cast<double>(values.size()));
}

/// The root mean square of the error. Evenly spaced samples stand for all the targets, and the
/// fastest of each eighth for itself, since where the flow falls off steeply it may outweigh them.
double sampled_error(const Team& team, const Sources& sources, const Targets& targets,
                     const Background& background, std::span<const Point> velocities) {
  constexpr std::size_t batch = 8;
  // At the nodes the error is spread evenly. Among other targets, a few may hold most of it.
  const std::size_t spaced = &targets.tree == &sources.tree() ? batch : 5 * batch;
  std::vector<Point> points;
  std::vector<Point> errors;
  const auto sample = [&](std::size_t i) {
    points.push_back(targets.points[i]);
    errors.push_back(-velocities[i]);
    if (background.exists()) errors.back() -= background.velocity(points.back());
  };
  const std::size_t count = velocities.size();
  for (std::size_t s = 0; s < spaced; ++s) sample((2 * s + 1) * count / (2 * spaced));
  for (std::size_t s = 0; s < batch; ++s) {
    const auto part = velocities.subspan(s * count / batch, (count + batch - 1) / batch);
    sample(std::ranges::max_element(part, {}, [](Point w) { return dot(w, w); }) - part.begin() +
           s * count / batch);
  }

  const auto timer = team.timers.time("downward");
  run_tasks(team.threads, points.size() / batch, [&](std::size_t b, int /*thread*/) {
    add_directly(sources, std::span(points).subspan(b * batch, batch),
                 std::span(errors).subspan(b * batch, batch));
  });
  return std::hypot(root_mean_square(std::span(errors).first(spaced)),
                    root_mean_square(std::span(errors).last(batch)) *
                        std::sqrt(batch / static_cast<double>(count)));
}

/// Where the contours all but cancel, as in a thin ring or outside a shielded vortex, the usual
/// number of terms is too few. So the result is checked, and the sum repeated with more.
std::vector<Point> sum_to_tolerance(const Team& team, Sources& sources,
                                    std::span<const Point> nodes, const Targets& targets,
                                    const SumSettings& settings, std::vector<std::int64_t>& work) {
  constexpr double margin = 8;  // For errors that the samples miss.
  const bool is_direct = sums_directly(settings.method, nodes.size(), targets.points.size());
  double last_error = std::numeric_limits<double>::infinity();
  for (int terms = is_direct ? 0 : terms_for(settings.tolerance);;) {
    team.timers.time("upward", [&] { sources.place(nodes, terms, team.threads); });
    std::vector<Point> velocities = sum_once(team, sources, targets, settings.background, work);
    if (is_direct || terms == most_terms) return velocities;
    // Ranks on different processors may round it differently, and must all decide alike.
    const double error =
        team.ranks.max(sampled_error(team, sources, targets, settings.background, velocities));
    const double allowed = settings.tolerance * root_mean_square(velocities) / margin;
    if (!(error > allowed)) return velocities;
    // An error that more terms have not cut is rounding, which is least with the most terms.
    terms = error > last_error / 2 ? most_terms : terms_to_gain(terms, 4 * error / allowed);
    last_error = error;
  }
}

std::vector<Point> unsorted(const BoxTree& tree, std::span<const Point> sorted) {
  std::vector<Point> values(sorted.size());
  for (std::size_t i = 0; i < sorted.size(); ++i) values[tree.order()[i]] = sorted[i];
  return values;
}

Sources sources_of(const Team& team, const Polygons& polygons, int most_in_leaf) {
  const auto timer = team.timers.time("tree");
  return {polygons, most_in_leaf, team.threads};
}

}  // namespace

NodeInduction::NodeInduction(const Team& team, const Polygons& polygons,
                             const SumSettings& settings)
    : team_(team), settings_(settings), sources_(sources_of(team, polygons, leaf_size)) {}

std::vector<Point> NodeInduction::operator()(std::span<const Point> nodes) {
  if (nodes.empty()) return {};
  const Targets targets{sources_.tree(), sources_.extents(), sources_.starts()};
  if (work_.empty()) {
    return unsorted(targets.tree,
                    sum_to_tolerance(team_, sources_, nodes, targets, settings_, work_));
  }
  team_.timers.time("upward", [&] { sources_.place(nodes, sources_.terms(), team_.threads); });
  return unsorted(targets.tree, sum_once(team_, sources_, targets, settings_.background, work_));
}

std::vector<Point> induce(const Team& team, const Polygons& polygons, const SumSettings& settings,
                          std::span<const Point> targets) {
  if (polygons.nodes.empty() || targets.empty()) return std::vector<Point>(targets.size());
  if (std::ranges::equal(targets, polygons.nodes)) {
    return NodeInduction(team, polygons, settings)(targets);
  }
  const bool is_direct = sums_directly(settings.method, polygons.nodes.size(), targets.size());
  Sources sources =
      sources_of(team, polygons, is_direct ? std::numeric_limits<int>::max() : leaf_size);
  const SortedPoints sorted =
      team.timers.time("tree", [&] { return SortedPoints(targets, leaf_size, team.threads); });
  std::vector<std::int64_t> work;
  return unsorted(sorted.tree,
                  sum_to_tolerance(team, sources, polygons.nodes,
                                   {sorted.tree, sorted.extents, sorted.points}, settings, work));
}

double rounding_speed(const Polygons& polygons) {
  double scale = 0;
  for (std::size_t p = 0; p < polygons.size(); ++p) {
    scale += std::abs(polygons.strengths[p]) * (perimeter(polygons[p]) + length(polygons[p][0]));
  }
  return std::numeric_limits<double>::epsilon() * scale;
}

}  // namespace weft::plane

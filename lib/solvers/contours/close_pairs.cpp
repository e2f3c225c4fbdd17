#include "solvers/contours/close_pairs.h"

#include "solvers/contours/box_tree.h"

namespace weft::plane {
namespace {

/// Consecutive elements lie together already, so the tree need only sort short arcs of them.
constexpr int arc_elements = 8;

struct Arc {
  int first, count;
  int end;  ///< The node at which its last element ends.
  Rectangle bounds{};

  int end_of(int element) const { return element + 1 == first + count ? end : element + 1; }
};

std::vector<Arc> arcs_of(const Polygons& polygons) {
  std::vector<Arc> arcs;
  arcs.reserve(polygons.nodes.size() / arc_elements + polygons.size());
  for (std::size_t p = 0; p < polygons.size(); ++p) {
    const auto start = static_cast<int>(polygons.starts[p]);
    const auto stop = static_cast<int>(polygons.starts[p + 1]);
    for (int first = start; first < stop; first += arc_elements) {
      const int count = std::min(arc_elements, stop - first);
      Arc arc{first, count, first + count == stop ? start : first + count};
      arc.bounds = Rectangle(std::span(polygons.nodes).subspan(first, count));
      arc.bounds.include(polygons.nodes[arc.end]);
      arcs.push_back(arc);
    }
  }
  return arcs;
}

std::vector<Point> centres_of(std::span<const Arc> arcs) {
  std::vector<Point> centres(arcs.size());
  std::ranges::transform(arcs, centres.begin(), [](const Arc& arc) { return arc.bounds.centre(); });
  return centres;
}

class ArcTree {
 public:
  ArcTree(const Polygons& polygons, int threads)
      : arcs_(arcs_of(polygons)), tree_(centres_of(arcs_), 4, threads), bounds_(tree_.size()) {
    tree_.upwards(1, [&](int box) {
      const CellLinks& links = tree_[box];
      if (links.is_leaf()) {
        for (int i = 0; i < links.count; ++i) bounds_[box].include(arc(links.first + i).bounds);
      } else {
        bounds_[box] = bounds_[links.children];
        bounds_[box].include(bounds_[links.children + 1]);
      }
    });
  }

  std::span<const int> subtrees() const { return tree_.subtrees(); }

  /// Visits the pairs of an arc of `box` and one of `other` that is within reach and not before it.
  template <class Visit>
  void for_each_near(int box, int other, double reach, const Visit& visit) const {
    const CellLinks& a = tree_[box];
    const CellLinks& b = tree_[other];
    if (b.first + b.count <= a.first || !bounds_[box].is_within(reach, bounds_[other])) return;
    if (!b.is_leaf() && (a.is_leaf() || b.count >= a.count)) {
      for_each_near(box, b.children, reach, visit);
      for_each_near(box, b.children + 1, reach, visit);
    } else if (!a.is_leaf()) {
      for_each_near(a.children, other, reach, visit);
      for_each_near(a.children + 1, other, reach, visit);
    } else {
      for (int i = a.first; i < a.first + a.count; ++i) {
        for (int j = std::max(i, b.first); j < b.first + b.count; ++j) {
          if (arc(i).bounds.is_within(reach, arc(j).bounds)) visit(arc(i), arc(j));
        }
      }
    }
  }

 private:
  const Arc& arc(int place) const { return arcs_[tree_.order()[place]]; }

  std::vector<Arc> arcs_;
  BoxTree tree_;
  std::vector<Rectangle> bounds_;
};

/// Whether each element leads further than `reach` the same way along one axis, as most arcs' do.
/// None of them then comes within reach of another that is not its neighbour.
bool runs_one_way(std::span<const Point> nodes, const Arc& arc, double reach) {
  Rectangle steps;
  for (int i = arc.first; i < arc.first + arc.count; ++i) {
    steps.include(nodes[arc.end_of(i)] - nodes[i]);
  }
  return std::max({steps.left, -steps.right, steps.bottom, -steps.top}) > reach;
}

template <class Visit>
void for_each_close_pair(std::span<const Point> nodes, const Arc& one, const Arc& other,
                         double reach, const Visit& visit) {
  if (&one == &other && runs_one_way(nodes, one, reach)) return;
  for (int i = one.first; i < one.first + one.count; ++i) {
    const Rectangle own(nodes[i], nodes[one.end_of(i)]);
    if (!own.is_within(reach, other.bounds)) continue;
    for (int j = &one == &other ? i + 2 : other.first; j < other.first + other.count; ++j) {
      if (!own.is_within(reach, {nodes[j], nodes[other.end_of(j)]})) continue;
      if (one.end_of(i) == j || other.end_of(j) == i) continue;
      visit(ElementPair{std::min(i, j), std::max(i, j)});
    }
  }
}

double distance_to_segment(Point point, Point a, Point b) {
  const Point d = b - a;
  const double along = dot(point - a, d);
  if (along <= 0) return length(point - a);
  return along >= dot(d, d) ? length(point - b) : std::abs(cross(d, point - a)) / length(d);
}

}  // namespace

std::vector<ElementPair> close_pairs(const Polygons& polygons, double reach, int threads,
                                     const std::function<bool(ElementPair)>& passes) {
  const ArcTree arcs(polygons, threads);
  std::vector<std::vector<ElementPair>> found(arcs.subtrees().size());
  run_tasks(threads, found.size(), [&](std::size_t task, int /*thread*/) {
    const auto keep = [&](ElementPair pair) {
      if (passes(pair)) found[task].push_back(pair);
    };
    arcs.for_each_near(arcs.subtrees()[task], 0, reach, [&](const Arc& one, const Arc& other) {
      for_each_close_pair(polygons.nodes, one, other, reach, keep);
    });
  });
  std::vector<ElementPair> all;
  for (const auto& pairs : found) all.insert(all.end(), pairs.begin(), pairs.end());
  return all;
}

bool segments_meet(Point a, Point b, Point c, Point d) {
  const auto straddles = [](Point from, Point to, Point one, Point other) {
    const auto [least, most] =
        std::minmax({cross(to - from, one - from), cross(to - from, other - from)});
    return least <= 0 && most >= 0;
  };
  return Rectangle(a, b).is_within(0, {c, d}) && straddles(a, b, c, d) && straddles(c, d, a, b);
}

double segment_distance(Point a, Point b, Point c, Point d) {
  if (segments_meet(a, b, c, d)) return 0;
  return std::min({distance_to_segment(a, c, d), distance_to_segment(b, c, d),
                   distance_to_segment(c, a, b), distance_to_segment(d, a, b)});
}

}  // namespace weft::plane

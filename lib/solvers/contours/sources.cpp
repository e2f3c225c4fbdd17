#include "solvers/contours/sources.h"

namespace weft::plane {
namespace {

std::vector<Point> midpoints(std::span<const Point> nodes, std::span<const int> ends) {
  std::vector<Point> points(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) points[i] = 0.5 * (nodes[i] + nodes[ends[i]]);
  return points;
}

}  // namespace

Sources::Sources(const Polygons& polygons, int most_in_leaf, int threads)
    : strengths_(polygons.strengths),
      ends_(polygons.ends()),
      owners_(polygons.owners()),
      tree_(midpoints(polygons.nodes, ends_), most_in_leaf, threads),
      extents_(tree_),
      starts_(ends_.size()),
      elements_(ends_.size()),
      units_(polygons) {}

NearError Sources::near_error() const {
  if (terms_ == 0 || terms_ > 26) return NearError::rounding;
  return terms_ <= 16 ? NearError::about_1e7 : NearError::under_1e12;
}

void Sources::place(std::span<const Point> nodes, int terms, int threads) {
  terms_ = terms;
  float_elements_.resize(near_error() == NearError::about_1e7 ? elements_.size() : 0);
  outers_.clear();
  outers_.resize(offset(static_cast<int>(tree_.size())));
  tree_.upwards(threads, [&](int box) {
    if (tree_[box].is_leaf()) {
      place_leaf(box, nodes);
    } else {
      extents_.fit_parent(box, tree_[box].children);
    }
    if (terms > 0) expand(box);
  });

  // Around closed contours A vanishes. Its rounding would not fade with distance, as B does.
  for (int k = 0; k < terms; ++k) std::fill_n(outers_.begin() + doubles_per_term * k, 2, 0.0);
}

void Sources::place_leaf(int box, std::span<const Point> nodes) {
  const CellLinks& leaf = tree_[box];
  const auto order = tree_.order().subspan(leaf.first, leaf.count);
  int place = leaf.first;
  for (const int i : order) {
    starts_[place] = nodes[i];
    const Element element = Element::between(nodes[i], nodes[ends_[i]], strengths_[owners_[i]]);
    if (!float_elements_.empty()) float_elements_[place] = units_.row(element);
    elements_[place++] = element;
  }
  extents_.fit_leaf(box, [&](const auto& cover) {
    for (const int i : order) {
      cover(nodes[i]);
      cover(nodes[ends_[i]]);
    }
  });
}

void Sources::expand(int box) {
  const Series own{extents_[box], &outers_[offset(box)]};
  std::fill_n(own.coefficients, doubles_per_term * terms_, 0.0);
  const CellLinks& links = tree_[box];
  if (links.is_leaf()) {
    return add_elements_to_outer(terms_, std::span(elements_).subspan(links.first, links.count),
                                 own);
  }
  add_outer_to_outer(terms_, outer(links.children), own);
  add_outer_to_outer(terms_, outer(links.children + 1), own);
}

}  // namespace weft::plane

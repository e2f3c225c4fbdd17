#include "solvers/contours/descent.h"

#include <array>

namespace weft::plane {
namespace {

class Descent {
 public:
  Descent(const Sources& sources, const Targets& targets, std::span<Point> velocities)
      : sources_(sources), targets_(targets), terms_(sources.terms()), velocities_(velocities) {}

  /// In units of an element at a target.
  std::int64_t work() const { return work_; }

  void descend(int root) { descend(targets_.tree[root], targets_.extents[root], 0, nullptr); }

 private:
  /// The source boxes that the parent left over are those of `pending_` from `first` on.
  void descend(const CellLinks& box, const Disc& disc, std::size_t first,
               const ConstSeries* from_parent) {
    const std::size_t last = pending_.size();
    far_.clear();
    near_.clear();
    for (std::size_t i = first; i < last; ++i) meet(disc, box.is_leaf(), pending_[i]);

    alignas(64) std::array<double, std::size_t{doubles_per_term} * most_terms> coefficients;
    std::fill_n(coefficients.begin(), doubles_per_term * terms_, 0.0);
    if (from_parent != nullptr) {
      add_inner_to_inner(terms_, *from_parent, {disc, coefficients.data()});
    }
    add_outers_to_inner(terms_, far_, {disc, coefficients.data()});
    work_ += (std::ssize(far_) + 4) * terms_ * terms_ / 5;

    const ConstSeries inner{disc, coefficients.data()};
    if (box.is_leaf()) {
      finish_leaf(box, inner);
      for (int i = box.first; pending_.size() > last && i < box.first + box.count; ++i) {
        descend({i, 1}, {targets_.points[i], Disc::least_radius}, last, nullptr);
      }
    } else {
      for (const int child : {box.children, box.children + 1}) {
        descend(targets_.tree[child], targets_.extents[child], last, &inner);
      }
    }
    pending_.resize(last);
  }

  /// Of two boxes that are too close, the larger is opened. If that is a leaf, the other is opened
  /// instead, unless it is a far smaller box of sources. Its pieces would not cancel as they do in
  /// the whole, so it is left over for the leaf's targets to meet one by one.
  void meet(const Disc& disc, bool is_leaf, int source) {
    const CellLinks& links = sources_.tree()[source];
    const Disc& other = sources_.extents()[source];
    if (are_apart(disc, other, gain_per_term)) {
      far_.push_back(sources_.outer(source));
    } else if (!links.is_leaf() && other.radius > (is_leaf ? disc.radius / 4 : disc.radius)) {
      meet(disc, is_leaf, links.children);
      meet(disc, is_leaf, links.children + 1);
    } else if (is_leaf && links.is_leaf()) {
      add_near({links.first, links.count});
    } else {
      pending_.push_back(source);
    }
  }

  void add_near(const ElementRun& run) {
    if (!near_.empty() && near_.back().first + near_.back().count == run.first) {
      near_.back().count += run.count;
    } else {
      near_.push_back(run);
    }
  }

  void finish_leaf(const CellLinks& leaf, const ConstSeries& inner) {
    const auto points = targets_.points.subspan(leaf.first, leaf.count);
    const auto velocities = velocities_.subspan(leaf.first, leaf.count);
    add_inner_at(terms_, inner, points, velocities);
    add_elements(sources_.elements(), near_, points, sources_.near_error(), velocities);
    for (const ElementRun& run : near_) work_ += std::int64_t{run.count} * leaf.count;
  }

  const Sources& sources_;
  const Targets& targets_;
  int terms_;
  std::span<Point> velocities_;
  std::vector<int> pending_{0};
  std::vector<ConstSeries> far_;
  std::vector<ElementRun> near_;
  std::int64_t work_ = 0;
};

}  // namespace

std::int64_t add_velocities(const Sources& sources, const Targets& targets, int root,
                            std::span<Point> velocities) {
  if (sources.terms() == 0) {
    const CellLinks& links = targets.tree[root];
    add_directly(sources, targets.points.subspan(links.first, links.count),
                 velocities.subspan(links.first, links.count));
    return links.count;
  }
  Descent descent(sources, targets, velocities);
  descent.descend(root);
  return descent.work();
}

void add_directly(const Sources& sources, std::span<const Point> targets,
                  std::span<Point> velocities) {
  const std::array runs{ElementRun{0, sources.tree()[0].count}};
  const bool is_rough = sources.near_error() == NearError::about_1e7;
  add_elements(sources.elements(), runs, targets,
               is_rough ? NearError::under_1e12 : NearError::rounding, velocities);
}

}  // namespace weft::plane

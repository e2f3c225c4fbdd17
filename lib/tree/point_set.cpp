#include "tree/point_set.h"

namespace weft {

PointSet::PointSet(const Context& context, InputVectors points, std::span<const int> owners)
    : route_(context.communicator(), owners),
      held_(route_.forward([&](std::size_t i) { return points[i]; }, context.threads())),
      total_(context.communicator().sum(static_cast<std::int64_t>(points.size()))) {
  require_countable(held_.size());
  Box box;
  for (const Vec3& point : held_) box.include(point);
  bounds_ = box;
  context.communicator().unite(std::span(&bounds_, 1));
}

PointSet::PointSet(const Context& context, InputVectors points)
    : PointSet(context, points, std::vector<int>(points.size(), context.communicator().rank())) {}

const CellTree& PointSet::tree(CellTree::Shape shape, int threads) {
  if (!tree_ || tree_->shape() != shape) tree_.emplace(held_, shape, threads);
  return *tree_;
}

}  // namespace weft

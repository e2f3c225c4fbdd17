#include "tree/point_set.h"

namespace weft {

PointSet::PointSet(const Context& context, InputVectors points, std::span<const int> owners)
    : route_(context.communicator(), owners),
      held_(route_.forward([&](std::size_t i) { return points[i]; }, context.threads())),
      total_(context.communicator().sum(static_cast<std::int64_t>(points.size()))) {}

PointSet::PointSet(const Context& context, InputVectors points)
    : PointSet(context, points, std::vector<int>(points.size(), context.communicator().rank())) {}

}  // namespace weft

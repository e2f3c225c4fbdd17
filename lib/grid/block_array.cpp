#include "grid/block_array.h"

#include <cstdlib>
#include <limits>
#include <type_traits>

#include "base/threads.h"

namespace weft {
namespace {

/// Sets each target value to `rule(source value, target value)`, in the target's order in memory.
template <class Rule>
void combine_values(const BlockArray& source, const BlockArray& target, int threads,
                    const Rule& rule) {
  if (cells_of(target.block) == 0) return;
  const Index3 axes = target.axes_by_stride();
  const auto along = [&](const Field& field) {
    return Strides{field.stride[axes[0]], field.stride[axes[1]], field.stride[axes[2]]};
  };
  const Strides from = along(source.field);
  const Strides to = along(target.field);
  const int length = target.block[axes[0]].count;

  const auto combine_plane = [&](const auto* sources, auto* targets) {
    using Real = std::remove_pointer_t<decltype(targets)>;
    for (int j = 0; j < target.block[axes[1]].count; ++j) {
      for (int i = 0; i < length; ++i) {
        Real& value = targets[j * to[1] + i * to[0]];
        value = static_cast<Real>(rule(sources[j * from[1] + i * from[0]], value));
      }
    }
  };
  const auto task = [&](std::size_t plane, int /*thread*/) {
    const auto k = static_cast<std::ptrdiff_t>(plane);
    source.visit([&](const auto* sources) {
      target.visit(
          [&](auto* targets) { combine_plane(sources + k * from[2], targets + k * to[2]); });
    });
  };
  // By reference the task needs no memory, so nothing can fail half way through a host's arrays.
  run_tasks(threads, target.block[axes[2]].count, std::cref(task));
}

}  // namespace

BlockArray BlockArray::packed(double* values, const Block& block, const BlockArray& model) {
  BlockArray array{{values, {}, false, model.field.component}, block};
  std::ptrdiff_t stride = 1;
  for (const int axis : model.axes_by_stride()) {
    array.field.stride[axis] = stride;
    stride *= block[axis].count;
  }
  return array;
}

BlockArray BlockArray::part(const Block& inner) const {
  std::ptrdiff_t offset = 0;
  for (int a = 0; a < 3; ++a) offset += (inner[a].first - block[a].first) * field.stride[a];
  BlockArray array{field, inner};
  visit([&](auto* first) { array.field.first = first + offset; });
  return array;
}

Index3 BlockArray::axes_by_stride() const {
  const auto step = [&](int axis) {
    constexpr auto none = std::numeric_limits<std::ptrdiff_t>::max();
    return std::pair(block[axis].count > 1 ? std::abs(field.stride[axis]) : none, axis);
  };
  Index3 axes{0, 1, 2};
  for (const int first : {0, 1, 0}) {
    if (step(axes[first + 1]) < step(axes[first])) std::swap(axes[first], axes[first + 1]);
  }
  return axes;
}

void copy_values(const BlockArray& source, const BlockArray& target, int threads) {
  combine_values(source, target, threads, [](double value, const auto& /*old*/) { return value; });
}

void add_values(const BlockArray& source, const BlockArray& target, int threads) {
  combine_values(source, target, threads, [](double value, double old) { return old + value; });
}

void clear_values(const BlockArray& target, int threads) {
  double zero = 0;
  copy_values({{.first = &zero}, target.block}, target, threads);
}

}  // namespace weft

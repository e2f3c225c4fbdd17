#include "parallel/input.h"

#include <cmath>
#include <functional>

namespace weft {
namespace {

[[noreturn]] void refuse(const Context& context, double value, std::string_view name,
                         std::string_view item, std::size_t index) {
  fail(Status::bad_argument, "{} of {} {} on rank {} is {}", name, item,
       static_cast<std::int64_t>(index) + context.index_base(), context.communicator().rank(),
       std::isnan(value) ? "NaN" : "infinite");
}

}  // namespace

void require_finite(const Context& context, std::span<const double> values, std::string_view name,
                    std::string_view item) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!std::isfinite(values[i])) refuse(context, values[i], name, item, i);
  }
}

void require_finite(const Context& context, InputVectors vectors, std::string_view prefix,
                    std::string_view item) {
  for (std::size_t i = 0; i < vectors.size(); ++i) {
    const Vec3 vector = vectors[i];
    if (is_finite(vector)) continue;
    int axis = 0;
    while (std::isfinite(vector[axis])) ++axis;
    refuse(context, vector[axis], format("{}{}", prefix, "xyz"[axis]), item, i);
  }
}

void require_common(const Communicator& communicator, std::string_view name, double value) {
  if (!std::isfinite(value)) {
    fail(Status::bad_argument, "{} is {} on rank {}", name, std::isnan(value) ? "NaN" : "infinite",
         communicator.rank());
  }
  require_same(communicator, name, value == 0 ? 0.0 : value);
}

void require_same(const Communicator& communicator, std::string_view name, const KeyValue& value) {
  if (communicator.all_equal(std::hash<KeyValue>{}(value))) return;
  const std::string mine = to_text(value);
  std::string first = mine;
  communicator.broadcast(first);
  if (mine != first) {
    fail(Status::bad_argument, "{} is {} on rank 0 but {} on rank {}; give all the same", name,
         first, mine, communicator.rank());
  }
  communicator.agree();
}

}  // namespace weft

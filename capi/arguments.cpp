#include "arguments.h"

#include <algorithm>
#include <bit>
#include <functional>

#include "base/error.h"
#include "parallel/context.h"

namespace weft::capi {
namespace {

/// Arrays that share items come from a wrong increment. Two inputs may be the very same array.
template <class Number>
void refuse_overlap(std::string_view prefix, std::size_t n, std::array<Number*, 3> arrays,
                    std::size_t increment, int rank) {
  const std::size_t step = increment * sizeof(Number);
  for (int a = 0; a < 3; ++a) {
    for (int b = a + 1; b < 3; ++b) {
      if (arrays[a] == nullptr || arrays[b] == nullptr) continue;
      const auto [low, high] = std::minmax(
          {std::bit_cast<std::uintptr_t>(arrays[a]), std::bit_cast<std::uintptr_t>(arrays[b])});
      if (low == high && std::is_const_v<Number>) continue;
      if ((high - low) % step != 0 || (high - low) / step >= n) continue;
      fail(Status::bad_argument,
           "{0}{1} and {0}{2} overlap on rank {3}, with {4} items and the increment {5}; use 1 for "
           "separate arrays and 3 for triples",
           prefix, "xyz"[a], "xyz"[b], rank, n, increment);
    }
  }
}

}  // namespace

Arguments::Arguments(Object& object)
    : context_(object.context()), rank_(context_.communicator().rank()) {}

std::size_t Arguments::count(std::string_view name, std::int64_t n) const {
  if (n < 0 || n > most_items) {
    fail(Status::bad_argument, "{} is {} on rank {}, but must be from 0 to {}", name, n, rank_,
         most_items);
  }
  return static_cast<std::size_t>(n);
}

void Arguments::require_capacity(std::string_view name, std::int64_t capacity,
                                 std::size_t needed) const {
  if (capacity < 0) {
    fail(Status::bad_argument, "{} is {} on rank {}, but cannot be negative", name, capacity,
         rank_);
  }
  if (static_cast<std::size_t>(capacity) < needed) {
    fail(Status::too_small, "{} is {} on rank {}, but must be at least {}", name, capacity, rank_,
         needed);
  }
}

std::span<const double> Arguments::input(std::string_view name, std::size_t n,
                                         const double* values) const {
  if (n > 0 && values == nullptr) refuse_null(name);
  return {values, n};
}

InputVectors Arguments::input(std::string_view prefix, std::size_t n,
                              std::array<const double*, 3> arrays, std::int64_t increment) const {
  if (n == 0) return {};
  for (int axis = 0; axis < 3; ++axis) {
    if (arrays[axis] == nullptr) refuse_null(format("{}{}", prefix, "xyz"[axis]));
  }
  const std::size_t step = checked_increment(prefix, n, increment);
  refuse_overlap(prefix, n, arrays, step, rank_);
  return {n, arrays[0], arrays[1], arrays[2], step};
}

OutputVectors Arguments::output(std::string_view prefix, std::size_t n,
                                std::array<double*, 3> arrays, std::int64_t increment) const {
  if (n == 0 || arrays == std::array<double*, 3>{}) return {};
  const std::size_t step = checked_increment(prefix, n, increment);
  refuse_overlap(prefix, n, arrays, step, rank_);
  return {n, arrays[0], arrays[1], arrays[2], step};
}

std::string Arguments::path(const char* text) const {
  std::string name(this->text("the path", text));
  name.erase(name.find_last_not_of(' ') + 1);
  if (name.empty()) fail(Status::bad_argument, "the path is empty on rank {}", rank_);
  if (!context_.communicator().all_equal(std::hash<std::string>{}(name))) {
    fail(Status::bad_argument,
         "rank {} gives the path {}, but other ranks differ; give all the same", rank_, name);
  }
  return name;
}

void Arguments::refuse_null(std::string_view name) const {
  fail(Status::bad_argument, "{} is NULL on rank {}", name, rank_);
}

std::size_t Arguments::checked_increment(std::string_view prefix, std::size_t n,
                                         std::int64_t increment) const {
  // No array spans more than the address space.
  const std::int64_t most = (std::int64_t{1} << 53) / static_cast<std::int64_t>(n);
  if (increment < 1 || increment > most) {
    fail(Status::bad_argument,
         "the increment of {0}x, {0}y and {0}z is {1} on rank {2}; use 1 for separate arrays and 3 "
         "for triples",
         prefix, increment, rank_);
  }
  return static_cast<std::size_t>(increment);
}

}  // namespace weft::capi

// Read-only copies of items that other ranks own.
#pragma once

#include <cstddef>
#include <span>
#include <type_traits>

#include "parallel/route.h"

namespace weft {

/// A plan to copy values from owners to ghosts, good for any number of updates. The communicator
/// must outlive it. All that talks is collective.
class Halo {
 public:
  /// Ghost g is a copy of item `indices[g]` of rank `owners[g]`, which may be this rank.
  Halo(const Communicator& communicator, std::span<const int> owners,
       std::span<const std::size_t> indices)
      : route_(communicator, owners),
        wanted_(route_.forward([&](std::size_t ghost) { return indices[ghost]; })) {}

  std::size_t ghosts() const { return route_.sent(); }

  /// Calls `take(ghost, value)` for each ghost, with the `value(item)` that its owner gives.
  template <class Source, class Sink>
  void update(const Source& value, const Sink& take) const {
    using Value = std::remove_cvref_t<decltype(value(std::size_t{}))>;
    Buffer<Value> answers(wanted_.size());
    for (std::size_t i = 0; i < answers.size(); ++i) answers[i] = value(wanted_[i]);
    route_.back(std::span<const Value>(answers), take);
  }

 private:
  Route route_;
  Buffer<std::size_t> wanted_;
};

}  // namespace weft

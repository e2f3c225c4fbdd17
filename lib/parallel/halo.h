// Read-only copies of items that other ranks own.
#pragma once

#include <cstddef>
#include <span>
#include <type_traits>

#include "parallel/route.h"

namespace weft {

/// A plan to copy values from owners to ghosts, good for any number of updates, each with one
/// message per neighbour. The communicator must outlive it. All that talks is collective.
class Halo {
 public:
  /// Ghost g is a copy of item `indices[g]` of rank `owners[g]`, which may be this rank. A ghost
  /// with a negative owner takes part in nothing.
  Halo(const Communicator& communicator, std::span<const int> owners,
       std::span<const std::size_t> indices)
      : route_(communicator, owners), wanted_(route_.received()) {
    route_.forward(indices.data(), wanted_.data());
  }

  std::size_t ghosts() const { return route_.rows(); }
  const Route& route() const { return route_; }

  /// The item that each ghost of any rank copies, by rank.
  std::span<const std::size_t> wanted() const { return wanted_; }

  /// Calls `take(ghost, value)` for each ghost, with the `value(item)` that its owner gives.
  template <class Source, class Sink>
  void update(const Source& value, const Sink& take) const {
    using Value = std::remove_cvref_t<decltype(value(std::size_t{}))>;
    Buffer<Value> answers(wanted_.size());
    for (std::size_t i = 0; i < answers.size(); ++i) answers[i] = value(wanted_[i]);
    route_.back<Value>(answers, take);
  }

  /// Copies rows of `width` values from the items to their ghosts.
  template <Sendable T>
  void pull(const T* items, T* ghost_rows, std::size_t width = 1) const {
    const std::size_t row_bytes = width * sizeof(T);
    route_.back(pack_rows(items, wanted_, row_bytes).data(),
                static_cast<std::byte*>(static_cast<void*>(ghost_rows)), row_bytes);
  }

  /// Calls `combine(item's value, ghost's value)` for all ghosts of each item, in rank order.
  template <Sendable T, class Combine>
  void push(const T* ghost_rows, T* items, std::size_t width, const Combine& combine) const {
    Buffer<T> arrived(wanted_.size() * width);
    route_.forward(ghost_rows, arrived.data(), width);
    for (std::size_t i = 0; i < wanted_.size(); ++i) {
      T* item = items + wanted_[i] * width;
      for (std::size_t k = 0; k < width; ++k) combine(item[k], arrived[i * width + k]);
    }
  }

  /// Gives each item the row of its first ghost.
  template <Sendable T>
  void push_first(const T* ghost_rows, T* items, std::size_t width = 1) const {
    Buffer<T> arrived(wanted_.size() * width);
    route_.forward(ghost_rows, arrived.data(), width);
    unpack_rows(std::as_bytes(std::span(arrived)), wanted_, width * sizeof(T), items);
  }

 private:
  Route route_;
  Buffer<std::size_t> wanted_;
};

}  // namespace weft

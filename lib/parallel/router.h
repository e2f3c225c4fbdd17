// All-to-some communication: each rank sends rows to whichever ranks it likes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "parallel/communicator.h"

namespace weft {

/// A plan of how many rows go from each rank to each other, good for any number of exchanges. Rows
/// lie grouped by rank, in rising order, on both sides. Only ranks with rows for each other talk,
/// and each starts its sends in its own shuffled order, so that no rank is everyone's first.
/// The communicator must outlive it. All that talks is collective.
class Router {
 public:
  Router(const Communicator& communicator, std::span<const std::int64_t> rows_to_each);

  std::size_t sent() const { return send_offsets_.back(); }
  std::size_t received() const { return receive_offsets_.back(); }

  /// The rows for and from rank r start at element r, and the last element is their total.
  std::span<const std::size_t> send_offsets() const { return send_offsets_; }
  std::span<const std::size_t> receive_offsets() const { return receive_offsets_; }

  /// Sends rows of `width` values.
  template <Sendable T>
  void forward(const T* rows, T* received_rows, std::size_t width = 1) const {
    transfer(rows, send_offsets_, received_rows, receive_offsets_, width * sizeof(T));
  }

  /// Answers each row that was received.
  template <Sendable T>
  void back(const T* answers, T* rows, std::size_t width = 1) const {
    transfer(answers, receive_offsets_, rows, send_offsets_, width * sizeof(T));
  }

 private:
  void transfer(const void* source, std::span<const std::size_t> source_offsets, void* destination,
                std::span<const std::size_t> destination_offsets, std::size_t row_bytes) const;

  const Communicator* communicator_;
  std::vector<std::size_t> send_offsets_;
  std::vector<std::size_t> receive_offsets_;
  std::vector<int> partners_;  ///< The other ranks with rows either way, shuffled.
};

}  // namespace weft

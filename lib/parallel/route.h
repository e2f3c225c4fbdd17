// Moving items to the ranks that should have them, and answers back.
#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <type_traits>
#include <vector>

#include "base/buffer.h"
#include "base/threads.h"
#include "parallel/lists.h"
#include "parallel/router.h"

namespace weft {

/// Sends item i to rank `destinations[i]`, or nowhere if that is negative. Items arrive by sending
/// rank, each in its order. The communicator must outlive it. All that talks is collective.
class Route {
 public:
  Route(const Communicator& communicator, std::span<const int> destinations);

  /// The items, those of them that go somewhere, and those that arrive.
  std::size_t rows() const { return rows_; }
  std::size_t sent() const { return router_.sent(); }
  std::size_t received() const { return router_.received(); }
  const Router& router() const { return router_; }

  /// Sends `item(i)` for each i, and returns what arrives.
  template <class Source>
  auto forward(const Source& item, int threads = 1) const {
    using Item = std::remove_cvref_t<decltype(item(std::size_t{}))>;
    Buffer<Item> outgoing(sent());
    for_each_sent(threads, [&](std::size_t i, std::size_t slot) { outgoing[slot] = item(i); });
    if (alone_) return outgoing;
    Buffer<Item> incoming(received());
    router_.forward(outgoing.data(), incoming.data());
    return incoming;
  }

  /// Takes an answer to each item that arrived, and calls `take(i, answer)` for each that was sent.
  /// Nothing fails once the first answer is taken.
  template <Sendable Answer, class Sink>
  void back(std::span<const Answer> answers, const Sink& take, int threads = 1) const {
    Buffer<Answer> returned(alone_ ? 0 : sent());
    if (!alone_) {
      router_.back(answers.data(), returned.data());
      answers = returned;
    }
    for_each_sent(threads, [&](std::size_t i, std::size_t slot) { take(i, answers[slot]); });
  }

  /// The same for rows of `width` values. The row of an item that went nowhere stays as it is.
  template <Sendable T>
  void forward(const T* rows, T* received_rows, std::size_t width = 1) const {
    forward_bytes(rows, received_rows, width * sizeof(T));
  }

  template <Sendable T>
  void back(const T* answers, T* rows, std::size_t width = 1) const {
    back_bytes(answers, rows, width * sizeof(T));
  }

  /// Puts the rows that the router has brought back in their items' places.
  void unpack(std::span<const std::byte> returned, std::size_t row_bytes, void* rows) const;

 private:
  static constexpr std::size_t nowhere = std::numeric_limits<std::size_t>::max();

  template <class Visit>
  void for_each_sent(int threads, const Visit& visit) const {
    run_each(threads, rows_, [&](std::size_t i) {
      const std::size_t slot = slots_.empty() ? i : slots_[i];
      if (slot != nowhere) visit(i, slot);
    });
  }

  void forward_bytes(const void* rows, void* received_rows, std::size_t row_bytes) const;
  void back_bytes(const void* answers, void* rows, std::size_t row_bytes) const;

  bool alone_;
  std::size_t rows_;
  Router router_;
  /// Each item's place when the items are grouped by destination. Empty if one rank keeps all.
  Buffer<std::size_t> slots_;
};

/// The rows with these indices, end to end.
Buffer<std::byte> pack_rows(const void* rows, std::span<const std::size_t> indices,
                            std::size_t row_bytes);

/// The reverse. Of several rows for one index, the first counts.
void unpack_rows(std::span<const std::byte> packed, std::span<const std::size_t> indices,
                 std::size_t row_bytes, void* rows);

/// Sends list r to rank r, and returns the list from each rank. Collective.
template <Sendable T>
Lists<T> exchange_lists(const Communicator& communicator, Lists<T> to_each) {
  if (communicator.size() == 1) return to_each;
  std::vector<std::int64_t> sizes(to_each.size());
  for (std::size_t rank = 0; rank < sizes.size(); ++rank) sizes[rank] = std::ssize(to_each[rank]);
  const Router router(communicator, sizes);
  Lists<T> from_each{{router.receive_offsets().begin(), router.receive_offsets().end()},
                     std::vector<T>(router.received())};
  router.forward(to_each.items.data(), from_each.items.data());
  return from_each;
}

}  // namespace weft

// Moving items to the ranks that should have them, and answers back.
#pragma once

#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

#include "base/buffer.h"
#include "base/threads.h"
#include "parallel/router.h"

namespace weft {

/// Sends item i to rank `destinations[i]`. Items arrive by sending rank, each in its order.
/// The communicator must outlive it. All that talks is collective.
class Route {
 public:
  Route(const Communicator& communicator, std::span<const int> destinations);

  std::size_t sent() const { return router_.sent(); }
  std::size_t received() const { return router_.received(); }

  /// Sends `item(i)` for each i, and returns what arrives.
  template <class Source>
  auto forward(const Source& item, int threads = 1) const {
    using Item = std::remove_cvref_t<decltype(item(std::size_t{}))>;
    Buffer<Item> outgoing(sent());
    run_each(threads, sent(), [&](std::size_t i) { outgoing[slot(i)] = item(i); });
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
    run_each(threads, sent(), [&](std::size_t i) { take(i, answers[slot(i)]); });
  }

 private:
  std::size_t slot(std::size_t item) const { return alone_ ? item : slots_[item]; }

  bool alone_;
  Router router_;
  Buffer<std::size_t> slots_;  ///< Each item's place when the items are grouped by destination.
};

}  // namespace weft

// What a rank sends, receives and computes, counted through MPI's profiling interface.
#pragma once

#include <cstdint>
#include <functional>

namespace weft::scaling {

/// Messages and their bytes are those sent or those received, whichever are more.
struct Traffic {
  std::int64_t messages, bytes;
  std::int64_t partners;   ///< The ranks that any message went to or came from.
  std::int64_t exchanges;  ///< The waits for a batch of messages.
  std::int64_t collectives;
  std::int64_t collective_bytes;  ///< Of their results on this rank.
  double seconds;                 ///< Of this thread's CPU time, outside MPI.
};

/// Runs the work, and returns what it did on this rank.
Traffic traffic_of(const std::function<void()>& work);

}  // namespace weft::scaling

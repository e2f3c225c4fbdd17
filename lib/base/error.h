// The one kind of exception that the core throws.
#pragma once

#include <array>
#include <cstdint>
#include <exception>
#include <string_view>
#include <utility>

#include "base/text.h"

namespace weft {

/// The values are those of the C API's status codes.
enum class Status : std::uint8_t {
  ok,
  bad_argument,
  bad_handle,
  bad_state,
  bad_file,
  too_small,
  no_memory,
  diverged,
  unsupported,
  internal,
};

/// A status and a message that names the cause. It never allocates, so that a rank that has run out
/// of memory can still tell the others.
class Error : public std::exception {
 public:
  using Message = std::array<char, 2048>;

  /// A message that does not fit is cut.
  Error(Status status, std::string_view message) noexcept;

  /// The exception that is being handled, of whatever type.
  static Error current() noexcept;

  Status status() const noexcept { return status_; }
  const char* what() const noexcept override { return message_.data(); }

 private:
  Status status_;
  Message message_{};
};

template <class... Arguments>
[[noreturn]] void fail(Status status, fmt::format_string<Arguments...> pattern,
                       Arguments&&... arguments) {
  throw Error(status, weft::format(pattern, std::forward<Arguments>(arguments)...));
}

}  // namespace weft

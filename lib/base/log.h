// The only place where the library prints.
#pragma once

#include <chrono>
#include <optional>

#include "base/text.h"

namespace weft {

/// Writes whole lines to standard error, so that they mix cleanly with the host's own output.
class Log {
 public:
  /// A line for which there is no memory is dropped: the work that it tells of is done.
  static void line(fmt::string_view pattern, fmt::format_args arguments) noexcept;

  /// Whether a progress line is due: the first one, and then one every two seconds.
  bool progress_due();

 private:
  std::optional<std::chrono::steady_clock::time_point> last_progress_;
};

}  // namespace weft

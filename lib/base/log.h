// The only place where the library prints.
#pragma once

#include <chrono>
#include <optional>
#include <string_view>

namespace weft {

/// Writes whole lines to standard error, so that they mix cleanly with the host's own output.
class Log {
 public:
  static void line(std::string_view text);

  /// Whether a progress line is due: the first one, and then one every two seconds.
  bool progress_due();

 private:
  std::optional<std::chrono::steady_clock::time_point> last_progress_;
};

}  // namespace weft

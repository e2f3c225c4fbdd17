#include "base/log.h"

#include <cstdio>
#include <new>

namespace weft {

void Log::line(fmt::string_view pattern, fmt::format_args arguments) noexcept {
  try {
    std::fprintf(stderr, "weft: %s\n", format_arguments(pattern, arguments).c_str());
  } catch (const std::bad_alloc&) {
    return;
  }
}

bool Log::progress_due() {
  const auto now = std::chrono::steady_clock::now();
  if (last_progress_ && now - *last_progress_ < std::chrono::seconds(2)) return false;
  last_progress_ = now;
  return true;
}

}  // namespace weft

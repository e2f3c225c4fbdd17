#include "base/log.h"

#include <cstdio>

namespace weft {

void Log::line(std::string_view text) {
  std::fprintf(stderr, "weft: %.*s\n", static_cast<int>(text.size()), text.data());
}

bool Log::progress_due() {
  const auto now = std::chrono::steady_clock::now();
  if (last_progress_ && now - *last_progress_ < std::chrono::seconds(2)) return false;
  last_progress_ = now;
  return true;
}

}  // namespace weft

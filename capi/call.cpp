#include "call.h"

#include <array>
#include <cstdio>

namespace weft::capi {
namespace {

thread_local std::array<char, sizeof(Error::Message) + 64> last_message{};

}  // namespace

// The compiler gives the whole signature, as in "int weft_destroy(weft_object)".
CallName::CallName(std::source_location caller) noexcept : name_(caller.function_name()) {
  if (const auto end = name_.find('('); end != std::string_view::npos) {
    name_.remove_suffix(name_.size() - end);
  }
  name_.remove_prefix(name_.rfind(' ') + 1);
}

int record_failure(CallName call, const Error& error) noexcept {
  std::snprintf(last_message.data(), last_message.size(), "%.*s: %s",
                static_cast<int>(call.text().size()), call.text().data(), error.what());
  return static_cast<int>(error.status());
}

const char* last_failure() noexcept { return last_message.data(); }

}  // namespace weft::capi

// Counts in messages.
#pragma once

#include <string>
#include <string_view>

#include "base/text.h"

namespace weft {

/// "1 block", "0 blocks".
template <class Integer>
std::string counted(Integer count, std::string_view noun) {
  return format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// "1 line follows", "2 lines follow".
template <class Integer>
std::string following(Integer count, std::string_view noun) {
  return counted(count, noun) + (count == 1 ? " follows" : " follow");
}

}  // namespace weft

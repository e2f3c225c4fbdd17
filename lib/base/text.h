// Building messages, and matching the words that users type.
#pragma once

#include <fmt/core.h>

#include <span>
#include <string>
#include <string_view>

namespace weft {

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments);

/// fmt::format, with the formatting code compiled once instead of in every file.
template <class... Arguments>
std::string format(fmt::format_string<Arguments...> pattern, Arguments&&... arguments) {
  return format_arguments(pattern, fmt::make_format_args(arguments...));
}

/// The word in lower case without surrounding blanks, whatever the host's locale.
std::string normal_word(std::string_view word);

/// `"a", "b" or "c"`.
std::string list_words(std::span<const std::string_view> words);

/// The end of a message about an unknown word: the nearest known word, or else all of them.
std::string suggest(std::string_view word, std::span<const std::string_view> known);

/// "a tree", "an nbody".
std::string with_article(std::string_view noun);

}  // namespace weft

#include "base/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace weft {
namespace {

/// Levenshtein's distance.
std::size_t edits_between(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replace = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replace, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments) {
  return fmt::vformat(pattern, arguments);
}

std::string normal_word(std::string_view word) {
  const std::size_t first = word.find_first_not_of(" \t");
  if (first == std::string_view::npos) return {};
  std::string result(word.substr(first, word.find_last_not_of(" \t") + 1 - first));
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string list_words(std::span<const std::string_view> words) {
  std::string list;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) list += i + 1 == words.size() ? " or " : ", ";
    list += format("\"{}\"", words[i]);
  }
  return list;
}

std::string suggest(std::string_view word, std::span<const std::string_view> known) {
  if (known.empty()) return "it has none";
  const auto begins_so = [&](std::string_view other) { return other.starts_with(word); };
  if (!word.empty() && std::ranges::count_if(known, begins_so) == 1) {
    return format("did you mean \"{}\"?", *std::ranges::find_if(known, begins_so));
  }
  const auto distance = [&](std::string_view other) { return edits_between(word, other); };
  const std::string_view nearest = *std::ranges::min_element(known, {}, distance);
  if (2 * distance(nearest) <= nearest.size()) return format("did you mean \"{}\"?", nearest);
  return "use " + list_words(known);
}

std::string with_article(std::string_view noun) {
  // Not every kind of object is named by a singular noun.
  if (noun.ends_with('s')) return format("a set of {}", noun);
  const bool is_subject = noun == "euler" || noun == "space_charge";
  const bool vowel_sound = noun.find_first_of("aeiou") == 0 || noun.starts_with("nb");
  return format("{} {}{}", vowel_sound ? "an" : "a", noun, is_subject ? " solver" : "");
}

}  // namespace weft

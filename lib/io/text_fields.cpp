#include "io/text_fields.h"

#include <algorithm>

namespace weft {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;
constexpr std::string_view no_break_space = "\xc2\xa0";

bool is_blank(char letter) { return letter == ' ' || letter == '\t' || letter == '\f'; }

bool separates(char letter, char separator) {
  return separator == blanks ? is_blank(letter) : letter == separator;
}

/// Where the quote that opens the text closes.
std::size_t closing_quote(std::string_view text) {
  std::size_t at = text.find(text[0], 1);
  while (at != nowhere && at + 1 < text.size() && text[at + 1] == text[0]) {
    at = text.find(text[0], at + 2);
  }
  return at;
}

/// Fortran quotes with apostrophes, but a name may start with one too, so they must pair up tidily.
std::size_t closing_apostrophe(std::string_view text, char separator) {
  const std::size_t at = text.find('\'', 1);
  const bool ends_field =
      at != nowhere && (at + 1 == text.size() || separates(text[at + 1], separator));
  return ends_field ? at : 0;
}

bool starts_comment(std::string_view text) {
  if (text.starts_with('!') || text.starts_with('%') || text.starts_with("//")) return true;
  if (!text.starts_with('#')) return false;
  // A spreadsheet's errors, in any language: #N/A, or capitals that end as #DIV/0! and #NAME? do.
  const std::string_view word = text.substr(0, text.find_first_of(" \t,;\""));
  const bool capitals = word.find_first_not_of("#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?") == nowhere;
  const bool exclaims = word.size() > 4 && (word.ends_with('!') || word.ends_with('?'));
  return !(capitals && exclaims) && word != "#N/A" && word != "#NV";
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty()) {
    if (is_blank(text.front())) {
      text.remove_prefix(1);
    } else if (is_blank(text.back())) {
      text.remove_suffix(1);
    } else if (text.starts_with(no_break_space)) {
      text.remove_prefix(no_break_space.size());
    } else if (text.ends_with(no_break_space)) {
      text.remove_suffix(no_break_space.size());
    } else {
      break;
    }
  }
  return text;
}

bool split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  fields.clear();
  const auto pads = [&](char letter) { return is_blank(letter) && letter != separator; };
  while (fields.size() <= most_fields) {
    if (separator == blanks) {
      line = trimmed(line);
      if (line.empty()) break;
    }
    while (!line.empty() && pads(line.front())) line.remove_prefix(1);

    std::size_t closed = 0;
    if (line.starts_with('"')) closed = closing_quote(line);
    if (line.starts_with('\'')) closed = closing_apostrophe(line, separator);
    if (closed == nowhere) return false;
    std::size_t end = closed;
    while (end < line.size() && !separates(line[end], separator)) ++end;

    const std::string_view field = trimmed(line.substr(0, end));
    const bool quoted = closed > 0 && closed + 1 == field.size();
    fields.push_back(quoted ? trimmed(field.substr(1, closed - 1)) : field);
    if (end == line.size()) break;
    line.remove_prefix(end + 1);
  }
  return true;
}

bool is_comment(std::string_view line) { return starts_comment(trimmed(line)); }

std::string_view without_comment(std::string_view line) {
  bool quoted = false;
  for (std::size_t i = 0; i + 1 < line.size(); ++i) {
    if (line[i] == '"') quoted = !quoted;
    // After a blank, % is a unit more often than a comment.
    if (!quoted && is_blank(line[i]) && line[i + 1] != '%' && starts_comment(line.substr(i + 1))) {
      return line.substr(0, i);
    }
  }
  return line;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::string shown = "\"";
  std::size_t at = 0;
  while (at < std::min(text.size(), longest)) {
    // Callers may decode messages as UTF-8, so bytes of other encodings must not get in.
    const auto lead = static_cast<unsigned char>(text[at]);
    const std::size_t length = 1 + int{lead >= 0xc2} + int{lead >= 0xe0} + int{lead >= 0xf0};
    const std::string_view letter = text.substr(at, length);
    const bool whole =
        letter.size() == length &&
        std::ranges::all_of(letter.substr(1), [](char byte) { return (byte & 0xc0) == 0x80; });
    const bool printable = whole && lead >= ' ' && (lead < 0x7f || length > 1) && lead < 0xf5;
    const std::string_view stand_in = lead == '\t' ? " " : "?";
    shown += printable ? letter : stand_in;
    at += printable ? length : 1;
  }
  return shown + (at < text.size() ? "...\"" : "\"");
}

}  // namespace weft

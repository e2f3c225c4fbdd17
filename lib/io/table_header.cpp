#include "io/table_header.h"

#include <algorithm>
#include <array>

#include "base/text.h"
#include "io/text_fields.h"

namespace weft {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == nowhere;
}

/// Only these are taken for units outside brackets, so that "x_error" is not taken for "x".
bool is_unit(std::string_view word) {
  constexpr std::array<std::string_view, 31> units{
      "in",  "per", "kg", "g",   "msun", "msol", "solar", "m",   "cm",   "mm",  "um",
      "nm",  "km",  "au", "pc",  "kpc",  "mpc",  "ly",    "s",   "ms",   "kms", "mps",
      "day", "d",   "yr", "myr", "gyr",  "code", "unit",  "sun", "units"};
  return std::ranges::count(units, word) > 0;
}

int bracket_step(char letter) {
  if (letter == '(' || letter == '[' || letter == '{') return 1;
  return letter == ')' || letter == ']' || letter == '}' ? -1 : 0;
}

/// Blanks out what stands in brackets, but for an index, as in "x(2)".
std::string without_brackets(std::string_view text) {
  std::string rest(text);
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool index = i > 0 && i + 1 < text.size() && bracket_step(text[i - 1]) > 0 &&
                       bracket_step(text[i + 1]) < 0 && is_digits(text.substr(i, 1));
    if ((depth > 0 && !index) || bracket_step(text[i]) != 0) rest[i] = ' ';
    depth = std::max(0, depth + bracket_step(text[i]));
  }
  return rest;
}

/// The runs of letters and digits outside brackets, in lower case. What is not ASCII is a letter.
std::vector<std::string> name_parts(std::string_view name) {
  std::vector<std::string> parts(1);
  for (const char letter : normal_word(without_brackets(name))) {
    const bool kept = (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') ||
                      (letter & 0x80) != 0;
    if (kept) {
      parts.back() += letter;
    } else if (!parts.back().empty()) {
      parts.emplace_back();
    }
  }
  if (parts.back().empty()) parts.pop_back();
  return parts;
}

std::string_view without_prefix(std::string_view line) {
  if (is_comment(line)) {
    line.remove_prefix(
        std::min(line.size(), line.find_first_not_of("#!%/", line.find_first_of("#!%/"))));
  }
  const std::size_t label = std::min(line.find(": "), line.find("= "));
  const bool labelled = label != nowhere && line.find_first_of(",;\t([\"") > label;
  return labelled ? line.substr(label + 2) : line;
}

}  // namespace

std::string plain_name(std::string_view name) {
  std::vector<std::string> parts = name_parts(name);
  if (parts.size() > 1 && is_digits(parts.front())) parts.erase(parts.begin());  // As in "2:x".
  while (parts.size() > 1 && is_unit(parts.back())) parts.pop_back();
  std::string plain;
  for (const std::string& part : parts) plain += part;
  return plain;
}

std::optional<std::size_t> column_named(const TableSchema& schema, std::string_view name) {
  const std::string plain = plain_name(name);
  for (std::size_t column = 0; column < schema.columns.size(); ++column) {
    if (std::ranges::count(schema.columns[column].names, plain) > 0) return column;
  }
  return std::nullopt;
}

std::vector<std::string> header_fields(std::string_view line, char separator) {
  std::vector<std::string_view> fields;
  line = without_prefix(line);
  const std::string_view bare = without_comment(line);
  // In "body #,mass" the mark ends a name.
  const bool in_name = separator != blanks && line.find(separator, bare.size()) == bare.size() + 2;
  split_fields(in_name ? line : bare, separator, fields);
  std::vector<std::string> names;
  int depth = 0;
  for (const std::string_view field : fields) {
    const bool unit = separator == blanks && !field.empty() && bracket_step(field[0]) > 0;
    if (!names.empty() && (unit || depth > 0)) {
      names.back().append(" ").append(field);
    } else {
      names.emplace_back(field);
    }
    if (separator != blanks) continue;
    for (const char letter : field) depth = std::max(0, depth + bracket_step(letter));
  }
  while (!names.empty() && names.back().empty()) names.pop_back();
  return names;
}

std::vector<std::string_view> words_of(std::string_view line) {
  constexpr std::string_view separators = " \t,;|\"";
  std::vector<std::string_view> words;
  for (std::size_t at = line.find_first_not_of(separators); at != nowhere;) {
    const std::size_t end = line.find_first_of(separators, at);
    words.push_back(line.substr(at, end - at));
    at = line.find_first_not_of(separators, end);
  }
  return words;
}

std::vector<std::size_t> columns_mentioned(const TableSchema& schema, std::string_view line) {
  std::vector<std::size_t> columns;
  const std::string prose = without_brackets(line);
  for (const std::string_view word : words_of(prose)) {
    if (const auto column = column_named(schema, word)) columns.push_back(*column);
  }
  return columns;
}

bool is_units_row(std::string_view line) {
  // Accountants write a negative number as (1.5), so brackets alone do not make a unit.
  const bool has_letters = std::ranges::any_of(normal_word(line), [](char letter) {
    return letter >= 'a' && letter <= 'z' && letter != 'e';
  });
  return has_letters && std::ranges::all_of(name_parts(line), is_unit);
}

}  // namespace weft

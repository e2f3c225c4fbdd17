#include "io/text_numbers.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>
#include <string>

#include "base/text.h"

namespace weft {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;
constexpr std::string_view digits = "0123456789";
constexpr std::string_view unicode_minus = "\xe2\x88\x92";

/// The number is ± digits × 10^exponent. The digits have no leading zero, so zero has none.
struct Decimal {
  bool negative = false;
  std::string digits;
  std::int64_t exponent = 0;
  DecimalMark mark = DecimalMark::none;
  bool written_as_real = false;
};

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Returns whether the sign is a minus.
bool take_sign(std::string_view& text) {
  return !take(text, "+") && (take(text, "-") || take(text, unicode_minus));
}

/// Takes digits, points and commas, and gives any other separator of thousands as a space.
std::string take_mantissa(std::string_view& text) {
  std::string mantissa;
  while (!text.empty()) {
    if (is_digit(text[0]) || text[0] == '.' || text[0] == ',') {
      mantissa += text[0];
      text.remove_prefix(1);
    } else if (take(text, " ") || take(text, "'") || take(text, "\xc2\xa0") ||
               take(text, "\xe2\x80\xaf") || take(text, "\xe2\x80\x89")) {
      mantissa += ' ';
    } else {
      break;
    }
  }
  return mantissa;
}

std::optional<std::int64_t> read_exponent(std::string_view text, bool has_mark) {
  const bool lettered = std::string_view("eEdDqQ").find(text[0]) != nowhere;
  if (lettered) text.remove_prefix(1);
  const bool negative = take_sign(text);
  if (text.empty() || !std::ranges::all_of(text, is_digit)) return std::nullopt;
  // Fortran drops the letter only for three digits. A date or a range must not pass for that.
  if (!lettered && (!has_mark || text.size() != 3)) return std::nullopt;
  constexpr std::int64_t beyond_any_line = 1'000'000'000;
  std::int64_t exponent = 0;
  for (const char digit : text) exponent = std::min(10 * exponent + (digit - '0'), beyond_any_line);
  return negative ? -exponent : exponent;
}

/// Whether one separator parts the digits in threes, as in 12,345,678.
bool in_thousands(std::string_view whole) {
  const std::size_t first = whole.find_first_not_of(digits);
  if (first == 0 || first > 3 || whole[0] == '0' || (whole.size() - first) % 4 != 0) return false;
  for (std::size_t i = first; i < whole.size(); ++i) {
    if ((i - first) % 4 == 0 ? whole[i] != whole[first] : !is_digit(whole[i])) return false;
  }
  return true;
}

/// The mark of a number without thousands.
DecimalMark mark_at(std::string_view number, std::size_t at) {
  if (at == nowhere) return DecimalMark::none;
  const bool doubtful = at + 4 == number.size() && in_thousands(number);
  if (number[at] == '.') return doubtful ? DecimalMark::doubtful_point : DecimalMark::point;
  return doubtful ? DecimalMark::doubtful_comma : DecimalMark::comma;
}

std::optional<Decimal> read_decimal(std::string_view text) {
  Decimal number;
  number.negative = take_sign(text);
  const std::string mantissa = take_mantissa(text);

  // The decimal mark is the last separator, if that is a point or a comma and the only one such.
  std::size_t at = mantissa.find_last_not_of(digits);
  if (at != nowhere && (mantissa[at] == ' ' || mantissa.find(mantissa[at]) != at)) at = nowhere;
  const std::string_view whole = std::string_view(mantissa).substr(0, at);
  if (!std::ranges::all_of(whole, is_digit) && !in_thousands(whole)) return std::nullopt;
  if (at != nowhere) {
    if (mantissa.ends_with(',')) return std::nullopt;
    number.mark = mark_at(text.empty() ? mantissa : mantissa + 'e', at);
    number.exponent = -static_cast<std::int64_t>(mantissa.size() - at - 1);
  } else if (whole.find_first_of(".,") != nowhere) {
    number.mark = whole.find(',') != nowhere ? DecimalMark::point : DecimalMark::comma;
  }

  number.written_as_real = at != nowhere || !text.empty();
  if (!text.empty()) {
    const auto exponent = read_exponent(text, at != nowhere);
    if (!exponent) return std::nullopt;
    number.exponent += *exponent;
  }
  number.digits = mantissa;
  std::erase_if(number.digits, [](char letter) { return !is_digit(letter); });
  if (number.digits.empty()) return std::nullopt;
  number.digits.erase(0, number.digits.find_first_not_of('0'));
  return number;
}

/// What is wrong with a word that programs write in place of a number; else nothing.
std::string_view placeholder_fault(std::string_view field) {
  take_sign(field);
  if (field.starts_with("**")) return "is Fortran's mark for a number too wide for its format";
  const std::string word = normal_word(field.substr(0, 16));
  if (word == "nan" || word.starts_with("nan(") || word == "inf" || word == "infinity") {
    return "is not a finite number";
  }
  constexpr std::array<std::string_view, 7> missing{"", "?", "na", "n/a", "#n/a", "null", "none"};
  return std::ranges::count(missing, word) > 0 ? "is a missing value" : "";
}

std::string_view fault_of(std::string_view field) {
  const std::string_view fault = placeholder_fault(field);
  return fault.empty() ? "is not a number" : fault;
}

template <class Number>
bool read_plain(std::string_view text, Number& value) {
  const char* end = std::to_address(text.end());
  const auto result = std::from_chars(std::to_address(text.begin()), end, value);
  return result.ec == std::errc() && result.ptr == end;
}

/// Fortran's usual form is common enough to deserve a way around the general one.
bool read_with_d(std::string_view text, double& value) {
  std::array<char, 32> copy{};
  if (text.size() > copy.size()) return false;
  std::ranges::replace_copy(text, copy.begin(), 'D', 'e');
  return read_plain({copy.data(), text.size()}, value);
}

}  // namespace

Parsed<double> parse_real(std::string_view field) {
  double value = 0;
  if ((read_plain(field, value) || read_with_d(field, value)) && std::isfinite(value)) {
    take_sign(field);
    return {value, mark_at(field, field.find('.'))};
  }
  const std::optional<Decimal> number = read_decimal(field);
  if (!number) return {.fault = fault_of(field)};
  if (!read_plain('0' + number->digits + 'e' + std::to_string(number->exponent), value)) {
    const bool overflows = std::ssize(number->digits) + number->exponent > 0;
    if (overflows) return {.fault = "is too large for double precision"};
    value = 0;
  }
  return {number->negative ? -value : value, number->mark};
}

Parsed<std::int64_t> parse_integer(std::string_view field) {
  std::int64_t value = 0;
  if (read_plain(field, value)) return {value};
  std::optional<Decimal> number = read_decimal(field);
  if (!number) return {.fault = fault_of(field)};
  if (number->digits.empty()) return {0, number->mark};

  const bool digits_left_out = number->exponent > 0;
  for (; number->exponent < 0 && number->digits.ends_with('0'); ++number->exponent) {
    number->digits.pop_back();
  }
  if (number->exponent < 0) return {.fault = "is not a whole number"};
  number->digits.append(std::min<std::int64_t>(number->exponent, 20), '0');
  if (!read_plain((number->negative ? "-" : "") + number->digits, value)) {
    return {.fault = "does not fit in a signed 64-bit integer"};
  }
  // Spreadsheets shorten integers of 12 digits to 1.23457E+11, and doubles skip some from 2^53 on.
  const std::int64_t exact_below = digits_left_out ? 100'000'000'000 : std::int64_t{1} << 53;
  if (number->written_as_real && (value >= exact_below || value <= -exact_below)) {
    return {.fault = "may have been rounded; write it as an integer, with all its digits"};
  }
  return {value, number->mark};
}

bool resembles_number(std::string_view word) {
  if (!placeholder_fault(word).empty()) return true;
  take_sign(word);
  take(word, ".");
  return !word.empty() && is_digit(word[0]);
}

}  // namespace weft

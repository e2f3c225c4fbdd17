// The text scanner's third part: numbers as programs and people write them, whatever the locale.
#pragma once

#include <cstdint>
#include <string_view>

namespace weft {

/// The decimal mark that a number implies. In 1.234 and 1,234 it could separate thousands instead.
/// They are read as decimals, and the reader of a format that allows both must check the marks.
enum class DecimalMark : std::uint8_t { none, point, comma, doubtful_point, doubtful_comma };

template <class Number>
struct Parsed {
  Number value{};
  DecimalMark mark = DecimalMark::none;
  std::string_view fault{};  ///< Empty, or words that complete "x is "1e999", which ...".

  bool ok() const { return fault.empty(); }
};

/// Reads a whole field as the nearest finite double. Beyond C's forms it takes a leading +, the
/// Unicode minus, a decimal comma, exponents with D or Q, Fortran's 1.0-100, and thousands that
/// cannot be decimals, as in 1,234.5 or 1 234. What is too small for a double is 0.
Parsed<double> parse_real(std::string_view field);

/// Reads the same forms exactly, if they stand for a whole number that no rounding has touched.
Parsed<std::int64_t> parse_integer(std::string_view field);

/// Whether a word was meant as a number: it starts like one, or stands in for one, as NaN does.
bool resembles_number(std::string_view word);

}  // namespace weft

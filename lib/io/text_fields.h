// The text scanner's second part: the fields and the comment of one line.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace weft {

/// As a separator, this stands for any run of spaces and tabs.
inline constexpr char blanks = ' ';

inline constexpr std::size_t most_fields = std::size_t{1} << 20;

/// The text without blanks at its ends. No-break spaces are blanks too.
std::string_view trimmed(std::string_view text);

/// Replaces `fields` with those of a line, trimmed and without their quotes, inside which a
/// separator is text and a doubled quote stays doubled. Returns false if a double quote is left
/// open. It stops after `most_fields` + 1.
bool split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields);

/// Whether the line starts with #, !, % or //. A spreadsheet's "#N/A" and its kin are no comments.
bool is_comment(std::string_view line);

/// The line up to a comment that follows a blank, outside quotes.
std::string_view without_comment(std::string_view line);

/// A user's text in double quotes, short and printable enough for a message.
std::string excerpt(std::string_view text);

}  // namespace weft

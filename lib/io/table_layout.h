// Working out a table's dialect from its first lines.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/table.h"
#include "io/text_file.h"

namespace weft {

struct TableLayout {
  char separator = ',';
  std::size_t width = 0;         ///< Fields in a row.
  std::int64_t header_line = 0;  ///< 0 if there is no header.
  std::int64_t first_row_line = 0;
  std::vector<std::optional<std::size_t>> fields{};  ///< Where each column of the schema is.
  std::vector<std::string> ignored{};                ///< The plain names of the other fields.
  std::vector<std::size_t> labels_in_words{};        ///< Fields of label columns that hold words.

  /// A lone integer above a table without a header, which must then be the number of rows.
  struct Count {
    std::int64_t line, rows;
  };
  std::optional<Count> count{};
};

/// Reads up to the first rows. Each line before `first_row_line` is known not to be a row. Local.
TableLayout find_layout(const TextFile& file, const TableSchema& schema);

/// Whether a line holds nothing but blanks, separators and empty quotes.
bool is_empty_row(std::string_view line);

/// Splits a row, without a comment at its end and without empty fields beyond the first `width`.
/// Returns false if a quote is left open.
bool split_row(std::string_view line, char separator, std::size_t width,
               std::vector<std::string_view>& fields);

}  // namespace weft

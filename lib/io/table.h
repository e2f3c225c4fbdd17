// Tables of numbers in text files, as people and their programs save them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "parallel/communicator.h"

namespace weft {

/// A column that a reader wants.
struct TableColumn {
  enum class Kind : std::uint8_t {
    real,
    label,  ///< An exact integer. Unless it is required, a column of words is passed over.
  };

  /// What a header may call it, in lower-case letters and digits. Messages use the first.
  std::vector<std::string> names{};
  Kind kind = Kind::real;
  bool required = false;
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
};

/// Names for one component: each stem with its letter, and with its index from 0 or from 1.
std::vector<std::string> component_names(int axis, std::initializer_list<std::string_view> lettered,
                                         std::initializer_list<std::string_view> from_0,
                                         std::initializer_list<std::string_view> from_1);

/// The usual names for one coordinate of a position.
std::vector<std::string> position_names(int axis);

struct TableSchema {
  std::vector<TableColumn> columns;
  /// The numbers of fields that a file without a header may have. They are the first columns.
  std::vector<std::size_t> headerless_widths;
  bool keeps_lines = false;  ///< For a reader that judges rows together, and names them.
};

/// One rank's rows of a table.
struct Table {
  /// Only the vector of the column's kind is filled.
  struct Values {
    bool present = false;
    std::vector<double> reals;
    std::vector<std::int64_t> labels;
  };

  std::size_t rows = 0;
  std::vector<Values> columns;       ///< In the order of the schema.
  std::vector<std::string> ignored;  ///< The header's other names, spelt like a column's.
  std::int64_t header_line = 0;      ///< 0 if there is no header.
  std::vector<std::int64_t> lines;   ///< Of each row, if the schema keeps them.
};

/// Gives each rank its `Share` of the rows, of which there is at least one, in the file's order. No
/// rank reads much more than its share of the bytes. The dialects are those of docs/input-files.md.
/// Neither the values nor an error depend on the number of ranks. Collective.
Table read_table(const Communicator& communicator, const std::string& path,
                 const TableSchema& schema);

}  // namespace weft

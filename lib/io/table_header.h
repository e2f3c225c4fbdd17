// The names in a table's header, and the columns that they stand for.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/table.h"

namespace weft {

/// A name in lower-case letters and digits, without its unit: "V_x [km/s]" gives "vx".
std::string plain_name(std::string_view name);

/// The column of the schema that a header's field names.
std::optional<std::size_t> column_named(const TableSchema& schema, std::string_view name);

/// The fields of a line that may be a header. A comment mark or a label such as "columns:" before
/// them is dropped, as are empty ones at the end, and a unit in brackets stays with its name.
std::vector<std::string> header_fields(std::string_view line, char separator);

/// The runs of a line between separators of any kind.
std::vector<std::string_view> words_of(std::string_view line);

/// The columns that a line of prose names, in its order.
std::vector<std::size_t> columns_mentioned(const TableSchema& schema, std::string_view line);

/// Whether the line holds units and nothing else, as the one below a header may.
bool is_units_row(std::string_view line);

}  // namespace weft

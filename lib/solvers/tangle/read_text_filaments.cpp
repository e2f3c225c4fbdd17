#include <algorithm>
#include <optional>
#include <unordered_map>

#include "base/plural.h"
#include "io/table.h"
#include "io/table_header.h"
#include "io/table_layout.h"
#include "io/text_fields.h"
#include "io/text_file.h"
#include "io/text_numbers.h"
#include "solvers/tangle/filament_builder.h"
#include "solvers/tangle/filament_layouts.h"
#include "solvers/tangle/write_filaments.h"

namespace weft {
namespace {

using Kind = TableColumn::Kind;

/// The rows of a table, whose position is in three columns that follow each other.
std::vector<FilePoint> rows_of(const Table& table, std::size_t x_column, std::size_t label_column) {
  const Table::Values& labels = table.columns[label_column];
  std::vector<FilePoint> rows(table.rows);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto coordinate = [&](int axis) { return table.columns[x_column + axis].reals[i]; };
    rows[i] = {{coordinate(0), coordinate(1), coordinate(2)},
               table.lines[i],
               labels.present ? labels.labels[i] : 0};
  }
  return rows;
}

// Our own table.

TableSchema own_schema() {
  TableSchema schema{.columns = {}, .headerless_widths = {3}, .keeps_lines = true};
  for (int axis = 0; axis < 3; ++axis) {
    schema.columns.push_back({.names = position_names(axis), .required = true});
  }
  schema.columns.push_back({.names = {"filament", "filamentid", "filamentids", "vortex", "vortexid",
                                      "line", "lineid", "loop", "loopid", "ring", "ringid"},
                            .kind = Kind::label});
  return schema;
}

/// What we write for a tangle without filaments. Any other table without rows is a mistake.
bool is_own_empty_table(const TextFile& file) {
  Lines lines = file.lines();
  std::optional<Line> line = lines.next();
  if (!line || !line->ended || line->text != filament_csv_header) return false;
  while ((line = lines.next())) {
    if (!is_empty_row(line->text)) return false;
  }
  return true;
}

Filaments from_table(const Context& context, const std::string& path, const Domain& domain) {
  const TableSchema schema = own_schema();
  const Table table = read_table(context.communicator(), path, schema);
  // Passed over, such a column would leave all the rows to be joined into one line.
  const auto labels = std::ranges::find_first_of(table.ignored, schema.columns[3].names);
  if (!table.columns[3].present && labels != table.ignored.end()) {
    refuse_line(path, table.header_line,
                "the column \"{}\" has words; number the filaments instead", *labels);
  }
  FilamentBuilder builder(path, domain, {.is_hand_made = true});
  for (const auto& run : whole_runs(context.communicator(), rows_of(table, 0, 3))) builder.add(run);
  return builder.take();
}

// OpenVort: the filament, four vectors, the point's index, and those of the previous and the next
// point, or -1 on a wall. Later versions add the kind of pinning, its wall, and a length.

constexpr std::size_t index_column = 13;
constexpr std::size_t next_column = 15;
constexpr std::array<std::size_t, 3> openvort_widths{16, 18, 19};

TableSchema openvort_schema() {
  TableSchema schema{.columns = {},
                     .headerless_widths = {openvort_widths.begin(), openvort_widths.end()},
                     .keeps_lines = true};
  const auto add = [&](std::initializer_list<const char*> names, Kind kind, bool required) {
    for (const char* name : names) schema.columns.push_back({{name}, kind, required});
  };
  add({"filament"}, Kind::label, true);
  add({"x", "y", "z"}, Kind::real, true);
  add({"vx", "vy", "vz", "tx", "ty", "tz", "nx", "ny", "nz"}, Kind::real, false);
  add({"index", "previous", "next"}, Kind::label, true);
  add({"status", "wall", "dxi"}, Kind::real, false);
  return schema;
}

bool is_openvort_row(std::span<const std::string_view> fields) {
  const auto is_index = [&](std::size_t field) {
    const Parsed<std::int64_t> number = parse_integer(fields[field]);
    // numpy writes indices as reals, but then 18 fields could as well be six points.
    return number.ok() && (number.mark == DecimalMark::none || fields.size() % 3 != 0);
  };
  return std::ranges::count(openvort_widths, fields.size()) > 0 && is_index(0) &&
         is_index(index_column) && is_index(index_column + 1) && is_index(next_column);
}

struct LinkedPoint : FilePoint {
  std::int64_t index, next;
};

/// The rows of one filament, in the order of their links.
std::vector<FilePoint> follow_links(std::span<const LinkedPoint> rows,
                                    const FilamentBuilder& builder) {
  std::unordered_map<std::int64_t, std::size_t> row_of;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (row_of.emplace(rows[i].index, i).second) continue;
    builder.refuse(rows[i], format("the index {} occurs twice in its filament", rows[i].index));
  }
  std::vector<bool> follows(rows.size());
  for (const LinkedPoint& row : rows) {
    if (row.next < 0) continue;
    const auto next = row_of.find(row.next);
    if (next == row_of.end() || follows[next->second]) {
      builder.refuse(row, format("the next point, {}, {}", row.next,
                                 next == row_of.end()
                                     ? "is missing from this filament; the file may be cut short"
                                     : "follows another point too"));
    }
    follows[next->second] = true;
  }
  const std::size_t first = (std::ranges::find(follows, false) - follows.begin()) % rows.size();
  std::vector<FilePoint> line{rows[first]};
  for (std::int64_t next = rows[first].next; next >= 0 && next != rows[first].index;) {
    line.push_back(rows[row_of[next]]);
    next = rows[row_of[next]].next;
  }
  if (line.size() < rows.size()) {
    builder.refuse(rows[first], format("the links from here reach {} of the filament's {} points",
                                       line.size(), rows.size()));
  }
  return line;
}

Filaments from_openvort(const Context& context, const std::string& path, const Domain& domain) {
  const Table table = read_table(context.communicator(), path, openvort_schema());
  std::vector<LinkedPoint> rows;
  for (const FilePoint& row : rows_of(table, 1, 0)) {
    rows.push_back({row, table.columns[index_column].labels[rows.size()],
                    table.columns[next_column].labels[rows.size()]});
  }
  FilamentBuilder builder(path, domain, {.unit = 0.01, .has_small_loops = true});
  for (const auto& run : whole_runs(context.communicator(), rows)) {
    const auto is_end = [](const LinkedPoint& point) { return point.next < 0; };
    builder.add(follow_links(run, builder), std::ranges::any_of(run, is_end));
  }
  return builder.take();
}

// VortexPasta: a filament on each line.

/// The first row of a file that has too many numbers for a point alone.
struct WideRow {
  std::int64_t line;
  char separator;
  bool is_openvort;
};

std::vector<FilePoint> triples_of(const std::string& path, const Line& line, char separator) {
  std::vector<std::string_view> fields;
  if (!split_row(line.text, separator, 0, fields)) {
    refuse_line(path, line.number, "a quote is not closed");
  }
  const auto is_number = [](std::string_view field) { return parse_real(field).ok(); };
  if (separator == '\t' && !std::ranges::all_of(fields, is_number) &&
      std::ranges::count(fields, "") == 0) {
    return triples_of(path, line, blanks);
  }
  if (fields.size() > most_fields) {
    refuse_line(path, line.number, "the line passes the limit of {} numbers", most_fields);
  }
  std::vector<FilePoint> points((fields.size() + 2) / 3, {{}, line.number});
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const Parsed<double> number = parse_real(fields[i]);
    if (!number.ok()) {
      refuse_line(path, line.number, "{} of point {} is {}, which {}", "xyz"[i % 3], i / 3 + 1,
                  excerpt(fields[i]), number.fault);
    }
    points[i / 3].position[static_cast<int>(i % 3)] = number.value;
  }
  if (fields.size() % 3 != 0) {
    refuse_line(path, line.number,
                "the line has {}, and not the x, y and z of a filament's points; {}",
                counted(fields.size(), "number"),
                line.ended ? "if the file is a table, add a header that names x, y and z"
                           : "the file may be cut short");
  }
  return points;
}

Filaments from_vortex_pasta_text(const Context& context, const TextFile& file, const WideRow& first,
                                 const Domain& domain) {
  FilamentBuilder builder(file.path(), domain, {.repeats_first_point = true});
  Lines lines = file.share(context.communicator());
  while (const std::optional<Line> line = lines.next()) {
    if (line->number < first.line || is_empty_row(line->text) || is_comment(line->text)) continue;
    const std::vector<FilePoint> points = triples_of(file.path(), *line, first.separator);
    if (!points.empty()) builder.add(points);
  }
  return builder.take();
}

WideRow describe_row(const Line& line) {
  std::vector<std::string_view> fields;
  const auto numbers = [&](char separator) {
    split_row(line.text, separator, 0, fields);
    return std::ranges::count_if(fields, [](auto field) { return parse_real(field).ok(); });
  };
  const char separator = std::ranges::max({';', '\t', blanks, ','}, {}, numbers);
  split_row(line.text, separator, 0, fields);
  return {line.number, separator, is_openvort_row(fields)};
}

/// Nothing if the file is a table of our own: it has a header, or its first rows are short.
std::optional<WideRow> find_wide_row(const TextFile& file) {
  constexpr std::ptrdiff_t wide = 12;
  constexpr int most_short_lines = 20;
  const TableSchema schema = own_schema();
  bool named_in_comment = false;
  int short_lines = 0;
  Lines lines = file.lines();
  while (const std::optional<Line> line = lines.next()) {
    if (is_empty_row(line->text)) continue;
    const bool comment = is_comment(line->text);
    const auto words = words_of(without_comment(line->text));
    const std::ptrdiff_t numbers = std::ranges::count_if(words, resembles_number);
    if (!comment && numbers >= wide && 2 * numbers > std::ssize(words)) {
      const WideRow row = describe_row(*line);
      // A comment such as "x y z of each point" describes a row of VortexPasta, and heads no table.
      const bool triples = !named_in_comment || numbers > 20;
      return row.is_openvort || triples ? std::optional(row) : std::nullopt;
    }
    const bool names_columns = columns_mentioned(schema, line->text).size() >= 3;
    if (!comment && (names_columns || ++short_lines == most_short_lines)) break;
    named_in_comment = named_in_comment || names_columns;
  }
  return std::nullopt;
}

}  // namespace

Filaments read_text_filaments(const Context& context, const std::string& path,
                              const Domain& domain) {
  const TextFile file(path);
  if (is_own_empty_table(file)) return {};
  const std::optional<WideRow> row = find_wide_row(file);
  if (!row) return from_table(context, path, domain);
  if (row->is_openvort) return from_openvort(context, path, domain);
  return from_vortex_pasta_text(context, file, *row, domain);
}

}  // namespace weft

#include "io/table.h"

#include <algorithm>
#include <array>
#include <optional>

#include "base/plural.h"
#include "io/table_layout.h"
#include "io/text_fields.h"
#include "io/text_file.h"
#include "io/text_numbers.h"
#include "parallel/router.h"

namespace weft {
namespace {

constexpr std::int64_t never = std::numeric_limits<std::int64_t>::max();

/// What can be judged only once all ranks have read their rows.
struct Evidence {
  /// The first line with each `DecimalMark`.
  std::array<std::int64_t, 5> marks{never, never, never, never, never};
  /// How many characters follow the decimal mark in the last fields of lines with an end.
  std::int64_t shortest_tail = never, longest_tail = 0, tails = 0;
  /// The same for a last line without one.
  std::int64_t open_line = never, open_tail = never;

  std::int64_t first(DecimalMark mark) const { return marks[static_cast<std::size_t>(mark)]; }

  void note(DecimalMark mark, std::int64_t line) {
    marks[static_cast<std::size_t>(mark)] = std::min(first(mark), line);
  }

  void note_last_field(std::string_view field, const Line& line) {
    const auto mark = std::ranges::find_if(field, [](char c) { return c == '.' || c == ','; });
    const std::int64_t tail = std::max<std::int64_t>(field.end() - mark - 1, 0);
    if (line.ended) {
      shortest_tail = std::min(shortest_tail, tail);
      longest_tail = std::max(longest_tail, tail);
      ++tails;
    } else {
      open_line = line.number;
      open_tail = tail;
    }
  }

  void include(const Evidence& other) {
    for (std::size_t i = 0; i < marks.size(); ++i) marks[i] = std::min(marks[i], other.marks[i]);
    shortest_tail = std::min(shortest_tail, other.shortest_tail);
    longest_tail = std::max(longest_tail, other.longest_tail);
    tails += other.tails;
    open_line = std::min(open_line, other.open_line);
    open_tail = std::min(open_tail, other.open_tail);
  }
};

void check_decimal_marks(const std::string& path, const Evidence& evidence, char separator) {
  using enum DecimalMark;
  const std::int64_t first_point = std::min(evidence.first(point), evidence.first(doubtful_point));
  const std::int64_t first_comma = std::min(evidence.first(comma), evidence.first(doubtful_comma));
  if (first_point != never && first_comma != never) {
    refuse_line(path, std::max(first_point, first_comma),
                "numbers have a point on line {} and a comma on line {}; use one decimal mark "
                "throughout, and no thousands separators",
                first_point, first_comma);
  }
  // Semicolons are the separator of countries that write 1.234 for a thousand and more.
  const bool point_in_doubt =
      separator == ';' && first_point != never && evidence.first(point) == never;
  const bool comma_in_doubt = first_comma != never && evidence.first(comma) == never;
  if (point_in_doubt || comma_in_doubt) {
    refuse_line(path, std::min(first_point, first_comma),
                "no number in the file shows whether one like 1{}234 has decimals or a thousands "
                "separator; remove the separators, or write a fourth decimal",
                point_in_doubt ? '.' : ',');
  }
}

/// A file that is cut inside its last number still reads, but a fixed format gives it away.
void check_last_line(const std::string& path, const Evidence& evidence) {
  // A few short numbers that were typed by hand may be equally long by chance.
  const bool fixed = evidence.shortest_tail == evidence.longest_tail && evidence.longest_tail > 3 &&
                     evidence.tails > 3;
  if (fixed && evidence.open_tail < evidence.shortest_tail) {
    refuse_line(path, evidence.open_line,
                "the file seems cut short, as its last number has fewer digits than those above "
                "it; if it is whole, end the line");
  }
}

/// Turns lines into the values of a table.
class RowReader {
 public:
  RowReader(const std::string& path, const TableSchema& schema, const TableLayout& layout)
      : path_(path), schema_(schema), layout_(layout) {
    table_.header_line = layout.header_line;
    table_.ignored = layout.ignored;
    for (const auto& field : layout.fields) {
      table_.columns.push_back({field.has_value() && !holds_words(*field), {}, {}});
    }
  }

  void read(const Line& line) {
    if (line.number < layout_.first_row_line) return;
    if (is_empty_row(line.text) || is_comment(line.text)) return;
    split(line);
    if (!is_wanted(0)) refuse_summary(line);
    for (std::size_t column = 0; column < schema_.columns.size(); ++column) {
      if (const auto field = layout_.fields[column]) store(line, column, fields_[*field]);
    }
    if (is_wanted(layout_.width - 1)) evidence_.note_last_field(fields_.back(), line);
    if (schema_.keeps_lines) table_.lines.push_back(line.number);
    ++table_.rows;
  }

  const Evidence& evidence() const { return evidence_; }
  Table take() { return std::move(table_); }

 private:
  bool is_wanted(std::size_t field) const {
    return std::ranges::count(layout_.fields, field) > 0 && !holds_words(field);
  }

  bool holds_words(std::size_t field) const {
    return std::ranges::count(layout_.labels_in_words, field) > 0;
  }

  void split(const Line& line) {
    if (!split_row(line.text, layout_.separator, layout_.width, fields_)) {
      refuse(line, "a quote is not closed; a field cannot go on in the next line");
    }
    const std::size_t count = fields_.size();
    if (count == layout_.width) return;
    if (layout_.separator == '\t') {  // Editors mix spaces into rows that are aligned with tabs.
      split_row(line.text, blanks, layout_.width, fields_);
      const auto is_number = [](std::string_view field) { return parse_real(field).ok(); };
      if (fields_.size() == layout_.width && std::ranges::all_of(fields_, is_number)) return;
    }
    const std::string expected =
        layout_.header_line > 0
            ? format("the header on line {} has {}", layout_.header_line, layout_.width)
            : format("the table has {}", counted(layout_.width, "column"));
    const bool commas = count > layout_.width && layout_.separator == ',';
    refuse(line, format("{} has {}, but {}{}", excerpt(trimmed(line.text)), counted(count, "field"),
                        expected, commas ? "; a field with a comma in it needs quotes" : ""));
  }

  void refuse_summary(const Line& line) const {
    constexpr std::array<std::string_view, 5> words{"total", "totals", "sum", "mean", "average"};
    if (std::ranges::count(words, normal_word(fields_[0])) > 0) {
      refuse(line, format("the row {} sums up the others; remove it", excerpt(fields_[0])));
    }
  }

  void store(const Line& line, std::size_t index, std::string_view field) {
    const TableColumn& column = schema_.columns[index];
    Table::Values& values = table_.columns[index];
    if (column.kind == TableColumn::Kind::real) {
      values.reals.push_back(checked(parse_real(field), line, column, field));
    } else if (values.present) {
      values.labels.push_back(checked(parse_integer(field), line, column, field));
    } else if (parse_real(field).ok()) {
      refuse(line, format("{} is a number here, but a word on line {}; use integers throughout, or "
                          "rename the column to have it ignored",
                          column.names[0], layout_.first_row_line));
    }
  }

  template <class Number>
  Number checked(const Parsed<Number>& number, const Line& line, const TableColumn& column,
                 std::string_view field) {
    const auto value = static_cast<double>(number.value);
    if (number.ok() && value >= column.least && value <= column.most) {
      evidence_.note(number.mark, line.number);
      return number.value;
    }
    std::string fault(number.fault);
    if (number.ok()) {
      fault = value < column.least ? format("is less than {}", column.least)
                                   : format("is more than {}", column.most);
      if (layout_.header_line == 0) {
        fault += format("; as there is no header, column {} was taken as the {}",
                        &column - schema_.columns.data() + 1, column.names[0]);
      }
    }
    refuse(line, format("{} is {}, which {}", column.names[0], excerpt(field), fault));
  }

  [[noreturn]] void refuse(const Line& line, const std::string& cause) const {
    std::string_view hint;
    if (!line.ended) hint = "; the line has no end, so the file may be cut short";
    if (line.number == layout_.first_row_line && layout_.header_line == 0) {
      hint = "; if this line is a title, start it with #";
    }
    refuse_line(path_, line.number, "{}{}", cause, hint);
  }

  const std::string& path_;
  const TableSchema& schema_;
  const TableLayout& layout_;
  std::vector<std::string_view> fields_;
  Evidence evidence_;
  Table table_;
};

/// Lines differ in length, so equal shares of the bytes are not yet equal shares of the rows.
void even_out(const Communicator& communicator, std::span<const std::int64_t> offsets,
              const TableSchema& schema, Table& table) {
  if (communicator.size() == 1) return;
  std::vector<std::int64_t> rows_to_each(communicator.size());
  for (int rank = 0; rank < communicator.size(); ++rank) {
    const Share share(offsets.back(), rank, communicator.size());
    const std::int64_t first = std::max(share.first, offsets[communicator.rank()]);
    const std::int64_t last = std::min(share.last, offsets[communicator.rank() + 1]);
    rows_to_each[rank] = std::max<std::int64_t>(last - first, 0);
  }
  const Router router(communicator, rows_to_each);
  table.rows = router.received();
  const auto send = [&]<class Number>(std::vector<Number>& values) {
    std::vector<Number> received(table.rows);
    router.forward(values.data(), received.data());
    values = std::move(received);
  };
  if (schema.keeps_lines) send(table.lines);
  for (std::size_t column = 0; column < schema.columns.size(); ++column) {
    if (!table.columns[column].present) continue;
    if (schema.columns[column].kind == TableColumn::Kind::real) {
      send(table.columns[column].reals);
    } else {
      send(table.columns[column].labels);
    }
  }
}

}  // namespace

std::vector<std::string> component_names(int axis, std::initializer_list<std::string_view> lettered,
                                         std::initializer_list<std::string_view> from_0,
                                         std::initializer_list<std::string_view> from_1) {
  const char letter = "xyz"[axis];
  std::vector<std::string> names;
  for (const std::string_view stem : lettered) {
    names.push_back(format("{}{}", stem, letter));
    names.push_back(format("{}{}", letter, stem));
  }
  names.push_back(names.front() + '0');
  for (const std::string_view stem : from_0) names.push_back(format("{}{}", stem, axis));
  for (const std::string_view stem : from_1) names.push_back(format("{}{}", stem, axis + 1));
  return names;
}

std::vector<std::string> position_names(int axis) {
  return component_names(axis, {"", "r", "pos", "position", "coord", "coordinate"},
                         {"pos", "position", "points", "coordinates"}, {"x", "r"});
}

Table read_table(const Communicator& communicator, const std::string& path,
                 const TableSchema& schema) {
  const TextFile file(path);
  const TableLayout layout = find_layout(file, schema);
  RowReader reader(path, schema, layout);
  Lines lines = file.share(communicator);
  while (const std::optional<Line> line = lines.next()) reader.read(*line);

  Evidence evidence;
  for (const Evidence& part : communicator.gather_all(std::span(&reader.evidence(), 1))) {
    evidence.include(part);
  }
  check_decimal_marks(path, evidence, layout.separator);
  check_last_line(path, evidence);

  Table table = reader.take();
  const auto offsets = communicator.offsets(static_cast<std::int64_t>(table.rows));
  if (layout.count && layout.count->rows != offsets.back()) {
    refuse_line(path, layout.count->line,
                "{} is neither a whole row nor the number of rows, which is {}; if this line is a "
                "title, start it with #",
                layout.count->rows, offsets.back());
  }
  even_out(communicator, offsets, schema, table);
  return table;
}

}  // namespace weft

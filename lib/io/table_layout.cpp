#include "io/table_layout.h"

#include <algorithm>
#include <tuple>

#include "base/plural.h"
#include "io/table_header.h"
#include "io/text_fields.h"
#include "io/text_numbers.h"

namespace weft {
namespace {

constexpr std::size_t most_head_lines = 10000;
constexpr std::size_t most_head_bytes = std::size_t{1} << 20;
constexpr int most_readings = 256;  // Each splits the row anew, which may be long.

struct HeadLine {
  std::int64_t number;
  std::string text;
  bool comment;
};

/// The lines up to the first that is surely a row, without those that say nothing.
struct Head {
  std::vector<HeadLine> lines;
  std::string second_row;
  /// By falling priority. Blanks come before commas, which may be decimal marks.
  std::string separators = ";\t ,";
};

/// One way to read a header and a row together.
struct Reading {
  const HeadLine* header = nullptr;
  std::vector<std::string> names{};
  char separator = ',';
};

bool is_number(std::string_view field) { return parse_real(field).ok(); }

std::vector<std::string_view> fields_of(std::string_view row, char separator, std::size_t width) {
  std::vector<std::string_view> fields;
  split_row(row, separator, width, fields);
  return fields;
}

std::ptrdiff_t count_required(const TableSchema& schema) {
  return std::ranges::count_if(schema.columns, &TableColumn::required);
}

std::ptrdiff_t count_known(const TableSchema& schema, std::span<const std::string> names) {
  return std::ranges::count_if(
      names, [&](const std::string& name) { return column_named(schema, name).has_value(); });
}

const TableColumn* missing_column(const TableSchema& schema, std::span<const std::string> names) {
  for (std::size_t column = 0; column < schema.columns.size(); ++column) {
    const auto names_it = [&](const std::string& name) {
      return column_named(schema, name) == column;
    };
    if (schema.columns[column].required && std::ranges::none_of(names, names_it)) {
      return &schema.columns[column];
    }
  }
  return nullptr;
}

/// Whether a line that is no sound row may be a damaged one, and so must not pass for a title.
bool resembles_row(std::string_view line) {
  const std::vector<std::string_view> words = words_of(without_comment(line));
  if (words.empty()) return false;
  const std::ptrdiff_t numbers = std::ranges::count_if(words, resembles_number);
  if (parse_real(words[0]).mark != DecimalMark::none) return true;
  return 2 * numbers >= std::ssize(words) && (numbers > 1 || resembles_number(words[0]));
}

/// Excel's first line "sep=;".
std::optional<char> declared_separator(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || normal_word(line.substr(0, 4)) != "sep=") return std::nullopt;
  return line[4];
}

bool is_rule(std::string_view line) {
  return line.find_first_not_of("-=+_ \t,;|") == std::string_view::npos &&
         (line.find("---") != std::string_view::npos || line.find("===") != std::string_view::npos);
}

class LayoutFinder {
 public:
  LayoutFinder(const TextFile& file, const TableSchema& schema) : file_(file), schema_(schema) {
    read_head();
  }

  TableLayout layout() const {
    const HeadLine& row = model_row();
    const std::optional<Reading> reading = find_header(row);
    return reading ? with_header(*reading, row) : without_header(row);
  }

 private:
  void read_head() {
    Lines lines = file_.lines();
    std::size_t bytes = 0;
    bool below_header = false;
    while (const std::optional<Line> line = lines.next()) {
      if (is_empty_row(line->text) || is_rule(line->text)) continue;
      if (const auto separator = declared_separator(line->text)) {
        head_.separators = *separator;
        continue;
      }
      bytes += line->text.size();
      if (head_.lines.size() == most_head_lines || bytes > most_head_bytes) {
        if (std::ranges::any_of(head_.lines, may_be_row)) return;
        refuse_line(file_.path(), line->number,
                    "no row of numbers ends within the limit of {} lines and {} MiB",
                    most_head_lines, most_head_bytes >> 20);
      }
      head_.lines.push_back({line->number, std::string(line->text), is_comment(line->text)});
      if (!head_.lines.back().comment && is_surely_row(line->text, below_header)) {
        found_row_ = true;
        if (const std::optional<Line> next = lines.next()) head_.second_row = next->text;
        return;
      }
      below_header = below_header || !header_readings(head_.lines.back()).empty();
    }
  }

  static bool may_be_row(const HeadLine& line) { return !line.comment && resembles_row(line.text); }

  /// Below a header a row may be mostly text. Above one, such a line describes the file.
  bool is_surely_row(std::string_view line, bool below_header) const {
    const std::vector<std::string_view> words = words_of(without_comment(line));
    const std::ptrdiff_t numbers = std::ranges::count_if(words, is_number);
    return numbers >= count_required(schema_) && (below_header || 2 * numbers > std::ssize(words));
  }

  /// The row that shows the dialect best.
  const HeadLine& model_row() const {
    if (found_row_) return head_.lines.back();
    const auto row = std::ranges::find_if(head_.lines, may_be_row);
    if (row == head_.lines.end()) refuse_file(file_.path(), "the file holds no row of numbers");
    return *row;
  }

  /// The splittings of a line that name all required columns. A header need not have the rows'
  /// separator: numpy.savetxt, for one, writes it as it was given.
  std::vector<Reading> header_readings(const HeadLine& line) const {
    std::vector<Reading> readings;
    for (const char separator : head_.separators + blanks) {
      std::vector<std::string> names = header_fields(line.text, separator);
      if (missing_column(schema_, names) == nullptr) readings.push_back({&line, std::move(names)});
    }
    return readings;
  }

  /// The separator that gives the row a width that `allowed` accepts, and among those the one that
  /// gives the most numbers.
  template <class Allowed>
  char best_separator(std::string_view row, std::size_t width, const Allowed& allowed) const {
    return *std::ranges::max_element(head_.separators, {}, [&](char separator) {
      const std::vector<std::string_view> fields = fields_of(row, separator, width);
      const bool fits = allowed(fields.size());
      // Blanks would hide an empty cell between tabs.
      return std::tuple(fits && separator == '\t', fits, std::ranges::count_if(fields, is_number));
    });
  }

  /// R writes its row names in quotes, and pandas counts from 0, under a header that omits them.
  bool has_unnamed_index(const Reading& reading, std::string_view row) const {
    const auto fields = fields_of(row, reading.separator, reading.names.size());
    const auto next = fields_of(head_.second_row, reading.separator, reading.names.size());
    if (fields.size() != reading.names.size() + 1 || next.size() != fields.size()) return false;
    const auto quotes = [](std::string_view text) { return std::ranges::count(text, '"'); };
    const bool like_r = row.starts_with('"') && quotes(row) < 2 * std::ssize(fields);
    const bool like_pandas =
        reading.header->text.starts_with(' ') && fields[0] == "0" && next[0] == "1";
    return like_r || like_pandas;
  }

  /// Chooses the rows' separator, and tells whether the row then has a field for each name.
  bool fit(Reading& reading, std::string_view row) const {
    const std::size_t width = reading.names.size();
    reading.separator = best_separator(row, width, [&](std::size_t size) { return size == width; });
    if (has_unnamed_index(reading, row)) reading.names.insert(reading.names.begin(), "");
    return fields_of(row, reading.separator, reading.names.size()).size() == reading.names.size();
  }

  /// Prefers a line that fits the row, then one that is no comment, then the last.
  std::optional<Reading> find_header(const HeadLine& row) const {
    std::optional<Reading> best;
    std::tuple<bool, bool, std::int64_t> best_rank;
    int tried = 0;
    for (auto at = head_.lines.rbegin(); at != head_.lines.rend() && tried < most_readings; ++at) {
      const HeadLine& line = *at;
      if (line.number >= row.number) continue;
      for (Reading& reading : header_readings(line)) {
        ++tried;
        const bool fits = fit(reading, row.text);
        const bool prose = count_known(schema_, reading.names) < std::ssize(reading.names);
        const std::tuple rank(fits, !line.comment, line.number);
        if ((line.comment && !fits && prose) || (best && rank <= best_rank)) continue;
        best = std::move(reading);
        best_rank = rank;
      }
    }
    return best;
  }

  TableLayout with_header(const Reading& reading, const HeadLine& row) const {
    const std::vector<std::string>& names = reading.names;
    TableLayout layout{reading.separator, names.size(), reading.header->number, row.number};
    for (const HeadLine& line : head_.lines) {
      if (line.number <= layout.header_line || line.comment || is_units_row(line.text)) continue;
      layout.first_row_line = line.number;
      break;
    }
    layout.fields.resize(schema_.columns.size());
    for (std::size_t field = 0; field < names.size(); ++field) {
      const std::optional<std::size_t> column = column_named(schema_, names[field]);
      if (!column) {
        layout.ignored.push_back(plain_name(names[field]));
      } else if (const std::optional<std::size_t> earlier = layout.fields[*column]) {
        refuse_line(file_.path(), layout.header_line,
                    "columns {} and {}, {} and {}, both stand for {}; rename one", *earlier + 1,
                    field + 1, excerpt(names[*earlier]), excerpt(names[field]),
                    schema_.columns[*column].names[0]);
      } else {
        layout.fields[*column] = field;
      }
    }
    find_labels_in_words(row, layout);
    return layout;
  }

  void find_labels_in_words(const HeadLine& row, TableLayout& layout) const {
    const auto fields = fields_of(row.text, layout.separator, layout.width);
    for (std::size_t column = 0; column < schema_.columns.size(); ++column) {
      const std::size_t field = layout.fields[column].value_or(fields.size());
      const TableColumn& wanted = schema_.columns[column];
      if (wanted.kind == TableColumn::Kind::label && !wanted.required && field < fields.size() &&
          !resembles_number(fields[field])) {
        layout.labels_in_words.push_back(field);
        layout.ignored.push_back(schema_.columns[column].names.front());
      }
    }
  }

  TableLayout without_header(const HeadLine& row) const {
    const auto allowed = [&](std::size_t width) {
      return std::ranges::count(schema_.headerless_widths, width) > 0;
    };
    TableLayout layout{.separator = best_separator(row.text, 0, allowed)};
    layout.width = fields_of(row.text, layout.separator, 0).size();
    for (const HeadLine& line : head_.lines) {
      layout.first_row_line = line.number;
      const auto count = parse_integer(trimmed(without_comment(line.text)));
      if (&line != &row && !layout.count && count.ok() && count.mark == DecimalMark::none) {
        layout.count = {line.number, count.value};
      } else if (&line == &row || may_be_row(line)) {
        break;
      } else {
        refuse_if_header(line, layout);
      }
    }
    if (!allowed(layout.width)) {
      refuse_line(file_.path(), row.number,
                  "the row has {}, but without a header that names them they must be {}",
                  counted(layout.width, "field"), headerless_columns());
    }
    refuse_other_order(layout);
    layout.fields.resize(schema_.columns.size());
    for (std::size_t field = 0; field < layout.width; ++field) layout.fields[field] = field;
    return layout;
  }

  /// A line with a word for each field may be a header in words that we do not know.
  void refuse_if_header(const HeadLine& line, const TableLayout& layout) const {
    for (const char separator : head_.separators) {
      const std::vector<std::string> names = header_fields(line.text, separator);
      const bool like_rows = !line.comment && separator == layout.separator;
      if (names.size() != layout.width || (!like_rows && count_known(schema_, names) < 2)) continue;
      if (const TableColumn* column = missing_column(schema_, names)) {
        refuse_line(file_.path(), line.number,
                    "the header {} has no column \"{}\"; if this line is a title, {}",
                    excerpt(line.text), column->names[0],
                    line.comment ? "add a header below it" : "start it with #");
      }
    }
  }

  /// Comments that describe the columns in prose must not contradict the order that we assume.
  void refuse_other_order(const TableLayout& layout) const {
    const std::size_t widest = std::ranges::max(schema_.headerless_widths);
    std::vector<std::size_t> order;
    std::int64_t last_line = 0;
    for (const HeadLine& line : head_.lines) {
      if (line.number >= layout.first_row_line) break;
      for (const std::size_t column : columns_mentioned(schema_, line.text)) {
        if (column >= widest || std::ranges::count(order, column) > 0) continue;
        order.push_back(column);
        last_line = line.number;
      }
    }
    if (order.size() < 3) return;
    // Text that lists the required columns and no others leaves the further fields unexplained.
    const bool too_few =
        std::ssize(order) == count_required(schema_) && order.size() < layout.width;
    if (std::ranges::is_sorted(order) && order.back() < layout.width && !too_few) return;
    refuse_line(file_.path(), last_line,
                "this text names columns, but is no header, and without one they would be {}; "
                "add a line with one name for each column",
                headerless_columns());
  }

  std::string headerless_columns() const {
    std::string text;
    for (const std::size_t width : schema_.headerless_widths) {
      text += text.empty() ? "\"" : " or \"";
      for (std::size_t i = 0; i < width; ++i) text += schema_.columns[i].names[0] + ' ';
      text.back() = '"';
    }
    return text;
  }

  const TextFile& file_;
  const TableSchema& schema_;
  Head head_;
  bool found_row_ = false;
};

}  // namespace

TableLayout find_layout(const TextFile& file, const TableSchema& schema) {
  return LayoutFinder(file, schema).layout();
}

bool is_empty_row(std::string_view line) {
  return trimmed(line).find_first_not_of(" \t,;\"") == std::string_view::npos;
}

bool split_row(std::string_view line, char separator, std::size_t width,
               std::vector<std::string_view>& fields) {
  const auto split = [&](std::string_view text) {
    const bool closed = split_fields(text, separator, fields);
    while (fields.size() > width && fields.back().empty()) fields.pop_back();
    return closed;
  };
  const std::string_view bare = without_comment(line);
  const bool closed = split(bare);
  // If the row is too short now, the comment was text in a field, such as "star #3".
  const bool was_text = bare.size() < line.size() && separator != blanks && fields.size() < width;
  return was_text ? split(line) : closed;
}

}  // namespace weft

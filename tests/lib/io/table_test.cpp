#include "io/table.h"

#include <algorithm>
#include <array>

#include "base/random.h"
#include "io/input_files.h"

namespace weft::test {
namespace {

using Row = std::array<double, 4>;
using Texts = std::vector<std::string>;

TableSchema schema() {
  return {{{.names = {"mass", "m"}, .required = true, .least = 0},
           {.names = {"x"}, .required = true},
           {.names = {"y"}, .required = true},
           {.names = {"z"}, .required = true},
           {.names = {"id"}, .kind = TableColumn::Kind::label}},
          {4}};
}

class Tables : public InputFiles {
 protected:
  void expect_rows(const std::string& text, const std::vector<Row>& rows) const {
    SCOPED_TRACE(text);
    Table table;
    const std::string name = write(text);
    ASSERT_NO_THROW(ranks.together([&] { table = read_table(ranks, name, schema()); }));
    const Share mine = my_share(std::ssize(rows));
    for (std::size_t column = 0; column < 4; ++column) {
      std::vector<double> expected;
      for (auto row = mine.first; row < mine.last; ++row) expected.push_back(rows[row][column]);
      EXPECT_EQ(table.columns[column].reals, expected);
    }
  }

  /// The message must also be the one that a single rank gives.
  void expect_refusal(const std::string& text, std::string_view cause) const {
    SCOPED_TRACE(text.substr(0, 200));
    const std::string name = write(text);
    std::string alone = "no error";
    try {
      read_table(Communicator(), name, schema());
    } catch (const Error& error) {
      alone = error.what();
    }
    EXPECT_PRED_FORMAT2(testing::IsSubstring, std::string(cause), alone);
    EXPECT_TRUE(refused(alone, [&] { read_table(ranks, name, schema()); }));
  }
};

TEST_F(Tables, ReadAsPeopleAndProgramsSaveThem) {
  for (const char* text : {
           "1.5 2 3 4\n5 6 7 8",
           "1.5, 2, 3, 4,\n5, 6, 7, 8,\n",
           "1,5 2 3 4\n5 6 7 8\n",
           "1.5\t\t2\t3\t4\n5 6 7 8\n",
           "1.5\t2\t3\t4\n5  6\t7 8\n",
           "2\n1.5 2 3 4\n5 6 7 8\n",
           "Two bodies\nN = 2\n1.5 2 3 4 ! the Sun\n\n% gone\n5 6 7 8 # a planet\n",
           "sep=;\r\nRun 7;;;\r\n;;;\r\nZ;Y;X;Mass\r\n4;3;2;1,5\r\n;;;\r\n8;7;6;5\r\n",
           "sep=|\nm|x|y|z\n1.5|2|3|4\n5|6|7|8\n",
           "m,x,y,z\n\"1,5\",\"2\",3,4\n5,6,7,8\n",
           "# x y z m\n2,3,4,1.5\n6,7,8,5\n",
           "# made today\n# columns: x, y, z, m\n# seed 3\n2 3 4 1.5\n6 7 8 5\n",
           "# 1:x 2:y 3:z 4:mass\n2 3 4 1.5\n6 7 8 5\n",
           "# mass in kg, and x y z in km\n1.5 2 3 4\n5 6 7 8\n",
           "x [km] y (km) z[km] mass [1e10 M sun]\n2 3 4 1.5\n6 7 8 5\n",
           "x_kpc,y/kpc,z in m,mass_kg,x_error\n2,3,4,1.5,0\n6,7,8,5,nan\n",
           "x y z m\nkm km km [kg]\n--- --- --- ---\n2 3 4 1.5\n6 7 8 5\n",
           "body #,m,x,y,z\n1,1.5,2,3,4\n2,5,6,7,8\n",
           ",m,x,y,z\n0,1.5,2,3,4\n1,5,6,7,8\n",
           " m x y z\n0 1.5 2 3 4\n1 5 6 7 8\n",
           "\"m\" \"x\" \"y\" \"z\"\n\"1\" 1.5 2 3 4\n\"2\" 5 6 7 8\n",
           "name,m,x,y,z,note\n\"Sun, the\",1.5,2,3,4,\nstar #2,5,6,7,8,it's 5\" wide\n",
           "id\tm\tx\ty\tz\nAlpha Cen\t1.5\t2\t3\t4\nSol\t5\t6\t7\t8\n",
           "Table of mass, x, y and z\ntime,0.5\nm,x,y,z\n1.5,2,3,4\n5,6,7,8\n",
       }) {
    expect_rows(text, {{1.5, 2, 3, 4}, {5, 6, 7, 8}});
  }
  expect_rows("1 0 0 0.2887\n1 0 0 0", {{1, 0, 0, 0.2887}, {1, 0, 0, 0}});
  expect_rows("1,234;0,5;0;0\n", {{1.234, 0.5, 0, 0}});
  expect_rows("1.234,1.000,0,0\n", {{1.234, 1, 0, 0}});
  expect_rows("1.234,5;0,5;1 000;0\n", {{1234.5, 0.5, 1000, 0}});
}

TEST_F(Tables, NeverTakeADamagedFirstRowForATitle) {
  for (const std::string row : {"1,2,3", "1.5", "1,2,x,4", "x1,2,3,4", "1,,3,4", "NA,NA,NA,NA",
                                "nan,nan,nan,nan", "1.0,a,b", "#N/A,2,3,4", "#DIV/0!,2,3,4",
                                "1kg,2m,3m,4m", "1,2,3,4,5", "*****,2,3,4", "7", "a,b,c,4"}) {
    expect_refusal(row + "\n1,2,3,4\n5,6,7,8\n", "input, line 1: ");
    expect_refusal("m,x,y,z\n" + row + "\n1,2,3,4\n5,6,7,8\n", "input, line 2: ");
    expect_refusal("# m x y z\n" + row + "\n1,2,3,4\n5,6,7,8\n", "input, line 2: ");
  }
}

TEST_F(Tables, AreRefusedByLineAndCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"1 2 3 4\n\n1 2 3\n1 2\n", "line 3: \"1 2 3\" has 3 fields, but the table has 4"},
      {"1 2 3 4\n1 2 NaN 4\n1 x 3 4\n", "line 2: y is \"NaN\", which is not a finite number"},
      {"1 2 3 4\r1 2 3 1d999\r", "line 2: z is \"1d999\", which is too large"},
      {"1 2 3 4\n-1 2 3 4\n", "line 2: mass is \"-1\", which is less than 0"},
      {"1 2 3 4\n1 2 3 4e", "may be cut short"},
      {"1 2 3 1.0e-05\n1 2 3 2.0e-05\n1 2 3 3.0e-05\n1 2 3 4.0e-05\n1 2 3 5.0e-0",
       "line 5: the file seems cut short"},
      {"m\tx\ty\tz\tnote\n1\t\t3\t4\t5 6\n", "line 2: x is \"\", which is a missing value"},
      {"m,x,y,z\n1,5,2,3,4\n2,5,2,3,4\n", "line 2: \"1,5,2,3,4\" has 5 fields"},
      {"m,x,y,z,note\n1,2,3,4,\"two\nlines\"\n", "line 2: a quote is not closed"},
      {"name,m,x,y,z\na,1,2,3,4\nTotal,1,2,3,4\n", "line 3: the row \"Total\" sums up"},
      {"m,x,y,z,id\n1,2,3,4,l\n1,2,3,4,2\n", "line 3: id is a number here, but a word on line 2"},
      {"m,x,y,z,id\n1,2,3,4,1.5\n", "line 2: id is \"1.5\", which is not a whole number"},
      {"m,x,y,z,Mass\n1,2,3,4,5\n", "line 1: columns 1 and 5, \"m\" and \"Mass\", both stand"},
      {"x,y,z\n1,2,3\n", "line 1: the header \"x,y,z\" has no column \"mass\""},
      {"a b c d\n1 2 3 4\n", "has no column \"mass\""},
      {"# x y z q\n1 2 3 4\n", "has no column \"mass\""},
      {"# here x y z come first, then the mass\n1 2 3 4\n", "line 1: this text names columns"},
      {"# 1 x\n# 2 y\n# 3 z\n# 4 mass\n1 2 3 4\n", "line 4: this text names columns"},
      {"1 2 3 4 5\n", "line 1: the row has 5 fields, but without a header"},
      {"3\n1 2 3 4\n1 2 3 4\n", "line 1: 3 is neither a whole row nor the number of rows"},
      {"1;2;3;4\n1,234;2;3;4\n", "line 2: no number in the file shows whether one like 1,234"},
      {"1.234;2;3;4\n", "line 1: no number in the file shows whether one like 1.234"},
      {"0,5;2;3;4\n1;2;3;4\n1.234;2;3;4\n", "a point on line 3 and a comma on line 1"},
      {"m,x,y,z\n", "no row of numbers"},
      {" \n\n", "no row of numbers"},
  };
  for (const auto& [text, cause] : cases) expect_refusal(text, cause);
  std::string prose;
  for (int line = 0; line <= 10000; ++line) prose += "words\n";
  expect_refusal(prose, "line 10001: no row of numbers ends within the limit");
}

/// Writes the same numbers in a dialect that a seed chooses.
class Dialect {
 public:
  explicit Dialect(std::uint64_t seed) : seed_(seed) {
    if (!has_header_) return;
    order_.push_back(4);  // A column of text.
    for (std::size_t i = 1; i < order_.size(); ++i) std::swap(order_[i], order_[below(i + 1)]);
  }

  std::string head() {
    std::string text =
        pick({"", "\xef\xbb\xbf"}) + pick({"", "Cluster, run 12" + end_, "# a" + end_});
    if (!has_header_) return text;
    const Texts names{pick({"m", "MASS", "Mass (kg)"}), "x", pick({"Y", "y [pc]"}), "z", "name"};
    return text + pick({"", "# "}) + line(names);
  }

  std::string row(const Row& values, bool damaged) {
    Texts fields;
    for (const double value : values) {
      std::string text = below(2) == 0 ? format("{:.4f}", value) : format("{:+.8e}", value);
      std::ranges::replace(text, 'e', "eEdD"[below(4)]);
      if (decimal_comma_) std::ranges::replace(text, '.', ',');
      const bool quoted = (decimal_comma_ && separator_[0] == ',') || below(8) == 0;
      fields.push_back(quoted ? '"' + text + '"' : text);
    }
    if (damaged) fields[below(4)] = pick({"nan", "1e999", "1..0", "oops", "\"\""});
    fields.push_back(pick({"star", "\"a, b; c\""}));
    return line(fields);
  }

  std::string filler() { return pick({"", "", "", end_, "! note" + end_, separator_ + end_}); }
  std::int64_t lines_in(const std::string& text) const { return std::ranges::count(text, end_[0]); }
  std::size_t below(std::size_t count) { return random_bits(seed_, counter_++) % count; }

 private:
  std::string pick(const Texts& choices) { return choices[below(choices.size())]; }

  std::string line(const Texts& fields) const {
    std::string text;
    for (const std::size_t column : order_) {
      text += (text.empty() ? "" : separator_) + fields[column];
    }
    return text + trailer_ + end_;
  }

  std::uint64_t seed_, counter_ = 0;
  std::string separator_ = pick({",", ", ", ";", "\t", " ", "   "});
  std::string trailer_ = pick({"", separator_});
  std::string end_ = pick({"\n", "\r\n", "\r"});
  bool decimal_comma_ = below(3) == 0;
  bool has_header_ = below(4) > 0;
  std::vector<std::size_t> order_{0, 1, 2, 3};
};

TEST_F(Tables, GiveTheSameNumbersInEveryDialectAndNameAnyDamagedLine) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    Dialect dialect(seed);
    std::vector<Row> rows(1 + dialect.below(12));
    const std::size_t damaged = seed % 2 == 0 ? rows.size() : dialect.below(rows.size());
    std::string text = dialect.head();
    std::int64_t damaged_line = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (double& value : rows[i]) value = static_cast<double>(dialect.below(64000)) / 16 - 2000;
      rows[i][0] += 2000;
      text += dialect.filler();
      if (i == damaged) damaged_line = dialect.lines_in(text) + 1;
      text += dialect.row(rows[i], i == damaged);
    }
    if (damaged_line == 0) {
      expect_rows(text, rows);
    } else {
      expect_refusal(text, format("input, line {}: ", damaged_line));
    }
  }
}

}  // namespace
}  // namespace weft::test

#include <bit>
#include <cmath>
#include <vector>

#include "base/random.h"
#include "io/input_files.h"
#include "io/text_fields.h"
#include "io/text_file.h"
#include "io/text_numbers.h"

namespace weft::test {
namespace {

using namespace std::string_literals;
using Texts = std::vector<std::string>;

class Scanner : public InputFiles {
 protected:
  /// Each line must reach one rank, with its number.
  void expect_lines(const std::string& bytes, const Texts& expected) const {
    const TextFile file(write(bytes));
    Lines lines = file.share(ranks);
    std::vector<std::pair<std::int64_t, std::string>> mine;
    while (const auto line = lines.next()) mine.emplace_back(line->number, line->text);
    const auto offsets = ranks.offsets(std::ssize(mine));
    ASSERT_EQ(offsets.back(), std::ssize(expected));
    std::int64_t index = offsets[ranks.rank()];
    for (const auto& [number, text] : mine) {
      EXPECT_EQ(text, expected[index]);
      EXPECT_EQ(number, ++index);
    }
  }

  testing::AssertionResult refuses(const std::string& name, std::string_view cause) const {
    return refused(cause, [&] {
      const TextFile file(name);
      for (Lines lines = file.share(ranks); lines.next();) {
      }
    });
  }
};

TEST_F(Scanner, NumbersLinesWhereverTheRanksCut) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Texts expected;
    std::string bytes;
    const std::uint64_t count = seed < 27 ? 1 + seed % 9 : 40000;  // The last fill many buffers.
    for (std::uint64_t i = 0; i < count; ++i) {
      const std::uint64_t bits = random_bits(seed, i);
      // An empty line between CR and LF would read as one CRLF.
      expected.emplace_back(bits % 5 + (i == 0 || bytes.ends_with('\r') ? 2 : 0), 'a' + i % 26);
      bytes += expected.back() + Texts{"\n", "\r\n", "\r"}[bits / 5 % 3];
    }
    const std::u16string wide = u"\ufeff" + std::u16string(bytes.begin(), bytes.end());
    expect_lines(seed % 3 == 0 ? bytes : utf16_bytes(wide, seed % 3 == 1), expected);
  }
}

TEST_F(Scanner, DropsMarksAndTurnsUtf16IntoUtf8) {
  expect_lines("\xef\xbb\xbfone\n\xef\xbb\xbftwo\x1a", {"one", "two"});
  for (const bool big_endian : {false, true}) {
    // U+0A0D consists of the bytes of CR and LF.
    expect_lines(utf16_bytes(u"\ufeff\u00e9\u0a0d\n\U0001f30d", big_endian),
                 {"\u00e9\u0a0d", "\U0001f30d"});
    expect_lines(utf16_bytes(u"no\r\nmark", big_endian), {"no", "mark"});
  }
}

TEST_F(Scanner, RefusesWhatIsNotText) {
  EXPECT_TRUE(refuses(path("absent"), "No such file"));
  EXPECT_TRUE(refuses(path(""), "is a folder"));
  EXPECT_TRUE(refuses(write(""), "input: the file is empty"));
  EXPECT_TRUE(refuses(write("\x01\x02\x03\x04"), "is binary"));
  EXPECT_TRUE(refuses(write("\x1f\x8b\x08"), "gzip"));
  EXPECT_TRUE(refuses(write("\xff\xfe\0\0x\0\0\0"s), "UTF-32"));
  EXPECT_TRUE(refuses(write("\xff\xfex\0y"s), "cut short"));
  EXPECT_TRUE(refuses(write(std::string(999, '\n') + "\0\n\0"s), "line 1000: there is binary"));
  EXPECT_TRUE(
      refuses(write("1\n" + std::string(longest_line + 1, '1')), "line 2: the line is long"));
}

TEST(Fields, AreTrimmedAndUnquoted) {
  const auto split = [](std::string_view line, char separator) {
    std::vector<std::string_view> fields;
    return split_fields(line, separator, fields) ? Texts(fields.begin(), fields.end()) : Texts{};
  };
  EXPECT_EQ(split(R"( a , "b,""c""" ,,5",)", ','), (Texts{"a", R"(b,""c"")", "", "5\"", ""}));
  EXPECT_EQ(split("\t1 \t 'a b'  't ", blanks), (Texts{"1", "a b", "'t"}));
  EXPECT_EQ(split("\ta b\t\t\u00a01", '\t'), (Texts{"", "a b", "", "1"}));
  EXPECT_EQ(split("1,\"open", ','), Texts{});
  EXPECT_EQ(without_comment("1 \"a #b\" ! c"), "1 \"a #b\"");
  EXPECT_EQ(excerpt("\u00e9\xe9\x1b"), "\"\u00e9??\"");
}

TEST(Numbers, ReadAsFortranAndPeopleWriteThem) {
  const std::vector<std::pair<std::string, double>> cases{
      {"1.0D-3", 1e-3},    {"1.0d0", 1},        {"1.0-100", 1e-100},    {"-.25+101", -2.5e100},
      {"+5.", 5},          {"2q+1", 20},        {"\u22121,5", -1.5},    {"1e\u22122", 0.01},
      {"1e-999", 0},       {"0d999", 0},        {"1,234.5", 1234.5},    {"1.234.567,5", 1234567.5},
      {"1 234,5", 1234.5}, {"1'234.5", 1234.5}, {"1,234,567", 1234567}, {"12\u202f345", 12345}};
  for (const auto& [text, value] : cases) {
    EXPECT_TRUE(parse_real(text).ok()) << text;
    EXPECT_EQ(parse_real(text).value, value) << text;
  }
  for (const char* text : {"",      ".",         "-",        "+-1",     "1e",
                           "1e+",   "1.0-10",    "2024-100", "1.2.3",   "1,",
                           "1 2",   "0x10",      "1.5kg",    "12,34.5", "1.0 ",
                           "nan",   "-Infinity", "1e309",    "1.0+400", "1e99999999999999999999",
                           "*****", "3*1.0",     "(1.5)",    "1.5-"}) {
    EXPECT_FALSE(parse_real(text).ok()) << text;
  }
}

TEST(Numbers, SeventeenDigitsComeBackExactlyInEveryForm) {
  for (std::uint64_t i = 0; i < 2000; ++i) {
    const auto value = std::bit_cast<double>(random_bits(7, i));
    if (!std::isnormal(value)) continue;
    std::string text = format("{:+.16e}", value);
    text[2] = ".,"[i % 2];
    text[19] = "eEdD"[i / 2 % 4];
    if (text.size() == 24 && i % 3 == 0) text.erase(19, 1);
    EXPECT_EQ(parse_real(text).value, value) << text;
  }
}

TEST(Numbers, IntegersAreExactOrRefused) {
  EXPECT_EQ(parse_integer("+9223372036854775807").value, INT64_MAX);
  EXPECT_EQ(parse_integer("\u22129223372036854775808").value, INT64_MIN);
  EXPECT_EQ(parse_integer("1.234567890123000000e+12").value, 1234567890123);
  EXPECT_EQ(parse_integer("1e+05").value, 100000);
  EXPECT_TRUE(parse_integer("0.0").ok());
  for (const char* text : {"9223372036854775808", "1.5", "1e-1", "1.23457E+11", "1e400",
                           "9.007199254740992000e+15", "x"}) {
    EXPECT_FALSE(parse_integer(text).ok()) << text;
  }
}

}  // namespace
}  // namespace weft::test

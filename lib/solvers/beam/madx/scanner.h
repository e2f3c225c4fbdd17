// MAD-X text as statements of tokens.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/input_file.h"

namespace weft::beam {

/// Names are copied with each element that inherits them, and compared at each use.
inline constexpr std::size_t longest_name = 255;

/// Where something was written.
struct Place {
  std::shared_ptr<const std::string> file{};
  std::int64_t line = 0;

  template <class... Arguments>
  [[noreturn]] void refuse(fmt::format_string<Arguments...> cause, Arguments&&... arguments) const {
    refuse_line(file ? *file : "the lattice", line, cause, std::forward<Arguments>(arguments)...);
  }
};

/// Refuses a name that passes `longest_name`.
void require_short_name(std::string_view name, const Place& place);

struct Token {
  enum class Kind : std::uint8_t { name, number, quoted, sign, end };

  Kind kind;
  std::string text;           ///< A name is in lower case, and a quoted text has no quotes.
  std::string_view spelling;  ///< As written, without quotes. It points into the scanner's text.
  std::int64_t line;
};

/// The tokens up to a semicolon, and a cursor in them.
class Statement {
 public:
  /// The last token is of the kind `end`.
  Statement(std::shared_ptr<const std::string> file, std::vector<Token> tokens)
      : file_(std::move(file)), tokens_(std::move(tokens)) {}

  const Token& peek(std::size_t ahead = 0) const;
  const Token& take();
  bool at_end() const { return peek().kind == Token::Kind::end; }
  bool at(std::string_view sign, std::size_t ahead = 0) const;
  bool has(std::string_view sign) const;

  /// Takes this sign if it comes next.
  bool accept(std::string_view sign);
  void expect(std::string_view sign);
  void expect_end() const;
  /// `what` says what the name is for, should there be none.
  std::string name(std::string_view what);

  Place place() const { return {file_, peek().line}; }
  [[noreturn]] void refuse_next(std::string_view expected) const;

 private:
  std::shared_ptr<const std::string> file_;
  std::vector<Token> tokens_;
  std::size_t next_ = 0;
};

/// Reads no further than it is asked to, since anything may follow a `return`.
class Scanner {
 public:
  /// Lines end in LF. The text must outlive the scanner and its statements.
  Scanner(std::string file, std::string_view text)
      : file_(std::make_shared<const std::string>(std::move(file))), rest_(text) {}

  /// The next statement that is not empty.
  std::optional<Statement> next();

 private:
  void skip_blanks_and_comments();
  Token token();
  std::string_view advance(std::size_t count);

  std::shared_ptr<const std::string> file_;
  std::string_view rest_;
  std::int64_t line_ = 1;
};

/// Whether a word can name a variable or an element.
bool is_madx_name(std::string_view word);

}  // namespace weft::beam

#include "solvers/beam/madx/scanner.h"

#include <algorithm>

#include "io/text_fields.h"

namespace weft::beam {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

bool starts_name(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || letter == '_';
}

bool continues_name(char letter) {
  return starts_name(letter) || is_digit(letter) || letter == '.' || letter == '$';
}

/// Letters that follow belong to it, so that "2x" is refused as a whole.
std::size_t number_length(std::string_view text) {
  std::size_t end = 1;
  for (; end < text.size(); ++end) {
    const bool signs_exponent = (text[end] == '+' || text[end] == '-') &&
                                std::string_view("eEdD").find(text[end - 1]) != std::string::npos;
    if (!continues_name(text[end]) && !signs_exponent) break;
  }
  return end;
}

}  // namespace

bool is_madx_name(std::string_view word) {
  return !word.empty() && starts_name(word[0]) && std::ranges::all_of(word, continues_name);
}

void require_short_name(std::string_view name, const Place& place) {
  if (name.size() <= longest_name) return;
  place.refuse("the name {} is longer than the limit of {} characters", excerpt(name),
               longest_name);
}

const Token& Statement::peek(std::size_t ahead) const {
  return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
}

const Token& Statement::take() {
  const Token& token = peek();
  if (!at_end()) ++next_;
  return token;
}

bool Statement::at(std::string_view sign, std::size_t ahead) const {
  return peek(ahead).kind == Token::Kind::sign && peek(ahead).text == sign;
}

bool Statement::has(std::string_view sign) const {
  for (std::size_t ahead = 0; next_ + ahead < tokens_.size(); ++ahead) {
    if (at(sign, ahead)) return true;
  }
  return false;
}

bool Statement::accept(std::string_view sign) {
  if (!at(sign)) return false;
  ++next_;
  return true;
}

void Statement::expect(std::string_view sign) {
  if (!accept(sign)) refuse_next(format("\"{}\"", sign));
}

void Statement::expect_end() const {
  if (!at_end()) refuse_next(R"("," or ";")");
}

std::string Statement::name(std::string_view what) {
  if (peek().kind == Token::Kind::quoted) {
    require_short_name(peek().text, place());
    return normal_word(take().text);
  }
  if (peek().kind != Token::Kind::name) refuse_next(what);
  return take().text;
}

void Statement::refuse_next(std::string_view expected) const {
  place().refuse(R"(expected {} but found "{}", in the statement that starts with "{}" on line {})",
                 expected, peek().spelling.substr(0, 60), tokens_[0].spelling.substr(0, 60),
                 tokens_[0].line);
}

std::optional<Statement> Scanner::next() {
  std::vector<Token> tokens;
  for (skip_blanks_and_comments(); !rest_.empty(); skip_blanks_and_comments()) {
    tokens.push_back(token());
    if (tokens.back().kind != Token::Kind::end) continue;
    if (tokens.size() > 1) return Statement(file_, std::move(tokens));
    tokens.clear();
  }
  if (tokens.empty()) return std::nullopt;
  refuse_line(*file_, tokens[0].line, R"(the statement that starts with "{}" does not end in ";")",
              tokens[0].spelling.substr(0, 60));
}

std::string_view Scanner::advance(std::size_t count) {
  const std::string_view passed = rest_.substr(0, count);
  line_ += std::ranges::count(passed, '\n');
  rest_.remove_prefix(passed.size());
  return passed;
}

void Scanner::skip_blanks_and_comments() {
  constexpr std::string_view no_break_space = "\xc2\xa0";
  while (!rest_.empty()) {
    if (rest_[0] == '!' || rest_.starts_with("//")) {
      advance(rest_.find('\n'));
    } else if (rest_.starts_with("/*")) {
      const std::size_t end = rest_.find("*/", 2);
      if (end == std::string::npos) refuse_line(*file_, line_, R"("/*" has no "*/")");
      advance(end + 2);
    } else if (rest_.starts_with(no_break_space)) {
      advance(no_break_space.size());
    } else if (std::string_view(" \t\r\n\f&\x1a").find(rest_[0]) != std::string::npos) {
      advance(1);
    } else {
      return;
    }
  }
}

Token Scanner::token() {
  const char first = rest_[0];
  const auto make = [&](Token::Kind kind, std::size_t length) {
    const std::string_view spelling = advance(length);
    return Token{kind, normal_word(spelling), spelling, line_};
  };
  if (starts_name(first)) {
    const std::size_t length = std::ranges::find_if_not(rest_, continues_name) - rest_.begin();
    require_short_name(rest_.substr(0, length), {file_, line_});
    return make(Token::Kind::name, length);
  }
  if (is_digit(first) || (first == '.' && rest_.size() > 1 && is_digit(rest_[1]))) {
    return make(Token::Kind::number, number_length(rest_));
  }
  if (first == '"' || first == '\'') {
    const std::size_t end = rest_.find_first_of(std::string{first, '\n'}, 1);
    if (end == std::string::npos || rest_[end] != first) {
      refuse_line(*file_, line_, "the quote {} is not closed on its line", first);
    }
    const std::string_view text = advance(end + 1).substr(1, end - 1);
    return {Token::Kind::quoted, std::string(text), text, line_};
  }
  if (first < ' ' || first > '~') {
    refuse_line(*file_, line_, "the byte 0x{:02x} is not plain ASCII; retype that character",
                static_cast<unsigned char>(first));
  }
  if (first == ';') return make(Token::Kind::end, 1);
  if (first == ':') {
    // MAD-X allows blanks within ":=".
    const std::size_t next = rest_.find_first_not_of(" \t", 1);
    if (next != std::string::npos && rest_[next] == '=') {
      return {Token::Kind::sign, ":=", advance(next + 1), line_};
    }
  }
  return make(Token::Kind::sign, rest_.starts_with("->") ? 2 : 1);
}

}  // namespace weft::beam

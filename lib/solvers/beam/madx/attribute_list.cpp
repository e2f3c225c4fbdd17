#include "solvers/beam/madx/attribute_list.h"

#include <algorithm>

namespace weft::beam {
namespace {

bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

bool is_bookkeeping(std::string_view name) {
  return is_among(name, {"slot_id", "assembly_id", "type",     "comments", "kmax",     "kmin",
                         "calib",   "polarity",    "mech_sep", "v_pos",    "magnet",   "model",
                         "method",  "exact",       "nst",      "thick",    "aper_tol", "entrance",
                         "shunt",   "tfill",       "betrf",    "pg"});
}

bool takes_word(std::string_view name) {
  return is_among(name, {"apertype", "refer", "refpos", "from", "particle", "sequence", "period",
                         "range", "file"});
}

/// The text up to the next comma. A sign that starts another statement tells of a missing ";".
std::string read_word(Statement& statement) {
  std::string word;
  int depth = 0;
  bool after_operand = false;
  while (!statement.at_end() && (depth > 0 || !statement.at(","))) {
    const bool operand = statement.peek().kind != Token::Kind::sign;
    if ((operand && after_operand) || statement.at(":") || statement.at("=") ||
        statement.at(":=")) {
      statement.expect_end();
    }
    after_operand = operand;
    if (statement.at("{") || statement.at("(")) ++depth;
    if (statement.at("}") || statement.at(")")) --depth;
    word += statement.take().spelling;
  }
  if (depth != 0) statement.refuse_next("a closing bracket");
  return word;
}

bool read_is_deferred(Statement& statement) {
  if (statement.accept(":=")) return true;
  statement.expect("=");
  return false;
}

Expression read_value(Statement& statement, Definitions& definitions, bool deferred,
                      std::string_view what) {
  Expression expression(statement);
  if (deferred) return expression;
  return Expression(definitions.value_now(expression, what), expression.place());
}

std::vector<Expression> read_list(Statement& statement, Definitions& definitions,
                                  const std::string& name) {
  const bool deferred = read_is_deferred(statement);
  if (!statement.accept("{")) return {read_value(statement, definitions, deferred, name)};
  std::vector<Expression> values;
  while (!statement.accept("}")) {
    values.push_back(read_value(statement, definitions, deferred, name));
    if (!statement.at("}")) statement.expect(",");
  }
  return values;
}

}  // namespace

Expression read_assigned(Statement& statement, Definitions& definitions, std::string_view what) {
  return read_value(statement, definitions, read_is_deferred(statement), what);
}

Attributes read_attributes(Statement& statement, Definitions& definitions) {
  Attributes attributes;
  statement.accept(",");
  while (!statement.at_end()) {
    const Place place = statement.place();
    const bool negated = statement.accept("-");
    const std::string name = statement.name("the name of an attribute");
    if (negated || statement.at(",") || statement.at_end()) {
      if (!is_bookkeeping(name)) {
        attributes.numbers[name] = {Expression(negated ? 0 : 1, place)};
        attributes.words[name] = "flag";
      }
    } else if (is_bookkeeping(name) || takes_word(name)) {
      read_is_deferred(statement);
      const std::string word = read_word(statement);
      if (name == "file") {
        attributes.words[name] = word;
      } else if (takes_word(name)) {
        require_short_name(word, place);
        attributes.words[name] = normal_word(word);
      }
    } else {
      attributes.numbers[name] = read_list(statement, definitions, name);
      attributes.words[name].clear();
    }
    if (!statement.accept(",")) statement.expect_end();
  }
  return attributes;
}

}  // namespace weft::beam

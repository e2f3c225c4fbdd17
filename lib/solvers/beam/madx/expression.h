// MAD-X's arithmetic.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "solvers/beam/madx/scanner.h"

namespace weft::beam {

/// Of brackets, lines, sequences and called files.
inline constexpr int deepest_nesting = 100;

/// What an expression asks of its surroundings.
class Scope {
 public:
  virtual double variable(const std::string& name) = 0;
  virtual double attribute(const std::string& owner, const std::string& name,
                           const Place& place) = 0;
  virtual void note_division_by_zero(const Place& place) = 0;

 protected:
  ~Scope() = default;
};

class Expression {
 public:
  explicit Expression(double number = 0, Place place = {});
  /// Takes as many tokens as belong to it.
  explicit Expression(Statement& statement);

  /// It need not be finite.
  double value(Scope& scope) const;
  const Place& place() const { return place_; }
  /// Its numbers, names and operations.
  std::int64_t terms() const { return std::ssize(terms_); }

 private:
  struct Term {
    enum class Kind : std::uint8_t { number, variable, attribute, function, operation };

    Kind kind;
    double number = 0;
    char operation = 0;
    double (*function)(double) = nullptr;
    std::string name{}, owner{};
  };

  void read_sum(Statement& statement, int depth);
  void read_product(Statement& statement, int depth);
  void read_signed(Statement& statement, int depth, bool is_exponent);
  void read_operand(Statement& statement, int depth);
  double operate(char operation, double left, double right, Scope& scope) const;

  Place place_;
  std::vector<Term> terms_;  ///< In postfix order.
};

}  // namespace weft::beam

// All that MAD-X input has defined so far.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "solvers/beam/madx/expression.h"
#include "solvers/beam/reference.h"

namespace weft::beam {

struct Variable {
  Expression expression;
  bool constant = false;
};

/// A number is a list of one.
struct Attributes {
  std::map<std::string, std::vector<Expression>> numbers{};
  std::map<std::string, std::string> words{};

  /// Empty if there is none.
  std::string word(const std::string& name) const;
  /// Takes over the other's, which win.
  void update(const Attributes& other);
  /// A measure of their memory: one for each name, each term and each letter of a word.
  std::int64_t terms() const;
};

struct ElementDefinition {
  Place place{};
  std::string base_class{};
  Attributes attributes{};
};

/// A name with any arguments, or a bracket of items if the name is empty.
struct LineItem {
  Place place{};
  std::string name{};
  std::vector<LineItem> items{};
  std::int64_t repeats = 1;
  bool reversed = false;
};

struct LineDefinition {
  std::vector<std::string> parameters{};
  LineItem items{};
};

struct SequenceMember {
  std::string name;
  Expression at;
  std::string from;
};

struct SequenceDefinition {
  Place place{};
  Expression length{};
  double refer = 0.5;  ///< The fraction of a member's length at which its position is given.
  std::string refpos{};
  std::vector<SequenceMember> members{};
};

using Definition = std::variant<ElementDefinition, LineDefinition, SequenceDefinition>;

struct Warnings {
  std::set<std::string> unset_variables{}, divisions_by_zero{};  ///< What counted as 0.
  std::set<std::string> idle_variables{};  ///< The host has set them, and nothing has used them.

  std::string text() const;
};

struct Definitions {
  /// Holds the constants that MAD-X knows.
  Definitions();

  /// Refuses to change a constant.
  void assign(const std::string& name, Variable variable);

  /// What `=` takes. Refuses a value that is not finite, which the message calls `what`.
  double value_now(const Expression& expression, std::string_view what);

  /// The line's own `beam` command, or else the one without a sequence, or else the last.
  const Attributes& beam_of(const std::string& line) const;

  std::map<std::string, Variable> variables;
  std::map<std::string, Definition> named;
  std::map<std::string, Attributes> beams;  ///< By their sequence, which may be empty.
  std::string last_beam;
  std::string used_line;
  bool rbend_length_is_chord = true;
  Warnings warnings;                 ///< Of the values that were taken at once.
  std::int64_t terms_looked_up = 0;  ///< For those values, in the present read.
};

/// Evaluates expressions. It remembers values, so the definitions must not change while it lives.
class Evaluator final : public Scope {
 public:
  Evaluator(const Definitions& definitions, Warnings& warnings)
      : Evaluator(definitions, warnings, definitions.used_line) {}
  Evaluator(const Definitions& definitions, Warnings& warnings, const std::string& line)
      : definitions_(definitions), warnings_(warnings), beam_(definitions.beam_of(line)) {}

  /// Refuses a value that is not finite, which the message calls `what`.
  double finite(const Expression& expression, std::string_view what);

  /// What the `beam` command says, for the members that `own` leaves open.
  Reference reference_or_proton(Reference own);
  /// Evaluates that command for its warnings, and refuses physics that is not modelled.
  void check_beam();

  /// Of the variables and attributes that it has evaluated.
  std::int64_t terms_looked_up() const { return terms_looked_up_; }

  double variable(const std::string& name) override;
  double attribute(const std::string& owner, const std::string& name, const Place& place) override;
  void note_division_by_zero(const Place& place) override;

 private:
  double remembered(const std::string& name, const Expression& expression);
  Reference reference(Reference own);
  std::optional<double> beam_number(const std::string& name);
  double beam_attribute(const std::string& name, const Place& place);

  const Definitions& definitions_;
  Warnings& warnings_;
  const Attributes& beam_;
  std::map<std::string, double> values_;
  std::vector<std::string> open_;  ///< The names that are being evaluated, outermost first.
  std::int64_t terms_looked_up_ = 0;
};

/// "a -> b -> a", from where `name` stands among the open names.
std::string describe_cycle(const std::vector<std::string>& open, const std::string& name);

}  // namespace weft::beam

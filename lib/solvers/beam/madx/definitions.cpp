#include "solvers/beam/madx/definitions.h"

#include <algorithm>
#include <numbers>

namespace weft::beam {
namespace {

constexpr std::size_t longest_chain = 500;
/// Each `=` evaluates anew all that it depends on, so the time could grow as the file's size
/// squared.
constexpr std::int64_t most_terms_looked_up = 10'000'000;
constexpr double electronvolts_per_gev = 1e9;

void append_list(std::string& text, std::string_view opening, const std::set<std::string>& items) {
  if (items.empty()) return;
  if (!text.empty()) text += "; ";
  text += opening;
  for (const std::string& item : items) text += item + ", ";
  text.resize(text.size() - 2);
}

}  // namespace

std::string Attributes::word(const std::string& name) const {
  const auto found = words.find(name);
  return found == words.end() ? "" : found->second;
}

void Attributes::update(const Attributes& other) {
  for (const auto& [name, values] : other.numbers) numbers[name] = values;
  for (const auto& [name, text] : other.words) words[name] = text;
}

std::int64_t Attributes::terms() const {
  std::int64_t count = std::ssize(numbers);
  for (const auto& [name, values] : numbers) {
    for (const Expression& value : values) count += value.terms();
  }
  for (const auto& [name, text] : words) count += std::ssize(text);
  return count;
}

std::string Warnings::text() const {
  std::string text;
  append_list(text, "these unset variables count as 0: ", unset_variables);
  append_list(text, "a division by zero counts as 0 in ", divisions_by_zero);
  append_list(text,
              "these variables were set, but the line does not follow them: ", idle_variables);
  return text;
}

Definitions::Definitions() {
  using std::numbers::pi;
  const std::initializer_list<std::pair<const char*, double>> constants{
      {"pi", pi},
      {"twopi", 2 * pi},
      {"degrad", 180 / pi},
      {"raddeg", pi / 180},
      {"e", std::numbers::e},
      {"clight", speed_of_light},
      {"qelect", elementary_charge},
      {"emass", electron_mass / electronvolts_per_gev},
      {"mumass", muon_mass / electronvolts_per_gev},
      {"pmass", proton_mass / electronvolts_per_gev},
      {"true", 1},
      {"false", 0}};
  for (const auto& [name, value] : constants) variables[name] = {Expression(value), true};
}

void Definitions::assign(const std::string& name, Variable variable) {
  const auto old = variables.find(name);
  if (old == variables.end() || !old->second.constant) {
    variables.insert_or_assign(name, std::move(variable));
    return;
  }
  // Old files define pi and the masses for themselves.
  const std::string what = format("\"{}\"", name);
  const double value = value_now(old->second.expression, what);
  warnings.idle_variables.erase(name);
  if (std::abs(value_now(variable.expression, what) - value) > 1e-5 * std::abs(value)) {
    variable.expression.place().refuse("\"{}\" is the constant {}; choose another name", name,
                                       value);
  }
}

double Definitions::value_now(const Expression& expression, std::string_view what) {
  Evaluator evaluator(*this, warnings);
  const double value = evaluator.finite(expression, what);
  terms_looked_up += expression.terms() + evaluator.terms_looked_up();
  if (terms_looked_up > most_terms_looked_up) {
    expression.place().refuse(
        R"(the values after "=" pass the limit of {} terms, with the deferred values that they use)",
        most_terms_looked_up);
  }
  return value;
}

const Attributes& Definitions::beam_of(const std::string& line) const {
  for (const std::string& sequence : {line, std::string(), last_beam}) {
    if (const auto found = beams.find(sequence); found != beams.end()) return found->second;
  }
  static const Attributes none;
  return none;
}

std::string describe_cycle(const std::vector<std::string>& open, const std::string& name) {
  std::string text;
  for (auto link = std::ranges::find(open, name); link != open.end(); ++link) {
    text += *link + " -> ";
  }
  return text + name;
}

double Evaluator::finite(const Expression& expression, std::string_view what) {
  const double value = expression.value(*this);
  if (!std::isfinite(value)) expression.place().refuse("{} is not a finite number", what);
  return value;
}

double Evaluator::remembered(const std::string& name, const Expression& expression) {
  if (const auto known = values_.find(name); known != values_.end()) return known->second;
  if (std::ranges::find(open_, name) != open_.end()) {
    expression.place().refuse("\"{}\" is defined by itself, in the cycle {}", name,
                              describe_cycle(open_, name));
  }
  if (open_.size() >= longest_chain) {
    expression.place().refuse("\"{}\" depends on a chain of more than {} deferred values", open_[0],
                              longest_chain);
  }
  terms_looked_up_ += expression.terms();
  open_.push_back(name);
  const double value = expression.value(*this);
  open_.pop_back();
  return values_[name] = value;
}

double Evaluator::variable(const std::string& name) {
  warnings_.idle_variables.erase(name);
  const auto found = definitions_.variables.find(name);
  if (found != definitions_.variables.end()) return remembered(name, found->second.expression);
  warnings_.unset_variables.insert(name);
  return 0;
}

double Evaluator::attribute(const std::string& owner, const std::string& name, const Place& place) {
  const std::string whole = owner + "->" + name;
  const auto found = definitions_.named.find(owner);
  if (found == definitions_.named.end()) {
    if (owner == "beam") return beam_attribute(name, place);
    warnings_.unset_variables.insert(whole);
    return 0;
  }
  const auto* sequence = std::get_if<SequenceDefinition>(&found->second);
  if (sequence != nullptr && name == "l") return remembered(whole, sequence->length);
  const auto* element = std::get_if<ElementDefinition>(&found->second);
  if (element == nullptr) place.refuse("\"{}\" is no element, so there is no {}", owner, whole);
  const auto values = element->attributes.numbers.find(name);
  if (values == element->attributes.numbers.end()) {
    if (name != "l") warnings_.unset_variables.insert(whole);
    return 0;
  }
  if (values->second.size() != 1) place.refuse("{} is a list, not a number", whole);
  return remembered(whole, values->second[0]);
}

void Evaluator::note_division_by_zero(const Place& place) {
  warnings_.divisions_by_zero.insert(format("{} line {}", *place.file, place.line));
}

std::optional<double> Evaluator::beam_number(const std::string& name) {
  const auto found = beam_.numbers.find(name);
  if (found == beam_.numbers.end() || found->second.empty()) return std::nullopt;
  const double value = remembered("beam->" + name, found->second[0]);
  if (!std::isfinite(value)) found->second[0].place().refuse("the beam's {} is not finite", name);
  return value;
}

void Evaluator::check_beam() {
  Place place;
  for (const char* name : {"mass", "charge", "brho", "beta", "gamma", "pc", "energy"}) {
    if (beam_number(name)) place = beam_.numbers.at(name)[0].place();
  }
  const Reference particle = reference_or_proton({});
  if (!std::isfinite(particle.mass) || !std::isfinite(particle.kinetic_energy)) {
    place.refuse("the beam's mass or energy is not finite; they are in GeV, and beta is below 1");
  }
  for (const auto& [name, modelled] : {std::pair("bv", 1.0), {"radiate", 0.0}}) {
    const double value = beam_number(name).value_or(modelled);
    if (value == modelled) continue;
    beam_.numbers.at(name)[0].place().refuse(
        R"(the beam command has "{}" = {}, which weft does not model)", name, value);
  }
}

Reference Evaluator::reference(Reference own) {
  const Species* species = find_species(beam_.word("particle"));
  if (own.mass == 0) {
    own.mass = species != nullptr ? species->mass
                                  : beam_number("mass").value_or(0) * electronvolts_per_gev;
  }
  if (own.charge == 0) {
    own.charge = species != nullptr ? species->charge : beam_number("charge").value_or(1);
  }
  if (own.kinetic_energy != 0 || own.mass <= 0) return own;

  const auto from_momentum = [&](double pc) {
    return pc * std::abs(pc) / (std::hypot(pc, own.mass) + own.mass);
  };
  if (const auto energy = beam_number("energy")) {
    own.kinetic_energy = *energy * electronvolts_per_gev - own.mass;
  } else if (const auto pc = beam_number("pc")) {
    own.kinetic_energy = from_momentum(*pc * electronvolts_per_gev);
  } else if (const auto gamma = beam_number("gamma")) {
    own.kinetic_energy = (*gamma - 1) * own.mass;
  } else if (const auto beta = beam_number("beta")) {
    own.kinetic_energy = from_momentum(own.mass * *beta / std::sqrt(1 - *beta * *beta));
  } else if (const auto rigidity = beam_number("brho")) {
    own.kinetic_energy = from_momentum(*rigidity * speed_of_light * std::abs(own.charge));
  }
  return own;
}

Reference Evaluator::reference_or_proton(Reference own) {
  if (reference(own).mass == 0) own.mass = proton_mass;
  return reference(own);
}

double Evaluator::beam_attribute(const std::string& name, const Place& place) {
  if (const auto given = beam_number(name)) return *given;
  const Reference particle = reference({});
  if (!(particle.kinetic_energy > 0)) {
    place.refuse("beam->{} needs a beam command with a particle and an energy before it", name);
  }
  if (name == "mass") return particle.mass / electronvolts_per_gev;
  if (name == "charge") return particle.charge;
  if (name == "energy") return (particle.mass + particle.kinetic_energy) / electronvolts_per_gev;
  if (name == "pc") return particle.momentum() / electronvolts_per_gev;
  if (name == "gamma") return particle.gamma();
  if (name == "beta") return particle.beta();
  if (name == "brho") return particle.momentum() / (speed_of_light * std::abs(particle.charge));
  place.refuse("the beam command does not give beam->{}", name);
}

}  // namespace weft::beam

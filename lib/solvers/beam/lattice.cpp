#include "solvers/beam/lattice.h"

#include <algorithm>
#include <utility>

#include "base/random.h"
#include "parallel/input.h"
#include "solvers/beam/madx/parser.h"
#include "solvers/beam/optics.h"
#include "solvers/beam/rows.h"

namespace weft::beam {
namespace {

Keys lattice_keys() {
  constexpr auto read_only = Key::Access::read_only;
  static const std::vector<Key> table{
      {.name = "line",
       .initial = "",
       .meaning =
           "The line or sequence to use. MAD-X's use sets it. Without either, it is the only "
           "one that is no part of another."},
      {.name = "length",
       .initial = 0.0,
       .access = read_only,
       .unit = "m",
       .meaning = "Of the line."},
      {.name = "elements",
       .initial = 0,
       .access = read_only,
       .meaning = "In the line, with the drifts between the members of sequences."},
      {.name = "warnings",
       .initial = "",
       .access = read_only,
       .meaning = "The unset variables and divisions by zero that count as 0, and the variables "
                  "that the host has set in vain."},
  };
  return {Lattice::kind_name, table};
}

bool is_line(const Definitions& definitions, const std::string& name) {
  const auto named = definitions.named.find(name);
  return named != definitions.named.end() &&
         !std::holds_alternative<ElementDefinition>(named->second);
}

template <class Names>
std::string suggest_among(const std::string& word, const Names& names) {
  const std::vector<std::string_view> views(names.begin(), names.end());
  return suggest(word, views);
}

/// A fault that an argument has brought about is the argument's, wherever it shows.
void blame_argument(const std::function<void()>& work, std::string_view only_from = "") {
  try {
    work();
  } catch (const AgreedError&) {
    throw;
  } catch (const Error& error) {
    if (error.status() != Status::bad_file) throw;
    if (!std::string_view(error.what()).starts_with(only_from)) throw;
    throw Error(Status::bad_argument, error.what());
  }
}

}  // namespace

Lattice::Lattice(std::shared_ptr<Context> context)
    : Object(lattice_keys(), Timers({"read", "optics"})), context_(std::move(context)) {}

Lattice::Choice Lattice::choose(const Definitions& definitions, const HostMaps& host_maps) {
  Choice choice{definitions.used_line, nullptr, ""};
  bool ready = is_line(definitions, choice.name);
  if (choice.name.empty()) {
    const std::vector<std::string> lines = outermost_lines(definitions);
    if (lines.size() == 1) choice.name = lines[0];
    // Nobody has asked for this line yet, so a later file may still define its parts.
    ready = lines.size() == 1 && is_complete(definitions, choice.name);
  }
  Warnings warnings = definitions.warnings;
  if (ready) {
    choice.line =
        std::make_shared<BeamLine>(lay_out(definitions, choice.name, host_maps, warnings));
  } else {
    warnings.idle_variables.clear();
  }
  choice.warnings = warnings.text();
  return choice;
}

void Lattice::adopt(Choice choice) {
  line_ = std::move(choice.line);
  keys().publish("line", std::move(choice.name));
  keys().publish("length", line_ ? line_->length : 0.0);
  keys().publish("elements", static_cast<std::int64_t>(line_ ? line_->size() : 0));
  keys().publish("warnings", std::move(choice.warnings));
}

void Lattice::set_key(std::string_view name, KeyValue value) {
  Keys checked = keys();
  checked.set(name, std::move(value));
  Definitions next = definitions_;
  next.used_line = normal_word(checked.word("line"));
  const std::vector<std::string> lines = outermost_lines(next);
  if (!next.used_line.empty() && !lines.empty() && !is_line(next, next.used_line)) {
    fail(Status::bad_argument, "there is no line or sequence \"{}\"; {}", next.used_line,
         suggest_among(next.used_line, lines));
  }
  blame_argument([&] { adopt(choose(next, host_maps_)); });
  definitions_ = std::move(next);
}

void Lattice::extend(const std::function<std::uint64_t(Definitions&)>& input) {
  const auto timer = timers().time("read");
  Definitions next = definitions_;
  const std::uint64_t hash = input(next);
  // A key that was set ahead of its line outranks the file's own choice.
  const std::string& wanted = definitions_.used_line;
  if (!wanted.empty() && !is_line(definitions_, wanted)) next.used_line = wanted;
  refuse_cycles(next);
  Choice choice = choose(next, host_maps_);
  if (!context_->communicator().all_equal(hash)) {
    fail(Status::bad_argument, "the ranks see different input; all must describe the same lattice");
  }
  definitions_ = std::move(next);
  fingerprint_ = random_bits(fingerprint_, hash);
  adopt(std::move(choice));
  const std::string& warnings = keys().word("warnings");
  if (!warnings.empty()) context_->log("lattice: {}", warnings);
}

void Lattice::read(const std::string& path) {
  extend([&](Definitions& next) { return read_madx(path, next); });
}

void Lattice::parse(std::string_view text) {
  blame_argument([&] { extend([&](Definitions& next) { return parse_madx(text, next); }); },
                 text_source);
}

void Lattice::set_variable(std::string_view name, double value) {
  const std::string word = normal_word(name);
  require_same(context_->communicator(), "the name", word);
  require_common(context_->communicator(), word, value);
  if (!is_madx_name(word)) fail(Status::bad_argument, "\"{}\" cannot name a variable", word);
  blame_argument([&] {
    extend([&](Definitions& next) {
      const std::uint64_t hash = parse_madx(format("{} = {};", word, value), next);
      next.warnings.idle_variables.insert(word);
      return hash;
    });
  });
}

double Lattice::variable(std::string_view name) const {
  const std::string word = normal_word(name);
  const auto found = definitions_.variables.find(word);
  if (found == definitions_.variables.end()) {
    std::vector<std::string_view> names;
    for (const auto& known : definitions_.variables) names.push_back(known.first);
    fail(Status::bad_argument, "the variable \"{}\" is not set; {}", word, suggest(word, names));
  }
  Warnings ignored;
  double value = 0;
  blame_argument([&] {
    value = Evaluator(definitions_, ignored, keys().word("line"))
                .finite(found->second.expression, word);
  });
  return value;
}

void Lattice::set_map(std::string_view element, HostMap map) {
  const std::string name = normal_word(element);
  require_same(context_->communicator(), "the element", name);
  require_same(context_->communicator(), "the map", std::string(map ? "given" : "NULL"));
  if (!definitions_.named.contains(name) || is_line(definitions_, name)) {
    fail(Status::bad_argument, "there is no element \"{}\"; define it first", name);
  }
  HostMaps next = host_maps_;
  next[name] = std::move(map);
  Choice choice;
  blame_argument([&] { choice = choose(definitions_, next); });
  context_->communicator().agree();
  host_maps_ = std::move(next);
  fingerprint_ = random_bits(fingerprint_, std::hash<std::string>{}(name));
  adopt(std::move(choice));
}

std::shared_ptr<const BeamLine> Lattice::line() const {
  if (line_) return line_;
  const std::string& name = keys().word("line");
  if (Warnings ignored; is_line(definitions_, name)) {
    lay_out(definitions_, name, host_maps_, ignored);  // It names the part that is missing.
  }
  const std::vector<std::string> lines = outermost_lines(definitions_);
  if (lines.empty()) {
    fail(Status::bad_state,
         "the lattice has no line; call weft_lattice_read or weft_lattice_parse first");
  }
  const std::vector<std::string_view> names(lines.begin(), lines.end());
  fail(Status::bad_state, R"({}; set the lattice's key "line" to {})",
       name.empty() ? "there are several lines" : format("there is no line \"{}\"", name),
       list_words(names));
}

Reference Lattice::reference(Reference own) const {
  Warnings ignored;
  return Evaluator(definitions_, ignored, keys().word("line")).reference_or_proton(own);
}

/// In terms of delta, only a host's map can depend on the energy.
Reference Lattice::optics_reference() const {
  const Reference given = reference({});
  return given.kinetic_energy > 0 ? given : Reference{proton_mass, 1, 1e9};
}

std::vector<double> Lattice::optics(std::string_view function) {
  const std::string word = normal_word(function);
  const auto* column = std::ranges::find(lattice_functions, word);
  if (column == lattice_functions.end()) {
    fail(Status::bad_argument, "there is no lattice function \"{}\"; {}", word,
         suggest(word, lattice_functions));
  }
  const auto timer = timers().time("optics");
  std::vector<double> values;
  if (word == "position") {  // An unstable line has these too.
    const auto whole = line();
    values.push_back(0);
    for (std::size_t i = 0; i < whole->size(); ++i) {
      values.push_back(values.back() + (*whole)[i].length);
    }
    return values;
  }
  for (const OpticsRow& row : periodic_optics(*line(), optics_reference())) {
    values.push_back(row[column - lattice_functions.begin()]);
  }
  return values;
}

std::vector<std::string_view> Lattice::quantities() const {
  std::vector<std::string_view> names{"tune_x", "tune_y", "chromaticity_x", "chromaticity_y"};
  for (const std::string_view name : lattice_functions) {
    if (name != "position" && !name.starts_with("phase")) names.push_back(name);
  }
  return names;
}

double Lattice::compute(std::string_view quantity) {
  if (std::ranges::count(lattice_functions, quantity) > 0) return optics(quantity)[0];
  const auto timer = timers().time("optics");
  const int plane = quantity.ends_with('x') ? 0 : 1;
  return quantity.starts_with("tune") ? tune(*line(), optics_reference(), plane)
                                      : chromaticity(*line(), optics_reference(), plane);
}

void Lattice::write(const std::string& path) {
  if (!normal_word(path).ends_with(".csv")) {
    fail(Status::bad_argument, R"({} must end in ".csv")", path);
  }
  const auto timer = timers().time("optics");
  write_rows(context_->communicator(), path, lattice_functions,
             periodic_optics(*line(), optics_reference()));
}

}  // namespace weft::beam

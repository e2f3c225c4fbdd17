#include "solvers/beam/madx/parser.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <functional>

#include "base/random.h"
#include "io/text_file.h"
#include "io/text_numbers.h"
#include "solvers/beam/elements/element.h"
#include "solvers/beam/madx/attribute_list.h"

namespace weft::beam {
namespace {

constexpr int most_calls = 1000;
/// These bound the memory and the time that calls and copies of elements can make of a small file.
constexpr std::int64_t most_bytes = 128 << 20;
constexpr std::int64_t most_inherited_terms = 5'000'000;

/// Commands that only compute or print.
bool leaves_lattice_alone(std::string_view command) {
  constexpr std::string_view names =
      " title twiss select value show print printf plot setplot resplot survey write set help "
      "assign save savebeta emit aperture create fill dumpsequ sodd ibs touschek track start run "
      "observe endtrack dynap eoption esave sixtrack coguess ";
  return names.find(format(" {} ", command)) != std::string::npos ||
         (command.starts_with("ptc_") && command != "ptc_read_errors");
}

/// The same for all paths of a file, where the system can tell.
std::string identity_of(const std::filesystem::path& path) {
  std::error_code error;
  const std::filesystem::path canonical = std::filesystem::canonical(path, error);
  return error ? path : canonical;
}

LineItem read_line_item(Statement& statement, int depth);

std::vector<LineItem> read_line_items(Statement& statement, int depth) {
  if (depth > deepest_nesting) {
    statement.place().refuse("brackets nest more than {} deep", deepest_nesting);
  }
  std::vector<LineItem> items;
  statement.expect("(");
  while (!statement.accept(")")) {
    items.push_back(read_line_item(statement, depth));
    if (!statement.at(")") && !statement.accept(",")) statement.refuse_next(R"-("," or ")")-");
  }
  return items;
}

LineItem read_line_item(Statement& statement, int depth) {
  LineItem item{.place = statement.place()};
  item.reversed = statement.accept("-");
  if (statement.peek().kind == Token::Kind::number) {
    const Parsed<std::int64_t> count = parse_integer(statement.peek().spelling);
    if (!count.ok()) statement.refuse_next("a whole number of repeats");
    item.repeats = count.value;
    statement.take();
    statement.expect("*");
    item.reversed ^= statement.accept("-");
  }
  if (!statement.at("(")) item.name = statement.name("an element or a line");
  if (statement.at("(")) item.items = read_line_items(statement, depth + 1);
  return item;
}

class Parser {
 public:
  explicit Parser(Definitions& definitions) : definitions_(definitions) {
    definitions_.terms_looked_up = 0;
  }

  void read_file(const std::string& path);
  void read_text(const std::string& source, std::string_view text);

  std::uint64_t finish() const {
    if (sequence_) {
      sequence_->place.refuse("the sequence \"{}\" has no endsequence", sequence_name_);
    }
    return hash_;
  }

 private:
  /// Returns whether the file goes on.
  bool obey(Statement& statement);
  bool obey_command(const std::string& command, const Place& place, Statement& statement);
  void assign(Statement& statement);
  void define(const std::string& name, const Place& place, Statement& statement);
  void define_element(const std::string& name, const std::string& parent, const Place& place,
                      Attributes attributes);
  void open_sequence(const std::string& name, const Place& place, const Attributes& attributes);
  void place_member(const std::string& name, const Place& place, Attributes& attributes);
  void call(const Place& place, const Attributes& attributes);
  void use(const Place& place, const Attributes& attributes);
  void set_options(const Place& place, const Attributes& attributes);
  void set_beam(const Place& place, const Attributes& attributes);

  Attributes attributes_of(Statement& statement) {
    return read_attributes(statement, definitions_);
  }

  Definitions& definitions_;
  std::optional<SequenceDefinition> sequence_;  ///< While its members are being read.
  std::string sequence_name_;
  std::vector<std::string> open_files_;
  std::uint64_t hash_ = 0;
  int calls_ = 0;
  std::int64_t bytes_ = 0, inherited_terms_ = 0;
  bool stopped_ = false;
};

void Parser::read_file(const std::string& path) {
  bytes_ += InputFile(path).size();
  if (bytes_ > most_bytes) {
    refuse_file(path, "this file passes the limit of {} MiB for one read with all its calls",
                most_bytes >> 20);
  }
  const TextFile file(path);
  std::string text;
  for (Lines lines = file.lines(); const auto line = lines.next();) {
    text.append(line->text).push_back('\n');
  }
  open_files_.push_back(identity_of(path));
  read_text(path, text);
  open_files_.pop_back();
}

void Parser::read_text(const std::string& source, std::string_view text) {
  hash_ = random_bits(hash_, std::hash<std::string_view>{}(text));
  Scanner scanner(source, text);
  while (!stopped_) {
    std::optional<Statement> statement = scanner.next();
    if (!statement || !obey(*statement)) return;
  }
}

bool Parser::obey(Statement& statement) {
  if (statement.peek().kind != Token::Kind::name) statement.refuse_next("a name");
  const Place place = statement.place();
  const std::string first = statement.peek().text;
  const bool declares = (first == "const" || first == "real" || first == "int") &&
                        statement.peek(1).kind == Token::Kind::name;
  if (declares || statement.at("=", 1) || statement.at(":=", 1) || statement.at("->", 1)) {
    assign(statement);
    return true;
  }
  statement.take();
  const Token& second = statement.peek();
  if (first == "shared" && second.kind == Token::Kind::name && second.text != first) {
    return obey(statement);
  }
  const bool controls = first == "if" || first == "elseif" || first == "while" || first == "else";
  if (!controls && (statement.at(":") || statement.at("("))) {
    define(first, place, statement);
    return true;
  }
  return obey_command(first, place, statement);
}

bool Parser::obey_command(const std::string& command, const Place& place, Statement& statement) {
  const auto named = definitions_.named.find(command);
  if (command == "return" || command == "stop" || command == "exit" || command == "quit") {
    statement.expect_end();
    stopped_ = command != "return";
    return false;
  }
  if (command == "endsequence") {
    statement.expect_end();
    if (!sequence_) place.refuse("endsequence has no sequence to end");
    definitions_.named.insert_or_assign(sequence_name_, *std::exchange(sequence_, std::nullopt));
  } else if (command == "call") {
    call(place, attributes_of(statement));
  } else if (command == "use") {
    use(place, attributes_of(statement));
  } else if (command == "option") {
    set_options(place, attributes_of(statement));
  } else if (command == "beam") {
    set_beam(place, attributes_of(statement));
  } else if (sequence_ && (named != definitions_.named.end() || find_kind(command) != nullptr)) {
    Attributes attributes = attributes_of(statement);
    place_member(command, place, attributes);
    if (!attributes.numbers.empty()) {
      place.refuse(R"("{}" is only placed here, so it cannot take "{}"; define a new element)",
                   command, attributes.numbers.begin()->first);
    }
  } else if (named != definitions_.named.end()) {
    auto* element = std::get_if<ElementDefinition>(&named->second);
    if (element == nullptr) place.refuse("\"{}\" is a line, so it has no attributes", command);
    element->attributes.update(attributes_of(statement));
  } else if (!leaves_lattice_alone(command)) {
    place.refuse(
        "\"{}\" is not an element that has been defined, nor a command that weft supports; it "
        "cannot be skipped, since it may change the lattice",
        command);
  } else if (statement.has(":")) {
    place.refuse(R"(the command "{}" runs into a definition; is its ";" missing?)", command);
  }
  return true;
}

void Parser::assign(Statement& statement) {
  bool constant = false;
  bool whole = false;
  while (statement.peek(1).kind == Token::Kind::name) {
    const std::string& word = statement.peek().text;
    if (word != "const" && word != "int" && word != "real") break;
    constant |= word == "const";
    whole |= word == "int";
    statement.take();
  }
  const Place place = statement.place();
  const std::string name = statement.name("the name of a variable");
  if (statement.accept("->")) {
    const auto named = definitions_.named.find(name);
    if (named == definitions_.named.end() || named->second.index() != 0) {
      place.refuse("\"{}\" is not an element", name);
    }
    std::get<ElementDefinition>(named->second).attributes.update(attributes_of(statement));
    return;
  }
  Expression value = read_assigned(statement, definitions_, format("\"{}\"", name));
  if (!statement.at_end()) statement.refuse_next(R"(";")");
  if (whole) value = Expression(std::trunc(definitions_.value_now(value, name)), place);
  definitions_.assign(name, {std::move(value), constant});
}

void Parser::define(const std::string& name, const Place& place, Statement& statement) {
  LineDefinition line;
  if (statement.at("(")) {
    for (const LineItem& item : read_line_items(statement, 0)) line.parameters.push_back(item.name);
  }
  statement.expect(":");
  const std::string parent = statement.name("a class or an element");
  if (parent == "macro") place.refuse("\"{}\" is a macro, and those are not supported", name);
  if (parent == "line") {
    statement.expect("=");
    line.items = {.place = place, .items = read_line_items(statement, 0)};
    statement.expect_end();
    definitions_.named.insert_or_assign(name, std::move(line));
  } else if (!line.parameters.empty()) {
    place.refuse("\"{}\" has arguments, but only a line can", name);
  } else if (parent == "sequence") {
    open_sequence(name, place, attributes_of(statement));
  } else if (parent != "beta0") {
    define_element(name, parent, place, attributes_of(statement));
  }
}

void Parser::define_element(const std::string& name, const std::string& parent, const Place& place,
                            Attributes attributes) {
  ElementDefinition element;
  element.base_class = parent;
  const auto named = definitions_.named.find(parent);
  if (named != definitions_.named.end() && named->second.index() == 0) {
    element = std::get<ElementDefinition>(named->second);
    inherited_terms_ += element.attributes.terms();
    if (inherited_terms_ > most_inherited_terms) {
      place.refuse(R"(with "{}", what elements copy from others passes the limit of {} terms)",
                   name, most_inherited_terms);
    }
  } else if (find_kind(parent) == nullptr) {
    place.refuse(R"("{}" has the class "{}", which is unknown or not supported; {})", name, parent,
                 suggest(parent, element_classes()));
  }
  if (sequence_) {
    place_member(name, place, attributes);
    if (definitions_.named.contains(name)) return;
  }
  element.place = place;
  element.attributes.update(attributes);
  definitions_.named.insert_or_assign(name, std::move(element));
}

void Parser::open_sequence(const std::string& name, const Place& place,
                           const Attributes& attributes) {
  if (sequence_) place.refuse(R"("{}" starts before the end of "{}")", name, sequence_name_);
  for (const auto& [attribute, values] : attributes.numbers) {
    if (attribute == "l" && values.size() == 1) continue;
    place.refuse(R"(the sequence "{}" cannot take "{}")", name, attribute);
  }
  if (attributes.numbers.empty()) place.refuse("the sequence \"{}\" needs its length l", name);
  SequenceDefinition sequence{
      .place = place, .length = attributes.numbers.at("l")[0], .refpos = attributes.word("refpos")};
  const std::string refer = attributes.word("refer");
  if (refer == "entry" || refer == "exit") {
    sequence.refer = refer == "entry" ? 0 : 1;
  } else if (!refer.empty() && refer != "centre" && refer != "center") {
    place.refuse(R"(refer of "{}" must be entry, centre or exit, not "{}")", name, refer);
  }
  sequence_ = std::move(sequence);
  sequence_name_ = name;
}

/// Takes the position out of the attributes.
void Parser::place_member(const std::string& name, const Place& place, Attributes& attributes) {
  const auto at = attributes.numbers.extract("at");
  if (at.empty() || at.mapped().size() != 1 || attributes.word("at") == "flag") {
    place.refuse(R"("{}" needs "at =", since it is in the sequence "{}")", name, sequence_name_);
  }
  sequence_->members.push_back({name, at.mapped()[0], attributes.word("from")});
}

void Parser::call(const Place& place, const Attributes& attributes) {
  namespace fs = std::filesystem;
  const std::string name = attributes.word("file");
  if (name.empty()) place.refuse(R"(call needs file = "name")");
  std::error_code ignored;
  fs::path path = open_files_.empty() ? fs::path(name) : fs::path(*place.file).parent_path() / name;
  if (!fs::exists(path, ignored)) path = name;
  if (!fs::exists(path, ignored)) place.refuse("the called file \"{}\" does not exist", name);
  if (std::ranges::count(open_files_, identity_of(path)) > 0) {
    place.refuse("\"{}\" is called in a cycle, while it is being read", name);
  }
  if (std::ssize(open_files_) >= deepest_nesting || ++calls_ > most_calls) {
    place.refuse("calling \"{}\" passes the limit of {} calls, {} deep", name, most_calls,
                 deepest_nesting);
  }
  if (!fs::is_regular_file(path, ignored)) place.refuse("\"{}\" is not a file", name);
  if (fs::file_size(path, ignored) > 0) read_file(path);
}

void Parser::use(const Place& place, const Attributes& attributes) {
  std::string name = attributes.word("sequence");
  if (name.empty()) name = attributes.word("period");
  if (name.empty() && attributes.numbers.size() == 1) name = attributes.numbers.begin()->first;
  const auto named = definitions_.named.find(name);
  if (named == definitions_.named.end() || named->second.index() == 0) {
    place.refuse("use needs a line or a sequence that has been defined, and \"{}\" is none", name);
  }
  const std::string range = attributes.word("range");
  if (!range.empty() && range != "#s/#e") {
    place.refuse("use of \"{}\" has a range, which is not supported", name);
  }
  definitions_.used_line = name;
}

void Parser::set_options(const Place& place, const Attributes& attributes) {
  for (const auto& [name, values] : attributes.numbers) {
    const bool on = !values.empty() && definitions_.value_now(values[0], name) != 0;
    if (name == "rbarc") definitions_.rbend_length_is_chord = on;
    if (name == "update_from_parent" && on) place.refuse("the option {} is not supported", name);
  }
}

void Parser::set_beam(const Place& place, const Attributes& attributes) {
  constexpr std::array energies{"energy", "pc", "gamma", "beta", "brho"};
  definitions_.last_beam = attributes.word("sequence");
  Attributes& beam = definitions_.beams[definitions_.last_beam];
  if (std::ranges::any_of(energies, [&](auto name) { return attributes.numbers.contains(name); })) {
    for (const char* name : energies) beam.numbers.erase(name);
  }
  beam.update(attributes);
  const std::string particle = beam.word("particle");
  if (!particle.empty() && find_species(particle) == nullptr && !beam.numbers.contains("mass")) {
    place.refuse("the particle \"{}\" is unknown, so the beam command needs its mass", particle);
  }
}

}  // namespace

std::uint64_t read_madx(const std::string& path, Definitions& definitions) {
  Parser parser(definitions);
  parser.read_file(path);
  return parser.finish();
}

std::uint64_t parse_madx(std::string_view text, Definitions& definitions) {
  Parser parser(definitions);
  parser.read_text(std::string(text_source), text);
  return parser.finish();
}

}  // namespace weft::beam

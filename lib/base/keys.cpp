#include "base/keys.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "base/error.h"
#include "base/random.h"

namespace weft {
namespace {

std::string_view type_name(const KeyValue& value) {
  constexpr std::array<std::string_view, 3> names{"an integer", "a real", "a string"};
  return names[value.index()];
}

[[noreturn]] void fail_on_type(const Key& key, std::string_view wrong_type) {
  fail(Status::bad_argument, "\"{}\" is {}, not {}", key.name, type_name(key.initial), wrong_type);
}

/// Fortran's 1e-12 has single precision, and so lies just below the double 1e-12.
std::string rounding_hint(const Key& key, double number) {
  for (const double bound : {key.least, key.most}) {
    if (std::abs(bound) > std::numeric_limits<float>::max()) continue;
    if (number != static_cast<double>(static_cast<float>(bound))) continue;
    std::string literal = format("{}", bound);
    if (literal.find('e') == std::string::npos) literal += "e0";
    std::ranges::replace(literal, 'e', 'd');
    return format("; that is {} in single precision, so in Fortran write {}", bound, literal);
  }
  return {};
}

void check_range(const Key& key, double number, const KeyValue& value) {
  if (std::isfinite(number) && number >= key.least && number <= key.most) return;
  std::string range = "finite";
  if (std::isfinite(key.least)) {
    range = std::isfinite(key.most) ? format("from {} to {}", key.least, key.most)
                                    : format("finite and at least {}", key.least);
  }
  fail(Status::bad_argument, "\"{}\" must be {}, not {}{}", key.name, range, to_text(value),
       rounding_hint(key, number));
}

/// The words of an integer key are the values that it may have.
void check_listed(const Key& key, const KeyValue& value) {
  if (key.words.empty() || std::ranges::find(key.words, to_text(value)) != key.words.end()) return;
  std::string allowed = list_words(key.words);
  std::erase(allowed, '"');
  fail(Status::bad_argument, "\"{}\" must be {}, not {}", key.name, allowed, to_text(value));
}

/// Offers the keys that the caller could have meant, which for a set are not the read-only ones.
std::size_t find_row(std::string_view kind, std::span<const Key> table, std::string_view name,
                     bool to_set) {
  // The core's own look-ups are spelt exactly, and so need no memory.
  auto key = std::ranges::find(table, name, &Key::name);
  if (key != table.end()) return key - table.begin();

  const std::string word = normal_word(name);
  key = std::ranges::find(table, word, &Key::name);
  if (key != table.end()) return key - table.begin();

  std::vector<std::string_view> names;
  for (const Key& known : table) {
    if (!to_set || known.access != Key::Access::read_only) names.push_back(known.name);
  }
  fail(Status::bad_argument, "{} has no key \"{}\"; {}", with_article(kind), word,
       suggest(word, names));
}

std::string checked_word(const Key& key, const std::string& text) {
  if (key.words.empty()) return text.substr(0, text.find_last_not_of(' ') + 1);
  std::string word = normal_word(text);
  if (std::ranges::find(key.words, word) == key.words.end()) {
    fail(Status::bad_argument, R"("{}" must be {}, not "{}")", key.name, list_words(key.words),
         word);
  }
  return word;
}

}  // namespace

Key count_key(std::string_view name, std::string_view meaning) {
  return {.name = name, .initial = 0, .access = Key::Access::read_only, .meaning = meaning};
}

Keys::Keys(std::string_view kind, std::span<const Key> table) : kind_(kind), table_(table) {
  values_.reserve(table.size());
  for (const Key& key : table) values_.push_back(key.initial);
}

void Keys::set(std::string_view name, KeyValue value) {
  const std::size_t row = find_row(kind_, table_, name, /*to_set=*/true);
  const Key& key = table_[row];
  if (key.access == Key::Access::read_only) {
    fail(Status::bad_argument, "\"{}\" can be read, but not set", key.name);
  }
  if (std::holds_alternative<double>(key.initial) && std::holds_alternative<std::int64_t>(value)) {
    value = static_cast<double>(std::get<std::int64_t>(value));
  }
  if (value.index() != key.initial.index()) fail_on_type(key, type_name(value));

  if (auto* text = std::get_if<std::string>(&value)) {
    *text = checked_word(key, *text);
  } else if (auto* number = std::get_if<double>(&value)) {
    check_range(key, *number, value);
    if (*number == 0) *number = 0;  // Ranks that give -0 and 0 agree.
  } else {
    check_listed(key, value);
    check_range(key, static_cast<double>(std::get<std::int64_t>(value)), value);
  }
  values_[row] = std::move(value);
}

void Keys::publish(std::string_view name, KeyValue value) {
  values_[find(name)] = std::move(value);
}

std::int64_t Keys::integer(std::string_view name) const {
  const std::size_t row = find(name);
  if (const auto* number = std::get_if<std::int64_t>(&values_[row])) return *number;
  fail_on_type(table_[row], "an integer");
}

double Keys::real(std::string_view name) const {
  const std::size_t row = find(name);
  if (const auto* number = std::get_if<double>(&values_[row])) return *number;
  if (const auto* number = std::get_if<std::int64_t>(&values_[row])) {
    return static_cast<double>(*number);
  }
  fail_on_type(table_[row], "a real");
}

const std::string& Keys::word(std::string_view name) const {
  const std::size_t row = find(name);
  if (const auto* text = std::get_if<std::string>(&values_[row])) return *text;
  fail_on_type(table_[row], "a string");
}

std::uint64_t Keys::fingerprint() const {
  std::uint64_t hash = 0;
  for (std::size_t row = 0; row < table_.size(); ++row) {
    if (table_[row].access != Key::Access::shared) continue;
    hash = random_bits(hash, std::hash<KeyValue>{}(values_[row]));
  }
  return hash;
}

std::size_t Keys::find(std::string_view name) const {
  return find_row(kind_, table_, name, /*to_set=*/false);
}

std::size_t Keys::word_index(std::string_view name) const {
  const auto& words = table_[find(name)].words;
  return std::ranges::find(words, word(name)) - words.begin();
}

std::string to_text(const KeyValue& value) {
  return std::visit([](const auto& held) { return format("{}", held); }, value);
}

}  // namespace weft

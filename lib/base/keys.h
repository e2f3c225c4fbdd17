// Settings by name. One table per object drives validation, checkpoints and the manual.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/variant.h"

namespace weft {

using KeyValue = Variant<std::int64_t, double, std::string>;

/// One row of an object's table of keys.
struct Key {
  enum class Access : std::uint8_t {
    shared,     ///< All ranks must give it the same value. Checkpoints hold it.
    local,      ///< Each rank may have its own.
    read_only,  ///< The object publishes it.
  };

  std::string_view name{};
  KeyValue initial{};  ///< The default, which also fixes the type.
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  std::vector<std::string_view> words{};  ///< What a string or an integer may be. Empty: any.
  Access access = Access::shared;
  std::string_view unit{};
  std::string_view meaning{};
};

/// The row of a table for a count that an object publishes.
Key count_key(std::string_view name, std::string_view meaning);

/// The values of one object's keys. Names and words ignore case and surrounding blanks.
class Keys {
 public:
  /// `kind` names the object in messages. It and the table must outlive the keys.
  Keys(std::string_view kind, std::span<const Key> table);

  std::string_view kind() const { return kind_; }
  std::span<const Key> table() const { return table_; }

  /// Sets a key for the user, or throws and changes nothing. An integer serves for a real.
  void set(std::string_view name, KeyValue value);

  /// Sets any key for the object itself, unchecked. With a number it neither allocates nor throws.
  void publish(std::string_view name, KeyValue value);

  const KeyValue& value(std::string_view name) const { return values_[find(name)]; }
  std::int64_t integer(std::string_view name) const;
  double real(std::string_view name) const;  ///< Reads an integer key too.
  const std::string& word(std::string_view name) const;

  /// A word key as an enumeration whose values are in the order of the key's words.
  template <class Enumeration>
  Enumeration choice(std::string_view name) const {
    return static_cast<Enumeration>(word_index(name));
  }

  /// A hash of the shared keys' values, for ranks to compare.
  std::uint64_t fingerprint() const;

 private:
  std::size_t find(std::string_view name) const;
  std::size_t word_index(std::string_view name) const;

  std::string_view kind_;
  std::span<const Key> table_;
  std::vector<KeyValue> values_;
};

/// The value as a message shows it. Different values give different texts.
std::string to_text(const KeyValue& value);

}  // namespace weft

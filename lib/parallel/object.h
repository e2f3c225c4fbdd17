// What every object that users see has in common.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/keys.h"
#include "base/timers.h"

namespace weft {

class Context;

/// A global object: every rank of its context holds one piece. All but the keys is collective.
class Object {
 public:
  virtual ~Object() = default;
  Object(const Object&) = delete;
  Object& operator=(const Object&) = delete;

  virtual Context& context() = 0;

  std::string_view kind() const { return keys_.kind(); }
  Keys& keys() { return keys_; }
  const Keys& keys() const { return keys_; }

  /// Sets a key for the user, and with it any keys that follow from it. Local.
  virtual void set_key(std::string_view name, KeyValue value) { keys_.set(name, std::move(value)); }

  /// Opens a collective call: fails on all ranks if they disagree on a shared key.
  void agree_on_keys();

  /// One of the object's `quantities`, or `seconds_<phase>` of the slowest rank.
  double measure(std::string_view quantity);

  /// An object that has no such file refuses these.
  virtual void write(const std::string& path);
  virtual void save(const std::string& path);
  virtual void load(const std::string& path);

 protected:
  Object(Keys keys, Timers timers) : keys_(std::move(keys)), timers_(std::move(timers)) {}

  Timers& timers() { return timers_; }

  virtual std::vector<std::string_view> quantities() const { return {}; }

  /// Computes a figure that `quantities` lists.
  virtual double compute(std::string_view quantity);

 private:
  Keys keys_;
  Timers timers_;
};

}  // namespace weft

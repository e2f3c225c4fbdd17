#include "parallel/object.h"

#include <algorithm>
#include <functional>

#include "base/error.h"
#include "base/random.h"
#include "parallel/context.h"
#include "parallel/input.h"

namespace weft {
namespace {

void fail_on_differing_key(const Communicator& communicator, const Keys& keys) {
  for (const Key& key : keys.table()) {
    if (key.access != Key::Access::shared) continue;
    require_same(communicator, format("\"{}\"", key.name), keys.value(key.name));
  }
}

}  // namespace

void Object::agree_on_keys() {
  const Communicator& communicator = context().communicator();
  const Keys& context_keys = context().keys();
  if (communicator.all_equal(random_bits(keys_.fingerprint(), context_keys.fingerprint()))) return;

  if (!communicator.all_equal(std::hash<std::string_view>{}(kind()))) {
    fail(Status::bad_argument, "the ranks passed objects of different kinds");
  }
  fail_on_differing_key(communicator, context_keys);
  fail_on_differing_key(communicator, keys_);
}

double Object::measure(std::string_view quantity) {
  const Communicator& communicator = context().communicator();
  const std::string word = normal_word(quantity);

  std::vector<std::string> timer_names;
  for (const auto phase : timers_.phases()) timer_names.push_back(format("seconds_{}", phase));
  std::vector<std::string_view> known = quantities();
  known.insert(known.end(), timer_names.begin(), timer_names.end());
  if (std::ranges::find(known, word) == known.end()) {
    fail(Status::bad_argument, "{} has no measure \"{}\"; {}", with_article(kind()), word,
         suggest(word, known));
  }
  if (!communicator.all_equal(std::hash<std::string>{}(word))) {
    fail(Status::bad_argument, "the ranks ask for different measures");
  }

  const auto timer = std::ranges::find(timer_names, word);
  if (timer == timer_names.end()) return compute(word);
  return communicator.max(timers_.seconds(timers_.phases()[timer - timer_names.begin()]));
}

double Object::compute(std::string_view quantity) {
  fail(Status::internal, "{} lists \"{}\" but cannot compute it", with_article(kind()), quantity);
}

void Object::write(const std::string& path) {
  fail(Status::unsupported, "{} has nothing to write to {}", with_article(kind()), path);
}

void Object::save(const std::string& path) {
  fail(Status::unsupported,
       "{} has no checkpoint, so {} was not written; a restart makes it again from its input",
       with_article(kind()), path);
}

void Object::load(const std::string& path) {
  fail(Status::unsupported,
       "{} has no checkpoint, so {} was not read; make it again from its input",
       with_article(kind()), path);
}

}  // namespace weft

#include "weft/object.h"

#include <algorithm>

#include "arguments.h"
#include "call.h"

using namespace weft;
using namespace weft::capi;

namespace {

std::string_view key_name(Object& self, const char* key) {
  return Arguments(self).text("the key", key);
}

template <class T>
void give(T* output, T value) {
  if (output != nullptr) *output = value;
}

}  // namespace

int weft_destroy(weft_object object) {
  return guarded([&] {
    if (object != nullptr) remove_handle(object);
  });
}

int weft_set_int(weft_object object, const char* key, int64_t value) {
  return local<Object>(object, [&](Object& self) { self.set_key(key_name(self, key), value); });
}

int weft_set_real(weft_object object, const char* key, double value) {
  return local<Object>(object, [&](Object& self) { self.set_key(key_name(self, key), value); });
}

int weft_set_string(weft_object object, const char* key, const char* value) {
  return local<Object>(object, [&](Object& self) {
    self.set_key(key_name(self, key), std::string(Arguments(self).text("the value", value)));
  });
}

int weft_get_int(weft_object object, const char* key, int64_t* value) {
  return local<Object>(
      object, [&](Object& self) { give(value, self.keys().integer(key_name(self, key))); });
}

int weft_get_real(weft_object object, const char* key, double* value) {
  return local<Object>(object,
                       [&](Object& self) { give(value, self.keys().real(key_name(self, key))); });
}

int weft_get_string(weft_object object, const char* key, int64_t capacity, char* value) {
  return local<Object>(object, [&](Object& self) {
    const std::string& word = self.keys().word(key_name(self, key));
    if (value == nullptr) return;
    Arguments(self).require_capacity("the capacity", capacity, word.size() + 1);
    std::copy_n(word.c_str(), word.size() + 1, value);
  });
}

int weft_measure(weft_object object, const char* quantity, double* value) {
  return collective<Object>(object, [&](Object& self) {
    give(value, self.measure(Arguments(self).text("the quantity", quantity)));
  });
}

int weft_write(weft_object object, const char* path) {
  return collective<Object>(object, [&](Object& self) { self.write(Arguments(self).path(path)); });
}

int weft_save(weft_object object, const char* path) {
  return collective<Object>(object, [&](Object& self) { self.save(Arguments(self).path(path)); });
}

int weft_load(weft_object object, const char* path) {
  return collective<Object>(object, [&](Object& self) { self.load(Arguments(self).path(path)); });
}

int weft_refuse(weft_object object, const char* call, const char* reason) {
  const CallName name(call != nullptr ? call : "weft_refuse");
  if (object == nullptr && reason != nullptr) {
    return guarded([&] { fail(Status::bad_argument, "{}", reason); }, name);
  }
  const auto refuse = [&](Object& self) {
    fail(Status::bad_argument, "on rank {}, {}", self.context().communicator().rank(),
         Arguments(self).text("the reason", reason));
  };
  return collective<Object>(object, refuse, name);
}

#include "registry.h"

#include <bit>
#include <cstdint>
#include <map>
#include <mutex>

namespace weft::capi {
namespace {

/// Far from small integers and from addresses, which is what an unset variable tends to hold.
constexpr std::uintptr_t first_token = UINTPTR_MAX / 16 * 7;

struct Registry {
  std::mutex mutex;
  std::map<std::uintptr_t, std::shared_ptr<Object>> objects;
  std::uintptr_t next_token = first_token;
};

/// Never destroyed: at exit, objects that the host left behind must not call MPI.
Registry& registry() {
  static auto* const instance = new Registry;
  return *instance;
}

/// The caller holds the mutex.
auto locate(Registry& known, const void* handle) {
  const auto token = std::bit_cast<std::uintptr_t>(handle);
  const auto place = known.objects.find(token);
  if (place != known.objects.end()) return place;
  if (handle == nullptr) {
    fail(Status::bad_handle,
         "the handle is null; create the object first, as it was never made or has been destroyed");
  }
  if (token >= first_token && token < known.next_token) {
    fail(Status::bad_handle, "the handle is stale: its object has been destroyed");
  }
  fail(Status::bad_handle, "the handle is not one that weft made; create the object first");
}

}  // namespace

void* add_handle(std::shared_ptr<Object> object) {
  Registry& known = registry();
  const std::lock_guard lock(known.mutex);
  known.objects.emplace(known.next_token, std::move(object));
  return std::bit_cast<void*>(known.next_token++);
}

void remove_handle(const void* handle) {
  std::shared_ptr<Object> object;  // Dies after the lock, since that may wait for other ranks.
  Registry& known = registry();
  const std::lock_guard lock(known.mutex);
  object = std::move(known.objects.extract(locate(known, handle)).mapped());
}

std::shared_ptr<Object> find_object(const void* handle) {
  Registry& known = registry();
  const std::lock_guard lock(known.mutex);
  return locate(known, handle)->second;
}

}  // namespace weft::capi

#include "allocator.h"

#include <execinfo.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>
#include <mutex>
#include <new>
#include <set>

namespace {

std::atomic<int64_t> live = 0;
/// Set while this thread allocates for the books below, which neither counts nor fails.
thread_local bool keeps_books = false;

class Books {
 public:
  Books() { keeps_books = true; }
  ~Books() { keeps_books = false; }
  Books(const Books&) = delete;
  Books& operator=(const Books&) = delete;

 private:
  static inline std::mutex mutex;
  std::scoped_lock<std::mutex> lock_{mutex};
};

Shortage planned;
std::atomic<bool> is_armed = false;
bool has_struck = false;
/// An allocation is known by the sizes of all before it in its attempt, not by its number, since a
/// failed attempt may fill a cache and so spare the next one some.
uint64_t history = 0;
std::set<uint64_t> histories, places;
std::array<void*, 48> frames;
int depth = 0;

uint64_t mix(uint64_t so_far, uint64_t value) {
  const uint64_t bits = (so_far + value + 1) * 0x9e3779b97f4a7c15;
  return bits ^ bits >> 32;
}

/// A place in the code is told by a few callers, since the nearest are those of a container.
bool is_at_new_place() {
  std::array<void*, 5> callers{};
  backtrace(callers.data(), callers.size());
  uint64_t place = planned.series;
  for (void* caller : callers) place = mix(place, reinterpret_cast<uintptr_t>(caller));
  return places.insert(place).second;
}

bool must_fail(std::size_t size) {
  if (!is_armed || keeps_books) return false;
  const Books books;
  if (has_struck) return planned.lasts != 0;
  history = mix(history, planned.has_threads != 0 ? 0 : size);
  if (!histories.insert(history).second) return false;
  has_struck = history % planned.stride == 0 || is_at_new_place();
  if (has_struck) depth = backtrace(frames.data(), frames.size());
  return has_struck;
}

void* allocate(std::size_t size, std::align_val_t alignment) noexcept {
  void* block = nullptr;
  if (posix_memalign(&block, static_cast<std::size_t>(alignment), size) != 0) return nullptr;
  if (!keeps_books) ++live;
  return block;
}

constexpr std::align_val_t usual{__STDCPP_DEFAULT_NEW_ALIGNMENT__};

}  // namespace

void* operator new(std::size_t size, std::align_val_t alignment) {
  void* block = must_fail(size) ? nullptr : allocate(size, std::max(alignment, usual));
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

// A stable sort asks so for room that it can do without.
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return is_armed && planned.lasts != 0 ? nullptr : allocate(size, usual);
}

void operator delete(void* block) noexcept {
  if (block != nullptr && !keeps_books) --live;
  std::free(block);
}

// AddressSanitizer has its own of every form, which would not lead to those above.
void* operator new(std::size_t size) { return operator new(size, usual); }
void* operator new[](std::size_t size) { return operator new(size, usual); }
void* operator new[](std::size_t size, std::align_val_t to) { return operator new(size, to); }
void operator delete(void* block, std::size_t) noexcept { operator delete(block); }
void operator delete(void* block, std::align_val_t) noexcept { operator delete(block); }
void operator delete(void* block, std::size_t, std::align_val_t) noexcept {
  operator delete(block);
}
void operator delete(void* block, const std::nothrow_t&) noexcept { operator delete(block); }
void operator delete[](void* block) noexcept { operator delete(block); }
void operator delete[](void* block, std::size_t) noexcept { operator delete(block); }
void operator delete[](void* block, std::align_val_t) noexcept { operator delete(block); }
void operator delete[](void* block, std::size_t, std::align_val_t) noexcept {
  operator delete(block);
}

void plan_shortage(Shortage shortage) { planned = shortage; }

void forget_allocations() {
  const Books books;
  histories.clear();
}

void begin_shortage() {
  history = 0;
  has_struck = false;
  is_armed = planned.is_here != 0;
}

int end_shortage() {
  is_armed = false;
  return has_struck ? 1 : 0;
}

void show_failed_allocation() {
  if (has_struck) backtrace_symbols_fd(frames.data(), depth, STDERR_FILENO);
}

int64_t live_allocations() { return live; }

// The other forms of new and delete lead to these. Only one thread may use them.
#include "heap.h"

#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>
#include <utility>

namespace {

std::int64_t held = 0;
std::int64_t peak = 0;

void* book(void* data) {
  if (data == nullptr) throw std::bad_alloc();
  held += static_cast<std::int64_t>(malloc_usable_size(data));
  peak = std::max(peak, held);
  return data;
}

void release(void* data) {
  held -= static_cast<std::int64_t>(malloc_usable_size(data));
  std::free(data);
}

}  // namespace

std::int64_t weft::scaling::take_heap_peak() { return std::exchange(peak, held); }

void* operator new(std::size_t bytes) { return book(std::malloc(bytes)); }

void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return book(memalign(static_cast<std::size_t>(alignment), bytes));
}

void operator delete(void* data) noexcept { release(data); }
void operator delete(void* data, std::size_t /*bytes*/) noexcept { release(data); }
void operator delete(void* data, std::align_val_t /*alignment*/) noexcept { release(data); }

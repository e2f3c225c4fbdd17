#include "allocations.h"

#include <malloc.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <new>

namespace {

std::atomic<std::size_t> count = 0;
std::atomic<std::size_t> bytes = 0;
std::atomic<std::size_t> held = 0;
std::atomic<std::size_t> peak = 0;

void* allocate(std::size_t size, std::size_t alignment) noexcept {
  ++count;
  bytes += size;
  void* block = nullptr;
  if (posix_memalign(&block, alignment, size) != 0) return nullptr;
  peak = std::max(peak.load(), held += malloc_usable_size(block));
  return block;
}

void release(void* block) noexcept {
  held -= malloc_usable_size(block);
  std::free(block);
}

void* required(void* block) {
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

constexpr std::size_t usual = __STDCPP_DEFAULT_NEW_ALIGNMENT__;

}  // namespace

weft::test::Allocations weft::test::allocations_of(const std::function<void()>& work) {
  count = bytes = 0;
  work();
  return {count, bytes};
}

std::size_t weft::test::take_heap_peak() { return peak.exchange(held); }

// AddressSanitizer has its own of every form, so none may be left to lead to another.
void* operator new(std::size_t size) { return required(allocate(size, usual)); }
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return allocate(size, usual);
}
void* operator new(std::size_t size, std::align_val_t alignment) {
  return required(allocate(size, std::max(usual, static_cast<std::size_t>(alignment))));
}

void operator delete(void* block) noexcept { release(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { release(block); }
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { release(block); }
void operator delete(void* block, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
  release(block);
}

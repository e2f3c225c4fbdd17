// Aligned arrays for hot data.
#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace weft {

/// A cache line, and the widest SIMD vector that the kernels use.
inline constexpr std::size_t buffer_alignment = 64;

/// Large blocks get huge pages, which cost fewer page faults and fewer address translations.
void* allocate_buffer(std::size_t bytes);
void free_buffer(void* data) noexcept;

template <class T>
struct BufferAllocator {
  using value_type = T;

  BufferAllocator() = default;
  template <class U>
  explicit BufferAllocator(const BufferAllocator<U>& /*other*/) {}
  bool operator==(const BufferAllocator&) const = default;

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_buffer(count * sizeof(T))); }
  void deallocate(T* data, std::size_t /*count*/) { free_buffer(data); }

  template <class U, class... Arguments>
  void construct(U* place, Arguments&&... arguments) {
    if constexpr (sizeof...(Arguments) == 0) {
      ::new (static_cast<void*>(place)) U;
    } else {
      ::new (static_cast<void*>(place)) U(std::forward<Arguments>(arguments)...);
    }
  }
};

/// A vector that is aligned for SIMD and leaves new numbers unset, so that the thread that fills a
/// page is the first to touch it.
template <class T>
using Buffer = std::vector<T, BufferAllocator<T>>;

}  // namespace weft

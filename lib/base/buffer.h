// Aligned arrays for hot data.
#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace weft {

/// A cache line, and the widest SIMD vector that the kernels use.
inline constexpr std::size_t buffer_alignment = 64;

template <class T>
struct BufferAllocator {
  using value_type = T;

  BufferAllocator() = default;
  template <class U>
  explicit BufferAllocator(const BufferAllocator<U>& /*other*/) {}
  bool operator==(const BufferAllocator&) const = default;

  T* allocate(std::size_t count) {
    return static_cast<T*>(::operator new(count * sizeof(T), std::align_val_t{buffer_alignment}));
  }

  void deallocate(T* data, std::size_t /*count*/) {
    ::operator delete(data, std::align_val_t{buffer_alignment});
  }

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

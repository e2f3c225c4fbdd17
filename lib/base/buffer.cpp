#include "base/buffer.h"

#include <sys/mman.h>

#include <memory>

namespace weft {
namespace {

// Where the system has no such pages, or the range holds no whole one, this does nothing.
void ask_for_huge_pages([[maybe_unused]] void* first, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{2} << 20;
  if (std::align(page, page, first, bytes) == nullptr) return;
  madvise(first, bytes / page * page, MADV_HUGEPAGE);
#endif
}

}  // namespace

void* allocate_buffer(std::size_t bytes) {
  void* data = ::operator new(bytes, std::align_val_t{buffer_alignment});
  ask_for_huge_pages(data, bytes);
  return data;
}

void free_buffer(void* data) noexcept {
  ::operator delete(data, std::align_val_t{buffer_alignment});
}

}  // namespace weft

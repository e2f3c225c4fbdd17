// Counting what goes through operator new. A program that includes this links weft_allocations.
#pragma once

#include <cstddef>
#include <functional>

namespace weft::test {

struct Allocations {
  std::size_t count, bytes;
};

/// What `work` asks of operator new, on all threads, whether or not it gives it back.
Allocations allocations_of(const std::function<void()>& work);

/// The most bytes that were held at once since the last call, which is exact on one thread. Unlike
/// the resident size, it leaves out the buffers that MPI keeps for each partner.
std::size_t take_heap_peak();

}  // namespace weft::test

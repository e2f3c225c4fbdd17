// Counting allocations. A test that includes this lists allocations.cpp among its sources.
#pragma once

#include <cstddef>
#include <functional>

namespace weft::test {

struct Allocations {
  std::size_t count, bytes;
};

/// What `work` asks of operator new, on all threads, whether or not it gives it back.
Allocations allocations_of(const std::function<void()>& work);

}  // namespace weft::test

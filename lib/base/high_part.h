// Holding a coordinate as a high and a low float, so that close points keep their difference.
#pragma once

#include <bit>
#include <cstdint>
#include <limits>

namespace weft {

/// The leading digits that T can hold. A cast to float and back will not do, since the vectoriser
/// of GCC 12 may drop it.
template <class T>
double high_part(double value) {
  constexpr int lost = std::numeric_limits<double>::digits - std::numeric_limits<T>::digits;
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(value) >> lost << lost);
}

}  // namespace weft

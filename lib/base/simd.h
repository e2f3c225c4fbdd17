// Which instruction sets the Highway kernels are compiled for. A kernel's file includes this before
// any header of Highway.
#pragma once

#include <string>

// Processors without AVX2 get the portable code. Sets without a vector size that is known at
// compile time are left out, because the kernels keep arrays of vectors.
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_NEON | HWY_EMU128 | HWY_SCALAR))

namespace weft {

/// The instruction set that the kernels use on this processor, in lower case.
std::string simd_name();

}  // namespace weft

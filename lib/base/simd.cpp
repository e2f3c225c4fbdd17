#include "base/simd.h"

#include <hwy/targets.h>

#include "base/text.h"

namespace weft {

std::string simd_name() {
  // Better sets have lower bits.
  const auto usable = hwy::SupportedTargets() & HWY_TARGETS;
  const auto best = usable & -usable;
  return best == HWY_AVX3 ? "avx512" : normal_word(hwy::TargetName(best));
}

}  // namespace weft

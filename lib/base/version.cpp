#include "base/version.h"

namespace weft {

Version version() noexcept { return {WEFT_VERSION_PARTS}; }

}  // namespace weft

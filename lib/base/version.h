#pragma once

namespace weft {

struct Version {
  int major, minor, patch;
};

Version version() noexcept;

}  // namespace weft

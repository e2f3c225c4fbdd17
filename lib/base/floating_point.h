// The floating-point environment: the host's outside a call, ours inside.
#pragma once

#include <cfenv>

namespace weft {

/// While it lives, this thread rounds to nearest, traps nothing and flushes denormals. Afterwards
/// the thread has its former modes and flags again.
class OwnFloatingPoint {
 public:
  OwnFloatingPoint() noexcept;
  ~OwnFloatingPoint();
  OwnFloatingPoint(const OwnFloatingPoint&) = delete;
  OwnFloatingPoint& operator=(const OwnFloatingPoint&) = delete;

 private:
  std::fenv_t saved_{};
  const std::fenv_t* outer_host_;
};

/// While it lives, this thread is back in the environment that the host called us with.
class HostFloatingPoint {
 public:
  HostFloatingPoint() noexcept;
  ~HostFloatingPoint();
  HostFloatingPoint(const HostFloatingPoint&) = delete;
  HostFloatingPoint& operator=(const HostFloatingPoint&) = delete;

 private:
  std::fenv_t saved_{};
};

}  // namespace weft

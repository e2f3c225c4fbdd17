#include "base/floating_point.h"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

// CMake refuses such a flag sooner, but does not see one from a wrapper or an enclosing project.
#if __FINITE_MATH_ONLY__
#error "With -Ofast or -ffast-math the compiler would drop weft's checks for NaN; leave it out."
#endif

namespace weft {
namespace {

/// What the outermost OwnFloatingPoint of this thread found.
thread_local const std::fenv_t* host_environment = nullptr;

/// High powers of small ratios underflow all the time, and x86 is very slow with the denormals.
void flush_denormals() {
#ifdef __SSE2__
  _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
#endif
}

}  // namespace

OwnFloatingPoint::OwnFloatingPoint() noexcept : outer_host_(host_environment) {
  std::fegetenv(&saved_);
  std::fesetenv(FE_DFL_ENV);
  flush_denormals();
  if (host_environment == nullptr) host_environment = &saved_;
}

OwnFloatingPoint::~OwnFloatingPoint() {
  host_environment = outer_host_;
  std::fesetenv(&saved_);
}

HostFloatingPoint::HostFloatingPoint() noexcept {
  std::fegetenv(&saved_);
  if (host_environment != nullptr) std::fesetenv(host_environment);
}

HostFloatingPoint::~HostFloatingPoint() { std::fesetenv(&saved_); }

}  // namespace weft

#include "weft/status.h"

#include "base/version.h"
#include "call.h"

using weft::Status;

static_assert(WEFT_OK == static_cast<int>(Status::ok));
static_assert(WEFT_BAD_ARGUMENT == static_cast<int>(Status::bad_argument));
static_assert(WEFT_BAD_HANDLE == static_cast<int>(Status::bad_handle));
static_assert(WEFT_BAD_STATE == static_cast<int>(Status::bad_state));
static_assert(WEFT_BAD_FILE == static_cast<int>(Status::bad_file));
static_assert(WEFT_TOO_SMALL == static_cast<int>(Status::too_small));
static_assert(WEFT_NO_MEMORY == static_cast<int>(Status::no_memory));
static_assert(WEFT_DIVERGED == static_cast<int>(Status::diverged));
static_assert(WEFT_UNSUPPORTED == static_cast<int>(Status::unsupported));
static_assert(WEFT_INTERNAL == static_cast<int>(Status::internal));

const char* weft_error_message() { return weft::capi::last_failure(); }

int weft_version(int* major, int* minor, int* patch) {
  const weft::Version version = weft::version();
  if (major != nullptr) *major = version.major;
  if (minor != nullptr) *minor = version.minor;
  if (patch != nullptr) *patch = version.patch;
  return WEFT_OK;
}

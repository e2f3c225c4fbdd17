// Going on after a failure that all ranks have agreed on.
#pragma once

#include <optional>

#include "parallel/communicator.h"

namespace weft {

/// Runs `work` as `Communicator::together` does, but gives every rank an error of this status in
/// place of throwing it. The ranks are then in step, and may talk or fail again. Collective.
///
/// Catching an AgreedError by hand is not the same: a rank that failed before it reached the `try`
/// has left the call, and the others would wait for it.
template <class Work>
[[nodiscard]] std::optional<Error> attempt(const Communicator& communicator, Status status,
                                           const Work& work) {
  communicator.agree();
  try {
    communicator.together(work);
    return std::nullopt;
  } catch (const AgreedError& error) {
    if (error.status() != status) throw;
    return error;
  }
}

}  // namespace weft

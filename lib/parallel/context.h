// Where objects run: their ranks, their threads and their log.
#pragma once

#include <cstdint>
#include <string_view>

#include "base/log.h"
#include "parallel/communicator.h"
#include "parallel/object.h"

namespace weft {

class Context final : public Object {
 public:
  static constexpr std::string_view kind_name = "context";

  /// A single rank that makes no MPI call.
  Context();
  /// The ranks of the MPI communicator that has this Fortran handle. Collective.
  explicit Context(int fortran_communicator);

  Context& context() override { return *this; }
  const Communicator& communicator() const { return communicator_; }
  int threads() const { return static_cast<int>(keys().integer("threads")); }
  std::int64_t index_base() const { return keys().integer("index_base"); }

  /// Says how far a run has got, on rank 0, if `verbosity` is at least 1 and a line is due.
  template <class... Arguments>
  void progress(fmt::format_string<Arguments...> pattern, Arguments&&... arguments) {
    if (!speaks_at(1) || !log_.progress_due()) return;
    Log::line(pattern, fmt::make_format_args(arguments...));
  }

  /// Says what a call did, on rank 0, if `verbosity` is at least 2.
  template <class... Arguments>
  void log(fmt::format_string<Arguments...> pattern, Arguments&&... arguments) const {
    if (speaks_at(2)) Log::line(pattern, fmt::make_format_args(arguments...));
  }

 private:
  void publish_keys();
  bool speaks_at(int verbosity) const;

  Communicator communicator_;
  Log log_;
};

}  // namespace weft

#include "parallel/context.h"

#include <vector>

#include "base/simd.h"
#include "base/threads.h"
#include "base/version.h"

namespace weft {
namespace {

Keys context_keys() {
  using enum Key::Access;
  static const std::vector<Key> table{
      {.name = "threads",
       .initial = 1,
       .least = 1,
       .most = 1024,
       .access = local,
       .meaning = "Threads of this rank. It starts as OMP_NUM_THREADS if that is set; else as all "
                  "cores on one rank, and 1 on several."},
      {.name = "verbosity",
       .initial = 0,
       .least = 0,
       .most = 2,
       .access = local,
       .meaning = "What rank 0 prints to standard error: 1 a progress line every two seconds, 2 "
                  "also a log of every call."},
      {.name = "index_base",
       .initial = 0,
       .least = 0,
       .most = 1,
       .meaning = "The first index in arrays of ids and in messages. It starts as 1 in Fortran."},
      {.name = "rank", .initial = 0, .access = read_only, .meaning = "This rank, from 0."},
      {.name = "ranks", .initial = 1, .access = read_only, .meaning = "The number of ranks."},
      {.name = "simd",
       .initial = "",
       .access = read_only,
       .meaning = "The instruction set of the kernels on this rank, such as avx2."},
      {.name = "version", .initial = "", .access = read_only, .meaning = "The library's version."},
  };
  return {Context::kind_name, table};
}

}  // namespace

Context::Context() : Object(context_keys(), Timers({})) { publish_keys(); }

Context::Context(int fortran_communicator)
    : Object(context_keys(), Timers({})), communicator_(fortran_communicator) {
  communicator_.together([&] { publish_keys(); });
}

void Context::publish_keys() {
  const auto [major, minor, patch] = version();
  keys().publish("threads", default_threads(communicator_.size()));
  keys().publish("rank", communicator_.rank());
  keys().publish("ranks", communicator_.size());
  keys().publish("simd", simd_name());
  keys().publish("version", format("{}.{}.{}", major, minor, patch));
}

bool Context::speaks_at(int verbosity) const {
  return communicator_.rank() == 0 && keys().integer("verbosity") >= verbosity;
}

}  // namespace weft

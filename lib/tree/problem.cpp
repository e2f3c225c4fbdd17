#include "tree/problem.h"

#include <algorithm>

#include "base/threads.h"

namespace weft {

Columns Problem::zero_results() const {
  Columns results(result_columns, targets.count);
  run_ranges(context.threads(), targets.count, [&](std::size_t first, std::size_t last) {
    for (int c = 0; c < result_columns; ++c) std::fill(results[c] + first, results[c] + last, 0.0);
  });
  return results;
}

}  // namespace weft

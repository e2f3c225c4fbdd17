// A problem for each solver that grows with the ranks: space is a brick of unit cubes, and each
// rank brings the same amount of work in its own.
#pragma once

#include <weft.h>

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace weft::scaling {

struct Job {
  weft_context context;
  int rank, ranks;
  std::array<std::int64_t, 3> cubes;   ///< Along each axis.
  std::array<std::int64_t, 3> corner;  ///< Of this rank's cube.
  std::string folder;                  ///< For files.

  /// Runs a phase of the work, and reports its counts under this name.
  std::function<void(std::string_view phase, const std::function<void()>& work)> count;
};

struct Workload {
  std::string_view name;
  void (*run)(const Job&);
};

std::span<const Workload> workloads();

}  // namespace weft::scaling

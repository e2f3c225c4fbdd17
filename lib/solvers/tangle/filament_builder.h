// From the points of a file, in their order along each line, to sound filaments.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "parallel/route.h"
#include "solvers/tangle/domain.h"
#include "solvers/tangle/filaments.h"

namespace weft {

struct FilePoint {
  Vec3 position;
  std::int64_t place;         ///< Its line, or in a binary file its number, for messages.
  std::int64_t filament = 0;  ///< The file's label, where it has one.
};

/// What a layout of files implies.
struct FileHabits {
  std::string_view place = "line";  ///< What `FilePoint::place` counts.
  double unit = 1;                  ///< In metres, where the layout fixes it.
  bool is_hand_made = false;        ///< Its user may have forgotten to label the filaments.
  bool repeats_first_point = false;
  /// Other solvers keep smaller loops than we do, and nobody should have to edit their snapshots.
  bool has_small_loops = false;
};

/// Unfolds lines, finds their wraps, and refuses faults by their place in the file. Local.
class FilamentBuilder {
 public:
  FilamentBuilder(std::string path, const Domain& domain, FileHabits habits)
      : path_(std::move(path)), domain_(domain), habits_(habits) {}

  /// Adds one filament of at least one point. They may lie in any periods, and may repeat the first
  /// at the end. `has_ends` if the file's links say that it does not close.
  void add(std::span<const FilePoint> points, bool has_ends = false);

  Filaments take() { return std::move(filaments_); }

  [[noreturn]] void refuse(const FilePoint& point, std::string_view cause) const;

 private:
  void check_reach(const FilePoint& point) const;
  std::vector<Vec3> unfolded(std::span<const FilePoint> points) const;
  void drop_closing_point(std::span<const FilePoint> points, std::vector<Vec3>& line) const;
  void check_inside(std::span<const FilePoint> points, std::span<const Vec3> line) const;
  void check_segments(std::span<const FilePoint> points, std::span<const Vec3> line,
                      bool closed) const;
  std::string_view unit_note() const;

  std::string path_;
  Domain domain_;
  FileHabits habits_;
  Filaments filaments_;
};

/// For each of this rank's rows, the rank where its run of equal labels starts. Collective.
std::vector<int> run_starters(const Communicator& communicator,
                              std::span<const std::int64_t> labels);

/// Turns each rank's consecutive rows of a file into whole runs of one filament. Collective.
template <class Row>
std::vector<std::vector<Row>> whole_runs(const Communicator& communicator,
                                         const std::vector<Row>& rows) {
  std::vector<std::int64_t> labels;
  labels.reserve(rows.size());
  for (const Row& row : rows) labels.push_back(row.filament);
  const Route route(communicator, run_starters(communicator, labels));
  std::vector<std::vector<Row>> runs;
  for (const Row& row : route.forward([&](std::size_t i) { return rows[i]; })) {
    if (runs.empty() || runs.back().back().filament != row.filament) runs.emplace_back();
    runs.back().push_back(row);
  }
  return runs;
}

}  // namespace weft

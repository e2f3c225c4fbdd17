// Bodies and clusters in the batches that a user's kernel takes.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "tree/essential.h"
#include "tree/trees.h"
#include "tree/user_kernel.h"

namespace weft {

/// Some consecutive rows of all columns.
struct ColumnRows {
  const Columns* columns;
  std::size_t first, count;
};

/// Lays pieces that hold `total` rows end to end, column by column.
const double* pack(std::span<const ColumnRows> pieces, std::size_t total, Buffer<double>& batch);
const double* pack(const ColumnRows& rows, Buffer<double>& batch);

/// A row for each cell: the user's values, and then the box in the user's units.
class Clusters {
 public:
  static constexpr int box_width = 6;

  Clusters(const Sum& sum, const UserKernel& kernel, const Trees& trees, const Columns& bodies);

  void fetch(const EssentialCells& essential) { essential.append_rows(rows_, width_); }

  const double* operator[](std::size_t cell) const { return &rows_[cell * width_]; }

  std::array<double, box_width> corners(const Box& box) const;

  /// Lays the first `width` values of some cells out by columns.
  const double* gather(std::span<const int> cells, int width, Buffer<double>& batch) const;

 private:
  template <int Count>
  void gather_columns(std::span<const int> cells, int first, double* columns) const;
  void refuse_overrun(const std::array<double, box_width>& box, const double* found) const;
  void form(const Cell& cell, int index, const Columns& bodies, Buffer<double>& batch);

  const UserKernel& kernel_;
  double unit_;
  std::size_t width_;
  std::vector<double> rows_;
};

}  // namespace weft

#include "tree/user_batches.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "base/threads.h"

namespace weft {
namespace {

/// The room after a batch, for copies and loads in whole blocks.
constexpr std::size_t spare = 16;

}  // namespace

const double* pack(std::span<const ColumnRows> pieces, std::size_t total, Buffer<double>& batch) {
  // Whole blocks copy faster than short pieces. What runs over is overwritten by the next piece.
  constexpr std::size_t block = 8;
  const int width = pieces[0].columns->count();
  batch.resize(std::max(batch.size(), total * width + spare));
  double* next = batch.data();
  for (int c = 0; c < width; ++c) {
    for (const ColumnRows& piece : pieces) {
      const double* from = (*piece.columns)[c] + piece.first;
      for (std::size_t i = 0; i < piece.count; i += block) {
        std::memcpy(next + i, from + i, block * sizeof(double));
      }
      next += piece.count;
    }
  }
  return batch.data();
}

const double* pack(const ColumnRows& rows, Buffer<double>& batch) {
  return pack(std::span(&rows, 1), rows.count, batch);
}

Clusters::Clusters(const Sum& sum, const UserKernel& kernel, const Trees& trees,
                   const Columns& bodies)
    : kernel_(kernel),
      unit_(1 / trees.scale()),
      width_(kernel.cluster_width + box_width),
      rows_(trees.sources.cells().size() * width_) {
  const auto timer = sum.timers.time("upward");
  const CellTree& tree = trees.sources;
  std::vector<Buffer<double>> batches(sum.context.threads());
  run_tasks(sum.context.threads(), tree.branches().size(), [&](std::size_t b, int thread) {
    const auto [root, descendants] = tree.branches()[b];
    for (int index = descendants.last; index-- > descendants.first;) {
      form(tree.cells()[index], index, bodies, batches[thread]);
    }
    form(tree.cells()[root], root, bodies, batches[thread]);
  });
  for (int index = tree.top().last; index-- > 0;) {
    const Cell& cell = tree.cells()[index];
    if (!cell.is_leaf() && cell.children < tree.top().last) form(cell, index, bodies, batches[0]);
  }
}

std::array<double, Clusters::box_width> Clusters::corners(const Box& box) const {
  const Vec3 lower = unit_ * box.lower;
  const Vec3 upper = unit_ * box.upper;
  return {lower.x, lower.y, lower.z, upper.x, upper.y, upper.z};
}

template <int Count>
void Clusters::gather_columns(std::span<const int> cells, int first, double* columns) const {
  for (std::size_t i = 0; i < cells.size(); ++i) {
    std::array<double, Count> values;
    std::copy_n((*this)[cells[i]] + first, Count, values.begin());
    for (int c = 0; c < Count; ++c) columns[c * cells.size() + i] = values[c];
  }
}

const double* Clusters::gather(std::span<const int> cells, int width, Buffer<double>& batch) const {
  const std::size_t count = cells.size();
  batch.resize(std::max(batch.size(), count * width + spare));
  // Four columns at a time read each row once, and write to few enough places.
  int c = 0;
  for (; c + 4 <= width; c += 4) gather_columns<4>(cells, c, &batch[c * count]);
  for (; c < width; ++c) gather_columns<1>(cells, c, &batch[c * count]);
  return batch.data();
}

/// A few values too many change the lower corner alone. Work on the whole cluster changes the
/// upper one too, unless that is 0.
void Clusters::refuse_overrun(const std::array<double, box_width>& box, const double* found) const {
  const auto upper = std::span(box).last<3>();
  if (found[0] == box[0] || !std::ranges::equal(upper, std::span(found + 3, 3))) return;
  if (std::ranges::count(upper, 0.0) == 3) return;
  fail(Status::bad_argument, "summarize wrote more values than the cluster_width of {}",
       kernel_.cluster_width);
}

void Clusters::form(const Cell& cell, int index, const Columns& bodies, Buffer<double>& batch) {
  double* row = &rows_[index * width_];
  const std::span values(row, kernel_.cluster_width);
  const auto box = corners(cell.box);
  std::ranges::copy(box, row + values.size());
  if (values.empty()) return;
  if (cell.is_leaf()) {
    const ColumnRows leaf{&bodies, static_cast<std::size_t>(cell.first),
                          static_cast<std::size_t>(cell.count)};
    kernel_.summarize(cell.count, pack(leaf, batch), row);
    refuse_overrun(box, row + values.size());
  } else {
    kernel_.combine((*this)[cell.children], (*this)[cell.children + 1], row);
  }
  // Assigning to a whole cluster, as Fortran invites, must do no harm.
  std::ranges::copy(box, row + values.size());
  if (std::ranges::any_of(values, [](double value) { return std::isnan(value); })) {
    fail(Status::bad_argument, "{} gave NaN for the cluster from ({}, {}, {}) to ({}, {}, {})",
         cell.is_leaf() ? "summarize" : "combine", box[0], box[1], box[2], box[3], box[4], box[5]);
  }
}

}  // namespace weft

#include "solvers/tangle/cell_list.h"

#include <bit>
#include <numeric>

namespace weft {
namespace {

/// Cells that follow each other along x are read in one sweep, so they may as well be short.
constexpr Vec3 radii_per_cell{0.5, 1.5, 1.5};
constexpr int least_table_bits = 5;

}  // namespace

CellList::CellList(std::span<const Vec3> points, double radius) : entries_(points.size()) {
  if (points.empty()) return;
  for (const Vec3& point : points) box_.include(point);
  table_bits_ = std::max(least_table_bits, static_cast<int>(std::bit_width(points.size())));
  // This keeps a lap within 32 bits.
  const double most_cells_per_axis = std::ldexp(1.0, (31 + table_bits_) / 3);
  for (int a = 0; a < 3; ++a) {
    const double side = std::max(radii_per_cell[a] * radius, box_.side(a) / most_cells_per_axis);
    if (!(side > 0 && std::isfinite(side))) continue;
    cells_per_length_[a] = 1 / side;
    // Odd counts spread the rows of cells over a table whose size is a power of two.
    counts_[a] = static_cast<std::uint64_t>(box_.side(a) / side + 1) | 1;
  }
  const std::uint64_t mask = (std::uint64_t{1} << table_bits_) - 1;

  Buffer<std::uint64_t> numbers(points.size());
  starts_.assign(mask + 3, 0);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto [x, y, z] = cell_of(points[i]);
    numbers[i] = number(x, y, z);
    ++starts_[(numbers[i] & mask) + 2];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (std::size_t i = 0; i < points.size(); ++i) {
    entries_[starts_[(numbers[i] & mask) + 1]++] = {
        points[i], static_cast<std::uint32_t>(i),
        static_cast<std::uint32_t>(numbers[i] >> table_bits_)};
  }
}

std::array<std::uint64_t, 3> CellList::cell_of(const Vec3& point) const {
  const auto along = [&](int a) -> std::uint64_t {
    const double place = cells_per_length_[a] * (point[a] - box_.lower[a]);
    const auto last = static_cast<double>(static_cast<std::int64_t>(counts_[a] - 1));
    return static_cast<std::int64_t>(std::min(last, std::max(0.0, place)));
  };
  return {along(0), along(1), along(2)};
}

std::span<const CellList::Entry> CellList::find(const Box& core, double radius,
                                                Buffer<Entry>& scratch) const {
  if (entries_.empty() || squared_gap(box_, core) >= radius * radius) return {};
  const auto lower = cell_of(core.lower - Vec3{radius, radius, radius});
  const auto upper = cell_of(core.upper + Vec3{radius, radius, radius});
  const Vec3 centre = core.centre();
  const double limit = std::pow(radius + norm(core.upper - centre), 2);
  std::size_t found = 0;
  const auto scan = [&](std::size_t first, std::size_t last, const auto& belongs) {
    if (scratch.size() < found + last - first) scratch.resize(2 * (found + last - first) + 64);
    Entry* const kept = scratch.data();
    // A branch here would be mispredicted too often.
    for (const Entry& entry : std::span(entries_).subspan(first, last - first)) {
      const int is_near = static_cast<int>(squared_norm(entry.point - centre) < limit) &
                          static_cast<int>(belongs(entry));
      kept[found] = entry;
      found += is_near;
    }
  };

  if ((upper[1] - lower[1] + 1) * (upper[2] - lower[2] + 1) > entries_.size()) {
    scan(0, entries_.size(), [](const Entry& /*entry*/) { return true; });
    return {scratch.data(), found};
  }
  const std::uint64_t mask = (std::uint64_t{1} << table_bits_) - 1;
  for (std::uint64_t z = lower[2]; z <= upper[2]; ++z) {
    for (std::uint64_t y = lower[1]; y <= upper[1]; ++y) {
      const Entry* const first = entries_.data() + starts_[number(lower[0], y, z) & mask];
      __builtin_prefetch(first);
      __builtin_prefetch(first + 2);
    }
  }
  for (std::uint64_t z = lower[2]; z <= upper[2]; ++z) {
    for (std::uint64_t y = lower[1]; y <= upper[1]; ++y) {
      const std::uint64_t last = number(upper[0], y, z);
      for (std::uint64_t cell = number(lower[0], y, z); cell <= last; cell = (cell | mask) + 1) {
        scan(starts_[cell & mask], starts_[(std::min(last, cell | mask) & mask) + 1],
             [lap = cell >> table_bits_](const Entry& entry) { return entry.lap == lap; });
      }
    }
  }
  return {scratch.data(), found};
}

}  // namespace weft

#include "grid/outreach.h"

#include <iterator>
#include <utility>

namespace weft {
namespace {

using Patch = Loans::Patch;

constexpr std::size_t points_per_batch = 4096, points_per_group = 32;

/// Lending this many cells costs their owner about as much as a visit.
constexpr std::int64_t cells_per_visit = 3;

/// Finds what some points need of each other rank.
class Survey {
 public:
  Survey(const BlockGrid& grid, const Kernel& kernel, std::span<const Vec3> points)
      : grid_(grid), kernel_(kernel), points_(points) {}

  /// Takes neighbours together, and parts them for as long as the edge of a block runs between.
  void add(std::size_t first, std::size_t count) {
    const std::span<const Vec3> some = points_.subspan(first, count);
    if (holds_stencils(grid_, kernel_, some)) return;
    Block region;
    for (int a = 0; a < 3; ++a) region[a] = grid_.reach(kernel_, some, a);
    const bool is_compact = cells_of(region) <= std::int64_t{points_per_batch};
    if (count == 1 || (is_compact && is_in_one_block(region))) {
      return add_needs(region, first, count);
    }
    const std::size_t part = count > 8 ? count / 4 : 1;
    for (std::size_t i = 0; i < count; i += part) add(first + i, std::min(part, count - i));
  }

  std::vector<Patch> take_patches() {
    std::vector<Patch> all;
    for (auto& patches : zones_) std::ranges::move(patches, std::back_inserter(all));
    return all;
  }

 private:
  bool is_in_one_block(const Block& region) const {
    int owners = 0;
    grid_.owners().for_each_owner(region, [&](int /*rank*/, const Block& /*part*/) { ++owners; });
    return owners == 1;
  }

  void add_needs(const Block& region, std::size_t first, std::size_t count) {
    std::vector<Patch>& patches = zones_[zone_of(region)];
    grid_.owners().for_each_owner(region, [&](int rank, const Block& part) {
      if (rank == grid_.context().communicator().rank()) return;
      auto patch = std::ranges::lower_bound(patches, rank, {}, &Patch::rank);
      if (patch == patches.end() || patch->rank != rank) {
        patch = patches.insert(patch, {rank, part});
      }
      patch->block = hull(patch->block, part);
      for (std::size_t i = first; i < first + count; ++i) {
        patch->users.push_back(static_cast<std::uint32_t>(i));
      }
    });
  }

  /// A crowd across the ends of a period would need a patch as long as the axis. So each axis has
  /// three zones: its halves, and the regions that pass an end.
  int zone_of(const Block& region) const {
    int zone = 0;
    for (int a = 0; a < 3; ++a) {
      const int size = grid_.axis(a).size;
      const int half = 2 * region[a].first < size ? 1 : 2;
      zone = 3 * zone + (region[a].first < 0 || region[a].end() > size ? 0 : half);
    }
    return zone;
  }

  const BlockGrid& grid_;
  const Kernel& kernel_;
  std::span<const Vec3> points_;
  std::array<std::vector<Patch>, 27> zones_;
};

}  // namespace

Outreach::Outreach(const BlockGrid& grid, const Kernel& kernel, std::span<const Vec3> points) {
  const Communicator& communicator = grid.context().communicator();
  const std::size_t count = communicator.size() > 1 ? points.size() : 0;
  std::vector<std::vector<Patch>> batches((count + points_per_batch - 1) / points_per_batch);
  run_tasks(grid.context().threads(), batches.size(), [&](std::size_t batch, int /*thread*/) {
    Survey survey(grid, kernel, points);
    const std::size_t end = std::min(count, (batch + 1) * points_per_batch);
    for (std::size_t first = batch * points_per_batch; first < end; first += points_per_group) {
      survey.add(first, std::min(points_per_group, end - first));
    }
    batches[batch] = survey.take_patches();
  });

  std::vector<int> owners;
  std::vector<Patch> wanted;
  for (std::vector<Patch>& batch : batches) {
    for (Patch& patch : batch) {
      if (cells_of(patch.block) <= cells_per_visit * std::ssize(patch.users)) {
        wanted.push_back(std::move(patch));
      } else {
        visitors_.insert(visitors_.end(), patch.users.begin(), patch.users.end());
        owners.resize(visitors_.size(), patch.rank);
      }
    }
  }
  route_.emplace(communicator, owners);
  loans_ = Loans(communicator, std::move(wanted));
}

bool holds_stencils(const BlockGrid& grid, const Kernel& kernel, std::span<const Vec3> points) {
  for (int a = 0; a < 3; ++a) {
    const Interval own = grid.block()[a];
    if (own.count == grid.axis(a).size) continue;
    const Interval indices = grid.reach(kernel, points, a);
    if (indices.first < own.first || indices.end() > own.end()) return false;
  }
  return true;
}

std::vector<Vec3> picked(std::span<const Vec3> values, std::span<const std::uint32_t> places) {
  std::vector<Vec3> some(places.size());
  for (std::size_t i = 0; i < places.size(); ++i) some[i] = values[places[i]];
  return some;
}

}  // namespace weft

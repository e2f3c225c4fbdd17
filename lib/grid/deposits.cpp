#include "grid/deposits.h"

#include "grid/outreach.h"

namespace weft {

void Deposits::add(const Kernel& kernel, std::span<const Vec3> points,
                   std::span<const Vec3> amounts) {
  require_sound_width(grid_, kernel);
  const int threads = grid_.context().threads();
  const Outreach outreach(grid_, kernel, points);
  const auto send = [&](std::span<const Vec3> values) {
    const auto value_of = [&](std::size_t i) { return values[outreach.visitors()[i]]; };
    return outreach.route().forward(value_of, threads);
  };
  const Buffer<Vec3> guests = send(points);
  const Buffer<Vec3> guests_amounts = send(amounts);

  hold(kernel, points, amounts);
  hold(kernel, guests, guests_amounts);
  const Loans& loans = outreach.loans();
  const std::optional<Router>& cells = loans.cells();
  if (!cells) return;
  Buffer<double> borrowed(cells->sent() * arrays_.size(), 0.0);
  run_tasks(threads, loans.borrowed().size(), [&](std::size_t p, int /*thread*/) {
    const Loans::Patch& patch = loans.borrowed()[p];
    spread_on_block(grid_, kernel, patch_arrays(patch, arrays_, borrowed.data()),
                    picked(points, patch.users), picked(amounts, patch.users), 1);
  });

  Patches returned{Buffer<double>(cells->received() * arrays_.size()), {}};
  cells->forward(borrowed.data(), returned.values.data(), arrays_.size());
  for (const Loans::Patch& patch : loans.lent()) {
    returned.arrays.push_back(patch_arrays(patch, arrays_, returned.values.data()));
  }
  patches_.push_back(std::move(returned));
  make_room_for(patches_.back().values.size());
}

void Deposits::hold(const Kernel& kernel, std::span<const Vec3> points,
                    std::span<const Vec3> amounts) {
  if (points.empty() || cells_of(grid_.block()) == 0) return;
  make_room_for(6 * points.size());
  if (totals_.empty()) {
    sources_.push_back({kernel, {points.begin(), points.end()}, {amounts.begin(), amounts.end()}});
  } else {
    spread_on_block(grid_, kernel, totals_, points, amounts, grid_.context().threads());
  }
}

void Deposits::make_room_for(std::size_t numbers) {
  held_numbers_ += numbers;
  const std::size_t block_numbers = cells_of(grid_.block()) * arrays_.size();
  if (held_numbers_ <= block_numbers) return;
  if (totals_.empty()) {
    total_values_.assign(block_numbers, 0.0);
    totals_ = packed_like(arrays_, grid_.block(), total_values_.data());
  }
  add_held(totals_);
  sources_.clear();
  patches_.clear();
}

void Deposits::add_held(const BlockArrays& targets) const {
  for (const Sources& sources : sources_) {
    spread_on_block(grid_, sources.kernel, targets, sources.points, sources.amounts,
                    grid_.context().threads());
  }
  for (const Patches& patches : patches_) {
    for (const BlockArrays& patch : patches.arrays) {
      for (std::size_t a = 0; a < targets.size(); ++a) {
        add_values(patch[a], targets[a].part(patch[a].block));
      }
    }
  }
}

void Deposits::add_to_fields() const {
  for (std::size_t a = 0; a < totals_.size(); ++a) {
    add_values(totals_[a], arrays_[a], grid_.context().threads());
  }
  add_held(arrays_);
}

void Deposits::replace_fields() const {
  const int threads = grid_.context().threads();
  for (std::size_t a = 0; a < arrays_.size(); ++a) {
    if (totals_.empty()) {
      clear_values(arrays_[a], threads);
    } else {
      copy_values(totals_[a], arrays_[a], threads);
    }
  }
  add_held(arrays_);
}

}  // namespace weft

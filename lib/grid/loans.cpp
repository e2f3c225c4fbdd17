#include "grid/loans.h"

#include <algorithm>
#include <utility>

#include "parallel/gather.h"

namespace weft {
namespace {

void number_cells(std::span<Loans::Patch> patches) {
  std::size_t cells = 0;
  for (Loans::Patch& patch : patches) {
    patch.first_cell = std::exchange(cells, cells + cells_of(patch.block));
  }
}

}  // namespace

Loans::Loans(const Communicator& communicator, std::vector<Patch> wanted)
    : borrowed_(std::move(wanted)) {
  if (!on_any_rank(communicator, !borrowed_.empty())) return;
  std::ranges::stable_sort(borrowed_, {}, &Patch::rank);
  std::vector<int> owners;
  std::vector<std::int64_t> cells_of_each(communicator.size());
  for (const Patch& patch : borrowed_) {
    owners.push_back(patch.rank);
    cells_of_each[patch.rank] += cells_of(patch.block);
  }
  const Route requests(communicator, owners);
  for (const Block& block : requests.forward([&](std::size_t i) { return borrowed_[i].block; })) {
    lent_.push_back({communicator.rank(), block});
  }
  number_cells(borrowed_);
  number_cells(lent_);
  cells_.emplace(communicator, cells_of_each);
}

Buffer<double> Loans::fetch(const BlockArrays& arrays, int threads) const {
  if (!cells_) return {};
  Buffer<double> lent(cells_->received() * arrays.size());
  run_tasks(threads, lent_.size(), [&](std::size_t p, int /*thread*/) {
    const BlockArrays copies = patch_arrays(lent_[p], arrays, lent.data());
    for (std::size_t a = 0; a < arrays.size(); ++a) {
      copy_values(arrays[a].part(lent_[p].block), copies[a]);
    }
  });
  Buffer<double> borrowed(cells_->sent() * arrays.size());
  cells_->back(lent.data(), borrowed.data(), arrays.size());
  return borrowed;
}

BlockArrays patch_arrays(const Loans::Patch& patch, const BlockArrays& models, double* values) {
  BlockArrays x_fastest = models;
  for (BlockArray& model : x_fastest) model = {{.component = model.field.component}, Block{}};
  return packed_like(x_fastest, patch.block, values + patch.first_cell * models.size());
}

}  // namespace weft

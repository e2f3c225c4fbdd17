#include "parallel/router.h"

#include <algorithm>
#include <numeric>

#include "base/random.h"

namespace weft {
namespace {

std::vector<std::size_t> offsets_of(std::span<const std::int64_t> counts) {
  std::vector<std::size_t> offsets(counts.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), offsets.begin() + 1);
  return offsets;
}

}  // namespace

Router::Router(const Communicator& communicator, std::span<const std::int64_t> rows_to_each)
    : communicator_(&communicator), send_offsets_(offsets_of(rows_to_each)) {
  const std::vector<std::int64_t> rows_from_each = communicator.all_to_all(rows_to_each);
  receive_offsets_ = offsets_of(rows_from_each);

  const int self = communicator.rank();
  for (int rank = 0; rank < communicator.size(); ++rank) {
    if (rank != self && rows_to_each[rank] + rows_from_each[rank] > 0) partners_.push_back(rank);
  }
  std::ranges::sort(partners_, {}, [&](int rank) { return random_bits(self, rank); });
}

void Router::transfer(const void* source, std::span<const std::size_t> source_offsets,
                      void* destination, std::span<const std::size_t> destination_offsets,
                      std::size_t row_bytes) const {
  const auto rows_of = [&](int rank, auto* bytes, std::span<const std::size_t> offsets) {
    return std::span(bytes + offsets[rank] * row_bytes, bytes + offsets[rank + 1] * row_bytes);
  };
  const auto* outgoing = static_cast<const std::byte*>(source);
  auto* incoming = static_cast<std::byte*>(destination);

  std::vector<Communicator::Message<const std::byte>> sends;
  std::vector<Communicator::Message<std::byte>> receives;
  for (const int rank : partners_) {
    sends.push_back({rank, rows_of(rank, outgoing, source_offsets)});
    receives.push_back({rank, rows_of(rank, incoming, destination_offsets)});
  }
  communicator_->exchange(sends, receives);

  const int self = communicator_->rank();
  std::ranges::copy(rows_of(self, outgoing, source_offsets),
                    rows_of(self, incoming, destination_offsets).begin());
}

}  // namespace weft

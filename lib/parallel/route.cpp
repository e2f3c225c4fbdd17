#include "parallel/route.h"

#include <algorithm>
#include <cstring>

namespace weft {
namespace {

std::vector<std::int64_t> count_by_rank(std::span<const int> destinations, int ranks) {
  if (ranks == 1) return {std::ranges::count(destinations, 0)};
  std::vector<std::int64_t> counts(ranks);
  for (const int rank : destinations) {
    if (rank >= 0) ++counts[rank];
  }
  return counts;
}

/// Rows of one number are the most common, and need no call.
void copy_row(std::byte* to, const std::byte* from, std::size_t row_bytes) {
  if (row_bytes == sizeof(double)) {
    std::memcpy(to, from, sizeof(double));
  } else {
    std::memcpy(to, from, row_bytes);
  }
}

}  // namespace

Buffer<std::byte> pack_rows(const void* rows, std::span<const std::size_t> indices,
                            std::size_t row_bytes) {
  Buffer<std::byte> packed(indices.size() * row_bytes);
  const auto* bytes = static_cast<const std::byte*>(rows);
  for (std::size_t i = 0; i < indices.size() && row_bytes > 0; ++i) {
    copy_row(&packed[i * row_bytes], bytes + indices[i] * row_bytes, row_bytes);
  }
  return packed;
}

void unpack_rows(std::span<const std::byte> packed, std::span<const std::size_t> indices,
                 std::size_t row_bytes, void* rows) {
  auto* bytes = static_cast<std::byte*>(rows);
  for (std::size_t i = indices.size(); i > 0 && row_bytes > 0; --i) {
    copy_row(bytes + indices[i - 1] * row_bytes, &packed[(i - 1) * row_bytes], row_bytes);
  }
}

Route::Route(const Communicator& communicator, std::span<const int> destinations)
    : alone_(communicator.size() == 1),
      rows_(destinations.size()),
      router_(communicator, count_by_rank(destinations, communicator.size())) {
  if (alone_ && sent() == rows_) return;
  std::vector<std::size_t> next(router_.send_offsets().begin(), router_.send_offsets().end());
  slots_.resize(rows_);
  for (std::size_t i = 0; i < rows_; ++i) {
    slots_[i] = destinations[i] < 0 ? nowhere : next[destinations[i]]++;
  }
}

void Route::forward_bytes(const void* rows, void* received_rows, std::size_t row_bytes) const {
  Buffer<std::byte> packed(sent() * row_bytes);
  const auto* bytes = static_cast<const std::byte*>(rows);
  if (row_bytes > 0) {
    for_each_sent(1, [&](std::size_t i, std::size_t slot) {
      copy_row(&packed[slot * row_bytes], bytes + i * row_bytes, row_bytes);
    });
  }
  router_.forward(packed.data(), static_cast<std::byte*>(received_rows), row_bytes);
}

void Route::back_bytes(const void* answers, void* rows, std::size_t row_bytes) const {
  Buffer<std::byte> returned(sent() * row_bytes);
  router_.back(static_cast<const std::byte*>(answers), returned.data(), row_bytes);
  unpack(returned, row_bytes, rows);
}

void Route::unpack(std::span<const std::byte> returned, std::size_t row_bytes, void* rows) const {
  if (row_bytes == 0) return;
  auto* bytes = static_cast<std::byte*>(rows);
  for_each_sent(1, [&](std::size_t i, std::size_t slot) {
    copy_row(bytes + i * row_bytes, &returned[slot * row_bytes], row_bytes);
  });
}

}  // namespace weft

#include "parallel/pending_update.h"

#include <mpi.h>

#include <algorithm>
#include <limits>

namespace weft {
namespace {

/// The communicator's own exchanges have the tag 0.
constexpr int pending_tag = 1;

[[noreturn]] void fail_in_transit() {
  throw AgreedError(Error(Status::internal, "MPI failed to carry a halo's message"));
}

}  // namespace

PendingUpdate::PendingUpdate(const Communicator& communicator, const Halo& halo,
                             const double* items, std::size_t width)
    : halo_(halo),
      width_(width),
      outgoing_(pack_rows(items, halo.wanted(), width * sizeof(double))),
      incoming_(halo.route().sent() * width * sizeof(double)) {
  if (std::max(outgoing_.size(), incoming_.size()) / sizeof(double) >
      std::numeric_limits<int>::max()) {
    fail(Status::unsupported, "rank {} has over 2^31 values to pass; use weft_halo_update",
         communicator.rank());
  }
  requests_.reserve(2 * static_cast<std::size_t>(communicator.size()));
  communicator.agree();

  const Router& router = halo.route().router();
  for (int rank = 0; rank < communicator.size(); ++rank) {
    const auto rows_of = [&](Buffer<std::byte>& bytes, std::span<const std::size_t> offsets) {
      const std::size_t row_bytes = width * sizeof(double);
      return std::span(bytes)
          .first(offsets[rank + 1] * row_bytes)
          .subspan(offsets[rank] * row_bytes);
    };
    const auto post = [&](auto start, std::span<std::byte> bytes) {
      if (bytes.empty()) return;
      MPI_Request request{};
      const int code =
          start(bytes.data(), static_cast<int>(bytes.size() / sizeof(double)), MPI_DOUBLE, rank,
                pending_tag, MPI_Comm_f2c(communicator.fortran_handle()), &request);
      if (code != MPI_SUCCESS) fail_in_transit();
      requests_.push_back(MPI_Request_c2f(request));
    };
    const auto to_send = rows_of(outgoing_, router.receive_offsets());
    const auto to_receive = rows_of(incoming_, router.send_offsets());
    if (rank == communicator.rank()) {
      std::ranges::copy(to_send, to_receive.begin());
    } else {
      post(MPI_Irecv, to_receive);
      post(MPI_Isend, to_send);
    }
  }
}

void PendingUpdate::finish(double* ghost_rows) {
  if (!wait()) fail_in_transit();
  halo_.route().unpack(incoming_, width_ * sizeof(double), ghost_rows);
}

bool PendingUpdate::wait() noexcept {
  if (requests_.empty()) return true;
  int finalized = 0;
  MPI_Finalized(&finalized);
  bool done = finalized == 0;
  for (std::size_t i = 0; i < requests_.size() && finalized == 0; ++i) {
    MPI_Request request = MPI_Request_f2c(requests_[i]);
    done = MPI_Wait(&request, MPI_STATUS_IGNORE) == MPI_SUCCESS && done;
  }
  requests_.clear();
  return done;
}

}  // namespace weft

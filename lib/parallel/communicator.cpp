#include "parallel/communicator.h"

#include <mpi.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace weft {
namespace {

/// MPI counts in int, so longer arrays travel in pieces.
constexpr std::size_t largest_piece = std::size_t{1} << 30;

template <class T, class Action>
void for_each_piece(std::span<T> values, const Action& action) {
  for (std::size_t first = 0; first < values.size(); first += largest_piece) {
    action(&values[first], static_cast<int>(std::min(largest_piece, values.size() - first)));
  }
}

/// Nothing can be agreed over a broken communicator, so such an error counts as agreed.
void check(int code) {
  if (code == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(code, text.data(), &length);
  throw AgreedError(Error(Status::internal, text.data()));
}

bool finalized() {
  int flag = 0;
  MPI_Finalized(&flag);
  return flag != 0;
}

/// The dynamic linker gives our calls to the host's MPI, whose handles may be of another type.
void require_own_mpi_library() {
  std::array<char, 4 * 8192> text{};  // Any library's longest text fits.
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  const std::string_view library = text.data();
#ifdef OPEN_MPI
  constexpr std::string_view built_with = "Open MPI";
  const bool foreign = library.find("MPICH") != std::string_view::npos ||
                       library.starts_with("Intel") || library.starts_with("MVAPICH");
#else
  constexpr std::string_view built_with = "an MPI of MPICH's kind";
  const bool foreign = library.starts_with("Open MPI");
#endif
  if (foreign) {
    fail(Status::unsupported,
         "weft was built with {}, but this program uses {}; rebuild weft with it", built_with,
         library.substr(0, library.find_first_of(",\n")));
  }
}

MPI_Comm host_communicator(int fortran_handle) {
  require_own_mpi_library();
  int initialized = 0;
  MPI_Initialized(&initialized);
  if (initialized == 0 || finalized()) {
    fail(Status::bad_state,
         "MPI is not running; call MPI_Init of the library that weft was built with, or make a "
         "serial context");
  }
  MPI_Comm host = MPI_Comm_f2c(fortran_handle);
  if (host == MPI_COMM_NULL) fail(Status::bad_argument, "the communicator is MPI_COMM_NULL");
  if (host == MPI_Comm{}) {
    fail(Status::bad_argument, "{} is not the handle of a communicator", fortran_handle);
  }
  int joins_two_groups = 0;
  check(MPI_Comm_test_inter(host, &joins_two_groups));
  if (joins_two_groups != 0) {
    fail(Status::bad_argument, "the communicator is an intercommunicator; merge it first");
  }
  return host;
}

template <class Number>
void reduce(const Communicator& ranks, std::span<Number> values, MPI_Datatype type,
            MPI_Op operation) {
  if (ranks.size() == 1) return;
  ranks.agree();
  MPI_Comm mpi = MPI_Comm_f2c(ranks.fortran_handle());
  for_each_piece(values, [&](Number* piece, int count) {
    check(MPI_Allreduce(MPI_IN_PLACE, piece, count, type, operation, mpi));
  });
}

}  // namespace

Communicator::Communicator() noexcept = default;

Communicator::Communicator(int fortran_handle) : uses_mpi_(true) {
  MPI_Comm host = host_communicator(fortran_handle);
  MPI_Comm copy{};
  check(MPI_Comm_dup(host, &copy));
  MPI_Comm_set_errhandler(copy, MPI_ERRORS_RETURN);
  MPI_Comm_rank(copy, &rank_);
  MPI_Comm_size(copy, &size_);
  handle_ = MPI_Comm_c2f(copy);
}

Communicator::~Communicator() {
  if (!uses_mpi_ || finalized()) return;
  MPI_Comm mpi = MPI_Comm_f2c(handle_);
  MPI_Comm_free(&mpi);
}

bool Communicator::all_equal(std::uint64_t token) const { return vote(nullptr, token); }

void Communicator::fail_everywhere(const Error& error) const {
  vote(&error, 0);
  throw AgreedError(error);
}

bool Communicator::vote(const Error* failure, std::uint64_t token) const {
  if (uses_mpi_ && finalized()) {
    throw AgreedError(Error(Status::bad_state, "MPI_Finalize has been called"));
  }
  if (size_ == 1) return true;

  // One minimum finds the lowest rank that failed, the least token and the greatest.
  MPI_Comm mpi = MPI_Comm_f2c(handle_);
  const auto signed_token = static_cast<std::int64_t>(token);
  std::array<std::int64_t, 3> least{failure != nullptr ? rank_ : size_, signed_token,
                                    ~signed_token};
  check(MPI_Allreduce(MPI_IN_PLACE, least.data(), 3, MPI_INT64_T, MPI_MIN, mpi));
  if (least[0] == size_) return least[1] == ~least[2];

  struct {
    Status status;
    Error::Message message;
  } report{};
  if (failure != nullptr) {
    report.status = failure->status();
    std::string_view(failure->what()).copy(report.message.data(), report.message.size() - 1);
  }
  check(MPI_Bcast(&report, sizeof report, MPI_BYTE, static_cast<int>(least[0]), mpi));
  throw AgreedError(Error(report.status, report.message.data()));
}

void Communicator::sum(std::span<double> values) const {
  reduce(*this, values, MPI_DOUBLE, MPI_SUM);
}
void Communicator::min(std::span<double> values) const {
  reduce(*this, values, MPI_DOUBLE, MPI_MIN);
}
void Communicator::max(std::span<double> values) const {
  reduce(*this, values, MPI_DOUBLE, MPI_MAX);
}

void Communicator::sum(std::span<std::int64_t> values) const {
  reduce(*this, values, MPI_INT64_T, MPI_SUM);
}

void Communicator::unite(std::span<Box> boxes) const {
  if (size_ == 1) return;
  std::vector<double> corners;
  corners.reserve(6 * boxes.size());
  for (const auto& [lower, upper] : boxes) {
    corners.insert(corners.end(), {lower.x, lower.y, lower.z, -upper.x, -upper.y, -upper.z});
  }
  min(corners);
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    const double* corner = &corners[6 * i];
    boxes[i] = {{corner[0], corner[1], corner[2]}, {-corner[3], -corner[4], -corner[5]}};
  }
}

std::vector<std::int64_t> Communicator::offsets(std::int64_t count) const {
  std::vector<std::int64_t> starts = gather_all(std::span<const std::int64_t>(&count, 1));
  starts.push_back(0);
  std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::int64_t{0});
  return starts;
}

void Communicator::gather_bytes(std::span<const std::byte> mine, std::span<std::byte> all) const {
  if (size_ == 1) {
    std::ranges::copy(mine, all.begin());
    return;
  }
  if (mine.size() > largest_piece) fail(Status::internal, "a gather is too large");
  agree();
  const auto count = static_cast<int>(mine.size());
  check(MPI_Allgather(mine.data(), count, MPI_BYTE, all.data(), count, MPI_BYTE,
                      MPI_Comm_f2c(handle_)));
}

void Communicator::broadcast_bytes(std::span<std::byte> bytes, int root) const {
  if (size_ == 1) return;
  agree();
  for_each_piece(bytes, [&](std::byte* piece, int count) {
    check(MPI_Bcast(piece, count, MPI_BYTE, root, MPI_Comm_f2c(handle_)));
  });
}

void Communicator::broadcast(std::string& text, int root) const {
  std::size_t length = text.size();
  broadcast(std::span(&length, 1), root);
  text.resize(length);
  broadcast(std::span<char>(text), root);
}

std::vector<std::int64_t> Communicator::all_to_all(std::span<const std::int64_t> to_each) const {
  std::vector<std::int64_t> from_each(to_each.begin(), to_each.end());
  if (size_ == 1) return from_each;
  agree();
  check(MPI_Alltoall(to_each.data(), 1, MPI_INT64_T, from_each.data(), 1, MPI_INT64_T,
                     MPI_Comm_f2c(handle_)));
  return from_each;
}

void Communicator::exchange(std::span<const Message<const std::byte>> sends,
                            std::span<const Message<std::byte>> receives) const {
  if (size_ == 1) return;
  std::size_t pieces = 0;
  for (const auto& message : sends) pieces += message.bytes.size() / largest_piece + 1;
  for (const auto& message : receives) pieces += message.bytes.size() / largest_piece + 1;
  std::vector<MPI_Request> requests;
  requests.reserve(pieces);
  agree();

  MPI_Comm mpi = MPI_Comm_f2c(handle_);
  for (std::size_t i = 0; i < std::max(sends.size(), receives.size()); ++i) {
    if (i < receives.size()) {
      for_each_piece(receives[i].bytes, [&](std::byte* piece, int count) {
        check(
            MPI_Irecv(piece, count, MPI_BYTE, receives[i].rank, 0, mpi, &requests.emplace_back()));
      });
    }
    if (i < sends.size()) {
      for_each_piece(sends[i].bytes, [&](const std::byte* piece, int count) {
        check(MPI_Isend(piece, count, MPI_BYTE, sends[i].rank, 0, mpi, &requests.emplace_back()));
      });
    }
  }
  check(MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE));
}

}  // namespace weft

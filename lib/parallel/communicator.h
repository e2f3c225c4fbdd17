// The ranks of a context, and how they agree on failures.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "base/error.h"
#include "base/geometry.h"

namespace weft {

/// An error that every rank has already thrown.
class AgreedError : public Error {
 public:
  explicit AgreedError(const Error& error) noexcept : Error(error) {}
};

template <class T>
concept Sendable = std::is_trivially_copyable_v<T>;

/// A private copy of the host's MPI communicator, or a single rank that makes no MPI call.
///
/// Every collective operation opens with `agree`. A rank that throws inside `together` skips ahead
/// and answers that opening with its error, which all ranks then throw. So code may throw anywhere,
/// on any rank, without leaving the others waiting. To leave an object unchanged by a failure,
/// build the new state aside, call `agree`, and then move it in.
class Communicator {
 public:
  template <class Byte>
  struct Message {
    int rank;
    std::span<Byte> bytes;
  };

  /// A single rank.
  Communicator() noexcept;
  /// Duplicates the MPI communicator that has this Fortran handle. Collective.
  explicit Communicator(int fortran_handle);
  ~Communicator();
  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;

  int rank() const { return rank_; }
  int size() const { return size_; }
  /// For a library that needs the MPI communicator itself. Not for one that makes no MPI call.
  int fortran_handle() const { return handle_; }

  /// Runs `work`. If it throws on any rank, every rank throws the error of the lowest such rank.
  /// Nest it where the unwinding would run a collective destructor, such as that of an open file.
  template <class Work>
  void together(const Work& work) const {
    try {
      work();
    } catch (const AgreedError&) {
      throw;
    } catch (...) {
      fail_everywhere(Error::current());
    }
    agree();
  }

  /// Returns once all ranks have got here, or throws the error of one that has failed.
  void agree() const { all_equal(0); }

  /// Agrees, and tells whether all ranks gave the same token.
  bool all_equal(std::uint64_t token) const;

  /// These reduce each element over the ranks, in place.
  void sum(std::span<double> values) const;
  void sum(std::span<std::int64_t> values) const;
  void min(std::span<double> values) const;
  void max(std::span<double> values) const;

  template <class Number>
    requires std::is_arithmetic_v<Number>
  Number sum(Number value) const {
    sum(std::span(&value, 1));
    return value;
  }

  double max(double value) const {
    max(std::span(&value, 1));
    return value;
  }

  /// Grows each box to hold that box of every rank.
  void unite(std::span<Box> boxes) const;

  /// Where each rank's items start when all are counted in rank order, and lastly their total.
  std::vector<std::int64_t> offsets(std::int64_t count) const;

  /// The values of all ranks in rank order. Each rank gives the same number of them.
  template <Sendable T>
  std::vector<T> gather_all(std::span<const T> values) const {
    std::vector<T> all(values.size() * size_);
    gather_bytes(std::as_bytes(values), std::as_writable_bytes(std::span(all)));
    return all;
  }

  /// Overwrites the values, which are equally many on all ranks, with those of `root`.
  template <Sendable T>
  void broadcast(std::span<T> values, int root = 0) const {
    broadcast_bytes(std::as_writable_bytes(values), root);
  }

  void broadcast(std::string& text, int root = 0) const;

  /// Gives rank r the value `to_each[r]`, and returns the value that each rank gave this one.
  std::vector<std::int64_t> all_to_all(std::span<const std::int64_t> to_each) const;

  /// Starts sends and receives by turns, each in the order given, and waits for them all. A message
  /// may be of any size, but not to this rank itself.
  void exchange(std::span<const Message<const std::byte>> sends,
                std::span<const Message<std::byte>> receives) const;

 private:
  [[noreturn]] void fail_everywhere(const Error& error) const;
  bool vote(const Error* failure, std::uint64_t token) const;
  void gather_bytes(std::span<const std::byte> mine, std::span<std::byte> all) const;
  void broadcast_bytes(std::span<std::byte> bytes, int root) const;

  bool uses_mpi_ = false;
  int handle_ = 0;
  int rank_ = 0;
  int size_ = 1;
};

/// The part [first, last) of `total` items that falls to one of `parts` under an even split.
struct Share {
  std::int64_t first, last;

  Share(std::int64_t total, int part, int parts)
      : first(start(total, part, parts)), last(start(total, part + 1, parts)) {}

  std::int64_t size() const { return last - first; }

 private:
  static std::int64_t start(std::int64_t total, int part, int parts) {
    return total / parts * part + total % parts * part / parts;
  }
};

}  // namespace weft

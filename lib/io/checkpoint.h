// Checkpoints: an object's keys and state in one file, which loads on any number of ranks.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/array.h"
#include "io/hdf5_reader.h"
#include "parallel/context.h"
#include "parallel/orb.h"

namespace weft {

/// Gathers the state of an object, and saves it with the object's kind and shared keys. Every rank
/// adds the same names in the same order.
class CheckpointWriter {
 public:
  explicit CheckpointWriter(Object& object) : object_(object) {}

  /// Adds this rank's rows of reals or 64-bit integers, which must live until `save`.
  void add(Array array) { arrays_.push_back(std::move(array)); }
  void add(std::string name, const Orb& cuts);

  /// Replaces an old file only once the new one is whole. Collective.
  void save(const std::string& path) const;

 private:
  Object& object_;
  std::vector<Array> arrays_;
  std::vector<std::vector<double>> cut_numbers_;
};

/// A checkpoint of the object's kind, open for reading. It leaves the object alone. A file that is
/// foreign, newer, cut short or damaged is refused as such. All that reads rows is collective.
class Checkpoint {
 public:
  Checkpoint(Object& object, const std::string& path);

  /// The object's keys, with the shared ones as saved. One that the file lacks has its default.
  Keys keys() const;

  bool has(const std::string& name) const;

  /// Whether as many ranks saved it as now read it.
  bool same_ranks() const { return saved_ranks_ == communicator_.size(); }

  /// The rows that this rank saved; or, on another number of ranks, an even share in their order.
  std::vector<double> reals(const std::string& name) const;
  std::vector<std::int64_t> integers(const std::string& name) const;
  std::vector<Vec3> vectors(const std::string& name) const;

  /// Nothing on another number of ranks.
  std::optional<Orb> cuts(const std::string& name) const;

  /// Refuses the file as damaged, unless its parts fit together.
  void require(bool sound, std::string_view what_is_wrong) const;

 private:
  struct Rows {
    std::int64_t first, count;
  };

  std::int64_t integer(const std::string& object, const std::string& name) const;
  KeyValue saved_value(const Key& key) const;
  Rows own_rows(const std::string& name, std::int64_t width) const;
  template <class Number>
  void read(const std::string& data_set, std::int64_t first_row, std::span<Number> values) const;

  const Keys& present_keys_;
  const Communicator& communicator_;
  Hdf5Reader file_;
  std::int64_t saved_ranks_ = 0;
};

}  // namespace weft

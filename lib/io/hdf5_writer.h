// Writing one HDF5 file from all ranks.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "io/array.h"
#include "parallel/communicator.h"

namespace weft {

struct Hdf5Attribute {
  std::string object;  ///< The full path of a data set, or of a group, which is made if need be.
  std::string name;
  std::variant<std::int64_t, double, std::string, std::vector<std::int64_t>> value;
};

/// Writes each array as the data set whose full path is its name, and the attributes of rank 0. The
/// file replaces an old one only once it is whole. Collective.
///
/// Rank 0 lays the file out, and then each rank writes its rows straight to their place. So HDF5
/// waits for no other rank, and a failure on any of them is agreed like every other.
void write_hdf5(const Communicator& communicator, const std::string& path,
                std::span<const Array> arrays, std::span<const Hdf5Attribute> attributes);

}  // namespace weft

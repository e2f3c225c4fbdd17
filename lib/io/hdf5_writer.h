// Writing one HDF5 file from all ranks.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "base/variant.h"
#include "io/array.h"
#include "parallel/communicator.h"

namespace weft {

struct Hdf5Attribute {
  std::string object;  ///< The full path of a data set, or of a group, which is made if need be.
  std::string name;
  Variant<std::int64_t, double, std::string, std::vector<std::int64_t>, std::vector<double>,
          std::uint32_t, std::vector<std::uint64_t>>
      value;
};

/// This rank's part of an array on a 3D grid: whole lines along x, with x fastest and then y. Its
/// data set has the extents z, y and x, and then the array's width if that is not 1.
struct Hdf5Volume {
  Array array;
  std::array<std::int64_t, 3> size;  ///< The whole grid's, along x, y and z.
  std::int64_t first_y, count_y, first_z;
};

/// Writes each array as the data set whose full path is its name, and the attributes of rank 0. The
/// file replaces an old one only once it is whole. Collective.
///
/// Rank 0 lays the file out, and then each rank writes its rows straight to their place. So HDF5
/// waits for no other rank, and a failure on any of them is agreed like every other.
void write_hdf5(const Communicator& communicator, const std::string& path,
                std::span<const Array> arrays, std::span<const Hdf5Attribute> attributes,
                std::span<const Hdf5Volume> volumes = {});

}  // namespace weft

// GADGET snapshots: binary formats 1 and 2 and HDF5, whole or split into pieces.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/geometry.h"
#include "parallel/communicator.h"

namespace weft {

/// One rank's particles of a snapshot, as they are stored.
struct GadgetSnapshot {
  double time = 0;
  std::vector<std::int64_t> ids;
  std::vector<int> types;
  std::vector<double> masses;
  std::vector<Vec3> positions, velocities;
};

/// The path itself, unless only the first piece of a snapshot by that name exists. Local.
std::string find_gadget_file(const std::string& path);

/// Whether the content of the file is that of a snapshot. Local.
bool is_gadget_file(const std::string& path);

/// Reads the snapshot that this file is, or is any piece of. Each rank reads its `Share` of the
/// particles, which are in order of piece and then of type, and are at least one. All pieces are
/// checked before any is read. A cosmological snapshot is `Status::unsupported`. Collective.
GadgetSnapshot read_gadget(const Communicator& communicator, const std::string& path);

}  // namespace weft

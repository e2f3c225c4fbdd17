// Mesh files, of which each rank reads a part. All of this is collective.
#pragma once

#include <cstdint>
#include <string>

#include "mesh/source.h"

namespace weft {

inline constexpr std::size_t most_file_markers = 16384;
/// Each face takes the memory of the one that has most.
inline constexpr std::size_t most_markers_of_face = 100;

/// Goes by the extension, and leaves the ranks with even shares in the file's order. `zone` is the
/// key's value. SU2's nodes and cells get their positions as ids, counted from `first_id`, and
/// Gmsh's get their tags.
MeshSource read_mesh(const Communicator& communicator, const std::string& path, std::int64_t zone,
                     Id first_id);

MeshSource read_su2(const Communicator& communicator, const std::string& path, std::int64_t zone,
                    Id first_id);
MeshSource read_gmsh(const Communicator& communicator, const std::string& path);

}  // namespace weft

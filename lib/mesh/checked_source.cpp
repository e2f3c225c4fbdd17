#include "mesh/checked_source.h"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "base/plural.h"
#include "io/input_file.h"
#include "parallel/gather.h"

namespace weft {
namespace {

/// Volumes, and the squares of areas, must not overflow.
constexpr double farthest = 1e50;
/// Coordinates that differ by less than this part of the mesh's size are the same.
constexpr double same_place = 1e-9;

std::string name_cell(const MeshSource& source, std::size_t cell) {
  return format("cell {}", source.cells.labels[cell]);
}

[[noreturn]] void refuse_cell(const MeshSource& source, std::size_t cell, std::string_view cause) {
  refuse_item(source.path, source.cells.origins, cell,
              format("{} {}", name_cell(source, cell), cause));
}

/// Refuses the first element that names a node which no rank has.
Halo halo_of_corners(const Directory& nodes, const IdIndex& corners, const MeshSource& source,
                     const Elements& elements) {
  const Places places = nodes.locate(corners.distinct());
  if (const auto missing = places.first_missing()) {
    const Id node = corners.distinct()[*missing];
    std::size_t i = 0;
    while (std::ranges::count(elements.corners[i], node) == 0) ++i;
    const std::string element =
        &elements == &source.cells ? name_cell(source, i)
                                   : format("a face of \"{}\"", source.markers[elements.labels[i]]);
    refuse_item(source.path, elements.origins, i,
                format("{} names node {}, but there is no node with that id", element, node));
  }
  return {nodes.communicator(), places.ranks, places.indices};
}

void require_distinct_ids(const Communicator& communicator, const MeshSource& source) {
  const Directory cells(communicator, source.cells.labels);
  if (!on_any_rank(communicator, cells.repeat().has_value())) return;
  const Places places = cells.locate(source.cells.labels);
  for (std::size_t i = 0; i < source.cells.size(); ++i) {
    if (places.ranks[i] == communicator.rank() && places.indices[i] == i) continue;
    refuse_cell(source, i,
                source.path.empty()
                    ? format("is given by rank {} and again by rank {}; give each cell once",
                             places.ranks[i], communicator.rank())
                    : "has the number of an earlier cell");
  }
}

/// For a faulty cell that would be a triangle or a quadrilateral if its nodes had no z.
std::string_view advice(int dimension, std::size_t corners) {
  return dimension == 3 && find_shape(2, corners) != nullptr ? "; for 2D, give the nodes no z" : "";
}

Box box_of(const Communicator& communicator, std::span<const Vec3> positions) {
  std::array<Box, 1> box;
  for (const Vec3& position : positions) box[0].include(position);
  communicator.unite(box);
  return box[0];
}

}  // namespace

CheckedSource::CheckedSource(const Communicator& communicator, const MeshSource& source)
    : source_(source),
      nodes_(communicator, source.node_ids),
      corners_(source.cells.corners.items),
      halo_(halo_of_corners(nodes_, corners_, source, source.cells)),
      positions_(corners_.size()),
      used_(source.node_ids.size()),
      inside_out_(source.cells.size()) {
  halo_of_corners(nodes_, IdIndex(source.faces.corners.items), source, source.faces);
  for (const std::size_t node : halo_.wanted()) used_[node] = 1;
  check_nodes();
  halo_.pull(source.positions.data(), positions_.data());
  if (source.dimension == 2) flatten();
  check_cells();
  require_distinct_ids(communicator, source);
}

void CheckedSource::check_nodes() const {
  const auto& [ids, positions] = std::tie(source_.node_ids, source_.positions);
  for (std::size_t i = 0; i < ids.size(); ++i) {
    if (!counts(i) || squared_norm(positions[i]) <= farthest * farthest) continue;
    refuse_item(source_.path, source_.node_origins, i,
                format("node {} lies more than {} from the origin", ids[i], farthest));
  }
  if (!on_any_rank(communicator(), nodes_.repeat().has_value())) return;
  const double tolerance = same_place * box_of(communicator(), positions).longest_side();
  const std::vector<Vec3> firsts = nodes_.fetch(ids, positions, Vec3{});
  for (std::size_t i = 0; i < ids.size(); ++i) {
    const auto& [first, again] = std::tie(firsts[i], positions[i]);
    if (norm(again - first) <= tolerance) continue;
    refuse_item(source_.path, source_.node_origins, i,
                format("node {} is given twice, at ({}, {}, {}) and at ({}, {}, {})", ids[i],
                       first.x, first.y, first.z, again.x, again.y, again.z));
  }
}

void CheckedSource::flatten() {
  const Box box = box_of(communicator(), positions_);
  if (box.side(2) > same_place * box.longest_side()) {
    refuse_file(source_.path,
                "the cells form a surface with z from {} to {}, but a 2D mesh must lie in a plane "
                "of one z; for a 3D mesh, add a Physical Volume and mesh it with gmsh -3",
                box.lower.z, box.upper.z);
  }
  for (Vec3& position : positions_) position.z = 0;
}

Corners CheckedSource::corners_of(std::size_t cell) const {
  const std::span<const Id> ids = source_.cells.corners[cell];
  std::array<Index, most_corners> nodes{};
  for (std::size_t k = 0; k < ids.size(); ++k) nodes[k] = corners_.find(ids[k]);
  return {positions_, std::span<const Index>(nodes.data(), ids.size())};
}

void CheckedSource::check_cells() {
  for (std::size_t cell = 0; cell < source_.cells.size(); ++cell) {
    const std::span<const Id> ids = source_.cells.corners[cell];
    const Shape* shape = find_shape(source_.dimension, ids.size());
    if (shape == nullptr) {
      refuse_cell(source_, cell,
                  format("has {}, but a cell in {}{}", counted(ids.size(), "corner"),
                         source_.dimension == 2 ? "2D has 3 or 4" : "3D has 4, 5, 6 or 8",
                         advice(source_.dimension, ids.size())));
    }
    for (std::size_t k = 1; k < ids.size(); ++k) {
      if (std::ranges::count(ids.first(k), ids[k]) == 0) continue;
      refuse_cell(source_, cell,
                  format("names node {} twice, so it is flat or no {}", ids[k], shape->name));
    }
    const Corners corners = corners_of(cell);
    if (const std::string_view fault = cell_fault(*shape, corners); !fault.empty()) {
      const bool in_plane = std::all_of(corners.at.begin(), corners.at.begin() + corners.size,
                                        [](const Vec3& at) { return at.z == 0; });
      refuse_cell(source_, cell,
                  format("(a {} on the nodes {}) {}{}", shape->name, list_ids(ids), fault,
                         in_plane ? advice(source_.dimension, ids.size()) : ""));
    }
    inside_out_[cell] = signed_volume(*shape, corners) < 0 ? 1 : 0;
  }
}

std::vector<int> CheckedSource::corner_owners(const std::vector<int>& node_owners) const {
  std::vector<int> distinct(corners_.size());
  halo_.pull(node_owners.data(), distinct.data());
  std::vector<int> owners;
  owners.reserve(source_.cells.corners.items.size());
  for (const Id id : source_.cells.corners.items) owners.push_back(distinct[corners_.find(id)]);
  return owners;
}

Owners CheckedSource::complete(Ownership ownership, std::vector<int> owners) const {
  const Elements& cells = source_.cells;
  if (ownership == Ownership::nodes) {
    const std::vector<int> of_corners = corner_owners(owners);
    std::vector<int> of_cells(cells.size());
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      const Id& least = *std::ranges::min_element(cells.corners[cell]);
      of_cells[cell] = of_corners[&least - cells.corners.items.data()];
    }
    return {std::move(owners), std::move(of_cells)};
  }

  struct Claim {
    Id cell = 0;
    std::int64_t owner = -1;
  };
  const auto keep_least = [](Claim& best, const Claim& claim) {
    if (best.owner < 0 || claim.cell < best.cell) best = claim;
  };
  std::vector<Claim> own_claims(corners_.size());
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    for (const Id id : cells.corners[cell]) {
      keep_least(own_claims[corners_.find(id)], {cells.labels[cell], owners[cell]});
    }
  }
  std::vector<Claim> claims(used_.size());
  halo_.push(own_claims.data(), claims.data(), 1, keep_least);
  std::vector<int> of_nodes(claims.size());
  std::ranges::transform(claims, of_nodes.begin(), &Claim::owner);
  return {std::move(of_nodes), std::move(owners)};
}

}  // namespace weft

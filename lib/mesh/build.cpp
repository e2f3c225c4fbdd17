#include "mesh/build.h"

#include <algorithm>
#include <utility>

#include "io/input_file.h"
#include "mesh/neighborhood.h"
#include "mesh/read_mesh.h"
#include "mesh/side_register.h"
#include "parallel/graph.h"

namespace weft {
namespace {

/// Turns a face so that its node of least id comes first. A line cannot be turned.
SideNodes from_least(SideNodes face, const std::vector<Id>& ids) {
  if (face.size == 2) return face;
  const std::span nodes(face.at.data(), face.size);
  std::ranges::rotate(nodes, std::ranges::min_element(nodes, {}, [&](Index i) { return ids[i]; }));
  return face;
}

/// The steps of a build, which share the cells and nodes.
class Builder {
 public:
  Builder(const CheckedSource& checked, const Owners& owners, Layout layout, Id first_id)
      : checked_(checked),
        source_(checked.source()),
        communicator_(checked.communicator()),
        owners_(owners),
        layout_(layout),
        first_id_(first_id),
        near_(collect_neighborhood(checked, owners, layout)),
        nodes_(make_nodes()),
        cells_(make_cells()) {}

  LocalMesh finish() && {
    Faces faces = make_faces();
    Edges edges = make_edges();
    return {communicator_,    source_.dimension, layout_,           std::move(nodes_),
            std::move(edges), std::move(faces),  std::move(cells_), std::move(markers_)};
  }

 private:
  Directory directory_of(std::span<const Id> ids, std::size_t owned) const {
    return {communicator_, ids.first(owned)};
  }

  Nodes make_nodes() {
    const Directory owned = directory_of(near_.node_ids, near_.owned_nodes);
    Nodes nodes{Items(owned, std::move(near_.node_ids)), HostOrder(owned, source_.node_ids)};
    nodes.positions.resize(nodes.items.size());
    nodes.host.to_owned(source_.positions.data(), nodes.positions.data());
    nodes.items.update(nodes.positions.data());
    if (source_.dimension == 2) {
      for (Vec3& position : nodes.positions) position.z = 0;
    }
    return nodes;
  }

  Cells make_cells() {
    const Directory owned = directory_of(near_.cell_ids, near_.owned_cells);
    return {Items(owned, std::move(near_.cell_ids)), HostOrder(owned, source_.cells.labels),
            std::move(near_.cell_nodes)};
  }

  Edges make_edges() {
    const Sides sides(source_.dimension, cells_.nodes, nodes_.items.size(), &Shape::edges);
    const SideRegister known(communicator_, sides, nodes_, cells_.items, layout_.ownership,
                             first_id_);
    const Links& runs = known.runs();
    std::vector<Id> ids = known.ids();
    const Directory owned = directory_of(ids, runs.starts[1]);
    Edges edges{Items(owned, std::move(ids)), runs.starts[2]};
    edges.nodes.reserve(sides.size());
    for (const Index side : runs.items) {
      const auto at = sides.nodes(sides.incidences(side)[0]).at;
      const bool rises = nodes_.items.ids()[at[0]] < nodes_.items.ids()[at[1]];
      edges.nodes.push_back({at[rises ? 0 : 1], at[rises ? 1 : 0]});
    }
    cells_.edges = sides.of_cells(runs.items);
    return edges;
  }

  Faces make_faces() {
    const Sides sides(source_.dimension, cells_.nodes, nodes_.items.size(), &Shape::faces);
    const SideRegister known(communicator_, sides, nodes_, cells_.items, layout_.ownership,
                             first_id_);
    for (const Index side : known.kept()) check_face(sides, side);
    const Links& runs = known.runs();
    std::vector<Id> ids = known.ids();
    const Directory owned = directory_of(ids, runs.starts[1]);
    Faces faces{Items(owned, std::move(ids)), HostOrder(owned, marked_ids(known)), runs.starts[2]};
    faces.nodes.starts.reserve(sides.size() + 1);
    faces.cells.starts.reserve(sides.size() + 1);
    faces.cells.items.reserve(2 * sides.size());
    for (const Index side : runs.items) add_face(faces, sides, side, known.facts(side));
    cells_.faces = sides.of_cells(runs.items);
    mark(faces, owned);
    return faces;
  }

  void add_face(Faces& faces, const Sides& sides, Index side, const SideFacts& facts) const {
    std::array<Index, 2> cells{no_index, no_index};
    const Incidence seen_from = sides.incidences(side)[0];
    for (const Incidence incidence : sides.incidences(side)) {
      cells[cells_.items.ids()[incidence.cell] == facts.first_cell ? 0 : 1] = incidence.cell;
    }
    SideNodes face = sides.nodes(seen_from);
    if (seen_from.cell != cells[0]) std::ranges::reverse(std::span(face.at.data(), face.size));
    faces.nodes.add(from_least(face, nodes_.items.ids()).all());
    faces.cells.add(std::span(cells).first(std::min(facts.cells, 2)));
  }

  /// Two cells that lie on the same side of a face run around it in the same sense.
  void check_face(const Sides& sides, Index side) const {
    const std::span<const Incidence> around = sides.incidences(side);
    const auto turned = [&](Incidence incidence) {
      return from_least(sides.nodes(incidence), nodes_.items.ids());
    };
    for (std::size_t b = 1; b < around.size(); ++b) {
      for (std::size_t a = 0; a < b; ++a) {
        const SideNodes face = turned(around[a]);
        if (face.at[1] == turned(around[b]).at[1] || b == 2) {
          refuse_overlap(around[a].cell, around[b].cell, face);
        }
      }
    }
  }

  [[noreturn]] void refuse_overlap(Index a, Index b, const SideNodes& face) const {
    const std::vector<Id>& ids = cells_.items.ids();
    if (ids[a] > ids[b]) std::swap(a, b);
    std::vector<Id> nodes;
    for (const Index node : face.all()) nodes.push_back(nodes_.items.ids()[node]);
    const std::string place =
        source_.path.empty() ? "" : format(" ({})", describe_origin(near_.cell_origins[a]));
    const bool in_shares = source_.path.empty() && communicator_.size() > 1;
    refuse_item(source_.path, near_.cell_origins, b,
                format("cell {} overlaps cell {}{} at the face with the nodes {}; one of them is "
                       "repeated, tangled or has its corners out of order{}",
                       ids[b], ids[a], place, list_ids(nodes),
                       in_shares ? ". Each cell must come from one rank alone" : ""));
  }

  /// The ids of the faces that were given with markers.
  std::vector<Id> marked_ids(const SideRegister& known) const {
    const Elements& given = source_.faces;
    const auto refuse = [&](std::size_t i) {
      refuse_item(source_.path, given.origins, i,
                  format("\"{}\" has a face with the nodes {}, but no cell has that face",
                         source_.markers[given.labels[i]], list_ids(given.corners[i])));
    };
    std::vector<SideKey> keys(given.size());
    std::vector<Id> first_nodes(given.size());
    for (std::size_t i = 0; i < given.size(); ++i) {
      if (find_shape(source_.dimension - 1, given.corners[i].size()) == nullptr) refuse(i);
      std::ranges::copy(given.corners[i], keys[i].begin());
      keys[i] = side_key(keys[i], given.corners[i].size());
      first_nodes[i] = keys[i][0];
    }
    const auto facts = known.ask(keys, checked_.nodes().fetch(first_nodes, owners_.nodes, -1));
    std::vector<Id> ids(given.size());
    for (std::size_t i = 0; i < given.size(); ++i) {
      if (facts[i].owner < 0) refuse(i);
      ids[i] = facts[i].id;
    }
    return ids;
  }

  /// Takes the markers to the owners of their faces, and from there to the ghosts.
  void mark(const Faces& faces, const Directory& owned) {
    const Halo to_owners = owned.halo_of(faces.host.ids());
    std::vector<Id> labels(to_owners.wanted().size());
    to_owners.route().forward(source_.faces.labels.data(), labels.data());
    const Links by_marker = without_repeats(Links::grouped(source_.markers.size(), [&](auto put) {
      for (std::size_t i = 0; i < labels.size(); ++i) {
        put(labels[i], static_cast<Index>(to_owners.wanted()[i]));
      }
    }));

    const Links of_faces = transposed(by_marker, faces.items.owned());
    std::size_t width = 0;
    for (const Index face : by_marker.items) width = std::max(width, of_faces[face].size());
    width = static_cast<std::size_t>(communicator_.max(static_cast<double>(width)));
    if (!source_.path.empty() && width > most_markers_of_face) {
      refuse_file(source_.path, "a face has {} markers, which passes the limit of {}", width,
                  most_markers_of_face);
    }
    std::vector<Index> table(width * faces.items.size(), no_index);
    for (const Index face : by_marker.items) {
      std::ranges::copy(of_faces[face], &table[width * face]);
    }
    faces.items.update(table.data(), width);

    std::vector<std::int64_t> totals(by_marker.size());
    for (std::size_t k = 0; k < totals.size(); ++k) totals[k] = std::ssize(by_marker[k]);
    communicator_.sum(totals);
    for (std::size_t k = 0; k < totals.size(); ++k) {
      markers_.push_back({source_.markers[k], {}, totals[k]});
    }
    for (std::size_t i = 0; i < table.size(); ++i) {
      if (table[i] != no_index) markers_[table[i]].faces.push_back(static_cast<Index>(i / width));
    }
  }

  const CheckedSource& checked_;
  const MeshSource& source_;
  const Communicator& communicator_;
  const Owners& owners_;
  Layout layout_;
  Id first_id_;
  Neighborhood near_;
  Nodes nodes_;
  Cells cells_;
  std::vector<Marker> markers_;
};

}  // namespace

LocalMesh build_local_mesh(const CheckedSource& checked, const Owners& owners, Layout layout,
                           Id first_id) {
  LocalMesh mesh = Builder(checked, owners, layout, first_id).finish();
  measure_geometry(mesh);
  return mesh;
}

}  // namespace weft

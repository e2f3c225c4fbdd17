#include "mesh/mesh.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "io/text_fields.h"
#include "mesh/assign.h"
#include "mesh/build.h"
#include "mesh/read_mesh.h"
#include "parallel/gather.h"
#include "parallel/input.h"

namespace weft {
namespace {

Keys mesh_keys() {
  static const std::vector<Key> table{
      {.name = "mapper",
       .initial = "metis",
       .words = {"metis", "orb", "block"},
       .meaning = "How the next distribution shares out the nodes or cells."},
      {.name = "ownership",
       .initial = "nodes",
       .words = {"nodes", "cells"},
       .meaning =
           "What the mapper shares out. Other items go with their node or cell of least id."},
      {.name = "layers", .initial = 1, .least = 1, .most = 16, .meaning = "The layers of ghosts."},
      {.name = "zone",
       .initial = 0,
       .least = 0,
       .meaning = "The zone to read from an SU2 file, from 1. With 0 there must be only one."},
      count_key("dimension", "2 or 3."),
      count_key("nodes", "The nodes of all ranks: the corners that some cell has."),
      count_key("edges", "The edges of all ranks."),
      count_key("faces", "The faces of all ranks, interior ones too. In 2D they are lines."),
      count_key("cells", "The cells of all ranks."),
      count_key("markers", "The named sets of faces."),
      count_key("owned_nodes", "The nodes that this rank owns, which come first."),
      count_key("owned_edges", "The edges that this rank owns, which come first."),
      count_key("owned_faces", "The faces that this rank owns, which come first."),
      count_key("owned_cells", "The cells that this rank owns, which come first."),
      count_key("local_nodes", "This rank's nodes, with the ghosts."),
      count_key("local_edges", "This rank's edges, with the ghosts."),
      count_key("local_faces", "This rank's faces, with the ghosts."),
      count_key("local_cells", "This rank's cells, with the ghosts."),
      count_key("host_nodes", "The nodes that this rank gave, or its share of a file's."),
      count_key("host_faces", "The faces that this rank gave with markers, or its share."),
      count_key("host_cells", "The cells that this rank gave, or its share of a file's."),
  };
  return {Mesh::kind_name, table};
}

/// Leaves a file with the nodes that count, evenly shared again. Returns whether any went.
bool drop_unused_nodes(const CheckedSource& checked, MeshSource& source) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < source.node_ids.size(); ++i) {
    if (!checked.counts(i)) continue;
    source.node_ids[kept] = source.node_ids[i];
    source.positions[kept] = source.positions[i];
    source.node_origins[kept++] = source.node_origins[i];
  }
  if (!on_any_rank(checked.communicator(), kept < source.node_ids.size())) return false;
  source.node_ids.resize(kept);
  source.positions.resize(kept);
  source.node_origins.resize(kept);
  share_nodes_evenly(checked.communicator(), source);
  return true;
}

/// The same fields under a new distribution of the same source.
template <class Kind>
std::vector<MeshField> moved_fields(std::vector<MeshField> fields, const Kind& from,
                                    const Kind& to) {
  for (MeshField& field : fields) {
    std::vector<double> given(from.host.size() * field.width);
    from.host.to_host(field.values.data(), given.data(), field.width);
    field.values.resize(to.items.owned() * field.width);
    to.host.to_owned(given.data(), field.values.data(), field.width);
  }
  return fields;
}

/// A name without surrounding blanks, which all ranks share.
std::string common_name(const Communicator& communicator, std::string_view what,
                        std::string_view name) {
  std::string text(trimmed(name));
  require_same(communicator, what, text);
  if (text.empty()) fail(Status::bad_argument, "{} is empty", what);
  return text;
}

bool has_cells(const Communicator& communicator, const MeshSource& source) {
  return on_any_rank(communicator, source.cells.size() > 0);
}

}  // namespace

Mesh::Mesh(std::shared_ptr<Context> context)
    : Object(mesh_keys(), Timers({"read", "check", "map", "build", "write"})),
      context_(std::move(context)),
      outdated_(std::make_shared<bool>(false)) {}

void Mesh::read(const std::string& path) {
  set(timers().time("read", [&] {
    return read_mesh(context_->communicator(), path, keys().integer("zone"),
                     context_->index_base());
  }));
}

void Mesh::set(MeshSource source) {
  std::optional<CheckedSource> checked;
  timers().time("check", [&] {
    checked.emplace(context_->communicator(), source);
    if (source.path.empty() || !drop_unused_nodes(*checked, source)) return;
    checked.emplace(context_->communicator(), source);
  });
  build(*checked, plain_request());
  source_ = std::move(source);
  publish_counts();
}

void Mesh::set_nodes(int dimension, std::vector<Id> ids, std::vector<Vec3> positions) {
  require_same(context_->communicator(), "the dimension", std::int64_t{dimension});
  source_.dimension = dimension;
  source_.node_ids = std::move(ids);
  source_.positions = std::move(positions);
  become_the_hosts();
}

void Mesh::set_cells(Elements cells) {
  Elements no_faces;
  context_->communicator().agree();
  source_.cells = std::move(cells);
  source_.faces = std::move(no_faces);
  source_.markers.clear();
  source_.angle_offset = 0;
  cuts_.reset();
  become_the_hosts();
}

void Mesh::set_marker(std::string_view name, const Lists<Id>& faces) {
  const Communicator& communicator = context_->communicator();
  if (!has_cells(communicator, source_)) {
    fail(Status::bad_state, "the mesh has no cells; set them first, as that removes the markers");
  }
  std::vector<std::string> markers = source_.markers;
  const Id marker = marker_index(markers, common_name(communicator, "the marker's name", name));
  Elements all;
  for (std::size_t i = 0; i < source_.faces.size(); ++i) {
    if (source_.faces.labels[i] != marker) all.copy(source_.faces, i);
  }
  for (std::size_t i = 0; i < faces.size(); ++i) all.add(marker, faces[i]);
  communicator.agree();
  source_.faces = std::move(all);
  source_.markers = std::move(markers);
  become_the_hosts();
}

void Mesh::distribute(std::span<const double> weights, std::span<const std::int64_t> parts) {
  const Communicator& communicator = context_->communicator();
  if (source_.dimension == 0 || !has_cells(communicator, source_)) {
    fail(Status::bad_state, "the mesh has no {}; set them first, or read a file",
         source_.dimension == 0 ? "nodes" : "cells");
  }
  AssignmentRequest request = plain_request();
  request.weights = weights;
  request.parts = parts;
  request.present = local_.get();
  request.cuts = cuts_;
  build(timers().time("check", [&] { return CheckedSource(communicator, source_); }),
        std::move(request));
  publish_counts();
}

Layout Mesh::layout() const {
  return {keys().choice<Ownership>("ownership"), static_cast<int>(keys().integer("layers"))};
}

AssignmentRequest Mesh::plain_request() const {
  return {layout().ownership, keys().choice<MeshMapper>("mapper")};
}

void Mesh::build(const CheckedSource& checked, AssignmentRequest request) {
  const LocalMesh* present = request.present;
  Assignment assignment =
      timers().time("map", [&] { return assign(*context_, checked, std::move(request)); });
  const Timers::Scope timer = timers().time("build");
  auto built = std::make_shared<const LocalMesh>(
      build_local_mesh(checked, assignment.owners, layout(), context_->index_base()));
  Fields fields;
  if (present != nullptr) {
    fields.nodes = moved_fields(fields_.nodes, present->nodes, built->nodes);
    fields.cells = moved_fields(fields_.cells, present->cells, built->cells);
  }
  auto outdated = std::make_shared<bool>(false);
  context_->communicator().agree();

  *std::exchange(outdated_, std::move(outdated)) = true;
  local_ = std::move(built);
  cuts_ = std::move(assignment.cuts);
  imbalance_ = assignment.imbalance;
  fields_ = std::move(fields);
}

void Mesh::become_the_hosts() {
  source_.path.clear();
  source_.node_origins.clear();
  source_.cells.origins.clear();
  source_.faces.origins.clear();
  *outdated_ = true;
  local_.reset();
  fields_ = {};
  publish_counts();
}

void Mesh::publish_counts() {
  const auto publish = [&](std::string_view name, auto count) {
    keys().publish(name, static_cast<std::int64_t>(count));
  };
  const auto publish_items = [&](std::array<std::string_view, 3> names, auto kind) {
    const Items* items = local_ ? &((*local_).*kind).items : nullptr;
    publish(names[0], items != nullptr ? items->total() : 0);
    publish(names[1], items != nullptr ? items->owned() : 0);
    publish(names[2], items != nullptr ? items->size() : 0);
  };
  publish_items({"nodes", "owned_nodes", "local_nodes"}, &LocalMesh::nodes);
  publish_items({"edges", "owned_edges", "local_edges"}, &LocalMesh::edges);
  publish_items({"faces", "owned_faces", "local_faces"}, &LocalMesh::faces);
  publish_items({"cells", "owned_cells", "local_cells"}, &LocalMesh::cells);
  publish("dimension", source_.dimension);
  publish("markers", source_.markers.size());
  publish("host_nodes", source_.node_ids.size());
  publish("host_faces", source_.faces.size());
  publish("host_cells", source_.cells.size());
}

const std::shared_ptr<const LocalMesh>& Mesh::local() const {
  if (!local_) {
    fail(Status::bad_state,
         "the mesh is not distributed; call weft_mesh_read, or set its nodes and cells and call "
         "weft_mesh_distribute");
  }
  if (local_->layout != layout()) {
    fail(Status::bad_state,
         "ownership or layers has changed since the mesh was distributed; call "
         "weft_mesh_distribute");
  }
  return local_;
}

std::shared_ptr<const LocalMesh> Mesh::by_nodes(int layers) {
  const Communicator& communicator = context_->communicator();
  const Layout present = local()->layout;
  if (communicator.size() == 1) return local_;
  if (present.ownership == Ownership::nodes && present.layers >= layers) return local_;
  const CheckedSource checked(communicator, source_);
  const Owners owners =
      checked.complete(Ownership::nodes, owners_in_host_order(*local_, Ownership::nodes));
  return std::make_shared<const LocalMesh>(
      build_local_mesh(checked, owners, {Ownership::nodes, layers}, context_->index_base()));
}

void Mesh::set_field(Ownership items, MeshField field) {
  const Communicator& communicator = context_->communicator();
  field.name = common_name(communicator, "the field's name", field.name);
  if (field.name == "id" || field.name == "." || field.name.find('/') != std::string::npos) {
    fail(Status::bad_argument, R"(a field cannot be called "id" or ".", nor have a / in its name)");
  }
  std::vector<MeshField>& fields = items == Ownership::nodes ? fields_.nodes : fields_.cells;
  fields.reserve(fields.size() + 1);
  communicator.agree();
  std::erase_if(fields, [&](const MeshField& old) { return old.name == field.name; });
  if (field.width > 0) fields.push_back(std::move(field));
}

void Mesh::write(const std::string& path) {
  const Timers::Scope timer = timers().time("write");
  if (!normal_word(path).ends_with(".vtkhdf")) {
    fail(Status::bad_argument, "a mesh is written as VTKHDF, so {} must end in .vtkhdf", path);
  }
  write_mesh(*local(), path, fields_.nodes, fields_.cells);
}

std::vector<std::string_view> Mesh::quantities() const { return {"volume", "imbalance"}; }

double Mesh::compute(std::string_view quantity) {
  const Cells& cells = local()->cells;
  if (quantity == "imbalance") return imbalance_;
  const auto owned = std::span(cells.volumes).first(cells.items.owned());
  return context_->communicator().sum(std::accumulate(owned.begin(), owned.end(), 0.0));
}

}  // namespace weft

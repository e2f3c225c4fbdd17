#include "weft/mesh.h"

#include <algorithm>
#include <initializer_list>
#include <numeric>

#include "base/plural.h"
#include "call.h"
#include "mesh/mesh.h"
#include "mesh/queries.h"
#include "parallel/exchange_objects.h"
#include "parallel/input.h"
#include "parallel/partition.h"
#include "rows.h"

using namespace weft;
using namespace weft::capi;

namespace {

using enum ItemKind;

std::string common_text(Mesh& self, std::string_view name, const char* text) {
  std::string word(Arguments(self).text(name, text));
  word.erase(word.find_last_not_of(' ') + 1);
  require_same(self.context().communicator(), name, word);
  return word;
}

ItemKind kind_of(Mesh& self, const char* word, std::initializer_list<ItemKind> allowed = {}) {
  return item_kind(common_text(self, "the kind", word), allowed);
}

/// The host's ids, or else places among the items of all ranks.
std::vector<Id> ids_or_places(Mesh& self, std::size_t n, const int64_t* ids) {
  const Communicator& communicator = self.context().communicator();
  const std::span<const Id> given = optional_array(n, ids);
  if (all_give(communicator, n, given.size(), "ids")) return {given.begin(), given.end()};
  std::vector<Id> places(n);
  const Id first = communicator.offsets(static_cast<Id>(n))[communicator.rank()];
  std::iota(places.begin(), places.end(), first + self.context().index_base());
  return places;
}

/// No rank's output changes unless all ranks have room.
void require_room(Mesh& self, int64_t capacity, std::size_t needed, bool wanted) {
  Arguments(self).require_capacity("the capacity", capacity, wanted ? needed : 0);
  self.context().communicator().agree();
}

template <class T>
void give_all(Mesh& self, const std::vector<T>& values, int64_t capacity, T* output) {
  require_room(self, capacity, values.size(), output != nullptr);
  if (output != nullptr) std::ranges::copy(values, output);
}

void give_vectors(Mesh& self, const std::vector<Vec3>& vectors, int64_t capacity,
                  std::array<double*, 3> arrays, int64_t inc) {
  const OutputVectors output = Arguments(self).output("", vectors.size(), arrays, inc);
  require_room(self, capacity, vectors.size(), output.size() > 0);
  for (std::size_t i = 0; i < output.size(); ++i) output.store(i, vectors[i]);
}

/// The numbers that the lists take, with `width` places each or else end to end.
std::size_t places_needed(Mesh& self, const Links& lists, std::size_t width) {
  if (width == 0) return lists.items.size();
  std::size_t longest = 0;
  for (std::size_t i = 0; i < lists.size(); ++i) longest = std::max(longest, lists[i].size());
  if (longest > width) {
    fail(Status::too_small, "the width is {}, but an item on rank {} has {} links", width,
         self.context().communicator().rank(), longest);
  }
  return width * lists.size();
}

template <class T>
void move_to_local(Mesh& self, const char* word, int64_t width, const T* host, T* local) {
  const ItemKind kind = kind_of(self, word, {nodes, faces, cells});
  const HostOrder& order = host_order_of(*self.local(), kind);
  const Items& items = items_of(*self.local(), kind);
  required_array(self, "host_values", order.size(), host);
  required_array(self, "local_values", items.size(), local);
  const std::size_t numbers = row_width<T>(self, width);
  order.to_owned(host, local, numbers);
  items.update(local, numbers);
}

template <class T>
void move_to_host(Mesh& self, const char* word, int64_t width, const T* local, T* host) {
  const ItemKind kind = kind_of(self, word, {nodes, faces, cells});
  const HostOrder& order = host_order_of(*self.local(), kind);
  required_array(self, "local_values", items_of(*self.local(), kind).owned(), local);
  required_array(self, "host_values", order.size(), host);
  order.to_host(local, host, row_width<T>(self, width));
}

}  // namespace

int weft_mesh_create(weft_context context, weft_mesh* mesh) { return create<Mesh>(context, mesh); }

int weft_mesh_read(weft_mesh mesh, const char* path) {
  return collective<Mesh>(mesh, [&](Mesh& self) { self.read(Arguments(self).path(path)); });
}

int weft_mesh_set_nodes(weft_mesh mesh, int64_t dimension, int64_t n, const int64_t* ids,
                        const double* x, const double* y, const double* z, int64_t inc) {
  return collective<Mesh>(mesh, [&](Mesh& self) {
    if (dimension != 2 && dimension != 3) {
      fail(Status::bad_argument, "the dimension is {}, but must be 2 or 3", dimension);
    }
    const std::size_t count = Arguments(self).count("n", n);
    std::vector<Vec3> points = copied_points(self, count, {x, y, z}, inc, dimension == 2);
    require_finite(self.context(), as_input(points), "", "node");
    self.set_nodes(static_cast<int>(dimension), ids_or_places(self, count, ids), std::move(points));
  });
}

int weft_mesh_set_cells(weft_mesh mesh, int64_t n, const int64_t* ids, const int64_t* sizes,
                        const int64_t* corners) {
  return collective<Mesh>(mesh, [&](Mesh& self) {
    const std::size_t count = Arguments(self).count("n", n);
    self.set_cells({id_lists(self, count, "sizes", sizes, "corners", corners, most_corners),
                    ids_or_places(self, count, ids)});
  });
}

int weft_mesh_set_marker(weft_mesh mesh, const char* marker, int64_t n, const int64_t* sizes,
                         const int64_t* corners) {
  return collective<Mesh>(mesh, [&](Mesh& self) {
    const Arguments check(self);
    const auto lists = id_lists(self, check.count("n", n), "sizes", sizes, "corners", corners, 4);
    self.set_marker(check.text("the marker", marker), lists);
  });
}

int weft_mesh_distribute(weft_mesh mesh, int64_t n, const double* weights, const int64_t* part) {
  return collective<Mesh>(mesh, [&](Mesh& self) {
    const std::size_t count = Arguments(self).count("n", n);
    self.distribute(optional_array(count, weights), optional_array(count, part));
  });
}

int weft_mesh_get_ids(weft_mesh mesh, const char* kind, int64_t capacity, int64_t* ids,
                      int64_t* owners) {
  return collective<Mesh>(mesh, [&](Mesh& self) {
    const Items& items = items_of(*self.local(), kind_of(self, kind));
    require_room(self, capacity, items.size(), ids != nullptr || owners != nullptr);
    if (ids != nullptr) std::ranges::copy(items.ids(), ids);
    for (std::size_t i = 0; i < items.size() && owners != nullptr; ++i) owners[i] = items.owner(i);
  });
}

int weft_mesh_get_host_ids(weft_mesh mesh, const char* kind, int64_t capacity, int64_t* ids) {
  return collective<Mesh>(mesh, [&](Mesh& self) {
    const ItemKind chosen = kind_of(self, kind, {nodes, faces, cells});
    give_all(self, host_order_of(*self.local(), chosen).ids(), capacity, ids);
  });
}

int weft_mesh_get_links(weft_mesh mesh, const char* from, const char* to, int64_t capacity,
                        int64_t* sizes, int64_t width, int64_t link_capacity, int64_t* links) {
  return collective<Mesh>(mesh, [&](Mesh& self) {
    const Arguments check(self);
    const ItemKind source = kind_of(self, from);
    const Links lists = links_between(*self.local(), source, kind_of(self, to));
    const std::size_t places = check.count("the width", width);
    if (links != nullptr) {
      check.require_capacity("the room for links", link_capacity,
                             places_needed(self, lists, places));
    }
    require_room(self, capacity, lists.size(), sizes != nullptr);
    const int64_t base = self.context().index_base();
    for (std::size_t i = 0; i < lists.size(); ++i) {
      const std::span<const Index> list = lists[i];
      if (sizes != nullptr) sizes[i] = std::ssize(list);
      for (std::size_t k = 0; k < std::max(list.size(), places) && links != nullptr; ++k) {
        *links++ = base + (k < list.size() ? list[k] : no_index);
      }
    }
  });
}

int weft_mesh_get_positions(weft_mesh mesh, const char* kind, int64_t capacity, double* x,
                            double* y, double* z, int64_t inc) {
  return collective<Mesh>(mesh, [&](Mesh& self) {
    give_vectors(self, positions_of(*self.local(), kind_of(self, kind)), capacity, {x, y, z}, inc);
  });
}

int weft_mesh_get_volumes(weft_mesh mesh, const char* kind, int64_t capacity, double* volumes) {
  return collective<Mesh>(mesh, [&](Mesh& self) {
    give_all(self, volumes_of(*self.local(), kind_of(self, kind)), capacity, volumes);
  });
}

int weft_mesh_get_normals(weft_mesh mesh, const char* kind, int64_t capacity, double* x, double* y,
                          double* z, int64_t inc) {
  return collective<Mesh>(mesh, [&](Mesh& self) {
    const ItemKind chosen = kind_of(self, kind, {edges, faces});
    give_vectors(self, normals_of(*self.local(), chosen), capacity, {x, y, z}, inc);
  });
}

int weft_mesh_get_marker_name(weft_mesh mesh, int64_t index, int64_t capacity, char* name) {
  return local<Mesh>(mesh, [&](Mesh& self) {
    const std::vector<Marker>& markers = self.local()->markers;
    const int64_t base = self.context().index_base();
    if (index < base || index - base >= std::ssize(markers)) {
      fail(Status::bad_argument, "the index is {}, but the mesh has {}, from {}", index,
           counted(markers.size(), "marker"), base);
    }
    if (name == nullptr) return;
    const std::string& text = markers[index - base].name;
    Arguments(self).require_capacity("the capacity", capacity, text.size() + 1);
    std::copy_n(text.c_str(), text.size() + 1, name);
  });
}

int weft_mesh_get_marker(weft_mesh mesh, const char* marker, const char* kind, int64_t capacity,
                         int64_t* flags) {
  return collective<Mesh>(mesh, [&](Mesh& self) {
    const LocalMesh& part = *self.local();
    const auto marked = marked_faces(part, common_text(self, "the marker", marker));
    give_all(self, flags_of(part, marked, kind_of(self, kind, {nodes, faces})), capacity, flags);
  });
}

int weft_mesh_get_marker_normals(weft_mesh mesh, const char* marker, int64_t capacity, double* x,
                                 double* y, double* z, int64_t inc) {
  return collective<Mesh>(mesh, [&](Mesh& self) {
    const LocalMesh& part = *self.local();
    const auto marked = marked_faces(part, common_text(self, "the marker", marker));
    give_vectors(self, node_normals(part, marked), capacity, {x, y, z}, inc);
  });
}

int weft_mesh_halo(weft_mesh mesh, const char* kind, weft_halo* halo) {
  if (halo != nullptr) *halo = nullptr;
  return local<Mesh>(mesh, [&](Mesh& self) {
    hand_out(self.context().communicator(), halo, [&] {
      self.agree_on_keys();
      const Items& items = items_of(*self.local(), kind_of(self, kind));
      return std::make_shared<HaloObject>(self.shared_context(),
                                          std::make_shared<const Items>(items), self.outdated());
    });
  });
}

int weft_mesh_to_local(weft_mesh mesh, const char* kind, int64_t width, const double* host_values,
                       double* local_values) {
  return collective<Mesh>(
      mesh, [&](Mesh& self) { move_to_local(self, kind, width, host_values, local_values); });
}

int weft_mesh_to_local_int(weft_mesh mesh, const char* kind, int64_t width,
                           const int64_t* host_values, int64_t* local_values) {
  return collective<Mesh>(
      mesh, [&](Mesh& self) { move_to_local(self, kind, width, host_values, local_values); });
}

int weft_mesh_to_host(weft_mesh mesh, const char* kind, int64_t width, const double* local_values,
                      double* host_values) {
  return collective<Mesh>(
      mesh, [&](Mesh& self) { move_to_host(self, kind, width, local_values, host_values); });
}

int weft_mesh_to_host_int(weft_mesh mesh, const char* kind, int64_t width,
                          const int64_t* local_values, int64_t* host_values) {
  return collective<Mesh>(
      mesh, [&](Mesh& self) { move_to_host(self, kind, width, local_values, host_values); });
}

int weft_mesh_set_field(weft_mesh mesh, const char* kind, const char* name, int64_t width,
                        const double* values) {
  return collective<Mesh>(mesh, [&](Mesh& self) {
    const ItemKind chosen = kind_of(self, kind, {nodes, cells});
    const std::size_t numbers = common_width(self, width, false, 0);
    const auto rows =
        required_array(self, "values", numbers * items_of(*self.local(), chosen).owned(), values);
    self.set_field(
        chosen == nodes ? Ownership::nodes : Ownership::cells,
        {std::string(Arguments(self).text("the name", name)), numbers, {rows.begin(), rows.end()}});
  });
}

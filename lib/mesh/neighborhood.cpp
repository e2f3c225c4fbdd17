#include "mesh/neighborhood.h"

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <utility>

#include "mesh/ordering.h"
#include "mesh/sides.h"
#include "parallel/route.h"

namespace weft {
namespace {

/// A cell travels as these numbers, followed by its corners.
enum CellWord : std::uint8_t { id_word, origin_word, owner_word, size_word, header_words };

template <class Put>
void put_cell(const Put& put, int rank, const Elements& cells, std::size_t cell, int owner,
              const Shape* mirrored = nullptr) {
  const std::span<const Id> corners = cells.corners[cell];
  put(rank, cells.labels[cell]);
  put(rank, cells.origins.empty() ? 0 : cells.origins[cell]);
  put(rank, owner);
  put(rank, std::ssize(corners));
  for (std::size_t k = 0; k < corners.size(); ++k) {
    put(rank, corners[mirrored != nullptr ? mirrored->mirror[k] : k]);
  }
}

/// Appends the cells that `wanted(first word)` accepts.
template <class Wanted>
void take_cells(std::span<const Id> words, Elements& cells, const Wanted& wanted) {
  for (; !words.empty(); words = words.subspan(header_words + words[size_word])) {
    if (!wanted(words.data())) continue;
    cells.add(words[id_word], words.subspan(header_words, words[size_word]));
    cells.origins.push_back(words[origin_word]);
  }
}

/// The cells and nodes of one rank, while they are still linked by ids.
class Collector {
 public:
  Collector(const CheckedSource& checked, const Owners& owners)
      : checked_(checked), owners_(owners), communicator_(checked.communicator()) {
    receive_own_nodes();
    receive_first_cells();
  }

  void grow(Layout layout) {
    const bool by_cells = layout.ownership == Ownership::cells;
    const int rounds = communicator_.size() == 1 ? 0 : layout.layers - (by_cells ? 0 : 1);
    const Links stars = rounds > 0 ? transposed(cell_nodes(cells_.size()), owned_nodes_) : Links();
    if (by_cells && rounds > 0) cell_ends_.pop_back();
    for (int round = 0; round < rounds; ++round) {
      fetch_cells_around(add_nodes_of(cell_ends_.back()), stars);
    }
    add_nodes_of(cells_.size());
  }

  Neighborhood numbered(int dimension) const;

 private:
  void receive_own_nodes() {
    const Route route(communicator_, owners_.nodes);
    std::vector<Id> ids(route.received());
    route.forward(checked_.source().node_ids.data(), ids.data());
    nodes_ = IdIndex(ids);
    owned_nodes_ = ids.size();
  }

  /// Each cell goes to its owner, and to the owners of its corners.
  void receive_first_cells() {
    const MeshSource& source = checked_.source();
    const Elements& given = source.cells;
    const std::vector<int> corner_owners = checked_.corner_owners(owners_.nodes);
    const auto visit = [&](const auto& put) {
      for (std::size_t cell = 0; cell < given.size(); ++cell) {
        const std::span ranks(&corner_owners[given.corners.starts[cell]],
                              given.corners[cell].size());
        const int owner = owners_.cells[cell];
        const Shape* mirrored =
            checked_.is_inside_out(cell) ? find_shape(source.dimension, ranks.size()) : nullptr;
        put_cell(put, owner, given, cell, owner, mirrored);
        for (std::size_t k = 0; k < ranks.size(); ++k) {
          if (ranks[k] == owner || std::ranges::count(ranks.first(k), ranks[k]) > 0) continue;
          put_cell(put, ranks[k], given, cell, owner, mirrored);
        }
      }
    };
    const auto words =
        exchange_lists(communicator_, Lists<Id>::grouped(communicator_.size(), visit)).items;
    for (const bool owned : {true, false}) {
      take_cells(words, cells_, [&](const Id* cell) {
        return (cell[owner_word] == communicator_.rank()) == owned;
      });
      cell_ends_.push_back(cells_.size());
    }
  }

  /// The corners of the first cells, with `no_index` for those that are not yet among the nodes.
  Links cell_nodes(std::size_t count) const {
    Links links{{cells_.corners.starts.begin(), cells_.corners.starts.begin() + count + 1}};
    links.items.resize(links.starts.back());
    for (std::size_t i = 0; i < links.items.size(); ++i) {
      links.items[i] = nodes_.find(cells_.corners.items[i]);
    }
    return links;
  }

  /// Makes a layer of the new nodes of the first cells, and returns them.
  std::span<const Id> add_nodes_of(std::size_t cells) {
    const std::size_t before = nodes_.size();
    nodes_ = IdIndex(nodes_.distinct(),
                     std::span(cells_.corners.items).first(cells_.corners.starts[cells]));
    return std::span(nodes_.distinct()).subspan(before);
  }

  void fetch_cells_around(std::span<const Id> nodes, const Links& stars) {
    const int ranks = communicator_.size();
    const std::vector<int> owners = checked_.nodes().fetch(nodes, owners_.nodes, -1);
    const auto asked =
        exchange_lists(communicator_, Lists<Id>::grouped(ranks, [&](const auto& put) {
                         for (std::size_t i = 0; i < nodes.size(); ++i) put(owners[i], nodes[i]);
                       }));
    const auto answers =
        exchange_lists(communicator_, Lists<Id>::grouped(ranks, [&](const auto& put) {
                         std::vector<int> sent_to(cells_.size(), -1);
                         for (int rank = 0; rank < ranks; ++rank) {
                           for (const Id node : asked[rank]) {
                             for (const Index cell : stars[nodes_.find(node)]) {
                               if (std::exchange(sent_to[cell], rank) != rank) {
                                 put_cell(put, rank, cells_, cell, -1);
                               }
                             }
                           }
                         }
                       }));

    Elements arrived;
    take_cells(answers.items, arrived, [](const Id* /*cell*/) { return true; });
    const IdIndex known(cells_.labels, arrived.labels);
    for (std::size_t i = 0; i < arrived.size(); ++i) {
      if (known.find(arrived.labels[i]) == std::ssize(cells_.labels)) cells_.copy(arrived, i);
    }
    cell_ends_.push_back(cells_.size());
  }

  const CheckedSource& checked_;
  const Owners& owners_;
  const Communicator& communicator_;
  IdIndex nodes_{{}};
  Elements cells_;
  std::size_t owned_nodes_ = 0;
  std::vector<std::size_t> cell_ends_;  ///< Of the owned cells, and then of each layer.
};

std::vector<Index> node_order(int dimension, const Links& cell_nodes, std::size_t owned,
                              std::size_t nodes) {
  const Sides edges(dimension, cell_nodes, nodes, &Shape::edges);
  std::vector<std::array<Index, 2>> pairs(edges.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const SideNodes ends = edges.nodes(edges.incidences(i)[0]);
    pairs[i] = {ends.at[0], ends.at[1]};
  }
  std::vector<Index> order = reverse_cuthill_mckee(node_neighbors(pairs, nodes), owned);
  order.resize(nodes);
  std::iota(order.begin() + static_cast<std::ptrdiff_t>(owned), order.end(), owned);
  return order;
}

Neighborhood Collector::numbered(int dimension) const {
  if (cells_.size() > std::numeric_limits<Index>::max() / 12) {
    fail(Status::unsupported, "rank {} would hold {} cells, but the limit is {}; use more ranks",
         communicator_.rank(), cells_.size(), std::numeric_limits<Index>::max() / 12);
  }
  Links corners = cell_nodes(cells_.size());
  const std::vector<Index> order = node_order(dimension, corners, owned_nodes_, nodes_.size());
  const std::vector<Index> places = inverse_order(order);
  for (Index& node : corners.items) node = places[node];

  Neighborhood result{{}, {}, {}, {}, owned_nodes_, cell_ends_.front()};
  for (const Index node : order) result.node_ids.push_back(nodes_.distinct()[node]);
  result.cell_nodes.items.reserve(corners.items.size());
  std::size_t first = 0;
  for (const std::size_t last : cell_ends_) {
    const Links by_node = Links::grouped(order.size(), [&](const auto& put) {
      for (std::size_t cell = first; cell < last; ++cell) {
        put(std::ranges::min(corners[cell]), static_cast<Index>(cell));
      }
    });
    for (const Index cell : by_node.items) {
      result.cell_ids.push_back(cells_.labels[cell]);
      result.cell_origins.push_back(cells_.origins[cell]);
      result.cell_nodes.add(corners[cell]);
    }
    first = last;
  }
  return result;
}

}  // namespace

Neighborhood collect_neighborhood(const CheckedSource& checked, const Owners& owners,
                                  Layout layout) {
  Collector collector(checked, owners);
  collector.grow(layout);
  return collector.numbered(checked.source().dimension);
}

}  // namespace weft

#include "mesh/source.h"

#include <algorithm>
#include <utility>

#include "parallel/route.h"

namespace weft {
namespace {

/// Where this rank's items for each rank start, under an even split of all.
std::vector<std::size_t> even_starts(const Communicator& communicator, std::size_t count) {
  const auto offsets = communicator.offsets(static_cast<std::int64_t>(count));
  std::vector<std::size_t> starts{0};
  for (int rank = 0; rank < communicator.size(); ++rank) {
    const Share share(offsets.back(), rank, communicator.size());
    starts.push_back(std::clamp<std::int64_t>(share.last - offsets[communicator.rank()], 0,
                                              static_cast<std::int64_t>(count)));
  }
  return starts;
}

template <class T>
void send_runs(const Communicator& communicator, const std::vector<std::size_t>& starts,
               std::vector<T>& items) {
  items = exchange_lists(communicator, Lists<T>{starts, std::move(items)}).items;
}

void share_elements(const Communicator& communicator, Elements& elements) {
  std::vector<std::size_t> starts = even_starts(communicator, elements.size());
  std::vector<std::uint8_t> sizes(elements.size());
  for (std::size_t i = 0; i < sizes.size(); ++i) sizes[i] = elements.corners[i].size();
  send_runs(communicator, starts, sizes);
  send_runs(communicator, starts, elements.labels);
  send_runs(communicator, starts, elements.origins);
  for (std::size_t& start : starts) start = elements.corners.starts[start];
  send_runs(communicator, starts, elements.corners.items);
  elements.corners.starts = {0};
  for (const std::uint8_t size : sizes) {
    elements.corners.starts.push_back(elements.corners.starts.back() + size);
  }
}

}  // namespace

std::string describe_origin(Origin origin) {
  return origin > 0 ? format("line {}", origin) : format("byte {}", -origin);
}

void refuse_at(const std::string& path, Origin origin, const std::string& cause) {
  fail(Status::bad_file, "{}, {}: {}", path, describe_origin(origin), cause);
}

void refuse_item(const std::string& path, std::span<const Origin> origins, std::size_t i,
                 const std::string& cause) {
  if (path.empty()) throw Error(Status::bad_argument, cause);
  refuse_at(path, origins[i], cause);
}

std::size_t marker_index(std::vector<std::string>& markers, const std::string& name) {
  const std::size_t index = std::ranges::find(markers, name) - markers.begin();
  if (index == markers.size()) markers.push_back(name);
  return index;
}

std::string list_ids(std::span<const Id> ids) {
  std::string text;
  for (std::size_t i = 0; i < ids.size(); ++i) {
    if (i > 0) text += i + 1 < ids.size() ? ", " : " and ";
    text += std::to_string(ids[i]);
  }
  return text;
}

void share_nodes_evenly(const Communicator& communicator, MeshSource& source) {
  const auto share = [&](auto& items) {
    send_runs(communicator, even_starts(communicator, items.size()), items);
  };
  share(source.node_ids);
  share(source.positions);
  share(source.node_origins);
}

void share_evenly(const Communicator& communicator, MeshSource& source) {
  if (communicator.size() == 1) return;
  share_nodes_evenly(communicator, source);
  share_elements(communicator, source.cells);
  share_elements(communicator, source.faces);
}

}  // namespace weft

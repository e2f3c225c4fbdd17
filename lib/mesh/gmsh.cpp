#include "mesh/gmsh.h"

#include <algorithm>
#include <cstdlib>
#include <limits>

#include "base/random.h"
#include "io/input_file.h"
#include "io/text_fields.h"
#include "mesh/read_mesh.h"
#include "parallel/gather.h"
#include "parallel/route.h"

namespace weft {
namespace {

/// A group's tag is negated where its entity is turned round.
std::int64_t unsigned_group(std::int64_t tag) {
  return std::abs(std::max(tag, -std::numeric_limits<std::int64_t>::max()));
}

/// Whether the word after the version, in a file that starts as Gmsh's do, is 1.
bool is_binary_gmsh(const std::string& path) {
  const std::string start = InputFile(path).peek(0, 64);
  const std::size_t line = start.find('\n');
  if (!start.starts_with("$MeshFormat") || line == std::string::npos) return false;
  const std::size_t blank = start.find(' ', line);
  return blank != std::string::npos && start.compare(blank, 3, " 1 ") == 0 &&
         start.find('\n', line + 1) > blank;
}

/// Version 2.2 lists a cell once for each of its groups. This keeps the first.
Elements without_repeated_cells(const Communicator& communicator, const Elements& cells) {
  using Print = std::pair<Id, std::uint64_t>;
  struct Sent {
    Id least;
    std::uint64_t hash;
  };
  std::vector<Sent> prints(cells.size());
  std::vector<int> keepers(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    prints[i] = {std::ranges::min(cells.corners[i]), 0};
    for (const Id node : cells.corners[i]) prints[i].hash += random_bits(0, node);
    keepers[i] = keeper_of(prints[i].least, communicator.size());
  }
  const Route route(communicator, keepers);
  const Buffer<Sent> arrived = route.forward([&](std::size_t i) { return prints[i]; });
  std::vector<std::pair<Print, std::size_t>> sorted(arrived.size());
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    sorted[i] = {{arrived[i].least, arrived[i].hash}, i};
  }
  std::ranges::sort(sorted);
  std::vector<std::uint8_t> is_first(sorted.size(), 1);
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    if (sorted[i].first == sorted[i - 1].first) is_first[sorted[i].second] = 0;
  }
  Elements kept;
  route.back(std::span<const std::uint8_t>(is_first), [&](std::size_t i, std::uint8_t first) {
    if (first != 0) kept.copy(cells, i);
  });
  return kept;
}

}  // namespace

GmshBlock GmshBlock::read(GmshNumbers& numbers) {
  return {numbers.integer("the block's dimension"), numbers.integer("the block's entity"),
          numbers.integer("the block's type"), numbers.size("the block's count")};
}

GmshContent::GmshContent(const Communicator& communicator, std::string path)
    : communicator_(communicator) {
  source_.path = std::move(path);
}

void GmshContent::read_version(Words words) {
  const double version = words.real("the version");
  version_2_ = version >= 2 && version < 2.25;
  if (!version_2_ && version != 4.1) {
    refuse_line(path(), words.line(),
                "the format's version is {}; save the mesh with gmsh -format msh41 or msh22",
                version);
  }
  if (words.integer("the file type") != 0 && words.integer("the data size") != 8) {
    refuse_line(path(), words.line(), "a binary file must have the data size 8; save it as text");
  }
}

void GmshContent::read_name(Words words) {
  const std::int64_t dimension = words.integer("the group's dimension");
  const std::int64_t tag = unsigned_group(words.integer("the group's tag"));
  std::string_view name = words.rest();
  if (name.size() >= 2 && name.starts_with('"') && name.ends_with('"')) {
    name = trimmed(name.substr(1, name.size() - 2));
  }
  if (!name.empty()) names_[{dimension, tag}] = name;
}

void GmshContent::read_entities(GmshNumbers& numbers, bool partitioned) {
  if (partitioned) {
    numbers.size("the number of parts");
    for (auto ghosts = numbers.size("the number of ghost entities"); ghosts > 0; --ghosts) {
      numbers.integer("a ghost entity");
      numbers.integer("a ghost entity's part");
    }
  }
  std::array<std::int64_t, 4> counts{};
  for (std::int64_t& count : counts) count = numbers.size("a number of entities");
  for (int dimension = 0; dimension < 4; ++dimension) {
    for (std::int64_t i = 0; i < counts[dimension]; ++i) {
      read_entity(numbers, dimension, partitioned);
    }
  }
}

void GmshContent::read_entity(GmshNumbers& numbers, int dimension, bool partitioned) {
  const auto read_list = [&](std::string_view count_name, std::string_view item_name) {
    std::vector<std::int64_t> list;
    for (auto left = numbers.size(count_name); left > 0; --left) {
      list.push_back(numbers.integer(item_name));
    }
    return list;
  };
  const std::int64_t tag = numbers.integer("an entity's tag");
  bool between_parts = false;
  if (partitioned) {
    between_parts = numbers.integer("the dimension of an entity's parent") > dimension;
    numbers.integer("an entity's parent");
    read_list("an entity's number of parts", "an entity's part");
  }
  numbers.skip_reals(dimension == 0 ? 3 : 6);
  auto groups = read_list("an entity's number of groups", "an entity's group");
  if (groups.size() > most_markers_of_face) {
    refuse_file(path(), "entity {} of dimension {} is in {} groups, which passes the limit of {}",
                tag, dimension, groups.size(), most_markers_of_face);
  }
  if (dimension > 0) read_list("an entity's number of bounds", "an entity's bound");
  for (std::int64_t& group : groups) group = unsigned_group(group);
  if (!between_parts) entity_groups_[{dimension, tag}] = std::move(groups);
}

GmshType GmshContent::type(std::int64_t number, Origin origin) const {
  constexpr std::array<GmshType, 19> types{{
      {1, 2, 2}, {2, 3, 3}, {2, 4, 4},  {3, 4, 4},  {3, 8, 8},  {3, 6, 6},  {3, 5, 5},
      {1, 2, 3}, {2, 3, 6}, {2, 4, 9},  {3, 4, 10}, {3, 8, 27}, {3, 6, 18}, {3, 5, 14},
      {0, 1, 1}, {2, 4, 8}, {3, 8, 20}, {3, 6, 15}, {3, 5, 13},
  }};
  if (number < 1 || number > std::ssize(types)) {
    refuse_at(path(), origin,
              format("the element type {} is unknown, or of an order above 2; mesh with gmsh "
                     "-order 1",
                     number));
  }
  return types[number - 1];
}

void GmshContent::check_total(std::int64_t said, std::int64_t found, Origin origin) const {
  if (said == found) return;
  refuse_at(path(), origin, format("the count is {}, but the section has {}", said, found));
}

void GmshContent::add_tag(Id tag, Origin origin) {
  source_.node_ids.push_back(tag);
  source_.node_origins.push_back(origin);
}

void GmshContent::add_element(int dimension, Id tag, std::int64_t set, std::span<const Id> corners,
                              Origin origin) {
  elements_[dimension].add(tag, corners);
  elements_[dimension].origins.push_back(origin);
  sets_[dimension].push_back(set);
}

std::vector<std::int64_t> GmshContent::groups_of(int dimension, std::int64_t set) const {
  if (version_2_) return std::vector(set == 0 ? 0 : 1, unsigned_group(set));
  const auto found = entity_groups_.find({dimension, set});
  return found == entity_groups_.end() ? std::vector<std::int64_t>() : found->second;
}

/// The markers are the groups that have faces, by rising tag.
void GmshContent::mark_faces() {
  const int dimension = source_.dimension - 1;
  Elements& faces = source_.faces;
  for (std::size_t i = 0; i < elements_[dimension].size(); ++i) {
    for (const std::int64_t group : groups_of(dimension, sets_[dimension][i])) {
      faces.copy(elements_[dimension], i);
      faces.labels.back() = group;
    }
  }
  std::map<std::int64_t, Id> markers;
  for (const auto group : gather(communicator_, IdIndex(faces.labels).distinct())) {
    markers[group] = 0;
  }
  if (markers.size() > most_file_markers) {
    refuse_file(path(), "the faces are in {} physical groups, which passes the limit of {}",
                markers.size(), most_file_markers);
  }
  for (auto& [group, marker] : markers) {
    const auto name = names_.find({dimension, group});
    marker = static_cast<Id>(
        marker_index(source_.markers, name != names_.end() ? name->second : std::to_string(group)));
  }
  for (Id& label : faces.labels) label = markers[label];
}

MeshSource GmshContent::finish() && {
  int highest = 3;
  while (highest > 0 && elements_[highest].size() == 0) --highest;
  source_.dimension = static_cast<int>(communicator_.max(highest));
  if (source_.dimension < 2) {
    refuse_file(path(),
                "the file has no cells; where there are groups, Gmsh saves only their elements, so "
                "add a Physical Surface or Physical Volume, and mesh with gmsh -2 or -3");
  }
  Elements& cells = elements_[source_.dimension];
  source_.cells = version_2_ ? without_repeated_cells(communicator_, cells) : std::move(cells);
  mark_faces();
  return std::move(source_);
}

MeshSource read_gmsh(const Communicator& communicator, const std::string& path) {
  GmshContent content(communicator, path);
  if (!communicator.all_equal(InputFile(path).size())) {
    refuse_file(path, "the ranks see files of different sizes; all must read the same file");
  }
  if (is_binary_gmsh(path)) {
    read_gmsh_binary(content);
  } else {
    read_gmsh_text(content);
  }
  return std::move(content).finish();
}

}  // namespace weft

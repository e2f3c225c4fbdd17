// SU2's text format: lines of KEYWORD= value, some of which are followed by a run of records.
#include <algorithm>
#include <array>
#include <optional>

#include "base/plural.h"
#include "io/input_file.h"
#include "io/text_fields.h"
#include "io/text_records.h"
#include "mesh/read_mesh.h"
#include "mesh/shapes.h"

namespace weft {
namespace {

struct Keyword {
  std::string name;   ///< In lower case.
  std::string value;  ///< What follows the equals sign.
  std::int64_t line;
  std::int64_t first, count;  ///< The records before the next keyword.
  bool ends_file;
};

std::vector<Keyword> find_keywords(const Records& records) {
  const auto copies =
      records.gather_if([](std::string_view text) { return text.find('=') != text.npos; });
  std::vector<Keyword> keywords;
  for (std::size_t i = 0; i < copies.size(); ++i) {
    const std::string_view text = copies[i].text;
    const std::size_t sign = text.find('=');
    const bool last = i + 1 == copies.size();
    const std::int64_t first = copies[i].record + 1;
    keywords.push_back({normal_word(trimmed(text.substr(0, sign))),
                        std::string(trimmed(text.substr(sign + 1))), copies[i].line, first,
                        (last ? records.total() : copies[i + 1].record) - first, last});
  }
  return keywords;
}

class Su2Reader {
 public:
  Su2Reader(const Records& records, Id first_id)
      : records_(records), path_(records.path()), first_id_(first_id) {}

  MeshSource read(std::int64_t zone) && {
    source_.path = path_;
    keywords_ = of_zone(find_keywords(records_), zone);
    for (const Keyword& keyword : keywords_) check(keyword);
    const Keyword& dimension = only("ndime", "NDIME");
    const std::int64_t axes = value(dimension).integer("NDIME");
    if (axes != 2 && axes != 3) {
      refuse_line(path_, dimension.line, "NDIME is {}, but must be 2 or 3", axes);
    }
    source_.dimension = static_cast<int>(axes);

    const Keyword& cells = only("nelem", "NELEM");
    const Keyword& points = only("npoin", "NPOIN");
    if (cells.count == 0) refuse_line(path_, cells.line, "the mesh has no elements");
    nodes_ = points.count;
    const std::vector<const Keyword*> markers = find_markers();
    records_.for_each(cells.first, cells.count, [&](std::int64_t i, Words words) {
      read_element(words, source_.dimension, first_id_ + i, source_.cells);
    });
    records_.for_each(points.first, points.count,
                      [&](std::int64_t i, Words words) { read_point(words, first_id_ + i); });
    for (const Keyword* tag : markers) {
      const Id marker = marker_index(source_.markers, tag[0].value);
      records_.for_each(tag[1].first, tag[1].count, [&](std::int64_t /*i*/, Words words) {
        read_element(words, source_.dimension - 1, marker, source_.faces);
      });
    }
    return std::move(source_);
  }

 private:
  Words value(const Keyword& keyword) const { return {path_, keyword.line, keyword.value}; }

  /// The keywords of one zone, with those that come before all zones.
  std::vector<Keyword> of_zone(const std::vector<Keyword>& all, std::int64_t zone) const {
    std::int64_t present = 0;
    std::vector<Keyword> chosen;
    for (const Keyword& keyword : all) {
      if (keyword.name == "nzone" && zone == 0 && value(keyword).count("NZONE") > 1) {
        refuse_line(path_, keyword.line,
                    "the file has {} zones (NZONE); set the key zone to the one to read, from 1",
                    keyword.value);
      }
      if (keyword.name == "izone") ++present;
      if (present == 0 || present == zone || zone == 0) chosen.push_back(keyword);
    }
    if (zone > std::max<std::int64_t>(present, 1)) {
      refuse_file(path_, "the key zone is {}, but the file has only {}", zone,
                  std::max<std::int64_t>(present, 1));
    }
    return chosen;
  }

  /// Checks that as many records follow a keyword as it says.
  void check(const Keyword& keyword) {
    const std::string& name = keyword.name;
    if (name.starts_with("ffd_") || name.starts_with("periodic_") || name == "nperiodic") return;
    if (name == "aoa_offset") source_.angle_offset = value(keyword).real("AOA_OFFSET");
    if (name == "aos_offset" && value(keyword).real("AOS_OFFSET") != 0) {
      refuse_line(path_, keyword.line, "AOS_OFFSET asks for a sideslip; turn the mesh instead");
    }
    if (is_tag(keyword) && normal_word(keyword.value) == "send_receive") {
      refuse_line(path_, keyword.line,
                  "SEND_RECEIVE markers belong to an old partitioned or periodic mesh, which "
                  "cannot be read; export the mesh again without them");
    }
    const bool counts = name == "nelem" || name == "npoin" || name == "marker_elems";
    if (!counts && keyword.count > 0) {
      refuse_line(path_, keyword.line, "{} is followed by {} outside any section", excerpt(name),
                  counted(keyword.count, "line"));
    }
    const std::int64_t said = counts ? value(keyword).count("the count") : 0;
    if (said == keyword.count) return;
    const bool cut = keyword.ends_file && said > keyword.count;
    refuse_line(path_, keyword.line, "the count is {}, but {}{}", said,
                following(keyword.count, "line"),
                cut ? "; the count is wrong, or the file is cut short" : " in this section");
  }

  static bool is_tag(const Keyword& keyword) {
    return keyword.name == "marker_tag" || keyword.name == "markertag";
  }

  const Keyword& only(std::string_view name, std::string_view shown) const {
    const auto found = std::ranges::find(keywords_, name, &Keyword::name);
    if (found == keywords_.end()) {
      if (keywords_.empty()) refuse_file(path_, "there is no {}=, so this is no SU2 mesh", shown);
      refuse_line(path_, keywords_.back().line,
                  "this is the last section, and there is no {}=; the file may be cut short",
                  shown);
    }
    const auto again = std::ranges::find(found + 1, keywords_.end(), name, &Keyword::name);
    if (again != keywords_.end()) {
      refuse_line(path_, again->line, "{} was already given on line {}", shown, found->line);
    }
    return *found;
  }

  /// The MARKER_TAG keywords, each of which is followed by its MARKER_ELEMS.
  std::vector<const Keyword*> find_markers() const {
    std::vector<const Keyword*> tags;
    for (std::size_t i = 0; i < keywords_.size(); ++i) {
      const Keyword& keyword = keywords_[i];
      if (keyword.name == "marker_elems" && (i == 0 || !is_tag(keywords_[i - 1]))) {
        refuse_line(path_, keyword.line, "MARKER_ELEMS has no MARKER_TAG before it");
      }
      if (!is_tag(keyword)) continue;
      if (keyword.value.empty()) refuse_line(path_, keyword.line, "MARKER_TAG has no name");
      if (i + 1 == keywords_.size() || keywords_[i + 1].name != "marker_elems") {
        refuse_line(path_, keyword.line,
                    "MARKER_TAG has no MARKER_ELEMS after it; the file may be cut short");
      }
      tags.push_back(&keyword);
    }
    const Keyword& markers = only("nmark", "NMARK");
    const std::int64_t said = value(markers).count("NMARK");
    if (said != std::ssize(tags)) {
      refuse_line(path_, markers.line, "NMARK is {}, but {}{}", said,
                  following(tags.size(), "marker"),
                  said > std::ssize(tags) ? "; the file may be cut short" : "");
    }
    if (tags.size() > most_file_markers) {
      refuse_line(path_, markers.line, "NMARK is {}, which passes the limit of {}", said,
                  most_file_markers);
    }
    return tags;
  }

  void read_point(Words words, Id id) {
    constexpr std::array<std::string_view, 3> names{"x", "y", "z"};
    Vec3 position{0, 0, 0};
    for (int axis = 0; axis < source_.dimension; ++axis) position[axis] = words.real(names[axis]);
    source_.node_ids.push_back(id);
    source_.positions.push_back(position);
    source_.node_origins.push_back(words.line());
  }

  void read_element(Words words, int dimension, Id label, Elements& elements) const {
    const std::int64_t type = words.integer("the element's type");
    const auto shapes = all_shapes();
    const auto shape = std::ranges::find(
        shapes, type, [](const Shape& known) { return static_cast<std::int64_t>(known.vtk_type); });
    if (shape == shapes.end()) {
      refuse_line(path_, words.line(),
                  "the element's type is {}, which is {}; the types are 3, 5, 9, 10, 12, 13 and 14",
                  type, type >= 100 ? "of high order" : "unknown");
    }
    if (shape->dimension != dimension) {
      refuse_line(path_, words.line(), "a {} cannot be a {} of a mesh with NDIME= {}", shape->name,
                  dimension == source_.dimension ? "cell" : "marker's face", source_.dimension);
    }
    for (std::size_t k = 0; k < shape->corners; ++k) {
      const std::int64_t node = words.integer("a node of the element");
      if (node < 0 || node >= nodes_) {
        refuse_line(path_, words.line(), "the element names node {}, but the file has {}, from 0",
                    node, counted(nodes_, "node"));
      }
      elements.corners.items.push_back(first_id_ + node);
    }
    elements.corners.close();
    elements.labels.push_back(label);
    elements.origins.push_back(words.line());
  }

  const Records& records_;
  const std::string& path_;
  Id first_id_;
  std::vector<Keyword> keywords_;
  std::int64_t nodes_ = 0;
  MeshSource source_;
};

}  // namespace

MeshSource read_su2(const Communicator& communicator, const std::string& path, std::int64_t zone,
                    Id first_id) {
  return Su2Reader(Records(communicator, path, "%"), first_id).read(zone);
}

}  // namespace weft

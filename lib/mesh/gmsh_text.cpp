// Gmsh's text form, in which each node and each element has a line of its own.
#include <algorithm>
#include <optional>

#include "base/plural.h"
#include "io/input_file.h"
#include "io/text_fields.h"
#include "mesh/gmsh.h"
#include "mesh/shapes.h"
#include "parallel/gather.h"

namespace weft {
namespace {

/// The records between $Name and $EndName.
struct Section {
  std::string name;  ///< In lower case, without the dollar.
  std::int64_t line;
  std::int64_t first, count;
};

std::vector<Section> find_sections(const Records& records) {
  const auto marks = records.gather_if([](std::string_view text) { return text[0] == '$'; });
  std::vector<Section> sections;
  for (auto mark = marks.begin(); mark != marks.end(); ++mark) {
    const std::string name = normal_word(mark->text).substr(1);
    const std::string ending = "$end" + name;
    const auto end = std::find_if(mark, marks.end(), [&](const Records::Copy& other) {
      return normal_word(other.text) == ending;
    });
    if (end == marks.end()) {
      refuse_line(records.path(), mark->line,
                  "the section {} has no end; the file may be cut short", excerpt(mark->text));
    }
    sections.push_back({name, mark->line, mark->record + 1, end->record - mark->record - 1});
    mark = end;
  }
  return sections;
}

/// The numbers of some lines, wherever those end.
class TextNumbers final : public GmshNumbers {
 public:
  explicit TextNumbers(std::vector<Words> lines) : lines_(std::move(lines)) {}

  std::int64_t integer(std::string_view what) override { return next().integer(what); }
  std::int64_t size(std::string_view what) override { return next().count(what); }

  /// The box of an empty entity is written with numbers that overflow.
  void skip_reals(int count) override {
    for (; count > 0; --count) next().word("a coordinate");
  }

 private:
  Words& next() {
    while (lines_[line_].empty() && line_ + 1 < lines_.size()) ++line_;
    return lines_[line_];
  }

  std::vector<Words> lines_;
  std::size_t line_ = 0;
};

class TextReader {
 public:
  explicit TextReader(GmshContent& content)
      : content_(content), path_(content.path()), records_(content.communicator(), path_) {}

  void read() {
    const std::vector<Section> sections = find_sections(records_);
    const auto version = std::ranges::find(sections, "meshformat", &Section::name);
    if (version == sections.end()) {
      refuse_file(path_, "there is no $MeshFormat, so this is no Gmsh mesh of version 2.2 or 4.1");
    }
    content_.read_version(records_.words(lines_of(*version, 1)[0]));
    for (const Section& section : sections) read(section);
    if (std::ranges::count(sections, "elements", &Section::name) == 0) {
      refuse_line(path_, sections.back().line,
                  "this is the last section, and there is no $Elements; the file may be cut short");
    }
  }

 private:
  /// The first lines of a section, on all ranks.
  std::vector<Records::Copy> lines_of(const Section& section, std::int64_t count) const {
    if (section.count == 0) refuse_line(path_, section.line, "the section is empty");
    return records_.gather_run(section.first, count);
  }

  void read(const Section& section) {
    const std::string& name = section.name;
    if (name == "physicalnames") {
      const auto lines = lines_of(section, section.count);
      check_count(section);
      for (std::size_t i = 1; i < lines.size(); ++i) content_.read_name(records_.words(lines[i]));
    } else if ((name == "entities" || name == "partitionedentities") && !content_.is_version_2()) {
      const auto copies = lines_of(section, section.count);
      std::vector<Words> lines;
      for (const Records::Copy& copy : copies) lines.push_back(records_.words(copy));
      TextNumbers numbers(std::move(lines));
      content_.read_entities(numbers, name != "entities");
    } else if (name == "nodes" || name == "parametricnodes") {
      content_.is_version_2() ? read_node_list(section) : read_node_blocks(section);
    } else if (name == "elements") {
      content_.is_version_2() ? read_element_list(section) : read_element_blocks(section);
    }
  }

  void check_count(const Section& section) const {
    const Records::Copy head = lines_of(section, 1)[0];
    content_.check_total(records_.words(head).count("the count"), section.count - 1, head.line);
  }

  void read_position(Words& words) {
    content_.add_position({words.real("x"), words.real("y"), words.real("z")});
  }

  void read_nodes_of_element(Words& words, GmshType type, Id tag, std::int64_t set) {
    std::array<Id, most_corners> corners{};
    for (int k = 0; k < type.nodes; ++k) {
      const Id node = words.integer("a node of the element");
      if (k < type.corners) corners[k] = node;
    }
    if (!words.empty()) {
      refuse_line(path_, words.line(), "the element has more than the {} of its type",
                  counted(type.nodes, "node"));
    }
    content_.add_element(type.dimension, tag, set, std::span(corners).first(type.corners),
                         words.line());
  }

  void read_node_list(const Section& section) {
    check_count(section);
    records_.for_each(section.first + 1, section.count - 1, [&](std::int64_t /*i*/, Words words) {
      content_.add_tag(words.integer("the node's tag"), words.line());
      read_position(words);
    });
  }

  void read_element_list(const Section& section) {
    check_count(section);
    records_.for_each(section.first + 1, section.count - 1, [&](std::int64_t /*i*/, Words words) {
      const Id tag = words.integer("the element's tag");
      const GmshType type = content_.type(words.integer("the element's type"), words.line());
      const std::int64_t tags = words.count("the number of tags");
      const std::int64_t group = tags > 0 ? words.integer("the element's group") : 0;
      for (std::int64_t k = 1; k < tags; ++k) words.integer("a tag of the element");
      read_nodes_of_element(words, type, tag, group);
    });
  }

  /// Each head tells where the next one is, so the ranks that hold one follow the chain in turn.
  std::vector<GmshBlock> find_blocks(const Section& section, std::int64_t lines_per_item) const {
    const Communicator& communicator = content_.communicator();
    const Records::Copy head = lines_of(section, 1)[0];
    const std::int64_t end = section.first + section.count;
    std::int64_t next = section.first + 1;
    std::vector<GmshBlock> blocks;
    while (next < end) {
      const std::int64_t start = next;
      while (next < end && records_.holds(next)) {
        TextNumbers numbers({records_.words(next)});
        GmshBlock& block = blocks.emplace_back(GmshBlock::read(numbers));
        block.origin = records_.words(next).line();
        block.start = next + 1;
        if (block.count > (end - block.start) / lines_per_item) {
          refuse_line(path_, block.origin, "the block's count is {}, but only {}", block.count,
                      following(end - block.start, "line"));
        }
        next = block.start + block.count * lines_per_item;
      }
      next = start + communicator.sum(next - start);
    }
    blocks = gather(communicator, blocks);
    Words words = records_.words(head);
    const std::int64_t block_count = words.count("the number of blocks");
    content_.check_total(block_count, std::ssize(blocks), head.line);
    content_.check_total(words.count("the count"),
                         (section.count - 1 - block_count) / lines_per_item, head.line);
    return blocks;
  }

  void read_node_blocks(const Section& section) {
    for (const GmshBlock& block : find_blocks(section, 2)) {
      records_.for_each(block.start, 2 * block.count, [&](std::int64_t i, Words words) {
        if (i >= block.count) return read_position(words);
        content_.add_tag(words.integer("the node's tag"), words.line());
        if (!words.empty()) {
          refuse_line(path_, words.line(), "a node's tag should stand alone here");
        }
      });
    }
  }

  void read_element_blocks(const Section& section) {
    for (const GmshBlock& block : find_blocks(section, 1)) {
      const GmshType type = content_.type(block.kind, block.origin);
      records_.for_each(block.start, block.count, [&](std::int64_t /*i*/, Words words) {
        const Id tag = words.integer("the element's tag");
        read_nodes_of_element(words, type, tag, block.entity);
      });
    }
  }

  GmshContent& content_;
  const std::string& path_;
  Records records_;
};

}  // namespace

void read_gmsh_text(GmshContent& content) { TextReader(content).read(); }

}  // namespace weft

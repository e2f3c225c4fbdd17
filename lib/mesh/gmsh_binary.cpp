// Gmsh's binary form. Every rank follows the heads, and decodes its own share of the items.
#include <algorithm>
#include <bit>
#include <cstring>

#include "base/plural.h"
#include "io/input_file.h"
#include "io/text_fields.h"
#include "mesh/gmsh.h"
#include "mesh/shapes.h"

namespace weft {
namespace {

constexpr std::size_t longest_text = 4096;  // In bytes, of a line between the numbers.

/// A place in a file, with a window of the bytes around it.
class BinaryCursor final : public GmshNumbers {
 public:
  explicit BinaryCursor(const std::string& path) : file_(path) {}

  std::int64_t position() const { return position_; }
  Origin origin() const { return -position_; }
  std::int64_t left() const { return file_.size() - position_; }
  void seek(std::int64_t position) { position_ = position; }
  void swap_bytes() { swapped_ = !swapped_; }

  [[noreturn]] void refuse(const std::string& cause) const {
    refuse_at(file_.path(), origin(), cause);
  }

  std::int64_t integer(std::string_view what) override { return take<std::int32_t>(what); }

  std::int64_t size(std::string_view what) override {
    const auto value = take<std::int64_t>(what);
    if (value < 0) refuse(format("{} is {}", what, static_cast<std::uint64_t>(value)));
    return value;
  }

  void skip_reals(int count) override { skip(count, sizeof(double)); }

  Vec3 point() {
    const Vec3 at{take<double>("x"), take<double>("y"), take<double>("z")};
    if (!is_finite(at)) refuse("a node's position is not finite");
    return at;
  }

  void skip(std::int64_t count, std::int64_t item_bytes) {
    if (count < 0 || count > left() / item_bytes) {
      refuse(
          format("{} of {} bytes should follow, but the file ends after {}; the count is wrong, "
                 "or the file is cut short",
                 counted(count, "item"), item_bytes, counted(left(), "byte")));
    }
    position_ += count * item_bytes;
  }

  /// The next line that is not blank, or nothing at the end of the file.
  std::string line() {
    std::string text;
    while (left() > 0) {
      const char letter = take<char>("");
      if (letter == '\n' && !trimmed(text).empty()) break;
      if (letter == '\n') text.clear();
      if (letter != '\n' && letter != '\r') text += letter;
      if (text.size() <= longest_text) continue;
      refuse(format("a line of text passes the limit of {} bytes; a count before it may be wrong",
                    longest_text));
    }
    return std::string(trimmed(text));
  }

  /// Moves to the next place where this text starts. Returns false if there is none.
  bool find(std::string_view text) {
    while (left() >= std::ssize(text)) {
      cover(std::ssize(text));
      const std::size_t at = window_.find(text, position_ - start_);
      const bool found = at != std::string::npos;
      position_ = start_ + static_cast<std::int64_t>(found ? at : window_.size() - text.size() + 1);
      if (found) return true;
    }
    return false;
  }

 private:
  static constexpr std::int64_t window_bytes = 1 << 16;

  /// Moves the window, unless it holds the next bytes.
  void cover(std::int64_t bytes) {
    if (position_ >= start_ && position_ + bytes <= start_ + std::ssize(window_)) return;
    window_ = file_.peek(start_ = position_, window_bytes);
  }

  template <class Number>
  Number take(std::string_view what) {
    constexpr std::int64_t width = sizeof(Number);
    if (left() < width) refuse(format("the file is cut short where {} should be", what));
    cover(width);
    std::array<char, width> bytes{};
    std::memcpy(bytes.data(), &window_[position_ - start_], width);
    if (swapped_) std::ranges::reverse(bytes);
    position_ += width;
    return std::bit_cast<Number>(bytes);
  }

  InputFile file_;
  std::string window_;
  std::int64_t start_ = 0;  ///< Of the window.
  std::int64_t position_ = 0;
  bool swapped_ = false;
};

class BinaryReader {
 public:
  explicit BinaryReader(GmshContent& content) : content_(content), file_(content.path()) {}

  void read() {
    bool has_elements = false;
    for (std::string mark = file_.line(); !mark.empty(); mark = file_.line()) {
      if (mark[0] != '$') file_.refuse(format("{} is not the start of a section", excerpt(mark)));
      const Origin origin = file_.origin();
      const std::string end = "$End" + mark.substr(1);
      const bool known = read_section(mark);
      if ((!known && !file_.find(end)) || file_.line() != end) {
        refuse_at(content_.path(), origin,
                  format("the section {} does not end where it should; a count is wrong, or the "
                         "file is cut short",
                         excerpt(mark)));
      }
      has_elements = has_elements || mark == "$Elements";
    }
    if (!has_elements) file_.refuse("there is no $Elements; the file may be cut short");
  }

 private:
  bool read_section(const std::string& mark) {
    const bool old = content_.is_version_2();
    if (mark == "$MeshFormat") {
      read_format();
    } else if (mark == "$PhysicalNames") {
      for (auto left = text_count(); left > 0; --left) read_name();
    } else if (mark == "$Entities" || mark == "$PartitionedEntities") {
      content_.read_entities(file_, mark != "$Entities");
    } else if (mark == "$Nodes" || mark == "$ParametricNodes") {
      old ? read_node_list(mark != "$Nodes") : read_blocks(&BinaryReader::read_node_block);
    } else if (mark == "$Elements") {
      old ? read_element_list() : read_blocks(&BinaryReader::read_element_block);
    } else {
      return false;
    }
    return true;
  }

  /// Reads a line of text. Lines cannot be counted here, so a fault is named by its byte.
  template <class Read>
  void read_text(std::string_view what, const Read& read_words) {
    const Origin origin = file_.origin();
    const std::string text = file_.line();
    try {
      read_words(Words(content_.path(), 0, text));
    } catch (const Error&) {
      refuse_at(content_.path(), origin,
                format("{} is not {}; the file is damaged or cut short", excerpt(text), what));
    }
  }

  void read_name() {
    read_text("a group's name", [&](Words words) { content_.read_name(words); });
  }

  std::int64_t text_count() {
    std::int64_t count = 0;
    read_text("a count", [&](Words words) { count = words.count(""); });
    require_room(count);
    return count;
  }

  void require_room(std::int64_t count) const {
    if (count <= file_.left() / 4) return;
    file_.refuse(
        format("the count is {}, but only {} bytes follow; it is wrong, or the file is cut "
               "short",
               count, file_.left()));
  }

  void read_format() {
    content_.read_version(Words(content_.path(), 2, file_.line()));
    const std::int64_t one = file_.integer("the number 1");
    if (one == 1 << 24) {
      file_.swap_bytes();
    } else if (one != 1) {
      file_.refuse("the number 1, which shows the order of the bytes, is missing");
    }
  }

  Share my_share(std::int64_t total) const {
    return {total, content_.communicator().rank(), content_.communicator().size()};
  }

  /// Those of `count` items, with `before` ahead of them, that are in a share, counted from 0.
  static std::pair<std::int64_t, std::int64_t> overlap(Share share, std::int64_t before,
                                                       std::int64_t count) {
    return {std::clamp<std::int64_t>(share.first - before, 0, count),
            std::clamp<std::int64_t>(share.last - before, 0, count)};
  }

  /// Calls `read_item` at each of this rank's items in a run, and moves past the run.
  template <class Read>
  void read_run(Share share, std::int64_t before, std::int64_t count, std::int64_t item_bytes,
                const Read& read_item) {
    const std::int64_t start = file_.position();
    file_.skip(count, item_bytes);
    const auto [first, last] = overlap(share, before, count);
    for (std::int64_t i = first; i < last; ++i) {
      file_.seek(start + i * item_bytes);
      read_item(file_.origin());
    }
    file_.seek(start + count * item_bytes);
  }

  void read_node_list(bool parametric) {
    const std::int64_t total = text_count();
    const Share share = my_share(total);
    const auto read_node = [&](Origin origin) {
      content_.add_tag(file_.integer("a node's tag"), origin);
      content_.add_position(file_.point());
    };
    constexpr std::int64_t node_bytes = 4 + 3 * 8;
    if (!parametric) return read_run(share, 0, total, node_bytes, read_node);
    for (std::int64_t i = 0; i < total; ++i) {
      read_run(share, i, 1, node_bytes, read_node);
      const std::int64_t dimension = file_.integer("a node's dimension");
      file_.integer("a node's entity");
      if (dimension == 1 || dimension == 2) file_.skip_reals(static_cast<int>(dimension));
    }
  }

  void read_element_list() {
    const std::int64_t total = text_count();
    const Share share = my_share(total);
    const Origin head = file_.origin();
    std::int64_t before = 0;
    while (before < total) {
      const Origin run = file_.origin();
      const GmshType type = content_.type(file_.integer("an element's type"), run);
      const std::int64_t count = file_.integer("a number of elements");
      const std::int64_t tags = file_.integer("a number of tags");
      if (tags < 0) file_.refuse(format("the number of tags is {}", tags));
      read_run(share, before, count, 4 * (1 + tags + type.nodes), [&](Origin origin) {
        const Id tag = file_.integer("an element's tag");
        const std::int64_t group = tags > 0 ? file_.integer("an element's group") : 0;
        file_.skip(std::max<std::int64_t>(tags - 1, 0), 4);
        read_corners(type, tag, group, origin);
      });
      before += count;
    }
    content_.check_total(total, before, head);
  }

  void read_corners(GmshType type, Id tag, std::int64_t set, Origin origin) {
    std::array<Id, most_corners> corners{};
    for (int k = 0; k < type.corners; ++k) {
      corners[k] = content_.is_version_2() ? file_.integer("a node") : file_.size("a node");
    }
    content_.add_element(type.dimension, tag, set, std::span(corners).first(type.corners), origin);
  }

  void read_blocks(void (BinaryReader::*read_block)(const GmshBlock&, Share, std::int64_t)) {
    const Origin head = file_.origin();
    const std::int64_t blocks = file_.size("the number of blocks");
    const std::int64_t total = file_.size("the count");
    require_room(std::max(blocks, total));
    file_.skip(2, 8);
    std::int64_t before = 0;
    for (std::int64_t i = 0; i < blocks; ++i) {
      const Origin origin = file_.origin();
      GmshBlock block = GmshBlock::read(file_);
      block.origin = origin;
      (this->*read_block)(block, my_share(total), before);
      before += block.count;
    }
    content_.check_total(total, before, head);
  }

  void read_node_block(const GmshBlock& block, Share share, std::int64_t before) {
    const std::int64_t parameters =
        block.kind != 0 ? std::clamp<std::int64_t>(block.dimension, 0, 3) : 0;
    read_run(share, before, block.count, 8,
             [&](Origin origin) { content_.add_tag(file_.size("a node's tag"), origin); });
    read_run(share, before, block.count, 8 * (3 + parameters),
             [&](Origin /*origin*/) { content_.add_position(file_.point()); });
  }

  void read_element_block(const GmshBlock& block, Share share, std::int64_t before) {
    const GmshType type = content_.type(block.kind, block.origin);
    read_run(share, before, block.count, std::int64_t{8} * (1 + type.nodes), [&](Origin origin) {
      read_corners(type, file_.size("an element's tag"), block.entity, origin);
    });
  }

  GmshContent& content_;
  BinaryCursor file_;
};

}  // namespace

void read_gmsh_binary(GmshContent& content) { BinaryReader(content).read(); }

}  // namespace weft

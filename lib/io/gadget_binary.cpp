// Format 1 is a row of Fortran records, each between two copies of its length: the header,
// positions, velocities, ids, and masses for the types that have none in the header. Format 2 puts
// a record with a four-letter name before each.
#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <optional>
#include <string_view>

#include "io/gadget_piece.h"

namespace weft {
namespace {

constexpr std::size_t types = 6;
constexpr std::int64_t header_bytes = 256;
constexpr std::int64_t marker_bytes = 4;
constexpr std::int64_t label_bytes = 16;  // Two markers, the name and the next record's length.

template <class Number>
Number decode(std::string_view bytes, std::size_t offset, bool swapped) {
  std::array<char, sizeof(Number)> copy{};
  std::memcpy(copy.data(), &bytes[offset], copy.size());
  if (swapped) std::ranges::reverse(copy);
  return std::bit_cast<Number>(copy);
}

struct Format {
  bool swapped, labelled;
};

std::optional<Format> format_of(const InputFile& file) {
  const std::string start = file.peek(0, 8);
  if (start.size() < 8) return std::nullopt;
  for (const bool swapped : {false, true}) {
    const auto length = decode<std::uint32_t>(start, 0, swapped);
    if (length == 8 && start.ends_with("HEAD")) return Format{swapped, true};
    if (length == header_bytes || decode<std::uint64_t>(start, 0, swapped) == header_bytes) {
      return Format{swapped, false};
    }
  }
  return std::nullopt;
}

class BinaryPiece final : public GadgetPiece {
 public:
  explicit BinaryPiece(const std::string& path) : file_(path) {
    const std::optional<Format> format = format_of(file_);
    if (!format) refuse_file(path, "this is no GADGET snapshot");
    format_ = *format;
    read_header();
    const std::int64_t particles = count_before(types, false);
    if (particles == 0) return;
    positions_ = next_block("POS ", "positions", 3 * particles);
    velocities_ = next_block("VEL ", "velocities", 3 * particles);
    ids_ = next_block("ID  ", "ids", particles);
    const std::int64_t with_own_mass = count_before(types, true);
    if (with_own_mass > 0) masses_ = next_block("MASS", "masses", with_own_mass);
  }

  const GadgetHeader& header() const override { return header_; }

  void read(std::size_t type, std::int64_t first, const GadgetArrays& arrays) const override {
    const std::int64_t particle = count_before(type, false) + first;
    read_values<float, double>(positions_, 3 * particle, arrays.positions);
    read_values<float, double>(velocities_, 3 * particle, arrays.velocities);
    read_values<float, double>(masses_, count_before(type, true) + first, arrays.masses);
    read_values<std::uint32_t, std::int64_t>(ids_, particle, arrays.ids);
    if (std::ranges::any_of(arrays.ids, [](std::int64_t id) { return id < 0; })) {
      refuse_file(file_.path(), "an id does not fit in a signed 64-bit integer");
    }
  }

 private:
  struct Block {
    std::int64_t offset = 0;
    std::int64_t value_bytes = 0;
  };

  std::int64_t count_before(std::size_t type, bool only_with_own_mass) const {
    std::int64_t count = 0;
    for (std::size_t earlier = 0; earlier < type; ++earlier) {
      if (!only_with_own_mass || header_.masses[earlier] == 0) count += header_.counts[earlier];
    }
    return count;
  }

  std::optional<std::uint32_t> marker_at(std::int64_t offset) const {
    const std::string bytes = file_.peek(offset, marker_bytes);
    if (bytes.size() < marker_bytes) return std::nullopt;
    return decode<std::uint32_t>(bytes, 0, format_.swapped);
  }

  void read_header() {
    const std::int64_t start = (format_.labelled ? label_bytes : 0) + marker_bytes;
    const std::optional<std::uint32_t> closing = marker_at(start + header_bytes);
    if (!closing) refuse_file(file_.path(), "the file is cut short in its GADGET header");
    if (closing != header_bytes || marker_at(start - marker_bytes) != header_bytes) {
      refuse_file(file_.path(),
                  "the GADGET header is not a record of 256 bytes between 4-byte lengths; the file "
                  "is damaged, or has 8-byte record lengths or GADGET-4's own header");
    }
    next_ = start + header_bytes + marker_bytes;

    const std::string bytes = file_.peek(start, header_bytes);
    const bool swapped = format_.swapped;
    for (std::size_t type = 0; type < types; ++type) {
      header_.counts.push_back(decode<std::int32_t>(bytes, 4 * type, swapped));
      header_.masses.push_back(decode<double>(bytes, 24 + 8 * type, swapped));
      header_.totals.push_back(decode<std::uint32_t>(bytes, 96 + 4 * type, swapped));
      if (header_.counts[type] < 0) {
        refuse_file(file_.path(), "the header counts {} particles of type {}", header_.counts[type],
                    type);
      }
    }
    header_.totals_wrap = true;  // Writers disagree on where the upper bits go.
    header_.time = header_.scale_factor = decode<double>(bytes, 72, swapped);
    header_.redshift = decode<double>(bytes, 80, swapped);
    header_.pieces = decode<std::int32_t>(bytes, 124, swapped);
  }

  /// In format 2 the blocks may come in any order, so each search starts after the header.
  std::int64_t find_label(std::string_view label, std::string_view name) const {
    std::int64_t at = next_;
    while (marker_at(at) == 8) {
      if (file_.peek(at + marker_bytes, 4) == label) return at + label_bytes;
      at += label_bytes + 2 * marker_bytes + marker_at(at + label_bytes).value_or(0);
    }
    refuse_file(file_.path(), "the block of {} is missing; the file may be cut short", name);
  }

  /// The record's length shows whether values have 4 or 8 bytes. It wraps around at 4 GiB.
  Block next_block(std::string_view label, std::string_view name, std::int64_t values) {
    const std::int64_t at = format_.labelled ? find_label(label, name) : next_;
    const std::int64_t start = at + marker_bytes;
    const std::optional<std::uint32_t> length = marker_at(at);
    bool cut = !length;
    for (const std::int64_t value_bytes : {4, 8}) {
      const std::int64_t bytes = values * value_bytes;
      if (length != static_cast<std::uint32_t>(bytes)) continue;
      const std::optional<std::uint32_t> closing = marker_at(start + bytes);
      if (closing == length) {
        if (!format_.labelled) next_ = start + bytes + marker_bytes;
        return {start, value_bytes};
      }
      if (closing) refuse_file(file_.path(), "the block of {} is damaged at its end", name);
      cut = true;
    }
    if (cut) {
      refuse_file(file_.path(), "the file is cut short at {} bytes, before the end of its {}",
                  file_.size(), name);
    }
    refuse_file(file_.path(), "the header calls for {} numbers as {}, but their block has {} bytes",
                values, name, length.value_or(0));
  }

  template <class Narrow, class Wide>
  void read_values(const Block& block, std::int64_t first, std::span<Wide> values) const {
    constexpr std::int64_t chunk = 1 << 14;
    for (std::int64_t done = 0; done < std::ssize(values); done += chunk) {
      const std::int64_t count = std::min(chunk, std::ssize(values) - done);
      const std::string bytes =
          file_.peek(block.offset + (first + done) * block.value_bytes, count * block.value_bytes);
      for (std::int64_t i = 0; i < count; ++i) {
        values[done + i] = block.value_bytes == 4 ? decode<Narrow>(bytes, 4 * i, format_.swapped)
                                                  : decode<Wide>(bytes, 8 * i, format_.swapped);
      }
    }
  }

  InputFile file_;
  Format format_{};
  GadgetHeader header_;
  std::int64_t next_ = 0;  ///< Where the next record starts.
  Block positions_, velocities_, ids_, masses_;
};

}  // namespace

bool is_gadget_binary(const InputFile& file) { return format_of(file).has_value(); }

std::unique_ptr<GadgetPiece> open_gadget_binary(const std::string& path) {
  return std::make_unique<BinaryPiece>(path);
}

}  // namespace weft

// qvort's varNNNN.log is a binary stream: the time, the number of slots, their x, y and z, each
// slot's successor, and then further arrays that differ between versions.
#include <algorithm>
#include <filesystem>

#include "solvers/tangle/filament_builder.h"
#include "solvers/tangle/filament_layouts.h"

namespace weft {
namespace {

constexpr std::int64_t header_bytes = sizeof(double) + sizeof(std::int32_t);
constexpr std::int64_t slot_bytes = 3 * sizeof(double) + sizeof(std::int32_t);

template <class Number>
std::vector<Number> read_array(const InputFile& file, std::int64_t offset, std::int64_t count) {
  std::vector<Number> values(count);
  file.read(offset, std::as_writable_bytes(std::span(values)));
  return values;
}

std::int64_t count_slots(const InputFile& file) {
  return read_array<std::int32_t>(file, sizeof(double), 1).front();
}

class Slots {
 public:
  explicit Slots(const InputFile& file) : count_(count_slots(file)) {
    if (count_ < 0 || file.size() < header_bytes + count_ * slot_bytes) {
      refuse_file(file.path(),
                  "this file of qvort claims {} points, but has only {} bytes; it is cut short, or "
                  "is not in double precision and this machine's byte order",
                  count_, file.size());
    }
    coordinates_ = read_array<double>(file, header_bytes, 3 * count_);
    const auto coordinate_bytes = static_cast<std::int64_t>(sizeof(double) * coordinates_.size());
    successors_ = read_array<std::int32_t>(file, header_bytes + coordinate_bytes, count_);
  }

  std::int64_t count() const { return count_; }

  /// Slots count from 1. The successor is 0 for an empty slot, and the slot itself on a wall.
  std::int64_t successor(std::int64_t slot) const { return successors_[slot - 1]; }

  FilePoint point(std::int64_t slot) const {
    const auto coordinate = [&](int axis) { return coordinates_[axis * count_ + slot - 1]; };
    return {{coordinate(0), coordinate(1), coordinate(2)}, slot};
  }

 private:
  std::int64_t count_;
  std::vector<double> coordinates_;
  std::vector<std::int32_t> successors_;
};

/// Checks the links, and marks the slots that follow another.
std::vector<bool> find_followers(const Slots& slots, const FilamentBuilder& builder) {
  std::vector<bool> follows(slots.count() + 1);
  for (std::int64_t slot = 1; slot <= slots.count(); ++slot) {
    const std::int64_t next = slots.successor(slot);
    if (next == 0 || next == slot) continue;
    const auto require = [&](bool sound, std::string_view fault) {
      if (!sound) builder.refuse(slots.point(slot), format("its successor, {}, {}", next, fault));
    };
    require(next > 0 && next <= slots.count(), "is not in the file");
    require(slots.successor(next) != 0, "is an empty slot");
    require(!follows[next], "follows another point too");
    follows[next] = true;
  }
  return follows;
}

}  // namespace

bool is_qvort_file(const InputFile& file) {
  if (file.size() < header_bytes) return false;
  const std::int64_t slots = count_slots(file);
  const std::int64_t bytes = file.size() - header_bytes;
  if (slots > 0 && bytes % slots == 0 && bytes / slots >= slot_bytes && bytes / slots < 1024) {
    return true;
  }
  // A damaged file does not add up, but its name may still lead to the right message.
  const std::string name = std::filesystem::path(file.path()).filename();
  return name.starts_with("var") && name.ends_with(".log") &&
         file.peek(0, header_bytes).find('\0') != std::string::npos;
}

// The links lead anywhere in the file, and come from a serial code, so one rank follows them.
Filaments read_qvort_filaments(const Context& context, const InputFile& file,
                               const Domain& domain) {
  if (context.communicator().rank() != 0) return {};
  FilamentBuilder builder(file.path(), domain,
                          {.place = "point", .unit = 0.01, .has_small_loops = true});
  const Slots slots(file);
  const std::vector<bool> follows = find_followers(slots, builder);
  std::vector<bool> taken(follows.size());
  // Lines from wall to wall go first, as they must be entered at their start.
  for (const bool loops : {false, true}) {
    for (std::int64_t first = 1; first <= slots.count(); ++first) {
      if (slots.successor(first) == 0 || taken[first] || follows[first] != loops) continue;
      std::vector<FilePoint> line;
      for (std::int64_t slot = first; !taken[slot]; slot = slots.successor(slot)) {
        taken[slot] = true;
        line.push_back(slots.point(slot));
      }
      builder.add(line, !loops);
    }
  }
  return builder.take();
}

}  // namespace weft

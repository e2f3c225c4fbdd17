#include "io/gadget.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numeric>

#include "io/gadget_piece.h"
#include "io/text_numbers.h"

namespace weft {
namespace {

constexpr std::int64_t most_pieces = 1 << 14;

bool exists(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

std::unique_ptr<GadgetPiece> open_piece(const std::string& path) {
  return InputFile(path).is_hdf5() ? open_gadget_hdf5(path) : open_gadget_binary(path);
}

void check_header(const std::string& path, const GadgetHeader& header) {
  if (header.pieces < 0 || header.pieces > most_pieces) {
    refuse_file(path, "the header gives {} as the number of files, and the limit is {}",
                header.pieces, most_pieces);
  }
  if (!std::isfinite(header.time)) refuse_file(path, "the header's time is {}", header.time);
  // Other runs leave the redshift at 0, or at a value that has nothing to do with their time.
  if (std::abs(header.redshift) > 1e-6 &&
      std::abs(header.scale_factor * (1 + header.redshift) - 1) < 1e-3) {
    fail(Status::unsupported,
         "{}: this is a cosmological snapshot at redshift {:g}, in comoving coordinates, which "
         "weft does not integrate; convert it to physical positions and velocities first",
         path, header.redshift);
  }
}

/// The files of a snapshot: name.0, name.1 and so on, perhaps with an extension after the number.
class Pieces {
 public:
  explicit Pieces(const std::string& path) : path_(path), header_(open_piece(path)->header()) {
    check_header(path, header_);
    if (count() > 1) find_number();
  }

  std::int64_t count() const { return std::max<std::int64_t>(header_.pieces, 1); }

  /// That of the piece that the user named.
  const GadgetHeader& header() const { return header_; }

  /// Opens a piece, and checks that it belongs with the one that the user named.
  std::unique_ptr<GadgetPiece> open(std::int64_t number) const {
    if (count() == 1) return open_piece(path_);
    const std::string path = format("{}{:0{}}{}", prefix_, number, digits_, suffix_);
    if (!exists(path)) {
      refuse_file(path_, "the snapshot is split into {} files, but {} is missing", count(), path);
    }
    std::unique_ptr<GadgetPiece> piece = open_piece(path);
    const GadgetHeader& other = piece->header();
    const auto require = [&](bool same, std::string_view what) {
      if (!same) refuse_file(path, "its header and that of {} differ in {}", path_, what);
    };
    require(other.pieces == header_.pieces, "the number of files");
    require(other.totals == header_.totals, "the total counts");
    require(other.time == header_.time, "the time");
    require(other.masses == header_.masses, "the masses");
    return piece;
  }

 private:
  void find_number() {
    std::size_t end = path_.size();
    for (int tries = 0; tries < 2 && end > 0; ++tries) {
      const std::size_t dot = path_.rfind('.', end - 1);
      if (dot == std::string::npos) break;
      const std::string digits = path_.substr(dot + 1, end - dot - 1);
      const Parsed<std::int64_t> number = parse_integer(digits);
      if (number.ok() && number.value >= 0 && number.value < count()) {
        prefix_ = path_.substr(0, dot + 1);
        suffix_ = path_.substr(end);
        digits_ = digits.starts_with('0') ? digits.size() : 1;
        return;
      }
      end = dot;
    }
    refuse_file(path_,
                "the header says that this is one of {} files, but its name has no number from .0 "
                "to .{} by which to find the others",
                count(), count() - 1);
  }

  std::string path_;
  GadgetHeader header_;
  std::string prefix_, suffix_;
  std::size_t digits_ = 1;
};

void check_totals(const std::string& path, const GadgetHeader& header,
                  std::span<const std::int64_t> found) {
  const auto is_zero = [](std::int64_t count) { return count == 0; };
  if (std::ranges::all_of(found, is_zero)) refuse_file(path, "the snapshot has no particles");
  if (std::ranges::all_of(header.totals, is_zero)) return;
  for (std::size_t type = 0; type < found.size(); ++type) {
    if (header.totals[type] == (header.totals_wrap ? found[type] & 0xffffffff : found[type])) {
      continue;
    }
    refuse_file(path, "the header gives a total of {} particles of type {}, but there are {}",
                header.totals[type], type, found[type]);
  }
}

/// Checks all pieces, each on one rank. Returns where each one's particles start, and their total.
std::vector<std::int64_t> survey(const Communicator& communicator, const std::string& path,
                                 const Pieces& pieces) {
  std::vector<std::int64_t> starts(pieces.count() + 1);
  std::vector<std::int64_t> by_type(pieces.header().counts.size());
  if (!communicator.all_equal(starts.size() << 32 | by_type.size())) {
    refuse_file(path, "the ranks see different snapshots; all must read the same file");
  }
  const Share mine(pieces.count(), communicator.rank(), communicator.size());
  for (std::int64_t number = mine.first; number < mine.last; ++number) {
    const std::vector<std::int64_t> counts = pieces.open(number)->header().counts;
    for (std::size_t type = 0; type < counts.size(); ++type) {
      starts[number + 1] += counts[type];
      by_type[type] += counts[type];
    }
  }
  communicator.sum(std::span(starts));
  communicator.sum(std::span(by_type));
  check_totals(path, pieces.header(), by_type);
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return starts;
}

/// Reads what falls in this rank's share from a piece whose particles are counted from `start`.
void read_piece(const GadgetPiece& piece, std::int64_t start, const Share& mine,
                GadgetSnapshot& snapshot) {
  const GadgetHeader& header = piece.header();
  for (std::size_t type = 0; type < header.counts.size(); start += header.counts[type++]) {
    const std::int64_t first = std::max(start, mine.first);
    const std::int64_t last = std::min(start + header.counts[type], mine.last);
    if (first >= last) continue;
    const auto at = static_cast<std::size_t>(first - mine.first);
    const auto count = static_cast<std::size_t>(last - first);
    std::ranges::fill(std::span(snapshot.types).subspan(at, count), static_cast<int>(type));
    const std::span masses = std::span(snapshot.masses).subspan(at, count);
    std::ranges::fill(masses, header.masses[type]);
    piece.read(type, first - start,
               {.positions = {&snapshot.positions[at].x, 3 * count},
                .velocities = {&snapshot.velocities[at].x, 3 * count},
                .masses = masses.first(header.masses[type] == 0 ? count : 0),
                .ids = std::span(snapshot.ids).subspan(at, count)});
  }
}

}  // namespace

std::string find_gadget_file(const std::string& path) {
  if (exists(path)) return path;
  const std::filesystem::path name(path);
  const std::string numbered =
      std::filesystem::path(name).replace_extension(".0" + name.extension().string());
  for (const std::string& other :
       {path + ".0", path + ".hdf5", path + ".0.hdf5", path + ".h5", path + ".0.h5", numbered}) {
    if (exists(other) && is_gadget_file(other)) return other;
  }
  return path;
}

bool is_gadget_file(const std::string& path) {
  const InputFile file(path);
  return file.is_hdf5() ? is_gadget_hdf5(path) : is_gadget_binary(file);
}

GadgetSnapshot read_gadget(const Communicator& communicator, const std::string& path) {
  const Pieces pieces(path);
  const std::vector<std::int64_t> starts = survey(communicator, path, pieces);
  const Share mine(starts.back(), communicator.rank(), communicator.size());
  const auto count = static_cast<std::size_t>(mine.size());
  GadgetSnapshot snapshot{pieces.header().time,     std::vector<std::int64_t>(count),
                          std::vector<int>(count),  std::vector<double>(count),
                          std::vector<Vec3>(count), std::vector<Vec3>(count)};
  for (std::int64_t number = 0; number < pieces.count(); ++number) {
    if (starts[number] < mine.last && starts[number + 1] > mine.first) {
      read_piece(*pieces.open(number), starts[number], mine, snapshot);
    }
  }
  communicator.agree();
  return snapshot;
}

}  // namespace weft

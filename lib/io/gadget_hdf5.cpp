#include <algorithm>

#include "io/gadget_piece.h"
#include "io/hdf5_reader.h"

namespace weft {
namespace {

constexpr const char* header_group = "/Header";

/// More than one file can hold, and small enough that no sum of counts overflows.
constexpr std::int64_t most_particles = std::int64_t{1} << 40;
constexpr std::size_t most_types = 256;

class Hdf5Piece final : public GadgetPiece {
 public:
  explicit Hdf5Piece(const std::string& path) : file_(path) {
    read_header();
    for (std::size_t type = 0; type < header_.counts.size(); ++type) {
      const std::int64_t count = header_.counts[type];
      if (count < 0 || count > most_particles) {
        refuse_file(path, "the header counts {} particles of type {}", count, type);
      }
      if (count == 0) continue;
      check_shape(type, "Coordinates", {count, 3});
      check_shape(type, "Velocities", {count, 3});
      check_shape(type, "ParticleIDs", {count});
      if (header_.masses[type] == 0) check_shape(type, "Masses", {count});
    }
  }

  const GadgetHeader& header() const override { return header_; }

  void read(std::size_t type, std::int64_t first, const GadgetArrays& arrays) const override {
    file_.read(data_set(type, "Coordinates"), first, arrays.positions);
    file_.read(data_set(type, "Velocities"), first, arrays.velocities);
    file_.read(data_set(type, "ParticleIDs"), first, arrays.ids);
    if (!arrays.masses.empty()) file_.read(data_set(type, "Masses"), first, arrays.masses);
  }

 private:
  void read_header() {
    header_.counts = file_.integer_attribute(header_group, "NumPart_ThisFile");
    if (header_.counts.size() > most_types) {
      refuse_file(file_.path(), "the header has {} types, and the limit is {}",
                  header_.counts.size(), most_types);
    }
    header_.masses = per_type("MassTable", &Hdf5Reader::real_attribute);
    header_.totals = per_type("NumPart_Total", &Hdf5Reader::integer_attribute);
    const auto upper = per_type("NumPart_Total_HighWord", &Hdf5Reader::integer_attribute);
    for (std::size_t type = 0; type < upper.size(); ++type) {
      // Some writers store the lower word as a signed integer, and some the whole number too.
      if (header_.totals[type] < 0) header_.totals[type] &= 0xffffffff;
      header_.totals[type] |= upper[type] << 32;
    }
    header_.time = scalar("Time", 0);
    header_.redshift = scalar("Redshift", 0);
    header_.scale_factor = scalar("Scale-factor", header_.time);  // SWIFT keeps the two apart.
    const double pieces = scalar("NumFilesPerSnapshot", 1);
    header_.pieces = pieces > -1e18 && pieces < 1e18 ? static_cast<std::int64_t>(pieces) : -1;
  }

  /// Zeros stand in for an attribute that is left out, as they often are in initial conditions.
  template <class Number>
  std::vector<Number> per_type(const std::string& name,
                               std::vector<Number> (Hdf5Reader::*attribute)(const std::string&,
                                                                            const std::string&)
                                   const) const {
    const std::size_t types = header_.counts.size();
    if (!file_.has_attribute(header_group, name)) return std::vector<Number>(types);
    std::vector<Number> values = (file_.*attribute)(header_group, name);
    if (values.size() != types) {
      refuse_file(file_.path(), "the header has {} types in NumPart_ThisFile, but {} in {}", types,
                  values.size(), name);
    }
    return values;
  }

  double scalar(const std::string& name, double otherwise) const {
    if (!file_.has_attribute(header_group, name)) return otherwise;
    const std::vector<double> values = file_.real_attribute(header_group, name);
    if (values.size() != 1) refuse_file(file_.path(), "{} in the header is not one number", name);
    return values[0];
  }

  /// GADGET writes PartType, and its manual ParticleType.
  std::string data_set(std::size_t type, std::string_view name) const {
    const bool long_name = file_.has(format("/ParticleType{}", type));
    return format("/{}{}/{}", long_name ? "ParticleType" : "PartType", type, name);
  }

  void check_shape(std::size_t type, std::string_view name,
                   const std::vector<std::int64_t>& expected) const {
    const std::string set = data_set(type, name);
    if (!file_.has(set)) {
      refuse_file(file_.path(), "the header counts {} particles of type {}, but {} is missing",
                  expected[0], type, set);
    }
    if (file_.shape(set) != expected) {
      refuse_file(file_.path(),
                  "the header counts {} particles of type {}, but {} is not {}{} long", expected[0],
                  type, set, expected[0], expected.size() > 1 ? " by 3" : "");
    }
    if (!file_.is_written(set)) {
      refuse_file(file_.path(), "{} was created, but its values were not all written", set);
    }
  }

  Hdf5Reader file_;
  GadgetHeader header_;
};

}  // namespace

bool is_gadget_hdf5(const std::string& path) {
  const Hdf5Reader file(path);
  return file.has(header_group) && file.has_attribute(header_group, "NumPart_ThisFile");
}

std::unique_ptr<GadgetPiece> open_gadget_hdf5(const std::string& path) {
  return std::make_unique<Hdf5Piece>(path);
}

}  // namespace weft

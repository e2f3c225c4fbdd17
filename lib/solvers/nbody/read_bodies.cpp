#include "solvers/nbody/read_bodies.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "io/gadget.h"
#include "io/hdf5_reader.h"
#include "io/input_file.h"
#include "io/table.h"

namespace weft {
namespace {

// Where the columns are in the schema. Those of a file without a header come first.
constexpr std::size_t mass_column = 0;
constexpr std::size_t position_columns = 1;
constexpr std::size_t velocity_columns = 4;
constexpr std::size_t id_column = 7;
constexpr std::size_t type_column = 8;

TableSchema body_schema() {
  TableSchema schema{.columns = {}, .headerless_widths = {4, 7}};
  schema.columns.push_back(
      {.names = {"mass", "m", "masses", "particlemass"}, .required = true, .least = 0});
  for (int axis = 0; axis < 3; ++axis) {
    schema.columns.push_back({.names = position_names(axis), .required = true});
  }
  for (int axis = 0; axis < 3; ++axis) {
    schema.columns.push_back({.names = component_names(axis, {"v", "vel", "velocity", "dot"},
                                                       {"vel", "velocity", "velocities"}, {"v"})});
    schema.columns.back().names.push_back(format("d{}dt", "xyz"[axis]));
    schema.columns.back().names.push_back(format("u{}", "xyz"[axis]));  // "xu" is a position.
  }
  schema.columns.push_back({.names = {"id", "ids", "pid", "particleid", "particleids", "bodyid"},
                            .kind = TableColumn::Kind::label});
  schema.columns.push_back({.names = {"type", "ptype", "parttype", "particletype"},
                            .kind = TableColumn::Kind::label,
                            .least = std::numeric_limits<int>::min(),
                            .most = std::numeric_limits<int>::max()});
  return schema;
}

/// Bodies without velocities are at rest, so velocities that we fail to recognise must not pass.
void check_velocity_columns(const std::string& path, const Table& table) {
  const auto columns = std::span(table.columns).subspan(velocity_columns, 3);
  const auto missing = std::ranges::find(columns, false, &Table::Values::present);
  if (missing == columns.end()) return;
  if (std::ranges::any_of(columns, &Table::Values::present)) {
    refuse_line(path, table.header_line,
                "the header has no column \"v{}\"; give all three velocities or none",
                "xyz"[missing - columns.begin()]);
  }
  const auto suggests_motion = [](const std::string& name) {
    return name.starts_with('v') || name == "u" || name == "w" || name == "px" || name == "py" ||
           name == "pz";
  };
  if (std::ranges::count_if(table.ignored, suggests_motion) >= 3) {
    refuse_line(path, table.header_line,
                "some columns look like velocities or momenta; call velocities \"vx\", \"vy\" and "
                "\"vz\", or remove those columns to start at rest");
  }
}

/// "id x y z" is as wide as "mass x y z", and would give wrong bodies without a word. Collective.
void refuse_ids_as_masses(const Communicator& communicator, const std::string& path,
                          const Table& table) {
  if (table.header_line > 0) return;
  const auto offsets = communicator.offsets(static_cast<std::int64_t>(table.rows));
  if (offsets.back() <= 3) return;
  std::array<double, 2> misfits{};  // Of counting from 0 and from 1.
  auto row = static_cast<double>(offsets[communicator.rank()]);
  for (const double mass : table.columns[mass_column].reals) {
    if (mass != row) ++misfits[0];
    if (mass != ++row) ++misfits[1];
  }
  communicator.sum(std::span<double>(misfits));
  if (misfits[0] > 0 && misfits[1] > 0) return;
  refuse_file(path,
              "column 1 counts the rows, so it probably holds ids, but without a header it is the "
              "mass; add a header that names the columns");
}

std::vector<Vec3> vectors_from(const Table& table, std::size_t first_column) {
  std::vector<Vec3> vectors(table.rows);
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<double>& values = table.columns[first_column + axis].reals;
    for (std::size_t i = 0; i < values.size(); ++i) vectors[i][axis] = values[i];
  }
  return vectors;
}

BodyFile from_table(const Context& context, const std::string& path) {
  Table table = read_table(context.communicator(), path, body_schema());
  check_velocity_columns(path, table);
  refuse_ids_as_masses(context.communicator(), path, table);
  for (const std::string& name : table.ignored) {
    context.log("{}: the column \"{}\" is ignored", path, name);
  }
  const std::vector<std::int64_t>& labels = table.columns[type_column].labels;
  std::vector<int> types(table.rows);
  std::ranges::transform(labels, types.begin(), [](auto type) { return static_cast<int>(type); });
  return {.ids = std::move(table.columns[id_column].labels),
          .has_ids = table.columns[id_column].present,
          .types = std::move(types),
          .masses = std::move(table.columns[mass_column].reals),
          .positions = vectors_from(table, position_columns),
          .velocities = vectors_from(table, velocity_columns),
          .time = std::nullopt};
}

BodyFile from_gadget(const Context& context, const std::string& path) {
  GadgetSnapshot snapshot = read_gadget(context.communicator(), path);
  for (std::size_t i = 0; i < snapshot.ids.size(); ++i) {
    const auto require = [&](bool sound, std::string_view fault) {
      if (sound) return;
      refuse_file(path, "the body of type {} with id {} has {}", snapshot.types[i], snapshot.ids[i],
                  fault);
    };
    require(std::isfinite(snapshot.masses[i]), "a mass that is not finite");
    require(snapshot.masses[i] >= 0, "a negative mass");
    require(is_finite(snapshot.positions[i]), "a position that is not finite");
    require(is_finite(snapshot.velocities[i]), "a velocity that is not finite");
  }
  return {.ids = std::move(snapshot.ids),
          .has_ids = true,
          .types = std::move(snapshot.types),
          .masses = std::move(snapshot.masses),
          .positions = std::move(snapshot.positions),
          .velocities = std::move(snapshot.velocities),
          .time = snapshot.time};
}

[[noreturn]] void refuse_other_hdf5(const std::string& path) {
  const Hdf5Reader file(path);
  if (file.has_attribute("/", "weft_version")) {
    refuse_file(path, "this is a checkpoint of weft; open it with weft_load");
  }
  if (file.has("/VTKHDF")) {
    refuse_file(path, "VTKHDF is for viewing; to read bodies back, write CSV or save a checkpoint");
  }
  refuse_file(path, "this HDF5 file is no GADGET snapshot, as /Header/NumPart_ThisFile is missing");
}

}  // namespace

BodyFile read_bodies(const Context& context, const std::string& path) {
  const std::string found = find_gadget_file(path);
  const bool gadget = is_gadget_file(found);
  if (!gadget && InputFile(found).is_hdf5()) refuse_other_hdf5(found);
  if (!context.communicator().all_equal(gadget ? 1 : 0)) {
    refuse_file(path, "the ranks see files of different formats; all must read the same file");
  }
  BodyFile bodies = gadget ? from_gadget(context, found) : from_table(context, found);
  context.communicator().agree();
  return bodies;
}

}  // namespace weft

#include <algorithm>
#include <cmath>

#include "io/array.h"
#include "io/hdf5_reader.h"
#include "solvers/tangle/filament_builder.h"
#include "solvers/tangle/filament_layouts.h"

namespace weft {
namespace {

constexpr const char* points_name = "/VTKHDF/Points";

std::int64_t count_rows(const Hdf5Reader& file, const std::string& name,
                        const std::vector<std::int64_t>& row_shape = {}) {
  const std::vector<std::int64_t> shape = file.shape(name);
  if (shape.empty() || !std::ranges::equal(std::span(shape).subspan(1), row_shape)) {
    refuse_file(file.path(), "{} has the wrong shape", name);
  }
  if (shape[0] > 0 && !file.is_written(name)) refuse_file(file.path(), "{} is not written", name);
  return shape[0];
}

std::vector<std::int64_t> read_integers(const Hdf5Reader& file, const std::string& name,
                                        std::int64_t first, std::int64_t count) {
  std::vector<std::int64_t> values(count);
  file.read(name, first, values);
  return values;
}

std::vector<FilePoint> read_points(const Hdf5Reader& file, std::int64_t first, std::int64_t count) {
  std::vector<Vec3> positions(count);
  file.read(points_name, first, writable_components(positions));
  std::vector<FilePoint> points(count);
  for (std::int64_t i = 0; i < count; ++i) points[i] = {positions[i], first + i};
  return points;
}

Filaments from_weft(const Communicator& communicator, const Hdf5Reader& file,
                    const Domain& domain) {
  const Share share(count_rows(file, points_name, {3}), communicator.rank(), communicator.size());
  const auto labels = read_integers(file, "/VTKHDF/PointData/filament", share.first, share.size());
  const auto cuts = read_integers(file, "/VTKHDF/PointData/cut", share.first, share.size());
  std::vector<FilePoint> rows = read_points(file, share.first, share.size());
  for (FilePoint& row : rows) row.filament = labels[row.place - share.first];
  std::erase_if(rows, [&](const FilePoint& row) { return cuts[row.place - share.first] != 0; });

  FilamentBuilder builder(file.path(), domain, {.place = "point"});
  for (const std::vector<FilePoint>& run : whole_runs(communicator, rows)) builder.add(run);
  return builder.take();
}

/// VortexPasta records the periods that it has folded the points into, and 0 for other axes.
void check_periods(const Hdf5Reader& file, const Domain& domain) {
  if (!file.has("/VTKHDF/Periods")) return;
  std::array<double, 3> periods{};
  file.read("/VTKHDF/Periods", 0, periods);
  for (int axis = 0; axis < 3; ++axis) {
    const double period = periods[axis];
    if (period == 0 || std::abs(period - domain.periods()[axis]) <= 1e-6 * period) continue;
    refuse_file(file.path(),
                "its box has the period {0} along {1}; set boundary_{1} to periodic and length_{1} "
                "to that before reading",
                period, "xyz"[axis]);
  }
}

/// Where each filament starts among the points, and lastly their number. Offsets do not tell by
/// themselves: they count in the connectivity, which omits a closing point that lies across the
/// box.
std::vector<std::int64_t> filament_starts(const Hdf5Reader& file) {
  const std::string cells = file.has("/VTKHDF/Lines") ? "/VTKHDF/Lines" : "/VTKHDF";
  const std::string offsets_name = cells + "/Offsets";
  const std::string ids_name = "/VTKHDF/CellData/FilamentIds";
  const auto offsets = read_integers(file, offsets_name, 0, count_rows(file, offsets_name));
  const std::int64_t count = std::max<std::int64_t>(std::ssize(offsets) - 1, 0);
  const bool has_ids = file.has(ids_name);
  const auto ids = read_integers(file, ids_name, 0, has_ids ? count : 0);

  std::vector<std::int64_t> starts;
  for (std::int64_t cell = 0; cell < count; ++cell) {
    if (has_ids && cell > 0 && ids[cell] == ids[cell - 1]) continue;
    starts.push_back(read_integers(file, cells + "/Connectivity", offsets[cell], 1).front());
  }
  starts.push_back(count_rows(file, points_name, {3}));
  if (starts.front() != 0 ||
      std::ranges::adjacent_find(starts, std::greater_equal()) != starts.end()) {
    refuse_file(file.path(), "its lines do not list the points in order, as VortexPasta's do");
  }
  return starts;
}

Filaments from_vortex_pasta(const Communicator& communicator, const Hdf5Reader& file,
                            const Domain& domain) {
  check_periods(file, domain);
  const std::int64_t refinement = read_integers(file, "/VTKHDF/RefinementLevel", 0, 1).front();
  const std::vector<std::int64_t> starts = filament_starts(file);
  const Share share(std::ssize(starts) - 1, communicator.rank(), communicator.size());
  const std::int64_t first = starts[share.first];
  const std::vector<FilePoint> points = read_points(file, first, starts[share.last] - first);

  FilamentBuilder builder(file.path(), domain,
                          {.place = "point", .repeats_first_point = true, .has_small_loops = true});
  for (std::int64_t filament = share.first; filament < share.last; ++filament) {
    const auto line = std::span(points).subspan(starts[filament] - first,
                                                starts[filament + 1] - starts[filament]);
    if (refinement < 1 || (std::ssize(line) - 1) % refinement != 0) {
      builder.refuse(line.front(),
                     format("the filament's {} points do not fit the RefinementLevel of {}",
                            line.size(), refinement));
    }
    std::vector<FilePoint> nodes;
    for (std::size_t i = 0; i < line.size(); i += refinement) nodes.push_back(line[i]);
    builder.add(nodes);
  }
  return builder.take();
}

}  // namespace

Filaments read_hdf5_filaments(const Context& context, const std::string& path,
                              const Domain& domain) {
  const Hdf5Reader file(path);
  if (file.has("/VTKHDF/PointData/cut")) return from_weft(context.communicator(), file, domain);
  if (file.has("/VTKHDF/RefinementLevel")) {
    return from_vortex_pasta(context.communicator(), file, domain);
  }
  if (file.has_attribute("/", "weft_version")) {
    refuse_file(path, "this is a checkpoint of weft; open it with weft_load");
  }
  refuse_file(path, "this HDF5 file holds no filaments as weft or VortexPasta writes them");
}

}  // namespace weft

#include "io/hdf5_writer.h"

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>

#include "io/hdf5_output.h"

namespace weft {
namespace {

hid_t type_of(const Array& array) {
  const std::array types{H5T_NATIVE_DOUBLE, H5T_NATIVE_INT64, H5T_NATIVE_UINT8};
  return types[array.values.index()];
}

/// An array with the rows of all ranks, which are counted along one axis or along several.
struct DataSet {
  const Array& array;
  std::vector<std::int64_t> extents;

  std::int64_t rows() const {
    return std::accumulate(extents.begin(), extents.end(), std::int64_t{1}, std::multiplies());
  }
};

/// Makes all of a file but the rows of its arrays, on one rank.
class Layout {
 public:
  explicit Layout(NewFile& file) : file_(file), output_(file), id_(create()) {
    check(H5Pset_create_intermediate_group(*links_, 1));
  }

  /// Returns the place in the file of the data set's first row.
  std::int64_t add(const DataSet& wanted) {
    const Array& array = wanted.array;
    std::vector<hsize_t> extents(wanted.extents.begin(), wanted.extents.end());
    if (array.width != 1) extents.push_back(array.width);
    const Hdf5Id space =
        own(H5Screate_simple(static_cast<int>(extents.size()), extents.data(), nullptr));
    const Hdf5Id creation = own(H5Pcreate(H5P_DATASET_CREATE));
    check(H5Pset_layout(*creation, H5D_CONTIGUOUS));
    check(H5Pset_alloc_time(*creation, H5D_ALLOC_TIME_EARLY));
    check(H5Pset_fill_time(*creation, H5D_FILL_TIME_NEVER));
    const Hdf5Id data_set = own(H5Dcreate2(*id_, array.name.c_str(), type_of(array), *space,
                                           *links_, *creation, H5P_DEFAULT));
    return wanted.rows() == 0 ? 0 : check(static_cast<std::int64_t>(H5Dget_offset(*data_set)));
  }

  void add(const Hdf5Attribute& attribute) {
    const char* name = attribute.object.c_str();
    hid_t owner = H5Oopen(*id_, name, H5P_DEFAULT);
    if (owner < 0) owner = H5Gcreate2(*id_, name, *links_, H5P_DEFAULT, H5P_DEFAULT);
    const Hdf5Id object = own(owner);
    std::visit([&](const auto& value) { attach(object, attribute.name, value); }, attribute.value);
  }

  void finish() {
    check(H5Fclose(id_.release()));
    output_.finish();
  }

 private:
  template <class Result>
  Result check(Result result) const {
    if (result < 0) file_.refuse(hdf5_cause());
    return result;
  }

  Hdf5Id own(hid_t id) const { return Hdf5Id(check(id)); }

  Hdf5Id create() {
    // The format of HDF5 1.8 is the oldest that has checksums on all its own structures.
    const Hdf5Id access = hdf5_file_access();
    check(output_.serve(*access));
    check(H5Pset_libver_bounds(*access, H5F_LIBVER_V18, H5F_LIBVER_V18));
    return own(H5Fcreate(file_.temporary_path().c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, *access));
  }

  void attach(const Hdf5Id& object, const std::string& name, hid_t type, const Hdf5Id& space,
              const void* data) const {
    const Hdf5Id attribute =
        own(H5Acreate2(*object, name.c_str(), type, *space, H5P_DEFAULT, H5P_DEFAULT));
    check(H5Awrite(*attribute, type, data));
  }

  void attach(const Hdf5Id& object, const std::string& name, std::int64_t value) const {
    attach(object, name, H5T_NATIVE_INT64, own(H5Screate(H5S_SCALAR)), &value);
  }

  void attach(const Hdf5Id& object, const std::string& name, std::uint32_t value) const {
    attach(object, name, H5T_NATIVE_UINT32, own(H5Screate(H5S_SCALAR)), &value);
  }

  void attach(const Hdf5Id& object, const std::string& name, double value) const {
    attach(object, name, H5T_NATIVE_DOUBLE, own(H5Screate(H5S_SCALAR)), &value);
  }

  void attach(const Hdf5Id& object, const std::string& name, const std::string& text) const {
    const Hdf5Id type = own(H5Tcopy(H5T_C_S1));
    check(H5Tset_size(*type, std::max<std::size_t>(text.size(), 1)));
    check(H5Tset_strpad(*type, H5T_STR_NULLPAD));
    attach(object, name, *type, own(H5Screate(H5S_SCALAR)), text.c_str());
  }

  template <class Number>
  void attach(const Hdf5Id& object, const std::string& name,
              const std::vector<Number>& values) const {
    const hsize_t count = values.size();
    const hid_t whole = std::is_signed_v<Number> ? H5T_NATIVE_INT64 : H5T_NATIVE_UINT64;
    attach(object, name, std::is_integral_v<Number> ? whole : H5T_NATIVE_DOUBLE,
           own(H5Screate_simple(1, &count, nullptr)), values.data());
  }

  Hdf5Lock lock_;
  NewFile& file_;
  Hdf5Output output_;
  Hdf5Id id_;
  Hdf5Id links_ = own(H5Pcreate(H5P_LINK_CREATE));
};

/// Returns the place of each data set in the file.
std::vector<std::int64_t> lay_out(NewFile& file, std::span<const DataSet> data_sets,
                                  std::span<const Hdf5Attribute> attributes) {
  Layout layout(file);
  std::vector<std::int64_t> places;
  for (const DataSet& data_set : data_sets) places.push_back(layout.add(data_set));
  for (const Hdf5Attribute& attribute : attributes) layout.add(attribute);
  layout.finish();
  return places;
}

void write_planes(NewFile& file, std::int64_t place, const Hdf5Volume& volume) {
  const std::int64_t line_bytes = volume.size[0] * volume.array.row_bytes();
  const std::int64_t plane_bytes = volume.count_y * line_bytes;
  std::span<const std::byte> rest = volume.array.bytes();
  for (std::int64_t z = volume.first_z; !rest.empty(); ++z, rest = rest.subspan(plane_bytes)) {
    file.write(place + (z * volume.size[1] + volume.first_y) * line_bytes, rest.first(plane_bytes));
  }
}

}  // namespace

void write_hdf5(const Communicator& communicator, const std::string& path,
                std::span<const Array> arrays, std::span<const Hdf5Attribute> attributes,
                std::span<const Hdf5Volume> volumes) {
  std::vector<std::int64_t> first_rows;
  std::vector<DataSet> data_sets;
  for (const Array& array : arrays) {
    const std::vector<std::int64_t> starts = communicator.offsets(array.rows());
    first_rows.push_back(starts[communicator.rank()]);
    data_sets.push_back({array, {starts.back()}});
  }
  for (const Hdf5Volume& volume : volumes) {
    data_sets.push_back({volume.array, {volume.size[2], volume.size[1], volume.size[0]}});
  }

  NewFile file(communicator, path);
  std::vector<std::int64_t> places(data_sets.size());
  if (communicator.rank() == 0) places = lay_out(file, data_sets, attributes);
  communicator.broadcast(std::span(places));
  for (std::size_t i = 0; i < arrays.size(); ++i) {
    file.write(places[i] + first_rows[i] * arrays[i].row_bytes(), arrays[i].bytes());
  }
  for (std::size_t i = 0; i < volumes.size(); ++i) {
    write_planes(file, places[arrays.size() + i], volumes[i]);
  }
  file.commit();
}

}  // namespace weft

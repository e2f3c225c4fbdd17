#include "io/hdf5_reader.h"

#include <algorithm>
#include <functional>
#include <memory>
#include <numeric>

#include "base/error.h"
#include "io/hdf5_library.h"
#include "io/input_file.h"

namespace weft {
namespace {

/// Holds the lock while one part of a file is read, and names that part if a call fails.
class Reading {
 public:
  Reading(const std::string& path, std::string part) : path_(path), part_(std::move(part)) {}

  template <class Result>
  Result operator()(Result result) const {
    if (result < 0) refuse(hdf5_cause());
    return result;
  }

  Hdf5Id own(hid_t id) const { return Hdf5Id((*this)(id)); }

  [[noreturn]] void refuse(std::string_view cause) const {
    fail(Status::bad_file, "{}: cannot read {}: {}", path_, part_, cause);
  }

 private:
  Hdf5Lock lock_;
  const std::string& path_;
  std::string part_;
};

std::string attribute_part(const std::string& object, const std::string& name) {
  return format("the attribute {} of {}", name, object);
}

template <class Number>
hid_t memory_type() {
  return std::is_same_v<Number, double> ? H5T_NATIVE_DOUBLE : H5T_NATIVE_INT64;
}

void require_numbers(const Reading& check, const Hdf5Id& type) {
  const H5T_class_t kind = H5Tget_class(*type);
  if (kind != H5T_INTEGER && kind != H5T_FLOAT) check.refuse("it does not hold numbers");
}

template <class Number>
std::vector<Number> read_attribute(const std::string& path, hid_t file, const std::string& object,
                                   const std::string& name) {
  const Reading check(path, attribute_part(object, name));
  const Hdf5Id attribute =
      check.own(H5Aopen_by_name(file, object.c_str(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
  require_numbers(check, check.own(H5Aget_type(*attribute)));
  const Hdf5Id space = check.own(H5Aget_space(*attribute));
  std::vector<Number> values(check(H5Sget_simple_extent_npoints(*space)));
  if (!values.empty()) check(H5Aread(*attribute, memory_type<Number>(), values.data()));
  return values;
}

std::vector<hsize_t> extents_of(const Reading& check, const Hdf5Id& space) {
  std::vector<hsize_t> extents(check(H5Sget_simple_extent_ndims(*space)));
  check(H5Sget_simple_extent_dims(*space, extents.data(), nullptr));
  return extents;
}

/// Left to itself, HDF5 clips and truncates integers without a word.
H5T_conv_ret_t stop_at_misfit(H5T_conv_except_t /*kind*/, hid_t /*from*/, hid_t /*to*/,
                              void* /*source*/, void* /*destination*/, void* found) {
  *static_cast<bool*>(found) = true;
  return H5T_CONV_ABORT;
}

template <class Number>
void read_rows(const std::string& path, hid_t file, const std::string& name, hsize_t first_row,
               std::span<Number> values) {
  if (values.empty()) return;
  const Reading check(path, name);
  const Hdf5Id data_set = check.own(H5Dopen2(file, name.c_str(), H5P_DEFAULT));
  require_numbers(check, check.own(H5Dget_type(*data_set)));
  const Hdf5Id space = check.own(H5Dget_space(*data_set));
  std::vector<hsize_t> count = extents_of(check, space);
  const bool scalar = count.empty();
  if (scalar) count = {static_cast<hsize_t>(check(H5Sget_simple_extent_npoints(*space)))};
  const hsize_t rows = count[0];
  const hsize_t width =
      std::accumulate(count.begin() + 1, count.end(), hsize_t{1}, std::multiplies());
  if (width == 0 || values.size() % width != 0) {
    check.refuse(format("its rows have {} values", width));
  }
  count[0] = values.size() / width;
  if (first_row > rows || count[0] > rows - first_row) {
    check.refuse(format("it has only {} rows", rows));
  }

  std::vector<hsize_t> start(count.size());
  start[0] = first_row;
  if (!scalar) {
    check(
        H5Sselect_hyperslab(*space, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr));
  }
  const Hdf5Id memory =
      check.own(H5Screate_simple(static_cast<int>(count.size()), count.data(), nullptr));
  const Hdf5Id transfer = check.own(H5Pcreate(H5P_DATASET_XFER));
  bool misfit = false;
  if (std::is_integral_v<Number>) check(H5Pset_type_conv_cb(*transfer, stop_at_misfit, &misfit));
  const herr_t status =
      H5Dread(*data_set, memory_type<Number>(), *memory, *space, *transfer, values.data());
  if (misfit) check.refuse("it holds a value that is not a signed 64-bit integer");
  check(status);
}

}  // namespace

Hdf5Reader::Hdf5Reader(std::string path) : path_(std::move(path)) {
  if (!InputFile(path_).is_hdf5()) {
    // Readers of input look at the format first, so this is a file that was given to weft_load.
    fail(Status::bad_file,
         "{} is not an HDF5 file, so it is no checkpoint; give input files to the object's read "
         "call, such as weft_nbody_read",
         path_);
  }
  const Hdf5Lock lock;
  const Hdf5Id access = hdf5_file_access();
  file_ = H5Fopen(path_.c_str(), H5F_ACC_RDONLY, *access);
  if (file_ < 0) fail(Status::bad_file, "{} is cut short or damaged ({})", path_, hdf5_cause());
}

Hdf5Reader::~Hdf5Reader() {
  const Hdf5Lock lock;
  H5Fclose(file_);
}

bool Hdf5Reader::has(const std::string& object) const {
  if (object == "/") return true;
  const Reading check(path_, object);
  // HDF5 counts a missing parent as a failure, so each step of the path is asked for in turn.
  for (std::size_t end = 0; end != std::string::npos;) {
    end = object.find('/', end + 1);
    if (check(H5Lexists(file_, object.substr(0, end).c_str(), H5P_DEFAULT)) == 0) return false;
  }
  return true;
}

bool Hdf5Reader::has_attribute(const std::string& object, const std::string& name) const {
  const Reading check(path_, attribute_part(object, name));
  return has(object) &&
         check(H5Aexists_by_name(file_, object.c_str(), name.c_str(), H5P_DEFAULT)) > 0;
}

std::vector<std::string> Hdf5Reader::attribute_names(const std::string& object) const {
  const Reading check(path_, format("the attributes of {}", object));
  const auto append = [](hid_t /*owner*/, const char* name, const H5A_info_t* /*info*/,
                         void* list) noexcept -> herr_t {
    try {
      static_cast<std::vector<std::string>*>(list)->emplace_back(name);
      return 0;
    } catch (const std::bad_alloc&) {
      return 1;  // It ends the walk, and is its result.
    }
  };
  std::vector<std::string> names;
  const herr_t stopped = check(H5Aiterate_by_name(
      file_, object.c_str(), H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, append, &names, H5P_DEFAULT));
  if (stopped != 0) throw std::bad_alloc();
  return names;
}

std::vector<std::string> Hdf5Reader::members(const std::string& group) const {
  const Reading check(path_, group);
  const Hdf5Id opened = check.own(H5Gopen2(file_, group.c_str(), H5P_DEFAULT));
  H5G_info_t info{};
  check(H5Gget_info(*opened, &info));
  std::vector<std::string> names;
  for (hsize_t i = 0; i < info.nlinks; ++i) {
    const auto get_name = [&](char* name, std::size_t room) {
      return check(
          H5Lget_name_by_idx(*opened, ".", H5_INDEX_NAME, H5_ITER_INC, i, name, room, H5P_DEFAULT));
    };
    std::string& name = names.emplace_back(get_name(nullptr, 0), ' ');
    get_name(name.data(), name.size() + 1);
  }
  return names;
}

std::vector<double> Hdf5Reader::real_attribute(const std::string& object,
                                               const std::string& name) const {
  return read_attribute<double>(path_, file_, object, name);
}

std::vector<std::int64_t> Hdf5Reader::integer_attribute(const std::string& object,
                                                        const std::string& name) const {
  return read_attribute<std::int64_t>(path_, file_, object, name);
}

std::string Hdf5Reader::text_attribute(const std::string& object, const std::string& name) const {
  const Reading check(path_, attribute_part(object, name));
  const Hdf5Id attribute =
      check.own(H5Aopen_by_name(file_, object.c_str(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
  const Hdf5Id type = check.own(H5Aget_type(*attribute));
  const Hdf5Id space = check.own(H5Aget_space(*attribute));
  if (H5Tget_class(*type) != H5T_STRING || H5Sget_simple_extent_npoints(*space) != 1) {
    check.refuse("it is not a string");
  }
  if (H5Tis_variable_str(*type) > 0) {
    char* letters = nullptr;
    check(H5Aread(*attribute, *type, static_cast<void*>(&letters)));
    const std::unique_ptr<char, herr_t (*)(void*)> owner(letters, H5free_memory);
    return letters != nullptr ? letters : "";
  }
  std::string text(H5Tget_size(*type), '\0');
  check(H5Aread(*attribute, *type, text.data()));
  text.resize(std::min(text.size(), text.find('\0')));
  return text;
}

std::vector<std::int64_t> Hdf5Reader::shape(const std::string& data_set) const {
  const Reading check(path_, data_set);
  const Hdf5Id opened = check.own(H5Dopen2(file_, data_set.c_str(), H5P_DEFAULT));
  const std::vector<hsize_t> extents = extents_of(check, check.own(H5Dget_space(*opened)));
  return {extents.begin(), extents.end()};
}

bool Hdf5Reader::is_written(const std::string& data_set) const {
  const Reading check(path_, data_set);
  const Hdf5Id opened = check.own(H5Dopen2(file_, data_set.c_str(), H5P_DEFAULT));
  const Hdf5Id creation = check.own(H5Dget_create_plist(*opened));
  const H5D_layout_t layout = check(H5Pget_layout(*creation));
  if (layout != H5D_CHUNKED) return layout == H5D_VIRTUAL || H5Dget_storage_size(*opened) > 0;
  // Chunks may be compressed, so their number tells more than their size.
  const Hdf5Id space = check.own(H5Dget_space(*opened));
  const std::vector<hsize_t> extents = extents_of(check, space);
  std::vector<hsize_t> chunk(extents.size());
  check(H5Pget_chunk(*creation, static_cast<int>(chunk.size()), chunk.data()));
  hsize_t needed = 1;
  for (std::size_t i = 0; i < chunk.size(); ++i) needed *= (extents[i] + chunk[i] - 1) / chunk[i];
  hsize_t stored = 0;
  check(H5Dget_num_chunks(*opened, *space, &stored));
  return stored >= needed;
}

void Hdf5Reader::read(const std::string& data_set, std::int64_t first_row,
                      std::span<double> values) const {
  read_rows(path_, file_, data_set, first_row, values);
}

void Hdf5Reader::read(const std::string& data_set, std::int64_t first_row,
                      std::span<std::int64_t> values) const {
  read_rows(path_, file_, data_set, first_row, values);
}

}  // namespace weft

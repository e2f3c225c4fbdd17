#include "io/hdf5_output.h"

#include <algorithm>
#include <array>
#include <limits>

namespace weft {

struct Hdf5Output::Calls {
  static Hdf5Output& of(const H5FD_t* file) {
    return *reinterpret_cast<const Handle*>(file)->output;
  }

  static H5FD_t* open(const char* /*name*/, unsigned /*flags*/, hid_t access, haddr_t /*most*/) {
    Hdf5Output* output = *static_cast<Hdf5Output* const*>(H5Pget_driver_info(access));
    output->handle_ = {{}, output};
    return &output->handle_.common;
  }

  static herr_t query(const H5FD_t* /*file*/, unsigned long* features) {
    *features = H5FD_FEAT_AGGREGATE_METADATA | H5FD_FEAT_ACCUMULATE_METADATA |
                H5FD_FEAT_AGGREGATE_SMALLDATA;
    return 0;
  }

  static haddr_t end(const H5FD_t* file, H5FD_mem_t /*kind*/) { return of(file).allocated_; }

  static herr_t set_end(H5FD_t* file, H5FD_mem_t /*kind*/, haddr_t address) {
    of(file).allocated_ = address;
    return 0;
  }

  template <class Action>
  static void attempt(Hdf5Output& output, const Action& action) noexcept {
    try {
      action(output.file_);
    } catch (...) {
      if (!output.failure_) output.failure_ = std::current_exception();
    }
  }

  static herr_t write(H5FD_t* file, H5FD_mem_t /*kind*/, hid_t /*transfer*/, haddr_t address,
                      std::size_t size, const void* bytes) {
    attempt(of(file), [&](NewFile& to) {
      to.write(static_cast<std::int64_t>(address), {static_cast<const std::byte*>(bytes), size});
    });
    return 0;
  }

  /// HDF5 reads only what has dropped out of its cache, which takes thousands of data sets.
  static herr_t read(H5FD_t* file, H5FD_mem_t /*kind*/, hid_t /*transfer*/, haddr_t address,
                     std::size_t size, void* bytes) {
    attempt(of(file), [&](NewFile& from) {
      from.read(static_cast<std::int64_t>(address), {static_cast<std::byte*>(bytes), size});
    });
    return of(file).failure_ ? -1 : 0;
  }

  static hid_t register_driver() {
    H5FD_class_t driver{};
#ifdef H5FD_CLASS_VERSION
    driver.version = H5FD_CLASS_VERSION;
    driver.value = 511;  // From the range that needs no registration with HDF5's makers.
#endif
    driver.name = "weft";
    driver.maxaddr = std::numeric_limits<std::int64_t>::max();
    driver.fc_degree = H5F_CLOSE_WEAK;
    driver.fapl_size = sizeof(void*);
    driver.open = open;
    driver.close = [](H5FD_t* /*file*/) -> herr_t { return 0; };
    driver.query = query;
    driver.get_eoa = end;
    driver.set_eoa = set_end;
    driver.get_eof = end;
    driver.read = read;
    driver.write = write;
    constexpr std::array<H5FD_mem_t, H5FD_MEM_NTYPES> free_lists{H5FD_FLMAP_DICHOTOMY};
    std::ranges::copy(free_lists, driver.fl_map);
    return H5FDregister(&driver);
  }
};

Hdf5Output::Hdf5Output(NewFile& file) : file_(file), driver_(Calls::register_driver()) {}

herr_t Hdf5Output::serve(hid_t access) {
  const Hdf5Output* self = this;
  return H5Pset_driver(access, *driver_, static_cast<const void*>(&self));
}

void Hdf5Output::finish() {
  // This comes first, as its message can give the size that is needed.
  file_.reserve(static_cast<std::int64_t>(allocated_));
  if (failure_) std::rethrow_exception(failure_);
}

}  // namespace weft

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

  static herr_t write(H5FD_t* file, H5FD_mem_t /*kind*/, hid_t /*transfer*/, haddr_t address,
                      std::size_t size, const void* bytes) noexcept {
    Hdf5Output& output = of(file);
    try {
      output.file_.write(static_cast<std::int64_t>(address),
                         {static_cast<const std::byte*>(bytes), size});
    } catch (...) {
      if (!output.failure_) output.failure_ = std::current_exception();
    }
    return 0;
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
    driver.read = [](H5FD_t*, H5FD_mem_t, hid_t, haddr_t, std::size_t, void*) { return -1; };
    driver.write = write;
    constexpr std::array<H5FD_mem_t, H5FD_MEM_NTYPES> free_lists{H5FD_FLMAP_DICHOTOMY};
    std::ranges::copy(free_lists, driver.fl_map);
    return H5FDregister(&driver);
  }
};

Hdf5Output::Hdf5Output(NewFile& file) : file_(file), driver_(Calls::register_driver()) {}

herr_t Hdf5Output::serve(hid_t access) {
  // With all that it has written kept in its cache, HDF5 never reads the file.
  H5AC_cache_config_t cache{};
  cache.version = H5AC__CURR_CACHE_CONFIG_VERSION;
  if (H5Pget_mdc_config(access, &cache) < 0) return -1;
  cache.evictions_enabled = false;
  cache.incr_mode = H5C_incr__off;
  cache.flash_incr_mode = H5C_flash_incr__off;
  cache.decr_mode = H5C_decr__off;
  if (H5Pset_mdc_config(access, &cache) < 0) return -1;

  const Hdf5Output* self = this;
  return H5Pset_driver(access, *driver_, static_cast<const void*>(&self));
}

void Hdf5Output::finish() {
  // This comes first, as its message can give the size that is needed.
  file_.reserve(static_cast<std::int64_t>(allocated_));
  if (failure_) std::rethrow_exception(failure_);
}

}  // namespace weft

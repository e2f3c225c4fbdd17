#include "io/hdf5_library.h"

#include <array>
#include <string_view>

namespace weft {
namespace {

std::recursive_mutex& hdf5_mutex() {
  static std::recursive_mutex mutex;
  return mutex;
}

}  // namespace

// A host that set its handler through HDF5's 1.6 interface cannot be asked for it, and keeps it.
Hdf5Lock::Hdf5Lock()
    : lock_(hdf5_mutex()), silenced_(H5Eget_auto2(H5E_DEFAULT, &handler_, &handler_data_) >= 0) {
  if (silenced_) H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Hdf5Lock::~Hdf5Lock() {
  if (silenced_) H5Eset_auto2(H5E_DEFAULT, handler_, handler_data_);
}

Hdf5Id::~Hdf5Id() {
  if (id_ >= 0) H5Idec_ref(id_);
}

Hdf5Id hdf5_file_access() {
  Hdf5Id access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERS_RELEASE >= 7)
  H5Pset_file_locking(*access, false, true);
#endif
  return access;
}

std::string hdf5_cause() {
  using Text = std::array<char, 256>;
  const auto keep_first = [](unsigned depth, const H5E_error2_t* error, void* data) -> herr_t {
    Text& text = *static_cast<Text*>(data);
    if (depth == 0 && error->desc != nullptr) {
      const std::string_view cause = error->desc;
      cause.substr(0, cause.find('\n')).copy(text.data(), text.size() - 1);
    }
    return 0;
  };
  Text text{};
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &text);
  return text[0] != 0 ? text.data() : "HDF5 gives no cause";
}

}  // namespace weft

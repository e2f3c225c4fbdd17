// Keeping a full disk from HDF5. Only lib/io includes this.
#pragma once

#include <exception>

#include "io/hdf5_library.h"
#include "io/new_file.h"

namespace weft {

/// A file driver through which HDF5 writes to a NewFile. Once a write or a close has failed, HDF5
/// crashes the host at exit, and reserving space does not rule that out on every file system. So
/// HDF5 is told that all went well, and `finish` reports the failure.
///
/// It must end before its lock does, and after the HDF5 file.
class Hdf5Output {
 public:
  explicit Hdf5Output(NewFile& file);
  Hdf5Output(const Hdf5Output&) = delete;
  Hdf5Output& operator=(const Hdf5Output&) = delete;

  /// Makes a list of file access properties use this driver. Returns HDF5's status.
  herr_t serve(hid_t access);

  /// Once HDF5 has closed the file: reserves its whole size, or throws the first failure.
  void finish();

 private:
  struct Calls;

  /// HDF5 hands the callbacks a pointer to the first member.
  struct Handle {
    H5FD_t common;
    Hdf5Output* output;
  };

  NewFile& file_;
  Hdf5Id driver_;
  Handle handle_{};
  haddr_t allocated_ = 0;
  std::exception_ptr failure_;
};

}  // namespace weft

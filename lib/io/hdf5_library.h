// Calling HDF5 as a guest in the host's process. Only lib/io includes this.
//
// HDF5 is never given a communicator. It is not thread-safe, and a lock that is held across a
// collective call deadlocks when two contexts on two threads take it in different orders.
#pragma once

#include <hdf5.h>

#include <mutex>
#include <string>
#include <utility>

namespace weft {

/// While it lives, no other thread of ours is inside HDF5, and HDF5 prints no errors. Afterwards
/// the host's error handler is back. Nothing may wait for another rank meanwhile.
class Hdf5Lock {
 public:
  Hdf5Lock();
  ~Hdf5Lock();
  Hdf5Lock(const Hdf5Lock&) = delete;
  Hdf5Lock& operator=(const Hdf5Lock&) = delete;

 private:
  std::scoped_lock<std::recursive_mutex> lock_;
  H5E_auto2_t handler_ = nullptr;
  void* handler_data_ = nullptr;
  bool silenced_;
};

/// Owns an identifier of any kind, or the negative number of a call that failed. It must end before
/// its lock does.
class Hdf5Id {
 public:
  explicit Hdf5Id(hid_t id) : id_(id) {}
  ~Hdf5Id();
  Hdf5Id(Hdf5Id&& other) noexcept : id_(other.release()) {}
  Hdf5Id& operator=(Hdf5Id&&) = delete;

  hid_t operator*() const { return id_; }
  hid_t release() { return std::exchange(id_, H5I_INVALID_HID); }

 private:
  hid_t id_;
};

/// How we open files: without file locks, which many cluster file systems lack.
Hdf5Id hdf5_file_access();

/// The innermost cause of the failure of the last call, in HDF5's words.
std::string hdf5_cause();

}  // namespace weft

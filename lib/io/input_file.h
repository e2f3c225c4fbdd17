// A user's file as bytes, and the one form in which readers refuse it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "base/error.h"

namespace weft {

/// A regular file that this rank has opened for reading. Nothing here is collective.
class InputFile {
 public:
  /// Refuses a folder, a pipe or a device without waiting for it.
  explicit InputFile(std::string path);
  ~InputFile();
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  const std::string& path() const { return path_; }
  std::int64_t size() const { return size_; }

  /// Fills `bytes` from `offset` on, or fails.
  void read(std::int64_t offset, std::span<std::byte> bytes) const;

  /// Up to `count` bytes from `offset` on; fewer where the file ends.
  std::string peek(std::int64_t offset, std::int64_t count) const;

  /// Whether the file has HDF5's signature, which may follow a block of the user's own.
  bool is_hdf5() const;

 private:
  std::string path_;
  int descriptor_;
  std::int64_t size_ = 0;
};

/// Fails with "path: cause".
template <class... Arguments>
[[noreturn]] void refuse_file(std::string_view path, fmt::format_string<Arguments...> cause,
                              Arguments&&... arguments) {
  fail(Status::bad_file, "{}: {}", path,
       weft::format(cause, std::forward<Arguments>(arguments)...));
}

/// Fails with "path, line 7: cause".
template <class... Arguments>
[[noreturn]] void refuse_line(std::string_view path, std::int64_t line,
                              fmt::format_string<Arguments...> cause, Arguments&&... arguments) {
  fail(Status::bad_file, "{}, line {}: {}", path, line,
       weft::format(cause, std::forward<Arguments>(arguments)...));
}

}  // namespace weft

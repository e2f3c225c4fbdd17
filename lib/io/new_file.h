// Files that take their name only once they are whole.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "parallel/communicator.h"

namespace weft {

/// A file that all ranks fill under a temporary name, beside the one that it will replace. Until
/// `commit`, what is at the path stays untouched; without it, the temporary file goes away. The
/// destructor waits for no other rank, so any rank may throw at any time.
///
/// A symbolic link is followed, and a file that is replaced hands on its permissions.
class NewFile {
 public:
  /// Collective.
  NewFile(const Communicator& communicator, std::string path);
  ~NewFile();
  NewFile(const NewFile&) = delete;
  NewFile& operator=(const NewFile&) = delete;

  const std::string& temporary_path() const { return temporary_; }

  /// Gives the file its size, and makes sure that the disk has room for it. Rank 0 does so, before
  /// the others write.
  void reserve(std::int64_t bytes);

  /// Local. Ranks write to ranges that do not overlap.
  void write(std::int64_t offset, std::span<const std::byte> bytes);

  /// Waits until all is on the disk, and renames the file. Collective.
  void commit();

  /// Fails with a message that names the user's path.
  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  NewFile(std::string path, const Communicator& communicator);

  void find_target();
  void create();
  void open_shared();
  void require_within_limit(std::int64_t bytes) const;
  void hand_on_permissions() const;
  void flush_and_close();
  [[noreturn]] void refuse(int error_number) const;

  const Communicator& communicator_;
  std::string path_;
  std::string target_;  ///< The path without links, on rank 0.
  std::string temporary_;
  int descriptor_ = -1;
  bool removes_temporary_ = false;
};

}  // namespace weft

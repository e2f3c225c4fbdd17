#include "io/input_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

namespace weft {
namespace {

[[noreturn]] void cannot_read(std::string_view path, int error) {
  fail(Status::bad_file, "cannot read \"{}\": {}", path, std::generic_category().message(error));
}

}  // namespace

InputFile::InputFile(std::string path)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
  if (descriptor_ < 0) cannot_read(path_, errno);
  struct stat status{};
  if (fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode)) {
    close(descriptor_);
    if (S_ISDIR(status.st_mode)) refuse_file(path_, "this is a folder; name a file in it");
    refuse_file(path_, "this is a pipe or a device; save the data in a file first");
  }
  size_ = status.st_size;
}

InputFile::~InputFile() { close(descriptor_); }

void InputFile::read(std::int64_t offset, std::span<std::byte> bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = pread(descriptor_, bytes.data(), bytes.size(), offset);
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) cannot_read(path_, errno);
    if (count == 0) refuse_file(path_, "the file is cut short at byte {}", offset);
    offset += count;
    bytes = bytes.subspan(count);
  }
}

std::string InputFile::peek(std::int64_t offset, std::int64_t count) const {
  std::string bytes(std::clamp<std::int64_t>(size_ - offset, 0, count), '\0');
  read(offset, std::as_writable_bytes(std::span(bytes)));
  return bytes;
}

bool InputFile::is_hdf5() const {
  constexpr std::string_view signature = "\x89HDF\r\n\x1a\n";
  for (std::int64_t at = 0; at < size_; at = std::max<std::int64_t>(512, 2 * at)) {
    if (peek(at, signature.size()) == signature) return true;
  }
  return false;
}

}  // namespace weft

#include "io/new_file.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <ctime>
#include <filesystem>
#include <memory>
#include <system_error>
#include <utility>

namespace weft {
namespace {

namespace fs = std::filesystem;

constexpr int most_links = 40;
/// Leaves room for a suffix within the 255 bytes that a name may have.
constexpr std::size_t longest_stem = 200;

/// Makes a rename last through a power cut, on the file systems that allow it.
void flush_folder(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

/// Whether it is `stem.<process>-<number>.tmp`.
bool is_temporary_name(std::string_view name, std::string_view stem) {
  if (!name.starts_with(stem)) return false;
  name.remove_prefix(stem.size());
  for (const char mark : {'.', '-'}) {
    const std::size_t end = name.find_first_not_of("0123456789", 1);
    if (!name.starts_with(mark) || end == 1 || end == std::string_view::npos) return false;
    name.remove_prefix(end);
  }
  return name == ".tmp";
}

/// Each save that is killed leaves a file of the full size, and a few of them fill a quota. Their
/// processes may have run on other machines, so only their age tells them from a write under way.
void remove_leftovers(const fs::path& folder, std::string_view stem) {
  constexpr double hour = 3600;
  const auto close_folder = [](DIR* open) { closedir(open); };
  const std::unique_ptr<DIR, decltype(close_folder)> entries(opendir(folder.c_str()));
  if (!entries) return;
  while (const dirent* entry = readdir(entries.get())) {
    struct stat file{};
    if (is_temporary_name(entry->d_name, stem) &&
        fstatat(dirfd(entries.get()), entry->d_name, &file, AT_SYMLINK_NOFOLLOW) == 0 &&
        S_ISREG(file.st_mode) && file.st_uid == geteuid() &&
        std::difftime(std::time(nullptr), file.st_mtime) > hour) {
      unlinkat(dirfd(entries.get()), entry->d_name, 0);
    }
  }
}

}  // namespace

NewFile::NewFile(std::string path, const Communicator& communicator)
    : communicator_(communicator), path_(std::move(path)) {}

// Once the other constructor has returned, a throw runs the destructor.
NewFile::NewFile(const Communicator& communicator, std::string path)
    : NewFile(std::move(path), communicator) {
  if (communicator.rank() == 0) {
    find_target();
    create();
  }
  communicator.broadcast(temporary_);
}

NewFile::~NewFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (removes_temporary_) unlink(temporary_.c_str());
}

void NewFile::find_target() {
  std::error_code error;
  fs::path target = fs::absolute(path_, error);
  if (error) refuse(error.value());
  for (int links = 0; fs::is_symlink(target, error); ++links) {
    if (links == most_links) refuse(ELOOP);
    target = target.parent_path() / fs::read_symlink(target, error);
    if (error) refuse(error.value());
  }

  const fs::file_status status = fs::status(target, error);
  if (!fs::status_known(status)) refuse(error.value());
  if (fs::is_directory(status)) refuse("it is a folder; name a file in it");
  if (fs::exists(status)) {
    // A rename would replace a device or a protected file without asking.
    if (!fs::is_regular_file(status)) refuse("it is not a regular file");
    if (access(target.c_str(), W_OK) != 0) refuse(errno);
  } else if (!fs::is_directory(target.parent_path(), error)) {
    refuse(format("there is no folder {}", target.parent_path().string()));
  }
  target_ = target;
}

void NewFile::create() {
  static std::atomic<unsigned> counter = 0;
  const fs::path target = target_;
  const std::string stem = target.filename().string().substr(0, longest_stem);
  const bool replaces = access(target_.c_str(), F_OK) == 0;
  // A run that writes many numbered files is spared a search of their folder for each.
  if (replaces) remove_leftovers(target.parent_path(), stem);
  // The old file may be private, so the new one is until it gets the old one's permissions.
  const mode_t mode = replaces ? 0600 : 0666;
  do {
    temporary_ = target.parent_path() / format("{}.{}-{}.tmp", stem, getpid(), counter++);
    descriptor_ = open(temporary_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  } while (descriptor_ < 0 && errno == EEXIST);
  if (descriptor_ < 0) refuse(errno);
  removes_temporary_ = true;
}

void NewFile::open_shared() {
  descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor_ >= 0) return;
  if (errno != ENOENT) refuse(errno);
  refuse(format("rank {} does not see the folder of rank 0; use one that all ranks share",
                communicator_.rank()));
}

/// Going past this limit raises SIGXFSZ, which would kill the host.
void NewFile::require_within_limit(std::int64_t bytes) const {
  rlimit limit{};
  if (getrlimit(RLIMIT_FSIZE, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return;
  if (static_cast<rlim_t>(bytes) <= limit.rlim_cur) return;
  refuse(format("it needs {} bytes, but rank {} may not write files of more than {} (ulimit -f)",
                bytes, communicator_.rank(), limit.rlim_cur));
}

void NewFile::reserve(std::int64_t bytes) {
  require_within_limit(bytes);
  int error = EINTR;
  while (error == EINTR) error = posix_fallocate(descriptor_, 0, bytes);
  // These two mean that the file system cannot reserve, and then the writes must tell.
  if (error != 0 && error != EOPNOTSUPP && error != EINVAL) refuse(error);
  if (ftruncate(descriptor_, bytes) != 0) refuse(errno);
}

void NewFile::write(std::int64_t offset, std::span<const std::byte> bytes) {
  if (bytes.empty()) return;
  require_within_limit(offset + std::ssize(bytes));
  if (descriptor_ < 0) open_shared();
  while (!bytes.empty()) {
    const ssize_t written = pwrite(descriptor_, bytes.data(), bytes.size(), offset);
    if (written < 0 && errno == EINTR) continue;
    if (written <= 0) refuse(written < 0 ? errno : ENOSPC);
    offset += written;
    bytes = bytes.subspan(written);
  }
}

void NewFile::commit() {
  const bool leads = communicator_.rank() == 0;
  const fs::path folder = fs::path(target_).parent_path();
  if (!leads) flush_and_close();
  communicator_.agree();
  if (leads) {
    hand_on_permissions();
    flush_and_close();
    if (std::rename(temporary_.c_str(), target_.c_str()) != 0) refuse(errno);
    removes_temporary_ = false;
    flush_folder(folder);
  }
  communicator_.agree();
}

/// As far as this user and this file system allow: a file that is whole matters more.
void NewFile::hand_on_permissions() const {
  struct stat old{};
  if (stat(target_.c_str(), &old) != 0) return;
  const bool same_group = fchown(descriptor_, old.st_uid, old.st_gid) == 0 ||
                          fchown(descriptor_, static_cast<uid_t>(-1), old.st_gid) == 0;
  fchmod(descriptor_, old.st_mode & (same_group ? 0777 : 0707));
}

/// A network file system may report a full disk only now.
void NewFile::flush_and_close() {
  if (descriptor_ < 0) return;
  if (fsync(descriptor_) != 0 && errno != EINVAL) refuse(errno);
  if (close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) refuse(errno);
}

void NewFile::refuse(std::string_view cause) const {
  fail(Status::bad_file, "cannot write {}: {}", path_, cause);
}

void NewFile::refuse(int error_number) const {
  if (error_number == ENOSPC) refuse("the disk is full");
  refuse(std::generic_category().message(error_number));
}

}  // namespace weft

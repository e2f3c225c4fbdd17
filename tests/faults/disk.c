#include "disk.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* MPI's own threads are spared. */
static __thread int calls_to_go = -1;
static Mishap planned;
static const char* struck_call;

void begin_mishap(Mishap mishap, int call) {
  planned = mishap;
  calls_to_go = call;
  struck_call = NULL;
}

const char* end_mishap(void) {
  calls_to_go = -1;
  return struck_call;
}

static int is_at_risk(int descriptor) {
  if (calls_to_go < 0) return 0;
  char link[64];
  char path[1024] = "";
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  return readlink(link, path, sizeof path - 1) > 0 && strstr(path, "/weft-test-") != NULL &&
         (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
}

static int strikes(const char* call) {
  if (calls_to_go < 0) return 0;
  if (calls_to_go > 0) {
    --calls_to_go;
    return 0;
  }
  if (planned == PROCESS_IS_KILLED) raise(SIGKILL);
  if (struck_call == NULL) struck_call = call;
  errno = ENOSPC;
  return 1;
}

/* Declares `real` as the C library's function of this name. */
#define FIND_REAL(name)                          \
  __typeof__(&(name)) real = NULL;               \
  const void* address = dlsym(RTLD_NEXT, #name); \
  memcpy(&real, &address, sizeof real)

ssize_t pwrite(int fd, const void* buf, size_t n, off_t offset) {
  FIND_REAL(pwrite);
  if (!is_at_risk(fd)) return real(fd, buf, n, offset);
  if (calls_to_go == 0 && struck_call == NULL) real(fd, buf, n / 2, offset);
  return strikes("pwrite") ? -1 : real(fd, buf, n, offset);
}

int posix_fallocate(int fd, off_t offset, off_t len) {
  FIND_REAL(posix_fallocate);
  return is_at_risk(fd) && strikes("posix_fallocate") ? ENOSPC : real(fd, offset, len);
}

int ftruncate(int fd, off_t length) {
  FIND_REAL(ftruncate);
  return is_at_risk(fd) && strikes("ftruncate") ? -1 : real(fd, length);
}

/* No test cuts the power, so none needs to wait for the disk. */
int fsync(int fd) { return is_at_risk(fd) && strikes("fsync") ? -1 : 0; }

int close(int fd) {
  FIND_REAL(close);
  const int is_watched = is_at_risk(fd);
  const int result = real(fd);
  return is_watched && strikes("close") ? -1 : result;
}

int rename(const char* old, const char* new) {
  FIND_REAL(rename);
  return strikes("rename") ? -1 : real(old, new);
}

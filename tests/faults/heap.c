#include "heap.h"

#include <errno.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#ifndef __has_feature
#define __has_feature(name) 0
#endif

/* The names are those of the C library and of the sanitizer. */
/* NOLINTBEGIN(readability-identifier-naming) */
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)

size_t __sanitizer_get_current_allocated_bytes(void);

int64_t heap_bytes(void) { return (int64_t)__sanitizer_get_current_allocated_bytes(); }

#else

void* __libc_malloc(size_t size);
void* __libc_calloc(size_t nmemb, size_t size);
void* __libc_realloc(void* ptr, size_t size);
void* __libc_memalign(size_t alignment, size_t size);
void __libc_free(void* ptr);

static int64_t held = 0;

static int64_t add_to_held(int64_t bytes) {
  return __atomic_add_fetch(&held, bytes, __ATOMIC_RELAXED);
}

int64_t heap_bytes(void) { return add_to_held(0); }

/* Each block ends with a label that holds the size that was asked for. */
static size_t with_label(size_t size) {
  return size > SIZE_MAX - sizeof size ? SIZE_MAX : size + sizeof size;
}

static void* label_of(void* block) {
  return (char*)block + malloc_usable_size(block) - sizeof(size_t);
}

static size_t size_of(void* block) {
  size_t size = 0;
  if (block != NULL) memcpy(&size, label_of(block), sizeof size);
  return size;
}

static void* counted(void* block, size_t size) {
  if (block == NULL) return NULL;
  memcpy(label_of(block), &size, sizeof size);
  add_to_held((int64_t)size);
  return block;
}

void* malloc(size_t size) { return counted(__libc_malloc(with_label(size)), size); }

void* calloc(size_t nmemb, size_t size) {
  size_t bytes = 0;
  if (__builtin_mul_overflow(nmemb, size, &bytes)) bytes = SIZE_MAX;
  return counted(__libc_calloc(1, with_label(bytes)), bytes);
}

void* realloc(void* ptr, size_t size) {
  const size_t before = size_of(ptr);
  void* block = __libc_realloc(ptr, with_label(size));
  if (block != NULL) add_to_held(-(int64_t)before);
  return counted(block, size);
}

void* memalign(size_t alignment, size_t size) {
  return counted(__libc_memalign(alignment, with_label(size)), size);
}

void* aligned_alloc(size_t alignment, size_t size) { return memalign(alignment, size); }

int posix_memalign(void** memptr, size_t alignment, size_t size) {
  void* block = memalign(alignment, size);
  if (block == NULL) return ENOMEM;
  *memptr = block;
  return 0;
}

void free(void* ptr) {
  add_to_held(-(int64_t)size_of(ptr));
  __libc_free(ptr);
}

#endif
/* NOLINTEND(readability-identifier-naming) */

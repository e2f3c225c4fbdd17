#include "files.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Path path_in(const char* folder, const char* name) {
  Path path;
  const int length = snprintf(path.text, sizeof path.text, "%s/%s", folder, name);
  assert_in_range(length, 1, sizeof path.text - 1);
  return path;
}

int ends_with(const char* text, const char* ending) {
  return strlen(text) >= strlen(ending) &&
         strcmp(text + strlen(text) - strlen(ending), ending) == 0;
}

void put_file(const char* path, const void* bytes, size_t size) {
  FILE* file = fopen(path, "wb");
  assert_non_null(file);
  assert_int_equal(fwrite(bytes, 1, size, file), size);
  assert_int_equal(fclose(file), 0);
}

char* get_file(const char* path, size_t* size) {
  FILE* file = fopen(path, "rb");
  assert_non_null(file);
  fseek(file, 0, SEEK_END);
  *size = ftell(file);
  rewind(file);
  char* bytes = calloc(*size + 1, 1);
  assert_int_equal(fread(bytes, 1, *size, file), *size);
  fclose(file);
  return bytes;
}

int count_files(const char* folder, const char* ending) {
  DIR* entries = opendir(folder);
  assert_non_null(entries);
  int count = 0;
  for (const struct dirent* entry = NULL; (entry = readdir(entries)) != NULL;) {
    count += ends_with(entry->d_name, ending);
  }
  closedir(entries);
  return count;
}

int count_open_files(void) { return count_files("/dev/fd", ""); }

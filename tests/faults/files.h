/* Plain files and folders, for the tests to prepare and to look at. All is local. */
#ifndef WEFT_TESTS_FAULTS_FILES_H
#define WEFT_TESTS_FAULTS_FILES_H

#include "harness.h"

Path path_in(const char* folder, const char* name);
int ends_with(const char* text, const char* ending);
void put_file(const char* path, const void* bytes, size_t size);
/* The whole file with a NUL behind it, for the caller to free. */
char* get_file(const char* path, size_t* size);
/* The entries of a folder whose names end so. */
int count_files(const char* folder, const char* ending);
int count_open_files(void);

#endif

/* The system calls by which weft and HDF5 fill a file, with a mishap at any one of them. */
#ifndef WEFT_TESTS_FAULTS_DISK_H
#define WEFT_TESTS_FAULTS_DISK_H

typedef enum {
  /* That call and all later ones give ENOSPC. Even reserved space runs out so on a file system that
   * compresses or copies on write, and a network one may say so only at fsync or close. */
  DISK_FILLS,
  PROCESS_IS_KILLED,
} Mishap;

/* It comes at the call of this number, from 0. A write gets half way first. */
void begin_mishap(Mishap mishap, int call);
/* Returns the name of the call that it came at, or NULL. */
const char* end_mishap(void);

#endif

/* Saves each sample: mpiexec -n 3 make_checkpoints FOLDER
 * It keeps a file that is already there, as that stands for what users have on their disks. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "samples.h"

int main(int count, char** words) {
  if (count != 2) {
    fputs("Usage: mpiexec -n 3 make_checkpoints FOLDER\n", stderr);
    return EXIT_FAILURE;
  }
  start_ranks();
  sample_context = new_world_context();
  for (int i = 0; i < sample_count; ++i) {
    const Path path = file_of(samples[i], words[1]);
    int is_there = access(path.text, F_OK) == 0;
    MPI_Bcast(&is_there, 1, MPI_INT, 0, MPI_COMM_WORLD);
    if (!is_there) save_sample(samples[i], path.text);
    printf("%s %s\n", is_there ? "Kept" : "Wrote", path.text);
  }
  assert_ok(weft_destroy(sample_context));
  return end_ranks(0);
}

/* A process is killed at each system call of a save. It kills itself, so that the moment is exact.
 *
 * killed_rank.sh does the same to one of several ranks, through these two other uses:
 *   faults_kill_test save PATH RANK
 *   faults_kill_test load PATH */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "disk.h"
#include "files.h"

enum { bodies = 1000 };

/* Body i of generation g has the mass g + i, and the time is g. */
static int save_generation(weft_context context, int generation, const char* path) {
  const Share share = my_share(bodies);
  double values[bodies];
  for (int i = 0; i < share.count; ++i) values[i] = (double)(generation + share.first + i);
  const double* v = values;
  weft_nbody nbody = NULL;
  int status = weft_nbody_create(context, &nbody);
  if (!status) status = weft_nbody_set(nbody, share.count, v, v, v, v, v, v, v, 1);
  if (!status) status = weft_set_real(nbody, "time", generation);
  if (!status) status = weft_save(nbody, path);
  weft_destroy(nbody);
  return status;
}

/* Asserts that the checkpoint is whole. */
static int generation_in(weft_context context, const char* path) {
  weft_nbody nbody = NULL;
  double masses[bodies];
  assert_ok(weft_nbody_create(context, &nbody));
  assert_ok(weft_load(nbody, path));
  assert_ok(weft_nbody_get_masses(nbody, bodies, NULL, masses));
  assert_int_equal(int_key(nbody, "local_bodies"), bodies);
  const double time = real_key(nbody, "time");
  for (int i = 0; i < bodies; ++i) assert_near(masses[i], time + i, 0);
  assert_ok(weft_destroy(nbody));
  return (int)time;
}

static weft_context new_serial_context(void) {
  weft_context context = NULL;
  assert_ok(weft_context_create_serial(&context));
  assert_ok(weft_set_int(context, "threads", 1)); /* OpenMP's threads do not survive a fork. */
  return context;
}

static int save_is_killed(weft_context context, const char* path, int call) {
  const pid_t child = fork();
  if (child == 0) {
    begin_mishap(PROCESS_IS_KILLED, call);
    _exit(save_generation(context, 2, path));
  }
  int ending = 0;
  assert_int_equal(waitpid(child, &ending, 0), child);
  assert_true(WIFSIGNALED(ending) ? WTERMSIG(ending) == SIGKILL : WEXITSTATUS(ending) == WEFT_OK);
  return WIFSIGNALED(ending);
}

static void the_last_checkpoint_outlives_a_kill_at_any_moment(void** state) {
  weft_context context = new_serial_context();
  const Path path = scratch_file("run.h5");
  assert_ok(save_generation(context, 1, path.text));
  int kills = 0;
  for (; save_is_killed(context, path.text, kills); ++kills) {
    assert_int_equal(generation_in(context, path.text), 1);
  }
  print_message("%d kills\n", kills);
  assert_true(kills > 5);
  assert_int_equal(generation_in(context, path.text), 2);
  assert_int_equal(count_files(scratch_file("").text, ".tmp"), kills);
  assert_ok(weft_destroy(context));
}

static Path file_of_age(const char* name, int minutes) {
  const Path path = scratch_file(name);
  put_file(path.text, "", 0);
  const struct timespec then = {time(NULL) - (time_t)60 * minutes, 0};
  assert_int_equal(utimensat(AT_FDCWD, path.text, (struct timespec[]){then, then}, 0), 0);
  return path;
}

static void a_later_save_clears_away_what_killed_ones_left_an_hour_ago(void** state) {
  weft_context context = new_serial_context();
  const Path path = file_of_age("old.h5", 0);
  const Path left = file_of_age("old.h5.4711-0.tmp", 65);
  const Path kept[] = {
      file_of_age("old.h5.4712-0.tmp", 55),    file_of_age("older.h5.4711-0.tmp", 65),
      file_of_age("old.h5.tmp", 65),           file_of_age("old.h5.4711.tmp", 65),
      file_of_age("old.h5.my-copy.tmp", 65),   file_of_age("old.h5.-.tmp", 65),
      file_of_age("old.h5.4711-0.tmp.gz", 65), file_of_age("old.h5.1-2-3.tmp", 65)};
  assert_ok(save_generation(context, 1, path.text));
  assert_int_not_equal(access(left.text, F_OK), 0);
  for (size_t i = 0; i < sizeof kept / sizeof *kept; ++i) {
    assert_int_equal(access(kept[i].text, F_OK), 0);
  }
  assert_ok(weft_destroy(context));
}

int main(int count, char** words) {
  if (!WEFT_WITH_HDF5) return 77;
  if (count == 4 && strcmp(words[1], "save") == 0) {
    start_ranks();
    weft_context context = new_world_context();
    assert_ok(save_generation(context, 1, words[2]));
    if (world_rank() == atoi(words[3])) begin_mishap(PROCESS_IS_KILLED, 2);
    return end_ranks(save_generation(context, 2, words[2]));
  }
  if (count == 3 && strcmp(words[1], "load") == 0) {
    return generation_in(new_serial_context(), words[2]) == 1 ? EXIT_SUCCESS : EXIT_FAILURE;
  }
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_last_checkpoint_outlives_a_kill_at_any_moment),
      cmocka_unit_test(a_later_save_clears_away_what_killed_ones_left_an_hour_ago),
  };
  return RUN_ON_ALL_RANKS(tests);
}

/* Each of weft's allocations fails in turn, on one rank, in every run.
 *
 *   faults_memory_test [RUN]
 *
 * WEFT_FAULT_STRIDE=1 fails them all. Otherwise it is the first at each place in the code, and
 * one in 64 of the rest. */
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "allocator.h"
#include "files.h"
#include "run.h"

static Path folder;

static void report_hang(int signal_number) {
  show_failed_allocation();
  sleep(1); /* The other ranks are about to do the same. */
  abort();
}

static void arm(void) {
  alarm(240);
  begin_shortage();
}

static const Fault no_memory = {.status = WEFT_NO_MEMORY,
                                .cause = "out of memory",
                                .begin_call = forget_allocations,
                                .arm = arm,
                                .disarm = end_shortage,
                                .explain = show_failed_allocation};

static Run run_short(const Script* script, int threads, Shortage shortage) {
  const char* stride = getenv("WEFT_FAULT_STRIDE");
  shortage.stride = stride != NULL && atoi(stride) > 0 ? atoi(stride) : 64;
  shortage.has_threads = threads > 1;
  plan_shortage(shortage);
  const Run run =
      whole_run((Run){.folder = folder.text, .fault = &no_memory, .threads = threads}, script);
  print_message("%d failures\n", run.strikes);
  assert_true(run.strikes > 0);
  return run;
}

static void survives_a_shortage(void** state) {
  const Script* script = *state;
  if (folder.text[0] == '\0') folder = write_inputs("memory");
  const int threads = world_size() == 1 ? 2 : 1;

  /* This comes first, so that the tables which are made once in a process fail too. */
  const Run first =
      run_short(script, threads,
                (Shortage){.is_here = is_last_rank(), .series = 1 + (int)(script - scripts)});
  const Run undisturbed = whole_run((Run){.folder = folder.text, .threads = threads}, script);
  const int64_t allocations = live_allocations();
  const int files = count_open_files();
  const Run second =
      run_short(script, threads, (Shortage){.is_here = world_rank() == 0, .lasts = 1});
  assert_true(runs_alike(&first, &undisturbed));
  assert_true(runs_alike(&second, &undisturbed));
  assert_int_equal(live_allocations(), allocations);
  assert_int_equal(count_open_files(), files);
}

int main(int count, char** words) {
  struct CMUnitTest tests[script_count];
  for (int i = 0; i < script_count; ++i) {
    tests[i] = (struct CMUnitTest){.name = scripts[i].name,
                                   .test_func = survives_a_shortage,
                                   .initial_state = (void*)&scripts[i]};
  }
  if (count > 1) cmocka_set_test_filter(words[1]);
  signal(SIGALRM, report_hang);
  return RUN_ON_ALL_RANKS(tests);
}

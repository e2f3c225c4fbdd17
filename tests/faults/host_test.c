/* Odd hosts get the same results, files and messages from every run. */
#include <ctype.h>
#include <fftw3.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "files.h"
#include "global_locale.h"
#include "run.h"

static Run undisturbed[script_count];

static int run_undisturbed(void** state) {
  const Path folder = write_inputs("plain");
  for (int i = 0; i < script_count; ++i) {
    undisturbed[i] = whole_run((Run){.folder = folder.text}, &scripts[i]);
  }
  return 0;
}

static int all_run_alike(Run surroundings) {
  int alike = 1;
  for (int i = 0; i < script_count; ++i) {
    const Run run = whole_run(surroundings, &scripts[i]);
    alike &= runs_alike(&run, &undisturbed[i]);
  }
  return alike;
}

/* Turkish has decimal commas and points between thousands, and its I is not the capital of i. */
static void a_locale_with_decimal_commas_changes_nothing(void** state) {
  if (access(WEFT_LOCALES "/decimal_commas/LC_NUMERIC", R_OK) != 0) skip();
  setenv("LOCPATH", WEFT_LOCALES, 1);
  assert_true(set_global_locale("decimal_commas"));
  char number[16];
  snprintf(number, sizeof number, "%.1f", 1.5);
  const int is_turkish = strcmp(number, "1,5") == 0 && tolower('I') != 'i';
  const Path folder = write_inputs("turkish");
  const int alike = all_run_alike((Run){.folder = folder.text});
  set_global_locale("C");
  assert_true(is_turkish);
  assert_true(alike);
}

/* The second is not UTF-8, and has what means something to printf, fmt, a shell or MPI-IO. */
static void paths_may_have_spaces_and_accents(void** state) {
  const Path accented = write_inputs(" Mes données à Zürich, 渦 ");
  assert_true(all_run_alike((Run){.folder = accented.text}));
  const Path odd = write_inputs("ufs:caf\xe9 %s %d {} $HOME 'a' \"b\" *.csv");
  assert_true(all_run_alike((Run){.folder = odd.text}));
}

/* Afterwards the host plans again, which takes the memory that its old planner had. */
static void use_fftw_and_clean_up(void) {
  fftw_cleanup();
  fftwf_cleanup();
  fftw_complex* line = fftw_alloc_complex(16);
  fftw_destroy_plan(fftw_plan_dft_1d(8, line, line + 8, FFTW_FORWARD, FFTW_ESTIMATE));
  fftw_free(line);
}

static void the_host_may_clean_up_its_fftw_between_calls(void** state) {
  if (!WEFT_OWN_FFTW) skip();
  const Path folder = write_inputs("fftw");
  assert_true(all_run_alike((Run){.folder = folder.text, .between_calls = use_fftw_and_clean_up}));
}

/* This holds too where weft shares the host's FFTW. */
static void the_host_may_clean_up_its_fftw_while_there_are_no_objects(void** state) {
  const Path folder = write_inputs("shared fftw");
  for (int i = 0; i < script_count; ++i) {
    use_fftw_and_clean_up();
    const Run run = whole_run((Run){.folder = folder.text}, &scripts[i]);
    assert_true(runs_alike(&run, &undisturbed[i]));
  }
}

typedef struct {
  Path folder;
  MPI_Comm communicator;
  int alike;
} Worker;

static void* run_all_beside_another_thread(void* argument) {
  Worker* worker = argument;
  worker->alike =
      all_run_alike((Run){.folder = worker->folder.text, .communicator = &worker->communicator});
  return NULL;
}

/* Both run the same script at about the same time, and so meet in FFTW, METIS and HDF5. */
static void two_contexts_run_on_two_threads(void** state) {
  int provided = 0;
  MPI_Query_thread(&provided);
  if (provided < MPI_THREAD_MULTIPLE) skip();
  Worker workers[2];
  pthread_t threads[2];
  for (int t = 0; t < 2; ++t) {
    workers[t].folder = write_inputs(t == 0 ? "first thread" : "second thread");
    MPI_Comm_dup(MPI_COMM_WORLD, &workers[t].communicator);
  }
  for (int t = 0; t < 2; ++t) {
    assert_int_equal(pthread_create(&threads[t], NULL, run_all_beside_another_thread, &workers[t]),
                     0);
  }
  for (int t = 0; t < 2; ++t) pthread_join(threads[t], NULL);
  for (int t = 0; t < 2; ++t) {
    MPI_Comm_free(&workers[t].communicator);
    assert_true(workers[t].alike);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_locale_with_decimal_commas_changes_nothing),
      cmocka_unit_test(paths_may_have_spaces_and_accents),
      cmocka_unit_test(the_host_may_clean_up_its_fftw_between_calls),
      cmocka_unit_test(the_host_may_clean_up_its_fftw_while_there_are_no_objects),
      cmocka_unit_test(two_contexts_run_on_two_threads),
  };
  start_ranks();
  return end_ranks(cmocka_run_group_tests(tests, run_undisturbed, NULL));
}

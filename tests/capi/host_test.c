/* weft is a guest: the host's communicators, threads and process state stay as they were. */
#include <dirent.h>
#include <fenv.h>
#include <locale.h>
#include <omp.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include "cloud.h"

/* Enough points for threads to fork, and few enough targets for the plain loop. */
enum { POINTS = 9000, TARGETS = 300 };

/* Both sums, and whether they worked. It asserts nothing, so any thread may call it. */
static int sum_in(weft_context context, const Cloud* sources, Cloud* targets) {
  weft_tree tree = NULL;
  int failures = weft_tree_create(context, &tree) != WEFT_OK;
  failures += set_points(tree, sources) != WEFT_OK;
  if (targets != sources) failures += set_targets(tree, targets) != WEFT_OK;
  failures += sum_biot_savart(tree, sources, targets) != WEFT_OK;
  failures += sum_laplace(tree, sources, targets) != WEFT_OK;
  failures += weft_destroy(tree) != WEFT_OK;
  return failures == 0;
}

static int sums_rightly(weft_context context, uint64_t seed, int64_t total, Share share) {
  Cloud cloud = new_cloud(seed, total, share);
  const int right = sum_in(context, &cloud, &cloud) && laplace_is_right(&cloud, &cloud);
  free_cloud(&cloud);
  return right;
}

static void what_is_no_communicator_is_refused(void** state) {
  weft_context context = NULL;
  assert_fails_here(weft_context_create(MPI_COMM_NULL, &context), WEFT_BAD_ARGUMENT,
                    "MPI_COMM_NULL");
#ifdef OPEN_MPI /* Others abort on a handle that they do not know. */
  assert_fails_here(weft_context_create_f(123456, &context), WEFT_BAD_ARGUMENT, "123456");
  assert_fails_here(weft_context_create_f(-1, &context), WEFT_BAD_ARGUMENT, "not the handle");
#endif
  assert_null(context);
}

static void groups_of_ranks_sum_and_fail_apart(void** state) {
  const int colour = world_rank() % 2;
  MPI_Comm group;
  MPI_Comm_split(MPI_COMM_WORLD, colour, -world_rank(), &group);
  int rank = 0;
  int ranks = 0;
  MPI_Comm_rank(group, &rank);
  MPI_Comm_size(group, &ranks);
  weft_context context = NULL;
  if (world_size() > 1) {
    MPI_Comm bridge;
    const int other_leader = world_size() - 1 - (world_size() - colour) % 2;
    MPI_Intercomm_create(group, 0, MPI_COMM_WORLD, other_leader, 0, &bridge);
    assert_fails(weft_context_create(bridge, &context), WEFT_BAD_ARGUMENT, "intercommunicator");
    MPI_Comm_free(&bridge);
  }

  assert_ok(weft_context_create(group, &context));
  MPI_Comm_free(&group); /* The context has its own copy. */
  assert_int_equal(int_key(context, "rank"), rank);
  assert_int_equal(int_key(context, "ranks"), ranks);
  if (colour == 0) assert_fails_here(weft_refuse(context, "f", "no"), WEFT_BAD_ARGUMENT, "no");
  const int64_t each = 100;
  assert_true(sums_rightly(context, colour, each * ranks, (Share){each * rank, each}));
  assert_ok(weft_destroy(context));
}

static void the_host_s_messages_are_neither_taken_nor_answered(void** state) {
  const int next = (world_rank() + 1) % world_size();
  const int previous = (world_rank() + world_size() - 1) % world_size();
  const int sent = 1000 + world_rank();
  int received = 0;
  int arrived = 0;
  MPI_Request request;
  weft_context context = new_world_context();

  MPI_Irecv(&received, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &request);
  assert_true(sums_rightly(context, 1, 300, my_share(300)));
  MPI_Test(&request, &arrived, MPI_STATUS_IGNORE);
  assert_false(arrived);
  MPI_Barrier(MPI_COMM_WORLD);
  MPI_Send(&sent, 1, MPI_INT, next, 0, MPI_COMM_WORLD);
  MPI_Wait(&request, MPI_STATUS_IGNORE);
  assert_int_equal(received, 1000 + previous);

  received = 0;
  MPI_Isend(&sent, 1, MPI_INT, next, 0, MPI_COMM_WORLD, &request);
  assert_true(sums_rightly(context, 2, 300, my_share(300)));
  MPI_Recv(&received, 1, MPI_INT, previous, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  MPI_Wait(&request, MPI_STATUS_IGNORE);
  assert_int_equal(received, 1000 + previous);

  MPI_Errhandler handler;
  MPI_Comm_get_errhandler(MPI_COMM_WORLD, &handler);
  assert_true(handler == MPI_ERRORS_ARE_FATAL);
  MPI_Errhandler_free(&handler);
  assert_ok(weft_destroy(context));
}

typedef struct {
  weft_context context;
  const char* misspelt_key;
  pthread_barrier_t* barrier;
  uint64_t seed;
  int faults;
} Worker;

static void* work_beside_another_thread(void* argument) {
  Worker* worker = argument;
  worker->faults = weft_error_message()[0] != '\0';
  weft_set_int(worker->context, worker->misspelt_key, 1);
  pthread_barrier_wait(worker->barrier);
  for (uint64_t round = 0; round < 4; ++round) {
    worker->faults += !sums_rightly(worker->context, worker->seed + round, 400, my_share(400));
  }
  /* Both threads at the registry. */
  for (int round = 0; round < 500; ++round) {
    weft_context brief = NULL;
    worker->faults += weft_context_create_serial(&brief) != WEFT_OK;
    worker->faults += weft_destroy(brief) != WEFT_OK;
  }
  worker->faults += strstr(weft_error_message(), worker->misspelt_key) == NULL;
  return NULL;
}

static void two_contexts_serve_two_threads_each_with_its_own_message(void** state) {
  int provided = 0;
  MPI_Query_thread(&provided);
  if (provided < MPI_THREAD_MULTIPLE) skip();
  pthread_barrier_t barrier;
  pthread_barrier_init(&barrier, NULL, 2);
  Worker workers[2] = {{NULL, "first_key", &barrier, 10, 0}, {NULL, "second_key", &barrier, 20, 0}};
  pthread_t threads[2];
  for (int t = 0; t < 2; ++t) workers[t].context = new_world_context();
  for (int t = 0; t < 2; ++t) {
    assert_int_equal(pthread_create(&threads[t], NULL, work_beside_another_thread, &workers[t]), 0);
  }
  for (int t = 0; t < 2; ++t) pthread_join(threads[t], NULL);
  for (int t = 0; t < 2; ++t) {
    assert_int_equal(workers[t].faults, 0);
    assert_ok(weft_destroy(workers[t].context));
  }
  pthread_barrier_destroy(&barrier);
}

static void serial_contexts_work_inside_the_host_s_parallel_region(void** state) {
  int right = 0;
#pragma omp parallel for num_threads(2) reduction(+ : right)
  for (int i = 0; i < 2; ++i) {
    weft_context context = NULL;
    weft_context_create_serial(&context);
    weft_set_int(context, "threads", 2);
    right += sums_rightly(context, i, 1000, (Share){0, 1000});
    weft_destroy(context);
  }
  assert_int_equal(right, 2);
}

typedef struct {
  int traps, rounding, flags;
  unsigned denormal_modes;
} Environment;

static Environment this_environment(void) {
  Environment now = {fegetexcept(), fegetround(), fetestexcept(FE_ALL_EXCEPT), 0};
#ifdef __SSE2__
  now.denormal_modes = _mm_getcsr() & 0x8040; /* Flush to zero, and denormals are zero. */
#endif
  return now;
}

static void enter(Environment wanted) {
  fesetenv(FE_DFL_ENV);
  feraiseexcept(wanted.flags);
  fesetround(wanted.rounding);
  feenableexcept(wanted.traps);
#ifdef __SSE2__
  _mm_setcsr(_mm_getcsr() | wanted.denormal_modes);
#endif
}

static int is_in(Environment wanted) {
  const Environment now = this_environment();
  return memcmp(&now, &wanted, sizeof now) == 0;
}

static int count_threads(void) {
  DIR* folder = opendir("/proc/self/task");
  int count = 0;
  while (readdir(folder) != NULL) ++count;
  closedir(folder);
  return count;
}

typedef struct {
  Environment wanted;
  weft_context context;
  Cloud sources, targets;
  int worked, forked, restored, workers_restored;
} Visit;

/* On a new thread, whose first OpenMP workers are thus the ones that weft starts. */
static void* visit_in_environment(void* argument) {
  Visit* visit = argument;
  const int threads_before = count_threads();
  enter(visit->wanted);
  const Environment host = this_environment();
  visit->worked = sum_in(visit->context, &visit->sources, &visit->targets);
  visit->worked &= weft_set_real(visit->context, "threads", __builtin_nans("")) != WEFT_OK;
  visit->restored = is_in(host);
  visit->forked = count_threads() > threads_before;
  int workers = 0;
#pragma omp parallel num_threads(3) reduction(+ : workers)
  workers += is_in(host);
  visit->workers_restored = workers;
  omp_pause_resource_all(omp_pause_hard); /* Or the next visit might count these as they end. */
  return NULL;
}

static Visit visit_with(Environment wanted) {
  Visit visit = {.wanted = wanted,
                 .sources = new_cloud(1, POINTS, (Share){0, POINTS}),
                 .targets = new_cloud(2, TARGETS, (Share){0, TARGETS})};
  /* A target on a source makes a kernel divide by zero before it masks the pair. */
  memcpy(visit.targets.position, visit.sources.position, 3 * sizeof(double));
  assert_ok(weft_context_create_serial(&visit.context));
  assert_ok(weft_set_int(visit.context, "threads", 3));
  pthread_t thread;
  assert_int_equal(pthread_create(&thread, NULL, visit_in_environment, &visit), 0);
  pthread_join(thread, NULL);
  assert_ok(weft_destroy(visit.context));
  assert_true(visit.worked);
  assert_true(visit.forked);
  assert_true(visit.restored);
  assert_int_equal(visit.workers_restored, 3);
  free_cloud(&visit.sources);
  return visit;
}

static void the_floating_point_environment_is_kept_and_changes_no_result(void** state) {
  if (world_rank() > 0) return;
  const int usual_traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
  const Environment hosts[] = {{usual_traps, FE_TONEAREST, 0, 0},
                               {FE_ALL_EXCEPT, FE_UPWARD, 0, 0},
                               {FE_INVALID, FE_TOWARDZERO, FE_DIVBYZERO, 0x8040}};
  Visit plain = visit_with((Environment){0, FE_TONEAREST, 0, 0});
  Cloud sources = new_cloud(1, POINTS, (Share){0, 0});
  assert_true(laplace_is_right(&sources, &plain.targets));
  for (int k = 0; k < 3; ++k) {
    Visit other = visit_with(hosts[k]);
    assert_memory_equal(other.targets.vector, plain.targets.vector, sizeof(double[TARGETS][3]));
    free_cloud(&other.targets);
  }
  free_cloud(&sources);
  free_cloud(&plain.targets);
}

static void threads_follow_the_variable_or_else_the_ranks(void** state) {
  const char* setting = getenv("OMP_NUM_THREADS");
  const int usual = omp_get_max_threads();
  char* saved = setting != NULL ? strdup(setting) : NULL;
  weft_context contexts[3];

  /* OpenMP has read the variable at the start, so both are set. */
  setenv("OMP_NUM_THREADS", "5", 1);
  omp_set_num_threads(5);
  contexts[0] = new_world_context();
  unsetenv("OMP_NUM_THREADS");
  contexts[1] = new_world_context();
  assert_ok(weft_context_create_serial(&contexts[2]));
  if (saved != NULL) setenv("OMP_NUM_THREADS", saved, 1);
  free(saved);
  omp_set_num_threads(usual);

  assert_int_equal(int_key(contexts[0], "threads"), 5);
  assert_int_equal(int_key(contexts[1], "threads"), world_size() > 1 ? 1 : omp_get_num_procs());
  assert_int_equal(int_key(contexts[2], "threads"), omp_get_num_procs());
  assert_fails(weft_set_int(contexts[0], "threads", 0), WEFT_BAD_ARGUMENT, "from 1 to");
  for (int k = 0; k < 3; ++k) assert_ok(weft_destroy(contexts[k]));
}

static void thread_count_locale_signals_and_random_state_are_left_alone(void** state) {
  enum { SIGNALS = 32 };
  struct sigaction actions[SIGNALS];
  for (int s = 1; s < SIGNALS; ++s) sigaction(s, NULL, &actions[s]);
  const int usual_threads = omp_get_max_threads();
  omp_set_num_threads(7);
  setlocale(LC_ALL, "C.UTF-8");
  char* locale = strdup(setlocale(LC_ALL, NULL));
  srand(42);
  const int first_random = rand();
  srand(42);

  weft_context context = new_world_context();
  Cloud sources = new_cloud(1, POINTS, my_share(POINTS));
  Cloud targets = new_cloud(2, TARGETS, my_share(TARGETS));
  assert_ok(weft_set_int(context, "threads", 2));
  assert_true(sum_in(context, &sources, &targets));
  assert_true(laplace_is_right(&sources, &targets));
  assert_ok(weft_destroy(context));

  assert_int_equal(rand(), first_random);
  assert_string_equal(setlocale(LC_ALL, NULL), locale);
  assert_true(uselocale((locale_t)0) == LC_GLOBAL_LOCALE);
  assert_int_equal(omp_get_max_threads(), 7);
  for (int s = 1; s < SIGNALS; ++s) {
    struct sigaction action;
    sigaction(s, NULL, &action);
    assert_true(action.sa_handler == actions[s].sa_handler);
  }
  omp_set_num_threads(usual_threads);
  setlocale(LC_ALL, "C");
  free(locale);
  free_cloud(&sources);
  free_cloud(&targets);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(what_is_no_communicator_is_refused),
      cmocka_unit_test(groups_of_ranks_sum_and_fail_apart),
      cmocka_unit_test(the_host_s_messages_are_neither_taken_nor_answered),
      cmocka_unit_test(two_contexts_serve_two_threads_each_with_its_own_message),
      cmocka_unit_test(serial_contexts_work_inside_the_host_s_parallel_region),
      cmocka_unit_test(the_floating_point_environment_is_kept_and_changes_no_result),
      cmocka_unit_test(threads_follow_the_variable_or_else_the_ranks),
      cmocka_unit_test(thread_count_locale_signals_and_random_state_are_left_alone),
  };
  return RUN_ON_ALL_RANKS(tests);
}

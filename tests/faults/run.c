#include "run.h"

#include <stdio.h>
#include <string.h>

#include "files.h"

static const char last_good_file[] = "The last good file.\n";

static void complain(Run* run, const char* complaint) {
  enum { most_shown = 4 };
  if (run->complaints++ >= most_shown) return;
  fprintf(stderr, "Rank %d, attempt %d of %s: %s. Status %d: %s\n", world_rank(), run->attempts,
          run->text, complaint, run->status, run->status == WEFT_OK ? "" : weft_error_message());
  if (run->fault != NULL) run->fault->explain();
}

static uint64_t state_of_objects(const Run* run) {
  uint64_t digest = 0;
  for (int i = 0; i < run->objects; ++i) {
    digest = digest_of_object(digest, run->owned[i].handle, run->owned[i].kind);
  }
  return digest;
}

/* Messages name the folder, which differs from run to run. */
static uint64_t digest_of_outcome(const Run* run) {
  if (run->status == WEFT_OK) return 0;
  const char* message = weft_error_message();
  const char* folder = strstr(message, run->folder);
  if (folder != NULL) message = folder + strlen(run->folder);
  return digest_of(run->status, message, strlen(message));
}

static int is_same_on_all_ranks(uint64_t value) {
  uint64_t most[2] = {value, ~value};
  MPI_Allreduce(MPI_IN_PLACE, most, 2, MPI_UINT64_T, MPI_MAX, MPI_COMM_WORLD);
  return most[0] == ~most[1];
}

static void check_files(Run* run) {
  if (run->kind != WRITING || world_rank() != 0) return;
  if (count_files(run->folder, ".tmp") != 0) complain(run, "a temporary file is left");
  if (digest_of_file(0, run->path.text) != digest_of(0, last_good_file, strlen(last_good_file))) {
    complain(run, "the last good file has changed");
  }
}

static void check_struck_attempt(Run* run, int struck_here) {
  ++run->strikes;
  const int must_fail = run->kind != LOCAL || struck_here;
  const int names_fault =
      run->status == run->fault->status && strstr(weft_error_message(), run->fault->cause) != NULL;
  /* A rank may have found the bad input before another was struck. */
  const int was_refused = run->expected != WEFT_OK && run->status == run->expected;
  if (must_fail && !names_fault && !was_refused) complain(run, "the fault is not reported");
  if (run->kind != LOCAL && !is_same_on_all_ranks(digest_of_outcome(run))) {
    complain(run, "the ranks differ in status or message");
  }
  check_files(run);
}

/* A local call has worked on the other ranks, whose keys may thus differ, so nothing collective
 * can be asked. */
static uint64_t state_at_risk(const Run* run) {
  if (run->kind != LOCAL) return state_of_objects(run);
  uint64_t digest = 0;
  for (int i = 0; i < run->objects; ++i) {
    digest = digest_of_keys(digest, run->owned[i].handle, run->owned[i].kind);
  }
  return digest;
}

static int was_struck(Run* run) {
  const int here = run->fault->disarm();
  int anywhere = here;
  MPI_Allreduce(MPI_IN_PLACE, &anywhere, 1, MPI_INT, MPI_LOR, MPI_COMM_WORLD);
  if (!anywhere) return 0;
  check_struck_attempt(run, here);
  const uint64_t state = state_at_risk(run);
  if (state != run->state_before && (run->kind != LOCAL || here)) {
    complain(run, "an object has changed");
    run->state_before = state;
  }
  return 1;
}

static void end_call(Run* run) {
  if (run->status != run->expected) complain(run, "this is not the expected status");
  const uint64_t outcome[2] = {digest_of_outcome(run), state_of_objects(run)};
  NOTE(outcome);
  if (run->kind == WRITING && world_rank() == 0 && ends_with(run->path.text, ".csv")) {
    run->digest = digest_of_file(run->digest, run->path.text);
  }
  Trail* trail = &run->trail;
  assert_in_range(trail->calls, 0, most_calls - 1);
  trail->texts[trail->calls] = run->text;
  trail->digests[trail->calls++] = run->digest;
  if (run->between_calls != NULL) run->between_calls();
}

void begin_call(Run* run, const char* text, CallKind kind, int expected) {
  run->text = text;
  run->kind = kind;
  run->expected = expected;
  run->attempts = 0;
  if (run->fault == NULL) return;
  run->state_before = state_at_risk(run);
  run->fault->begin_call();
}

int next_attempt(Run* run) {
  if (run->attempts > 0 && (run->fault == NULL || !was_struck(run))) {
    end_call(run);
    return 0;
  }
  ++run->attempts;
  if (run->fault != NULL) run->fault->arm();
  return 1;
}

const char* path_of(Run* run, const char* name) {
  run->path = path_in(run->folder, name);
  if (run->kind == WRITING && run->fault != NULL && run->attempts == 1 && world_rank() == 0) {
    put_file(run->path.text, last_good_file, strlen(last_good_file));
  }
  return run->path.text;
}

void own(Run* run, weft_object object, const char* kind) {
  assert_in_range(run->objects, 0, most_objects - 1);
  run->owned[run->objects].handle = object;
  run->owned[run->objects++].kind = kind;
}

void set_int(Run* run, weft_object object, const char* key, int64_t value) {
  CALL_HERE(weft_set_int(object, key, value));
}

void set_real(Run* run, weft_object object, const char* key, double value) {
  CALL_HERE(weft_set_real(object, key, value));
}

void set_word(Run* run, weft_object object, const char* key, const char* value) {
  CALL_HERE(weft_set_string(object, key, value));
}

void measure(Run* run, weft_object object, const char* quantity) {
  double value = 0;
  CALL(weft_measure(object, quantity, &value));
  NOTE(value);
}

void write_results(Run* run, weft_object object) {
  WRITE(weft_write(object, path_of(run, "result.csv")));
  if (WEFT_WITH_HDF5) WRITE(weft_write(object, path_of(run, "result.vtkhdf")));
}

void save(Run* run, weft_object object) {
  if (WEFT_WITH_HDF5) WRITE(weft_save(object, path_of(run, "checkpoint.h5")));
}

void load(Run* run, weft_object object) {
  if (WEFT_WITH_HDF5) CALL(weft_load(object, path_of(run, "checkpoint.h5")));
}

void start_run(Run* run, const Script* script) {
  MPI_Comm ranks = run->communicator != NULL ? *run->communicator : MPI_COMM_WORLD;
  CALL(weft_context_create(ranks, &run->context));
  own(run, run->context, "context");
  set_int(run, run->context, "threads", run->threads > 0 ? run->threads : 1);
  script->calls(run);
}

/* Oldest first, so that each object outlives the handles of what it was made from. */
void destroy_objects(Run* run) {
  const int objects = run->objects;
  run->objects = 0;
  for (int i = 0; i < objects; ++i) CALL(weft_destroy(run->owned[i].handle));
}

Run whole_run(Run surroundings, const Script* script) {
  start_run(&surroundings, script);
  destroy_objects(&surroundings);
  return surroundings;
}

int runs_alike(const Run* run, const Run* undisturbed) {
  for (int i = 0; i < undisturbed->trail.calls; ++i) {
    if (i < run->trail.calls && run->trail.digests[i] == undisturbed->trail.digests[i]) continue;
    fprintf(stderr, "On rank %d the runs part at call %d, %s, or in the results before it\n",
            world_rank(), i, undisturbed->trail.texts[i]);
    return 0;
  }
  return run->complaints == 0 && undisturbed->complaints == 0;
}

/* Small runs of every solver and kernel, written once and then put through each kind of trouble.
 *
 * A run makes its calls through the macros below. Under a fault, each call is repeated until the
 * fault no longer strikes. Every attempt that is struck must fail alike on all ranks, and leave all
 * objects and files as they were. Whatever the trouble, a run must leave the trail of an
 * undisturbed one, bit for bit. */
#ifndef WEFT_TESTS_FAULTS_RUN_H
#define WEFT_TESTS_FAULTS_RUN_H

#include "digest.h"

typedef struct {
  /* What a call gives when it is struck, and a part of its message. */
  int status;
  const char* cause;
  void (*begin_call)(void);
  void (*arm)(void);
  /* Returns whether it has struck on this rank. */
  int (*disarm)(void);
  /* Says on standard error where it struck last. */
  void (*explain)(void);
} Fault;

enum { most_calls = 160, most_objects = 12 };

/* After each call, a digest of all results, messages and CSV files so far. */
typedef struct {
  int calls;
  uint64_t digests[most_calls];
  const char* texts[most_calls];
} Trail;

typedef enum { COLLECTIVE, LOCAL, WRITING } CallKind;

typedef struct {
  /* The surroundings. All but the folder may be left out. */
  const char* folder; /* It holds what write_inputs put there. */
  const Fault* fault;
  void (*between_calls)(void);
  const MPI_Comm* communicator;
  int threads;

  Trail trail;
  int strikes, complaints;

  weft_context context;
  int objects;
  struct {
    weft_object handle;
    const char* kind;
  } owned[most_objects];
  uint64_t digest;
  Path path;

  /* The call that is under way. */
  const char* text;
  CallKind kind;
  int expected, status, attempts;
  uint64_t state_before;
} Run;

typedef struct {
  const char* name;
  void (*calls)(Run* run);
} Script;

enum { script_count = 20 };
extern const Script scripts[script_count];

/* Makes a folder of this name with the files that the runs read. Collective. */
Path write_inputs(const char* name);

/* Makes a context and the script's calls, and leaves the objects alive. */
void start_run(Run* run, const Script* script);
void destroy_objects(Run* run);
/* Both, in these surroundings. */
Run whole_run(Run surroundings, const Script* script);

/* Whether the run had no complaint and left the same trail. If not, it says where they part. */
int runs_alike(const Run* run, const Run* undisturbed);

/* What follows is for the scripts, whose parameter is called `run`. */

#define ATTEMPT(kind, expected, call) \
  for (begin_call(run, #call, kind, expected); next_attempt(run);) run->status = (call)
#define CALL(call) ATTEMPT(COLLECTIVE, WEFT_OK, call)
#define CALL_HERE(call) ATTEMPT(LOCAL, WEFT_OK, call)
#define REFUSED(status, call) ATTEMPT(COLLECTIVE, status, call)
/* The call's path must come from `path_of`. */
#define WRITE(call) ATTEMPT(WRITING, WEFT_OK, call)
#define NOTE(array) (run->digest = digest_of(run->digest, &(array), sizeof(array)))

void begin_call(Run* run, const char* text, CallKind kind, int expected);
int next_attempt(Run* run);

/* From now on the run watches the object. `kind` is its heading in docs/keys.md. */
void own(Run* run, weft_object object, const char* kind);
/* The path of a file in the run's folder. It lasts until the next one. */
const char* path_of(Run* run, const char* name);
void set_int(Run* run, weft_object object, const char* key, int64_t value);
void set_real(Run* run, weft_object object, const char* key, double value);
void set_word(Run* run, weft_object object, const char* key, const char* value);
void measure(Run* run, weft_object object, const char* quantity);
/* Writes result.csv and result.vtkhdf. Without HDF5, these three leave out what needs it. */
void write_results(Run* run, weft_object object);
void save(Run* run, weft_object object);
void load(Run* run, weft_object object);

#endif

#include "digest.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "files.h"

uint64_t digest_of(uint64_t so_far, const void* bytes, size_t size) {
  for (size_t first = 0; first < size; first += sizeof so_far) {
    uint64_t word = 0;
    if (size - first >= sizeof word) {
      memcpy(&word, (const char*)bytes + first, sizeof word);
    } else {
      memcpy(&word, (const char*)bytes + first, size - first);
    }
    so_far = (so_far ^ so_far >> 29 ^ word) * 0x9e3779b97f4a7c15 + 1;
  }
  return so_far;
}

uint64_t digest_of_file(uint64_t so_far, const char* path) {
  size_t size = 0;
  char* bytes = get_file(path, &size);
  so_far = digest_of(so_far, bytes, size);
  free(bytes);
  return so_far;
}

enum { most_keys = 600 };
static struct {
  char kind[40], name[40], type[40];
} keys[most_keys];
static int key_count = 0;

static void read_key_reference(void) {
  FILE* page = fopen(WEFT_KEY_REFERENCE, "r");
  assert_non_null(page);
  char kind[sizeof keys->kind] = "";
  for (char line[1024]; fgets(line, sizeof line, page) != NULL;) {
    sscanf(line, "## %39[^\n]", kind);
    if (sscanf(line, "| `%39[^`]` | %39s", keys[key_count].name, keys[key_count].type) < 2) {
      continue;
    }
    memcpy(keys[key_count++].kind, kind, sizeof kind);
    assert_in_range(key_count, 1, most_keys - 1);
  }
  fclose(page);
}

uint64_t digest_of_keys(uint64_t so_far, weft_object object, const char* kind) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, read_key_reference);
  int found = 0;
  for (int k = 0; k < key_count; ++k) {
    if (strstr(keys[k].kind, kind) == NULL) continue;
    /* A forest publishes this one so that it can be read after a failure. */
    if (strcmp(keys[k].name, "needed_blocks") == 0) continue;
    ++found;
    if (strcmp(keys[k].type, "string") == 0) {
      char word[1024];
      assert_ok(weft_get_string(object, keys[k].name, sizeof word, word));
      so_far = digest_of(so_far, word, strlen(word) + 1);
    } else {
      const double number = real_key(object, keys[k].name);
      so_far = digest_of(so_far, &number, sizeof number);
    }
  }
  assert_true(found > 0);
  return so_far;
}

typedef struct {
  double reals[6][room];
  int64_t integers[2][room];
} State;

/* Returns a status, as an empty object may refuse; or -1 for a kind that has only keys. */
static int get_state(weft_object object, const char* kind, State* state) {
  double(*r)[room] = state->reals;
  int64_t(*i)[room] = state->integers;
  if (strcmp(kind, "tree") == 0) return weft_tree_neighbors(object, 0.05, 0, i[0], NULL, NULL);
  if (strcmp(kind, "nbody") == 0) {
    return weft_nbody_get(object, room, r[0], r[1], r[2], r[3], r[4], r[5], 1);
  }
  if (strcmp(kind, "tangle") == 0) {
    return weft_tangle_get(object, room / 3, i[0], i[1], room, r[0], r[1], r[2], 1);
  }
  if (strcmp(kind, "flow") == 0) return weft_flow_get_velocity(object, r[0], r[1], r[2]);
  if (strcmp(kind, "particles") == 0) {
    return weft_particles_get(object, room, r[0], r[1], r[2], r[3], r[4], r[5], 1);
  }
  if (strcmp(kind, "mapper") == 0) return weft_measure(object, "imbalance", r[0]);
  if (strcmp(kind, "mesh") == 0) return weft_mesh_get_ids(object, "nodes", room, i[0], i[1]);
  if (strcmp(kind, "euler") == 0) {
    return weft_euler_get(object, room, r[0], r[1], r[2], r[3], r[4], 1);
  }
  if (strcmp(kind, "forest") == 0) {
    return weft_forest_blocks(object, room / 6, i[0], r[0], r[1], i[1]);
  }
  if (strcmp(kind, "lattice") == 0) return weft_lattice_get_variable(object, "strength", r[0]);
  if (strcmp(kind, "beam") == 0) {
    return weft_beam_get(object, room, r[0], r[1], r[2], r[3], r[4], r[5], 1);
  }
  if (strcmp(kind, "contours") == 0) {
    return weft_contours_get(object, room, i[0], r[0], room, r[1], r[2], 1);
  }
  return -1;
}

uint64_t digest_of_object(uint64_t so_far, weft_object object, const char* kind) {
  so_far = digest_of_keys(so_far, object, kind);
  State state;
  memset(&state, 0, sizeof state);
  const int status = get_state(object, kind, &state);
  return status == WEFT_OK ? digest_of(so_far, &state, sizeof state) : so_far + status;
}

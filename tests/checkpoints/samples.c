#include "samples.h"

#include <stdio.h>
#include <stdlib.h>

weft_context sample_context;

const Sample* const samples[sample_count] = {&tree_sample, &nbody_sample,  &particles_sample,
                                             &beam_sample, &tangle_sample, &contours_sample,
                                             &flow_sample, &euler_sample,  &forest_sample};

typedef struct {
  char key[64], value[64];
} Setting;

static int next_setting(const char** rest, Setting* setting) {
  int length = 0;
  if (sscanf(*rest, " %63[^=]=%63s%n", setting->key, setting->value, &length) != 2) return 0;
  *rest += length;
  return 1;
}

void set_keys(weft_object object, const char* keys) {
  for (Setting s; next_setting(&keys, &s);) {
    int64_t integer = 0;
    double real = 0;
    if (weft_get_int(object, s.key, &integer) == WEFT_OK) {
      assert_ok(weft_set_int(object, s.key, strtoll(s.value, NULL, 10)));
    } else if (weft_get_real(object, s.key, &real) == WEFT_OK) {
      assert_ok(weft_set_real(object, s.key, strtod(s.value, NULL)));
    } else {
      assert_ok(weft_set_string(object, s.key, s.value));
    }
  }
}

void check_sample(const Sample* sample, weft_object object) {
  const char* keys = sample->keys;
  for (Setting s; next_setting(&keys, &s);) {
    char word[sizeof s.value];
    if (weft_get_string(object, s.key, sizeof word, word) == WEFT_OK) {
      assert_string_equal(word, s.value);
    } else {
      assert_near(real_key(object, s.key), strtod(s.value, NULL), 0);
    }
  }
  sample->check(object);
}

void save_sample(const Sample* sample, const char* path) {
  weft_object object = sample->create();
  set_keys(object, sample->keys);
  sample->fill(object);
  set_keys(object, sample->keys);
  assert_ok(sample->save(object, path));
  assert_ok(weft_destroy(object));
}

Path file_of(const Sample* sample, const char* folder) {
  Path path;
  const int length = snprintf(path.text, sizeof path.text, "%s/%s.h5", folder, sample->kind);
  assert_in_range(length, 1, sizeof path.text - 1);
  return path;
}

Share share_of(int64_t count, int64_t total) {
  int64_t end = 0;
  MPI_Scan(&count, &end, 1, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
  if (is_last_rank()) assert_int_equal(end, total);
  return (Share){end - count, count};
}

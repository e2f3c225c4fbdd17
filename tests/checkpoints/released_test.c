/* The committed checkpoints load whole, and no damage to them goes unseen. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "samples.h"

static void assert_loads(const Sample* sample, weft_object object, const char* path) {
  assert_ok(sample->load(object, path));
  check_sample(sample, object);
}

static void the_committed_files_load(void** state) {
  for (int i = 0; i < sample_count; ++i) {
    weft_object object = samples[i]->create();
    assert_loads(samples[i], object, file_of(samples[i], FOLDER).text);
    assert_ok(weft_destroy(object));
  }
}

static void files_that_are_saved_now_load_too(void** state) {
  const Path path = scratch_file("new.h5");
  for (int i = 0; i < sample_count; ++i) {
    save_sample(samples[i], path.text);
    weft_object object = samples[i]->create();
    assert_loads(samples[i], object, path.text);
    assert_ok(weft_destroy(object));
  }
}

static void the_file_of_another_kind_is_refused_by_name(void** state) {
  for (int i = 0; i < sample_count; ++i) {
    weft_object object = samples[i]->create();
    for (int other = 0; other < sample_count; ++other) {
      if (other == i) continue;
      const int status = samples[i]->load(object, file_of(samples[other], FOLDER).text);
      const char* names = strstr(weft_error_message(), "is the checkpoint of");
      assert_fails(status, WEFT_BAD_FILE, "is the checkpoint of");
      assert_non_null(strstr(names, samples[other]->kind));
      assert_non_null(strstr(names, samples[i]->kind));
    }
    assert_ok(weft_destroy(object));
  }
}

static void assert_has_no_checkpoint(weft_object object, const char* message) {
  const Path path = scratch_file("none.h5");
  assert_fails(weft_save(object, path.text), WEFT_UNSUPPORTED, message);
  assert_int_not_equal(access(path.text, F_OK), 0);
  assert_fails(weft_load(object, FOLDER "/tree.h5"), WEFT_UNSUPPORTED, message);
  assert_ok(weft_destroy(object));
}

static void a_kind_without_checkpoints_says_so(void** state) {
  weft_mesh mesh = NULL;
  weft_lattice lattice = NULL;
  weft_space_charge solver = NULL;
  assert_ok(weft_mesh_create(sample_context, &mesh));
  assert_ok(weft_lattice_create(sample_context, &lattice));
  assert_ok(weft_space_charge_create(sample_context, &solver));
  assert_has_no_checkpoint(mesh, "a mesh has no checkpoint");
  assert_has_no_checkpoint(lattice, "a lattice has no checkpoint");
  assert_has_no_checkpoint(solver, "a space_charge solver has no checkpoint");
}

typedef struct {
  unsigned char bytes[1 << 16];
  long size;
} Image;

static void read_image(const Sample* sample, Image* image) {
  FILE* file = fopen(file_of(sample, FOLDER).text, "rb");
  assert_non_null(file);
  image->size = (long)fread(image->bytes, 1, sizeof image->bytes, file);
  assert_true(feof(file));
  fclose(file);
}

/* Rewrites the file in place, as cp does, so that HDF5 would know it again if it had kept it. */
static void write_image(const Image* image, long size, const char* path) {
  MPI_Barrier(MPI_COMM_WORLD);
  if (world_rank() == 0) {
    const int file = open(path, O_WRONLY | O_CREAT, 0600);
    assert_int_equal(write(file, image->bytes, size), size);
    assert_int_equal(ftruncate(file, size), 0);
    close(file);
  }
  MPI_Barrier(MPI_COMM_WORLD);
}

/* The bits from one trial to the next. WEFT_FLIP_STEP=1 tries them all. */
static long flip_step(void) {
  const char* wanted = getenv("WEFT_FLIP_STEP");
  if (wanted != NULL) return strtol(wanted, NULL, 10);
  return world_size() == 1 ? 251 : 20011;
}

static void a_flipped_bit_is_refused_or_harmless(void** state) {
  static Image image;
  const Path path = scratch_file("flipped.h5");
  for (int i = 0; i < sample_count; ++i) {
    const Sample* sample = samples[i];
    weft_object object = sample->create();
    read_image(sample, &image);
    long trials = 0, refusals = 0;
    for (long bit = 0; bit < 8 * image.size; bit += flip_step(), ++trials) {
      image.bytes[bit / 8] ^= 1 << bit % 8;
      write_image(&image, image.size, path.text);
      image.bytes[bit / 8] ^= 1 << bit % 8;
      const int status = sample->load(object, path.text);
      if (status == WEFT_OK) {
        check_sample(sample, object);
      } else {
        assert_fails(status, WEFT_BAD_FILE, path.text);
        ++refusals;
      }
    }
    print_message("%s: %ld of %ld flips are refused\n", sample->kind, refusals, trials);
    write_image(&image, image.size, path.text);
    assert_loads(sample, object, path.text);
    assert_ok(weft_destroy(object));
  }
}

static void a_cut_file_is_refused_and_changes_nothing(void** state) {
  static Image image;
  const Path path = scratch_file("cut.h5");
  for (int i = 0; i < sample_count; ++i) {
    weft_object object = samples[i]->create();
    assert_ok(samples[i]->load(object, file_of(samples[i], FOLDER).text));
    read_image(samples[i], &image);
    for (long size = image.size - 1; size >= 0; size = size * 2 / 3 - 1) {
      write_image(&image, size, path.text);
      assert_fails(samples[i]->load(object, path.text), WEFT_BAD_FILE,
                   size < 8 ? "is not an HDF5 file" : "is cut short");
    }
    check_sample(samples[i], object);
    assert_ok(weft_destroy(object));
  }
}

static int make_context(void** state) {
  sample_context = new_world_context();
  return 0;
}

static int drop_context(void** state) { return weft_destroy(sample_context); }

int main(void) {
#define IN_A_CONTEXT(test) cmocka_unit_test_setup_teardown(test, make_context, drop_context)
  const struct CMUnitTest tests[] = {
      IN_A_CONTEXT(the_committed_files_load),
      IN_A_CONTEXT(files_that_are_saved_now_load_too),
      IN_A_CONTEXT(the_file_of_another_kind_is_refused_by_name),
      IN_A_CONTEXT(a_kind_without_checkpoints_says_so),
      IN_A_CONTEXT(a_flipped_bit_is_refused_or_harmless),
      IN_A_CONTEXT(a_cut_file_is_refused_and_changes_nothing),
  };
  return RUN_ON_ALL_RANKS(tests);
}

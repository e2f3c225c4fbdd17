/* No name that a user has chosen can shift the columns of a CSV file, or reach a spreadsheet as a
 * formula. Files give markers and elements by number, and a field's name is a plain word. */
#include <stdlib.h>
#include <string.h>

#include "files.h"

static const char* const names[] = {"=1+1", "+1", "-1", "@SUM(A1)", "a,b", "a\"b", "a\nb", "a\rb"};
enum { name_count = sizeof names / sizeof *names };

/* A header of plain words, and then rows of as many numbers. Returns how many rows. */
static int rows_of_numbers(const char* path) {
  size_t size = 0;
  char* text = get_file(path, &size);
  char* place = text + strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789_,");
  assert_int_equal(*place, '\n');
  int commas = 0;
  for (const char* letter = text; letter < place; ++letter) commas += *letter == ',';
  int rows = 0;
  for (; place + 1 < text + size; ++rows) {
    for (int column = 0; column <= commas; ++column) {
      const char* field = place + 1;
      strtod(field, &place);
      assert_true(place > field);
      assert_int_equal(*place, column < commas ? ',' : '\n');
    }
  }
  free(text);
  return rows;
}

static void check_walls(weft_mesh mesh, const char* marker) {
  char given_back[16];
  assert_ok(weft_mesh_get_marker_name(mesh, 0, sizeof given_back, given_back));
  assert_string_equal(given_back, marker);
  weft_euler euler = NULL;
  const Path walls = scratch_file("walls.csv");
  assert_ok(weft_euler_create(mesh, &euler));
  assert_ok(weft_euler_boundary(euler, marker, "wall"));
  assert_ok(weft_euler_step(euler, 0.01));
  assert_ok(weft_write(euler, walls.text));
  assert_int_equal(rows_of_numbers(walls.text), 3);
  assert_ok(weft_destroy(euler));
}

static void markers_are_written_as_numbers(void** state) {
  const double at[3][2] = {{0, 0}, {1, 0}, {0, 1}};
  const int64_t corners[3] = {0, 1, 2};
  const int64_t sides[6] = {0, 1, 1, 2, 2, 0};
  const int64_t sizes[4] = {3, 2, 2, 2};
  weft_mesh mesh = NULL;
  assert_ok(weft_mesh_create(*state, &mesh));
  for (int i = 0; i < name_count; ++i) {
    assert_ok(weft_mesh_set_nodes(mesh, 2, 3, NULL, at[0], at[0] + 1, NULL, 2));
    assert_ok(weft_mesh_set_cells(mesh, 1, NULL, sizes, corners));
    assert_ok(weft_mesh_set_marker(mesh, names[i], 3, sizes + 1, sides));
    assert_ok(weft_mesh_distribute(mesh, 0, NULL, NULL));
    check_walls(mesh, names[i]);
  }

  const char* su2 =
      "NDIME= 2\nNELEM= 1\n5 0 1 2\nNPOIN= 3\n0 0\n1 0\n0 1\n"
      "NMARK= 1\nMARKER_TAG= @SUM(A1,B1)\nMARKER_ELEMS= 3\n3 0 1\n3 1 2\n3 2 0\n";
  const Path path = scratch_file("triangle.su2");
  put_file(path.text, su2, strlen(su2));
  assert_ok(weft_mesh_read(mesh, path.text));
  check_walls(mesh, "@SUM(A1,B1)");
  assert_ok(weft_destroy(mesh));
}

/* A spreadsheet would take these for a number, a date or a truth value. */
static void elements_are_written_as_positions(void** state) {
  weft_lattice lattice = NULL;
  const Path path = scratch_file("optics.csv");
  assert_ok(weft_lattice_create(*state, &lattice));
  assert_ok(weft_lattice_parse(lattice,
                               "sept1: quadrupole, l = 0.2, k1 = 14; true: drift, l = 0.3;"
                               "e1.5: quadrupole, l = 0.2, k1 = -14;"
                               "cell: line = (sept1, true, e1.5, true);"));
  assert_ok(weft_write(lattice, path.text));
  assert_int_equal(rows_of_numbers(path.text), 5);
  assert_ok(weft_destroy(lattice));
}

static void a_field_s_name_must_be_a_plain_word(void** state) {
  const int64_t roots[2] = {1, 1};
  const int64_t cells[2] = {4, 4};
  const double u[36] = {0};
  const Path path = scratch_file("cells.csv");
  weft_forest forest = NULL;
  assert_ok(weft_forest_create(*state, 2, roots, cells, 1, 1, &forest));
  for (int i = 0; i < name_count; ++i) {
    assert_fails(weft_set_string(forest, "field_names", names[i]), WEFT_BAD_ARGUMENT,
                 "field_names");
  }
  assert_ok(weft_set_string(forest, "field_names", "Density"));
  assert_ok(weft_forest_write(forest, path.text, 1, u));
  assert_int_equal(rows_of_numbers(path.text), 16);
  assert_ok(weft_destroy(forest));
}

int main(void) {
  start_ranks();
  weft_context context = new_world_context();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_prestate(markers_are_written_as_numbers, context),
      cmocka_unit_test_prestate(elements_are_written_as_positions, context),
      cmocka_unit_test_prestate(a_field_s_name_must_be_a_plain_word, context),
  };
  return end_ranks(cmocka_run_group_tests(tests, NULL, NULL));
}

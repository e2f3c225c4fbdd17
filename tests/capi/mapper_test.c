#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness.h"

enum { side = 24, most = side * side, most_parts = 64 };

/* This rank's share of the first vertices of a square lattice. */
typedef struct {
  int64_t n, ids[most], degrees[most], neighbors[6 * most], part[most];
  double x[most], y[most], weights[most];
} Lattice;

static int64_t id_of(int64_t vertex) { return 1000003 * vertex - 77; }
static int64_t vertex_of(int64_t id) { return (id + 77) / 1000003; }

/* Each edge is listed from one end only, but twice, and each vertex has a loop. The rows do not
 * meet if `apart`. */
static Lattice lattice_of(int64_t total, int backwards, int apart) {
  const Share share = my_share(total);
  Lattice lattice = {.n = share.count};
  int64_t listed = 0;
  for (int64_t i = 0; i < share.count; ++i) {
    const int64_t vertex = backwards ? total - 1 - share.first - i : share.first + i;
    const int64_t row = vertex / side;
    const int64_t before = listed;
    lattice.ids[i] = lattice.neighbors[listed++] = id_of(vertex);
    for (int again = 0; again < 2; ++again) {
      if (vertex % side > 0) lattice.neighbors[listed++] = id_of(vertex - 1);
      if (row > 0 && !apart) lattice.neighbors[listed++] = id_of(vertex - side);
    }
    lattice.degrees[i] = listed - before;
    lattice.x[i] = (double)(vertex % side);
    lattice.y[i] = (double)row;
    lattice.weights[i] = 1;
  }
  return lattice;
}

static weft_mapper new_mapper(const char* method, int64_t parts) {
  weft_context context = new_world_context();
  weft_mapper mapper = NULL;
  assert_ok(weft_mapper_create(context, &mapper));
  assert_ok(weft_destroy(context));
  assert_int_equal(int_key(mapper, "parts"), world_size());
  assert_ok(weft_set_string(mapper, "method", method));
  assert_ok(weft_set_int(mapper, "parts", parts));
  return mapper;
}

static int map_graph(weft_mapper mapper, Lattice* it) {
  return weft_mapper_graph(mapper, it->n, it->ids, it->degrees, it->neighbors, it->weights,
                           it->part);
}

static int map_points(weft_mapper mapper, Lattice* it) {
  return weft_mapper_points(mapper, it->n, it->x, it->y, NULL, 1, it->weights, it->part);
}

static double counted_imbalance(const Lattice* lattice, int64_t parts) {
  double loads[most_parts] = {0};
  for (int64_t i = 0; i < lattice->n; ++i) {
    assert_in_range(lattice->part[i], 0, parts - 1);
    loads[lattice->part[i]] += lattice->weights[i] / 1024;
  }
  MPI_Allreduce(MPI_IN_PLACE, loads, most_parts, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  double total = 0;
  double heaviest = 0;
  for (int part = 0; part < parts; ++part) {
    total += loads[part];
    heaviest = fmax(heaviest, loads[part]);
  }
  return heaviest / total * (double)parts;
}

static void gather_parts(const Lattice* lattice, int64_t all[most]) {
  for (int i = 0; i < most; ++i) all[i] = 0;
  for (int64_t i = 0; i < lattice->n; ++i) all[vertex_of(lattice->ids[i])] = lattice->part[i];
  MPI_Allreduce(MPI_IN_PLACE, all, most, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
}

static void every_method_balances_weights(void** state) {
  const char* methods[] = {"block", "metis", "orb"};
  const int64_t counts[] = {1, 3, 7};
  for (int k = 0; k < 9; ++k) {
    const int64_t parts = counts[k / 3];
    weft_mapper mapper = new_mapper(methods[k % 3], parts);
    Lattice lattice = lattice_of(most, 0, 0);
    for (int64_t i = 0; i < lattice.n; ++i) lattice.weights[i] = 0.1 + lattice.x[i] / 7;
    assert_ok(k % 3 == 2 ? map_points(mapper, &lattice) : map_graph(mapper, &lattice));
    const double imbalance = counted_imbalance(&lattice, parts);
    assert_true(imbalance <= 1.05);
    assert_near(measured(mapper, "imbalance"), imbalance, 1e-12);
    assert_ok(weft_destroy(mapper));
  }
}

static void metis_cuts_few_edges_whoever_passes_them(void** state) {
  int64_t parts[2][most];
  for (int backwards = 0; backwards < 2; ++backwards) {
    weft_mapper mapper = new_mapper("auto", 4);
    Lattice lattice = lattice_of(most, backwards, 0);
    assert_ok(map_graph(mapper, &lattice));
    int64_t* all = parts[backwards];
    gather_parts(&lattice, all);
    int cut = 0;
    for (int i = 0; i < most; ++i) {
      cut += (i % side > 0 && all[i] != all[i - 1]) + (i >= side && all[i] != all[i - side]);
    }
    assert_near(measured(mapper, "edge_cut"), cut, 0);
    /* Four strips would cut three sides' worth, and four squares two. */
    assert_in_range(cut, 2 * side - 4, 3 * side);
    assert_ok(weft_destroy(mapper));
  }
  assert_memory_equal(parts[0], parts[1], sizeof parts[0]);
}

static void metis_keeps_the_names_of_earlier_parts(void** state) {
  weft_mapper mapper = new_mapper("block", 4);
  Lattice lattice = lattice_of(most, 1, 1);
  int64_t before[most];
  int64_t after[most];
  assert_ok(map_graph(mapper, &lattice));
  assert_near(measured(mapper, "moved"), 0, 0);
  gather_parts(&lattice, before);
  assert_ok(weft_set_string(mapper, "method", "metis"));
  lattice = lattice_of(most, 0, 0);
  assert_ok(map_graph(mapper, &lattice));
  gather_parts(&lattice, after);
  int overlaps[4][4] = {{0}};
  for (int i = 0; i < most; ++i) ++overlaps[before[i]][after[i]];
  int stayed = 0;
  for (int a = 0; a < 4; ++a) {
    stayed += overlaps[a][a];
    for (int b = 0; b < 4; ++b) assert_true(overlaps[a][b] <= fmax(overlaps[a][a], overlaps[b][b]));
  }
  assert_near(measured(mapper, "moved"), 1 - (double)stayed / most, 1e-12);
  assert_ok(weft_destroy(mapper));
}

/* Maps a graph with the terminal shut off, which must stay silent, and returns the imbalance. */
static double quiet_imbalance(Lattice* lattice, int64_t parts) {
  weft_mapper mapper = new_mapper("metis", parts);
  FILE* terminal = tmpfile();
  fflush(stdout);
  const int kept = dup(STDOUT_FILENO);
  dup2(fileno(terminal), STDOUT_FILENO);
  const int status = map_graph(mapper, lattice);
  fflush(stdout);
  dup2(kept, STDOUT_FILENO);
  close(kept);
  struct stat said;
  fstat(fileno(terminal), &said);
  fclose(terminal);
  assert_ok(status);
  assert_int_equal(said.st_size, 0);
  const double imbalance = measured(mapper, "imbalance");
  assert_ok(weft_destroy(mapper));
  return imbalance;
}

static void metis_survives_awkward_graphs(void** state) {
  Lattice lattice = lattice_of(0, 0, 0);
  assert_near(quiet_imbalance(&lattice, 5), 1, 0);
  lattice = lattice_of(3, 0, 0);
  assert_near(quiet_imbalance(&lattice, 5), 5.0 / 3, 1e-12);
  lattice = lattice_of(40, 0, 0);
  assert_near(quiet_imbalance(&lattice, 20), 1, 1e-12);
  lattice = lattice_of(most, 0, 1);
  assert_true(quiet_imbalance(&lattice, 5) <= 1.05);
  assert_near(quiet_imbalance(&lattice, 64), 1, 1e-12);
  for (int64_t i = 0; i < lattice.n; ++i) lattice.degrees[i] = 0;
  assert_true(quiet_imbalance(&lattice, 5) <= 1.05);

  const double scales[] = {0, 1e-310, 3e9, 1e308};
  for (int k = 0; k < 4; ++k) {
    lattice = lattice_of(most, 0, 0);
    for (int64_t i = 0; i < lattice.n; ++i) lattice.weights[i] = lattice.x[i] < 5 ? scales[k] : 0;
    assert_true(quiet_imbalance(&lattice, 6) <= 1.05);
    assert_true(k == 0 || counted_imbalance(&lattice, 6) <= 1.05);
  }
  lattice = lattice_of(most, 0, 0);
  for (int64_t i = 0; i < lattice.n; ++i) lattice.weights[i] = lattice.ids[i] == id_of(9) ? 1e6 : 1;
  assert_near(quiet_imbalance(&lattice, 16), 16 * 1e6 / (1e6 + most - 1), 1e-12);
}

static void on_signal(int number, siginfo_t* information, void* context) {}

static void metis_leaves_the_host_alone(void** state) {
  const struct sigaction mine = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO};
  struct sigaction before;
  struct sigaction after;
  sigaction(SIGTERM, &mine, &before);
  srand(7);
  const int expected = rand();
  srand(7);
  Lattice lattice = lattice_of(most, 0, 0);
  assert_true(quiet_imbalance(&lattice, 3) <= 1.05);
  assert_int_equal(rand(), expected);
  sigaction(SIGTERM, &before, &after);
  assert_true(after.sa_sigaction == on_signal && (after.sa_flags & SA_SIGINFO) != 0);
}

static void orb_cuts_exactly_and_then_moves_little(void** state) {
  weft_mapper mapper = new_mapper("auto", 9);
  Lattice lattice = lattice_of(most, 0, 0);
  int64_t found[most];
  assert_fails_here(weft_mapper_locate(mapper, 0, NULL, NULL, NULL, 1, found), WEFT_BAD_STATE,
                    "no cuts");
  assert_ok(map_points(mapper, &lattice));
  assert_near(counted_imbalance(&lattice, 9), 1, 1e-12);
  for (int64_t i = 0; i < lattice.n; ++i) lattice.weights[i] = 1 + 1e-4 * lattice.x[i];
  assert_ok(map_points(mapper, &lattice));
  assert_near(measured(mapper, "moved"), 0, 0);
  for (int64_t i = 0; i < lattice.n; ++i) lattice.weights[i] = 1 + 0.01 * lattice.x[i];
  assert_ok(map_points(mapper, &lattice));
  assert_true(counted_imbalance(&lattice, 9) <= 1.05);
  assert_true(measured(mapper, "moved") > 0 && measured(mapper, "moved") < 0.15);
  assert_ok(weft_mapper_locate(mapper, lattice.n, lattice.x, lattice.y, NULL, 1, found));
  assert_memory_equal(found, lattice.part, lattice.n * sizeof found[0]);

  for (int64_t i = 0; i < lattice.n; ++i) lattice.x[i] = lattice.y[i] = 3;
  assert_ok(map_points(mapper, &lattice));
  assert_true(counted_imbalance(&lattice, 9) <= 1.05);
  for (int64_t i = 0; i < lattice.n; ++i) lattice.x[i] = (double)(i % 4);
  assert_ok(map_points(mapper, &lattice));
  assert_true(counted_imbalance(&lattice, 9) <= 1.05);
  assert_ok(weft_destroy(mapper));
}

static void faults_are_named(void** state) {
  weft_mapper mapper = new_mapper("orb", 2);
  const Lattice good = lattice_of(most, 0, 0);
  Lattice bad = good;
  double value = 0;
  assert_fails(weft_measure(mapper, "moved", &value), WEFT_BAD_STATE, "nothing has been mapped");
  assert_fails(map_graph(mapper, &bad), WEFT_BAD_ARGUMENT, "orb needs points");
  if (is_last_rank()) bad.y[2] = NAN;
  assert_fails(map_points(mapper, &bad), WEFT_BAD_ARGUMENT, "y of point 2");
  assert_ok(weft_set_string(mapper, "method", "metis"));
  assert_fails(map_points(mapper, &bad), WEFT_BAD_ARGUMENT, "metis needs a graph");
  if (is_last_rank()) bad.neighbors[0] = 5;
  assert_fails(map_graph(mapper, &bad), WEFT_BAD_ARGUMENT, "the neighbour 5, which is no vertex");
  if (is_last_rank()) bad.ids[1] = id_of(0);
  assert_fails(map_graph(mapper, &bad), WEFT_BAD_ARGUMENT, "the id -77 is given by rank 0 and");
  if (is_last_rank()) bad.weights[1] = -1;
  assert_fails(map_graph(mapper, &bad), WEFT_BAD_ARGUMENT, "weight of vertex 1");
  if (is_last_rank()) bad.degrees[3] = -1;
  assert_fails(map_graph(mapper, &bad), WEFT_BAD_ARGUMENT, "item 3 of degrees is -1");
  if (world_size() > 1) {
    assert_fails(weft_mapper_graph(mapper, good.n, good.ids, good.degrees, good.neighbors,
                                   is_last_rank() ? NULL : good.weights, NULL),
                 WEFT_BAD_ARGUMENT, "0 weights");
  }
  assert_ok(weft_destroy(mapper));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_method_balances_weights),
      cmocka_unit_test(metis_cuts_few_edges_whoever_passes_them),
      cmocka_unit_test(metis_keeps_the_names_of_earlier_parts),
      cmocka_unit_test(metis_survives_awkward_graphs),
      cmocka_unit_test(metis_leaves_the_host_alone),
      cmocka_unit_test(orb_cuts_exactly_and_then_moves_little),
      cmocka_unit_test(faults_are_named),
  };
  return RUN_ON_ALL_RANKS(tests);
}

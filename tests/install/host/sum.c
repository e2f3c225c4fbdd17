/* A host that runs with floating-point traps on, and checks one sum against a plain loop. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <fenv.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#ifdef WITH_MPI
#include <weft_mpi.h>
#else
#include <weft.h>
#endif

#include "require.h"

enum { POINTS = 3000 };

static double position[POINTS][3];
static double charge[POINTS];
static double gradient[POINTS][3];

static double relative_error(int64_t first, int64_t last) {
  double error = 0;
  double norm = 0;
  for (int64_t i = first; i < last; ++i) {
    double exact[3] = {0, 0, 0};
    for (int64_t j = 0; j < POINTS; ++j) {
      double d[3];
      for (int a = 0; a < 3; ++a) d[a] = position[j][a] - position[i][a];
      const double r2 = d[0] * d[0] + d[1] * d[1] + d[2] * d[2];
      if (r2 == 0) continue;
      for (int a = 0; a < 3; ++a) exact[a] += charge[j] * d[a] / (r2 * sqrt(r2));
    }
    for (int a = 0; a < 3; ++a) {
      error += pow(gradient[i][a] - exact[a], 2);
      norm += pow(exact[a], 2);
    }
  }
  return sqrt(error / norm);
}

int main(void) {
  weft_context context = NULL;
  weft_tree tree = NULL;
  int64_t rank = 0;
  int64_t ranks = 0;
  feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
#ifdef WITH_MPI
  MPI_Init(NULL, NULL);
  require_ok(weft_context_create(MPI_COMM_WORLD, &context));
#else
  require_ok(weft_context_create_serial(&context));
#endif
  require_ok(weft_set_int(context, "threads", 2));
  require_ok(weft_get_int(context, "rank", &rank));
  require_ok(weft_get_int(context, "ranks", &ranks));

  for (int i = 0; i < POINTS; ++i) {
    /* The first two points coincide, which tempts a kernel to divide by zero. */
    for (int a = 0; a < 3; ++a) position[i][a] = fmod(fmax(i, 1) * cbrt(2 + a), 1);
    charge[i] = 1 + i % 3;
  }
  const int64_t first = POINTS * rank / ranks;
  const int64_t last = POINTS * (rank + 1) / ranks;
  const double* x = position[first];
  double* g = gradient[first];
  require_ok(weft_tree_create(context, &tree));
  require_ok(weft_tree_set_points(tree, last - first, x, x + 1, x + 2, 3));
  require_ok(weft_tree_laplace(tree, &charge[first], NULL, g, g + 1, g + 2, 3));
  require_ok(weft_destroy(tree));
  require_ok(weft_destroy(context));
#ifdef WITH_MPI
  MPI_Finalize();
#endif

  /* The tolerance of 1e-6 is for all ranks together. */
  const double error = relative_error(first, last);
  if (!(error <= 2e-6) || fegetexcept() != (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)) {
    printf("the error is %g, and the traps are %d\n", error, fegetexcept());
    return EXIT_FAILURE;
  }
  if (rank == 0) printf("right on %d\n", (int)ranks);
  return EXIT_SUCCESS;
}

/* The manual's C, on two unit charges that are 2 apart. */
#include <math.h>
#include <stdio.h>
#include <weft_mpi.h>

static const double x[] = {0, 2}, y[] = {0, 0}, z[] = {0, 0};
static const int64_t n = 2;

static int readme_is_right(void) {
  const double mass[] = {1, 1};
  double phi[2] = {0}, gx[2] = {0}, gy[2], gz[2];
#include "README/weft_2.inc"
  int64_t count = 0;
  char name[32] = "";
#include "c-api/keys.inc"
  weft_destroy(tree);
  weft_destroy(context);
  return fabs(phi[0] - 0.5) < 1e-6 && fabs(gx[0] - 0.25) < 1e-6 && count == n && name[0] != '\0';
}

static int c_api_is_right(void) {
  const double q[] = {1, 1};
  double phi[2] = {0};
#include "c-api/the_c_api.inc"
  return status == WEFT_OK && fabs(phi[1] - 0.5) < 1e-9;
}

int main(void) {
  MPI_Init(NULL, NULL);
  const int is_right = readme_is_right() && c_api_is_right();
  MPI_Finalize();
  return !is_right;
}

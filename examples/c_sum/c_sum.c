/* One sum from C, built by a plain Makefile: the potential on a ring of equal charges. */
#include <math.h>
#include <stdio.h>
#include <weft.h>

enum { count = 20000 };
static double x[count], y[count], z[count], q[count], phi[count];

int main(void) {
  const double pi = acos(-1.0), euler_gamma = 0.5772156649015329;
  for (int i = 0; i < count; ++i) {
    x[i] = cos(2 * pi * i / count);
    y[i] = sin(2 * pi * i / count);
    q[i] = 1.0 / count;
  }

  weft_context context = NULL;
  weft_tree tree = NULL;
  const int failed = weft_context_create_serial(&context) || weft_tree_create(context, &tree) ||
                     weft_set_real(tree, "tolerance", 1e-9) ||
                     weft_tree_set_points(tree, count, x, y, z, 1) ||
                     weft_tree_laplace(tree, q, phi, NULL, NULL, NULL, 1);
  /* The sum of 1 / (2 n sin(pi k / n)) over 0 < k < n, to order 1 / n^2. */
  const double known = (log(2 * count / pi) + euler_gamma) / pi;
  if (failed) fprintf(stderr, "%s\n", weft_error_message());
  if (!failed) printf("potential on the ring: %.8f   theory: %.8f\n", phi[0], known);
  weft_destroy(tree);
  weft_destroy(context);
  return failed;
}

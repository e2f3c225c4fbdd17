/* The unit of cost. It is compiled with -O2 and no other tuning flag. */
#include "pair.h"

#include <math.h>
#include <time.h>

double pair_seconds(void) {
  enum { N = 2000, ROWS = 50 };
  static double x[N], y[N], z[N], q[N];
  static volatile double sink;
  for (int i = 0; i < N; i++) {
    x[i] = sin(i), y[i] = sin(2.3 * i), z[i] = cos(1.7 * i), q[i] = 1.0 / (i + 1);
  }
  static double best = INFINITY;
  for (int repeat = 0; repeat < 400; repeat++) {
    clock_t start = clock();
    for (int i = 0; i < ROWS; i++) {
      double phi = 0, ax = 0, ay = 0, az = 0;
      for (int j = 0; j < N; j++) {
        if (j == i) continue;
        double dx = x[j] - x[i], dy = y[j] - y[i], dz = z[j] - z[i];
        double inverse = 1 / sqrt(dx * dx + dy * dy + dz * dz),
               pull = q[j] * inverse * inverse * inverse;
        phi += q[j] * inverse, ax += pull * dx, ay += pull * dy, az += pull * dz;
      }
      sink += phi + ax + ay + az;
    }
    best = fmin(best, (double)(clock() - start) / CLOCKS_PER_SEC);
  }
  return best / ((double)ROWS * (N - 1));
}

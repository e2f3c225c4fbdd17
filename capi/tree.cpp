#include "weft/tree.h"

#include "arguments.h"
#include "call.h"
#include "tree/tree.h"

using namespace weft;
using namespace weft::capi;

int weft_tree_create(weft_context context, weft_tree* tree) { return create<Tree>(context, tree); }

int weft_tree_set_points(weft_tree tree, int64_t n, const double* x, const double* y,
                         const double* z, int64_t inc) {
  return collective<Tree>(tree, [&](Tree& self) {
    const Arguments check(self);
    self.set_points(check.input("", check.count("n", n), {x, y, z}, inc));
  });
}

int weft_tree_set_targets(weft_tree tree, int64_t n, const double* x, const double* y,
                          const double* z, int64_t inc) {
  return collective<Tree>(tree, [&](Tree& self) {
    const Arguments check(self);
    self.set_targets(check.input("", check.count("n", n), {x, y, z}, inc));
  });
}

int weft_tree_laplace(weft_tree tree, const double* q, double* phi, double* gx, double* gy,
                      double* gz, int64_t inc) {
  return collective<Tree>(tree, [&](Tree& self) {
    const Arguments check(self);
    self.laplace(check.input("q", self.local_points(), q),
                 Arguments::output(self.local_targets(), phi),
                 check.output("g", self.local_targets(), {gx, gy, gz}, inc));
  });
}

int weft_tree_biot_savart(weft_tree tree, const double* wx, const double* wy, const double* wz,
                          int64_t w_inc, double* ux, double* uy, double* uz, int64_t u_inc) {
  return collective<Tree>(tree, [&](Tree& self) {
    const Arguments check(self);
    self.biot_savart(check.input("w", self.local_points(), {wx, wy, wz}, w_inc),
                     check.output("u", self.local_targets(), {ux, uy, uz}, u_inc));
  });
}

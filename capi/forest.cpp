#include "weft/forest.h"

#include <algorithm>

#include "arguments.h"
#include "call.h"
#include "mesh/forest/forest.h"

using namespace weft;
using namespace weft::capi;

namespace {

/// The writers only read the array.
Forest::HostArray read_only(const double* u, std::int64_t capacity) {
  return {const_cast<double*>(u), capacity};
}

template <class T>
std::span<const T> per_block(const Forest& self, const T* values) {
  return {values, values == nullptr ? 0 : self.leaves().size()};
}

}  // namespace

int weft_forest_create(weft_context context, int64_t dimension, const int64_t* roots,
                       const int64_t* cells, int64_t ghosts, int64_t fields, weft_forest* forest) {
  return create_with(context, forest, [&](const std::shared_ptr<Context>& owner) {
    if (dimension != 2 && dimension != 3) {
      fail(Status::bad_argument, "the dimension is {}, but must be 2 or 3", dimension);
    }
    const Arguments check(*owner);
    amr::Shape shape{.dimension = static_cast<int>(dimension), .ghosts = ghosts, .fields = fields};
    std::copy_n(&check.required("roots", roots), dimension, shape.roots.begin());
    std::copy_n(&check.required("cells", cells), dimension, shape.cells.begin());
    return std::make_shared<Forest>(owner, shape);
  });
}

int weft_forest_blocks(weft_forest forest, int64_t capacity, int64_t* levels, double* corners,
                       double* widths, int64_t* outer) {
  return local<Forest>(forest, [&](Forest& self) {
    if (levels == nullptr && corners == nullptr && widths == nullptr && outer == nullptr) return;
    self.require_room("the list", capacity);
    const amr::Settings& settings = self.settings();
    const int dimension = self.shape().dimension;
    for (const amr::Leaf& leaf : self.leaves()) {
      if (levels != nullptr) *levels++ = leaf.level;
      for (int axis = 0; axis < dimension; ++axis) {
        if (corners != nullptr) *corners++ = settings.corner(leaf, axis);
        if (widths != nullptr) *widths++ = settings.cell_width(leaf, axis);
      }
      const amr::Sides sides = amr::outer_sides(self.shape(), settings.boundaries, leaf);
      for (int side = 0; side < 2 * dimension && outer != nullptr; ++side) {
        *outer++ = amr::has_side(sides, side) ? 1 : 0;
      }
    }
  });
}

int weft_forest_fill_ghosts(weft_forest forest, int64_t capacity, double* u) {
  return collective<Forest>(forest, [&](Forest& self) { self.fill_ghosts({u, capacity}); });
}

int weft_forest_match_fluxes(weft_forest forest, int64_t capacity, double* fx, double* fy,
                             double* fz) {
  return collective<Forest>(forest,
                            [&](Forest& self) { self.match_fluxes({fx, fy, fz}, capacity); });
}

int weft_forest_adapt(weft_forest forest, int64_t capacity, double* u, const int64_t* flags,
                      const double* weights) {
  return collective<Forest>(forest, [&](Forest& self) {
    self.adapt(per_block(self, flags), per_block(self, weights), {u, capacity});
  });
}

int weft_forest_reduce(weft_forest forest, const char* operation, int64_t width,
                       const double* values, double* results) {
  return collective<Forest>(forest, [&](Forest& self) {
    const Arguments check(self);
    check.input("values", check.count("width", width) * self.leaves().size(), values);
    const std::vector<double> found =
        self.reduce(check.text("the operation", operation), width, values);
    if (results != nullptr) std::ranges::copy(found, results);
  });
}

int weft_forest_write(weft_forest forest, const char* path, int64_t capacity, const double* u) {
  return collective<Forest>(forest, [&](Forest& self) {
    self.write_fields(Arguments(self).path(path), read_only(u, capacity));
  });
}

int weft_forest_save(weft_forest forest, const char* path, int64_t capacity, const double* u) {
  return collective<Forest>(forest, [&](Forest& self) {
    self.save_fields(Arguments(self).path(path), read_only(u, capacity));
  });
}

int weft_forest_load(weft_forest forest, const char* path, int64_t capacity, double* u) {
  return collective<Forest>(
      forest, [&](Forest& self) { self.load_fields(Arguments(self).path(path), {u, capacity}); });
}

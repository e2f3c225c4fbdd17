#include "weft/tangle.h"

#include <limits>

#include "arguments.h"
#include "call.h"
#include "couple.h"
#include "parallel/input.h"
#include "solvers/tangle/shapes.h"
#include "solvers/tangle/tangle.h"

using namespace weft;
using namespace weft::capi;

namespace {

/// The sizes and wraps of the filaments, without their points.
Filaments outline(Tangle& tangle, int64_t filaments, const int64_t* sizes, const int64_t* wraps) {
  const Arguments check(tangle);
  const std::size_t count = check.count("filaments", filaments);
  Filaments result;
  if (count > 0) result.sizes.assign(&check.required("sizes", sizes), sizes + count);
  for (const int64_t size : result.sizes) check.count("a filament's size", size);
  result.wraps.resize(count);
  for (std::size_t i = 0; wraps != nullptr && i < 3 * count; ++i) {
    constexpr int64_t most = std::numeric_limits<int>::max();
    result.wraps[i / 3][i % 3] = static_cast<int>(std::clamp(wraps[i], -most, most));
  }
  return result;
}

/// The arguments of a call that adds a shape, which all ranks must give alike.
class ShapeArguments {
 public:
  explicit ShapeArguments(Tangle& tangle)
      : tangle_(tangle), communicator_(tangle.context().communicator()) {}

  double real(std::string_view name, double value) const {
    require_common(communicator_, name, value);
    return value;
  }

  int64_t integer(std::string_view name, int64_t value) const {
    require_alike(name, value);
    return value;
  }

  Vec3 vector(std::string_view name, const double* values) const {
    const double* given = &Arguments(tangle_).required(name, values);
    return {real(name, given[0]), real(name, given[1]), real(name, given[2])};
  }

  std::string word(std::string_view name, const char* text) const {
    std::string word = normal_word(Arguments(tangle_).text(name, text));
    require_alike(name, std::hash<std::string>{}(word));
    return word;
  }

  Sampling sampling(int64_t points) const {
    return {integer("points", points), tangle_.keys().real("resolution")};
  }

 private:
  void require_alike(std::string_view name, std::uint64_t token) const {
    if (communicator_.all_equal(token)) return;
    fail(Status::bad_argument, "{} differs between the ranks; give all the same", name);
  }

  Tangle& tangle_;
  const Communicator& communicator_;
};

NormalFluid host_fluid(const Context& context, weft_velocity_callback callback, void* user) {
  return [&context, callback, user](double time, std::span<const Vec3> points,
                                    std::span<Vec3> velocities) {
    // Fortran wants an address even for no points.
    Vec3 spare{};
    const double* from = points.empty() ? &spare.x : &points[0].x;
    double* to = points.empty() ? &spare.x : &velocities[0].x;
    const int status = [&] {
      const HostFloatingPoint environment;
      return callback(user, time, std::ssize(points), from, to);
    }();
    const int rank = context.communicator().rank();
    if (status != 0) {
      fail(Status::bad_argument, "the normal fluid's function returned {} at time {} on rank {}",
           status, time, rank);
    }
    const auto bad = std::ranges::find_if_not(velocities, is_finite);
    if (bad == velocities.end()) return;
    const Vec3& point = points[bad - velocities.begin()];
    fail(Status::bad_argument,
         "the normal fluid's function gave the velocity ({}, {}, {}) at ({}, {}, {}) and time {} "
         "on rank {}, which is not finite",
         bad->x, bad->y, bad->z, point.x, point.y, point.z, time, rank);
  };
}

void store(std::span<const Vec3> vectors, const OutputVectors& output) {
  for (std::size_t i = 0; i < output.size(); ++i) output.store(i, vectors[i]);
}

}  // namespace

int weft_tangle_create(weft_context context, weft_tangle* tangle) {
  return create<Tangle>(context, tangle);
}

int weft_tangle_add(weft_tangle tangle, int64_t filaments, const int64_t* sizes,
                    const int64_t* wraps, const double* x, const double* y, const double* z,
                    int64_t inc) {
  return collective<Tangle>(tangle, [&](Tangle& self) {
    Filaments added = outline(self, filaments, sizes, wraps);
    const Arguments check(self);
    std::size_t total = 0;
    for (const int64_t size : added.sizes) {
      total = check.count("the sum of the sizes", static_cast<int64_t>(total) + size);
    }
    const InputVectors points = check.input("", total, {x, y, z}, inc);
    added.points.resize(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) added.points[i] = points[i];
    self.add(added);
  });
}

int weft_tangle_add_ring(weft_tangle tangle, const double centre[3], const double normal[3],
                         double radius, int64_t points) {
  return collective<Tangle>(tangle, [&](Tangle& self) {
    const ShapeArguments common(self);
    const Ring ring{common.vector("centre", centre), common.vector("normal", normal),
                    common.real("radius", radius)};
    self.add_shapes(make_ring(self.context().communicator(), ring, common.sampling(points)));
  });
}

int weft_tangle_add_line(weft_tangle tangle, const char* axis, const double through[3],
                         double amplitude, int64_t waves, int64_t points) {
  return collective<Tangle>(tangle, [&](Tangle& self) {
    const ShapeArguments common(self);
    const std::string direction = common.word("axis", axis);
    const WavyLine line{direction, common.vector("through", through),
                        common.real("amplitude", amplitude), common.integer("waves", waves)};
    const Sampling sampling = common.sampling(points);
    self.add_shapes(make_line(self.context().communicator(), Domain(self.keys()), line, sampling));
  });
}

int weft_tangle_add_random_rings(weft_tangle tangle, int64_t rings, double radius, int64_t points,
                                 int64_t seed) {
  return collective<Tangle>(tangle, [&](Tangle& self) {
    const ShapeArguments common(self);
    const RandomRings wanted{common.integer("rings", rings), common.real("radius", radius),
                             common.integer("seed", seed)};
    const Sampling sampling = common.sampling(points);
    const Communicator& communicator = self.context().communicator();
    self.add_shapes(make_random_rings(communicator, Domain(self.keys()), wanted, sampling));
  });
}

int weft_tangle_read(weft_tangle tangle, const char* path) {
  return collective<Tangle>(tangle, [&](Tangle& self) { self.read(Arguments(self).path(path)); });
}

int weft_tangle_set_normal_fluid(weft_tangle tangle, weft_velocity_callback velocity, void* user) {
  return collective<Tangle>(tangle, [&](Tangle& self) {
    self.set_normal_fluid(velocity == nullptr ? nullptr
                                              : host_fluid(self.context(), velocity, user));
  });
}

int weft_tangle_step(weft_tangle tangle, double dt) {
  return collective<Tangle>(tangle, [&](Tangle& self) {
    self.require_free(self.kind());
    self.step(dt);
  });
}

int weft_tangle_set_box(weft_tangle tangle, weft_grid grid) {
  return collective<Tangle>(tangle, [&](Tangle& self) { self.set_box(find<Grid>(grid)->keys()); });
}

int weft_tangle_couple(weft_tangle tangle, weft_grid grid, double dt, const double* u,
                       const double* v, const double* w, double* fx, double* fy, double* fz) {
  return couple_to_host<Tangle>(tangle, grid, dt, {u, v, w}, {fx, fy, fz});
}

int weft_tangle_couple_float(weft_tangle tangle, weft_grid grid, double dt, const float* u,
                             const float* v, const float* w, float* fx, float* fy, float* fz) {
  return couple_to_host<Tangle>(tangle, grid, dt, {u, v, w}, {fx, fy, fz});
}

int weft_tangle_get(weft_tangle tangle, int64_t filament_capacity, int64_t* sizes, int64_t* wraps,
                    int64_t point_capacity, double* x, double* y, double* z, int64_t inc) {
  return collective<Tangle>(tangle, [&](Tangle& self) {
    const Arguments check(self);
    const std::size_t filaments =
        sizes != nullptr || wraps != nullptr ? self.keys().integer("filaments") : 0;
    const OutputVectors points = check.output("", self.keys().integer("points"), {x, y, z}, inc);
    check.require_capacity("the capacity for filaments", filament_capacity, filaments);
    check.require_capacity("the capacity for points", point_capacity, points.size());
    const Filaments all = self.filaments(filaments + points.size() > 0);
    if (sizes != nullptr) std::ranges::copy(all.sizes, sizes);
    for (std::size_t i = 0; wraps != nullptr && i < 3 * filaments; ++i) {
      wraps[i] = all.wraps[i / 3][i % 3];
    }
    store(all.points, points);
  });
}

int weft_tangle_velocity(weft_tangle tangle, int64_t point_capacity, double* ux, double* uy,
                         double* uz, int64_t inc) {
  return collective<Tangle>(tangle, [&](Tangle& self) {
    const Arguments check(self);
    const OutputVectors output =
        check.output("u", self.keys().integer("points"), {ux, uy, uz}, inc);
    check.require_capacity("the capacity for points", point_capacity, output.size());
    store(self.velocities(output.size() > 0), output);
  });
}

int weft_tangle_induced(weft_tangle tangle, int64_t n, const double* x, const double* y,
                        const double* z, int64_t inc, double* ux, double* uy, double* uz,
                        int64_t u_inc) {
  return collective<Tangle>(tangle, [&](Tangle& self) {
    const Arguments check(self);
    const std::size_t count = check.count("n", n);
    const InputVectors points = check.input("", count, {x, y, z}, inc);
    const OutputVectors output = check.output("u", count, {ux, uy, uz}, u_inc);
    store(self.induced(points), output);
  });
}

// The bodies to and from files. Each file holds them in the order that `get` returns.
#include <utility>

#include "io/checkpoint.h"
#include "io/csv.h"
#include "io/output_format.h"
#include "io/vtkhdf.h"
#include "solvers/nbody/nbody.h"
#include "solvers/nbody/read_bodies.h"

namespace weft {
namespace {

struct BodyArrays {
  explicit BodyArrays(const WayHome& way_home)
      : masses(way_home.carry(&Body::mass)),
        positions(way_home.carry(&Body::position)),
        velocities(way_home.carry(&Body::velocity)) {}

  explicit BodyArrays(const Checkpoint& checkpoint)
      : masses(checkpoint.reals("mass")),
        positions(checkpoint.vectors("position")),
        velocities(checkpoint.vectors("velocity")) {}

  std::vector<double> masses;
  std::vector<Vec3> positions, velocities;
};

}  // namespace

void NBody::read(const std::string& path) {
  BodyFile file = [&] {
    const auto timer = timers().time("read");
    return read_bodies(*context_, path);
  }();
  System next = make_system(file.masses, as_input(file.positions), as_input(file.velocities));
  if (file.has_ids) next.home.ids = std::move(file.ids);
  next.home.types.assign(file.types.begin(), file.types.end());
  adopt(std::move(next));
  if (file.time) keys().publish("time", *file.time);
}

void NBody::write(const std::string& path) {
  const OutputFormat format = output_format(path);
  // A step leaves the field behind, or else the next step uses this one, so it costs a run nothing.
  if (format == OutputFormat::vtkhdf) field();

  const auto timer = timers().time("write");
  const WayHome way_home(*context_, system().domain.bodies, system().home);
  const BodyArrays own(way_home);
  const std::vector<std::int64_t> own_ids = ids();
  const Array id("id", own_ids);
  const Array type("type", system().home.types);
  const Array mass("mass", own.masses);
  const Array velocity("velocity", own.velocities);
  if (format == OutputFormat::csv) {
    write_csv(context_->communicator(), path, "id,type,mass,x,y,z,vx,vy,vz",
              std::vector{id, type, mass, Array("position", own.positions), velocity});
    return;
  }

  const double gravity = keys().real("gravity");
  const std::span<const double> sums = field().potentials;
  const auto potentials = way_home.carry([&](std::size_t i) { return -gravity * sums[i]; });
  write_vtkhdf(context_->communicator(), path,
               {.points = own.positions,
                .cells = VtkCells::vertices(own.positions.size()),
                .point_data = {id, type, mass, velocity, {"potential", potentials}},
                .time = keys().real("time")});
}

void NBody::save(const std::string& path) {
  const auto timer = timers().time("write");
  CheckpointWriter checkpoint(*this);
  if (!system_) {
    checkpoint.save(path);
    return;
  }
  const Home& home = system_->home;
  const BodyArrays own(WayHome(*context_, system_->domain.bodies, home));
  checkpoint.add({"mass", own.masses});
  checkpoint.add({"position", own.positions});
  checkpoint.add({"velocity", own.velocities});
  checkpoint.add({"type", home.types});
  if (home.ids) checkpoint.add({"id", *home.ids});
  checkpoint.add("cuts", system_->domain.cuts);
  checkpoint.save(path);
}

void NBody::load(const std::string& path) {
  const auto timer = timers().time("read");
  const Checkpoint checkpoint(*this, path);
  Keys saved_keys = checkpoint.keys();
  std::optional<System> next;
  if (checkpoint.has("mass")) {
    const BodyArrays own(checkpoint);
    std::vector<std::int64_t> types = checkpoint.integers("type");
    std::optional<std::vector<std::int64_t>> saved_ids;
    if (checkpoint.has("id")) saved_ids = checkpoint.integers("id");
    const std::size_t count = own.masses.size();
    checkpoint.require(own.positions.size() == count && own.velocities.size() == count &&
                           types.size() == count && (!saved_ids || saved_ids->size() == count),
                       "its arrays differ in length");
    next = make_system(own.masses, as_input(own.positions), as_input(own.velocities),
                       checkpoint.cuts("cuts"));
    next->home.ids = std::move(saved_ids);
    next->home.types = std::move(types);
  }
  adopt(std::move(next), std::move(saved_keys));
}

}  // namespace weft

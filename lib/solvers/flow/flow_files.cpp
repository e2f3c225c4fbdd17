// A flow to and from files.
#include <cmath>
#include <utility>

#include "io/checkpoint.h"
#include "io/csv.h"
#include "io/output_format.h"
#include "io/vtk_image.h"
#include "parallel/route.h"
#include "solvers/flow/flow.h"

namespace weft {
namespace {

constexpr std::array size_names{"size_x", "size_y", "size_z"};

std::vector<Vec3> on_grid(ModeSpace& space, const Modes& velocity, Quantity quantity) {
  std::vector<Vec3> values(space.local_points());
  GridVectors<double> field{{}, space.packed_strides(3)};
  if (!values.empty()) field.components = {&values[0].x, &values[0].y, &values[0].z};
  space.to_grid(velocity, quantity, field);
  return values;
}

std::vector<Vec3> grid_points(const ModeSpace& space, const Vec3& spacing) {
  std::vector<Vec3> points;
  for (int k = space.block(2).first; k < space.block(2).end(); ++k) {
    for (int j = space.block(1).first; j < space.block(1).end(); ++j) {
      for (int i = 0; i < space.size()[0]; ++i) {
        points.push_back({i * spacing.x, j * spacing.y, k * spacing.z});
      }
    }
  }
  return points;
}

/// Counts all modes in one order, with z fastest, then x and then y, whoever holds them.
class ModeIds {
 public:
  explicit ModeIds(const Index3& highest)
      : highest_(highest), along_x_(highest[0] + 1), along_z_(2 * highest[2] + 1) {}

  std::int64_t count() const { return (2 * highest_[1] + 1) * along_x_ * along_z_; }

  std::int64_t of(const Index3& m) const {
    return ((m[1] + highest_[1]) * along_x_ + m[0]) * along_z_ + m[2] + highest_[2];
  }

  Index3 numbers(std::int64_t id) const {
    return {static_cast<int>(id / along_z_ % along_x_),
            static_cast<int>(id / along_z_ / along_x_) - highest_[1],
            static_cast<int>(id % along_z_) - highest_[2]};
  }

 private:
  Index3 highest_;
  std::int64_t along_x_, along_z_;
};

void require_same_size(const ModeSpace& space, const Checkpoint& checkpoint,
                       const std::string& path) {
  std::array<std::int64_t, 3> size{};
  for (int a = 0; a < 3; ++a) {
    for (const std::int64_t value : checkpoint.integers(size_names[a])) size[a] += value;
  }
  space.context().communicator().sum(size);
  if (std::ranges::equal(size, space.size())) return;
  fail(Status::bad_file, "{} holds a flow of {} x {} x {}, but this one has {} x {} x {}", path,
       size[0], size[1], size[2], space.size()[0], space.size()[1], space.size()[2]);
}

/// Gives each saved mode to the rank that now holds it.
void read_modes(const ModeSpace& space, const Checkpoint& checkpoint, Modes& modes) {
  const Communicator& communicator = space.context().communicator();
  const ModeIds order(space.highest());
  const std::vector<std::int64_t> ids = checkpoint.integers("id");
  const std::vector<Vec3> real = checkpoint.vectors("real");
  const std::vector<Vec3> imaginary = checkpoint.vectors("imaginary");
  checkpoint.require(real.size() == ids.size() && imaginary.size() == ids.size(),
                     "its arrays differ in length");
  std::vector<int> owners;
  for (const std::int64_t id : ids) {
    checkpoint.require(id >= 0 && id < order.count(), "a mode lies outside the grid");
    owners.push_back(space.owner(order.numbers(id)));
  }

  struct Saved {
    std::int64_t id;
    Vec3 real, imaginary;
  };
  const auto received = Route(communicator, owners).forward([&](std::size_t i) {
    return Saved{ids[i], real[i], imaginary[i]};
  });
  std::vector<bool> is_set(modes.size());
  for (const auto& [id, re, im] : received) {
    const std::size_t place = space.place(order.numbers(id));
    modes[place] = {Amplitude{re.x, im.x}, Amplitude{re.y, im.y}, Amplitude{re.z, im.z}};
    is_set[place] = true;
  }
  checkpoint.require(received.size() == modes.size() && std::ranges::count(is_set, false) == 0,
                     "it does not hold each mode once");
}

}  // namespace

void Flow::write(const std::string& path) {
  const OutputFormat format = output_format(path);
  prepare();
  const auto timer = timers().time("write");
  const auto [nx, ny, nz] = space_.size();
  const Vec3 spacing{space_.lengths().x / nx, space_.lengths().y / ny, space_.lengths().z / nz};
  const std::vector<Vec3> velocity = on_grid(space_, velocity_, Quantity::velocity);
  if (format == OutputFormat::csv) {
    const std::vector<Vec3> points = grid_points(space_, spacing);
    write_csv(context_->communicator(), path, "x,y,z,u,v,w",
              std::vector<Array>{{"position", points}, {"velocity", velocity}});
    return;
  }
  const std::vector<Vec3> vorticity = on_grid(space_, velocity_, Quantity::vorticity);
  write_vtk_image(context_->communicator(), path,
                  {.size = {nx, ny, nz},
                   .spacing = spacing,
                   .first_y = block(1).first,
                   .count_y = block(1).count,
                   .first_z = block(2).first,
                   .point_data = {{"velocity", velocity}, {"vorticity", vorticity}},
                   .time = keys().real("time")});
}

void Flow::save(const std::string& path) {
  prepare();
  const auto timer = timers().time("write");
  const ModeIds order(space_.highest());
  std::vector<std::int64_t> ids(velocity_.size());
  std::vector<Vec3> real(ids.size());
  std::vector<Vec3> imaginary(ids.size());
  space_.for_each_mode(context_->threads(), [&](std::size_t i, const Index3& m) {
    ids[i] = order.of(m);
    real[i] = velocity_[i].real();
    imaginary[i] = velocity_[i].imaginary();
  });

  const std::array<std::int64_t, 3> size{space_.size()[0], space_.size()[1], space_.size()[2]};
  CheckpointWriter checkpoint(*this);
  for (int a = 0; a < 3; ++a) {
    checkpoint.add(
        {size_names[a], std::span(&size[a], context_->communicator().rank() == 0 ? 1 : 0)});
  }
  checkpoint.add({"id", ids});
  checkpoint.add({"real", real});
  checkpoint.add({"imaginary", imaginary});
  checkpoint.save(path);
}

void Flow::load(const std::string& path) {
  require_no_step();
  const auto timer = timers().time("read");
  const Checkpoint checkpoint(*this, path);
  Keys saved_keys = checkpoint.keys();
  require_same_size(space_, checkpoint, path);
  read_modes(space_, checkpoint, next_);
  const double energy = space_.energy(next_);
  checkpoint.require(std::isfinite(energy), "its velocity is not finite");

  context_->communicator().agree();
  keys() = std::move(saved_keys);
  space_.set_lengths(lengths_in(keys()));
  std::swap(velocity_, next_);
  energy_ = energy;
  given_.reset();
}

}  // namespace weft

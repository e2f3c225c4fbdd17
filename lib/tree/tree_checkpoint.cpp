// A tree's checkpoint: its points and targets in the order given, and how they were shared out.
#include <utility>

#include "io/checkpoint.h"
#include "parallel/input.h"
#include "tree/tree.h"

namespace weft {
namespace {

std::vector<Vec3> given_points(const PointSet& set) {
  std::vector<Vec3> points(set.given());
  set.route().back(set.held(), [&](std::size_t i, const Vec3& point) { points[i] = point; });
  return points;
}

}  // namespace

void Tree::save(const std::string& path) {
  CheckpointWriter checkpoint(*this);
  const auto add = [&](const std::string& name, const Placement& placement,
                       std::vector<Vec3>& given) {
    checkpoint.add(name + "/cuts", placement.cuts);
    checkpoint.add({name + "/work", placement.work});
    if (!placement.set) return;
    given = given_points(*placement.set);
    checkpoint.add({name + "/position", given});
  };
  std::vector<Vec3> points;
  std::vector<Vec3> targets;
  add("points", points_, points);
  add("targets", targets_, targets);
  checkpoint.save(path);
}

void Tree::load(const std::string& path) {
  const Checkpoint checkpoint(*this, path);
  Keys saved_keys = checkpoint.keys();
  Placement points = load_placement(checkpoint, "points");
  Placement targets = load_placement(checkpoint, "targets");

  context_->communicator().agree();
  keys() = std::move(saved_keys);
  points_ = std::move(points);
  targets_ = std::move(targets);
  publish_counts();
  keys().publish("error_estimate", 0.0);
}

Tree::Placement Tree::load_placement(const Checkpoint& checkpoint, const std::string& name) {
  Placement placement{
      checkpoint.cuts(name + "/cuts").value_or(Orb(context_->communicator().size()))};
  if (checkpoint.same_ranks()) placement.work = checkpoint.reals(name + "/work");
  if (!checkpoint.has(name + "/position")) return placement;

  const std::vector<Vec3> positions = checkpoint.vectors(name + "/position");
  const InputVectors given = as_input(positions);
  require_finite(*context_, given, "", "point");
  if (!checkpoint.same_ranks()) return place(given, placement);
  placement.set.emplace(*context_, given, placement.cuts.parts_of(given));
  return placement;
}

}  // namespace weft

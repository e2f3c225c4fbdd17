// Adding contours: a host's own outlines, shapes, and the circles of the background.
#include "parallel/gather.h"
#include "parallel/input.h"
#include "solvers/contours/admit.h"
#include "solvers/contours/contours.h"

namespace weft {
namespace {

using plane::Polygons;

Polygons gather_polygons(const Communicator& communicator, Polygons mine) {
  if (communicator.size() == 1) return mine;
  std::vector<std::size_t> sizes(mine.size());
  for (std::size_t p = 0; p < sizes.size(); ++p) sizes[p] = mine[p].size();
  Polygons all;
  all.nodes = gather(communicator, mine.nodes);
  all.strengths = gather(communicator, mine.strengths);
  for (const std::size_t size : gather(communicator, sizes)) {
    all.starts.push_back(all.starts.back() + size);
  }
  return all;
}

}  // namespace

void Contours::add(const Polygons& outlines) {
  const Communicator& communicator = context_->communicator();
  require_finite(*context_, outlines.strengths, "the jump", "contour");
  plane::require_sound(*context_, outlines.nodes, "node");
  plane::require_room(communicator.sum(static_cast<double>(outlines.nodes.size())));
  const std::int64_t base = context_->index_base();
  const int rank = communicator.rank();
  const plane::Origin origin{
      Status::bad_argument,
      [=](std::size_t p) { return format("contour {} on rank {}", p + base, rank); },
      [=](std::size_t i) { return format("node {}", i + base); }};
  append(gather_polygons(communicator, admit(outlines, origin, context_->threads())));
}

void Contours::add_ellipse(const plane::Ellipse& ellipse, std::int64_t nodes) {
  add_shape(make_ellipse(ellipse, {nodes, keys().real("resolution")}));
}

void Contours::add_profile(const plane::Profile& profile, std::int64_t rings, std::int64_t nodes) {
  add_shape(make_nested_patches(profile, rings, {nodes, keys().real("resolution")}));
}

void Contours::add_background(std::int64_t rings) {
  const plane::Background smooth = background();
  if (!smooth.exists()) {
    fail(Status::bad_state, "set the keys \"gamma\" and \"background_radius\" first");
  }
  if (state_.staircase.exists()) fail(Status::bad_state, "the background has been added already");
  if (std::abs(smooth.share_carried_by(polygons()) - 1) < 0.2) {
    fail(Status::bad_state,
         "the contours carry the background already, as those of an earlier run do, so add no "
         "rings; if they are vortices, add the background before them");
  }
  add_shape(make_staircase(smooth, rings, state_.has_resolution ? keys().real("resolution") : 0));
  state_.staircase = smooth;
}

void Contours::add_shape(const Polygons& outlines) {
  const plane::Origin origin{Status::bad_argument,
                             [](std::size_t) { return "the shape, as it is rounded to doubles,"; },
                             [](std::size_t i) { return format("node {}", i); }};
  append(admit(outlines, origin, context_->threads()));
}

void Contours::append(const Polygons& added) {
  plane::require_room(static_cast<double>(polygons().nodes.size() + added.nodes.size()));
  state_.polygons.make_room_for(added);
  context_->communicator().agree();
  state_.polygons.add(added);
  for (std::size_t p = 0; p < added.size(); ++p) {
    state_.longest_added = std::max(state_.longest_added, plane::longest_element(added[p]));
  }
  publish_keys();
}

}  // namespace weft

#include "solvers/contours/admit.h"

#include "parallel/input.h"
#include "solvers/contours/close_pairs.h"

namespace weft::plane {
namespace {

/// A closing node that was computed or printed may miss the first by a rounding.
bool repeats_first_node(std::span<const Point> outline, double size) {
  if (outline.size() < 3) return false;
  const double gap = length(outline.back() - outline[0]);
  const double beside =
      std::min(length(outline[1] - outline[0]), length(outline.back() - outline.end()[-2]));
  return gap <= 1e-14 * size || (gap <= 1e-6 * size && gap <= 1e-3 * beside);
}

/// The contours without nodes that repeat their neighbours, so that only neighbours touch.
struct DistinctNodes {
  Polygons polygons;
  std::vector<int> places;  ///< Among the user's nodes.

  std::size_t add(std::span<const Point> outline, std::size_t first_place, double size) {
    const double least = 1e-15 * (size + length(outline[0]));
    const auto differ = [&](Point a, Point b) { return dot(a - b, a - b) > least * least; };
    while (outline.size() > 1 && !differ(outline.back(), outline[0])) {
      outline = outline.first(outline.size() - 1);
    }
    for (std::size_t i = 0; i < outline.size(); ++i) {
      if (i > 0 && !differ(outline[i], polygons.nodes.back())) continue;
      polygons.nodes.push_back(outline[i]);
      places.push_back(static_cast<int>(first_place + i));
    }
    polygons.add({}, 0);
    return polygons[polygons.size() - 1].size();
  }
};

void refuse_crossings(const DistinctNodes& distinct, const Origin& origin, int threads) {
  const std::vector<Point>& nodes = distinct.polygons.nodes;
  const std::vector<int> ends = distinct.polygons.ends();
  const std::vector<int> owners = distinct.polygons.owners();
  close_pairs(distinct.polygons, 0, threads, [&](ElementPair pair) {
    const auto [i, j] = pair;
    if (owners[i] != owners[j]) return false;
    if (!segments_meet(nodes[i], nodes[ends[i]], nodes[j], nodes[ends[j]])) return false;
    fail(origin.status,
         "{} crosses itself: the element that starts at {} meets the one that starts at {}",
         origin.contour(owners[i]), origin.node(distinct.places[i]),
         origin.node(distinct.places[j]));
  });
}

void require_moderate(const Polygons& outlines, std::size_t p, const Origin& origin) {
  const Rectangle bounds(outlines[p]);
  const double farthest = std::max({-bounds.left, bounds.right, -bounds.bottom, bounds.top});
  const double jump = std::abs(outlines.strengths[p]);
  if (farthest > largest_number || bounds.diagonal() < smallest_size || jump > largest_number ||
      (jump > 0 && jump < smallest_size)) {
    fail(origin.status,
         "{} has the size {:.3g}, the jump {:.3g} and a coordinate of {:.3g}; use units in which "
         "they lie between {:g} and {:g}",
         origin.contour(p), bounds.diagonal(), outlines.strengths[p], farthest, smallest_size,
         largest_number);
  }
}

}  // namespace

Polygons admit(const Polygons& outlines, const Origin& origin, int threads) {
  Polygons sound;
  DistinctNodes distinct;
  sound.nodes.reserve(outlines.nodes.size());
  distinct.polygons.nodes.reserve(outlines.nodes.size());
  distinct.places.reserve(outlines.nodes.size());
  for (std::size_t p = 0; p < outlines.size(); ++p) {
    std::span<const Point> outline = outlines[p];
    const double size = Rectangle(outline).diagonal();
    if (size > largest_number && !outline.empty()) require_moderate(outlines, p, origin);
    if (repeats_first_node(outline, size)) outline = outline.first(outline.size() - 1);
    const std::size_t count = outline.empty() ? 0 : distinct.add(outline, outlines.starts[p], size);
    if (count < 3) {
      fail(origin.status, "{} has {} distinct node{}, but needs at least 3", origin.contour(p),
           count, count == 1 ? "" : "s");
    }
    require_moderate(outlines, p, origin);
    const double jump = outlines.strengths[p];
    sound.add(outline, signed_area(outline) < 0 ? 0 - jump : jump);
  }
  refuse_crossings(distinct, origin, threads);
  for (std::size_t p = 0; p < sound.size(); ++p) {
    if (std::abs(signed_area(sound[p])) <= 1e-16 * std::pow(Rectangle(sound[p]).diagonal(), 2)) {
      fail(origin.status, "{} encloses no area, as its nodes lie on one line", origin.contour(p));
    }
  }
  return sound;
}

bool is_in_range(Point z) {
  return std::abs(z.real()) <= largest_number && std::abs(z.imag()) <= largest_number;
}

void require_sound(const Context& context, std::span<const Point> points, std::string_view item) {
  if (points.empty()) return;
  const auto* parts = reinterpret_cast<const double*>(points.data());
  require_finite(context, {points.size(), parts, parts + 1, parts + 1, 2}, "", item);
  const auto far = std::ranges::find_if_not(points, is_in_range);
  if (far == points.end()) return;
  fail(Status::bad_argument, "{} {} on rank {} is at ({}, {}); use units that keep it within {:g}",
       item, far - points.begin() + context.index_base(), context.communicator().rank(),
       far->real(), far->imag(), largest_number);
}

void require_room(double nodes) {
  if (nodes <= most_nodes) return;
  fail(Status::bad_argument, "that would make {:.3g} nodes, but there can be at most {}", nodes,
       most_nodes);
}

}  // namespace weft::plane

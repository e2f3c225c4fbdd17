#include "mesh/shapes.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <limits>

namespace weft {
namespace {

using CornerList = std::initializer_list<std::uint8_t>;

/// The parts of a cell's volume, and the squares of its areas, must not underflow.
constexpr double least_volume = 1e-150;

/// The edges are found from the faces.
Shape make_shape(std::string_view name, int dimension, VtkShape vtk_type, CornerList mirror,
                 std::initializer_list<CornerList> faces) {
  Shape shape{name, dimension, mirror.size(), vtk_type, {}, {}};
  std::ranges::copy(mirror, shape.mirror.begin());
  for (const CornerList& corners : faces) {
    ShapeSide face{static_cast<std::uint8_t>(corners.size()), {}};
    std::ranges::copy(corners, face.corners.begin());
    shape.faces.push_back(face);
    for (int k = 0; k < face.size; ++k) {
      const std::uint8_t a = face.corners[k];
      const std::uint8_t b = face.corners[(k + 1) % face.size];
      if (dimension == 2 ? k > 0 : a > b) continue;
      shape.edge_between[a][b] = shape.edge_between[b][a] = shape.edges.size();
      shape.edges.push_back({2, {a, b}});
    }
  }
  return shape;
}

/// Calls `add(volume, centre less the first corner)` for simplices that fill the cell.
template <class Add>
void for_each_simplex(const Shape& shape, const Corners& cell, const Add& add) {
  for (const ShapeSide& side : shape.faces) {
    Corners face(cell, side);
    for (std::size_t k = 0; k < face.size; ++k) face.at[k] = face.at[k] - cell.at[0];
    const auto& at = face.at;
    if (face.size == 2) {
      add(cross(at[0], at[1]).z / 2, (1.0 / 3) * (at[0] + at[1]));
    } else if (face.size == 3) {
      add(dot(cross(at[0], at[1]), at[2]) / 6, 0.25 * (at[0] + at[1] + at[2]));
    } else {
      const Vec3 centre = face.mean();
      for (std::size_t k = 0; k < 4; ++k) {
        const Vec3& next = at[(k + 1) % 4];
        add(dot(cross(at[k], next), centre) / 6, 0.25 * (at[k] + next + centre));
      }
    }
  }
}

/// A quadrilateral that turns one way at two corners, and the other way at two, crosses itself.
bool is_bow_tie(const Corners& quadrilateral) {
  const auto& at = quadrilateral.at;
  std::array<Vec3, 4> turns{};
  for (std::size_t k = 0; k < 4; ++k) {
    turns[k] = cross(at[k] - at[(k + 3) % 4], at[(k + 1) % 4] - at[k]);
  }
  const auto flips_after = [&](std::size_t k) { return dot(turns[k], turns[(k + 1) % 4]) < 0; };
  return (flips_after(0) && flips_after(2)) || (flips_after(1) && flips_after(3));
}

}  // namespace

std::span<const Shape> all_shapes() {
  static const std::array<Shape, 7> shapes{
      make_shape("line", 1, VtkShape::line, {1, 0}, {}),
      make_shape("triangle", 2, VtkShape::triangle, {0, 2, 1}, {{0, 1}, {1, 2}, {2, 0}}),
      make_shape("quadrilateral", 2, VtkShape::quadrilateral, {0, 3, 2, 1},
                 {{0, 1}, {1, 2}, {2, 3}, {3, 0}}),
      make_shape("tetrahedron", 3, VtkShape::tetrahedron, {0, 2, 1, 3},
                 {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}),
      make_shape("pyramid", 3, VtkShape::pyramid, {0, 3, 2, 1, 4},
                 {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}),
      make_shape("prism", 3, VtkShape::wedge, {0, 2, 1, 3, 5, 4},
                 {{0, 1, 2}, {3, 5, 4}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}}),
      make_shape(
          "hexahedron", 3, VtkShape::hexahedron, {0, 3, 2, 1, 4, 7, 6, 5},
          {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}),
  };
  return shapes;
}

const Shape* find_shape(int dimension, std::size_t corners) {
  for (const Shape& shape : all_shapes()) {
    if (shape.corners == corners && shape.dimension == dimension) return &shape;
  }
  return nullptr;
}

Vec3 area_normal(const Corners& face) {
  const auto& at = face.at;
  if (face.size == 2) return {at[1].y - at[0].y, at[0].x - at[1].x, 0};
  if (face.size == 3) return 0.5 * cross(at[1] - at[0], at[2] - at[0]);
  return 0.5 * cross(at[2] - at[0], at[3] - at[1]);
}

Vec3 corner_normal(const Corners& face, std::size_t k) {
  if (face.size < 4) return (1.0 / static_cast<double>(face.size)) * area_normal(face);
  const Vec3 next = face.at[(k + 1) % 4] - face.at[k];
  const Vec3 opposite = face.at[(k + 2) % 4] - face.at[k];
  const Vec3 previous = face.at[(k + 3) % 4] - face.at[k];
  return (1.0 / 16) * cross(next + opposite + previous, previous - next);
}

double signed_volume(const Shape& shape, const Corners& cell) {
  double total = 0;
  for_each_simplex(shape, cell, [&](double volume, const Vec3& /*centre*/) { total += volume; });
  return total;
}

std::string_view cell_fault(const Shape& shape, const Corners& cell) {
  const auto is_crossed = [&](const ShapeSide& face) {
    return face.size == 4 && is_bow_tie({cell, face});
  };
  if (shape.vtk_type == VtkShape::quadrilateral ? is_bow_tie(cell)
                                                : std::ranges::any_of(shape.faces, is_crossed)) {
    return "crosses itself; list its corners in VTK's order, which runs around each face";
  }
  // Rounding moves each face along each axis by a part of the coordinates' own size.
  Vec3 reach{0, 0, 0};
  for (std::size_t k = 0; k < cell.size; ++k) {
    reach = greater(reach, greater(cell.at[k], -1.0 * cell.at[k]));
  }
  double doubt = 0;
  for (const ShapeSide& face : shape.faces) {
    const Vec3 normal = area_normal({cell, face});
    doubt += dot(reach, greater(normal, -1.0 * normal));
  }
  const double volume = std::abs(signed_volume(shape, cell));
  const bool flat =
      volume <= std::numeric_limits<double>::epsilon() * doubt || volume < least_volume;
  return flat ? "is flat" : "";
}

Vec3 face_centroid(const Corners& face) {
  const Vec3 centre = face.mean();
  if (face.size < 4) return centre;
  Vec3 moment{0, 0, 0};
  double total = 0;
  for (std::size_t k = 0; k < 4; ++k) {
    const Vec3 a = face.at[k] - centre;
    const Vec3 b = face.at[(k + 1) % 4] - centre;
    const double area = dot(cross(a, b), area_normal(face));
    moment += (area / 3) * (a + b);
    total += area;
  }
  return total > 0 ? centre + (1 / total) * moment : centre;
}

Vec3 cell_centroid(const Shape& shape, const Corners& cell) {
  Vec3 moment{0, 0, 0};
  double total = 0;
  for_each_simplex(shape, cell, [&](double volume, const Vec3& centre) {
    moment += volume * centre;
    total += volume;
  });
  return cell.at[0] + (1 / total) * moment;
}

}  // namespace weft

#include "grid/grid_axis.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "grid/even_cubics.h"

namespace weft {
namespace {

constexpr double gaussian_cut = 4;  // In standard deviations.

/// The nodes or faces from one end of the axis to the other, both included.
std::vector<double> marks_of(const GridAxis& axis, Placement placement) {
  const int cells = axis.size - (placement == Placement::nodes && !axis.is_periodic ? 1 : 0);
  std::vector<double> marks = axis.coordinates;
  for (int i = static_cast<int>(marks.size()); i <= cells; ++i) {
    marks.push_back(axis.origin + axis.length * i / cells);
  }
  return marks;
}

/// The least length that 1, 2, 3... neighbouring cells have, as far as half a stencil can reach.
template <class Side>
std::vector<double> least_spans(int cells, bool is_periodic, const Side& side) {
  std::vector<double> least;
  std::vector<double> spans(cells);
  for (int more = 0; more < AxisWeights::most_width / 2 && !spans.empty(); ++more) {
    for (int i = 0; i < std::ssize(spans); ++i) spans[i] += side(i + more);
    least.push_back(std::ranges::min(spans));
    if (!is_periodic) spans.pop_back();
  }
  return least;
}

void normalise(double* weights, int count) {
  double sum = 0;
  for (int j = 0; j < count; ++j) sum += weights[j];
  for (int j = 0; j < count; ++j) weights[j] /= sum;
}

}  // namespace

Vec3 folded(const std::array<GridAxis, 3>& axes, Vec3 point) {
  for (int a = 0; a < 3; ++a) {
    const GridAxis& axis = axes[a];
    if (!axis.is_periodic) continue;
    point[a] -= axis.length * std::floor((point[a] - axis.origin) / axis.length);
  }
  return point;
}

AxisPlaces::AxisPlaces(const GridAxis& axis, Placement placement)
    : size_(axis.size),
      is_periodic_(axis.is_periodic),
      is_uniform_(axis.coordinates.empty()),
      origin_(axis.origin),
      length_(axis.length) {
  const std::vector<double> marks = marks_of(axis, placement);
  const int cells = static_cast<int>(marks.size()) - 1;
  const auto side = [&](int cell) {
    const int inside = is_periodic_ ? wrapped(cell, cells) : std::clamp(cell, 0, cells - 1);
    return marks[inside + 1] - marks[inside];
  };

  if (placement == Placement::centres) {
    for (int i = 0; i < cells; ++i) {
      places_.push_back(marks[i] + side(i) / 2);
      widths_.push_back(side(i));
    }
    if (is_periodic_) places_.push_back(places_[0] + length_);
  } else {
    places_ = marks;
    lowest_ = placement == Placement::faces ? -1 : 0;
    for (int i = 0; i <= cells; ++i) widths_.push_back((side(i - 1) + side(i)) / 2);
    if (placement == Placement::nodes && !is_periodic_) {
      widths_.front() /= 2;
      widths_.back() /= 2;
    }
  }
  highest_ = lowest_ + static_cast<int>(places_.size()) - 1;

  if (!is_uniform_) least_spans_ = least_spans(cells, is_periodic_, side);
  least_spacing_ = is_uniform_ ? length_ / cells : least_spans_[0];
  per_spacing_ = cells / length_;
}

inline AxisPlaces::Place AxisPlaces::locate(double x) const {
  if (!is_uniform_) return locate_on_stretched(x);
  if (is_periodic_) {
    double cells = (x - places_[0]) * per_spacing_;
    if (cells < 0 || cells >= size_) cells -= size_ * std::floor(cells / size_);
    const bool is_in_period = cells >= 0 && cells < size_;  // Rounding can miss it, as a NaN does.
    if (!is_in_period) return {lowest_, 0};
    const int whole = static_cast<int>(cells);
    return {lowest_ + whole, cells - whole};
  }
  const double inside = std::max(origin_, std::min(x, origin_ + length_));
  const double cells = (inside - places_[0]) * per_spacing_;
  const int whole = std::max(0, std::min(static_cast<int>(cells), highest_ - lowest_ - 1));
  return {lowest_ + whole, cells - whole};
}

AxisPlaces::Place AxisPlaces::locate_on_stretched(double x) const {
  if (places_.size() == 1) return {lowest_, 0};
  const double start = is_periodic_ ? places_[0] : origin_;
  if (is_periodic_) x -= length_ * std::floor((x - start) / length_);
  x = std::max(start, std::min(x, start + length_));
  const auto above = std::upper_bound(places_.begin() + 1, places_.end() - 1, x);
  const int whole = static_cast<int>(above - places_.begin()) - 1;
  return {lowest_ + whole, (x - above[-1]) / (above[0] - above[-1])};
}

double AxisPlaces::coordinate(int index) const {
  if (index >= lowest_ && index <= highest_) return places_[index - lowest_];
  const int inside = wrapped(index - lowest_, size_);
  const int periods = (index - lowest_ - inside) / size_;
  return places_[inside] + periods * length_;
}

double AxisPlaces::width_at(int index) const {
  const int place = index - lowest_;
  const bool is_outside = is_periodic_ && (place < 0 || place >= size_);
  return widths_[is_outside ? wrapped(place, size_) : place];
}

int AxisPlaces::index_at(double x) const {
  const int cell = locate(x).cell;
  return is_periodic_ && cell < 0 ? cell + size_ : std::max(cell, 0);
}

double AxisPlaces::spacing_at(double x) const {
  if (is_uniform_ || places_.size() == 1) return least_spacing_;
  const int cell = locate_on_stretched(x).cell;
  return coordinate(cell + 1) - coordinate(cell);
}

int AxisPlaces::width_of(const Kernel& kernel) const {
  if (kernel.shape != Kernel::Shape::gaussian) return kernel.points;
  const double radius = gaussian_cut * kernel.sigma;
  const auto too_short = std::ranges::lower_bound(least_spans_, radius) - least_spans_.begin();
  double half =
      is_uniform_ ? std::ceil(radius / least_spacing_) : static_cast<double>(too_short + 1);
  half = std::max(half, 3.0);
  if (!is_periodic_) half = std::min(half, size_ + 1.0);
  return 2 * static_cast<int>(std::min<double>(half, AxisWeights::most_width));
}

Interval AxisPlaces::kept(int first, int end) const {
  if (is_periodic_) return {first, end - first};
  first = std::max(first, lowest_);
  return {first, std::min(end, highest_ + 1) - first};
}

Interval AxisPlaces::shifted_inside(int first, int count) const {
  if (is_periodic_) return {first, count};
  count = std::min(count, highest_ - lowest_ + 1);
  return {std::clamp(first, lowest_, highest_ + 1 - count), count};
}

Interval AxisPlaces::reach(std::span<const Vec3> points, int axis, int width) const {
  const auto member = Vec3::member(axis);
  int least = highest_;
  int most = lowest_;
  for (const Vec3& point : points) {
    const int cell = locate(point.*member).cell;
    least = std::min(least, cell);
    most = std::max(most, cell);
  }
  const int first = shifted_inside(least + 1 - width / 2, width).first;
  return {first, shifted_inside(most + 1 - width / 2, width).end() - first};
}

Interval AxisPlaces::weigh_lagrange(Place place, int points, double* weights) const {
  const Interval indices = shifted_inside(place.cell + 1 - points / 2, points);
  if (indices.count == 1) {
    weights[0] = 1;
    return indices;
  }
  // Places are in units of the point's own cell, from its start, so no product can underflow.
  const double start = coordinate(place.cell);
  const double per_cell = 1 / (coordinate(place.cell + 1) - start);
  std::array<double, 6> at{};
  for (int j = 0; j < indices.count; ++j) {
    const int index = indices.first + j;
    at[j] = is_uniform_ ? index - place.cell : (coordinate(index) - start) * per_cell;
  }
  for (int j = 0; j < indices.count; ++j) {
    double above = 1;
    double below = 1;
    for (int m = 0; m < indices.count; ++m) {
      above *= m == j ? 1 : place.fraction - at[m];
      below *= m == j ? 1 : at[j] - at[m];
    }
    weights[j] = above / below;
  }
  return indices;
}

Interval AxisPlaces::weigh_spline(Place place, double* weights) const {
  const int beyond = (place.fraction > 1 ? 1 : 0) - (place.fraction < 0 ? 1 : 0);
  const int first = place.cell + beyond - 1;
  const double t = place.fraction - beyond;
  const double s = 1 - t;
  const std::array<double, 4> all{s * s * s, 4 - 3 * t * t * (1 + s), 4 - 3 * s * s * (1 + t),
                                  t * t * t};
  const Interval indices = kept(first, first + 4);
  std::copy_n(all.begin() + (indices.first - first), indices.count, weights);
  normalise(weights, indices.count);
  return indices;
}

Interval AxisPlaces::weigh_gaussian(Place place, double sigma, int width, double* weights) const {
  if (places_.size() == 1) return weigh_lagrange(place, 2, weights);
  const double start = coordinate(place.cell);
  const double cell = coordinate(place.cell + 1) - start;
  const double x = start + place.fraction * cell;
  // The spline's deviation. Any less, and the weights would jump from value to value.
  sigma = std::max(sigma, cell * std::numbers::inv_sqrt3);

  const Interval most = kept(place.cell + 1 - width / 2, place.cell + 1 + width / 2);
  Interval indices{most.first, 0};
  for (int index = most.first; index < most.end(); ++index) {
    const double distance = (coordinate(index) - x) / sigma;
    if (distance < -gaussian_cut) indices.first = index + 1;
    if (std::abs(distance) > gaussian_cut) continue;
    weights[indices.count++] = std::exp(-distance * distance / 2) * width_at(index);
  }
  normalise(weights, indices.count);
  return indices;
}

void AxisPlaces::weigh(const Kernel& kernel, std::span<const Vec3> points, int axis,
                       AxisWeights& stencils) const {
  stencils.width = width_of(kernel);
  const auto member = Vec3::member(axis);
  const bool is_even_cubic = is_uniform_ && kernel == Kernel{};
  if (is_even_cubic) {
    weigh_even_cubics({places_[0], per_spacing_, lowest_, highest_ - lowest_, is_periodic_}, points,
                      axis, stencils);
    if (is_periodic_) return;
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Interval even = stencils.indices[i];
    if (is_even_cubic && even.first >= lowest_ && even.end() <= highest_ + 1) continue;
    const Place place = locate(points[i].*member);
    double* const weights = stencils.of(i);
    if (kernel.shape == Kernel::Shape::lagrange) {
      stencils.indices[i] = weigh_lagrange(place, kernel.points, weights);
    } else if (kernel.shape == Kernel::Shape::spline) {
      stencils.indices[i] = weigh_spline(place, weights);
    } else {
      stencils.indices[i] = weigh_gaussian(place, kernel.sigma, stencils.width, weights);
    }
  }
}

void AxisPlaces::divide_by_widths(std::size_t points, AxisWeights& stencils) const {
  const bool are_equal = is_uniform_ && is_periodic_;
  for (std::size_t i = 0; i < points; ++i) {
    const Interval indices = stencils.indices[i];
    double* const weights = stencils.of(i);
    for (int j = 0; j < indices.count; ++j) {
      weights[j] *= are_equal ? per_spacing_ : 1 / width_at(indices.first + j);
    }
  }
}

}  // namespace weft

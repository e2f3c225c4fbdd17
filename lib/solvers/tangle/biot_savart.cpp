#include "solvers/tangle/biot_savart.h"

#include <numbers>

#include "base/threads.h"
#include "solvers/tangle/near_segments.h"

namespace weft {
namespace {

constexpr double four_pi = 4 * std::numbers::pi;

/// The velocity of a directed length of line at the distance r, per circulation over 4 pi. It is 0
/// at r = 0.
Vec3 element_velocity(const Vec3& length, const Vec3& r) {
  const double squared = squared_norm(r) + 1e-200;
  return 1 / (squared * std::sqrt(squared)) * cross(length, r);
}

/// An equivalent point in or near the box, for a point in any period and behind any wall.
Vec3 fold_mirrored(const Domain& domain, Vec3 point) {
  for (int a = 0; a < 3; ++a) {
    if (domain[a].walls() < 2) continue;
    const double period = 2 * domain[a].length;
    const double from_middle = point[a] - domain[a].origin - period / 4;
    if (std::abs(from_middle) <= period / 2) continue;
    point[a] = domain[a].origin + period / 4 + std::remainder(from_middle, period);
  }
  return domain.fold(point);
}

}  // namespace

/// ln(2 |s'| sqrt(T- T+) / a) - Delta, with T the lengths of the stencil behind and ahead.
double BiotSavart::local_logarithm(const Curves& curves, std::size_t slot) const {
  double behind = 0;
  double ahead = 0;
  for (int j = 0; j < stencil_segments; ++j) {
    behind += curves.length(slot - 1 - j);
    ahead += curves.length(slot + j);
  }
  const double squared_speed = squared_norm(curves.derivatives(slot).first);
  return std::log(2 * std::sqrt(squared_speed * behind * ahead) / core_.radius) - core_.parameter;
}

/// That, less what the stencil's Gauss points make of the singular integrand 1 / (2 |t|).
double BiotSavart::local_coefficient(const Curves& curves, std::size_t slot) const {
  double counted = 0;
  double behind = 0;
  double ahead = 0;
  for (int j = 0; j < stencil_segments; ++j) {
    const double back = curves.length(slot - 1 - j);
    const double forth = curves.length(slot + j);
    for (int g = 0; g < rule_.count; ++g) {
      const double t_back = behind + rule_.places[g] * back;
      const double t_forth = ahead + rule_.places[g] * forth;
      counted += rule_.weights[g] * (back * t_forth + forth * t_back) / (t_back * t_forth);
    }
    behind += back;
    ahead += forth;
  }
  return local_logarithm(curves, slot) - counted / 2;
}

VortexSources BiotSavart::sources(const Curves& curves) const {
  const Network& network = curves.network();
  Buffer<std::uint32_t> starts;
  starts.reserve(network.size());
  for (std::size_t i = 0; i < network.size(); ++i) {
    if (network.has_segment(i)) starts.push_back(i);
  }
  const std::size_t count = starts.size() * rule_.count;
  VortexSources result{Buffer<Vec3>(count), Buffer<Vec3>(count)};
  run_each(network.context().threads(), starts.size(), [&](std::size_t s) {
    const Segment segment = curves.segment(network.slot_of(starts[s]));
    for (int g = 0; g < rule_.count; ++g) {
      const LineElement element = segment.element(rule_, g);
      result.positions[s * rule_.count + g] = network.folded(starts[s]) + element.offset;
      result.strengths[s * rule_.count + g] = core_.circulation * element.length;
    }
  });
  return result;
}

VortexSources BiotSavart::fine_sources(const Curves& curves, double wavenumber) const {
  // Three Gauss points integrate a radian of a wave to 5e-7.
  const Network& network = curves.network();
  VortexSources result;
  for (std::size_t i = 0; i < network.size(); ++i) {
    if (!network.has_segment(i)) continue;
    const Segment segment = curves.segment(network.slot_of(i));
    const double pieces = std::floor(wavenumber * curves.length(network.slot_of(i))) + 1;
    for (int piece = 0; piece < pieces; ++piece) {
      for (int g = 0; g < 3; ++g) {
        const auto element = segment.element(three_point_rule, g, piece / pieces, 1 / pieces);
        result.positions.push_back(network.folded(i) + element.offset);
        result.strengths.push_back(core_.circulation * element.length);
      }
    }
  }
  return result;
}

std::vector<Vec3> BiotSavart::sum(const Curves& curves, InducedField field,
                                  std::span<const Vec3> targets, bool are_nodes) const {
  std::vector<Vec3> sums(targets.size());
  {
    const auto [positions, strengths] = timers_.time("geometry", [&] { return sources(curves); });
    if (!are_nodes) {
      induction_.velocity_anywhere(positions, strengths, core_.circulation, targets, sums);
    } else if (field == InducedField::velocity) {
      induction_.velocity(positions, strengths, targets, sums);
    } else {
      induction_.potential(positions, strengths, targets, sums);
    }
  }
  const auto timer = timers_.time("near_segments");
  add_near_segments(curves, rule_, field, {targets, are_nodes}, core_.circulation / four_pi, sums);
  return sums;
}

std::vector<Vec3> BiotSavart::on_lines(const Curves& curves, InducedField field) const {
  const Network& network = curves.network();
  std::vector<Vec3> sums = sum(curves, field, network.folded_positions(), true);
  const auto timer = timers_.time("geometry");
  const double scale = core_.circulation / four_pi;
  run_each(network.context().threads(), network.size(), [&](std::size_t i) {
    const Derivatives& derivatives = curves.derivatives(network.slot_of(i));
    const double coefficient = local_coefficient(curves, network.slot_of(i));
    sums[i] += field == InducedField::velocity
                   ? scale * coefficient * derivatives.binormal()
                   : scale * 2 * (coefficient + 1) * derivatives.tangent();
  });
  return sums;
}

std::vector<Vec3> BiotSavart::at(const Curves& curves, InputVectors points) const {
  const Network& network = curves.network();
  std::vector<Vec3> places(points.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    places[i] = fold_mirrored(network.domain(), points[i]);
  }
  // The targets go to the segments, or else every rank might need them all.
  const Route route(network.context().communicator(), network.cuts().parts_of(as_input(places)));
  const Buffer<Vec3> targets = route.forward([&](std::size_t i) { return places[i]; });
  route.back<Vec3>(sum(curves, InducedField::velocity, targets, false),
                   [&](std::size_t i, const Vec3& velocity) { places[i] = velocity; });
  return places;
}

std::vector<Vec3> BiotSavart::from_stencils(const Curves& curves) const {
  const auto timer = timers_.time("geometry");
  const Network& network = curves.network();
  const std::span<const Vec3> chords = network.chords();
  std::vector<Vec3> velocities(network.size());
  run_ranges(network.context().threads(), network.size(), [&](std::size_t first, std::size_t last) {
    // Each segment serves six nodes in a row, so the latest ones are kept.
    std::array<std::array<LineElement, 3>, 8> recent{};
    std::size_t made = 0;
    for (std::size_t i = first; i < last; ++i) {
      const std::size_t slot = network.slot_of(i);
      for (made = std::max(made, slot - stencil_segments); made < slot + stencil_segments; ++made) {
        const Segment segment = curves.segment(made);
        for (int g = 0; g < rule_.count; ++g) recent[made % 8][g] = segment.element(rule_, g);
      }
      Vec3 total = local_coefficient(curves, slot) * curves.derivatives(slot).binormal();
      Vec3 from_start = chords[slot - 3] + chords[slot - 2] + chords[slot - 1];
      for (std::size_t k = slot - stencil_segments; k < slot + stencil_segments; ++k) {
        for (int g = 0; g < rule_.count; ++g) {
          const auto& [offset, length] = recent[k % 8][g];
          total += element_velocity(length, from_start - offset);
        }
        from_start = from_start - chords[k];
      }
      velocities[i] = core_.circulation / four_pi * total;
    }
  });
  return velocities;
}

std::vector<Vec3> BiotSavart::local_induction(const Curves& curves) const {
  const auto timer = timers_.time("geometry");
  const Network& network = curves.network();
  std::vector<Vec3> velocities(network.size());
  run_each(network.context().threads(), network.size(), [&](std::size_t i) {
    const std::size_t slot = network.slot_of(i);
    velocities[i] = core_.circulation / four_pi * local_logarithm(curves, slot) *
                    curves.derivatives(slot).binormal();
  });
  return velocities;
}

}  // namespace weft

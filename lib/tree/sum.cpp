#include "tree/sum.h"

#include <array>
#include <numbers>

namespace weft {
namespace {

struct Source {
  Vec3 position, strength;
};

struct Field {
  double potential;
  Vec3 vector;
};

/// The potential of a unit charge, and its pull over the distance.
std::array<double, 2> radial(const Softening& softening, double r2) {
  const double h = Softening::spline_range * softening.length;
  if (softening.kernel == Softening::Kernel::plummer) r2 += softening.length * softening.length;
  const double r = std::sqrt(r2);
  if (softening.kernel == Softening::Kernel::plummer || r >= h) {
    return r == 0 ? std::array{0.0, 0.0} : std::array{1 / r, 1 / (r * r2)};
  }
  const double u = r / h;
  if (u < 0.5) {
    return {(2.8 - u * u * (16.0 / 3 + u * u * (6.4 * u - 9.6))) / h,
            (32.0 / 3 + u * u * (32 * u - 38.4)) / (h * h * h)};
  }
  return {(3.2 - 1 / (15 * u) - u * u * (32.0 / 3 + u * (-16 + u * (9.6 - 32.0 / 15 * u)))) / h,
          (64.0 / 3 - 48 * u + 38.4 * u * u - 32.0 / 3 * u * u * u - 1 / (15 * u * u * u)) /
              (h * h * h)};
}

/// Each rank in turn shows its sources to the others.
SumReport sum_directly(const Sum& sum, const Buffer<Vec3>& strengths, bool curl,
                       std::span<double> potentials, OutputVectors vectors) {
  const Communicator& communicator = sum.context.communicator();
  const PointSet& targets = sum.targets != nullptr ? *sum.targets : sum.sources;
  std::vector<Field> fields(targets.held().size());
  const auto offsets = communicator.offsets(std::ssize(strengths));
  for (int rank = 0; rank < communicator.size(); ++rank) {
    const bool mine = rank == communicator.rank();
    std::vector<Source> block(offsets[rank + 1] - offsets[rank]);
    for (std::size_t j = 0; mine && j < block.size(); ++j)
      block[j] = {sum.sources.held()[j], strengths[j]};
    communicator.broadcast(std::span(block), rank);
    for (std::size_t i = 0; i < fields.size(); ++i) {
      for (std::size_t j = 0; j < block.size(); ++j) {
        if (mine && sum.targets == nullptr && i == j) continue;
        const Vec3 d = block[j].position - targets.held()[i];
        const auto [potential, pull] = radial(sum.settings.softening, squared_norm(d));
        fields[i].potential += block[j].strength.x * potential;
        fields[i].vector += curl ? pull / (4 * std::numbers::pi) * cross(d, block[j].strength)
                                 : pull * block[j].strength.x * d;
      }
    }
  }
  SumReport report{.work = std::vector<double>(targets.given(), 1)};
  targets.route().back(std::span<const Field>(fields), [&](std::size_t i, const Field& field) {
    if (!potentials.empty()) potentials[i] = field.potential;
    vectors.store(i, field.vector);
  });
  return report;
}

}  // namespace

std::vector<std::string_view> with_sum_phases(const std::vector<std::string_view>& own) {
  std::vector<std::string_view> phases{"distribute", "build", "sample",   "upward",
                                       "exchange",   "far",   "downward", "near"};
  phases.insert(phases.end(), own.begin(), own.end());
  return phases;
}

SumReport laplace(const Sum& sum, std::span<const double> charges, std::span<double> potentials,
                  OutputVectors gradients) {
  const auto strengths =
      sum.sources.route().forward([&](std::size_t i) { return Vec3{charges[i], 0, 0}; });
  return sum_directly(sum, strengths, false, potentials, gradients);
}

SumReport biot_savart(const Sum& sum, InputVectors strengths, OutputVectors velocities) {
  return sum_directly(sum, sum.sources.route().forward([&](std::size_t i) { return strengths[i]; }),
                      true, {}, velocities);
}

}  // namespace weft

#include "gaussian_ewald.h"

#include <cmath>
#include <numbers>
#include <utility>

namespace weft::test {

using std::numbers::pi;
using Complex = std::complex<double>;

/// Calls `action(m, exp(i k x))` for each mode m.
template <class Action>
void GaussianEwald::for_each_phase(const Vec3& point, const Action& action) const {
  std::array<std::vector<Complex>, 3> phases;
  for (int a = 0; a < 3; ++a) {
    for (int n = -highest_[a]; n <= highest_[a]; ++n) {
      phases[a].push_back(std::polar(1.0, 2 * pi * n * point[a] / periods_[a]));
    }
  }
  for (std::size_t m = 0; m < modes_.size(); ++m) {
    const auto [x, y, z] = modes_[m].number;
    action(m, phases[0][x + highest_[0]] * phases[1][y + highest_[1]] * phases[2][z + highest_[2]]);
  }
}

GaussianEwald::GaussianEwald(Vortices vortices, const Vec3& periods, double cutoff, double reach)
    : vortices_(std::move(vortices)),
      periods_(periods),
      cutoff_(cutoff),
      sharpness_(reach / cutoff) {
  const double limit = 2 * reach * sharpness_;
  for (int a = 0; a < 3; ++a) highest_[a] = static_cast<int>(limit * periods[a] / (2 * pi));
  for (int x = 0; x <= highest_[0]; ++x) {
    for (int y = -highest_[1]; y <= highest_[1]; ++y) {
      for (int z = -highest_[2]; z <= highest_[2]; ++z) {
        const Vec3 k = 2 * pi * Vec3{x / periods.x, y / periods.y, z / periods.z};
        const std::array number{x, y, z};
        if (number > std::array{0, 0, 0} && norm(k) < limit) modes_.push_back({number, k, {}});
      }
    }
  }
  for (std::size_t j = 0; j < vortices_.positions.size(); ++j) {
    const Vec3 density = 1 / (periods.x * periods.y * periods.z) * vortices_.strengths[j];
    for_each_phase(vortices_.positions[j], [&](std::size_t m, const Complex& phase) {
      for (int a = 0; a < 3; ++a) modes_[m].vorticity[a] += density[a] * std::conj(phase);
    });
  }
}

void GaussianEwald::add_near(const Vec3& separation, const Vec3& strength,
                             VortexField& field) const {
  if (squared_norm(separation) >= cutoff_ * cutoff_) return;
  const double r = norm(separation);
  const double bell = 2 * sharpness_ / std::sqrt(pi) * std::exp(-std::pow(sharpness_ * r, 2));
  if (r == 0) {
    field.potential += -bell / (4 * pi) * strength;
    return;
  }
  const double screened = std::erfc(sharpness_ * r) / r;
  field.potential += screened / (4 * pi) * strength;
  field.velocity += (screened + bell) / (4 * pi * r * r) * cross(strength, separation);
}

VortexField GaussianEwald::at(const Vec3& point) const {
  VortexField field{};
  const double near_mean = 1 / (4 * sharpness_ * sharpness_ * periods_.x * periods_.y * periods_.z);
  Vec3 total{};
  for (std::size_t j = 0; j < vortices_.positions.size(); ++j) {
    const Vec3 d = point - vortices_.positions[j];
    const auto first = [&](int a) { return std::ceil((-cutoff_ - d[a]) / periods_[a]); };
    for (double x = first(0); d.x + x * periods_.x < cutoff_; ++x) {
      for (double y = first(1); d.y + y * periods_.y < cutoff_; ++y) {
        for (double z = first(2); d.z + z * periods_.z < cutoff_; ++z) {
          add_near(d + Vec3{x * periods_.x, y * periods_.y, z * periods_.z}, vortices_.strengths[j],
                   field);
        }
      }
    }
    total += vortices_.strengths[j];
  }
  field.potential += -near_mean * total;
  for_each_phase(point, [&](std::size_t m, const Complex& phase) {
    const Vec3& k = modes_[m].wavenumber;
    const double green = 2 * std::exp(-dot(k, k) / (4 * sharpness_ * sharpness_)) / dot(k, k);
    Vec3 imaginary{};
    for (int a = 0; a < 3; ++a) {
      const Complex wave = green * modes_[m].vorticity[a] * phase;
      field.potential[a] += wave.real();
      imaginary[a] = wave.imag();
    }
    field.velocity += cross(imaginary, k);
  });
  return field;
}

}  // namespace weft::test

// The periodic field of point vortices by Ewald's own splitting, with no grid and no fitted
// function. It shares no code with the library.
#pragma once

#include <array>
#include <complex>
#include <vector>

#include "base/geometry.h"

namespace weft::test {

struct Vortices {
  std::vector<Vec3> positions, strengths;
};

struct VortexField {
  Vec3 velocity, potential;
};

class GaussianEwald {
 public:
  struct Mode {
    std::array<int, 3> number;
    Vec3 wavenumber;
    std::array<std::complex<double>, 3> vorticity;
  };

  /// The error is about exp(-reach^2). Both parts end there: at `cutoff`, and at the wavenumber
  /// 2 reach^2 / cutoff.
  GaussianEwald(Vortices vortices, const Vec3& periods, double cutoff, double reach = 5.8);

  /// Both fields have a mean of 0. A vortex on the point itself adds only its images.
  VortexField at(const Vec3& point) const;

  /// The Fourier coefficients of the vorticity, for one of each pair of opposite modes.
  const std::vector<Mode>& modes() const { return modes_; }

 private:
  template <class Action>
  void for_each_phase(const Vec3& point, const Action& action) const;
  void add_near(const Vec3& separation, const Vec3& strength, VortexField& field) const;

  Vortices vortices_;
  Vec3 periods_;
  double cutoff_, sharpness_;
  std::array<int, 3> highest_{};
  std::vector<Mode> modes_;
};

}  // namespace weft::test

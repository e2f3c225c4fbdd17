// Helium II at its saturated vapour pressure.
#pragma once

namespace weft {

inline constexpr double coldest_helium = 1.30;  ///< In K.
inline constexpr double warmest_helium = 2.16;

struct Helium {
  double alpha, alpha_prime;  ///< The coefficients of mutual friction.
  double superfluid_density;  ///< In kg/m^3.
  double normal_density;
  double viscosity;  ///< The dynamic viscosity of the normal fluid, in Pa s.

  double density_ratio() const { return superfluid_density / normal_density; }
  /// Of the normal fluid alone, in m^2/s.
  double kinematic_viscosity() const { return viscosity / normal_density; }
};

/// Interpolates linearly between measured values, and refuses a temperature (in K) beyond them.
Helium helium_at(double temperature);

}  // namespace weft

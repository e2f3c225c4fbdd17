// A block of particles on its way through the maps.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "solvers/beam/reference.h"

namespace weft::beam {

/// Small enough to stay in the first cache, and a multiple of every vector's length.
inline constexpr int block_size = 256;
inline constexpr int widest_vector = 8;

struct alignas(64) Column : std::array<double, block_size> {};

/// x, px, y, py, t and pt.
using Phase = std::array<double, 6>;
using Matrix = std::array<Phase, 6>;

constexpr Matrix unit_matrix() {
  Matrix unit{};
  for (int i = 0; i < 6; ++i) unit[i][i] = 1;
  return unit;
}

/// The first `count` particles are alive. Copies of the first fill up the last vector, so that
/// kernels need no masks.
struct Block {
  Column x, px, y, py, t, pt;
  std::array<std::uint8_t, block_size> slot;  ///< Where each was before any was lost.
  int count;

  Phase get(int i) const { return {x[i], px[i], y[i], py[i], t[i], pt[i]}; }
  void set(int i, const Phase& phase);
  void pad();
};

struct Loss {
  Phase phase;
  double position;
  std::uint32_t element;  ///< From 1.
  std::uint8_t slot;
};

/// What maps work on. The functions of pt are kept, since few maps change it.
class Passage {
 public:
  Passage(Block& particles, const Reference& at_start, std::vector<Loss>& losses);

  /// Call it after changing pt or the reference. Particles that have come to rest are lost.
  void update_momenta();
  /// Removes the particles for which `doomed` is not 0.
  void lose_doomed();

  Block& block;
  const Block* next = &block;  ///< `update_momenta` fetches it into the cache.
  Reference reference;
  double inverse_beta = 0;  ///< Of the reference.
  Column inverse_p;         ///< p0 / p
  Column delta;             ///< p / p0 - 1
  Column slip;              ///< 1 / beta0 - 1 / beta
  double most_inverse_p = 1;
  Column doomed;

  /// What a loss records. The tilt is that of the frame that the particles are in.
  double tilt = 0, position = 0;
  std::uint32_t element = 1;

 private:
  std::vector<Loss>& losses_;
};

using Map = std::function<void(Passage&)>;

/// Multiplies x + i y and px + i py by exp(-i angle).
Matrix rotation_by(double angle);

Phase operator*(const Matrix& matrix, const Phase& phase);

}  // namespace weft::beam

// The field of a cloud of charges, on a grid that follows it. Every rank holds the whole grid.
#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "parallel/context.h"
#include "solvers/beam/space_charge/green_functions.h"
#include "solvers/beam/space_charge/grid_kernels.h"

namespace weft::beam {

/// Fewer are no cloud, so nothing is asked of their grid or their steps.
inline constexpr double fewest_judged_particles = 500;

/// The keys of the grid and the pipe, after the object's own.
std::vector<Key> with_grid_keys(std::vector<Key> own);

struct FieldSettings {
  FieldSettings(const Keys& keys, int dimensions, int thread_count);
  bool operator==(const FieldSettings&) const = default;

  int dimension, threads;
  std::array<int, 3> cells;
  double pipe_width, pipe_height;  ///< Both are 0 in open space.
};

/// The potential is the sum of q / r, or of -q ln r in 2D, and the field is minus its gradient.
class SelfField {
 public:
  /// Calls `deposit` for each block of one of `parts` shares of this rank's particles.
  using Source = std::function<void(int part, int parts, const GridFrame&, double* density)>;

  /// The timers need the phases "deposit", "reduce" and "solve".
  SelfField(const Communicator& communicator, const FieldSettings& settings, Timers& timers);

  /// Reuses the old one if its settings are the same.
  static SelfField& renew(std::unique_ptr<SelfField>& old, const Communicator& communicator,
                          const FieldSettings& settings, Timers& timers);

  /// `box` holds this rank's particles, whose third coordinate times `stretch` is z. Returns false,
  /// and finds no field, if there are none, or if in open space all are at one point. Collective.
  bool solve(Crew& crew, Box box, double stretch, const Source& source);

  void add_to(Block& block, const Vec3& scale) const {
    add_field(frame_, field_.data(), scale, block);
  }
  void potential_at(const Block& block, Column& result) const {
    interpolate(frame_, potential_.data(), block, result);
  }

  /// A few far particles stretch the grid, and the others' field would vanish without a word.
  /// `charge` is the sum of the charges' moduli. The message starts with `where`.
  void require_resolved(double particles, double charge, std::string_view where = "") const;

  /// These are of all ranks' particles.
  double total_charge() const;
  /// Roughly that of a unit charge's field, if it filled the cloud's box evenly. It is 0 for a
  /// cloud without width.
  double least_gradient() const;

 private:
  bool fit(const Box& box, double stretch);
  void collect(Crew& crew, const Source& source);
  void differentiate(int row);

  const Communicator& communicator_;
  FieldSettings settings_;
  Timers& timers_;
  Convolution convolution_;
  std::unique_ptr<GreenFunction> green_;
  GridFrame frame_{};
  Vec3 spacing_{};
  Vec3 half_sides_{};           ///< Of the cloud, at rest.
  std::array<bool, 3> flat_{};  ///< The axes along which the cloud has no size, and so no field.
  std::vector<Buffer<double>> deposits_;  ///< One for each thread.
  Buffer<double> density_;
  std::span<const double> potential_;
  Buffer<double> field_;
};

}  // namespace weft::beam

// The field of point vortices and of all their images.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "base/geometry.h"
#include "base/timers.h"
#include "parallel/context.h"
#include "solvers/tangle/domain.h"

namespace weft {

/// The values are in the order of the words of the key `method`. The local induction approximation
/// needs no sum; one that is asked for all the same is made as by `automatic`.
enum class InductionMethod : std::uint8_t { automatic, direct, tree, ewald, local };

struct InductionSettings {
  Domain domain{};
  InductionMethod method = InductionMethod::automatic;
  double tolerance = 1e-6;

  bool operator==(const InductionSettings&) const = default;
};

/// The rows of `tolerance`, `method` and the domain's keys, followed by the caller's own.
std::vector<Key> with_induction_keys(const std::vector<Key>& own);

/// Refuses a domain that weft lacks, and a method that cannot serve the domain.
InductionSettings induction_settings(const Keys& keys);

/// The phases that the sums time, followed by the caller's own. They include "distribute".
std::vector<std::string_view> with_induction_phases(const std::vector<std::string_view>& own);

class Ewald;
struct VortexSum;

/// Sums every source of every rank, with its images in the walls and periods, at each target.
///
/// A source has a finite position and a strength w: circulation times a directed length. Each rank
/// passes any share of the sources and targets, in any period, and the sums are fastest if a rank's
/// points lie together. A source exactly on a target adds nothing to it. A failure leaves the
/// output alone. Keep the object between sums, since it holds their plans. The context and the
/// timers must outlive it. The sums are collective.
class Induction {
 public:
  /// Refuses a method that cannot serve the domain. Local and cheap.
  Induction(const Context& context, Timers& timers, const InductionSettings& settings);
  ~Induction();
  Induction(const Induction&) = delete;
  Induction& operator=(const Induction&) = delete;

  const InductionSettings& settings() const { return settings_; }

  /// The sum of w x (target - source) / (4 pi r^3). In a finite domain its mean is 0.
  void velocity(std::span<const Vec3> sources, std::span<const Vec3> strengths,
                std::span<const Vec3> targets, std::span<Vec3> velocities);

  /// The same at targets that may all be far from the sources, which lie along lines of this
  /// circulation. An Ewald sum's error goes with the flow near those, so it is made stricter, and
  /// again if the flow at the targets turns out weaker still.
  void velocity_anywhere(std::span<const Vec3> sources, std::span<const Vec3> strengths,
                         double circulation, std::span<const Vec3> targets,
                         std::span<Vec3> velocities);

  /// The sum of w / (4 pi r), whose curl is the velocity. In a finite domain its mean is 0.
  void potential(std::span<const Vec3> sources, std::span<const Vec3> strengths,
                 std::span<const Vec3> targets, std::span<Vec3> potentials);

 private:
  void sum(const VortexSum& sum, std::span<Vec3> results);
  Ewald& ewald(int more_digits);
  void hand_over(const VortexSum& sum, std::span<const Vec3> sums, std::span<Vec3> results) const;

  const Context& context_;
  Timers& timers_;
  InductionSettings settings_;
  /// By the digits that they add to the tolerance. Each is made by the first sum that needs it.
  std::map<int, std::unique_ptr<Ewald>> ewalds_;
};

}  // namespace weft

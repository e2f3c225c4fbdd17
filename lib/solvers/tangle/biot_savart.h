// The field that the lines induce, on themselves and elsewhere.
#pragma once

#include <span>
#include <vector>

#include "solvers/tangle/curves.h"
#include "solvers/tangle/induction.h"
#include "solvers/tangle/vortex_sum.h"

namespace weft {

struct VortexCore {
  double circulation, radius;
  double parameter;  ///< Delta: 1/2 for a hollow core, 1/4 for a solid one.
};

/// The Gauss points of this rank's segments, each with circulation times its directed length.
struct VortexSources {
  Buffer<Vec3> positions, strengths;
};

/// The integral over all lines is a plain sum over their Gauss points, with two corrections: a
/// local term for the singularity at a node, and a finer rule for the segments near a target.
/// Results are for each of this rank's nodes, unless targets are given. What is passed to the
/// constructor must outlive it.
class BiotSavart {
 public:
  BiotSavart(Induction& induction, Timers& timers, const VortexCore& core)
      : induction_(induction),
        timers_(timers),
        core_(core),
        rule_(rule_for(induction.settings().tolerance)) {}

  /// The velocity; or the vector potential, with the cut-off that makes the energy a constant of
  /// the motion. Collective.
  std::vector<Vec3> on_lines(const Curves& curves, InducedField field) const;

  /// The velocity at any points that this rank gives. Collective.
  std::vector<Vec3> at(const Curves& curves, InputVectors points) const;

  /// The part of the velocity that comes from a node's own six segments. It has the fast waves.
  std::vector<Vec3> from_stencils(const Curves& curves) const;

  /// The leading term of that part: the local induction approximation.
  std::vector<Vec3> local_induction(const Curves& curves) const;

  /// Sources that lie close enough together for the Fourier modes up to this wavenumber.
  VortexSources fine_sources(const Curves& curves, double wavenumber) const;

 private:
  VortexSources sources(const Curves& curves) const;
  double local_logarithm(const Curves& curves, std::size_t slot) const;
  double local_coefficient(const Curves& curves, std::size_t slot) const;
  std::vector<Vec3> sum(const Curves& curves, InducedField field, std::span<const Vec3> targets,
                        bool are_nodes) const;

  Induction& induction_;
  Timers& timers_;
  VortexCore core_;
  const GaussRule& rule_;
};

}  // namespace weft

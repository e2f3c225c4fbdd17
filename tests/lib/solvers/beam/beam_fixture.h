// What the tests of beams share.
#pragma once

#include <functional>
#include <vector>

#include "lattice_fixture.h"
#include "parallel/gather.h"
#include "solvers/beam/beam.h"

namespace weft::beam {

/// A lattice, and a beam of protons of 250 MeV, on all ranks.
class BeamFixture : public LatticeFixture {
 protected:
  BeamFixture() { beam.set_key("kinetic_energy", 250e6); }

  /// The ranks get uneven parts.
  void set(std::int64_t total, const std::function<Phase(std::int64_t)>& particle) {
    const auto [first, count] = uneven_part(total);
    std::vector<Phase> own(count + 1);
    for (std::int64_t i = 0; i < count; ++i) own[i] = particle(first + i);
    const double* z = own[0].data();
    beam.set({static_cast<std::size_t>(count), {z, z + 1, z + 2, z + 3, z + 4, z + 5}, 6});
  }

  void set(const std::vector<Phase>& all) {
    set(std::ssize(all), [&](std::int64_t i) { return all[i]; });
  }

  std::vector<Phase> all_of(const Beam& source) const {
    std::vector<Phase> own(source.particles().size());
    for (std::size_t i = 0; i < own.size(); ++i) own[i] = source.particles().get(i);
    return gather(ranks, own);
  }

  template <class T>
  std::vector<T> all_of(const Buffer<T>& own) const {
    return gather(ranks, std::vector<T>(own.begin(), own.end()));
  }

  std::vector<Phase> tracked(std::int64_t passes = 1) {
    beam.track(*lattice, passes);
    return all_of(beam);
  }

  Phase tracked(const Phase& particle) {
    set({particle});
    return tracked()[0];
  }

  void set_keys(std::initializer_list<std::pair<const char*, KeyValue>> keys) {
    for (const auto& [name, value] : keys) beam.set_key(name, value);
  }

  static testing::AssertionResult near(const Phase& found, const Phase& expected,
                                       double tolerance) {
    for (int k = 0; k < 6; ++k) {
      if (std::abs(found[k] - expected[k]) <= tolerance) continue;
      return testing::AssertionFailure()
             << format("{} is {}, not {}", coordinate_names[k], found[k], expected[k]);
    }
    return testing::AssertionSuccess();
  }

  Beam beam{test::world()};
};

}  // namespace weft::beam

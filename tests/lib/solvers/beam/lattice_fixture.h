// What the tests of lattices share.
#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "io/input_files.h"
#include "solvers/beam/lattice.h"

namespace weft::beam {

/// A lattice on all ranks.
class LatticeFixture : public test::InputFiles {
 protected:
  /// Replaces the lattice.
  void describe(std::string_view text) {
    lattice = std::make_unique<Lattice>(test::world());
    lattice->parse(text);
  }

  /// Replaces it with one element, given by its class and attributes.
  void describe_element(std::string_view element) {
    describe(format("it: {}; all: line = (it);", element));
  }

  testing::AssertionResult fails(Status status, std::string_view text,
                                 const std::function<void()>& work) const {
    return test::fails_with(ranks, status, text, work);
  }

  std::unique_ptr<Lattice> lattice = std::make_unique<Lattice>(test::world());
};

}  // namespace weft::beam

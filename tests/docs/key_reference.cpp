// Prints docs/keys.md from the objects' own tables of keys and lists of measures.
#include <array>
#include <cmath>
#include <cstdio>
#include <memory>
#include <string>

#include "grid/grid.h"
#include "mesh/forest/forest.h"
#include "mesh/mesh.h"
#include "parallel/exchange_objects.h"
#include "parallel/mapper.h"
#include "solvers/beam/beam.h"
#include "solvers/beam/lattice.h"
#include "solvers/beam/space_charge/space_charge.h"
#include "solvers/contours/contours.h"
#include "solvers/euler/euler.h"
#include "solvers/flow/flow.h"
#include "solvers/nbody/nbody.h"
#include "solvers/particles/particles.h"
#include "solvers/tangle/tangle.h"
#include "tree/tree.h"

namespace weft {
namespace {

std::string range_of(const Key& key) {
  std::string words;
  for (const std::string_view word : key.words) {
    words += format("{}`{}`", words.empty() ? "" : ", ", word);
  }
  if (!words.empty()) return words;
  if (!std::isfinite(key.least)) return std::isfinite(key.most) ? format("up to {}", key.most) : "";
  return std::isfinite(key.most) ? format("{} to {}", key.least, key.most)
                                 : format("{} or more", key.least);
}

/// Reaches the lists that an object shows only to its own kind.
struct Insider : Object {
  static std::vector<std::string> measures_of(Object& object) {
    const std::vector<std::string_view> quantities = (object.*&Insider::quantities)();
    std::vector<std::string> names(quantities.begin(), quantities.end());
    for (const auto phase : (object.*&Insider::timers)().phases()) {
      names.push_back(format("seconds_{}", phase));
    }
    return names;
  }
};

std::string measures_paragraph(Object& object) {
  std::string text;
  for (const std::string& name : Insider::measures_of(object)) {
    if (text.empty()) text = "\nMeasures:";
    text += format("{}`{}`,", text.size() - text.rfind('\n') + name.size() > 96 ? '\n' : ' ', name);
  }
  return text.empty() ? text : text.substr(0, text.size() - 1) + ".\n";
}

std::shared_ptr<Mesh> one_triangle(const std::shared_ptr<Context>& context) {
  auto mesh = std::make_shared<Mesh>(context);
  mesh->set_nodes(2, {0, 1, 2}, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}});
  mesh->set_cells({{{0, 3}, {0, 1, 2}}, {0}});
  mesh->distribute();
  return mesh;
}

template <class Kind>
void print_table(Kind&& object) {
  const Keys& keys = object.keys();
  std::string text = format("\n## {}\n\n", keys.kind());
  text += "| Key | Type | Default | Values | Unit | Meaning |\n|---|---|---|---|---|---|\n";
  for (const Key& key : keys.table()) {
    const std::array<std::string_view, 3> types{"integer", "real", "string"};
    const bool is_read_only = key.access == Key::Access::read_only;
    text += format("| `{}` | {} | {} | {} | {} | {}{} |\n", key.name, types[key.initial.index()],
                   is_read_only ? "read-only" : to_text(key.initial), range_of(key), key.unit,
                   key.meaning, key.access == Key::Access::local ? " Ranks may differ." : "");
  }
  std::fputs((text + measures_paragraph(object)).c_str(), stdout);
}

}  // namespace
}  // namespace weft

int main() {
  using namespace weft;
  std::puts(
      "# Keys and measures\n\n"
      "Set and read these with `weft_set` and `weft_get` in Fortran, or as [c-api.md](c-api.md) "
      "says.\n"
      "`cmake --build build/release --target update_key_reference` makes this page from the "
      "library's\n"
      "own tables. `weft_measure` gives the measures, which each object's own page explains.");
  const auto context = std::make_shared<Context>();
  print_table(*context);
  print_table(Tree(context));
  print_table(NBody(context));
  print_table(Tangle(context));
  print_table(Grid(context, {1, 1, 1}, {0, 0, 0}, {1, 1, 1}, {0, 0, 0}));
  print_table(Flow(context, {4, 4, 4}));
  print_table(Particles(context));
  print_table(Mapper(context));
  print_table(RouteObject(context, {}));
  const Directory no_ids(context->communicator(), {});
  print_table(HaloObject(context, std::make_shared<const Items>(no_ids, std::vector<Id>())));
  print_table(Mesh(context));
  print_table(Euler(one_triangle(context)));
  print_table(Forest(context, {.cells = {4, 4, 1}, .ghosts = 1, .fields = 1}));
  print_table(beam::Lattice(context));
  print_table(beam::Beam(context));
  print_table(beam::SpaceCharge(context));
  print_table(Contours(context));
}

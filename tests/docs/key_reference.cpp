// Prints docs/keys.md from the objects' own tables of keys.
#include <array>
#include <cmath>
#include <cstdio>
#include <memory>
#include <string>

#include "solvers/nbody/nbody.h"
#include "solvers/tangle/tangle.h"
#include "tree/tree.h"

namespace weft {
namespace {

std::string range_of(const Key& key) {
  std::string words;
  for (const std::string_view word : key.words) {
    words += format("{}`{}`", words.empty() ? "" : ", ", word);
  }
  if (!words.empty() || !std::isfinite(key.least)) return words;
  return std::isfinite(key.most) ? format("{} to {}", key.least, key.most)
                                 : format("{} or more", key.least);
}

void print_table(const Keys& keys) {
  std::string text = format("\n## {}\n\n", keys.kind());
  text += "| Key | Type | Default | Values | Unit | Meaning |\n|---|---|---|---|---|---|\n";
  for (const Key& key : keys.table()) {
    const std::array<std::string_view, 3> types{"integer", "real", "string"};
    const bool is_read_only = key.access == Key::Access::read_only;
    text += format("| `{}` | {} | {} | {} | {} | {}{} |\n", key.name, types[key.initial.index()],
                   is_read_only ? "read-only" : to_text(key.initial), range_of(key), key.unit,
                   key.meaning, key.access == Key::Access::local ? " Ranks may differ." : "");
  }
  std::fputs(text.c_str(), stdout);
}

}  // namespace
}  // namespace weft

int main() {
  using namespace weft;
  std::puts(
      "# Keys\n\n"
      "Set and read these with `weft_set` and `weft_get` in Fortran, or as [c-api.md](c-api.md) "
      "says.\n"
      "`cmake --build build/release --target update_key_reference` makes this page from the "
      "library's\n"
      "own tables.");
  const auto context = std::make_shared<Context>();
  print_table(context->keys());
  print_table(Tree(context).keys());
  print_table(NBody(context).keys());
  print_table(Tangle(context).keys());
}

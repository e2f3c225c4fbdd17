// Input files that the tests of the readers make for themselves.
#pragma once

#include <string>
#include <string_view>

#include "io/file_fixture.h"

namespace weft::test {

class InputFiles : public FileFixture {
 protected:
  Share my_share(std::int64_t total) const { return {total, ranks.rank(), ranks.size()}; }
  std::string path(std::string_view name) const { return folder.file(name); }

  /// Makes a file for all ranks, and returns its path. Collective.
  std::string write(const std::string& bytes, std::string_view name = "input") const {
    put(path(name), bytes);
    return path(name);
  }
};

inline std::string utf16_bytes(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xff);
    bytes += static_cast<char>(big_endian ? unit & 0xff : unit >> 8);
  }
  return bytes;
}

}  // namespace weft::test

// What the tests of the writers share.
#pragma once

#include <sys/resource.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "harness.h"

namespace weft::test {

/// An empty folder on all ranks.
class FileFixture : public testing::Test {
 protected:
  /// The first of this rank's items, and how many. Parts are uneven, and rank 0 of several has
  /// none.
  std::pair<std::int64_t, std::int64_t> uneven_part(std::int64_t total) const {
    const std::int64_t others = ranks.size() - 1;
    if (others == 0) return {0, total};
    const auto end = [&](std::int64_t rank) { return total * rank * rank / (others * others); };
    const std::int64_t first = end(std::max(ranks.rank() - 1, 0));
    return {first, end(ranks.rank()) - first};
  }

  /// Runs `change` on rank 0 while the others wait.
  template <class Change>
  void prepare(const Change& change) const {
    ranks.agree();
    if (ranks.rank() == 0) change();
    ranks.agree();
  }

  void put(const std::string& path, const std::string& text) const {
    prepare([&] { std::ofstream(path, std::ios::binary) << text; });
  }

  static std::string contents(const std::string& path) {
    return (std::ostringstream() << std::ifstream(path, std::ios::binary).rdbuf()).str();
  }

  std::vector<std::string> names_in_folder() const {
    ranks.agree();
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(folder.path())) {
      names.push_back(entry.path().filename());
    }
    std::ranges::sort(names);
    ranks.agree();
    return names;
  }

  testing::AssertionResult refused(std::string_view text, const std::function<void()>& work) const {
    return fails_with(ranks, Status::bad_file, text, work);
  }

  /// Whether `work` is refused when one rank may write only so many bytes, as on a full disk.
  testing::AssertionResult refused_beyond(rlim_t bytes, int rank,
                                          const std::function<void()>& work) const {
    rlimit before{};
    getrlimit(RLIMIT_FSIZE, &before);
    const rlimit tight{bytes, before.rlim_max};
    if (ranks.rank() == rank) setrlimit(RLIMIT_FSIZE, &tight);
    testing::AssertionResult result = refused(format("rank {} may not write", rank), work);
    setrlimit(RLIMIT_FSIZE, &before);
    return result;
  }

  const Communicator& ranks = world()->communicator();
  const ScratchFolder folder{ranks};
};

}  // namespace weft::test

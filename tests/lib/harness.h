// What all tests of the core share.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "parallel/context.h"

namespace weft::test {

/// A context of all the ranks that the program was started on. Its first use starts MPI.
const std::shared_ptr<Context>& world();

/// Whether `work`, run as a collective call is, fails with this status and a message that holds
/// `text`.
testing::AssertionResult fails_with(const Communicator& communicator, Status status,
                                    std::string_view text, const std::function<void()>& work);

/// The same for work that involves no other rank.
testing::AssertionResult fails_with(Status status, std::string_view text,
                                    const std::function<void()>& work);

/// A file in the folder that WEFT_TEST_DATA names, if it is there.
std::optional<std::filesystem::path> test_data(const std::filesystem::path& name);

/// An empty folder that all ranks share, and that goes away with this object. Collective.
class ScratchFolder {
 public:
  explicit ScratchFolder(const Communicator& communicator);
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::string file(std::string_view name) const { return path_ / name; }

 private:
  const Communicator& communicator_;
  std::filesystem::path path_;
};

}  // namespace weft::test

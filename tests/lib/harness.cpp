#include "harness.h"

#include <mpi.h>

#include <cstdlib>

#include "base/floating_point.h"

namespace weft::test {

const std::shared_ptr<Context>& world() {
  static const auto context = [] {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    return std::make_shared<Context>(MPI_Comm_c2f(MPI_COMM_WORLD));
  }();
  return context;
}

testing::AssertionResult fails_with(const Communicator& communicator, Status status,
                                    std::string_view text, const std::function<void()>& work) {
  try {
    communicator.together(work);
  } catch (const Error& error) {
    const bool expected =
        error.status() == status && std::string_view(error.what()).find(text) != std::string::npos;
    return testing::AssertionResult(expected)
           << "it gave status " << static_cast<int>(error.status()) << ": " << error.what();
  }
  return testing::AssertionFailure() << "it did not fail";
}

testing::AssertionResult fails_with(Status status, std::string_view text,
                                    const std::function<void()>& work) {
  return fails_with(Communicator(), status, text, work);
}

std::optional<std::filesystem::path> test_data(const std::filesystem::path& name) {
  const char* folder = std::getenv("WEFT_TEST_DATA");
  if (folder == nullptr || !exists(folder / name)) return std::nullopt;
  return folder / name;
}

ScratchFolder::ScratchFolder(const Communicator& communicator) : communicator_(communicator) {
  std::string name = std::filesystem::temp_directory_path() / "weft-test-XXXXXX";
  if (communicator.rank() == 0 && mkdtemp(name.data()) == nullptr) {
    fail(Status::bad_file, "cannot make {}", name);
  }
  communicator.broadcast(name);
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  communicator_.agree();
  std::error_code ignored;
  if (communicator_.rank() == 0) remove_all(path_, ignored);
}

}  // namespace weft::test

int main(int argc, char** argv) {
  GTEST_FLAG_SET(brief, true);
  testing::InitGoogleTest(&argc, argv);
  const weft::OwnFloatingPoint environment;  // As inside a call of the C API.
  const int result = RUN_ALL_TESTS();
  int started = 0;
  MPI_Initialized(&started);
  if (started != 0) MPI_Finalize();
  return result;
}

// libFuzzer's way into the reader that WEFT_FUZZ_READER names. A reader must refuse an input by the
// file's name, or else give finite values, and soon. With WEFT_FUZZ_NO_REFUSALS it may not refuse.
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "base/floating_point.h"
#include "io/input_file.h"
#include "mesh/mesh.h"
#include "solvers/beam/lattice.h"
#include "solvers/nbody/read_bodies.h"
#include "solvers/tangle/link_filaments.h"
#include "solvers/tangle/read_filaments.h"

namespace weft {
namespace {

namespace fs = std::filesystem;

/// Of the processor, since the clock runs on while a busy machine does other work.
constexpr int most_seconds = 30;

void require(bool sound, std::string_view finding) {
  if (sound) return;
  std::fputs(format("weft: {}\n", finding).c_str(), stderr);
  std::abort();
}

void require_finite(std::span<const double> values, std::string_view what) {
  const auto finite = [](double value) { return std::isfinite(value); };
  require(std::ranges::all_of(values, finite), format("{} that are not finite were read", what));
}

void require_finite(std::span<const Vec3> values, std::string_view what) {
  for (const Vec3& value : values) {
    if (!is_finite(value)) require_finite(std::array{value.x, value.y, value.z}, what);
  }
}

struct Input {
  std::shared_ptr<Context> context;
  std::string path;
  std::string_view bytes{};

  /// Words in an input choose the keys that it is read with, so that it stays a plain file.
  bool has(std::string_view word) const { return bytes.find(word) != std::string::npos; }
};

void try_bodies(const Input& input) {
  const BodyFile file = read_bodies(*input.context, input.path);
  const std::size_t count = file.masses.size();
  require(count > 0 && file.positions.size() == count && file.velocities.size() == count &&
              file.types.size() == count && file.ids.size() == (file.has_ids ? count : 0),
          "the bodies' arrays differ in length");
  require_finite(file.masses, "masses");
  require(std::ranges::min(file.masses) >= 0, "a negative mass was read");
  require_finite(file.positions, "positions");
  require_finite(file.velocities, "velocities");
  require_finite(std::array{file.time.value_or(0)}, "times");
}

void try_filaments(const Input& input) {
  constexpr DomainAxis periodic{Boundary::periodic, 0, 3};
  Domain domain;
  if (input.has("periodic")) domain = Domain({periodic, periodic, periodic});
  if (input.has("channel")) domain = Domain({periodic, {Boundary::wall, 0, 3}, periodic});
  if (input.has("floor")) domain = Domain({{{}, {}, {Boundary::wall, 0, 0}}});
  const Filaments filaments = read_filaments(*input.context, input.path, domain);
  require_finite(filaments.points, "points");
  try {
    link_filaments(*input.context, domain, filaments, 0);
  } catch (const Error& error) {  // As a tangle passes it on.
    if (error.status() != Status::bad_argument) throw;
    refuse_file(input.path, "{}", error.what());
  }
}

void try_mesh(const Input& input) {
  Mesh mesh(input.context);
  if (input.has("IZONE= 2")) mesh.set_key("zone", std::int64_t{2});
  mesh.read(input.path);
  const LocalMesh& local = *mesh.local();
  require_finite(local.nodes.positions, "positions");
  require_finite(local.nodes.volumes, "dual volumes");
  require_finite(local.edges.normals, "normals");
  require_finite(local.cells.volumes, "volumes");
  require(std::ranges::min(local.cells.volumes) > 0, "a cell without volume was read");
  require_finite(std::array{mesh.angle_offset()}, "angles");
}

/// Whether `call` might name something outside the working folder, in any encoding.
bool may_call_elsewhere(std::string_view bytes) {
  std::string text = normal_word(bytes);
  std::erase(text, '\0');
  const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
  return has("call") && (has("/") || has(".."));
}

void try_lattice(const Input& input) {
  if (may_call_elsewhere(input.bytes)) refuse_file(input.path, "it may call a foreign file");
  beam::Lattice lattice(input.context);
  lattice.read(input.path);
  if (lattice.keys().integer("elements") == 0) return;
  const auto line = lattice.line();
  require_finite(std::array{line->length}, "lengths");
  for (const beam::Element& element : line->distinct) {
    require(element.length >= 0, "a negative length was read");
    for (const auto& [name, values] : element.attributes) require_finite(values, "attributes");
  }
  const beam::Reference particle = lattice.reference({});
  require_finite(std::array{particle.mass, particle.charge, particle.kinetic_energy}, "beams");
}

struct Reader {
  std::string_view name, file;
  void (*read)(const Input&);
};

constexpr std::array<Reader, 7> readers{{
    {"table", "input.csv", try_bodies},
    {"gadget", "input.0", try_bodies},
    {"filaments", "var0001.log", try_filaments},
    {"su2", "input.su2", try_mesh},
    {"gmsh_text", "input.msh", try_mesh},
    {"gmsh_binary", "input.msh", try_mesh},
    {"madx", "input.madx", try_lattice},
}};

const Reader& chosen_reader() {
  const char* name = std::getenv("WEFT_FUZZ_READER");
  const auto* reader = std::ranges::find(readers, name != nullptr ? name : "", &Reader::name);
  require(reader != readers.end(), "set WEFT_FUZZ_READER to the name of a folder of seeds");
  return *reader;
}

/// A folder with the input and all other files that it may lead a reader to.
class Bench {
 public:
  Bench() {
    std::string name = fs::temp_directory_path() / "weft-fuzz-XXXXXX";
    require(mkdtemp(name.data()) != nullptr, "there is no temporary folder");
    folder_ = fs::absolute(name);
    input_.path = folder_ / reader_.file;
    std::ofstream(folder_ / "strengths") << "kq = 0.3; called: drift, l := kq; return; $";
    std::ofstream(folder_ / "back") << "call, file = input.madx;";
    std::ofstream(folder_ / "empty").flush();
    fs::create_directory(folder_ / "folder");
    fs::create_symlink(reader_.file, folder_ / "input.1");  // A snapshot's second piece.
  }
  ~Bench() { fs::remove_all(folder_); }
  Bench(const Bench&) = delete;
  Bench& operator=(const Bench&) = delete;

  void run(std::string_view bytes) {
    std::ofstream file(input_.path, std::ios::binary);
    require((file << bytes).flush().good(), "the input cannot be written");
    input_.bytes = bytes;
    fs::current_path(folder_);
    try {
      const OwnFloatingPoint environment;
      reader_.read(input_);
    } catch (const Error& error) {
      judge(error);
    }
    fs::current_path(home_);
  }

 private:
  void judge(const Error& error) const {
    const std::string_view message = error.what();
    const bool proper = error.status() == Status::bad_file || error.status() == Status::unsupported;
    const bool named = message.find(folder_.native()) != std::string::npos;
    require(proper && named && (may_refuse_ || input_.bytes.empty()),
            format("status {}: {}", static_cast<int>(error.status()), message));
  }

  const Reader& reader_ = chosen_reader();
  bool may_refuse_ = std::getenv("WEFT_FUZZ_NO_REFUSALS") == nullptr;
  fs::path home_ = fs::current_path();
  fs::path folder_;
  Input input_{std::make_shared<Context>(), ""};
};

void watch_the_time(int seconds) {
  const itimerval timer{.it_interval = {}, .it_value = {seconds, 0}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

}  // namespace
}  // namespace weft

// NOLINTBEGIN(readability-identifier-naming)
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  std::signal(SIGPROF, [](int) {
    constexpr std::string_view finding = "weft: the reader hangs\n";
    [[maybe_unused]] const auto written = write(STDERR_FILENO, finding.data(), finding.size());
    std::abort();
  });
  // A run ends at the limit of `ulimit -S -t`. libFuzzer takes SIGUSR1 as the request to.
  std::signal(SIGXCPU, [](int) { std::raise(SIGUSR1); });
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  static weft::Bench bench;
  weft::watch_the_time(weft::most_seconds);
  bench.run({data, size});
  weft::watch_the_time(0);
  return 0;
}
// NOLINTEND(readability-identifier-naming)

#include "io/checkpoint.h"

#include <hdf5.h>

#include <thread>

#include "base/random.h"
#include "file_fixture.h"
#include "io/hdf5_writer.h"

namespace weft::test {
namespace {

/// An older version of the object has only the first rows.
std::span<const Key> sample_table() {
  static const std::vector<Key> table{
      {.name = "count", .initial = 1, .least = 0},
      {.name = "colour", .initial = "red", .words = {"red", "blue"}},
      {.name = "title", .initial = "none"},
      {.name = "stride", .initial = 1, .access = Key::Access::local},
      {.name = "length", .initial = 2.0},
  };
  return table;
}

struct Sample final : Object {
  explicit Sample(Context& context, std::string_view kind = "sample",
                  std::span<const Key> table = sample_table())
      : Object(Keys(kind, table), Timers({})), owner(context) {}

  Context& context() override { return owner; }

  Context& owner;
};

std::vector<Vec3> sample_points(std::int64_t first, std::int64_t count) {
  std::vector<Vec3> points;
  for (std::int64_t i = first; i < first + count; ++i) {
    points.push_back({random_uniform(1, i), random_uniform(2, i), random_uniform(3, i)});
  }
  return points;
}

void save_points(Sample& object, const std::string& path, std::span<const Vec3> points) {
  CheckpointWriter checkpoint(object);
  checkpoint.add({"points", points});
  checkpoint.save(path);
}

class Checkpoints : public FileFixture {
 protected:
  static constexpr std::int64_t total = 20;

  void save() { save_points(sample, path, points); }
  std::vector<Vec3> load() { return Checkpoint(sample, path).vectors("points"); }

  Sample sample{*world()};
  const std::string path = folder.file("state.h5");
  const std::vector<Vec3> points = std::apply(sample_points, uneven_part(total));
};

TEST_F(Checkpoints, GiveEachRankItsOwnRowsAndOneRankAll) {
  save();
  EXPECT_EQ(load(), points);
  Context serial;
  Sample alone(serial);
  EXPECT_EQ(Checkpoint(alone, path).vectors("points"), sample_points(0, total));
}

TEST_F(Checkpoints, OfOneRankAreSharedOutEvenly) {
  prepare([&] {
    Context serial;
    Sample alone(serial);
    save_points(alone, path, sample_points(0, total));
  });
  const Share share(total, ranks.rank(), ranks.size());
  EXPECT_EQ(load(), sample_points(share.first, share.size()));
}

TEST_F(Checkpoints, HoldTheSharedKeysOnly) {
  sample.keys().set("count", std::int64_t{1} << 60);
  sample.keys().set("colour", "blue");
  sample.keys().set("title", "");
  sample.keys().set("length", 0.1);
  sample.keys().set("stride", 5);
  save();
  Sample other(*world());
  other.keys().set("stride", 3);
  const Keys keys = Checkpoint(other, path).keys();
  EXPECT_EQ(keys.integer("count"), std::int64_t{1} << 60);
  EXPECT_EQ(keys.word("colour"), "blue");
  EXPECT_EQ(keys.word("title"), "");
  EXPECT_EQ(keys.real("length"), 0.1);
  EXPECT_EQ(keys.integer("stride"), 3);
}

TEST_F(Checkpoints, GiveALaterKeyItsDefaultAndRefuseAnUnknownOne) {
  Sample older(*world(), "sample", sample_table().first(4));
  save_points(older, path, points);
  sample.keys().set("length", 7.0);
  EXPECT_EQ(Checkpoint(sample, path).keys().real("length"), 2);
  save();
  EXPECT_TRUE(refused("has the key \"length\"", [&] { Checkpoint(older, path).keys(); }));
}

TEST_F(Checkpoints, NameWhatAForeignFileIs) {
  EXPECT_TRUE(refused("No such file", [&] { load(); }));
  EXPECT_TRUE(refused("is a folder", [&] { Checkpoint(sample, folder.path()); }));
  for (const char* text : {"", "mass,x,y,z\n1,0,0,0\n"}) {
    put(path, text);
    EXPECT_TRUE(refused(path + " is not an HDF5 file", [&] { load(); }));
    EXPECT_TRUE(refused("the object's read call", [&] { load(); }));
  }

  write_hdf5(ranks, path, {}, std::vector<Hdf5Attribute>{{"/Header", "Time", 0.0}});
  EXPECT_TRUE(refused("not a checkpoint", [&] { load(); }));

  write_hdf5(ranks, path, {},
             std::vector<Hdf5Attribute>{{"/", "format_version", 2}, {"/", "weft_version", "9.1"}});
  EXPECT_TRUE(
      refused("format 2, but this weft reads up to 1; load it with weft 9.1", [&] { load(); }));

  Sample other(*world(), "eddy");
  save_points(other, path, points);
  EXPECT_TRUE(refused("the checkpoint of an eddy, not of a sample", [&] { load(); }));
}

TEST_F(Checkpoints, ThatAreCutShortAreRefused) {
  save();
  const std::string whole = contents(path);
  for (const std::size_t size : {std::size_t{20}, whole.size() / 2, whole.size() - 1}) {
    put(path, whole.substr(0, size));
    EXPECT_TRUE(refused(path + " is cut short", [&] { load(); })) << size;
  }
}

TEST_F(Checkpoints, WithAFlippedBitAreRefusedOrUnharmed) {
  save();
  const std::string whole = contents(path);
  const std::uint64_t trials = ranks.size() == 1 ? 400 : 20;
  int refusals = 0;
  for (std::uint64_t trial = 0; trial < trials; ++trial) {
    std::string damaged = whole;
    char& byte = damaged[random_bits(4, trial) % whole.size()];
    byte = static_cast<char>(byte ^ (1 << (trial % 8)));
    put(path, damaged);
    try {
      ranks.together([&] {
        EXPECT_EQ(Checkpoint(sample, path).keys().fingerprint(), sample.keys().fingerprint());
        EXPECT_EQ(load(), points);
      });
    } catch (const Error& error) {
      EXPECT_EQ(error.status(), Status::bad_file) << error.what();
      ++refusals;
    }
  }
  EXPECT_GT(refusals, 0);
}

TEST_F(Checkpoints, OutliveASaveThatDoesNotFit) {
  save();
  const std::vector<Vec3> more = sample_points(0, 1000);
  for (const int rank : {0, ranks.size() - 1}) {
    EXPECT_TRUE(refused_beyond(10000, rank, [&] { save_points(sample, path, more); }));
    EXPECT_EQ(names_in_folder(), std::vector<std::string>{"state.h5"});
    EXPECT_EQ(load(), points);
  }
}

TEST_F(Checkpoints, LeaveTheHostsErrorHandlerUncalledAndInPlace) {
  int calls = 0;
  const H5E_auto2_t count = [](hid_t /*stack*/, void* counter) {
    return ++*static_cast<int*>(counter);
  };
  H5Eset_auto2(H5E_DEFAULT, count, &calls);
  save();
  put(path, contents(path).substr(0, 100));
  EXPECT_TRUE(refused("cut short", [&] { load(); }));
  EXPECT_EQ(calls, 0);
  H5Fclose(H5I_INVALID_HID);
  EXPECT_EQ(calls, 1);
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

TEST_F(Checkpoints, CanBeUsedFromTwoThreadsAtOnce) {
  const auto save_and_load = [&](std::int64_t first) {
    Context serial;
    Sample alone(serial);
    const std::string own_path = folder.file(format("{}-{}.h5", ranks.rank(), first));
    for (int count = 0; count < 10; ++count) {
      save_points(alone, own_path, sample_points(first, count));
      EXPECT_EQ(Checkpoint(alone, own_path).vectors("points"), sample_points(first, count));
    }
  };
  const std::jthread other(save_and_load, 100);
  save_and_load(200);
}

}  // namespace
}  // namespace weft::test

// The communicator, and the routes that are built on it.
#include "parallel/communicator.h"

#include <algorithm>
#include <array>
#include <new>
#include <stdexcept>

#include "base/random.h"
#include "harness.h"
#include "parallel/halo.h"

namespace weft::test {
namespace {

using Counts = std::vector<std::int64_t>;

const Communicator& ranks() { return world()->communicator(); }

/// One use of each collective operation.
std::vector<std::function<void()>> collectives() {
  return {
      [] {},
      [] { ranks().agree(); },
      [] { ranks().all_equal(ranks().rank()); },
      [] { ranks().sum(1.0); },
      [] { ranks().sum(std::int64_t{1}); },
      [] { ranks().max(1.0); },
      [] {
        std::vector<double> values(100'000);
        ranks().min(values);
      },
      [] {
        std::array<Box, 2> boxes;
        ranks().unite(boxes);
      },
      [] { ranks().offsets(3); },
      [] {
        std::string text = "some text";
        ranks().broadcast(text, ranks().size() - 1);
      },
      [] { ranks().all_to_all(Counts(ranks().size(), 1)); },
      [] { ranks().exchange({}, {}); },
      [] { Route(ranks(), std::vector<int>(5000, 0)).forward([](std::size_t i) { return i; }); },
      [] { ranks().together([] { ranks().sum(1.0); }); },
  };
}

TEST(Communicator, AThrowOnAnyRankBeforeOrAfterAnyCollectiveReachesAll) {
  for (const auto& collective : collectives()) {
    for (int culprit = 0; culprit < ranks().size(); ++culprit) {
      for (const bool before : {true, false}) {
        EXPECT_TRUE(fails_with(ranks(), Status::diverged, format("rank {} failed", culprit), [&] {
          if (!before) collective();
          if (ranks().rank() == culprit) fail(Status::diverged, "rank {} failed", culprit);
          collective();
          collective();
        }));
        EXPECT_EQ(ranks().sum(std::int64_t{1}), ranks().size());
      }
    }
  }
}

TEST(Communicator, TellsTheFailureOfTheLowestRank) {
  const int lowest = ranks().size() / 2;
  EXPECT_TRUE(fails_with(ranks(), Status::bad_file, format("rank {}", lowest), [&] {
    const int rank = ranks().rank();
    if (rank >= lowest) fail(rank == lowest ? Status::bad_file : Status::internal, "rank {}", rank);
  }));
}

TEST(Communicator, AgreesOnForeignExceptionsAndOverlongMessages) {
  const auto on_last_rank = [](const auto& exception) {
    return [exception] {
      if (ranks().rank() == ranks().size() - 1) throw exception;
    };
  };
  EXPECT_TRUE(fails_with(ranks(), Status::no_memory, "memory", on_last_rank(std::bad_alloc())));
  EXPECT_TRUE(fails_with(ranks(), Status::internal, "odd", on_last_rank(std::logic_error("odd"))));
  EXPECT_TRUE(fails_with(ranks(), Status::internal, "", on_last_rank(42)));
  EXPECT_TRUE(fails_with(ranks(), Status::bad_file, std::string(2000, 'x'),
                         on_last_rank(Error(Status::bad_file, std::string(9000, 'x')))));
}

TEST(Communicator, AgreesOnceOnAFailureInANestedCall) {
  bool went_on = false;
  EXPECT_TRUE(fails_with(ranks(), Status::bad_file, "inner", [&] {
    ranks().together([] {
      if (ranks().rank() == 0) fail(Status::bad_file, "inner");
    });
    went_on = true;
  }));
  EXPECT_FALSE(went_on);
  EXPECT_EQ(ranks().sum(1.0), ranks().size());
}

TEST(Communicator, SeesTokensThatDifferInAnyBit) {
  const bool last = ranks().rank() == ranks().size() - 1;
  for (int bit = 0; bit < 64; ++bit) {
    const std::uint64_t token = random_bits(1, bit);
    EXPECT_TRUE(ranks().all_equal(token));
    EXPECT_EQ(ranks().all_equal(token ^ (std::uint64_t{last} << bit)), ranks().size() == 1);
  }
}

TEST(Communicator, ReducesGathersAndBroadcasts) {
  const std::int64_t rank = ranks().rank();
  const std::int64_t size = ranks().size();
  const auto place = static_cast<double>(rank);
  const auto last = static_cast<double>(size - 1);
  EXPECT_EQ(ranks().sum(rank << 40), size * (size - 1) / 2 << 40);
  EXPECT_EQ(ranks().max(place), last);

  std::array<Box, 2> boxes;
  boxes[0].include(Vec3{place, -place, 1});
  ranks().unite(boxes);
  EXPECT_TRUE(boxes[0].lower == (Vec3{0, -last, 1}) && boxes[0].upper == (Vec3{last, 0, 1}));
  EXPECT_TRUE(boxes[1].empty());

  Counts triangles;
  Counts to_each;
  Counts from_each;
  for (std::int64_t r = 0; r <= size; ++r) triangles.push_back(r * (r - 1) / 2);
  for (std::int64_t r = 0; r < size; ++r) {
    to_each.push_back(10 * rank + r);
    from_each.push_back(10 * r + rank);
  }
  EXPECT_EQ(ranks().offsets(rank), triangles);
  EXPECT_EQ(ranks().all_to_all(to_each), from_each);

  std::string text(3 * rank, 'a');
  ranks().broadcast(text, ranks().size() - 1);
  EXPECT_EQ(text, std::string(3 * (size - 1), 'a'));
}

TEST(Share, TilesAnyTotalEvenly) {
  for (const std::int64_t total : Counts{0, 1, 5, 1000, INT64_MAX}) {
    for (const int parts : {1, 3, 7, 4096}) {
      std::int64_t next = 0;
      bool even = true;
      for (int part = 0; part < parts; ++part) {
        const Share share(total, part, parts);
        const std::int64_t extra = share.size() - total / parts;
        even = even && share.first == next && (extra == 0 || extra == 1);
        next = share.last;
      }
      EXPECT_TRUE(even && next == total) << total << " in " << parts;
    }
  }
}

/// Often none, and sometimes more than MPI sends eagerly.
std::int64_t rows_between(std::uint64_t seed, int from, int to) {
  const std::uint64_t bits = random_bits(seed, 64 * from + to);
  constexpr std::array<std::uint64_t, 4> limits{1, 1, 10, 20'000};
  return static_cast<std::int64_t>((bits >> 8) % limits[bits % 4]);
}

void append_rows(Counts& values, std::uint64_t seed, std::int64_t width, int from, int to) {
  for (std::int64_t i = 0; i < width * rows_between(seed, from, to); ++i) {
    values.push_back((i * 64 + from) * 64 + to);
  }
}

TEST(Router, DeliversRowsOfAnyWidthAndReturnsThem) {
  const int self = ranks().rank();
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Counts counts;
    for (int r = 0; r < ranks().size(); ++r) counts.push_back(rows_between(seed, self, r));
    const Router router(ranks(), counts);
    for (const std::int64_t width : {1, 3}) {
      Counts outgoing;
      Counts expected;
      for (int r = 0; r < ranks().size(); ++r) {
        append_rows(outgoing, seed, width, self, r);
        append_rows(expected, seed, width, r, self);
      }
      Counts incoming(width * router.received());
      Counts returned(width * router.sent());
      router.forward(outgoing.data(), incoming.data(), width);
      router.back(incoming.data(), returned.data(), width);
      EXPECT_TRUE(incoming == expected && returned == outgoing) << "seed " << seed;
    }
  }
}

/// Where a rank sends its items: it may have none, or send them all to one rank.
std::vector<int> destinations_of(std::uint64_t seed, int rank) {
  std::vector<int> destinations(rows_between(seed, rank, rank));
  for (std::size_t i = 0; i < destinations.size(); ++i) {
    const std::uint64_t bits = seed % 3 == 0 ? seed / 3 : random_bits(64 * seed + rank, i);
    destinations[i] = static_cast<int>(bits % ranks().size());
  }
  return destinations;
}

TEST(Route, DeliversItemsBySenderInOrderAndEachGetsItsOwnAnswer) {
  const int self = ranks().rank();
  const auto label = [](int rank, std::size_t i) { return 64 * std::int64_t(i) + rank; };
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Counts expected;
    for (int r = 0; r < ranks().size(); ++r) {
      const std::vector<int> theirs = destinations_of(seed, r);
      for (std::size_t i = 0; i < theirs.size(); ++i) {
        if (theirs[i] == self) expected.push_back(label(r, i));
      }
    }
    const std::vector<int> destinations = destinations_of(seed, self);
    const int threads = 1 + static_cast<int>(seed % 2);
    const Route route(ranks(), destinations);
    const auto arrived = route.forward([&](std::size_t i) { return label(self, i); }, threads);
    EXPECT_TRUE(std::ranges::equal(arrived, expected)) << "seed " << seed;

    Counts answers;
    for (const std::int64_t item : arrived) answers.push_back(64 * item + self);
    Counts right(destinations.size());
    const auto take = [&](std::size_t i, std::int64_t answer) {
      right[i] += answer == 64 * label(self, i) + destinations[i] ? 1 : 2;
    };
    route.back(std::span<const std::int64_t>(answers), take, threads);
    EXPECT_TRUE(right == Counts(destinations.size(), 1)) << "seed " << seed;
  }
}

TEST(Halo, FillsGhostsByValuesAndByRowsAndSkipsThoseWithoutAnOwner) {
  const int next = (ranks().rank() + 1) % ranks().size();
  const Halo halo(ranks(), std::vector{next, -1, 0, next}, std::vector<std::size_t>{2, 0, 1, 0});
  const Counts items{10 * ranks().rank(), 10 * ranks().rank() + 1, 10 * ranks().rank() + 2};
  const Counts expected{10 * next + 2, -1, 1, 10 * next};
  Counts updated(4, -1), pulled(4, -1);
  halo.update([&](std::size_t i) { return items[i]; },
              [&](std::size_t ghost, std::int64_t value) { updated[ghost] = value; });
  halo.pull(items.data(), pulled.data());
  EXPECT_EQ(updated, expected);
  EXPECT_EQ(pulled, expected);

  Counts sums(3);
  halo.push(Counts{1, 10, 100, 1000}.data(), sums.data(), 1, [](auto& sum, auto x) { sum += x; });
  EXPECT_EQ(sums, (Counts{1000, ranks().rank() == 0 ? 100 * ranks().size() : 0, 1}));
}

}  // namespace
}  // namespace weft::test

#include "base/keys.h"

#include <cmath>

#include "harness.h"

namespace weft::test {
namespace {

Keys kettle() {
  static const std::vector<Key> table{
      {.name = "temperature", .initial = 20.0, .least = 0, .most = 100},
      {.name = "cups", .initial = 2, .least = 1},
      {.name = "tea", .initial = "green", .words = {"green", "black"}},
      {.name = "owner", .initial = "", .access = Key::Access::local},
      {.name = "boiled", .initial = 0, .access = Key::Access::read_only},
  };
  return {"kettle", table};
}

TEST(Keys, IgnoreCaseAndBlanksAndReadWordsBackInLowerCase) {
  Keys keys = kettle();
  keys.set("TEA  ", "Black   ");
  keys.set("owner", "The Crew  ");
  EXPECT_EQ(keys.word("Tea"), "black");
  EXPECT_EQ(keys.choice<int>("tea"), 1);
  EXPECT_EQ(keys.word("owner"), "The Crew");
}

TEST(Keys, TakeAnIntegerForARealButNotTheReverse) {
  Keys keys = kettle();
  keys.set("temperature", 80);
  EXPECT_EQ(keys.real("temperature"), 80.0);
  EXPECT_EQ(keys.real("cups"), 2.0);
  EXPECT_TRUE(fails_with(Status::bad_argument, "\"cups\" is an integer, not a real",
                         [&] { keys.set("cups", 2.5); }));
  EXPECT_TRUE(fails_with(Status::bad_argument, "is a real, not an integer",
                         [&] { keys.integer("temperature"); }));
}

TEST(Keys, SuggestTheNearestNameOrListThemAll) {
  Keys keys = kettle();
  EXPECT_TRUE(fails_with(Status::bad_argument,
                         R"(a kettle has no key "temprature"; did you mean "temperature"?)",
                         [&] { keys.set("temprature", 1.0); }));
  EXPECT_TRUE(fails_with(Status::bad_argument, R"(use "temperature", "cups", "tea")",
                         [&] { keys.set("viscosity", 1.0); }));
}

TEST(Keys, RefuseBadValuesAndKeepTheOldOnes) {
  Keys keys = kettle();
  const auto refuses = [&](const char* name, const KeyValue& value, const char* text) {
    return fails_with(Status::bad_argument, text, [&] { keys.set(name, value); });
  };
  EXPECT_TRUE(refuses("temperature", 101.0, "from 0 to 100, not 101"));
  EXPECT_TRUE(refuses("temperature", std::nan(""), "not nan"));
  EXPECT_TRUE(refuses("cups", 0, "at least 1"));
  EXPECT_TRUE(refuses("tea", "mint", R"(must be "green" or "black", not "mint")"));
  EXPECT_TRUE(refuses("boiled", 1, "read, but not set"));
  EXPECT_EQ(keys.fingerprint(), kettle().fingerprint());
}

TEST(Keys, FingerprintOnlyWhatRanksMustShare) {
  Keys keys = kettle();
  keys.set("owner", "me");
  keys.publish("boiled", 3);
  EXPECT_EQ(keys.fingerprint(), kettle().fingerprint());
  keys.set("temperature", std::nextafter(20.0, 21.0));
  EXPECT_NE(keys.fingerprint(), kettle().fingerprint());
}

}  // namespace
}  // namespace weft::test

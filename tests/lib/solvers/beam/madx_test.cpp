// Reading MAD-X.
#include <numbers>

#include "lattice_fixture.h"

namespace weft::beam {
namespace {

using std::numbers::pi;

class Madx : public LatticeFixture {
 protected:
  /// The names of the line's elements, and the lengths of unnamed drifts.
  std::string listing() const {
    std::string text;
    const auto line = lattice->line();
    for (std::size_t i = 0; i < line->size(); ++i) {
      const Element& element = (*line)[i];
      if (i > 0) text += ' ';
      text += element.name == "drift" ? format("{:.6g}", element.length) : element.name;
    }
    return text;
  }

  double length() const { return lattice->keys().real("length"); }
};

TEST_F(Madx, ReadsTextAsOldAndNewFilesHaveIt) {
  lattice->read(write(
      "\xef\xbb\xbfTITLE, 'A; b!';;\r\n/* a; \" */ Len.1 = 1.D-1; // it's; short\r\n"
      "Q_1 : QUADRUPOLE, & ! next\r\n L = 9, L : = 2 * len.1, TYPE = MQ, slot_id = 12;\r"
      "Cell: LINE = (Q_1, q_1); twiss, file = optics.tfs, range = #s/#e;\nRETURN; \xff no more"));
  EXPECT_EQ(listing(), "q_1 q_1");
  EXPECT_DOUBLE_EQ(length(), 0.4);
}

TEST_F(Madx, ComputesAsMadxDoes) {
  describe(
      "a = -2^2 + 2^-1 * (3 - 1) / 4; const real b = sqrt(abs(-16)) + atan(1) * degrad;"
      "q: quadrupole, k1 := late; now = late; then := q->k1 + 1; late = 7; pi = 3.14159265;"
      "beam, particle = proton, pc = 3; rigidity := beam->brho; none = 1 / 0;");
  EXPECT_DOUBLE_EQ(lattice->variable("a"), -3.75);
  EXPECT_DOUBLE_EQ(lattice->variable("B "), 49);
  EXPECT_EQ(lattice->variable("now"), 0);
  EXPECT_EQ(lattice->variable("then"), 8);
  EXPECT_EQ(lattice->variable("pi"), pi);
  EXPECT_NEAR(lattice->variable("rigidity"), 3 / 0.299792458, 1e-12);
  EXPECT_EQ(lattice->variable("none"), 0);
  EXPECT_EQ(lattice->keys().word("warnings"),
            "these unset variables count as 0: late; a division by zero counts as 0 in the text "
            "line 1");
}

TEST_F(Madx, FollowsVariablesAndWarnsOfUnsetOnes) {
  describe("d: drift, l := a + b; twin: d; twin, l := 2 * a; both: line = (d, twin);");
  EXPECT_EQ(lattice->keys().word("warnings"), "these unset variables count as 0: a, b");
  lattice->set_variable("A", 0.1);
  lattice->parse("b = 1;");
  EXPECT_DOUBLE_EQ(length(), 1.3);
  EXPECT_EQ(lattice->keys().word("warnings"), "");
  EXPECT_TRUE(fails(Status::bad_argument, "length", [&] { lattice->set_variable("a", -5); }));
  EXPECT_TRUE(
      fails(Status::bad_argument, "cannot name", [&] { lattice->set_variable("a=1;b", 1); }));
  EXPECT_EQ(lattice->variable("a"), 0.1);
}

TEST_F(Madx, WarnsOfVariablesThatWereSetInVain) {
  lattice->set_variable("early", 1);
  EXPECT_EQ(lattice->keys().word("warnings"), "");
  lattice->parse(
      "once = 2; k = 3; total = 4; beam, energy := total;"
      "q: quadrupole, l = early * once, k1 := k; all: line = (q);");
  for (const char* name : {"once", "k", "kk", "total"}) lattice->set_variable(name, 1.5);
  EXPECT_EQ(lattice->keys().word("warnings"),
            "these variables were set, but the line does not follow them: kk, once");
}

TEST_F(Madx, GivesEachSequenceItsOwnBeam) {
  describe(
      "d: drift, l := beam->pc; one: line = (d); two: line = (d); three: line = (d);"
      "beam, pc = 3; beam, sequence = one, pc = 7; beam, sequence = two, particle = electron, pc = "
      "1;"
      "beam, sequence = other, bv = -1; use, sequence = one;");
  for (const auto& [line, pc] : {std::pair("one", 7), {"two", 1}, {"three", 3}}) {
    lattice->set_key("line", line);
    EXPECT_EQ(length(), pc);
    EXPECT_NEAR(lattice->reference({}).momentum(), 1e9 * pc, 1e-3);
    EXPECT_EQ(lattice->reference({}).mass, pc == 1 ? electron_mass : proton_mass);
  }
}

TEST_F(Madx, ExpandsLines) {
  describe(
      "a: marker; b: marker; c: marker; ab: line = (a, b); abc: line = (ab, c);"
      "pair(u, v): line = (u, -v); all: line = (2*a, -abc, 2*(b, c), pair(c, ab), 0*a);");
  EXPECT_EQ(listing(), "a a c b a b c b c c b a");
  lattice->set_key("line", "ABC");
  EXPECT_EQ(listing(), "a b c");
  lattice->parse("use, period = ab;");
  EXPECT_EQ(listing(), "a b");
  EXPECT_TRUE(fails(Status::bad_argument, "\"all\"", [&] { lattice->set_key("line", "al"); }));
  EXPECT_EQ(lattice->keys().word("line"), "ab");
}

TEST_F(Madx, AsksForALineOnlyWhenItCannotTell) {
  lattice->parse("one: line = (later);");
  EXPECT_TRUE(fails(Status::bad_file, "\"later\" is not defined", [&] { lattice->line(); }));
  lattice->parse("later: drift, l = 2;");
  EXPECT_EQ(length(), 2);
  lattice->parse("two: line = (2*later);");
  EXPECT_TRUE(fails(Status::bad_state, R"("one" or "two")", [&] { lattice->line(); }));

  describe("");
  lattice->set_key("line", "two");
  lattice->parse("d: drift, l = 1; one: line = (d); two: line = (d, d); use, sequence = one;");
  EXPECT_EQ(length(), 2);
}

TEST_F(Madx, PlacesTheMembersOfSequences) {
  describe(
      "q: quadrupole, l = 1;"
      "inner: sequence, l = 3, refer = exit, refpos = m; q, at = 1; m: marker, at = 2; endsequence;"
      "outer: sequence, l = 12, refer = entry; first: q, at = 0.5; q: marker, at = 1, from = first;"
      "touching: q, at = 3 - 5e-7; inner, at = 8; endsequence;");
  EXPECT_EQ(listing(), "0.5 first 0.5 q touching 2 q 1 m 1 3");
  EXPECT_NEAR(length(), 12, 1e-12);
}

TEST_F(Madx, TakesAnRbendsLengthForItsChord) {
  describe_element("rbend, l = 2, angle = pi / 3");
  EXPECT_DOUBLE_EQ(length(), 2 * pi / 3);
  lattice->parse("option, -echo, rbarc = false;");
  EXPECT_EQ(length(), 2);
}

TEST_F(Madx, CallsFilesBesideTheCaller) {
  write("a = 2; return; a = 3;", "Strengths.str");
  write("b = 1; stop;", "last.str");
  lattice->read(write("call, file = Strengths.str; call, file = 'last.str'; b = 5;"));
  EXPECT_EQ(lattice->variable("a"), 2);
  EXPECT_EQ(lattice->variable("b"), 1);
}

TEST_F(Madx, RefusesByFileLineAndNameAndStaysAsItWas) {
  describe("v = 1; d: drift, l := v; old: line = (d); use, sequence = old;");
  const std::string in_use = "; s: line = (z); use, sequence = s;";
  std::string doubling = "n0: line = ();";
  std::string nesting = "n0: marker;";
  std::string chain = "c0 = 1;";
  for (int i = 1; i <= 600; ++i) {
    if (i <= 60) doubling += format("n{0}: line = (n{1}, n{1});", i, i - 1);
    nesting += format("n{}: line = (n{});", i, i - 1);
    chain += format("c{} := c{};", i - 1, i);
  }
  const std::vector<std::pair<std::string, std::string>> faults{
      {"z: wiggler, l = 1;", R"("z" has the class "wiggler")"},
      {"z: quadrupol;", "did you mean \"quadrupole\""},
      {"z: sbend, l = 1, h1 = 0.1" + in_use, R"("z" has "h1")"},
      {"z: sbend, l = 1, angle = 30" + in_use, "in rad"},
      {"z: quadrupole, l = 1, k1 = 1e9" + in_use, "\"z\": k1 focuses"},
      {"z: quadrupole, l = 1, tilt" + in_use, "tilt of \"z\" needs a value"},
      {"z: marker, apertype = octagon, aperture = {1, 1}" + in_use, "\"octagon\""},
      {"z: marker, aperture = {0.1, 0.01}" + in_use, "needs an apertype"},
      {"z: dipedge, h = 1, e1 = 15" + in_use, "a right angle"},
      {"beam, sequence = old, bv = -1;", R"("bv" = -1)"},
      {"beam, radiate;", R"("radiate" = 1)"},
      {"shared shared a: drift;", "\"shared\""},
      {"z: drift, l := sqrt(-1)" + in_use, "l of \"z\" is not a finite"},
      {"if (v > 0) { v = 3; }", "\"if\""},
      {"while (v < 3) { v = v + 1; }", "\"while\""},
      {"m(a): macro = { v = a; };", "\"m\" is a macro"},
      {"seqedit, sequence = old;", "\"seqedit\""},
      {"match, sequence = old;", "\"match\""},
      {"a := b; b := a + 1;", "a -> b -> a"},
      {"d, l := d->l;", "d->l -> d->l"},
      {"a: line = (b); b: line = (d, a);", "a -> b -> a"},
      {"call, file = input;", "\"input\" is called in a cycle"},
      {"call, file = 'absent.str';", "\"absent.str\" does not exist"},
      {"s: sequence, l = 9; a: d, at = 1; b: d, at = 2; endsequence; use, sequence = s;",
       R"("b" overlaps "a" by 1 m)"},
      {"s: sequence, l = 1.5; d, at = 1; endsequence; use, sequence = s;", "the end of \"s\""},
      {"s: sequence, l = 9; d, at = 1, from = d; endsequence; use, sequence = s;", "cycle"},
      {"s: sequence, l = 9; d, at = 1;", "\"s\" has no endsequence"},
      {"s: line = (d, typo); use, sequence = s;", "\"typo\" is not defined"},
      {"use, sequence = typo;", "\"typo\""},
      {"a: drift, l = 1 b: drift;", "found \"b\""},
      {"a: drift, type = x b: drift;", "found \"b\""},
      {"twiss a: drift;", "runs into a definition"},
      {"a = (1 + 2;", "expected \")\""},
      {"a = 1,5;", "found \",\""},
      {"a = 1.000.000;", "\"1.000.000\""},
      {"a = 2x;", "\"2x\""},
      {"a = gauss();", "\"gauss\""},
      {"a = 1", "does not end in"},
      {std::string(256, 'a') + " = 1;", "limit of 255 characters"},
      {"z: drift, '" + std::string(256, 'a') + "' = 1;", "limit of 255 characters"},
      {"z: drift, apertype = '" + std::string(256, 'a') + "';", "limit of 255 characters"},
      {"z: sextupole, l = 1e6, k2 = 1" + in_use, "passes the limit of 100 m"},
      {"z: sequence, l = 1e308; endsequence" + in_use, "limit of 1e+09 m"},
      {"z: sequence, l = 1; d, at = 1e308; endsequence" + in_use, "limit of 1e+09 m"},
      {"beam, energy = 1e300;", "mass or energy is not finite"},
      {"beam, mass = 1e300;", "mass or energy is not finite"},
      {"beam, beta = 2;", "beta is below 1"},
      {"e = 5;", "\"e\" is the constant"},
      {"/* a = 1;", "has no \"*/\""},
      {"a = \xe2\x88\x92 1;", "not plain ASCII"},
      {"s: line = (1000*(1000*(1000*d))); use, sequence = s;", "more than 1000000 elements"},
      {doubling + "use, sequence = n60;", "too often"},
      {nesting + "use, sequence = n600;", "more than 100 deep"},
      {chain, "more than 500"},
      {"a = " + std::string(100000, '(') + "1;", "more than 100 deep"},
      {"a: line = " + std::string(100000, '(') + "d;", "more than 100 deep"},
  };
  for (const auto& [text, cause] : faults) {
    const std::string file = write("v = 2;\n" + text);
    const auto read = [&] { lattice->read(file); };
    EXPECT_TRUE(refused(file + ", line 2: ", read)) << cause;
    EXPECT_TRUE(refused(cause, read));
    EXPECT_EQ(lattice->variable("v"), 1);
    EXPECT_EQ(length(), 1);
  }
  EXPECT_TRUE(refused("absent.madx", [&] { lattice->read(path("absent.madx")); }));
  EXPECT_TRUE(fails(Status::bad_argument, "the text, line 1", [&] { lattice->parse("a = ;"); }));
}

std::string repeated(std::string_view text, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += text;
  return all;
}

TEST_F(Madx, RefusesSmallFilesThatAskForMuch) {
  const auto refuses = [&](const std::string& text, std::string_view cause) {
    const std::string file = write(text);
    return refused(cause, [&] { lattice->read(file); });
  };
  const std::string sum = "0" + repeated("+0", 5000);
  EXPECT_TRUE(refuses("a := " + sum + ";" + repeated("b = a;", 1000), "limit of 10000000 terms"));
  EXPECT_TRUE(
      refuses("a: drift, l := " + sum + ";" + repeated("b: a;", 500), "limit of 5000000 terms"));

  // Neither of these lines has an element in the end.
  const std::string many = "m: marker; many: line = (1000000*m);";
  EXPECT_TRUE(refuses(many + "f(u): line = (" + repeated("0*u,", 60) + "); all: line = (f(many));",
                      "too often"));
  EXPECT_TRUE(refuses(many + "s: sequence, l = 0; many, at = 0; endsequence; all: line = (" +
                          repeated("0*s,", 60) + ");",
                      "too often"));

  write(";", "small");
  EXPECT_TRUE(refuses(repeated("call, file = small;", 1001), "limit of 1000 calls"));
  const std::string large = write("", "large");
  prepare([&] { std::filesystem::resize_file(large, 128 << 20); });
  EXPECT_TRUE(refuses("call, file = large;", "large: this file passes the limit of 128 MiB"));
}

TEST_F(Madx, CountsItsLimitsForEachRead) {
  describe("a := 1" + repeated("+1", 5000) + ";");
  for (int read = 0; read < 2; ++read) lattice->parse(repeated("b = a;", 510));
  EXPECT_EQ(lattice->variable("b"), 5001);
}

}  // namespace
}  // namespace weft::beam

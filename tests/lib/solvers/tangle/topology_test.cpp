// Reconnection, remeshing and the removal of small loops.
#include <map>
#include <set>

#include "parallel/gather.h"
#include "solvers/tangle/filament_builder.h"
#include "solvers/tangle/link_filaments.h"
#include "solvers/tangle/reconnect.h"
#include "solvers/tangle/remesh.h"
#include "solvers/tangle/shapes.h"
#include "solvers/tangle/trace.h"
#include "tangle_fixture.h"

namespace weft::test {
namespace {

constexpr double resolution = 0.05;
constexpr DomainAxis open{Boundary::open, -0.3, 1};
constexpr DomainAxis periodic{Boundary::periodic, -0.3, 1};
constexpr DomainAxis one_wall{Boundary::wall, -0.3, 0};
constexpr DomainAxis two_walls{Boundary::wall, -0.3, 1};

using Nodes = std::map<std::int64_t, Node>;

Nodes all_nodes(const Network& network) {
  Nodes nodes;
  for (const Node& node : gather(network.context().communicator(), network.copy_nodes())) {
    EXPECT_TRUE(nodes.emplace(node.id, node).second) << "id " << node.id << " is held twice";
  }
  return nodes;
}

bool are_identical(const Nodes& a, const Nodes& b) {
  return std::ranges::equal(a, b, [](const auto& first, const auto& second) {
    const Node& p = first.second;
    const Node& q = second.second;
    return p.id == q.id && p.previous == q.previous && p.next == q.next && p.position == q.position;
  });
}

bool has_mutual_links(const Domain& domain, const Nodes& nodes) {
  return std::ranges::all_of(nodes, [&](const auto& entry) {
    const Node& node = entry.second;
    const auto answers = [&](std::int64_t link, std::int64_t Node::* back) {
      if (!is_wall(link)) return nodes.contains(link) && nodes.at(link).*back == node.id;
      return node.position[wall_axis(link)] == domain[wall_axis(link)].wall(wall_side(link));
    };
    return answers(node.next, &Node::previous) && answers(node.previous, &Node::next) &&
           reflect_inside(domain, node.position) == node.position;
  });
}

std::int64_t filaments_in(Nodes nodes) {
  std::int64_t count = 0;
  for (; !nodes.empty(); ++count) {
    const Node start = nodes.extract(nodes.begin()).mapped();
    for (const auto link : {&Node::next, &Node::previous}) {
      for (auto id = start.*link; nodes.contains(id);) id = nodes.extract(id).mapped().*link;
    }
  }
  return count;
}

Vec3 chord_of(const Domain& domain, const Nodes& nodes, const Node& node) {
  return domain.nearest_image(nodes.at(node.next).position - node.position);
}

/// By ternary search along a, over the distances to b.
double distance_between(const Vec3& a, const Vec3& offset, const Vec3& b) {
  const auto from = [&](double s) {
    const Vec3 r = s * a - offset;
    return norm(r - std::clamp(dot(r, b) / dot(b, b), 0.0, 1.0) * b);
  };
  double low = 0;
  double high = 1;
  while (high - low > 1e-9) {
    const double third = (high - low) / 3;
    from(low + third) < from(high - third) ? high -= third : low += third;
  }
  return from(low);
}

/// By how much the segments 0 -> a and offset -> offset + b grow if they swap their ends; or 0 if
/// they are too far apart for that.
double growth_of_swap(const Vec3& a, const Vec3& offset, const Vec3& b) {
  const double growth = norm(offset + b) + norm(a - offset) - norm(a) - norm(b);
  return growth < 0 && distance_between(a, offset, b) < 0.7 * resolution ? growth : 0;
}

/// By their growth. The partner at a wall is a node whose id and next are both that wall's link.
std::multimap<double, std::pair<Node, Node>> possible_swaps(const Domain& domain,
                                                            const Nodes& nodes) {
  std::vector<std::pair<Node, Vec3>> segments;
  for (const auto& [id, node] : nodes) {
    if (!is_wall(node.next)) segments.emplace_back(node, chord_of(domain, nodes, node));
  }
  std::multimap<double, std::pair<Node, Node>> swaps;
  for (const auto& [p, a] : segments) {
    for (const auto& [q, b] : segments) {
      if (q.id >= p.id) break;
      const Vec3 offset = domain.nearest_image(q.position - p.position);
      if (p.next == q.id || q.next == p.id || squared_norm(offset) > 0.1) continue;
      if (const double growth = growth_of_swap(a, offset, b); growth < 0) {
        swaps.insert({growth, {p, q}});
      }
    }
    for (std::int64_t wall = wall_link(0, 0); wall >= wall_link(2, 1); --wall) {
      const bool meets_image = p.previous == wall || nodes.at(p.next).next == wall;
      if (wall_side(wall) >= domain[wall_axis(wall)].walls() || meets_image) continue;
      // The image runs backwards, and has half of the growth.
      const Mirror mirror = domain.mirror(wall_axis(wall), wall_side(wall));
      const Vec3 offset = mirror.position(p.position + a) - p.position;
      if (const double growth = growth_of_swap(a, offset, -1 * mirror.direction(a)); growth < 0) {
        swaps.insert({growth / 2, {p, {{}, wall, wall, wall}}});
      }
    }
  }
  return swaps;
}

/// The rule as it is stated, over all pairs of segments and their images.
Nodes reconnected_plainly(const Domain& domain, Nodes nodes) {
  const auto end_on = [&](std::int64_t id, std::int64_t wall) {
    nodes.at(id).position[wall_axis(wall)] = domain[wall_axis(wall)].wall(wall_side(wall));
  };
  std::set<std::int64_t> used;
  for (const auto& [growth, pair] : possible_swaps(domain, nodes)) {
    const auto& [p, q] = pair;
    const std::array ids{p.id, p.next, q.id, q.next};
    const auto is_used = [&](std::int64_t id) { return !is_wall(id) && used.contains(id); };
    if (std::ranges::any_of(ids, is_used)) continue;
    used.insert(ids.begin(), ids.end());
    for (const auto& [from, to] : {std::pair{p.id, q.next}, {q.id, p.next}}) {
      is_wall(from) ? end_on(to, from) : void(nodes.at(from).next = to);
      is_wall(to) ? end_on(from, to) : void(nodes.at(to).previous = from);
    }
  }
  std::erase_if(nodes, [](const auto& entry) {
    return is_wall(entry.second.previous) && is_wall(entry.second.next);
  });
  return nodes;
}

/// A network that is shaken at random, and fed with rings, in the same way on any ranks.
class Shaken {
 public:
  Shaken(const Context& context, const Domain& domain)
      : network(context, domain, {}, 0, Orb(context.communicator().size())) {}

  void feed(int round) {
    const Context& context = network.context();
    const Domain box({two_walls, two_walls, two_walls});
    const Filaments rings = make_random_rings(
        context.communicator(), network.domain().has_walls() ? box : network.domain(),
        {round == 0 ? 20 : 2, 0.24, round}, {10 + 7 * (round % 8), 0});
    const auto starts = context.communicator().offsets(std::ssize(rings.points));
    std::vector<Node> nodes =
        link_filaments(context, network.domain(), rings,
                       network.unused_id() + starts[context.communicator().rank()]);
    nodes.insert(nodes.end(), network.nodes().begin(), network.nodes().end());
    network.relink(nodes, starts.back());
    fill_in(network, resolution);
  }

  void shake(int round) {
    std::vector<Vec3> positions;
    for (const Node& node : network.nodes()) {
      Vec3 position = node.position;
      for (int a = 0; a < 3; ++a) {
        if (node.is_attached() && wall_axis(std::min(node.next, node.previous)) == a) continue;
        const double drift = (round / 10 + a) % 2 == 0 ? 0.5 : -0.5;
        position[a] += resolution * (random_uniform(round, 3 * node.id + a) - 0.5 + drift);
      }
      positions.push_back(reflect_inside(network.domain(), position));
    }
    network.move_to(positions);
  }

  Network network;
};

class RandomTopology : public testing::TestWithParam<std::array<DomainAxis, 3>> {
 protected:
  /// Does the same on all ranks and on one alone, and returns what it gave on all.
  template <class Operation>
  auto on_both(const Operation& operation) {
    operation(alone);
    return operation(shared);
  }

  Nodes checked_nodes() const {
    Nodes nodes = all_nodes(shared.network);
    EXPECT_TRUE(has_mutual_links(domain, nodes));
    EXPECT_TRUE(are_identical(nodes, all_nodes(alone.network)));
    return nodes;
  }

  void check_whole_filaments(const Nodes& nodes) const {
    const Communicator& ranks = world()->communicator();
    const Filaments own = Trace(shared.network).filaments();
    const Filaments expected = Trace(alone.network).filaments();
    EXPECT_EQ(count_filaments(shared.network), filaments_in(nodes));
    EXPECT_EQ(std::ssize(expected.sizes), filaments_in(nodes));
    EXPECT_TRUE(gather(ranks, own.sizes) == expected.sizes);
    EXPECT_TRUE(gather(ranks, own.wraps) == expected.wraps);
    EXPECT_TRUE(gather(ranks, own.points) == expected.points);
    for (int a = 0; a < 3 && !domain.has_walls(); ++a) {
      int net = 0;
      for (const auto& wraps : expected.wraps) net += wraps[a];
      EXPECT_EQ(net, 0) << "reconnection keeps the net vorticity";
    }
  }

  const Domain domain{GetParam()};
  const Context serial;
  Shaken shared{*world(), domain};
  Shaken alone{serial, domain};
};

TEST_P(RandomTopology, StaysWholeAndIsTheSameOnAnyRanks) {
  std::int64_t reconnections = 0;
  std::int64_t remeshings = 0;
  std::int64_t loops = 0;
  for (int round = 0; round < 40; ++round) {
    on_both([&](Shaken& s) { s.feed(round), s.shake(round); });
    const Nodes shaken = checked_nodes();
    const Reconnections made = reconnect(shared.network, resolution);
    EXPECT_EQ(made.events, reconnect(alone.network, resolution).events);
    reconnections += made.swaps;
    const Nodes reconnected = checked_nodes();
    // Only an end that turns a corner goes.
    for (const auto& [id, node] : shaken) {
      EXPECT_TRUE(reconnected.contains(id) || node.is_attached());
    }
    if (round % 8 == 0) {
      EXPECT_TRUE(are_identical(reconnected, reconnected_plainly(domain, shaken)));
    }

    const Removed removed = on_both([](Shaken& s) { return thin_out(s.network, resolution); });
    const std::int64_t added = on_both([](Shaken& s) { return fill_in(s.network, resolution); });
    const Nodes remeshed = checked_nodes();
    EXPECT_EQ(std::ssize(remeshed), std::ssize(reconnected) - removed.points + added);
    EXPECT_EQ(filaments_in(remeshed), filaments_in(reconnected) - removed.loops);
    for (const auto& [id, node] : remeshed) {
      EXPECT_TRUE(!reconnected.contains(id) || reconnected.at(id).position == node.position);
      if (is_wall(node.next)) continue;
      EXPECT_NEAR(norm(chord_of(domain, remeshed, node)) / resolution, 1.1, 0.4 + 1e-12);
    }
    check_whole_filaments(remeshed);
    remeshings += removed.points + added;
    loops += removed.loops;
    if (on_any_rank(world()->communicator(), HasFailure())) FAIL() << "in round " << round;
  }
  RecordProperty("changes", format("{} {} {}", reconnections, remeshings, loops));
  EXPECT_GT(reconnections, 1000);
  EXPECT_GT(remeshings, 5000);
  EXPECT_GT(loops, 20);
}

INSTANTIATE_TEST_SUITE_P(Domains, RandomTopology,
                         testing::Values(std::array{open, open, open},
                                         std::array{one_wall, open, one_wall},
                                         std::array{periodic, periodic, periodic},
                                         std::array{periodic, two_walls, periodic},
                                         std::array{two_walls, two_walls, two_walls}));

TEST(Reconnection, JoinsTwoRingsAcrossAPeriodIntoALoopThatDoesNotWrap) {
  TestTangle tangle;
  tangle.in_unit_cube().add(ring(0.1, {0.105, 0.5, 0.5}), 32).add(ring(0.1, {0.897, 0.5, 0.5}), 32);
  tangle->step(0);
  // One swap joins them, and each further one splits off a sliver.
  EXPECT_EQ(tangle.count("reconnections"), 1 + tangle["removed_loops"]);
  EXPECT_EQ(tangle.count("filaments"), 1);
  EXPECT_EQ(tangle->filaments().wraps[0], (std::array{0, 0, 0}));
  EXPECT_NEAR(tangle["impulse_z"], 2 * pi * 0.01, 1e-3);
}

TEST(Reconnection, OfARingWithItsOwnCopyMakesTwoLinesThatWrap) {
  TestTangle tangle;
  tangle.in_unit_cube().bound('y', "periodic", 2).add(ring(0.495, {0.5, 1, 0.5}), 64);
  tangle->step(0);
  const Filaments filaments = tangle->filaments();
  ASSERT_EQ(filaments.sizes.size(), 2);
  EXPECT_EQ(filaments.wraps[0][0] * filaments.wraps[1][0], -1);
  EXPECT_TRUE(fails_with(world()->communicator(), Status::bad_state, "wraps",
                         [&] { tangle["impulse_z"]; }));
}

TEST(Reconnection, OfLinesThatShareAPointLeavesNoNeighboursThatCoincide) {
  TestTangle tangle;
  tangle.set("remesh", 0).add(ring(1), 32).add(ring(1, {2, 0, 0}), 32);
  tangle->step(0);
  EXPECT_EQ(tangle.count("filaments"), 1);
  tangle->step(0.01);
  EXPECT_NEAR(tangle["impulse_z"], 2 * pi, 0.1);
}

TEST(Reconnection, OpensARingThatRunsIntoAWall) {
  TestTangle tangle;
  tangle.bound('x', "wall", 0).set("alpha_prime", 1.0).set("normal_velocity_x", -1.0);
  tangle.add(ring(1, {1.2, 0, 0}), 48);
  tangle->step(0.25);
  const Filaments filaments = tangle->filaments();
  ASSERT_EQ(filaments.sizes.size(), 1);
  EXPECT_EQ(tangle.count("reconnections"), 1);
  EXPECT_EQ(filaments.points.front().x, 0);
  EXPECT_EQ(filaments.points.back().x, 0);
  EXPECT_LT(filaments.points.front().y, filaments.points.back().y);
}

TEST(Reconnection, CountsEachPlaceWhereALineTouchesAWallOnce) {
  TestTangle tangle;
  tangle.bound('x', "wall", 0).bound('y', "wall", 0).add(ring(1, {1.001, 1.001, 0}), 400);
  tangle->step(0);
  EXPECT_GT(tangle["removed_loops"], 2) << "the cuts leave slivers";
  tangle->step(5 * tangle["stable_dt"]);
  EXPECT_EQ(tangle.count("filaments"), 2);
  EXPECT_EQ(tangle.count("reconnections"), 2);
}

TEST(Reconnection, TakesAnEndThatSlidesIntoACornerOntoTheOtherWall) {
  TestTangle tangle;
  tangle.bound('y', "wall", 0).bound('z', "wall", 0).add_half_ring(1, 17, {0, 1.06, 0});
  tangle.set("remesh", 0).set("resolution", 0.19);
  tangle->step(0);
  const Filaments filaments = tangle->filaments();
  EXPECT_EQ(filaments.sizes, std::vector<std::int64_t>{16});
  EXPECT_EQ(filaments.points.front().z, 0);
  EXPECT_EQ(filaments.points.back().y, 0);
  EXPECT_NEAR(filaments.points.back().z, std::sin(pi / 16), 1e-12);
}

TEST(Remeshing, KeepsARingRoundAtAnyResolution) {
  for (const double spacing : {0.013, 0.5}) {
    TestTangle tangle;
    tangle.add(ring(1), 64).set("resolution", spacing);
    tangle->step(0);
    const std::vector<Vec3> points = tangle->filaments().points;
    for (std::size_t i = 0; i < points.size(); ++i) {
      EXPECT_NEAR(norm(points[i]), 1, spacing < 0.1 ? 1e-8 : 1e-3);
      EXPECT_NEAR(norm(points[(i + 1) % points.size()] - points[i]) / spacing, 1.1, 0.4);
    }
  }
}

TEST(Thinning, LeavesNoLongChordsHoweverFineTheLineWas) {
  const Communicator& ranks = world()->communicator();
  const Domain domain({periodic, periodic, periodic});
  for (const double spacing : {0.69, 0.34, 0.2, 0.05}) {
    constexpr int points = 2000;
    const double coarse = 1 / (spacing * points);
    const Filaments line = make_line(ranks, domain, {"z", {0, 0, 0}, 0, 0}, {points, 0});
    Network network(*world(), domain, link_filaments(*world(), domain, line, 0), points,
                    Orb(ranks.size()));
    thin_out(network, coarse);
    const Nodes nodes = all_nodes(network);
    for (const auto& [id, node] : nodes) {
      // From 0.7 to three times that.
      EXPECT_NEAR(norm(chord_of(domain, nodes, node)) / coarse, 1.4, 0.7 + 1e-9) << spacing;
    }
  }
}

/// What a step leaves must be fit for adding, for reading and for other boundaries.
void expect_fit_for_reuse(TestTangle& tangle) {
  const Filaments left = tangle->filaments();
  const Domain domain(tangle->keys());
  EXPECT_EQ(link_filaments(*world(), domain, left, 0).size(), left.points.size());
  std::vector<FilePoint> rows(left.points.size());
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = {left.points[i], 1};
  FilamentBuilder builder("line.csv", domain, {.is_hand_made = true});
  builder.add(rows);
  const Filaments read = builder.take();
  EXPECT_EQ(read.sizes, left.sizes);
  EXPECT_EQ(read.wraps, left.wraps);
  tangle.set("length_x", 2.0);
  tangle->step(1e-3);
  EXPECT_LT(largest_difference(tangle->filaments().points, left.points), 1e-6);
}

TEST(Remeshing, KeepsTheWrapsOfAFineLineAtTheCoarsestResolution) {
  std::int64_t fewest = fewest_closed_points;
  for (int points = 8; points < 400; points += 13) {
    TestTangle tangle;
    tangle.in_unit_cube().set("resolution", 0.2).set("method", "local");
    tangle.add([](double t) { return Vec3{0.5, 0.5, t / (2 * pi)}; }, points, {0, 0, 1});
    tangle->step(0);
    ASSERT_EQ(tangle.count("filaments"), 1) << points;
    EXPECT_EQ(tangle->filaments().wraps[0], (std::array{0, 0, 1})) << points;
    EXPECT_NEAR(tangle["length"], 1, 1e-12) << points;
    fewest = std::min(fewest, tangle.count("points"));
    expect_fit_for_reuse(tangle);
  }
  EXPECT_LT(fewest, fewest_closed_points);
}

TEST(Remeshing, LeavesALineAcrossANarrowGapFitForReuse) {
  for (const double gap : {0.1, 0.3, 0.4}) {
    TestTangle tangle;
    tangle.in_unit_cube().bound('z', "wall", gap).set("resolution", 0.2);
    std::vector<Vec3> line(9);
    for (int j = 0; j < 9; ++j) line[j] = {0.5, 0.5, gap * j / 8};
    tangle.add(line)->step(0);
    ASSERT_EQ(tangle.count("filaments"), 1);
    EXPECT_LT(tangle.count("points"), fewest_attached_points);
    expect_fit_for_reuse(tangle);
  }
}

TEST(SmallLoops, AreRemovedAndAccountedFor) {
  TestTangle tangle;
  tangle.set("alpha", 0.5).add(ring(1), 16);
  tangle->step(2);
  EXPECT_EQ(tangle.count("points"), 0);
  EXPECT_EQ(tangle.count("filaments"), 0);
  EXPECT_EQ(tangle["removed_loops"], 1);
  const double spacing = tangle->keys().real("resolution");
  EXPECT_NEAR(tangle["removed_length"] / spacing, 4.5, 2.5);
  EXPECT_EQ(tangle["energy"], 0);
  EXPECT_EQ(tangle->keys().real("time"), 2);
}

TEST(Threads, DoNotChangeATangle) {
  std::vector<std::vector<Vec3>> results;
  for (const int threads : {1, 3}) {
    const auto context = std::make_shared<Context>();
    context->keys().set("threads", threads);
    TestTangle tangle(context);
    tangle.set("method", "direct");
    tangle->add(make_random_rings(context->communicator(), Domain({open, open, open}), {30, 0.2, 1},
                                  {40, 0}));
    tangle->step(1e-4);
    EXPECT_GT(tangle.count("reconnections"), 0);
    results.push_back(tangle->filaments().points);
  }
  EXPECT_LT(largest_difference(results[0], results[1]), 1e-12);
}

TEST(Velocities, OfADenseTangleAreTheSameOnAnyRanks) {
  const Domain channel({periodic, two_walls, periodic});
  std::vector<std::vector<Vec3>> results;
  for (const auto& context : {world(), std::make_shared<Context>()}) {
    TestTangle tangle(context);
    tangle.in_unit_cube().bound('y', "wall", 1).set("origin_y", -0.3).set("tolerance", 1e-7);
    tangle->add(make_random_rings(context->communicator(), channel, {12, 0.3, 5}, {24, 0}));
    results.push_back(tangle->velocities());
    EXPECT_LT(tangle["imbalance"], 1.05);
  }
  EXPECT_LT(largest_difference(results[0], results[1]), 1e-5);
}

}  // namespace
}  // namespace weft::test

// The solver as an object: its state, its files and its refusals.
#include <fstream>
#include <sstream>

#include "flow_case.h"
#include "io/hdf5_reader.h"

namespace weft::test {
namespace {

using reference::airfoil_mesh;

class EulerObject : public testing::Test {
 protected:
  testing::AssertionResult refused(Status status, std::string_view text,
                                   const std::function<void()>& work) const {
    return fails_with(ranks, status, text, work);
  }

  static Primitive ripples(const Vec3& at) {
    return {
        1 + 0.1 * std::sin(at.x), {0.5, 0.1 * std::cos(at.y), 0}, 0.7 + 0.05 * std::sin(3 * at.y)};
  }

  static double off_ripples(const Vec3& at, const Primitive& q) {
    const Primitive exact = ripples(at);
    return std::abs(q.density - exact.density) + norm(q.velocity - exact.velocity) +
           std::abs(q.pressure - exact.pressure);
  }

  const Communicator& ranks = world()->communicator();
  const ScratchFolder folder{ranks};
  const reference::FlowMesh plain = airfoil_mesh(16);
  FlowCase naca = FlowCase::airfoil(mesh_of(plain), 0.5, 2);
  Euler& flow = naca.flow;
};

TEST_F(EulerObject, KeepsTheBestStateOfASolveThatIsCutShort) {
  EXPECT_NEAR(flow.measure("residual"), 1, 1e-14);
  flow.set_key("max_iterations", 4);
  EXPECT_TRUE(refused(Status::diverged, "in 4 iterations", [&] { flow.solve(); }));
  const double reached = flow.measure("residual");
  EXPECT_LT(reached, 0.2);
  EXPECT_TRUE(refused(Status::diverged, "raise max_iterations", [&] { flow.solve(); }));
  EXPECT_LT(flow.measure("residual"), reached);

  flow.set_key("max_iterations", 100);
  flow.solve();
  EXPECT_LE(flow.measure("residual"), 1e-8);
  flow.solve();
  EXPECT_EQ(flow.keys().integer("iterations"), 0);
}

TEST_F(EulerObject, GivesAnAnswerThatEarlierSolvesDoNotTouch) {
  flow.solve();
  const Vec3 first = naca.forces();
  flow.set_key("mach", 1.5);
  EXPECT_TRUE(refused(Status::bad_state, "has changed since", [&] { flow.measure("lift"); }));
  flow.solve();
  flow.set_key("mach", 0.5);
  flow.solve();
  EXPECT_EQ(naca.forces(), first);
}

TEST_F(EulerObject, SumsThePressureOnTheWalls) {
  // With p = p_inf - y / 1000, the airfoil floats: its area of 0.0822 lies at x = 0.421.
  FlowCase fine = FlowCase::airfoil(mesh_of(airfoil_mesh(64)), 0.5, 30);
  fine.set([](const Vec3& at) { return Primitive{1, {0, 0, 0}, 1 / 1.4 - at.y / 1000}; });
  fine.flow.set_key("reference_area", 8e-3);
  fine.flow.set_key("reference_length", 2.0);
  fine.flow.set_key("moment_x", 1.0);
  fine.expect_forces(0.0822 * Vec3{std::sqrt(0.75), 0.5, (1 - 0.421) / 2}, {5e-4, 5e-4, 5e-4});
}

TEST_F(EulerObject, KeepsItsStateThroughANewGammaAndANewDistribution) {
  naca.set(ripples);
  flow.set_key("gamma", 5.0 / 3);
  EXPECT_LT(naca.largest(off_ripples), 1e-14);
  const double residual = flow.measure("residual");

  naca.mesh->set_key("mapper", "block");
  naca.mesh->set_key("ownership", "cells");
  naca.mesh->distribute();
  EXPECT_LT(naca.largest(off_ripples), 1e-14);
  EXPECT_NEAR(flow.measure("residual"), residual, 1e-12 * residual);

  naca.mesh->set(source_of(airfoil_mesh(12), ranks));
  EXPECT_TRUE(refused(Status::bad_state, "make a new solver", [&] { flow.solve(); }));
}

TEST_F(EulerObject, NoticesOtherCellsOrMarkersOnTheSameNodes) {
  const reference::FlowMesh tube = tube_mesh(4);
  FlowCase vessel = FlowCase::vessel(tube);
  reference::FlowMesh swapped = tube;
  std::swap(swapped.sides[0].corners, swapped.sides[1].corners);
  vessel.mesh->set(source_of(swapped, ranks));
  EXPECT_TRUE(refused(Status::bad_state, "make a new solver", [&] { vessel.flow.step(0.1); }));
  vessel.mesh->set(source_of(tube, ranks));
  vessel.flow.step(0.1);

  reference::FlowMesh hexagon{
      .positions = {{0, 0, 0}, {1, 0, 0}, {2, 1, 0}, {2, 2, 0}, {1, 2, 0}, {0, 1, 0}},
      .corners = {0, 1, 2, 3, 3, 4, 5, 0}};
  FlowCase halves = FlowCase::vessel(hexagon);
  hexagon.corners = {1, 2, 3, 4, 4, 5, 0, 1};
  halves.mesh->set(source_of(hexagon, ranks));
  EXPECT_TRUE(refused(Status::bad_state, "make a new solver", [&] { halves.flow.step(0.1); }));
}

TEST_F(EulerObject, RefusesStepsOnADualCellThatIsInsideOut) {
  FlowCase dart = FlowCase::vessel({.positions = {{0, 0, 0}, {1, 0, 0}, {0.2, 0.2, 0}, {0, 1, 0}},
                                    .corners = {0, 1, 2, 3},
                                    .sides = {{"all", {0, 1, 1, 2, 2, 3, 3, 0}}}});
  EXPECT_TRUE(refused(Status::bad_state, "dual cell of node 2", [&] { dart.flow.step(0.1); }));
  EXPECT_TRUE(refused(Status::bad_state, "dual cell", [&] { dart.flow.measure("stable_dt"); }));
}

TEST_F(EulerObject, StartsAfreshFromAStateWhoseFluxesOverflow) {
  flow.set_key("scheme", "roe");
  flow.set_key("max_iterations", 1);
  naca.set([](const Vec3& at) {
    if (norm(at) > 10) return ripples(at);
    return at.y > 0 ? Primitive{1e60, {0, 0, 0}, 1e60} : Primitive{1e-60, {1e63, 0, 0}, 1e60};
  });
  EXPECT_TRUE(refused(Status::diverged, "in 1 iteration", [&] { flow.solve(); }));
  EXPECT_LT(flow.measure("residual"), 1);
}

TEST_F(EulerObject, RefusesToOpenAVesselWhoseGasIsInPascals) {
  FlowCase tube = FlowCase::vessel(tube_mesh(4));
  tube.set([](const Vec3&) { return Primitive{1.2, {0, 0, 0}, 101325}; });
  tube.flow.step(1e-4);
  tube.flow.set_boundary("right", "outflow");
  EXPECT_TRUE(refused(Status::bad_state, "in those units", [&] { tube.flow.step(1e-4); }));
}

TEST_F(EulerObject, SolvesWithAllNodesOnOneRankAsWithNodesDealtOut) {
  flow.solve();
  const Vec3 expected = naca.forces();
  for (const int parts : {1, ranks.size()}) {
    const auto mesh = mesh_of(plain);
    std::vector<std::int64_t> part(flow.host_nodes());
    for (int i = 0; i < std::ssize(part); ++i) part[i] = i % parts;
    mesh->distribute({}, part);
    FlowCase other = FlowCase::airfoil(mesh, 0.5, 2);
    other.flow.solve();
    other.expect_forces(expected, {1e-6, 1e-6, 1e-6});
  }
}

TEST_F(EulerObject, NamesAFaceWithoutExactlyOneCondition) {
  reference::FlowMesh odd = tube_mesh(4);
  odd.sides.push_back({"again", odd.sides[0].corners});
  odd.sides.push_back({"baffle", {6, 7}});
  FlowCase tube(mesh_of(odd), {{"left", "inflow"}, {"right", "outflow"}, {"top", "wall"}}, 0.5);
  EXPECT_TRUE(refused(Status::bad_state, "its marker \"bottom\"", [&] { tube.flow.solve(); }));
  EXPECT_TRUE(refused(Status::bad_argument, "inside the mesh",
                      [&] { tube.flow.set_boundary("baffle", "wall"); }));
  tube.flow.set_boundary("bottom", "wall");
  tube.flow.set_boundary("again", "farfield");
  EXPECT_TRUE(refused(Status::bad_state, R"(both "left" and "again")", [&] { tube.flow.step(1); }));
  tube.flow.set_boundary("left", "none");
  EXPECT_LT(tube.flow.measure("residual"), 1e-14);

  odd.sides.resize(3);
  FlowCase bare = FlowCase::vessel(odd);
  EXPECT_TRUE(refused(Status::bad_state, "0.5), is on the boundary but in no marker",
                      [&] { bare.flow.step(1); }));
}

TEST_F(EulerObject, RefusesAnInflowThatTheWindMisses) {
  FlowCase tube = FlowCase::vessel(tube_mesh(4));
  tube.flow.set_key("mach", 0.5);
  tube.flow.set_boundary("top", "inflow");
  EXPECT_TRUE(refused(Status::bad_state, "the inflow \"top\"", [&] { tube.flow.solve(); }));
  EXPECT_TRUE(refused(Status::bad_state, "the inflow \"top\"", [&] { tube.flow.step(0.1); }));
  tube.flow.set_key("angle_of_attack", -90.0);
  tube.flow.step(0.1);
}

TEST_F(EulerObject, AddsTheAngleThatAnSu2FileHolds) {
  const std::string path = folder.file("turned.su2");
  if (ranks.rank() == 0) {
    reference::write_su2(plain, path);
    std::ofstream(path, std::ios::app) << "AOA_OFFSET= 1.5\n";
  }
  ranks.agree();
  const auto mesh = std::make_shared<Mesh>(world());
  mesh->read(path);
  FlowCase turned = FlowCase::airfoil(mesh, 0.5, 0.5);
  turned.flow.solve();
  flow.solve();
  turned.expect_forces(naca.forces(), {1e-6, 1e-6, 1e-6});
}

TEST_F(EulerObject, RefusesWhatHasNoMeaning) {
  EXPECT_TRUE(refused(Status::bad_state, "no flow yet", [&] { flow.measure("drag"); }));
  EXPECT_TRUE(refused(Status::bad_argument, "a million", [&] { flow.step(1e9); }));
  EXPECT_TRUE(refused(Status::bad_argument, "backwards", [&] { flow.step(-1); }));
  naca.set([](const Vec3&) { return Primitive{1.2, {170, 0, 0}, 101325}; });
  EXPECT_TRUE(refused(Status::bad_state, "in those units", [&] { flow.solve(); }));
  EXPECT_TRUE(refused(Status::bad_state, "in those units", [&] { flow.step(1e-9); }));
  EXPECT_TRUE(refused(Status::bad_state, "in those units", [&] { flow.measure("lift"); }));
  naca.set(ripples);
  flow.set_key("mach", 0.0);
  EXPECT_TRUE(refused(Status::bad_state, "\"mach\" is 0", [&] { flow.solve(); }));
  EXPECT_TRUE(refused(Status::bad_state, "coefficient", [&] { flow.measure("lift"); }));
  flow.set_boundary("farfield", "wall");
  EXPECT_TRUE(refused(Status::bad_state, "closed vessel", [&] { flow.solve(); }));
  EXPECT_LT(naca.largest(off_ripples), 1e-14);
}

TEST_F(EulerObject, WritesTheWallInTheHostsOrder) {
  naca.set(ripples);
  flow.write(folder.file("wall.csv"));
  std::ifstream file(folder.file("wall.csv"));
  std::string line;
  std::getline(file, line);
  EXPECT_EQ(line, "id,marker,x,y,z,nx,ny,nz,mach,pressure,cp");
  int node = 0;
  for (; std::getline(file, line); ++node) {
    std::ranges::replace(line, ',', ' ');
    std::istringstream fields(line);
    std::array<double, 11> row{};
    for (double& value : row) fields >> value;
    const Vec3& at = plain.positions.at(node);
    const Vec3 along = plain.positions[(node + 1) % 16] - plain.positions[(node + 15) % 16];
    const Primitive q = ripples(at);
    const std::array<double, 11> expected{
        1.0 * node,
        0,
        at.x,
        at.y,
        0,
        -along.y / 2,
        along.x / 2,
        0,
        norm(q.velocity) / std::sqrt(1.4 * q.pressure / q.density),
        q.pressure,
        8 * (q.pressure - 1 / 1.4)};
    for (std::size_t k = 0; k < row.size(); ++k) EXPECT_NEAR(row[k], expected[k], 1e-14) << line;
  }
  EXPECT_EQ(node, 16);
}

#if WEFT_WITH_HDF5
TEST_F(EulerObject, WritesItsFieldForVtk) {
  naca.set(ripples);
  flow.write(folder.file("field.vtkhdf"));
  const Hdf5Reader file(folder.file("field.vtkhdf"));
  const std::size_t n = plain.positions.size();
  std::vector<double> densities(n);
  std::vector<double> pressures(n);
  std::vector<double> machs(n);
  std::vector<Vec3> velocities(n);
  file.read("/VTKHDF/PointData/density", 0, std::span(densities));
  file.read("/VTKHDF/PointData/pressure", 0, std::span(pressures));
  file.read("/VTKHDF/PointData/mach", 0, std::span(machs));
  file.read("/VTKHDF/PointData/velocity", 0, std::span(&velocities[0].x, 3 * n));
  for (std::size_t i = 0; i < n; ++i) {
    EXPECT_LT(off_ripples(plain.positions[i], {densities[i], velocities[i], pressures[i]}), 1e-14);
    EXPECT_NEAR(machs[i], norm(velocities[i]) / std::sqrt(1.4 * pressures[i] / densities[i]),
                1e-14);
  }
}

TEST_F(EulerObject, RestartsBitForBitAndOnOtherRanks) {
  const std::string path = folder.file("state.h5");
  flow.step(0.01);
  flow.save(path);
  FlowCase loaded(mesh_of(plain), {});
  FlowCase alone(mesh_of(plain, std::make_shared<Context>()), {});
  loaded.flow.load(path);
  alone.flow.load(path);
  for (Euler* each : {&flow, &loaded.flow, &alone.flow}) each->step(0.01);
  EXPECT_EQ(loaded.forces(), naca.forces());
  EXPECT_EQ(loaded.flow.keys().real("time"), 0.02);
  alone.expect_forces(naca.forces(), {1e-12, 1e-12, 1e-12});
  EXPECT_NEAR(alone.flow.measure("residual"), flow.measure("residual"), 1e-12);
}

TEST_F(EulerObject, CheckpointsKnowTheirMeshAndWhetherTheirFlowIsCurrent) {
  const std::string path = folder.file("state.h5");
  flow.save(path);
  flow.step(1e-3);
  flow.load(path);
  EXPECT_TRUE(refused(Status::bad_state, "no flow yet", [&] { flow.measure("lift"); }));

  flow.step(1e-3);
  flow.set_key("mach", 0.7);
  flow.save(path);
  flow.load(path);
  EXPECT_TRUE(refused(Status::bad_state, "has changed since", [&] { flow.measure("lift"); }));

  reference::FlowMesh moved = plain;
  moved.positions.back().x += 1;
  FlowCase other = FlowCase::airfoil(mesh_of(moved), 0.3, 0);
  EXPECT_TRUE(refused(Status::bad_file, "another mesh", [&] { other.flow.load(path); }));
  EXPECT_EQ(other.flow.keys().real("mach"), 0.3);

  MeshSource turned = source_of(plain, ranks);
  turned.angle_offset = 1.5;
  naca.mesh->set(turned);
  EXPECT_TRUE(refused(Status::bad_file, "AOA_OFFSET= 0, but", [&] { flow.load(path); }));
}
#endif

}  // namespace
}  // namespace weft::test

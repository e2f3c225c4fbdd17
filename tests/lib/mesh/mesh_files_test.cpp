#include <bit>
#include <cctype>

#include "io/input_files.h"
#include "mesh/mesh.h"

namespace weft::test {
namespace {

using Markers = std::vector<std::pair<std::string, std::int64_t>>;

struct Facts {
  std::int64_t nodes, cells, edges;
  double volume;
  Markers markers;
};

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

/// With a byte-order mark, CRLF, blank lines, tabs and keywords in lower case, but the same names.
std::string untidied(const std::string& text) {
  std::string result = "\xef\xbb\xbf\r\n";
  std::istringstream lines(replaced(text, "\r", ""));
  for (std::string line; std::getline(lines, line);) {
    const std::size_t name = std::min({line.find('='), line.find('"'), line.size()});
    for (std::size_t i = 0; i < name; ++i) {
      line[i] = line[i] == ' ' ? '\t' : static_cast<char>(std::tolower(line[i]));
    }
    result += " " + line + "\t\r\n\r\n";
  }
  return result;
}

/// A square of two triangles beside a quadrilateral, and a node that none has.
const std::string su2 =
    "% two squares\nNDIME= 2\nNELEM= 3\n5 0 1 4 0\n5 0 3 4 1\n9 1 2 5 4 2\nNPOIN= 7\n0 0 0\n1 0 1\n"
    "2 0 2\n0 1 3\n1 1 4\n2 1 5\n9 9 6\nNMARK= 1\nMARKER_TAG= floor\nMARKER_ELEMS= 2\n3 0 1\n3 2 "
    "1\n";
const std::string names = "$PhysicalNames\n1\n1 5 \"floor\"\n$EndPhysicalNames\n";
const std::string gmsh_2 =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + names +
    "$Nodes\n7\n1 0 0 0\n2 1 0 0\n3 2 0 0\n4 0 1 0\n5 1 1 0\n60 2 1 0\n7 9 9 9\n$EndNodes\n"
    "$Elements\n6\n1 1 2 5 1 1 2\n2 1 2 5 1 3 2\n3 2 2 1 1 1 2 5\n4 2 2 1 1 1 4 5\n"
    "5 3 2 1 1 2 3 60 5\n6 2 2 2 1 1 2 5\n$EndElements\n";
const std::string gmsh_4 =
    "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n" + names +
    "$Entities\n0 1 1 0\n1 0 0 0 2 0 0 1 -5 0\n1 0 0 0 2 1 0 0 0\n$EndEntities\n"
    "$Nodes\n2 7 1 60\n1 1 0 3\n1\n2\n3\n0 0 0\n1 0 0\n2 0 0\n2 1 0 4\n4\n5\n60\n7\n0 1 0\n1 1 0\n"
    "2 1 0\n9 9 9\n$EndNodes\n$Elements\n3 5 1 5\n1 1 1 2\n1 1 2\n2 3 2\n2 1 2 2\n3 1 2 5\n4 1 4 "
    "5\n"
    "2 1 3 1\n5 2 3 60 5\n$EndElements\n";
const Facts two_squares{6, 3, 8, 2, {{"floor", 2}}};

/// The same mesh in version 2.2, binary, in either order of bytes.
std::string gmsh_binary(bool swapped, std::int32_t triangles = 2) {
  std::string bytes;
  const auto put = [&](auto... numbers) {
    const auto one = [&](auto number) {
      auto letters = std::bit_cast<std::array<char, sizeof number>>(number);
      if (swapped) std::ranges::reverse(letters);
      bytes.append(letters.data(), letters.size());
    };
    (one(numbers), ...);
  };
  bytes += "$MeshFormat\n2.2 1 8\n";
  put(1);
  bytes += "\n$EndMeshFormat\n" + names + "$Other\n\x01\x02\n$EndOther\n$Nodes\n6\n";
  for (int i = 0; i < 6; ++i) put(i + 1, 1.0 * (i % 3), i < 3 ? 0.0 : 1.0, 0.0);
  bytes += "\n$EndNodes\n$Elements\n5\n";
  put(1, 2, 1, 1, 5, 1, 2, 2, 5, 3, 2);
  put(2, triangles, 0, 3, 1, 2, 5, 4, 1, 4, 5);
  put(3, 1, 2, 5, 1, 1, 2, 3, 6, 5);
  return bytes + "\n$EndElements\n";
}

class MeshFiles : public InputFiles {
 protected:
  void expect_facts(const std::string& file, const Facts& facts) {
    SCOPED_TRACE(file);
    ranks.together([&] { mesh.read(file); });
    EXPECT_EQ(mesh.keys().integer("nodes"), facts.nodes);
    EXPECT_EQ(mesh.keys().integer("host_nodes"), my_share(facts.nodes).size());
    EXPECT_EQ(mesh.keys().integer("cells"), facts.cells);
    EXPECT_EQ(mesh.keys().integer("edges"), facts.edges);
    EXPECT_NEAR(mesh.measure("volume"), facts.volume, 5e-9 * facts.volume);
    Markers markers;
    for (const Marker& marker : mesh.local()->markers) {
      markers.emplace_back(marker.name, marker.total);
    }
    Markers expected = facts.markers;
    std::ranges::sort(markers);
    std::ranges::sort(expected);
    EXPECT_EQ(markers, expected);
  }

  void expect_refusal(const std::string& bytes, std::string_view name, std::string_view text) {
    const std::string file = write(bytes, name);
    EXPECT_TRUE(refused(text, [&] { mesh.read(file); }));
  }

  Mesh mesh{world()};
};

TEST_F(MeshFiles, ReadAlikeHoweverTheyWereSaved) {
  for (const auto& [text, name] : {std::pair(su2, "a.su2"), {gmsh_2, "b.msh"}, {gmsh_4, "c.MSH"}}) {
    expect_facts(write(text, name), two_squares);
    expect_facts(write(untidied(text), name), two_squares);
    expect_facts(write(text.substr(0, text.size() - 1), name), two_squares);
  }
  expect_facts(write(gmsh_binary(false), "little.msh"), two_squares);
  expect_facts(write(gmsh_binary(true), "big.msh"), two_squares);
}

TEST_F(MeshFiles, AreRefusedWhereverTheyAreCut) {
  const std::size_t step = ranks.size() == 1 ? 1 : 23;
  for (const auto& [text, name] : {std::pair(su2, "a.su2"),
                                   {gmsh_2, "b.msh"},
                                   {gmsh_4, "c.msh"},
                                   {gmsh_binary(false), "d.msh"}}) {
    for (std::size_t size = 0; size + 1 < text.size(); size += step) {
      expect_refusal(text.substr(0, size), name, name);
    }
  }
}

TEST_F(MeshFiles, Su2FaultsAreNamedByLine) {
  const auto refuses = [&](std::string_view from, std::string_view to, std::string_view text) {
    expect_refusal(replaced(su2, from, to), "a.su2", text);
  };
  expect_facts(write(su2, "good.su2"), two_squares);
  refuses("5 0 3 4", "5 0 3 7", "line 5: the element names node 7, but the file has 7 nodes");
  refuses("5 0 3 4", "5 0 1 2", "line 5: cell 1 (a triangle on the nodes 0, 1 and 2) is flat");
  refuses("0 1 3\n", "0 1.8e-307 3\n", "cell 1 (a triangle on the nodes 0, 3 and 4) is flat");
  refuses("5 0 3 4", "5 0 1 3", "line 5: cell 1 overlaps cell 0 (line 4)");
  refuses("5 0 3 4", "212 0 3 4", "line 5: the element's type is 212, which is of high order");
  refuses("5 0 3 4 1", "10 0 3 4 1", "line 5: a tetrahedron cannot be a cell");
  refuses("NELEM= 3", "NELEM= 999999999999", "line 3: the count is 999999999999, but 3 lines");
  refuses("NPOIN= 7", "NPOIN= -7", "line 7: the count is -7");
  refuses("2 0 2", "2 nan 2", "line 10: y is \"nan\", which is not a finite number");
  refuses("2 0 2", "2 1e200 2", "line 10: node 2 lies more than");
  refuses("3 2 1", "3 2 0", "line 19: \"floor\" has a face with the nodes 2 and 0, but no cell");
  refuses("3 2 1\n", "", "line 17: the count is 2, but 1 line follows; the count is wrong, or");
  refuses("floor", "SEND_RECEIVE", "line 16: SEND_RECEIVE");
  refuses("NDIME= 2", "NDIME= 2\nAOS_OFFSET= 2", "line 3: AOS_OFFSET");
  EXPECT_EQ(mesh.keys().integer("nodes"), 6);
}

TEST_F(MeshFiles, GmshFaultsAreNamedByLine) {
  const auto refuses = [&](const std::string& good, std::string_view from, std::string_view to,
                           std::string_view text) {
    expect_refusal(replaced(good, from, to), "b.msh", text);
  };
  refuses(gmsh_2, "1 1 4 5", "1 1 4 6", "line 23: cell 4 names node 6, but there is no node");
  refuses(gmsh_2, "$Nodes\n7", "$Nodes\n7000000000", "line 9: the count is 7000000000, but");
  refuses(gmsh_2, "4 2 2 1 1", "4 21 2 1 1", "line 23: the element type 21");
  refuses(gmsh_2, "60 2 1 0", "60 2 1 1", "add a Physical Volume");
  refuses(gmsh_2, "2.2 0", "4 0", "line 2: the format's version is 4");
  refuses(gmsh_4, "4 1 4 5", "4 1 2 3",
          "line 39: cell 4 (a triangle on the nodes 1, 2 and 3) is flat");
  refuses(gmsh_4, "2 1 0 4", "2 1 0 4000000000", "line 22: the block's count is 4000000000");
  refuses(gmsh_4, "2 7 1 60", "2 8 1 60", "line 14: the count is 8, but the section has 7");
  refuses(gmsh_4, "0 1 1 0", "0 1 999999999999 0", "line 11: the line ends where");
  expect_refusal(gmsh_binary(false, 2'000'000'000), "d.msh", "2000000000 items of 16 bytes");
}

/// The parts for 1 to `count`, end to end.
template <class Part>
std::string numbered(int count, const Part& part) {
  std::string text;
  for (int i = 1; i <= count; ++i) text += part(i);
  return text;
}

TEST_F(MeshFiles, MarkersHaveLimits) {
  const auto with_markers = [](int count, std::string_view faces) {
    const auto marker = [&](int i) { return format("MARKER_TAG= {}\nMARKER_ELEMS= {}", i, faces); };
    return replaced(su2, "NMARK= 1", format("NMARK= {}", count + 1)) + numbered(count, marker);
  };
  expect_refusal(with_markers(16384, "0\n"), "a.su2", "line 15: NMARK is 16385, which passes");
  expect_refusal(with_markers(100, "1\n3 0 1\n"), "a.su2", "a face has 101 markers, which passes");
  mesh.read(write(with_markers(99, "1\n3 0 1\n"), "a.su2"));
  EXPECT_EQ(mesh.keys().integer("markers"), 100);

  const std::string groups = numbered(101, [](int i) { return format(" {}", i); });
  expect_refusal(replaced(gmsh_4, "1 -5", "101" + groups), "c.msh", "is in 101 groups");
  const std::string faces = numbered(16385, [](int i) { return format("1 1 1 {} 1 2\n", i); });
  expect_refusal(replaced(gmsh_2, "$Elements\n6\n", "$Elements\n16391\n" + faces), "b.msh",
                 "in 16385 physical groups");
}

TEST_F(MeshFiles, BinaryGmshMayHaveLongSectionsButNoLongLines) {
  const std::string good = gmsh_binary(false);
  const std::size_t other = good.find("\x01\x02");
  // The section's end lies before, across and after the edge of the reader's window.
  for (const std::size_t end : {65527, 65528, 65535, 65536}) {
    expect_facts(write(replaced(good, "\x01\x02\n", std::string(end - other, '$')), "d.msh"),
                 two_squares);
  }
  const std::string blank_lines = numbered(5000, [](int) { return " \n"; });
  expect_facts(write(replaced(good, "$Nodes", blank_lines + "$Nodes"), "d.msh"), two_squares);
  expect_refusal(replaced(good, "floor", std::string(4096, 'a')), "d.msh", "limit of 4096 bytes");
}

TEST_F(MeshFiles, TheKeyPicksAZone) {
  const std::string zones = "NZONE= 2\nIZONE= 1\n" + replaced(su2, "floor", "other") +
                            "IZONE= 2\nAOA_OFFSET= 1.5\n" + su2;
  expect_refusal(zones, "a.su2", "line 1: the file has 2 zones");
  mesh.set_key("zone", std::int64_t{3});
  expect_refusal(zones, "a.su2", "the key zone is 3, but the file has only 2");
  mesh.set_key("zone", std::int64_t{2});
  expect_facts(path("a.su2"), two_squares);
  EXPECT_EQ(mesh.angle_offset(), 1.5);
}

/// From an independent reader.
std::vector<std::pair<std::string, Facts>> published_files() {
  const Facts naca{5233, 10216, 15449, 1253.2505, {{"airfoil", 200}, {"farfield", 50}}};
  const Facts box{214, 499, 900, 3, {{"lower wall", 35}, {"7", 244}}};
  const Facts disc{60, 97, 156, 3.094929331, {{"rim", 21}}};
  return {
      {"mesh_NACA0012_inv.su2", naca},
      {"mesh_NACA0012_inv_FFD.su2", naca},
      {"mesh_wedge_inv.su2",
       {3750,
        3626,
        7375,
        1.41183651,
        {{"inlet", 49}, {"lower", 74}, {"outlet", 49}, {"upper", 74}}}},
      {"blunt_91.su2", {3185, 3060, 6244, 1.722106325, {{"far", 158}, {"wall", 90}}}},
      {"n0012_113-33.su2", {3704, 3584, 7288, 875484.3579, {{"airfoil", 64}, {"farfield", 176}}}},
      {"slice_2syms.su2",
       {5652,
        8454,
        21078,
        104.4076567,
        {{"wall", 60}, {"farfield", 138}, {"symmetry_left", 2818}, {"symmetry_right", 2818}}}},
      {"meshBeam_2d.su2",
       {689, 624, 1312, 3, {{"left", 12}, {"lower", 52}, {"right", 12}, {"upper", 52}}}},
      {"annulus.msh", {60, 98, 158, 0.7352671039, {{"exter", 15}, {"inter", 7}}}},
      {"beams.msh", {289, 851, 1344, 0.12, {{"fixed", 8}}}},
      {"cylinder_stokes.msh", {171, 293, 463, 48.45047094, {}}},
      {"interface.msh", {102, 170, 271, 1, {{"interfacee", 8}}}},
      {"mixedtriquad.msh", {56, 52, 107, 0.3864440765, {{"boundary", 22}}}},
      {"quadratic_quad.msh", {261, 237, 497, 0.7829582323, {}}},
      {"quadratic_sphere_tet.msh", {214, 722, 1096, 0.5053970589, {}}},
      {"tagged_gmsh4.msh", {55, 80, 134, 0.55, {{"tagged", 8}, {"test", 8}}}},
      {"couette-flow.msh",
       {55,
        47,
        101,
        2,
        {{"periodic_0_r", 4}, {"periodic_0_l", 4}, {"bcwalllower", 8}, {"bcwallupper", 8}}}},
      {"box_22.msh", box},
      {"box_22_binary.msh", box},
      {"box_22_serendipity.msh", box},
      {"box_41.msh", box},
      {"box_41_binary.msh", box},
      {"box_41_order2.msh", box},
      {"box_gmsh.su2", {214, 499, 900, 3, {{"lower_wall", 35}, {"PhysicalSurface7", 244}}}},
      {"disc_22_parametric.msh", disc},
      {"disc_41_parametric.msh", disc},
      {"disc_partitioned.msh", disc},
      {"disc_no_groups.msh", {60, 97, 156, 3.094929331, {}}},
  };
}

TEST_F(MeshFiles, OfOtherProgramsHaveTheirKnownCounts) {
  const auto data = test_data("mesh");
  if (!data) GTEST_SKIP() << "WEFT_TEST_DATA has no folder mesh";
  for (const auto& [name, facts] : published_files()) {
    expect_facts(*data / name, facts);
    const std::string bytes = contents(*data / name);
    if (bytes.find('\0') == std::string::npos) expect_facts(write(untidied(bytes), name), facts);
    expect_refusal(bytes.substr(0, bytes.size() / 3), name, "cut short");
  }
  for (const auto& [name, text] : {std::pair("mesh_poiseuille_periodic.su2", "SEND_RECEIVE"),
                                   {"uniform_flow_zones.su2", "has 2 zones"},
                                   {"disc_no_cells.msh", "add a Physical Surface"}}) {
    expect_refusal(contents(*data / name), name, text);
  }
  mesh.set_key("zone", std::int64_t{2});
  mesh.read(*data / "uniform_flow_zones.su2");
  EXPECT_EQ(mesh.keys().integer("cells"), 858);
}

}  // namespace
}  // namespace weft::test

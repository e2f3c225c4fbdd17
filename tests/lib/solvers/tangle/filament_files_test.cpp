// The other codes' files are made here, by the layouts that their writers have.
#include <cmath>
#include <cstring>

#include "io/hdf5_reader.h"
#include "io/hdf5_writer.h"
#include "io/input_files.h"
#include "solvers/tangle/read_filaments.h"
#include "solvers/tangle/shapes.h"
#include "solvers/tangle/write_filaments.h"

#if WEFT_WITH_HDF5
#include <hdf5.h>
#endif

namespace weft::test {
namespace {

const Communicator alone;
constexpr DomainAxis periodic{Boundary::periodic, -0.5, 1};

Domain cube() { return Domain({periodic, periodic, periodic}); }
Domain channel() { return Domain({periodic, {Boundary::wall, -0.5, 1}, periodic}); }

void append(Filaments& all, const Filaments& more) {
  all.sizes.insert(all.sizes.end(), more.sizes.begin(), more.sizes.end());
  all.wraps.insert(all.wraps.end(), more.wraps.begin(), more.wraps.end());
  all.points.insert(all.points.end(), more.points.begin(), more.points.end());
}

/// A line that wraps backwards along z, or from wall to wall; a long ring about a corner of the
/// box, which spans the rows of several ranks; and a small ring.
Filaments sample(const Domain& domain) {
  const bool walls = domain.has_walls();
  Filaments all = make_line(alone, domain, {walls ? "y" : "-z", {0.48, 0, 0}, 0.05, 1}, {12, 0});
  append(all, make_ring(alone, {{0.45, walls ? 0 : 0.45, 0.45}, {1, 2, 3}, 0.2}, {60, 0}));
  append(all, make_ring(alone, {{0, 0, 0}, {0, 1, 0}, 0.1}, {7, 0}));
  return all;
}

std::vector<std::vector<Vec3>> lines_of(const Filaments& filaments) {
  std::vector<std::vector<Vec3>> lines;
  auto point = filaments.points.begin();
  for (const std::int64_t size : filaments.sizes) {
    lines.emplace_back(point, point + size);
    point += size;
  }
  return lines;
}

/// The lines with the point that closes each, which lies a period on if it wraps.
std::vector<std::vector<Vec3>> closed_lines_of(const Filaments& filaments) {
  auto lines = lines_of(filaments);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    Vec3 closing = lines[i].front();
    for (int axis = 0; axis < 3; ++axis) closing[axis] += filaments.wraps[i][axis];
    lines[i].push_back(closing);
  }
  return lines;
}

class FilamentFiles : public InputFiles {
 protected:
  /// The ranks together must get `expected` in order, each filament in any period.
  void expect_reads(const std::string& file, const Domain& domain, const Filaments& expected,
                    double tolerance = 1e-14) const {
    const Filaments found = read_filaments(*world(), file, domain);
    const auto starts = ranks.offsets(std::ssize(found.sizes));
    ASSERT_EQ(starts.back(), std::ssize(expected.sizes));
    const auto all_lines = lines_of(expected);
    const auto lines = lines_of(found);
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const std::size_t index = starts[ranks.rank()] + i;
      ASSERT_EQ(lines[i].size(), all_lines[index].size());
      EXPECT_EQ(found.wraps[i], expected.wraps[index]);
      const Vec3 apart = lines[i][0] - all_lines[index][0];
      const Vec3 periods = apart - domain.nearest_image(apart);
      for (std::size_t j = 0; j < lines[i].size(); ++j) {
        EXPECT_LE(norm(lines[i][j] - periods - all_lines[index][j]), tolerance) << index;
      }
    }
  }

  testing::AssertionResult refuses(const std::string& file, const Domain& domain,
                                   std::string_view cause) const {
    return refused(cause, [&] { read_filaments(*world(), file, domain); });
  }

  /// The last rank writes them all. Velocity and curvature vary along the lines with y.
  std::string save(std::string_view name, const Domain& domain, const Filaments& all) const {
    const Filaments mine = ranks.rank() == ranks.size() - 1 ? all : Filaments{};
    return save_shares(name, domain, mine);
  }

  std::string save_shares(std::string_view name, const Domain& domain,
                          const Filaments& mine) const {
    std::vector<Vec3> velocities;
    std::vector<double> curvatures;
    for (const Vec3& point : mine.points) {
      velocities.push_back({point.y, 1, 2});
      curvatures.push_back(3 * point.y);
    }
    write_filaments(*world(), path(name), domain, 0.25, mine, velocities, curvatures);
    return path(name);
  }
};

constexpr std::string_view hexagon = "2,0,0\n1,2,0\n-1,2,0\n-2,0,0\n-1,-2,0\n1,-2,0\n";

TEST_F(FilamentFiles, OurTableReadsBackExactly) {
  for (const Domain& domain : {cube(), channel()}) {
    expect_reads(save("lines.csv", domain, sample(domain)), domain, sample(domain), 0);
  }
  const Filaments ring = make_ring(alone, {{0, 0.5, 0}, {0, 0, 1}, 1}, {6, 0});
  EXPECT_TRUE(contents(save("ring.csv", Domain(), ring))
                  .starts_with("filament,x,y,z,vx,vy,vz,curvature\n0,1,0.5,0,0.5,1,2,1.5\n"));
}

TEST_F(FilamentFiles, ATableOfPositionsIsOneFilamentThatMayRepeatItsStart) {
  const Filaments expected{
      {6}, {{0, 0, 0}}, {{2, 0, 0}, {1, 2, 0}, {-1, 2, 0}, {-2, 0, 0}, {-1, -2, 0}, {1, -2, 0}}};
  expect_reads(write(std::string(hexagon)), Domain(), expected, 0);
  expect_reads(write(format("X (m),Y (m),Z (m)\r\n{}2,0,0", hexagon)), Domain(), expected, 0);
}

TEST_F(FilamentFiles, FaultsOfATableAreNamedByLine) {
  const Domain open;
  EXPECT_TRUE(refuses(write("x,y,z\n0,0,0\n1,0,0\n0,1,0\n"), open,
                      "line 2: the filament that starts here has 3 points"));
  EXPECT_TRUE(refuses(write(format("{}1,-2,0\n", hexagon)), open, "line 6: point 6 of the"));
  EXPECT_TRUE(refuses(write(std::string(hexagon)), Domain({{{}, {Boundary::wall, -1, 0}, {}}}),
                      "line 5: the point has y = -2, which is outside the wall at -1"));
  EXPECT_TRUE(refuses(save("wraps.csv", cube(), sample(cube())), open,
                      "line 13: the filament jumps by 0.917 from here to its first point"));
  EXPECT_TRUE(refuses(path("absent.csv"), open, "absent.csv"));
  EXPECT_TRUE(refuses(write(format("{}1e308,0,0\n-1e308,0,0\n", hexagon)), open,
                      "line 7: the point has x = 1e+308, which passes the limit of 1e+50"));
  EXPECT_TRUE(refuses(write(format("{}0,3e9,0\n", hexagon)), cube(),
                      "line 7: the point has y = 3000000000, which is over 1e+08 periods"));
}

std::string vortex_pasta_text(const Filaments& filaments) {
  std::string text;
  for (const auto& line : closed_lines_of(filaments)) {
    for (const Vec3& point : line) text += format("{:#}\t{:#}\t{:#}\t", point.x, point.y, point.z);
    text += '\n';
  }
  return text;
}

TEST_F(FilamentFiles, ReadsTheTextOfVortexPasta) {
  std::string text = vortex_pasta_text(sample(cube()));
  expect_reads(write(text), cube(), sample(cube()), 0);
  EXPECT_TRUE(refuses(write(text), Domain(), "line 1: the filament's last point must repeat"));
  const DomainAxis nearly{Boundary::periodic, 0, 1.001};
  EXPECT_TRUE(refuses(write(text), Domain({periodic, periodic, nearly}), "(0, 0, -1) from it"));
  EXPECT_TRUE(refuses(write(text + "1\t2\t3\t4"), cube(), "line 4: the line has 4 numbers"));
  EXPECT_TRUE(refuses(write(text + "1\tNaN\t3\n"), cube(), "line 4: y of point 1 is \"NaN\""));
  EXPECT_TRUE(refuses(write(text + "\"1\t2\t3\n"), cube(), "line 4: a quote is not closed"));
  expect_reads(write(text + "''\n"), cube(), sample(cube()), 0);
  std::ranges::replace(text, '\t', ',');
  expect_reads(write("Run 7\r\n# x y z of each point\r\n\r\n" + text), cube(), sample(cube()), 0);
}

/// An attached line is listed from its middle to its end, and then backwards to its start.
std::string openvort_text(const Domain& domain, const Filaments& filaments, std::string_view tail) {
  std::string text;
  int first = 0, filament = 0;
  for (const auto& line : lines_of(filaments)) {
    const int size = static_cast<int>(line.size());
    const bool attached = ends_on_walls(domain, line);
    const int start = attached ? size / 2 : 0;
    const auto index = [&](int i) {
      return attached && (i < 0 || i == size) ? -1 : 500 - first - (i + size) % size;
    };
    for (int row = 0; row < size; ++row) {
      const int i = row < size - start ? start + row : size - 1 - row;
      const Vec3 p = 100 * domain.fold(line[i]);
      text += format("{}\t{:.15g}\t{:.15g}\t{:.15g}\t0.1\t0\t0\t0\t1\t0\t0\t0\t5\t{}\t{}\t{}{}\n",
                     filament, p.x, p.y, p.z, index(i), index(i - 1), index(i + 1), tail);
    }
    first += size;
    ++filament;
  }
  return text;
}

TEST_F(FilamentFiles, FollowsTheLinksOfOpenVortInCentimetres) {
  for (const Domain& domain : {cube(), channel()}) {
    for (const char* tail : {"", ".0", "\t0\t-1", "\t0\t-1\t0.25"}) {
      expect_reads(write(openvort_text(domain, sample(domain), tail)), domain, sample(domain));
    }
  }
  std::string text = openvort_text(cube(), sample(cube()), "");
  EXPECT_TRUE(refuses(write(text), Domain(), "from the file's centimetres"));
  text.resize(text.rfind('\n', text.size() - 2) + 1);
  EXPECT_TRUE(refuses(write(text), cube(), "line 78: the next point, 422, is missing"));
  EXPECT_TRUE(refuses(write("# filament x y z index previous next a b c d e f g h i\n"
                            "0 1 2 3 word 0 0 0 0 0 0 0 0 1 1 1\n"),
                      cube(), "line 2: index is \"word\", which is not a number"));
}

/// Every other slot is empty, and each line's points after the first are stored backwards.
std::string qvort_bytes(const Domain& domain, const Filaments& filaments, int extra_arrays) {
  const auto slots = static_cast<std::int32_t>(2 * filaments.points.size());
  std::vector<double> coordinates(3UL * slots);
  std::vector<std::int32_t> successors(slots);
  int first = 0;
  for (const auto& line : lines_of(filaments)) {
    const int size = static_cast<int>(line.size());
    const auto slot = [&](int i) { return 2 * (first + (size - i) % size); };
    for (int i = 0; i < size; ++i) {
      const Vec3 point = 100 * domain.fold(line[i]);
      for (int axis = 0; axis < 3; ++axis) coordinates[axis * slots + slot(i)] = point[axis];
      successors[slot(i)] = 1 + slot(i == size - 1 && ends_on_walls(domain, line) ? i : i + 1);
    }
    first += size;
  }
  std::string bytes;
  const auto put = [&](const void* data, std::size_t size) {
    bytes.append(static_cast<const char*>(data), size);
  };
  const double time = 0.125;
  put(&time, 8);
  put(&slots, 4);
  put(coordinates.data(), 8 * coordinates.size());
  put(successors.data(), 4 * successors.size());
  return bytes + std::string(8UL * slots * extra_arrays, '\0');
}

TEST_F(FilamentFiles, FollowsTheLinksOfQvortInCentimetres) {
  for (const Domain& domain : {cube(), channel()}) {
    for (const int extra_arrays : {0, 2, 11}) {
      expect_reads(write(qvort_bytes(domain, sample(domain), extra_arrays)), domain,
                   sample(domain));
    }
  }
  EXPECT_TRUE(refuses(write(qvort_bytes(channel(), sample(channel()), 0)), cube(),
                      "point 1: the filament that starts here has ends"));
  std::string bytes = qvort_bytes(cube(), sample(cube()), 0);
  EXPECT_TRUE(refuses(write(bytes.substr(0, 999), "var0001.log"), cube(), "it is cut short"));
  for (const auto& [next, cause] : {std::pair(159, "159, is not in the file"),
                                    {2, "2, is an empty slot"},
                                    {1, "1, follows another point too"}}) {
    std::memcpy(&bytes[bytes.size() - 8], &next, 4);
    EXPECT_TRUE(refuses(write(bytes), cube(), format("point 157: its successor, {}", cause)));
  }
}

TEST_F(FilamentFiles, AnotherSolversSmallestLoopsGainPoints) {
  const std::vector<Vec3> corners{{0, 0, 0}, {0.2, 0, 0}, {0.2, 0.1, 0}, {0, 0.1, 0}};
  const std::vector<Vec3> six{corners[0], {0.1, 0, 0},   corners[1],
                              corners[2], {0.1, 0.1, 0}, corners[3]};
  expect_reads(write(qvort_bytes(cube(), {{4}, {{0, 0, 0}}, corners}, 0)), cube(),
               {{6}, {{0, 0, 0}}, six});
}

#if WEFT_WITH_HDF5

template <class Number>
std::vector<Number> whole(const Hdf5Reader& file, const std::string& name) {
  const auto shape = file.shape("/VTKHDF/" + name);
  std::vector<Number> values(shape.size() == 1 ? shape[0] : shape[0] * shape[1]);
  file.read("/VTKHDF/" + name, 0, values);
  return values;
}

TEST_F(FilamentFiles, OurVtkhdfReadsBack) {
  for (const Domain& domain : {cube(), channel()}) {
    expect_reads(save("lines.vtkhdf", domain, sample(domain)), domain, sample(domain));
  }
  EXPECT_TRUE(refuses(path("lines.vtkhdf"), Domain(), "the filament jumps"));
  expect_reads(save("none.vtkhdf", cube(), {}), cube(), {});
}

TEST_F(FilamentFiles, DrawnLinesStayInTheBoxAndKeepTheirWholeLength) {
  const RandomRings rings{.count = 200, .radius = 0.3, .seed = 1};
  const Hdf5Reader file(
      save_shares("rings.vtkhdf", cube(), make_random_rings(ranks, cube(), rings, {6, 0})));
  const auto coordinates = whole<double>(file, "Points");
  const auto velocities = whole<double>(file, "PointData/velocity");
  const auto curvatures = whole<double>(file, "PointData/curvature");
  const auto offsets = whole<std::int64_t>(file, "Offsets");
  const auto list = whole<std::int64_t>(file, "Connectivity");
  const auto point = [&](std::int64_t i) {
    return Vec3{coordinates[3 * list[i]], coordinates[3 * list[i] + 1],
                coordinates[3 * list[i] + 2]};
  };
  double length = 0;
  for (std::size_t cell = 0; cell + 1 < offsets.size(); ++cell) {
    for (auto i = offsets[cell] + 1; i < offsets[cell + 1]; ++i) {
      length += norm(point(i) - point(i - 1));
    }
  }
  EXPECT_NEAR(length, 200 * 6 * 0.3, 1e-10);  // A hexagon's side is its radius.
  for (const double coordinate : coordinates) EXPECT_LE(std::abs(coordinate), 0.5 + 1e-15);
  for (std::size_t i = 0; i < curvatures.size(); ++i) {
    EXPECT_NEAR(std::remainder(velocities[3 * i] - coordinates[3 * i + 1], 1), 0, 1e-14);
    EXPECT_NEAR(curvatures[i], 3 * velocities[3 * i], 1e-14);
  }
  EXPECT_EQ(whole<std::int64_t>(file, "PointData/filament").back(), 199);
  EXPECT_EQ(whole<double>(file, "FieldData/time").at(0), 0.25);
}

/// Two points for each segment, folded into [0, 1), with a new cell at every jump.
struct PastaGrid {
  explicit PastaGrid(const Filaments& filaments) {
    std::int64_t id = 0;
    for (const auto& line : closed_lines_of(filaments)) {
      ++id;
      for (std::size_t i = 0; i < 2 * line.size() - 1; ++i) {
        Vec3 point = 0.5 * (line[i / 2] + line[(i + 1) / 2]);
        for (int axis = 0; axis < 3; ++axis) point[axis] -= std::floor(point[axis]);
        const bool jumps = i == 0 || norm(point - points.back()) > 0.5;
        points.push_back(point);
        if (jumps && i == 2 * line.size() - 2) continue;
        if (jumps) {
          offsets.push_back(std::ssize(connectivity));
          ids.push_back(id);
        }
        connectivity.push_back(std::ssize(points) - 1);
      }
    }
    offsets.push_back(std::ssize(connectivity));
  }

  void write(const std::string& path, const std::string& cells) const {
    const std::vector<double> periods{1, 1, 1};
    const std::vector<Array> arrays{{"/VTKHDF/Points", points},
                                    {"/VTKHDF/Periods", periods},
                                    {"/VTKHDF/CellData/FilamentIds", ids},
                                    {cells + "/Offsets", offsets},
                                    {cells + "/Connectivity", connectivity}};
    write_hdf5(alone, path, arrays, {});
    const int refinement = 2;
    const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
    const hid_t scalar = H5Screate(H5S_SCALAR);
    const hid_t level = H5Dcreate2(file, "/VTKHDF/RefinementLevel", H5T_NATIVE_INT, scalar,
                                   H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    H5Dwrite(level, H5T_NATIVE_INT, H5S_ALL, H5S_ALL, H5P_DEFAULT, &refinement);
    H5Dclose(level);
    H5Sclose(scalar);
    H5Fclose(file);
  }

  std::vector<Vec3> points;
  std::vector<std::int64_t> offsets, connectivity, ids;
};

TEST_F(FilamentFiles, RejoinsThePiecesOfVortexPasta) {
  // This line's closing point lies across the box, so the cells leave it out.
  Filaments all = make_line(alone, Domain({{{Boundary::periodic, 0, 1}, periodic, periodic}}),
                            {"x", {0, 0.3, 0.3}, 0.1, 1}, {8, 0});
  append(all, sample(cube()));
  const PastaGrid grid(all);
  EXPECT_LT(grid.connectivity.size(), grid.points.size());
  for (const char* cells : {"/VTKHDF/Lines", "/VTKHDF"}) {
    prepare([&] { grid.write(path("pasta"), cells); });
    expect_reads(path("pasta"), cube(), all);
  }
  EXPECT_TRUE(refuses(path("pasta"), channel(), "its box has the period 1 along y"));
  prepare([&] { write_hdf5(alone, path("other"), std::vector<Array>{{"/x", grid.ids}}, {}); });
  EXPECT_TRUE(refuses(path("other"), cube(), "holds no filaments"));
}

#endif

}  // namespace
}  // namespace weft::test

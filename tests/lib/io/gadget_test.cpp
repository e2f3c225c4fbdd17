#include "io/gadget.h"

#if WEFT_WITH_HDF5
#include <hdf5.h>
#endif

#include "io/gadget_files.h"
#include "io/input_files.h"

namespace weft::test {
namespace {

class Gadget : public InputFiles {
 protected:
  void expect_particles(const std::string& name, const TestSnapshot& model,
                        const std::vector<int>& types) const {
    const GadgetSnapshot snapshot = read_gadget(ranks, find_gadget_file(name));
    const Share mine = my_share(std::ssize(types));
    EXPECT_EQ(snapshot.time, model.time);
    ASSERT_EQ(std::ssize(snapshot.ids), mine.size());
    for (int i = 0; i < mine.size(); ++i) {
      const int number = static_cast<int>(mine.first) + i;
      EXPECT_EQ(snapshot.types[i], types[number]);
      EXPECT_EQ(snapshot.ids[i], model.id(number));
      EXPECT_EQ(snapshot.masses[i], model.mass(number, types[number]));
      EXPECT_EQ(snapshot.positions[i], TestSnapshot::position(number));
      EXPECT_EQ(snapshot.velocities[i], TestSnapshot::velocity(number));
    }
  }

  testing::AssertionResult refuses(const std::string& name, std::string_view cause,
                                   Status status = Status::bad_file) const {
    return fails_with(ranks, status, cause, [&] { read_gadget(ranks, name); });
  }

  /// The middle one of three pieces is empty.
  static TestSnapshot piece(int number) {
    TestSnapshot model{.totals = {4, 6, 0, 0, 4, 0}, .pieces = 3, .first = number == 0 ? 0 : 7};
    if (number == 1) model.counts = {};
    return model;
  }

  static std::vector<int> types_of_pieces() { return {0, 0, 1, 1, 1, 4, 4, 0, 0, 1, 1, 1, 4, 4}; }
};

TEST_F(Gadget, ReadsEveryBinaryLayout) {
  for (int bits = 0; bits < 16; ++bits) {
    const TestSnapshot model{.swapped = (bits & 1) != 0,
                             .doubles = (bits & 2) != 0,
                             .long_ids = (bits & 4) != 0,
                             .labelled = (bits & 8) != 0};
    const std::string name = write(model.bytes() + model.block("U   ", "later"), "any.csv");
    EXPECT_TRUE(is_gadget_file(name));
    expect_particles(name, model, {0, 0, 1, 1, 1, 4, 4});
  }
  const TestSnapshot lone{.counts = {0, 1, 0, 0, 0, 0}};
  expect_particles(write(lone.bytes()), lone, {1});
}

TEST_F(Gadget, FindsASplitSnapshotFromAnyOfItsNames) {
  for (int i = 0; i < 3; ++i) write(piece(i).bytes(), format("snap.7.{}", i));
  for (const char* name : {"snap.7", "snap.7.0", "snap.7.1", "snap.7.2"}) {
    expect_particles(path(name), piece(0), types_of_pieces());
  }
}

TEST_F(Gadget, RefusesPiecesThatDoNotBelongTogether) {
  EXPECT_TRUE(refuses(write(piece(0).bytes(), "renamed"), "its name has no number from .0 to .2"));
  const std::string name = write(piece(0).bytes(), "snap.0");
  write(piece(1).bytes(), "snap.1");
  EXPECT_TRUE(refuses(name, "snap.2 is missing"));
  TestSnapshot last = piece(2);
  last.time = 2;
  write(last.bytes(), "snap.2");
  EXPECT_TRUE(refuses(name, "differ in the time"));
  last = piece(2);
  last.counts[1] = 1;
  write(last.bytes(), "snap.2");
  EXPECT_TRUE(refuses(name, "a total of 6 particles of type 1, but there are 4"));
}

TEST_F(Gadget, RefusesAFileCutAnywhere) {
  for (const bool labelled : {false, true}) {
    const std::string bytes = TestSnapshot{.labelled = labelled}.bytes();
    for (std::size_t size = 8; size < bytes.size(); size += 7) {
      EXPECT_TRUE(refuses(write(bytes.substr(0, size)), "cut short")) << size;
    }
  }
}

TEST_F(Gadget, RefusesAbsurdHeaders) {
  const TestSnapshot model;
  const auto with = [&](std::size_t offset, std::int32_t value) {
    return write(model.bytes().replace(offset, 4, model.of(value)));
  };
  EXPECT_TRUE(refuses(with(4, INT32_MAX), "numbers as positions, but their block has 84 bytes"));
  EXPECT_TRUE(refuses(with(4, 2 + (1 << 30)), "positions"));  // The length matches, modulo 2^32.
  EXPECT_TRUE(refuses(with(8, -1), "counts -1 particles of type 1"));
  EXPECT_TRUE(refuses(with(128, INT32_MAX), "as the number of files"));
  EXPECT_TRUE(refuses(with(260, 0), "not a record of 256 bytes"));
  EXPECT_TRUE(refuses(write(TestSnapshot{.counts = {}}.bytes()), "has no particles"));
  EXPECT_TRUE(refuses(write(TestSnapshot{.time = 0.25, .redshift = 3}.bytes()), "cosmological",
                      Status::unsupported));
}

#if WEFT_WITH_HDF5

/// Changes a file on rank 0, through HDF5 itself.
void edit_hdf5(const std::string& name, const std::function<void(hid_t)>& edit) {
  world()->communicator().agree();
  world()->communicator().together([&] {
    if (world()->communicator().rank() != 0) return;
    const hid_t file = std::filesystem::exists(name)
                           ? H5Fopen(name.c_str(), H5F_ACC_RDWR, H5P_DEFAULT)
                           : H5Fcreate(name.c_str(), H5F_ACC_EXCL, H5P_DEFAULT, H5P_DEFAULT);
    edit(file);
    H5Fclose(file);
  });
}

void set_attribute(hid_t file, const char* name, hid_t type, std::vector<double> values) {
  const hsize_t size = values.size();
  const hid_t header = H5Gopen2(file, "Header", H5P_DEFAULT);
  const hid_t space = size == 1 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &size, nullptr);
  if (H5Aexists(header, name) > 0) H5Adelete(header, name);
  const hid_t attribute = H5Acreate2(header, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
  H5Awrite(attribute, H5T_NATIVE_DOUBLE, values.data());
  for (const hid_t id : {attribute, space, header}) H5Idec_ref(id);
}

/// In chunks of one row. Without values it is created and left unwritten.
void add_data_set(hid_t file, const std::string& name, hid_t type, std::vector<hsize_t> shape,
                  hid_t memory_type, const void* values) {
  const int rank = static_cast<int>(shape.size());
  const hid_t space = H5Screate_simple(rank, shape.data(), nullptr);
  const hid_t layout = H5Pcreate(H5P_DATASET_CREATE);
  shape[0] = 1;
  if (rank == 2) H5Pset_chunk(layout, rank, shape.data());
  const hid_t set = H5Dcreate2(file, name.c_str(), type, space, H5P_DEFAULT, layout, H5P_DEFAULT);
  if (values != nullptr) H5Dwrite(set, memory_type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values);
  for (const hid_t id : {set, layout, space}) H5Idec_ref(id);
}

void write_hdf5(const std::string& name, const TestSnapshot& model, int types) {
  edit_hdf5(name, [&](hid_t file) {
    H5Gclose(H5Gcreate2(file, "Header", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    const auto per_type = [&](const auto& six) {
      std::vector<double> values(six.begin(), six.end());
      values.resize(types);
      return values;
    };
    set_attribute(file, "NumPart_ThisFile", H5T_STD_I32LE, per_type(model.counts));
    set_attribute(file, "NumPart_Total", H5T_STD_U32LE, per_type(model.totals));
    set_attribute(file, "MassTable", H5T_IEEE_F64LE, per_type(model.masses));
    set_attribute(file, "Time", H5T_IEEE_F64LE, {model.time});
    set_attribute(file, "NumFilesPerSnapshot", H5T_STD_I32LE, {1.0 * model.pieces});
    const hid_t real = model.doubles ? H5T_IEEE_F64BE : H5T_IEEE_F32LE;
    for (int type = 0, number = model.first; type < 6; ++type) {
      const hsize_t count = model.counts[type];
      if (count == 0) continue;
      std::vector<Vec3> positions;
      std::vector<Vec3> velocities;
      std::vector<double> masses;
      std::vector<std::int64_t> ids;
      for (; ids.size() < count; ++number) {
        positions.push_back(TestSnapshot::position(number));
        velocities.push_back(TestSnapshot::velocity(number));
        masses.push_back(model.mass(number, type));
        ids.push_back(model.id(number));
      }
      const std::string group = format("PartType{}/", type);
      H5Gclose(H5Gcreate2(file, group.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
      const hid_t native = H5T_NATIVE_DOUBLE;
      add_data_set(file, group + "Coordinates", real, {count, 3}, native, positions.data());
      add_data_set(file, group + "Velocities", real, {count, 3}, native, velocities.data());
      add_data_set(file, group + "ParticleIDs", model.long_ids ? H5T_STD_U64LE : H5T_STD_U32LE,
                   {count}, H5T_NATIVE_INT64, ids.data());
      if (model.masses[type] != 0) continue;
      add_data_set(file, group + "Masses", real, {count}, native, masses.data());
    }
  });
}

TEST_F(Gadget, ReadsHdf5WithAnyNumberOfTypes) {
  for (const int types : {5, 6, 9}) {
    const TestSnapshot model{.doubles = types == 6, .long_ids = types == 9};
    const std::string name = path(format("types_{}", types));
    write_hdf5(name, model, types);
    EXPECT_TRUE(is_gadget_file(name));
    expect_particles(name, model, {0, 0, 1, 1, 1, 4, 4});
  }
}

TEST_F(Gadget, FindsASplitHdf5SnapshotFromAnyOfItsNames) {
  for (int i = 0; i < 3; ++i) write_hdf5(path(format("snap.{}.hdf5", i)), piece(i), 6);
  for (const char* name : {"snap", "snap.hdf5", "snap.0.hdf5", "snap.2.hdf5"}) {
    expect_particles(path(name), piece(0), types_of_pieces());
  }
}

TEST_F(Gadget, RefusesHdf5ThatContradictsItsHeader) {
  int files = 0;
  const auto edited = [&](const std::function<void(hid_t)>& edit) {
    const std::string name = path(format("edited_{}", files++));
    write_hdf5(name, {.totals = {2, 3, 0, 0, 2, 0}}, 6);
    edit_hdf5(name, edit);
    return name;
  };
  const auto with = [&](const char* attribute, const std::vector<double>& values) {
    return edited([&](hid_t file) { set_attribute(file, attribute, H5T_STD_I64LE, values); });
  };
  EXPECT_TRUE(refuses(with("NumPart_Total_HighWord", {0, 1, 0, 0, 0, 0}), "total of 4294967299"));
  EXPECT_TRUE(refuses(with("NumPart_ThisFile", {2, 4, 0, 0, 2, 0}), "Coordinates is not 4 by 3"));
  EXPECT_TRUE(refuses(with("MassTable", {0, 0, 0, 0, 0, 0}), "/PartType1/Masses is missing"));
  EXPECT_TRUE(refuses(with("MassTable", {0, 1}), "but 2 in MassTable"));
  const std::string hollow = edited([](hid_t file) {
    set_attribute(file, "NumPart_ThisFile", H5T_STD_I64LE, {1e9, 3, 0, 0, 2, 0});
    H5Ldelete(file, "PartType0/Coordinates", H5P_DEFAULT);
    add_data_set(file, "PartType0/Coordinates", H5T_IEEE_F32LE, {1000000000, 3}, 0, nullptr);
  });
  EXPECT_TRUE(refuses(hollow, "Coordinates was created, but its values were not all written"));
  prepare([&] { std::filesystem::resize_file(hollow, 2000); });
  EXPECT_TRUE(refuses(hollow, "cut short"));
}

#else

TEST_F(Gadget, NamesHdf5AsMissingFromTheBuild) {
  EXPECT_TRUE(refuses(write("\x89HDF\r\n\x1a\n"), "needs HDF5", Status::unsupported));
}

#endif

}  // namespace
}  // namespace weft::test

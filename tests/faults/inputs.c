/* The files that the runs read. Those named "bad" have one fault each. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "files.h"
#include "run.h"

static const char* const texts[][2] = {
    {"bodies.txt",
     "# Decimal commas\nmass;x;y;z\n1,5;0;0;0\n0,25;1,5D0;0;0\n0,5;0;2,5;1\n2;-1;0,5;0\n"},
    {"bad_bodies.csv", "mass,x,y,z\n1.5,0,0,0\n0.25,1.5,0,0\n0.5,0,2.5,NaN\n"},
    {"bad_line.csv",
     "x,y,z\n0,0,9\n0.1,0,9\n0.2,0.1,9\n0.3,0,9\n0.4,0.1,9\n0.5,0,9\n0.6,0.1,9\n0.7,0,9\n0.8,0,"
     "9\n"},
    {"bad_beam.csv", "x,px,y,py,t,pt\n0,0,0,0,0,0\n0.001,0,0,0,0,1e300\n0,0,0,0,0,no\n"},
    {"square.msh",
     "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
     "$PhysicalNames\n2\n1 1 \"the lower side of the square\"\n2 2 \"inside\"\n$EndPhysicalNames\n"
     "$Nodes\n5\n1 0 0 0\n2 1.5 0 0\n3 1.5 1.5 0\n4 0 1.5 0\n5 0.75 0.5 0\n$EndNodes\n"
     "$Elements\n5\n1 1 2 1 1 1 2\n2 2 2 2 1 1 2 5\n3 2 2 2 1 2 3 5\n4 2 2 2 1 3 4 5\n"
     "5 2 2 2 1 4 1 5\n$EndElements\n"},
    {"triangle.msh",
     "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n"
     "$Entities\n0 0 1 0\n1 0 0 0 1.5 1.5 0 0 0\n$EndEntities\n"
     "$Nodes\n1 3 1 3\n2 1 0 3\n1\n2\n3\n0 0 0\n1.5 0 0\n0 1.5 0\n$EndNodes\n"
     "$Elements\n1 1 1 1\n2 1 2 1\n1 1 2 3\n$EndElements\n"},
    {"vortex_pasta.txt", "1 0 5 0.5 0.9 5 -0.5 0.9 5 -1 0 5 -0.5 -0.9 5 0.5 -0.9 5 1 0 5\n"},
    {"bad.su2", "NDIME= 2\nNELEM= 1\n5 0 1 7\nNPOIN= 3\n0 0\n1.5 0\n0 1.5\nNMARK= 0\n"},
    {"cell.madx",
     "beam, particle = proton, energy = pmass + 0.010;\n"
     "call, file = \"strengths.madx\";\n"
     "qf: quadrupole, l = 0.2, k1 := strength, apertype = circle, aperture = {0.004};\n"
     "qd: quadrupole, l = 0.2, k1 := -strength;\n"
     "a_marker_with_a_long_name: marker;\n"
     "cell: sequence, l = 1;\n"
     "qf, at = 0.25; a_marker_with_a_long_name, at = 0.5; qd, at = 0.75;\n"
     "endsequence;\n"
     "use, sequence = cell;\n"},
    {"strengths.madx", "strength = 2.8 * sqrt(25.);\n"},
};

/* Quadrilaterals above a ramp. Only integers are printed, which no locale changes. */
static void write_ramp(const char* path, int columns, int rows) {
  const int pitch = columns + 1;
  FILE* file = fopen(path, "w");
  assert_non_null(file);
  fprintf(file, "NDIME= 2\nNELEM= %d\n", columns * rows);
  for (int cell = 0; cell < columns * rows; ++cell) {
    const int node = cell + cell / columns;
    fprintf(file, "9 %d %d %d %d\n", node, node + 1, node + pitch + 1, node + pitch);
  }
  fprintf(file, "NPOIN= %d\n", pitch * (rows + 1));
  for (int node = 0; node < pitch * (rows + 1); ++node) {
    fprintf(file, "%d.5 %d.0e-1\n", node % pitch, node % pitch + node / pitch * 10);
  }
  fprintf(file, "NMARK= 2\nMARKER_TAG= ramp\nMARKER_ELEMS= %d\n", columns);
  for (int i = 0; i < columns; ++i) fprintf(file, "3 %d %d\n", i, i + 1);
  fprintf(file, "MARKER_TAG= far\nMARKER_ELEMS= %d\n", columns + 2 * rows);
  for (int i = rows * pitch; i < rows * pitch + columns; ++i) fprintf(file, "3 %d %d\n", i, i + 1);
  for (int i = 0; i < rows * pitch; i += pitch) {
    fprintf(file, "3 %d %d\n3 %d %d\n", i, i + pitch, i + columns, i + columns + pitch);
  }
  fclose(file);
}

static void write_record(FILE* file, const void* bytes, int32_t size) {
  fwrite(&size, sizeof size, 1, file);
  fwrite(bytes, 1, size, file);
  fwrite(&size, sizeof size, 1, file);
}

/* Three bodies of type 1 in GADGET's format 1. */
static void write_snapshot(const char* path) {
  const struct {
    int32_t counts[6];
    double masses[6], time, redshift;
    int32_t flags[2], totals[6], cooling, files;
    char rest[128];
  } header = {.counts = {0, 3}, .masses = {0, 0.5}, .time = 2.5, .totals = {0, 3}, .files = 1};
  const float vectors[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  const int32_t ids[3] = {7, 8, 9};
  FILE* file = fopen(path, "wb");
  assert_non_null(file);
  write_record(file, &header, sizeof header);
  write_record(file, vectors, sizeof vectors);
  write_record(file, vectors, sizeof vectors);
  write_record(file, ids, sizeof ids);
  fclose(file);
}

/* A triangle in Gmsh's binary format 2.2. */
static void write_binary_mesh(const char* path) {
  const double at[3][3] = {{0, 0, 0}, {1.5, 0, 0}, {0, 1.5, 0}};
  const int32_t one = 1;
  const int32_t triangles[7] = {2, 1, 0, 1, 1, 2, 3};
  FILE* file = fopen(path, "wb");
  assert_non_null(file);
  fputs("$MeshFormat\n2.2 1 8\n", file);
  fwrite(&one, sizeof one, 1, file);
  fputs("\n$EndMeshFormat\n$Nodes\n3\n", file);
  for (int32_t tag = 1; tag <= 3; ++tag) {
    fwrite(&tag, sizeof tag, 1, file);
    fwrite(at[tag - 1], sizeof *at, 1, file);
  }
  fputs("\n$EndNodes\n$Elements\n1\n", file);
  fwrite(triangles, sizeof triangles, 1, file);
  fputs("\n$EndElements\n", file);
  fclose(file);
}

/* A hexagon in centimetres, as qvort writes it, and one above it as OpenVort does. */
static void write_hexagons(const char* folder) {
  const int32_t count = 6;
  const double time = 0;
  const double at[3][6] = {{100, 50, -50, -100, -50, 50}, {0, 90, 90, 0, -90, -90}, {0}};
  const int32_t successors[6] = {2, 3, 4, 5, 6, 1};
  FILE* qvort = fopen(path_in(folder, "var0001.log").text, "wb");
  FILE* openvort = fopen(path_in(folder, "frame0001.dat").text, "w");
  assert_true(qvort != NULL && openvort != NULL);
  fwrite(&time, sizeof time, 1, qvort);
  fwrite(&count, sizeof count, 1, qvort);
  fwrite(at, sizeof at, 1, qvort);
  fwrite(successors, sizeof successors, 1, qvort);
  for (int i = 0; i < count; ++i) {
    fprintf(openvort, "0 %d %d 250.5 0 0 0 0 0 0 0 0 0 %d %d %d\n", (int)at[0][i], (int)at[1][i], i,
            (i + count - 1) % count, (i + 1) % count);
  }
  fclose(qvort);
  fclose(openvort);
}

Path write_inputs(const char* name) {
  const Path folder = scratch_file(name);
  if (world_rank() == 0) {
    assert_int_equal(mkdir(folder.text, 0700), 0);
    for (size_t i = 0; i < sizeof texts / sizeof *texts; ++i) {
      put_file(path_in(folder.text, texts[i][0]).text, texts[i][1], strlen(texts[i][1]));
    }
    write_ramp(path_in(folder.text, "small_ramp.su2").text, 4, 3);
    write_ramp(path_in(folder.text, "ramp.su2").text, 24, 16); /* It has a coarser level. */
    write_binary_mesh(path_in(folder.text, "binary.msh").text);
    write_hexagons(folder.text);
    write_snapshot(path_in(folder.text, "snapshot").text);
  }
  MPI_Barrier(MPI_COMM_WORLD);
  return folder;
}

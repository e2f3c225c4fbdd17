#include "measure.h"

int main(int argc, char** argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  weft::bench::print_area({MPI_COMM_WORLD, 1}, argc > 1 ? argv[1] : "");
  MPI_Finalize();
}

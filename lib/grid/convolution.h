// Hockney's convolution, on a small grid that every rank holds whole.
#pragma once

#include <array>
#include <complex>
#include <functional>
#include <span>
#include <vector>

#include "base/buffer.h"
#include "base/crew.h"
#include "grid/column_transform.h"
#include "parallel/communicator.h"

namespace weft {

struct ConvolutionAxis {
  int points = 1;
  /// The first and last points are then walls, in which the values are mirrored with the opposite
  /// sign, so that the transform is a sine transform. Otherwise zeros follow them, as they must
  /// along z.
  bool grounded = false;

  /// Of the transform.
  int period() const;
  /// An even kernel's spectrum is fixed by this many modes.
  int modes() const { return period() / 2 + 1; }
};

/// Convolves real values, with x fastest, with a kernel that is even along each axis. A plane grid
/// has one point along z. Only lines that hold values are transformed, and the ranks and threads
/// share them out.
class Convolution {
 public:
  /// Fills the kernel's spectrum for one mode along x. It is one row over the modes along y, or in
  /// 3D a row over those along z for each of them. Rows are `spectrum_pitch()` apart.
  using Spectrum = std::function<void(int x_mode, double* rows)>;

  Convolution(const Communicator& communicator, std::array<ConvolutionAxis, 3> axes, int threads);

  const std::array<ConvolutionAxis, 3>& axes() const { return axes_; }
  /// A multiple of 8.
  int spectrum_pitch() const { return (axes_[is_plane() ? 1 : 2].modes() + 7) / 8 * 8; }
  bool is_plane() const { return axes_[2].points == 1; }

  /// The values are alike on all ranks. The result lasts until the next call. Collective.
  std::span<const double> apply(Crew& crew, std::span<const double> values,
                                const Spectrum& spectrum);

 private:
  using Complex = std::complex<double>;

  /// One thread's.
  struct Scratch {
    Buffer<Complex> input, output, plane;
    Buffer<Complex> zeros, waste;  ///< The row that the padding along z comes from and goes to.
    std::vector<Complex*> z_in, z_out;  ///< The plane's rows, and then that one.
    Buffer<double> spectrum;
  };

  void make_plane(Scratch& scratch) const;
  int rows_of(int rank) const;
  int modes_of(int rank) const;
  void transform_rows(int first_row, const double* values, Scratch& scratch);
  void restore_rows(int first_row, Scratch& scratch);
  void exchange(bool forward);
  template <class Visit>
  void visit_line(int mode, int z, const Visit& visit);
  void load_line(int mode, int z, Complex* line);
  void store_line(int mode, int z, const Complex* line);
  void convolve_lines(int first_mode, const Spectrum& spectrum, Scratch& scratch);
  void convolve_plane(int mode, const Spectrum& spectrum, Scratch& scratch);
  void convolve_along_z(int first_y, Scratch& scratch) const;

  const Communicator& communicator_;
  std::array<ConvolutionAxis, 3> axes_;
  std::array<int, 3> periods_;
  int rows_per_rank_, modes_per_rank_;
  std::size_t pitch_;  ///< Between the modes of `by_rows_` and of `by_modes_`.
  LineTransform<double> along_x_, along_y_;
  ColumnTransform<double> along_z_;
  Buffer<Complex> by_rows_;   ///< All modes along x, of this rank's rows.
  Buffer<Complex> by_modes_;  ///< For each other rank, this rank's modes of that one's rows.
  std::vector<double> own_result_, result_;
  std::vector<Scratch> scratch_;
};

}  // namespace weft

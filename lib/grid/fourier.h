// Distributed Fourier transforms of real fields on a periodic 3D grid.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "base/buffer.h"
#include "grid/blocks.h"
#include "grid/line_transform.h"
#include "parallel/router.h"

namespace weft {

/// Some fields on this rank's block. Field f at (i, j, k), counted from the block's corner, is
/// `values[f * field_stride + i * stride[0] + j * stride[1] + k * stride[2]]`.
template <class T>
struct GridFields {
  T* values;
  std::ptrdiff_t field_stride;
  std::array<std::ptrdiff_t, 3> stride;
};

/// The modes along z that have the numbers x >= 0 and y. Those with x < 0 are their conjugates.
template <class T>
struct ModeLine {
  int x, y;
  std::size_t index;  ///< Among this rank's lines.
  std::complex<T>* values;
  std::size_t field_stride;
  int length;

  std::complex<T>& operator()(int field, int z) const {
    return values[field * field_stride + (z < 0 ? z + length : z)];
  }
};

/// Transforms several fields at once, and only the modes m with |m| <= `highest` on each axis.
///
/// The modes are not stored. One thread gets all the lines of one y, in order of x. They are shown
/// to the caller a line at a time, on any thread, while they are in the cache. Neither direction is
/// normalised. Results do not depend on the number of threads. The communicator must outlive it.
/// All that talks is collective.
template <class T>
class Fourier {
 public:
  using Complex = std::complex<T>;
  using Visitor = std::function<void(const ModeLine<T>&)>;

  /// Needs 2 highest < size on each axis.
  Fourier(const Communicator& communicator, const Index3& size, const Index3& highest, int fields);

  const Blocks& blocks() const { return blocks_; }
  const Index3& highest() const { return highest_; }

  /// How many lines of modes this rank has, and the numbers x and y of one of them.
  std::size_t lines() const { return static_cast<std::size_t>(x_modes_.count) * y_modes_.count; }
  std::array<int, 2> line(std::size_t index) const;

  /// Shows `read` the sums of the fields times exp(-i k x).
  void forward(const GridFields<T>& fields, const Visitor& read, int threads);

  /// Sets the fields to the sums of the modes that `write` gives, times exp(i k x).
  void backward(const Visitor& write, const GridFields<T>& fields, int threads);

  /// Goes forward, lets `change` alter the modes, and comes back.
  void filter(const GridFields<T>& fields, const Visitor& change, int threads);

 private:
  enum class Way : bool { forward, backward };

  struct Scratch {
    Buffer<Complex> space, modes, plane;
  };

  /// The numbers between two passes, as the earlier and the later pass of `forward` hold them.
  struct Transpose {
    std::optional<Router> router;  ///< None if each rank keeps its own, in `before`.
    Buffer<Complex> before, after;

    Complex* later() { return router ? after.data() : before.data(); }
  };

  void plan_transposes(const Communicator& communicator);
  void make_scratch(int threads);
  void planes_forward(const GridFields<T>& fields, int threads);
  void planes_backward(const GridFields<T>& fields, int threads);
  void along_x(Way way, const GridFields<T>& fields, int z, Scratch& scratch);
  void along_y(Way way, int z, Scratch& scratch);
  void copy_y_line(Way way, int x, int z, int field, Complex* line, Scratch& scratch);
  void along_z(bool reads, const Visitor& visit, bool writes, int threads);
  void copy_z_lines(Way way, int y, Interval xs, Complex* lines);

  Blocks blocks_;
  Index3 highest_;
  int fields_;
  Interval ys_, zs_;            ///< This rank's block.
  Interval x_modes_, y_modes_;  ///< Its modes, with y counted from -highest.
  LineTransform<T> x_lines_, y_lines_, z_lines_;
  /// Pencils alone need this. Each message is ordered by x mode, z, field and y.
  Transpose xy_;
  /// Each message is ordered by y mode, z, field and x mode.
  Transpose yz_;
  std::vector<Scratch> scratch_;
};

}  // namespace weft

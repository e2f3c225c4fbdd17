// Bodies and results as the kernels see them: a column per component.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "base/buffer.h"
#include "base/geometry.h"

namespace weft {

/// What is summed. The kernels leave out Biot-Savart's factor of 1/(4 pi).
enum class Law : std::uint8_t { laplace, biot_savart };

constexpr int strength_components(Law law) { return law == Law::laplace ? 1 : 3; }

/// Equally long columns of doubles, which start unset. Two whole SIMD vectors may be read from any
/// row.
class Columns {
 public:
  Columns() = default;
  Columns(int count, std::size_t rows)
      : count_(count),
        rows_(rows),
        stride_((rows + 2 * padding) / padding * padding),
        values_(count * stride_) {
    for (int c = 0; c < count; ++c) std::fill((*this)[c] + rows, (*this)[c] + stride_, 0.0);
  }

  int count() const { return count_; }
  std::size_t rows() const { return rows_; }
  double* operator[](int column) { return values_.data() + column * stride_; }
  const double* operator[](int column) const { return values_.data() + column * stride_; }

  /// The first three columns of a row.
  Vec3 vector(std::size_t row) const { return {(*this)[0][row], (*this)[1][row], (*this)[2][row]}; }

 private:
  static constexpr std::size_t padding = buffer_alignment / sizeof(float);

  int count_ = 0;
  std::size_t rows_ = 0;
  std::size_t stride_ = 0;
  Buffer<double> values_;
};

/// The columns of results that follow the three of the vector.
inline constexpr int potential_column = 3;
inline constexpr int work_column = 4;
/// Where single precision is used, this column adds up to the sum of (q/r^2)^2 over all pairs.
inline constexpr int terms_column = 5;
inline constexpr int result_columns = 6;

/// A view of positions and strengths. Targets that are not sources have no strengths.
struct Bodies {
  std::size_t count = 0;
  std::array<const double*, 3> position{};
  std::array<const double*, 3> strength{};

  Bodies() = default;

  /// Three columns of positions, followed by any of strengths.
  explicit Bodies(const Columns& both) : Bodies(both, both, 3) {}

  Bodies(const Columns& positions, const Columns& strengths, int first_strength = 0)
      : count(positions.rows()), position{positions[0], positions[1], positions[2]} {
    for (int c = first_strength; c < strengths.count(); ++c) {
      strength[c - first_strength] = strengths[c];
    }
  }

  /// Counting through the positions and then the strengths.
  const double* column(int c) const { return c < 3 ? position[c] : strength[c - 3]; }

  Vec3 at(std::size_t i) const { return {position[0][i], position[1][i], position[2][i]}; }
};

/// Consecutive bodies.
struct Run {
  const Bodies* bodies;
  std::size_t first, count;

  std::size_t last() const { return first + count; }
};

}  // namespace weft

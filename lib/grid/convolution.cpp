#include "grid/convolution.h"

#include <algorithm>

namespace weft {
namespace {

using Complex = std::complex<double>;

int parts_of(int total, int size) { return (total + size - 1) / size; }

/// Fills a line from its points to its period.
void extend_line(const ConvolutionAxis& axis, int period, Complex* line) {
  if (!axis.grounded) return std::fill(line + axis.points, line + period, Complex());
  line[0] = line[axis.points - 1] = 0;
  for (int i = axis.points; i < period; ++i) line[i] = -line[period - i];
}

void scale_by_even(const double* factors, int period, Complex* line) {
  for (int k = 0; k <= period / 2; ++k) line[k] *= factors[k];
  for (int k = period / 2 + 1; k < period; ++k) line[k] *= factors[period - k];
}

}  // namespace

int ConvolutionAxis::period() const {
  if (points == 1) return 1;
  return grounded ? 2 * (points - 1) : fast_size(2 * points);
}

Convolution::Convolution(const Communicator& communicator, std::array<ConvolutionAxis, 3> axes,
                         int threads)
    : communicator_(communicator),
      axes_(axes),
      periods_{axes[0].period(), axes[1].period(), axes[2].period()},
      rows_per_rank_(parts_of(axes[1].points * axes[2].points, communicator.size())),
      modes_per_rank_(parts_of(axes[0].modes(), communicator.size())),
      pitch_(parts_of(rows_per_rank_, 8) * 8 + 4),
      along_x_(periods_[0], 4),
      along_y_(periods_[1], 4),
      along_z_(periods_[2], tile_width, -1, {1, line_pitch(periods_[2])}),
      by_rows_(axes[0].modes() * pitch_, Complex()),
      by_modes_(communicator.size() > 1 ? communicator.size() * pitch_ * modes_per_rank_ : 0),
      own_result_(static_cast<std::size_t>(rows_per_rank_) * axes[0].points),
      scratch_(threads) {
  for (Scratch& scratch : scratch_) {
    const std::size_t tile_room = std::size_t{tile_width} * line_pitch(periods_[2]);
    scratch.input.resize(std::max({along_x_.room(), along_y_.room(), tile_room}));
    scratch.output.resize(scratch.input.size());
    if (!is_plane()) make_plane(scratch);
    scratch.spectrum.resize(static_cast<std::size_t>(spectrum_pitch()) *
                            (is_plane() ? 1 : axes[1].modes()));
  }
}

void Convolution::make_plane(Scratch& scratch) const {
  const int batch = along_y_.batch();
  scratch.plane.resize(parts_of(axes_[2].points, batch) * along_y_.room());
  scratch.zeros.resize(along_y_.pitch());
  scratch.waste.resize(along_y_.pitch());
  scratch.z_in.assign(periods_[2], scratch.zeros.data());
  scratch.z_out.assign(periods_[2], scratch.waste.data());
  for (int z = 0; z < axes_[2].points; ++z) {
    scratch.z_in[z] = scratch.z_out[z] =
        &scratch.plane[z / batch * along_y_.room() + z % batch * along_y_.pitch()];
  }
}

int Convolution::rows_of(int rank) const {
  return std::clamp(axes_[1].points * axes_[2].points - rank * rows_per_rank_, 0, rows_per_rank_);
}

int Convolution::modes_of(int rank) const {
  return std::clamp(periods_[0] / 2 + 1 - rank * modes_per_rank_, 0, modes_per_rank_);
}

std::span<const double> Convolution::apply(Crew& crew, std::span<const double> values,
                                           const Spectrum& spectrum) {
  const int rank = communicator_.rank();
  const int rows_per_task = 2 * along_x_.batch();
  const int row_tasks = parts_of(rows_of(rank), rows_per_task);
  crew.run(row_tasks, [&](std::size_t task, int thread) {
    transform_rows(static_cast<int>(task) * rows_per_task, &values[rank * own_result_.size()],
                   scratch_[thread]);
  });
  exchange(true);
  const int modes_per_task = is_plane() ? along_y_.batch() : 1;
  crew.run(parts_of(modes_of(rank), modes_per_task), [&](std::size_t task, int thread) {
    const int mode = rank * modes_per_rank_ + static_cast<int>(task) * modes_per_task;
    if (is_plane()) return convolve_lines(mode, spectrum, scratch_[thread]);
    convolve_plane(mode, spectrum, scratch_[thread]);
  });
  exchange(false);
  crew.run(row_tasks, [&](std::size_t task, int thread) {
    restore_rows(static_cast<int>(task) * rows_per_task, scratch_[thread]);
  });
  if (communicator_.size() == 1) return own_result_;
  result_ = communicator_.gather_all<double>(own_result_);
  return std::span(result_).first(values.size());
}

/// Two real rows make one complex line, and their spectra are its even and odd parts, times 2.
void Convolution::transform_rows(int first_row, const double* values, Scratch& scratch) {
  const int points = axes_[0].points;
  const int period = periods_[0];
  const int rows = std::min(2 * along_x_.batch(), rows_of(communicator_.rank()) - first_row);
  for (int row = 0; row < rows; row += 2) {
    Complex* line = &scratch.input[row / 2 * along_x_.pitch()];
    const double* real = values + static_cast<std::size_t>(first_row + row) * points;
    const double* imaginary = row + 1 < rows ? real + points : real;
    for (int i = 0; i < points; ++i) line[i] = {real[i], imaginary[i]};
    extend_line(axes_[0], period, line);
  }
  along_x_.forward(scratch.input.data(), scratch.output.data());
  for (int k = 0; k <= period / 2; ++k) {
    Complex* modes = &by_rows_[k * pitch_ + first_row];
    const Complex* line = scratch.output.data();
    for (int row = 0; row < rows; row += 2, line += along_x_.pitch()) {
      const Complex a = line[k];
      const Complex b = line[k == 0 ? 0 : period - k];
      modes[row] = {a.real() + b.real(), a.imag() - b.imag()};
      modes[row + 1] = {a.imag() + b.imag(), b.real() - a.real()};
    }
  }
}

void Convolution::restore_rows(int first_row, Scratch& scratch) {
  const int points = axes_[0].points;
  const int period = periods_[0];
  const int rows = std::min(2 * along_x_.batch(), rows_of(communicator_.rank()) - first_row);
  for (int k = 0; k <= period / 2; ++k) {
    const Complex* modes = &by_rows_[k * pitch_ + first_row];
    Complex* line = scratch.input.data();
    for (int row = 0; row < rows; row += 2, line += along_x_.pitch()) {
      // GCC copies a whole complex number through the stack, which stalls the loads that follow.
      const Complex& first = modes[row];
      const Complex& second = modes[std::min(row + 1, rows - 1)];
      const auto [a, b, c, d] =
          std::array{first.real(), first.imag(), second.real(), second.imag()};
      line[k == 0 ? 0 : period - k] = {a + d, c - b};
      line[k] = {a - d, b + c};
    }
  }
  along_x_.backward(scratch.input.data(), scratch.output.data());
  const double scale = 0.5 / period / periods_[1] / periods_[2];
  for (int row = 0; row < rows; ++row) {
    const Complex* line = &scratch.output[row / 2 * along_x_.pitch()];
    const double* part = reinterpret_cast<const double*>(line) + row % 2;
    double* result = &own_result_[static_cast<std::size_t>(first_row + row) * points];
    for (int i = 0; i < points; ++i) result[i] = scale * part[2 * i];
  }
}

void Convolution::exchange(bool forward) {
  if (communicator_.size() == 1) return;
  const int own = communicator_.rank();
  std::vector<Communicator::Message<const std::byte>> sends;
  std::vector<Communicator::Message<std::byte>> receives;
  const auto post = [&](bool sends_it, int rank, Complex* first, int modes) {
    const auto bytes = std::as_writable_bytes(std::span(first, modes * pitch_));
    if (sends_it) return sends.push_back({rank, bytes});
    receives.push_back({rank, bytes});
  };
  for (int rank = 0; rank < communicator_.size(); ++rank) {
    if (rank == own) continue;
    const std::size_t start = rank * pitch_ * modes_per_rank_;
    if (rows_of(own) > 0 && modes_of(rank) > 0) {
      post(forward, rank, &by_rows_[start], modes_of(rank));
    }
    if (rows_of(rank) > 0 && modes_of(own) > 0) {
      post(!forward, rank, &by_modes_[start], modes_of(own));
    }
  }
  communicator_.exchange(sends, receives);
}

/// Calls `visit(numbers, y, count)` for the pieces of a line along y, one from each rank.
template <class Visit>
void Convolution::visit_line(int mode, int z, const Visit& visit) {
  const int own = communicator_.rank();
  const int points = axes_[1].points;
  for (int y = 0; y < points;) {
    const int rank = (z * points + y) / rows_per_rank_;
    const int row = (z * points + y) % rows_per_rank_;
    const int count = std::min(points - y, rows_per_rank_ - row);
    visit(rank == own ? &by_rows_[mode * pitch_ + row]
                      : &by_modes_[((rank - own) * modes_per_rank_ + mode) * pitch_ + row],
          y, count);
    y += count;
  }
}

void Convolution::load_line(int mode, int z, Complex* line) {
  visit_line(mode, z,
             [&](Complex* piece, int y, int count) { std::copy_n(piece, count, line + y); });
  extend_line(axes_[1], periods_[1], line);
}

void Convolution::store_line(int mode, int z, const Complex* line) {
  visit_line(mode, z,
             [&](Complex* piece, int y, int count) { std::copy_n(line + y, count, piece); });
}

void Convolution::convolve_lines(int first_mode, const Spectrum& spectrum, Scratch& scratch) {
  const int own = communicator_.rank();
  const int lines = std::min(along_y_.batch(), own * modes_per_rank_ + modes_of(own) - first_mode);
  const std::size_t pitch = along_y_.pitch();
  for (int i = 0; i < lines; ++i) load_line(first_mode + i, 0, &scratch.input[i * pitch]);
  along_y_.forward(scratch.input.data(), scratch.output.data());
  for (int i = 0; i < lines; ++i) {
    spectrum(first_mode + i, scratch.spectrum.data());
    scale_by_even(scratch.spectrum.data(), periods_[1], &scratch.output[i * pitch]);
  }
  along_y_.backward(scratch.output.data(), scratch.input.data());
  for (int i = 0; i < lines; ++i) store_line(first_mode + i, 0, &scratch.input[i * pitch]);
}

/// One mode's plane goes forward and back along y and z while it is in the cache.
void Convolution::convolve_plane(int mode, const Spectrum& spectrum, Scratch& scratch) {
  const int depth = axes_[2].points;
  const int batch = along_y_.batch();
  for (int first = 0; first < depth; first += batch) {
    for (int z = first; z < std::min(depth, first + batch); ++z) {
      load_line(mode, z, &scratch.input[(z - first) * along_y_.pitch()]);
    }
    along_y_.forward(scratch.input.data(), &scratch.plane[first / batch * along_y_.room()]);
  }
  spectrum(mode, scratch.spectrum.data());
  for (int y = 0; y < periods_[1]; y += tile_width) convolve_along_z(y, scratch);
  for (int first = 0; first < depth; first += batch) {
    along_y_.backward(&scratch.plane[first / batch * along_y_.room()], scratch.output.data());
    for (int z = first; z < std::min(depth, first + batch); ++z) {
      store_line(mode, z, &scratch.output[(z - first) * along_y_.pitch()]);
    }
  }
}

void Convolution::convolve_along_z(int first_y, Scratch& scratch) const {
  Complex* const tile = scratch.input.data();
  Complex* const lines = scratch.output.data();
  along_z_.to_lines(scratch.z_in.data(), first_y, tile, lines);
  for (int i = 0; i < std::min(tile_width, periods_[1] - first_y); ++i) {
    const std::size_t y = std::min(first_y + i, periods_[1] - first_y - i);
    scale_by_even(&scratch.spectrum[y * spectrum_pitch()], periods_[2],
                  lines + i * line_pitch(periods_[2]));
  }
  along_z_.to_rows(lines, tile, scratch.z_out.data(), first_y);
}

}  // namespace weft

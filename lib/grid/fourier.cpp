#include "grid/fourier.h"

#include <algorithm>
#include <cstdint>

#include "base/threads.h"

namespace weft {
namespace {

Split x_mode_split(const Blocks& blocks, const Index3& highest) {
  return {highest[0] + 1, blocks.split(1).parts};
}

Split y_mode_split(const Blocks& blocks, const Index3& highest) {
  return {2 * highest[1] + 1, blocks.split(2).parts};
}

/// Two real rows a and b travel as the one complex row a + ib. A last odd row has no partner.
template <class T>
struct RowPair {
  T* row;
  std::ptrdiff_t step, to_partner;
  std::complex<T>* modes;  ///< Of the first row. Its partner's follow each directly.
  std::size_t mode_step;
  int length, highest;
  bool has_partner;

  void pack(std::complex<T>* line) const {
    for (int i = 0; i < length; ++i) {
      line[i] = {row[i * step], has_partner ? row[i * step + to_partner] : 0};
    }
  }

  void unpack(const std::complex<T>* line) const {
    for (int i = 0; i < length; ++i) {
      row[i * step] = line[i].real();
      if (has_partner) row[i * step + to_partner] = line[i].imag();
    }
  }

  void separate(const std::complex<T>* line) const {
    for (int m = 0; m <= highest; ++m) {
      const std::complex<T> up = T{0.5} * line[m];
      const std::complex<T> down = T{0.5} * line[m == 0 ? 0 : length - m];
      modes[m * mode_step] = {up.real() + down.real(), up.imag() - down.imag()};
      if (!has_partner) continue;
      modes[m * mode_step + 1] = {up.imag() + down.imag(), down.real() - up.real()};
    }
  }

  void join(std::complex<T>* line) const {
    line[0] = {modes[0].real(), has_partner ? modes[1].real() : 0};
    for (int m = 1; m <= highest; ++m) {
      const std::complex<T> a = modes[m * mode_step];
      const std::complex<T> b = has_partner ? modes[m * mode_step + 1] : 0;
      line[m] = {a.real() - b.imag(), a.imag() + b.real()};
      line[length - m] = {a.real() + b.imag(), b.real() - a.imag()};
    }
    std::fill(line + highest + 1, line + length - highest, 0);
  }
};

}  // namespace

template <class T>
Fourier<T>::Fourier(const Communicator& communicator, const Index3& size, const Index3& highest,
                    int fields)
    : blocks_(size, communicator.size(), 2 * highest[1] + 1),
      highest_(highest),
      fields_(fields),
      ys_(blocks_.along(1, communicator.rank())),
      zs_(blocks_.along(2, communicator.rank())),
      x_modes_(x_mode_split(blocks_, highest)[blocks_.part(1, communicator.rank())]),
      y_modes_(y_mode_split(blocks_, highest)[blocks_.part(2, communicator.rank())]),
      x_lines_(size[0], (ys_.count + 1) / 2),
      y_lines_(size[1], x_modes_.count),
      z_lines_(size[2], x_modes_.count) {
  for (int axis = 0; axis < 3; ++axis) {
    if (2 * highest[axis] >= size[axis]) fail(Status::internal, "a grid lacks a kept mode");
  }
  plan_transposes(communicator);
}

template <class T>
void Fourier<T>::plan_transposes(const Communicator& communicator) {
  const int y_part = blocks_.part(1, communicator.rank());
  const int z_part = blocks_.part(2, communicator.rank());
  const std::int64_t planes = std::int64_t{zs_.count} * fields_;
  const auto plan = [&](Transpose& transpose, Split modes, std::int64_t each, const auto& rank_of) {
    transpose.before.resize(modes.total * each);
    if (modes.parts == 1) return;
    std::vector<std::int64_t> counts(communicator.size());
    for (int part = 0; part < modes.parts && each > 0; ++part) {
      counts[rank_of(part)] = modes[part].count * each;
    }
    transpose.router.emplace(communicator, counts);
    transpose.after.resize(transpose.router->received());
  };
  if (blocks_.split(1).parts > 1) {
    plan(xy_, x_mode_split(blocks_, highest_), planes * ys_.count,
         [&](int part) { return blocks_.rank_of(part, z_part); });
  }
  plan(yz_, y_mode_split(blocks_, highest_), planes * x_modes_.count,
       [&](int part) { return blocks_.rank_of(y_part, part); });
}

template <class T>
std::array<int, 2> Fourier<T>::line(std::size_t index) const {
  return {x_modes_.first + static_cast<int>(index % x_modes_.count),
          y_modes_.first + static_cast<int>(index / x_modes_.count) - highest_[1]};
}

template <class T>
void Fourier<T>::forward(const GridFields<T>& fields, const Visitor& read, int threads) {
  make_scratch(threads);
  planes_forward(fields, threads);
  along_z(true, read, false, threads);
}

template <class T>
void Fourier<T>::backward(const Visitor& write, const GridFields<T>& fields, int threads) {
  make_scratch(threads);
  along_z(false, write, true, threads);
  planes_backward(fields, threads);
}

template <class T>
void Fourier<T>::filter(const GridFields<T>& fields, const Visitor& change, int threads) {
  make_scratch(threads);
  planes_forward(fields, threads);
  along_z(true, change, true, threads);
  planes_backward(fields, threads);
}

template <class T>
void Fourier<T>::make_scratch(int threads) {
  const std::size_t room = std::max({x_lines_.room(), y_lines_.room(), fields_ * z_lines_.room()});
  const std::size_t plane = xy_.router ? 0 : std::size_t{1} * fields_ * ys_.count * x_modes_.count;
  while (std::ssize(scratch_) < threads) {
    scratch_.push_back({Buffer<Complex>(room), Buffer<Complex>(room), Buffer<Complex>(plane)});
  }
}

// A slab takes each plane through both passes while it is in the cache.
template <class T>
void Fourier<T>::planes_forward(const GridFields<T>& fields, int threads) {
  run_tasks(threads, zs_.count, [&](int z, int thread) {
    along_x(Way::forward, fields, z, scratch_[thread]);
    if (!xy_.router) along_y(Way::forward, z, scratch_[thread]);
  });
  if (xy_.router) {
    xy_.router->forward(xy_.before.data(), xy_.after.data());
    run_tasks(threads, zs_.count,
              [&](int z, int thread) { along_y(Way::forward, z, scratch_[thread]); });
  }
  if (yz_.router) yz_.router->forward(yz_.before.data(), yz_.after.data());
}

template <class T>
void Fourier<T>::planes_backward(const GridFields<T>& fields, int threads) {
  if (yz_.router) yz_.router->back(yz_.after.data(), yz_.before.data());
  if (xy_.router) {
    run_tasks(threads, zs_.count,
              [&](int z, int thread) { along_y(Way::backward, z, scratch_[thread]); });
    xy_.router->back(xy_.after.data(), xy_.before.data());
  }
  run_tasks(threads, zs_.count, [&](int z, int thread) {
    if (!xy_.router) along_y(Way::backward, z, scratch_[thread]);
    along_x(Way::backward, fields, z, scratch_[thread]);
  });
}

template <class T>
void Fourier<T>::along_x(Way way, const GridFields<T>& fields, int z, Scratch& scratch) {
  const std::size_t rows = std::size_t{1} * fields_ * ys_.count;
  Complex* const modes = xy_.router ? xy_.before.data() + z * rows : scratch.plane.data();
  const std::size_t pitch = x_lines_.pitch();
  for (int first = 0; first < ys_.count; first += 2 * x_lines_.batch()) {
    const int pairs = std::min(x_lines_.batch(), (ys_.count - first + 1) / 2);
    for (int field = 0; field < fields_; ++field) {
      const auto pair = [&](int p) {
        const int y = first + 2 * p;
        return RowPair<T>{.row = fields.values + field * fields.field_stride +
                                 y * fields.stride[1] + z * fields.stride[2],
                          .step = fields.stride[0],
                          .to_partner = fields.stride[1],
                          .modes = modes + field * ys_.count + y,
                          .mode_step = xy_.router ? rows * zs_.count : rows,
                          .length = blocks_.size()[0],
                          .highest = highest_[0],
                          .has_partner = y + 1 < ys_.count};
      };
      if (way == Way::forward) {
        for (int p = 0; p < pairs; ++p) pair(p).pack(&scratch.space[p * pitch]);
        x_lines_.forward(scratch.space.data(), scratch.modes.data());
        for (int p = 0; p < pairs; ++p) pair(p).separate(&scratch.modes[p * pitch]);
      } else {
        for (int p = 0; p < pairs; ++p) pair(p).join(&scratch.modes[p * pitch]);
        x_lines_.backward(scratch.modes.data(), scratch.space.data());
        for (int p = 0; p < pairs; ++p) pair(p).unpack(&scratch.space[p * pitch]);
      }
    }
  }
}

template <class T>
void Fourier<T>::along_y(Way way, int z, Scratch& scratch) {
  const int length = blocks_.size()[1];
  const int highest = highest_[1];
  const std::size_t pitch = y_lines_.pitch();
  const std::size_t row = std::size_t{1} * fields_ * x_modes_.count;
  const std::size_t mode_step = row * zs_.count;
  for (int first = 0; first < x_modes_.count; first += y_lines_.batch()) {
    const int count = std::min(y_lines_.batch(), x_modes_.count - first);
    for (int field = 0; field < fields_; ++field) {
      Complex* const stored = yz_.before.data() + z * row + field * x_modes_.count + first;
      const auto for_each_mode = [&](const auto& action) {
        for (int m = -highest; m <= highest; ++m) {
          Complex* const kept = stored + (m + highest) * mode_step;
          Complex* const lines = &scratch.modes[m < 0 ? m + length : m];
          for (int b = 0; b < count; ++b) action(kept[b], lines[b * pitch]);
        }
      };
      if (way == Way::backward) {
        for (int b = 0; b < count; ++b) {
          std::fill_n(&scratch.modes[b * pitch] + highest + 1, length - 2 * highest - 1, 0);
        }
        for_each_mode([](const Complex& kept, Complex& mode) { mode = kept; });
        y_lines_.backward(scratch.modes.data(), scratch.space.data());
      }
      for (int b = 0; b < count; ++b) {
        copy_y_line(way, first + b, z, field, &scratch.space[b * pitch], scratch);
      }
      if (way == Way::forward) {
        y_lines_.forward(scratch.space.data(), scratch.modes.data());
        for_each_mode([](Complex& kept, const Complex& mode) { kept = mode; });
      }
    }
  }
}

template <class T>
void Fourier<T>::copy_y_line(Way way, int x, int z, int field, Complex* line, Scratch& scratch) {
  const std::size_t planes = xy_.router ? zs_.count : 1;
  const std::size_t index = (x * planes + (xy_.router ? z : 0)) * fields_ + field;
  const std::size_t lines = x_modes_.count * planes * fields_;
  Complex* const messages = xy_.router ? xy_.after.data() : scratch.plane.data();
  const Split split = blocks_.split(1);
  for (int part = 0; part < split.parts; ++part) {
    const Interval ys = xy_.router ? split[part] : ys_;
    Complex* const piece = messages + lines * ys.first + index * ys.count;
    if (way == Way::forward) {
      std::copy_n(piece, ys.count, line + ys.first);
    } else {
      std::copy_n(line + ys.first, ys.count, piece);
    }
  }
}

template <class T>
void Fourier<T>::along_z(bool reads, const Visitor& visit, bool writes, int threads) {
  const int length = blocks_.size()[2];
  const std::size_t room = z_lines_.room();
  run_tasks(threads, y_modes_.count, [&](int y, int thread) {
    Complex* const space = scratch_[thread].space.data();
    Complex* const modes = scratch_[thread].modes.data();
    for (int first = 0; first < x_modes_.count; first += z_lines_.batch()) {
      const Interval xs{first, std::min(z_lines_.batch(), x_modes_.count - first)};
      if (reads) {
        copy_z_lines(Way::forward, y, xs, space);
        for (int f = 0; f < fields_; ++f) z_lines_.forward(space + f * room, modes + f * room);
      }
      for (int b = 0; b < xs.count; ++b) {
        Complex* const values = modes + b * z_lines_.pitch();
        visit({x_modes_.first + first + b, y_modes_.first + y - highest_[1],
               std::size_t{1} * y * x_modes_.count + first + b, values, room, length});
        for (int f = 0; f < fields_; ++f) {
          std::fill_n(values + f * room + highest_[2] + 1, length - 2 * highest_[2] - 1, 0);
        }
      }
      if (writes) {
        for (int f = 0; f < fields_; ++f) z_lines_.backward(modes + f * room, space + f * room);
        copy_z_lines(Way::backward, y, xs, space);
      }
    }
  });
}

template <class T>
void Fourier<T>::copy_z_lines(Way way, int y, Interval xs, Complex* lines) {
  const std::size_t row = std::size_t{1} * fields_ * x_modes_.count;
  const std::size_t pitch = z_lines_.pitch();
  const Split split = blocks_.split(2);
  for (int part = 0; part < split.parts; ++part) {
    const Interval zs = split[part];
    const std::size_t first_row =
        std::size_t{1} * zs.first * y_modes_.count + std::size_t{1} * y * zs.count;
    for (int field = 0; field < fields_; ++field) {
      Complex* stored = yz_.later() + first_row * row + field * x_modes_.count + xs.first;
      Complex* line = lines + field * z_lines_.room() + zs.first;
      for (int z = 0; z < zs.count; ++z, stored += row, ++line) {
        if (way == Way::forward) {
          for (int b = 0; b < xs.count; ++b) line[b * pitch] = stored[b];
        } else {
          for (int b = 0; b < xs.count; ++b) stored[b] = line[b * pitch];
        }
      }
    }
  }
}

template class Fourier<float>;
template class Fourier<double>;

}  // namespace weft

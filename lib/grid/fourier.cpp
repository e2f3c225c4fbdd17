#include "grid/fourier.h"

#include <algorithm>
#include <cmath>

#include "base/threads.h"

namespace weft {
namespace {

/// Asks for memory a little at a time while other work goes on, since only a few cache lines can be
/// on their way at once.
template <class Number>
class Prefetcher {
 public:
  Prefetcher(std::span<const std::span<Number>> ranges, int turns) : ranges_(ranges) {
    for (const std::span<Number> range : ranges) share_ += range.size() / per_line + 1;
    share_ = share_ / std::max(turns, 1) + 1;
  }

  void take_turn() {
    for (std::size_t i = 0; i < share_ && !ranges_.empty(); ++i) {
      __builtin_prefetch(ranges_.front().data() + done_, 0, second_level);
      done_ += per_line;
      if (done_ < ranges_.front().size()) continue;
      ranges_ = ranges_.subspan(1);
      done_ = 0;
    }
  }

 private:
  static constexpr int second_level = 2;
  static constexpr std::size_t per_line = buffer_alignment / sizeof(Number);

  std::span<const std::span<Number>> ranges_;
  std::size_t share_ = 0, done_ = 0;
};

/// Slabs need one exchange, and serve while each rank gets a plane and a y mode. Pencils are cut
/// equally often along y and z, as far as that leaves each about two x modes, since square ones
/// have the fewest partners and the least surface.
int most_slabs(const Index3& size, const Index3& highest, int ranks) {
  const int slabs = std::min(size[2], 2 * highest[1] + 1);
  if (ranks <= slabs) return slabs;
  const int y_parts = std::min({static_cast<int>(std::sqrt(ranks)), (highest[0] + 2) / 2, size[1]});
  return std::min(slabs, (ranks + y_parts - 1) / y_parts);
}

}  // namespace

template <class T>
void RowGroup<T>::load(int field, const T* block,
                       const std::array<std::ptrdiff_t, 3>& stride) const {
  if (rows < width) std::fill_n((*this)[field], width * length, 0);
  for (int r = 0; r < rows; ++r) {
    const T* const from = block + (y + r) * stride[1] + z * stride[2];
    T* const to = row(field, r);
    for (int i = 0; i < length; ++i) to[width * i] = from[i * stride[0]];
  }
}

template <class T>
void RowGroup<T>::store(int field, T* block, const std::array<std::ptrdiff_t, 3>& stride) const {
  for (int r = 0; r < rows; ++r) {
    const T* const from = row(field, r);
    T* const to = block + (y + r) * stride[1] + z * stride[2];
    for (int i = 0; i < length; ++i) to[i * stride[0]] = from[width * i];
  }
}

template <class T>
Fourier<T>::Fourier(const Communicator& communicator, const Index3& size, const Index3& highest,
                    int fields)
    : blocks_(size, communicator.size(), most_slabs(size, highest, communicator.size())),
      highest_(highest),
      fields_(fields),
      ys_(blocks_.along(1, communicator.rank())),
      zs_(blocks_.along(2, communicator.rank())),
      x_modes_(x_split()[blocks_.part(1, communicator.rank())]),
      y_modes_(y_split()[blocks_.part(2, communicator.rank())]),
      x_pass_(size[0], x_lines, 1, {x_lines, 1}),
      y_pass_(size[1], tile_width, 1, {1, line_pitch(size[1])}),
      z_pass_(size[2], tile_width, -1, {1, line_pitch(size[2])}),
      xy_(make_xy(communicator)),
      yz_(make_yz(communicator)) {
  for (int axis = 0; axis < 3; ++axis) {
    if (2 * highest[axis] >= size[axis]) fail(Status::internal, "a grid lacks a kept mode");
  }
}

template <class T>
Transpose<T> Fourier<T>::make_xy(const Communicator& communicator) const {
  const std::size_t planes = zs_.count;
  std::vector<typename Transpose<T>::Partner> partners;
  for (int part = 0; has_pencils() && planes > 0 && part < x_split().parts; ++part) {
    partners.push_back({blocks_.rank_of(part, blocks_.part(2, communicator.rank())),
                        {planes * x_split()[part].count * ys_.count,
                         planes * x_modes_.count * blocks_.split(1)[part].count}});
  }
  return {communicator, std::move(partners), fields_, has_pencils()};
}

template <class T>
Transpose<T> Fourier<T>::make_yz(const Communicator& communicator) const {
  std::vector<typename Transpose<T>::Partner> partners;
  for (int part = 0; zs_.count > 0 && part < y_split().parts; ++part) {
    partners.push_back({blocks_.rank_of(blocks_.part(1, communicator.rank()), part),
                        {width() * zs_.count * y_split()[part].count,
                         width() * blocks_.split(2)[part].count * y_modes_.count}});
  }
  return {communicator, std::move(partners), fields_, y_split().parts > 1};
}

template <class T>
std::array<int, 2> Fourier<T>::line(std::size_t index) const {
  return {x_modes_.first + static_cast<int>(index % x_modes_.count),
          y_modes_.first + static_cast<int>(index / x_modes_.count) - highest_[1]};
}

template <class T>
int Fourier<T>::owner(int x, int y) const {
  return blocks_.rank_of(x_split().part_of(x), y_split().part_of(y + highest_[1]));
}

template <class T>
std::size_t Fourier<T>::index(int x, int y) const {
  return std::size_t{1} * (y + highest_[1] - y_modes_.first) * x_modes_.count + x - x_modes_.first;
}

template <class T>
void Fourier<T>::forward(const GridFields<T>& fields, const Visitor& read, int threads) {
  load_rows(fields, threads);
  visit_modes(fields_, read, 0, threads);
}

template <class T>
void Fourier<T>::backward(const Visitor& write, const GridFields<T>& fields, int threads) {
  visit_modes(0, write, fields_, threads);
  store_rows(fields, threads);
}

template <class T>
void Fourier<T>::filter(const GridFields<T>& fields, const Visitor& change, int threads) {
  load_rows(fields, threads);
  visit_modes(fields_, change, fields_, threads);
  store_rows(fields, threads);
}

template <class T>
void Fourier<T>::load_rows(const GridFields<T>& fields, int threads) {
  const auto load = [&](const RowGroup<T>& rows) {
    for (int f = 0; f < fields_; ++f) {
      rows.load(f, fields.values + f * fields.field_stride, fields.stride);
    }
  };
  visit_rows(0, load, fields_, threads);
}

template <class T>
void Fourier<T>::store_rows(const GridFields<T>& fields, int threads) {
  const auto store = [&](const RowGroup<T>& rows) {
    for (int f = 0; f < fields_; ++f) {
      rows.store(f, fields.values + f * fields.field_stride, fields.stride);
    }
  };
  visit_rows(fields_, store, 0, threads);
}

template <class T>
void Fourier<T>::visit_modes(int taken, const Visitor& visit, int given, int threads) {
  make_scratch(threads);
  yz_.bring_to(Side::modes, taken);
  run_tasks(threads, y_modes_.count,
            [&](int y, int thread) { along_z(taken, visit, given, y, scratch_[thread]); });
}

template <class T>
void Fourier<T>::visit_rows(int taken, const RowVisitor& visit, int given, int threads) {
  make_scratch(threads);
  const auto for_each_plane = [&](const auto& work) {
    run_tasks(threads, zs_.count, [&](int z, int thread) { work(z, scratch_[thread]); });
  };
  yz_.bring_to(Side::space, taken);
  if (!has_pencils()) {
    // A slab takes each plane there and back while it is in the cache.
    for_each_plane([&](int z, Scratch& scratch) {
      along_y(Way::backward, taken, z, scratch);
      look_ahead(taken, given, z, z + threads, scratch);
      along_x(taken, visit, given, z, scratch);
      along_y(Way::forward, given, z, scratch);
    });
    return;
  }
  for_each_plane([&](int z, Scratch& scratch) {
    along_y(Way::backward, taken, z, scratch);
    copy_plane(Way::backward, Side::modes, taken, z, scratch);
  });
  xy_.bring_to(Side::space, taken);
  for_each_plane([&](int z, Scratch& scratch) {
    copy_plane(Way::backward, Side::space, taken, z, scratch);
    along_x(taken, visit, given, z, scratch);
    copy_plane(Way::forward, Side::space, given, z, scratch);
  });
  xy_.bring_to(Side::modes, given);
  for_each_plane([&](int z, Scratch& scratch) {
    copy_plane(Way::forward, Side::modes, given, z, scratch);
    along_y(Way::forward, given, z, scratch);
  });
}

// A pencil's plane has its own x modes and all y for one pass, and the reverse for the other.
template <class T>
std::size_t Fourier<T>::plane_room() const {
  return std::max(width() * line_pitch(blocks_.size()[1]),
                  (highest_[0] + std::size_t{1}) * line_pitch(ys_.count));
}

template <class T>
void Fourier<T>::make_scratch(int threads) {
  const auto [nx, ny, nz] = blocks_.size();
  const std::size_t lines = std::max<std::size_t>(group_room(), tile_width * line_pitch(nz));
  while (std::ssize(scratch_) < threads) {
    Scratch made{.plane = Buffer<Complex>(fields_ * plane_room()),
                 .lines = Buffer<Complex>(fields_ * lines),
                 .tile = Buffer<Complex>(std::max<std::size_t>(lines, tile_width * ny)),
                 .x_modes = Buffer<Complex>(group_room()),
                 .zeros = Buffer<Complex>(width() + x_lines),
                 .waste = Buffer<Complex>(width() + x_lines)};
    for (int m = 0; m < nx; ++m) {
      const bool is_kept = std::min(m, nx - m) <= highest_[0];
      made.x_in.push_back(is_kept ? &made.x_modes[m * x_lines] : made.zeros.data());
      made.x_out.push_back(is_kept ? &made.x_modes[m * x_lines] : made.waste.data());
    }
    made.rows.resize(std::max(ny, fields_ * nz));
    scratch_.push_back(std::move(made));
  }
}

// The places that this plane will fill but has not read, and those that the next plane reads.
template <class T>
void Fourier<T>::look_ahead(int taken, int given, int z, int next_z, Scratch& scratch) {
  scratch.ahead.clear();
  for (int f = 0; f < std::max(taken, given); ++f) {
    const int plane = f < taken ? next_z : z;
    for (int part = 0; part < yz_.parts() && plane < zs_.count; ++part) {
      const std::size_t numbers = width() * y_split()[part].count;
      scratch.ahead.emplace_back(yz_.block(Side::space, part, f) + plane * numbers, numbers);
    }
  }
}

template <class T>
void Fourier<T>::along_x(int taken, const RowVisitor& visit, int given, int z, Scratch& scratch) {
  constexpr int group = rows_in_group<T>;
  const int length = blocks_.size()[0];
  const std::size_t step = line_pitch(ys_.count);
  const std::size_t room = group_room();
  const std::size_t field_room = plane_room();
  Complex* const lines = scratch.lines.data();
  Complex* const tile = scratch.tile.data();
  Prefetcher<Complex> ahead(scratch.ahead, ys_.count / group * (taken + given));
  for (int y = 0; y < ys_.count; y += group) {
    const int rows = std::min(group, ys_.count - y);
    for (int f = 0; f < taken; ++f) {
      Complex* const modes = &scratch.plane[f * field_room + y];
      for (int m = 0; rows < group && m <= highest_[0]; ++m) {
        std::fill_n(modes + m * step + rows, group - rows, 0);
      }
      kernels_.join(modes, step, highest_[0], length, scratch.x_modes.data());
      ahead.take_turn();
      x_pass_.to_lines(scratch.x_in.data(), 0, tile, lines + f * room);
    }
    visit({y, z, rows, reinterpret_cast<T*>(lines), 2 * room, length});
    for (int f = 0; f < given; ++f) {
      ahead.take_turn();
      x_pass_.to_rows(lines + f * room, tile, scratch.x_out.data(), 0);
      kernels_.separate(scratch.x_modes.data(), highest_[0], length,
                        &scratch.plane[f * field_room + y], step);
    }
  }
}

template <class T>
void Fourier<T>::along_y(Way way, int fields, int z, Scratch& scratch) {
  const int length = blocks_.size()[1];
  Complex** const rows = scratch.rows.data();
  std::fill_n(rows, length, way == Way::backward ? scratch.zeros.data() : scratch.waste.data());
  for (int f = 0; f < fields; ++f) {
    for (int part = 0; part < yz_.parts(); ++part) {
      const Interval ys = y_split()[part];
      Complex* row = yz_.block(Side::space, part, f) + width() * z * ys.count;
      for (int m = ys.first - highest_[1]; m < ys.end() - highest_[1]; ++m, row += width()) {
        rows[m < 0 ? m + length : m] = row;
      }
    }
    for (std::size_t x = 0; x < width(); x += tile_width) {
      Complex* const lines = &scratch.plane[f * plane_room() + x * line_pitch(length)];
      if (way == Way::backward) {
        y_pass_.to_lines(rows, x, scratch.tile.data(), lines);
      } else {
        y_pass_.to_rows(lines, scratch.tile.data(), rows, x);
      }
    }
  }
}

template <class T>
void Fourier<T>::along_z(int taken, const Visitor& visit, int given, int y, Scratch& scratch) {
  const int length = blocks_.size()[2];
  const std::size_t pitch = line_pitch(length);
  const std::size_t room = tile_width * pitch;
  const auto rows = [&](int field) { return &scratch.rows[field * length]; };
  for (int part = 0; part < yz_.parts(); ++part) {
    const Interval zs = blocks_.split(2)[part];
    for (int f = 0; f < std::max(taken, given); ++f) {
      Complex* row = yz_.block(Side::modes, part, f) + y * width();
      for (int z = zs.first; z < zs.end(); ++z, row += width() * y_modes_.count) rows(f)[z] = row;
    }
  }

  Complex* const tile = scratch.tile.data();
  Complex* const lines = scratch.lines.data();
  for (int first = 0; first < x_modes_.count; first += tile_width) {
    for (int f = 0; f < taken; ++f) z_pass_.to_lines(rows(f), first, tile, lines + f * room);
    for (int x = first; x < std::min(first + tile_width, x_modes_.count); ++x) {
      Complex* const values = lines + (x - first) * pitch;
      visit({x_modes_.first + x, y_modes_.first + y - highest_[1],
             std::size_t{1} * y * x_modes_.count + x, values, room, length});
      for (int f = 0; f < given; ++f) {
        std::fill_n(values + f * room + highest_[2] + 1, length - 2 * highest_[2] - 1, 0);
      }
    }
    for (int f = 0; f < given; ++f) z_pass_.to_rows(lines + f * room, tile, rows(f), first);
  }
}

template <class T>
void Fourier<T>::copy_plane(Way way, Side side, int fields, int z, Scratch& scratch) {
  const bool has_all_x = side == Side::space;
  const bool fills_plane = has_all_x == (way == Way::backward);
  const std::size_t pitch = line_pitch(has_all_x ? ys_.count : blocks_.size()[1]);
  for (int part = 0; part < xy_.parts(); ++part) {
    const Interval xs = has_all_x ? x_split()[part] : Interval{0, x_modes_.count};
    const Interval ys = has_all_x ? Interval{0, ys_.count} : blocks_.split(1)[part];
    for (int f = 0; f < fields; ++f) {
      Complex* stored = xy_.block(side, part, f) + std::size_t{1} * z * xs.count * ys.count;
      for (int x = xs.first; x < xs.end(); ++x, stored += ys.count) {
        Complex* const line = scratch.plane.data() + f * plane_room() + x * pitch + ys.first;
        std::copy_n(fills_plane ? stored : line, ys.count, fills_plane ? line : stored);
      }
    }
  }
}

template struct RowGroup<float>;
template struct RowGroup<double>;
template class Fourier<float>;
template class Fourier<double>;

}  // namespace weft

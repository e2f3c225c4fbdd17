// How the points of a 3D grid are shared out among the ranks.
#pragma once

#include <array>

namespace weft {

using Index3 = std::array<int, 3>;

struct Interval {
  int first = 0;
  int count = 0;

  int end() const { return first + count; }
};

/// The indices below `total`, cut into even parts. A part past the last is empty.
struct Split {
  int total = 0;
  int parts = 1;

  Interval operator[](int part) const;
  int part_of(int index) const;
};

/// Each rank holds whole rows along x. Ranks hold slabs of z planes while they are no more than the
/// planes or than `most_slabs`. Past that, y is cut too, into pencils, and some may hold nothing.
class Blocks {
 public:
  Blocks(const Index3& size, int ranks, int most_slabs);

  const Index3& size() const { return size_; }
  Split split(int axis) const { return {size_[axis], parts_[axis]}; }

  int rank_of(int y_part, int z_part) const { return z_part * parts_[1] + y_part; }
  int part(int axis, int rank) const;
  Interval along(int axis, int rank) const { return split(axis)[part(axis, rank)]; }

 private:
  Index3 size_;
  Index3 parts_;
};

/// The remainder that is never negative.
inline int wrapped(int index, int size) { return (index % size + size) % size; }

}  // namespace weft

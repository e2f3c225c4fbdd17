#include "tree/triage.h"

#include <algorithm>

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tree/triage.cpp"
#include <hwy/foreach_target.h>

#include "base/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {
namespace {

// A cell is read as 8 doubles or 16 floats: its links, then from the third double on its ball and
// its largest multipole, and lastly the other two sizes.
static_assert(sizeof(SourceCell) == 64 && sizeof(CellLinks) == 12 && sizeof(Ball) == 32 &&
              sizeof(MultipoleSizes) == 16);

/// Vectors of `Count` numbers, from the number `first` on, of a lane's worth of cells.
template <class T, int Count>
HWY_INLINE std::array<Vector<T>, Count> load_cells(const SourceCell* cells, const int* which,
                                                   int first) {
  std::array<const T*, lanes<T>> rows;
  for (int lane = 0; lane < lanes<T>; ++lane) {
    rows[lane] = reinterpret_cast<const T*>(cells + which[lane]) + first;
  }
  std::array<Vector<T>, Count> vectors;
  load_rows<T>(rows.data(), Count, vectors.data());
  return vectors;
}

}  // namespace

void gather_sources(Triage& triage, const SourceCell* cells, const Cell& target,
                    double strictness) {
  Encounters& encounters = triage.encounters;
  const int count = (triage.count + lanes<float> - 1) / lanes<float> * lanes<float>;
  const Tag<double> tag;
  const auto radius = splat<double>(target.radius);
  const auto inverse_radius = splat<double>(1 / std::max(target.radius, 1e-300));
  const Vec3 centre = target.centre;
  for (int i = 0; i < count; i += lanes<double>) {
    const auto source = load_cells<double, 6>(cells, &triage.cell[i], 2);
    const auto x = source[0] - splat<double>(centre.x);
    const auto y = source[1] - splat<double>(centre.y);
    const auto z = source[2] - splat<double>(centre.z);
    hn::Store(hn::MulAdd(x, x, hn::MulAdd(y, y, z * z)), tag, &encounters.squared_distance[i]);
    hn::Store(source[3], tag, &encounters.source_radius[i]);
    hn::Store(radius, tag, &encounters.target_radius[i]);
    hn::Store(source[4] * splat<double>(strictness), tag, &encounters.largest[i]);
    store_as(hn::Min(source[3] * inverse_radius, splat<double>(1e30)), &triage.width[i]);
  }
  const Tag<std::int32_t> integers;
  for (int i = 0; i < count; i += lanes<float>) {
    const auto links = load_cells<float, 4>(cells, &triage.cell[i], 0);
    hn::Store(hn::BitCast(integers, links[0]), integers, &triage.first[i]);
    hn::Store(hn::BitCast(integers, links[2]), integers, &triage.children[i]);
    const auto sizes = load_cells<float, 4>(cells, &triage.cell[i], 12);
    hn::Store(sizes[2], Tag<float>(), &encounters.low[i]);
    hn::Store(sizes[3], Tag<float>(), &encounters.high[i]);
  }
}

void sort_out_sources(Triage& triage, bool at_leaf, int degree) {
  const Tag<std::int32_t> tag;
  const auto zero = hn::Zero(tag);
  Triage::Places served = 0;
  Triage::Places doubtful = 0;
  Triage::Places opened = 0;
  for (int i = 0; i < triage.count; i += lanes<float>) {
    const auto children = hn::Load(tag, &triage.children[i]);
    const auto width = hn::Load(Tag<float>(), &triage.width[i]);
    const auto wider_than = [&](double ratio) HWY_ATTR {
      return hn::RebindMask(tag, width > splat<float>(ratio));
    };
    const auto is_leaf = children == zero;
    const auto is_sealed = hn::And(is_leaf, hn::Load(tag, &triage.first[i]) < zero);
    const auto is_lopsided =
        at_leaf ? hn::Not(wider_than(1 / lopsided)) : hn::And(is_leaf, wider_than(lopsided));

    const auto places = [&](auto mask) HWY_ATTR {
      std::array<std::uint8_t, 8> bytes{};
      hn::StoreMaskBits(tag, mask, bytes.data());
      return Triage::Places{bytes[0] + 256U * bytes[1]} << i;
    };
    served |= places(hn::Load(tag, &triage.encounters.order[i]) < hn::Set(tag, degree + 1));
    doubtful |= places(hn::Or(is_sealed, is_lopsided));
    opened |= places(hn::AndNot(is_leaf, wider_than(at_leaf ? -1 : 1)));
  }
  const Triage::Places all = ~Triage::Places{0} >> (64 - triage.count);
  triage.served = all & served;
  triage.doubtful = all & ~served & doubtful;
  triage.opened = all & ~(served | doubtful) & opened;
  triage.left = all & ~(served | doubtful | opened);
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(gather_sources);
HWY_EXPORT(sort_out_sources);

void Triage::gather(std::span<const SourceCell> cells, std::span<const int> sources,
                    const Cell& target, double strictness) {
  // The lanes beyond the count keep earlier cells, or the first.
  count = static_cast<int>(sources.size());
  std::ranges::copy(sources, cell.begin());
  HWY_DYNAMIC_DISPATCH(gather_sources)(*this, cells.data(), target, strictness);
}

void Triage::sort_out(const Cell& target, int degree) {
  HWY_DYNAMIC_DISPATCH(sort_out_sources)(*this, target.is_leaf(), degree);
}

}  // namespace weft
#endif

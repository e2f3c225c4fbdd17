#include "solvers/beam/maps/thin_maps.h"

#include <algorithm>
#include <span>

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/beam/maps/thin_maps.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solvers/beam/maps/columns-inl.h"

HWY_BEFORE_NAMESPACE();
namespace weft::beam::HWY_NAMESPACE {
namespace {

bool compute_momenta(Passage& passage) {
  const V inverse_beta = all(passage.inverse_beta);
  V most_inverse = all(0);
  V doomed = all(0);
  const auto* const next = reinterpret_cast<const double*>(passage.next);
  for (int i = 0, count = passage.block.count; i < count; i += lanes) {
    // The divider leaves the memory idle.
    for (int k = 0; k < 6 * lanes; k += 8) hwy::Prefetch(next + 6 * i + k);
    const V pt = load(passage.block.pt, i);
    const V excess = pt * (inverse_beta + inverse_beta + pt);  // P^2 - 1
    const auto moves = hn::And(excess > all(least_momentum * least_momentum - 1),
                               hn::And(pt + inverse_beta > all(0), excess < all(1e100)));
    const V p = hn::Sqrt(excess + all(1));
    const V shared = all(1) / hn::MulAdd(p, p, p);
    const V inverse_p = hn::MulAdd(shared, p, shared);
    const V delta = excess * p * shared;
    store(inverse_p, passage.inverse_p, i);
    store(delta, passage.delta, i);
    store(hn::MulSub(delta, inverse_beta, pt) * inverse_p, passage.slip, i);
    store(hn::IfThenZeroElse(moves, all(1)), passage.doomed, i);
    doomed = hn::Or(doomed, load(passage.doomed, i));
    most_inverse = hn::Max(most_inverse, inverse_p);
  }
  passage.most_inverse_p = most(most_inverse);
  return most(doomed) == 0;
}

void multiply(Block& block, const Matrix& matrix) {
  const std::array columns{&block.x, &block.px, &block.y, &block.py, &block.t, &block.pt};
  for (int i = 0; i < block.count; i += lanes) {
    std::array<V, 6> old;
    for (int k = 0; k < 6; ++k) old[k] = load(*columns[k], i);
    for (int row = 0; row < 6; ++row) {
      V sum = all(matrix[row][0]) * old[0];
      for (int k = 1; k < 6; ++k) sum = hn::MulAdd(all(matrix[row][k]), old[k], sum);
      store(sum, *columns[row], i);
    }
  }
}

void kick_by_multipole(Block& b, std::span<const double> normal, std::span<const double> skew) {
  for (int i = 0, count = b.count; i < count; i += lanes) {
    const V x = load(b.x, i);
    const V y = load(b.y, i);
    V real = all(normal.back());
    V imaginary = all(skew.back());
    for (std::size_t n = normal.size() - 1; n-- > 0;) {
      const V next = hn::NegMulAdd(imaginary, y, hn::MulAdd(real, x, all(normal[n])));
      imaginary = hn::MulAdd(imaginary, x, hn::MulAdd(real, y, all(skew[n])));
      real = next;
    }
    add(hn::Neg(real), b.px, i);
    add(imaginary, b.py, i);
  }
}

/// Anything that is NaN fails it.
HWY_INLINE auto passes(const Passage& passage, int i, const Aperture& aperture, V over_x,
                       V over_y) {
  const Block& b = passage.block;
  const V x = load(b.x, i);
  const V y = load(b.y, i);
  const V px = load(b.px, i);
  const V py = load(b.py, i);
  const V p = load(passage.delta, i) + all(1);
  const V u = x * over_x;
  const V v = y * over_y;
  const auto in_rectangle =
      hn::And(hn::Abs(x) <= all(aperture.rectangle_x), hn::Abs(y) <= all(aperture.rectangle_y));
  return hn::And(hn::And(in_rectangle, hn::MulAdd(u, u, v * v) <= all(1)),
                 hn::MulAdd(px, px, py * py) < p * p);
}

/// A bound from sums of squares, which a NaN spoils too. It settles the test of an element without
/// an aperture at a third of the cost.
HWY_INLINE bool all_far_inside(const Passage& passage, const Aperture& aperture) {
  const double radius = std::min(
      {aperture.rectangle_x, aperture.rectangle_y, aperture.ellipse_x, aperture.ellipse_y});
  if (radius < widest_offset) return false;
  const Block& b = passage.block;
  V offsets = all(0);
  V momenta = all(0);
  for (int i = 0; i < b.count; i += lanes) {
    offsets = offsets + hn::MulAdd(load(b.x, i), load(b.x, i), load(b.y, i) * load(b.y, i));
    momenta = momenta + hn::MulAdd(load(b.px, i), load(b.px, i), load(b.py, i) * load(b.py, i));
  }
  const V parts = offsets * all(1 / (radius * radius)) +
                  momenta * all(passage.most_inverse_p * passage.most_inverse_p);
  return hn::AllTrue(Tag(), parts < all(0.5));
}

bool all_pass(Passage& passage, const Aperture& aperture) {
  if (all_far_inside(passage, aperture)) return true;
  const V over_x = all(1 / aperture.ellipse_x);
  const V over_y = all(1 / aperture.ellipse_y);
  auto passed = hn::FirstN(Tag(), lanes);
  for (int i = 0; i < passage.block.count; i += lanes) {
    passed = hn::And(passed, passes(passage, i, aperture, over_x, over_y));
  }
  if (hn::AllTrue(Tag(), passed)) return true;
  for (int i = 0; i < passage.block.count; i += lanes) {
    store(hn::IfThenZeroElse(passes(passage, i, aperture, over_x, over_y), all(1)), passage.doomed,
          i);
  }
  return false;
}

}  // namespace
}  // namespace weft::beam::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft::beam {

HWY_EXPORT(compute_momenta);
HWY_EXPORT(multiply);
HWY_EXPORT(kick_by_multipole);
HWY_EXPORT(all_pass);

bool find_momenta(Passage& passage) { return HWY_DYNAMIC_DISPATCH(compute_momenta)(passage); }

void apply_matrix(Block& block, const Matrix& matrix) {
  HWY_DYNAMIC_DISPATCH(multiply)(block, matrix);
}

MultipoleKick::MultipoleKick(std::vector<double> normal, std::vector<double> skew)
    : normal_(std::move(normal)), skew_(std::move(skew)) {
  normal_.resize(std::max(normal_.size(), skew_.size()));
  skew_.resize(normal_.size());
  double factorial = 1;
  for (std::size_t n = 1; n < normal_.size(); ++n) {
    factorial *= static_cast<double>(n);
    normal_[n] /= factorial;
    skew_[n] /= factorial;
  }
  while (!normal_.empty() && normal_.back() == 0 && skew_.back() == 0) {
    normal_.pop_back();
    skew_.pop_back();
  }
}

void MultipoleKick::operator()(Passage& passage) const {
  if (!is_zero()) HWY_DYNAMIC_DISPATCH(kick_by_multipole)(passage.block, normal_, skew_);
}

void Aperture::operator()(Passage& passage) const {
  if (!HWY_DYNAMIC_DISPATCH(all_pass)(passage, *this)) passage.lose_doomed();
}

}  // namespace weft::beam
#endif

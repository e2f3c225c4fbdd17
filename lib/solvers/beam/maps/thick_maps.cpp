#include "solvers/beam/maps/thick_maps.h"

#include <algorithm>
#include <cmath>

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/beam/maps/thick_maps.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solvers/beam/maps/columns-inl.h"

HWY_BEFORE_NAMESPACE();
namespace weft::beam::HWY_NAMESPACE {
namespace {

constexpr int most_terms = 9;

constexpr std::array<double, 2 * most_terms + 3> inverse_factorials = [] {
  std::array<double, 2 * most_terms + 3> values{1};
  for (std::size_t n = 1; n < values.size(); ++n) {
    values[n] = values[n - 1] / static_cast<double>(n);
  }
  return values;
}();

/// How to sum the series in K l^2 to rounding: in pieces of the length for which it is at most 1.
struct Series {
  Series(double most_strength, double whole_length)
      : pieces(static_cast<int>(std::sqrt(most_strength) * std::abs(whole_length)) + 1),
        length(whole_length / pieces) {
    const double z = most_strength * length * length;
    for (double power = z; terms < most_terms && power * inverse_factorials[2 * terms + 2] > 2e-17;
         power *= z) {
      ++terms;
    }
  }

  int pieces;
  double length;
  int terms = 1;
};

/// C = cos(sqrt(K) l), S = sin(sqrt(K) l) / sqrt(K), D = (1 - C) / K and F = (l - S) / K.
struct Focusing {
  V k, c, s, d, f;
};

HWY_INLINE Focusing focusing(V k, const Series& series) {
  const V l = all(series.length);
  const V z = k * (l * l);
  V d = all(inverse_factorials[2 * series.terms]);
  V f = all(inverse_factorials[2 * series.terms + 1]);
  for (int n = series.terms - 1; n > 0; --n) {
    d = hn::NegMulAdd(z, d, all(inverse_factorials[2 * n]));
    f = hn::NegMulAdd(z, f, all(inverse_factorials[2 * n + 1]));
  }
  d = d * (l * l);
  f = f * (l * l * l);
  return {k, hn::NegMulAdd(k, d, all(1)), hn::NegMulAdd(k, f, l), d, f};
}

/// Moves along x'' = force - K x, and returns the integral of x'^2.
HWY_INLINE V oscillate(const Focusing& w, V length, V force, V p, V inverse_p, V& x, V& px) {
  const V v = px * inverse_p;
  const V a = hn::NegMulAdd(w.k, x, force);
  const V kick = a * w.s;
  x = hn::MulAdd(w.s, v, hn::MulAdd(a, w.d, x));
  px = hn::MulAdd(kick, p, w.c * px);
  const V squares =
      hn::MulAdd(a * a, hn::MulAdd(w.s, w.d, w.f), v * v * hn::MulAdd(w.c, w.s, length));
  return hn::MulAdd(all(0.5), squares, kick * v * w.s);
}

/// For a path that exceeds the reference's by `detour`.
HWY_INLINE void add_time(Passage& passage, int i, V length, V detour, V inverse_beta) {
  const V slip = load(passage.slip, i);
  add(hn::NegMulAdd(detour, inverse_beta - slip, length * slip), passage.block.t, i);
}

void drift(Passage& passage, double length) {
  Block& b = passage.block;
  const V l = all(length);
  const V inverse_beta = all(passage.inverse_beta);
  for (int i = 0, count = b.count; i < count; i += lanes) {
    const V u = load(b.px, i) * load(passage.inverse_p, i);
    const V v = load(b.py, i) * load(passage.inverse_p, i);
    add(l * u, b.x, i);
    add(l * v, b.y, i);
    add_time(passage, i, l, all(length / 2) * hn::MulAdd(u, u, v * v), inverse_beta);
  }
}

/// C and S of a quadrupole in x, and in y. Their series differ only in the signs of the odd terms.
struct Rotations {
  V cos, sin, cosh, sinh;
};

HWY_INLINE Rotations rotations(V k, const Series& series) {
  const V l = all(series.length);
  const V z = k * (l * l);
  const V square = z * z;
  const double* factors = &inverse_factorials[series.terms / 2 * std::size_t{4}];
  std::array<V, 4> sums{all(factors[0]), all(factors[1]), all(factors[2]), all(factors[3])};
  while (factors != inverse_factorials.data()) {
    factors -= 4;
    for (int n = 0; n < 4; ++n) sums[n] = hn::MulAdd(sums[n], square, all(factors[n]));
  }
  return {hn::NegMulAdd(z, sums[2], sums[0]), l * hn::NegMulAdd(z, sums[3], sums[1]),
          hn::MulAdd(z, sums[2], sums[0]), l * hn::MulAdd(z, sums[3], sums[1])};
}

/// Along x'' = -K x, the sum x'^2 + K x^2 is constant, and the difference is (x x')'. So the
/// integral of x'^2 is half of l times that sum, plus half of the change of x x'.
void focus(Passage& passage, const Body body) {
  Block& b = passage.block;
  const Series series(std::abs(body.k1) * passage.most_inverse_p, body.length);
  const V l = all(series.length);
  const V k1 = all(body.k1);
  const V inverse_beta = all(passage.inverse_beta);
  for (int piece = 0; piece < series.pieces; ++piece) {
    for (int i = 0, count = b.count; i < count; i += lanes) {
      const V inverse_p = load(passage.inverse_p, i);
      const Rotations w = rotations(k1 * inverse_p, series);
      V squares = all(0);
      const auto move = [&](Column& xs, Column& pxs, V strength, V c, V s) HWY_ATTR {
        const V x = load(xs, i);
        const V px = load(pxs, i);
        const V v = px * inverse_p;
        const V pull = strength * x;
        const V next_x = hn::MulAdd(c, x, s * v);
        const V next_px = hn::NegMulAdd(s, pull, c * px);
        store(next_x, xs, i);
        store(next_px, pxs, i);
        squares = hn::MulAdd(l, hn::MulAdd(v, px, pull * x), hn::NegMulAdd(x, px, squares));
        squares = hn::MulAdd(next_x, next_px, squares);
      };
      move(b.x, b.px, k1, w.cos, w.sin);
      move(b.y, b.py, hn::Neg(k1), w.cosh, w.sinh);
      add_time(passage, i, l, all(0.25) * inverse_p * squares, inverse_beta);
    }
  }
}

void pass_bend(Passage& passage, const Body body) {
  Block& b = passage.block;
  const double kx = body.curvature * (body.curvature + body.error) + body.k1;
  const Series series(std::max(std::abs(kx), std::abs(body.k1)) * passage.most_inverse_p,
                      body.length);
  const V l = all(series.length);
  const V h = all(body.curvature);
  const V inverse_beta = all(passage.inverse_beta);
  for (int piece = 0; piece < series.pieces; ++piece) {
    for (int i = 0, count = b.count; i < count; i += lanes) {
      const V inverse_p = load(passage.inverse_p, i);
      const V delta = load(passage.delta, i);
      const Focusing wx = focusing(all(kx) * inverse_p, series);
      const Focusing wy = focusing(all(-body.k1) * inverse_p, series);
      V x = load(b.x, i);
      V px = load(b.px, i);
      V y = load(b.y, i);
      V py = load(b.py, i);
      const V force = (h * delta - all(body.error)) * inverse_p;
      const V outward = h * (wx.s * x + wx.d * px * inverse_p + force * wx.f);
      const V squares = oscillate(wx, l, force, delta + all(1), inverse_p, x, px) +
                        oscillate(wy, l, all(0), delta + all(1), inverse_p, y, py);
      store(x, b.x, i);
      store(px, b.px, i);
      store(y, b.y, i);
      store(py, b.py, i);
      add_time(passage, i, l, hn::MulAdd(all(0.5), squares, outward), inverse_beta);
    }
  }
}

void pass_body(Passage& passage, const Body& body) {
  if (body.curvature != 0 || body.error != 0) {
    pass_bend(passage, body);
  } else if (body.k1 != 0) {
    focus(passage, body);
  } else {
    drift(passage, body.length);
  }
}

void pass_solenoid(Passage& passage, const Solenoid& solenoid) {
  Block& b = passage.block;
  const V k = all(solenoid.ks / 2);
  const Series series(std::pow(solenoid.ks / 2 * passage.most_inverse_p, 2), solenoid.length);
  const V l = all(series.length);
  for (int piece = 0; piece < series.pieces; ++piece) {
    for (int i = 0; i < b.count; i += lanes) {
      const V inverse_p = load(passage.inverse_p, i);
      const V p = load(passage.delta, i) + all(1);
      const V rate = k * inverse_p;
      const Focusing w = focusing(rate * rate, series);
      V x = load(b.x, i);
      V px = load(b.px, i);
      V y = load(b.y, i);
      V py = load(b.py, i);
      const V u = hn::MulAdd(k, y, px) * inverse_p;
      const V v = hn::NegMulAdd(k, x, py) * inverse_p;
      add_time(passage, i, l, all(0.5) * l * (u * u + v * v), all(passage.inverse_beta));
      oscillate(w, l, all(0), p, inverse_p, x, px);
      oscillate(w, l, all(0), p, inverse_p, y, py);
      const V sine = w.s * rate;
      store(w.c * x + sine * y, b.x, i);
      store(w.c * y - sine * x, b.y, i);
      store(w.c * px + sine * py, b.px, i);
      store(w.c * py - sine * px, b.py, i);
    }
  }
}

void correct_bend(Passage& passage, const BendCorrection& bend) {
  Block& b = passage.block;
  const V along = all(bend.length * (bend.k2 + 2 * bend.curvature * bend.k1) / 2);
  const V across = all(bend.length * (bend.k2 + bend.curvature * bend.k1) / 2);
  for (int i = 0; i < b.count; i += lanes) {
    const V inverse_p = load(passage.inverse_p, i);
    const V epsilon = all(bend.length * bend.curvature / 2) * inverse_p;
    V x = load(b.x, i);
    V px = load(b.px, i);
    V y = load(b.y, i);
    V py = load(b.py, i);
    V action = all(0);
    for (int term = 0; term < 3; ++term) {
      if (term == 1) {
        action = action + x * py * py;
        px = px - epsilon * py * py;
        y = y + all(2) * epsilon * x * py;
      } else if ((term == 2) == bend.reversed) {
        const V w = hn::MulAdd(epsilon, px, all(1));
        action = action + x * px * px;
        x = x * w * w;
        px = px / w;
      } else {
        px = px - along * x * x + across * y * y;
        py = py + all(2) * across * x * y;
      }
    }
    store(x, b.x, i);
    store(px, b.px, i);
    store(y, b.y, i);
    store(py, b.py, i);
    add_time(passage, i, all(0), epsilon * action * inverse_p, all(passage.inverse_beta));
  }
}

}  // namespace
}  // namespace weft::beam::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft::beam {

HWY_EXPORT(pass_body);
HWY_EXPORT(pass_solenoid);
HWY_EXPORT(correct_bend);

void Body::operator()(Passage& passage) const { HWY_DYNAMIC_DISPATCH(pass_body)(passage, *this); }

void Solenoid::operator()(Passage& passage) const {
  HWY_DYNAMIC_DISPATCH(pass_solenoid)(passage, *this);
}

void BendCorrection::operator()(Passage& passage) const {
  HWY_DYNAMIC_DISPATCH(correct_bend)(passage, *this);
}

}  // namespace weft::beam
#endif

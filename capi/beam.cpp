#include "weft/beam.h"

#include <algorithm>

#include "arguments.h"
#include "call.h"
#include "solvers/beam/beam.h"

using namespace weft;
using namespace weft::capi;
using weft::beam::Beam;
using weft::beam::Lattice;
using weft::beam::Twiss;

namespace {

std::array<double, 3> planes(Beam& self, std::string_view name, const double* values) {
  const double* given = &Arguments(self).required(name, values);
  return {given[0], given[1], given[2]};
}

Twiss twiss_of(Beam& self, const double* emittance, const double* beta, const double* alpha) {
  return {planes(self, "emittance", emittance), planes(self, "beta", beta),
          planes(self, "alpha", alpha)};
}

/// Returns once all ranks have room, so that none writes its outputs in a call that fails.
void agree_on_room(Beam& self, std::int64_t capacity, bool wanted, std::size_t needed) {
  if (wanted) Arguments(self).require_capacity("the capacity", capacity, needed);
  self.context().communicator().agree();
}

}  // namespace

int weft_beam_create(weft_context context, weft_beam* beam) { return create<Beam>(context, beam); }

int weft_beam_set(weft_beam beam, int64_t n, const double* x, const double* px, const double* y,
                  const double* py, const double* t, const double* pt, int64_t inc) {
  return collective<Beam>(beam, [&](Beam& self) {
    const Arguments check(self);
    const std::size_t count = check.count("n", n);
    const std::array arrays{x, px, y, py, t, pt};
    for (int k = 0; k < 6; ++k) check.input(weft::beam::coordinate_names[k], count, arrays[k]);
    check.input("p", count, {px, py, pt}, inc);
    self.set({count, arrays, check.input("", count, {x, y, t}, inc).increment});
  });
}

int weft_beam_sample(weft_beam beam, const char* distribution, int64_t total,
                     const double emittance[3], const double beta[3], const double alpha[3],
                     int64_t seed) {
  return collective<Beam>(beam, [&](Beam& self) {
    const std::string_view name = Arguments(self).text("the distribution", distribution);
    self.sample(name, total, twiss_of(self, emittance, beta, alpha), seed);
  });
}

int weft_beam_read(weft_beam beam, const char* path) {
  return collective<Beam>(beam, [&](Beam& self) { self.read(Arguments(self).path(path)); });
}

int weft_beam_track(weft_beam beam, weft_lattice lattice, int64_t passes) {
  return collective<Beam>(beam, [&](Beam& self) { self.track(*find<Lattice>(lattice), passes); });
}

int weft_beam_get(weft_beam beam, int64_t capacity, double* x, double* px, double* y, double* py,
                  double* t, double* pt, int64_t inc) {
  return collective<Beam>(beam, [&](Beam& self) {
    const Arguments check(self);
    const std::size_t count = self.particles().size();
    const std::array arrays{x, px, y, py, t, pt};
    check.output("", count, {x, y, t}, inc);
    check.output("p", count, {px, py, pt}, inc);
    agree_on_room(self, capacity, arrays != std::array<double*, 6>{}, count);
    self.get({count, arrays, static_cast<std::size_t>(inc)});
  });
}

int weft_beam_get_ids(weft_beam beam, int64_t capacity, int64_t* ids) {
  return collective<Beam>(beam, [&](Beam& self) {
    const std::vector<std::int64_t> found = self.ids();
    agree_on_room(self, capacity, ids != nullptr, found.size());
    if (ids != nullptr) std::ranges::copy(found, ids);
  });
}

int weft_beam_get_losses(weft_beam beam, int64_t capacity, int64_t* elements, double* positions) {
  return collective<Beam>(beam, [&](Beam& self) {
    const auto& particles = self.particles();
    agree_on_room(self, capacity, elements != nullptr || positions != nullptr, particles.size());
    if (positions != nullptr) std::ranges::copy(particles.lost_at, positions);
    if (elements == nullptr) return;
    const std::int64_t shift = self.context().index_base() - 1;
    std::ranges::transform(particles.lost_in, elements,
                           [&](auto number) { return number + shift; });
  });
}

int weft_beam_get_history(weft_beam beam, const char* quantity, int64_t capacity, double* values) {
  return collective<Beam>(beam, [&](Beam& self) {
    const std::vector<double> found = self.history(Arguments(self).text("the quantity", quantity));
    agree_on_room(self, capacity, values != nullptr, found.size());
    if (values != nullptr) std::ranges::copy(found, values);
  });
}

int weft_beam_write_history(weft_beam beam, const char* path) {
  return collective<Beam>(beam,
                          [&](Beam& self) { self.write_history(Arguments(self).path(path)); });
}

int weft_beam_matrix(weft_beam beam, weft_lattice lattice, double matrix[36]) {
  return collective<Beam>(beam, [&](Beam& self) {
    const auto rows = self.matrix(*find<Lattice>(lattice));
    self.context().communicator().agree();
    for (int i = 0; matrix != nullptr && i < 36; ++i) matrix[i] = rows[i / 6][i % 6];
  });
}

int weft_beam_match(weft_beam beam, weft_lattice lattice, const double emittance[3], double beta[3],
                    double alpha[3], double tune[3]) {
  return collective<Beam>(beam, [&](Beam& self) {
    const auto match =
        self.match(*find<Lattice>(lattice), {.emittance = planes(self, "emittance", emittance)});
    self.context().communicator().agree();
    for (int plane = 0; plane < 3 && match.twiss.beta[plane] > 0; ++plane) {
      if (beta != nullptr) beta[plane] = match.twiss.beta[plane];
      if (alpha != nullptr) alpha[plane] = match.twiss.alpha[plane];
      if (tune != nullptr) tune[plane] = match.tunes[plane];
    }
  });
}

int weft_beam_write_envelope(weft_beam beam, const char* path, weft_lattice lattice, int64_t passes,
                             const double emittance[3], const double beta[3],
                             const double alpha[3]) {
  return collective<Beam>(beam, [&](Beam& self) {
    const std::string name = Arguments(self).path(path);
    const Twiss start = twiss_of(self, emittance, beta, alpha);
    self.write_envelope(*find<Lattice>(lattice), start, passes, name);
  });
}

#include "weft/spectrum.h"

#include <algorithm>

#include "call.h"
#include "solvers/flow/flow.h"
#include "solvers/tangle/tangle.h"

using namespace weft;
using namespace weft::capi;

namespace {

Spectrum spectrum_of(Object& object, int64_t shells) {
  if (auto* flow = dynamic_cast<Flow*>(&object)) return flow->spectrum(shells);
  if (auto* tangle = dynamic_cast<Tangle*>(&object)) return tangle->spectrum(shells);
  fail(Status::bad_handle, "the handle is that of {}, not of a flow or a tangle",
       with_article(object.kind()));
}

}  // namespace

int weft_spectrum(weft_object flow_or_tangle, int64_t shells, double* wavenumbers,
                  double* energies) {
  return collective<Object>(flow_or_tangle, [&](Object& self) {
    const Spectrum spectrum = spectrum_of(self, shells);
    if (wavenumbers != nullptr) std::ranges::copy(spectrum.wavenumbers, wavenumbers);
    if (energies != nullptr) std::ranges::copy(spectrum.energies, energies);
  });
}

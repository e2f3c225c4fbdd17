#include "weft/context.h"

#include "call.h"

using namespace weft;
using namespace weft::capi;

namespace {

void hand_out_context(const std::shared_ptr<Context>& made, weft_context* context) {
  hand_out(made->communicator(), context, [&] { return made; });
}

std::shared_ptr<Context> make_context(int fortran_communicator) {
  try {
    return std::make_shared<Context>(fortran_communicator);
  } catch (const std::bad_alloc&) {
    // This rank did not get as far as the communicator, where the others wait to hear of that.
    Communicator(fortran_communicator).together([] { throw; });
    throw;
  }
}

}  // namespace

int weft_context_create_serial(weft_context* context) {
  if (context != nullptr) *context = nullptr;
  return guarded([&] { hand_out_context(std::make_shared<Context>(), context); });
}

int weft_context_create_f(int fortran_communicator, weft_context* context) {
  if (context != nullptr) *context = nullptr;
  // Hosts in both languages get here through a call of this name.
  return guarded([&] { hand_out_context(make_context(fortran_communicator), context); },
                 CallName("weft_context_create"));
}

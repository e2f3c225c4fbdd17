#include "solvers/tangle/read_filaments.h"

#include "solvers/tangle/filament_layouts.h"

namespace weft {

Filaments read_filaments(const Context& context, const std::string& path, const Domain& domain) {
  const Communicator& communicator = context.communicator();
  const InputFile file(path);
  if (!communicator.all_equal(file.size())) {
    refuse_file(path, "the ranks see files of different sizes; all must read the same file");
  }
  Filaments filaments;
  if (file.is_hdf5()) {
    filaments = read_hdf5_filaments(context, path, domain);
  } else if (is_qvort_file(file)) {
    filaments = read_qvort_filaments(context, file, domain);
  } else {
    filaments = read_text_filaments(context, path, domain);
  }
  communicator.agree();
  return filaments;
}

}  // namespace weft

// The readers that `read_filaments` chooses from. Each is collective.
#pragma once

#include <string>

#include "io/input_file.h"
#include "parallel/context.h"
#include "solvers/tangle/domain.h"
#include "solvers/tangle/filaments.h"

namespace weft {

/// A table with a header, the text of VortexPasta, or a frame of OpenVort.
Filaments read_text_filaments(const Context& context, const std::string& path,
                              const Domain& domain);

/// The VTKHDF of weft or of VortexPasta.
Filaments read_hdf5_filaments(const Context& context, const std::string& path,
                              const Domain& domain);

/// Local.
bool is_qvort_file(const InputFile& file);
Filaments read_qvort_filaments(const Context& context, const InputFile& file, const Domain& domain);

}  // namespace weft

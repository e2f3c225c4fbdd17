#include "io/output_format.h"

#include "base/error.h"

namespace weft {

OutputFormat output_format(const std::string& path) {
  const std::string name = normal_word(path);
  if (name.ends_with(".vtkhdf")) return OutputFormat::vtkhdf;
  if (name.ends_with(".csv")) return OutputFormat::csv;
  fail(Status::bad_argument,
       R"({} must end in ".vtkhdf" or ".csv"; for a checkpoint, call weft_save)", path);
}

}  // namespace weft

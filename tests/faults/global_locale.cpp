#include "global_locale.h"

#include <locale>
#include <stdexcept>

int set_global_locale(const char* name) {
  try {
    std::locale::global(std::locale(name));
    return 1;
  } catch (const std::runtime_error&) {
    return 0;
  }
}

#include "base/error.h"

#include <algorithm>
#include <new>
#include <stdexcept>

namespace weft {

Error::Error(Status status, std::string_view message) noexcept : status_(status) {
  std::char_traits<char>::copy(message_.data(), message.data(),
                               std::min(message.size(), message_.size() - 1));
}

Error Error::current() noexcept {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return {Status::no_memory, "out of memory"};
  } catch (const std::length_error&) {
    return {Status::no_memory, "out of memory"};
  } catch (const std::exception& error) {
    return {Status::internal, error.what()};
  } catch (...) {
    return {Status::internal, "an exception of unknown type"};
  }
}

}  // namespace weft

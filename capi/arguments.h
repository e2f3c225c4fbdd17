// From C's pointers and counts to the core's views, refusing what cannot be read.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "base/views.h"
#include "parallel/object.h"

namespace weft::capi {

/// The most items that one rank may pass in one call.
inline constexpr std::int64_t most_items = 2'000'000'000;

/// Checks the arguments of one call on an object. The names are those of the header.
class Arguments {
 public:
  explicit Arguments(Object& object);

  std::size_t count(std::string_view name, std::int64_t n) const;

  /// Fails unless the user's arrays have room for `needed` items.
  void require_capacity(std::string_view name, std::int64_t capacity, std::size_t needed) const;

  std::span<const double> input(std::string_view name, std::size_t n, const double* values) const;

  /// The arrays `prefix`x, `prefix`y and `prefix`z.
  InputVectors input(std::string_view prefix, std::size_t n, std::array<const double*, 3> arrays,
                     std::int64_t increment) const;

  /// Empty if the output is not wanted.
  template <class T>
  static std::span<T> output(std::size_t n, T* values) {
    return {values, values == nullptr ? 0 : n};
  }

  OutputVectors output(std::string_view prefix, std::size_t n, std::array<double*, 3> arrays,
                       std::int64_t increment) const;

  template <class T>
  T& required(std::string_view name, T* pointer) const {
    if (pointer == nullptr) refuse_null(name);
    return *pointer;
  }

  std::string_view text(std::string_view name, const char* text) const {
    return &required(name, text);
  }

  /// A path without trailing blanks, which must be the same on all ranks. Collective.
  std::string path(const char* text) const;

 private:
  [[noreturn]] void refuse_null(std::string_view name) const;
  std::size_t checked_increment(std::string_view prefix, std::size_t n,
                                std::int64_t increment) const;

  const Context& context_;
  int rank_;
};

}  // namespace weft::capi

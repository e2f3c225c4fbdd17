// What the writers take.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <variant>

#include "base/geometry.h"

namespace weft {

/// The components of vectors, one after another.
inline std::span<const double> components(std::span<const Vec3> vectors) {
  return {vectors.empty() ? nullptr : &vectors[0].x, 3 * vectors.size()};
}

inline std::span<double> writable_components(std::span<Vec3> vectors) {
  return {vectors.empty() ? nullptr : &vectors[0].x, 3 * vectors.size()};
}

/// A view of this rank's rows of an array. In a file the ranks' rows follow each other in rank
/// order. Every rank gives the same arrays, if only with no rows.
struct Array {
  using Values = std::variant<std::span<const double>, std::span<const std::int64_t>,
                              std::span<const std::uint8_t>>;

  Array(std::string array_name, Values numbers, std::size_t row_width = 1)
      : name(std::move(array_name)), values(numbers), width(row_width) {}
  Array(std::string array_name, std::span<const Vec3> vectors)
      : Array(std::move(array_name), components(vectors), 3) {}

  std::int64_t rows() const {
    const std::size_t size = std::visit([](auto numbers) { return numbers.size(); }, values);
    return static_cast<std::int64_t>(size / width);
  }

  std::int64_t row_bytes() const {
    const std::size_t size = std::visit([](auto numbers) { return sizeof(numbers[0]); }, values);
    return static_cast<std::int64_t>(size * width);
  }

  std::span<const std::byte> bytes() const {
    return std::visit([](auto numbers) { return std::as_bytes(numbers); }, values);
  }

  /// The same rows, with `group` and a slash before their name.
  Array in(const std::string& group) const { return {group + "/" + name, values, width}; }

  std::string name;
  Values values;
  std::size_t width;
};

}  // namespace weft

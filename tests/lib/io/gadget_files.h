// Binary GADGET snapshots of particles whose values follow from their numbers.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <string>

#include "base/geometry.h"

namespace weft::test {

struct TestSnapshot {
  std::array<std::int32_t, 6> counts{2, 3, 0, 0, 2, 0};
  std::array<std::int32_t, 6> totals{};
  std::array<double, 6> masses{0, 0.5, 0, 0, 0, 0};
  double time = 1.5, redshift = 0;
  std::int32_t pieces = 0;
  int first = 0;  ///< The number of the first particle.
  bool swapped = false, doubles = false, long_ids = false, labelled = false;

  static Vec3 position(int number) { return {number + 0.25, number + 0.5, -1.0 * number}; }
  static Vec3 velocity(int number) { return -2 * position(number); }
  std::int64_t id(int number) const { return (long_ids ? INT64_MAX : UINT32_MAX) - number; }
  double mass(int number, int type) const { return masses[type] != 0 ? masses[type] : number + 1; }

  std::string bytes() const {
    std::string header;
    for (const std::int32_t count : counts) header += of(count);
    for (const double value : masses) header += of(value);
    header += of(time) + of(redshift) + std::string(8, '\0');
    for (const std::int32_t total : totals) header += of(total);
    header += of(0) + of(pieces);
    header.resize(256);

    std::string positions;
    std::string velocities;
    std::string ids;
    std::string own_masses;
    for (int type = 0, number = first; type < 6; ++type) {
      for (int i = 0; i < counts[type]; ++i, ++number) {
        for (int axis = 0; axis < 3; ++axis) {
          positions += real(position(number)[axis]);
          velocities += real(velocity(number)[axis]);
        }
        ids += long_ids ? of(id(number)) : of(static_cast<std::uint32_t>(id(number)));
        if (masses[type] == 0) own_masses += real(mass(number, type));
      }
    }
    return block("HEAD", header) + block("POS ", positions) + block("VEL ", velocities) +
           block("ID  ", ids) + block("POT ", labelled ? ids : "") + block("MASS", own_masses);
  }

  template <class Number>
  std::string of(Number number) const {
    auto letters = std::bit_cast<std::array<char, sizeof(Number)>>(number);
    if (swapped) std::ranges::reverse(letters);
    return {letters.begin(), letters.end()};
  }

  std::string real(double value) const {
    return doubles ? of(value) : of(static_cast<float>(value));
  }

  std::string block(const std::string& label, const std::string& data) const {
    if (data.empty()) return "";
    const auto size = static_cast<std::int32_t>(data.size());
    return (labelled ? of(8) + label + of(size + 8) + of(8) : "") + of(size) + data + of(size);
  }
};

}  // namespace weft::test

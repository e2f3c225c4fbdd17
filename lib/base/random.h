// Counter-based random numbers: a value depends on its seed and its counter alone, so sampling is
// the same on any number of ranks and threads, and the host's generators are never touched.
#pragma once

#include <cstdint>

namespace weft {

/// Two rounds of the SplitMix64 finaliser.
constexpr std::uint64_t random_bits(std::uint64_t seed, std::uint64_t counter) {
  constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  const auto mix = [](std::uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  };
  return mix(mix(seed + golden_ratio) + (counter + 1) * golden_ratio);
}

/// Uniform in (0, 1).
constexpr double random_uniform(std::uint64_t seed, std::uint64_t counter) {
  return (static_cast<double>(random_bits(seed, counter) >> 12) + 0.5) * 0x1p-52;
}

}  // namespace weft

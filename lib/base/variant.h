// A variant that can be copied when memory is short.
#pragma once

#include <variant>

namespace weft {

/// If copying its string or vector throws, a std::variant of GCC 12 destroys a value that was never
/// made, and so frees a wild pointer. This one copies the value first.
template <class... Types>
class Variant : public std::variant<Types...> {
  using Base = std::variant<Types...>;

 public:
  using Base::Base;
  Variant() = default;
  Variant(const Variant& other)
      : Base(std::visit([](const auto& held) { return Base(held); }, other)) {}
  Variant(Variant&&) noexcept = default;
  Variant& operator=(const Variant&) = default;
  Variant& operator=(Variant&&) noexcept = default;
};

}  // namespace weft

template <class... Types>
struct std::hash<weft::Variant<Types...>> : std::hash<std::variant<Types...>> {};

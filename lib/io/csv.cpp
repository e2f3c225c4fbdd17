#include "io/csv.h"

#include <array>
#include <charconv>

#include "io/new_file.h"

namespace weft {
namespace {

template <class Number>
void append_fields(std::string& text, std::span<const Number> numbers) {
  std::array<char, 32> digits{};
  for (const Number number : numbers) {
    text.append(digits.data(),
                std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr);
    text += ',';
  }
}

void append_rows(std::string& text, std::span<const Array> arrays) {
  const auto rows = static_cast<std::size_t>(arrays.front().rows());
  for (std::size_t row = 0; row < rows; ++row) {
    for (const Array& array : arrays) {
      std::visit(
          [&](auto values) { append_fields(text, values.subspan(row * array.width, array.width)); },
          array.values);
    }
    text.back() = '\n';
  }
}

}  // namespace

void write_csv(const Communicator& communicator, const std::string& path, std::string_view header,
               std::span<const Array> arrays) {
  NewFile file(communicator, path);
  std::string text = communicator.rank() == 0 ? format("{}\n", header) : "";
  append_rows(text, arrays);

  const std::vector<std::int64_t> starts = communicator.offsets(std::ssize(text));
  if (communicator.rank() == 0) file.reserve(starts.back());
  communicator.agree();
  file.write(starts[communicator.rank()], std::as_bytes(std::span(text)));
  file.commit();
}

}  // namespace weft

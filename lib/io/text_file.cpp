#include "io/text_file.h"

#include <algorithm>
#include <array>
#include <utility>

namespace weft {
namespace {

using namespace std::string_view_literals;

constexpr std::int64_t chunk = 1 << 16;  // Code units read at a time.

void refuse_known_formats(std::string_view path, std::string_view start) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 10> formats{{
      {"\xff\xfe\0\0"sv, "UTF-32 text; save it as UTF-8"},
      {"\0\0\xfe\xff"sv, "UTF-32 text; save it as UTF-8"},
      {"\x1f\x8b", "compressed with gzip; unpack it first"},
      {"BZh91AY", "compressed with bzip2; unpack it first"},
      {"\xfd\x37zXZ", "compressed with xz; unpack it first"},
      {"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"},
      {"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"},
      {"\xd0\xcf\x11\xe0", "a spreadsheet; save it as CSV"},
      {"\x93NUMPY", "a NumPy array; write it with numpy.savetxt"},
      {"version https://git-lfs", "only a Git LFS pointer; fetch it with git lfs pull"},
  }};
  for (const auto& [signature, what] : formats) {
    if (start.starts_with(signature)) refuse_file(path, "the file is {}", what);
  }
}

/// Text has no control characters but blanks, line ends, escape and DOS's end-of-file mark.
bool is_binary(char byte) {
  const auto code = static_cast<unsigned char>(byte);
  return code < '\t' || (code > '\r' && code < 0x1a);
}

char32_t utf16_unit(std::string_view bytes, std::size_t index, bool big_endian) {
  const char32_t first = static_cast<unsigned char>(bytes[2 * index]);
  const char32_t second = static_cast<unsigned char>(bytes[2 * index + 1]);
  return big_endian ? first << 8 | second : second << 8 | first;
}

/// UTF-16 without a byte-order mark shows itself by starting with ASCII characters.
bool starts_as_utf16(std::string_view start, bool big_endian) {
  if (start.size() < 4) return false;
  const char32_t first = utf16_unit(start, 0, big_endian);
  const auto ascii = [](char32_t unit) { return unit >= '\t' && unit < 0x7f; };
  return first == 0xfeff || (ascii(first) && ascii(utf16_unit(start, 1, big_endian)));
}

void append_utf8(char32_t code, std::string& text) {
  const int tail = int{code >= 0x80} + int{code >= 0x800} + int{code >= 0x10000};
  constexpr std::array<char32_t, 4> lead{0, 0xc0, 0xe0, 0xf0};
  text += static_cast<char>(lead[tail] | code >> 6 * tail);
  for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3f));
}

/// Whether a line end is complete after character i. The text must go on as far as the file does.
bool ends_line(std::string_view text, std::size_t i) {
  return text[i] == '\n' || (text[i] == '\r' && (i + 1 == text.size() || text[i + 1] != '\n'));
}

}  // namespace

TextFile::TextFile(std::string path) : file_(std::move(path)) {
  if (file_.size() == 0) refuse_file(file_.path(), "the file is empty");
  const std::string start = file_.peek(0, 32);
  refuse_known_formats(file_.path(), start);
  big_endian_ = starts_as_utf16(start, true);
  if (big_endian_ || starts_as_utf16(start, false)) unit_bytes_ = 2;
  if (std::ranges::any_of(narrowed(0, 256), is_binary)) {
    refuse_file(file_.path(), "the file is binary, and in no format that can be read here");
  }
  if (file_.size() % unit_bytes_ != 0) {
    refuse_file(file_.path(), "the file is cut short in the middle of a UTF-16 character");
  }
}

Lines TextFile::lines() const { return {*this, 0, units(), 0}; }

Lines TextFile::share(const Communicator& communicator) const {
  if (!communicator.all_equal(file_.size())) {
    refuse_file(path(), "the ranks see files of different sizes; all must read the same file");
  }
  const Share mine(units(), communicator.rank(), communicator.size());
  const std::int64_t first = next_line_start(mine.first);
  const std::int64_t last = next_line_start(mine.last);
  const bool others_follow = communicator.rank() + 1 < communicator.size();
  const auto lines_before = communicator.offsets(others_follow ? count_line_ends(first, last) : 0);
  return {*this, first, last, lines_before[communicator.rank()]};
}

std::string TextFile::raw(std::int64_t first, std::int64_t count) const {
  return file_.peek(first * unit_bytes_, count * unit_bytes_);
}

/// One character per code unit, which is right where it is ASCII.
std::string TextFile::narrowed(std::int64_t first, std::int64_t count) const {
  std::string bytes = raw(first, count);
  if (unit_bytes_ == 1) return bytes;
  std::string text(bytes.size() / 2, '\0');
  for (std::size_t i = 0; i < text.size(); ++i) {
    text[i] = static_cast<char>(std::min<char32_t>(utf16_unit(bytes, i, big_endian_), 0x7f));
  }
  return text;
}

/// Appends a chunk of [first, last), and returns where it stopped.
std::int64_t TextFile::append_text(std::int64_t first, std::int64_t last, std::string& text) const {
  const auto count = static_cast<std::size_t>(std::min(chunk, last - first));
  const std::string bytes = raw(first, std::min(chunk + 1, last - first));
  if (unit_bytes_ == 1) {
    text.append(bytes, 0, count);
    return first + static_cast<std::int64_t>(count);
  }
  std::size_t i = 0;
  while (i < count) {
    char32_t code = utf16_unit(bytes, i++, big_endian_);
    const char32_t next = 2 * i < bytes.size() ? utf16_unit(bytes, i, big_endian_) : 0;
    if ((code & 0xfc00) == 0xd800 && (next & 0xfc00) == 0xdc00) {
      code = 0x10000 + ((code & 0x3ff) << 10 | (next & 0x3ff));
      ++i;
    }
    append_utf8(code, text);
  }
  return first + static_cast<std::int64_t>(i);
}

/// The first start of a line at or after a position, or else the end of the file.
std::int64_t TextFile::next_line_start(std::int64_t position) const {
  if (position == 0) return 0;
  for (std::int64_t at = position - 1; at < units(); at += chunk) {
    const std::string text = narrowed(at, chunk + 1);
    for (std::int64_t i = 0; i < std::min(chunk, units() - at); ++i) {
      if (ends_line(text, i)) return at + i + 1;
    }
  }
  return units();
}

std::int64_t TextFile::count_line_ends(std::int64_t first, std::int64_t last) const {
  std::int64_t count = 0;
  for (std::int64_t at = first; at < last; at += chunk) {
    const std::string text = narrowed(at, chunk + 1);
    for (std::int64_t i = 0; i < std::min(chunk, last - at); ++i) {
      if (ends_line(text, i)) ++count;
    }
  }
  return count;
}

/// Reads on until the buffer holds the next line with all of its end, and returns the line's
/// length.
std::size_t Lines::find_line_end() {
  std::size_t length = 0;
  while (true) {
    const std::string_view rest = std::string_view(buffer_).substr(start_);
    for (; length < rest.size(); ++length) {
      const char byte = rest[length];
      if (static_cast<unsigned char>(byte) >= ' ') continue;
      if (byte == '\n' || byte == '\r') break;
      if (is_binary(byte)) {
        refuse_line(file_->path(), number_ + 1, "there is binary data in the text (a byte {})",
                    int{byte});
      }
    }
    if (length > longest_line) {
      refuse_line(file_->path(), number_ + 1, "the line is longer than the limit of {} MiB",
                  longest_line >> 20);
    }
    if (length + 1 < rest.size() || position_ == last_) return length;
    buffer_.erase(0, std::exchange(start_, 0));
    position_ = file_->append_text(position_, last_, buffer_);
  }
}

std::optional<Line> Lines::next() {
  const std::size_t length = find_line_end();
  const std::string_view rest = std::string_view(buffer_).substr(start_);
  if (rest.empty()) return std::nullopt;
  Line line{++number_, rest.substr(0, length), length < rest.size()};
  start_ += length;
  if (line.ended) start_ += rest.substr(length).starts_with("\r\n") ? 2 : 1;

  // Joined files have byte-order marks further down too.
  constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
  while (line.text.starts_with(byte_order_mark)) line.text.remove_prefix(byte_order_mark.size());
  if (!line.ended && line.text.ends_with('\x1a')) line.text.remove_suffix(1);
  return line;
}

}  // namespace weft

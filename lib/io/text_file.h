// The text scanner's first part: numbered lines, whatever the line ends and the encoding.
// text_fields.h splits them, and text_numbers.h reads the fields.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/input_file.h"
#include "parallel/communicator.h"

namespace weft {

inline constexpr std::size_t longest_line = std::size_t{16} << 20;  ///< In bytes.

struct Line {
  std::int64_t number;    ///< From 1, as an editor counts.
  std::string_view text;  ///< Without its line end or a byte-order mark.
  bool ended;             ///< False for a last line without a line end, which may have been cut.
};

class Lines;

/// A text file with LF, CRLF or CR line ends, in any mixture. UTF-16 is turned into UTF-8, and the
/// bytes of any other encoding that extends ASCII are passed on as they are.
class TextFile {
 public:
  /// Refuses an empty or binary file. Local.
  explicit TextFile(std::string path);

  const std::string& path() const { return file_.path(); }

  /// All lines from the first on, read only as far as they are asked for. Local.
  Lines lines() const;

  /// The lines that start in this rank's share of the bytes. Lower ranks have earlier lines, so if
  /// each rank stops at its first fault, all agree on the first in the file. Collective.
  Lines share(const Communicator& communicator) const;

 private:
  friend class Lines;

  /// Positions count code units from the start of the file.
  std::int64_t units() const { return file_.size() / unit_bytes_; }
  std::string raw(std::int64_t first, std::int64_t count) const;
  std::string narrowed(std::int64_t first, std::int64_t count) const;
  std::int64_t append_text(std::int64_t first, std::int64_t last, std::string& text) const;
  std::int64_t next_line_start(std::int64_t position) const;
  std::int64_t count_line_ends(std::int64_t first, std::int64_t last) const;

  InputFile file_;
  int unit_bytes_ = 1;
  bool big_endian_ = false;
};

/// Streams a run of lines through a small buffer. The file must outlive it.
class Lines {
 public:
  /// The next line, whose text lasts until the next call. Refuses one that is too long or binary.
  std::optional<Line> next();

 private:
  friend class TextFile;

  Lines(const TextFile& file, std::int64_t first, std::int64_t last, std::int64_t lines_before)
      : file_(&file), position_(first), last_(last), number_(lines_before) {}

  std::size_t find_line_end();

  const TextFile* file_;
  std::int64_t position_, last_;  ///< What is still to be read into the buffer.
  std::int64_t number_;
  std::string buffer_;
  std::size_t start_ = 0;  ///< Of the next line in the buffer.
};

}  // namespace weft

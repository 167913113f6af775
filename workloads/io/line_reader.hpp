#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "workloads/io/byte_source.hpp"
#include "workloads/limits.hpp"

namespace drumbench {

/// The lines of a text, whether they end in LF, CR LF or CR.
class LineReader {
 public:
  explicit LineReader(std::unique_ptr<ByteSource> text, std::size_t longest_line = Limits().line_bytes);

  /// Before the first next(): the first few lines that are not blank, to tell the format by.
  std::vector<std::string> opening();

  /// Moves to the next line that is not blank, or returns false at the end.
  bool next();
  bool next_including_blank();
  /// Makes next() stay on the current line once.
  void put_back() { put_back_ = true; }
  /// For a reader that stops before the end. Throws if a checksum there is wrong.
  void check_the_rest() { text_->check_the_rest(); }

  /// For a reader that takes no lines.
  ByteSource& bytes() { return *text_; }

  /// Without its line break or a byte-order mark. Valid until next().
  std::string_view line() const { return line_; }
  /// Counted from 1, as an editor shows it.
  std::uint64_t number() const { return number_; }
  /// False only for a last line without a line break.
  bool line_is_ended() const { return ended_; }
  const std::string& path() const { return text_->path(); }

  /// Throws an InputError for the current line.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  bool next_if_ordinary();
  std::size_t find(char mark, std::size_t& known_free_until) const;
  bool refill();

  std::unique_ptr<ByteSource> text_;
  std::size_t longest_line_;
  std::vector<char> buffer_;
  std::size_t unread_ = 0;
  std::size_t filled_ = 0;
  // Most files have only one of the two, and the other is then sought once per buffer, not once per line.
  std::size_t no_line_feed_until_ = 0;
  std::size_t no_carriage_return_until_ = 0;

  std::string_view line_;
  std::uint64_t number_ = 0;
  bool ended_ = true;
  bool after_carriage_return_ = false;
  bool put_back_ = false;
};

}  // namespace drumbench

#pragma once

#include <memory>
#include <set>
#include <string>
#include <string_view>

#include "workloads/import/text_format.hpp"

namespace drumbench {

/// A file in any format that we import, recognised by its content.
class TextFile {
 public:
  /// `options` and `doubts` outlive it.
  TextFile(const std::string& path, const WorkloadOptions& options, std::set<std::string>& doubts);
  TextFile(const TextFile&) = delete;
  TextFile& operator=(const TextFile&) = delete;

  const TextFormat& format() const { return *format_; }
  FrameReader& reader() { return *reader_; }
  LineReader& lines() { return lines_; }

 private:
  explicit TextFile(std::unique_ptr<ByteSource> bytes, const WorkloadOptions& options,
                    std::set<std::string>& doubts);

  const TextFormat* format_ = nullptr;
  LineReader lines_;
  std::vector<std::string> opening_;
  std::unique_ptr<FrameReader> reader_;
};

/// How to record every step, for a trajectory whose description starts with the name of a text format.
/// Empty for any other.
std::string_view recording_advice(std::string_view description);

}  // namespace drumbench

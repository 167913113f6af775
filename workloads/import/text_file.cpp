#include "workloads/import/text_file.hpp"

#include <algorithm>
#include <array>

#include "workloads/import/table/column_map.hpp"
#include "workloads/io/text_encoding.hpp"

namespace drumbench {
namespace {

// CSV may start with any title, so it comes last and takes whatever is left.
constexpr std::array kFormats = {&kVtkLegacy,   &kVtkXml,      &kGsd, &kLammpsDump,
                                 &kExtendedXyz, &kMercuryData, &kCsv};

const TextFormat* recognise_bytes(std::string_view head) {
  for (const TextFormat* format : kFormats) {
    if (format->recognises_bytes != nullptr && format->recognises_bytes(head)) return format;
  }
  return nullptr;
}

const TextFormat* recognise(const std::vector<std::string>& opening, const WorkloadOptions& options) {
  if (opening.empty()) return &kCsv;
  const TextFormat* format = *std::find_if(kFormats.begin(), kFormats.end(), [&](const TextFormat* each) {
    return each->recognises != nullptr && each->recognises(opening);
  });
  // Whoever names every column says that the file is a bare table, whatever its numbers look like.
  return format != &kLammpsDump && ColumnMap(options.columns).names_every_column() ? &kCsv : format;
}

}  // namespace

TextFile::TextFile(const std::string& path, const WorkloadOptions& options, std::set<std::string>& doubts)
    : TextFile(open_bytes(path), options, doubts) {}

TextFile::TextFile(std::unique_ptr<ByteSource> bytes, const WorkloadOptions& options,
                   std::set<std::string>& doubts)
    : format_(recognise_bytes(bytes->peek(256))),
      lines_(format_ != nullptr ? std::move(bytes) : as_text(std::move(bytes)), options.limits.line_bytes) {
  if (format_ == nullptr) {
    opening_ = lines_.opening();
    format_ = recognise(opening_, options);
    if (!lines_.next()) throw InputError(lines_.path(), "is empty; was it written to its end?");
    lines_.put_back();
  }
  reader_ = format_->open({lines_, opening_, options, doubts});
}

std::string_view recording_advice(std::string_view description) {
  for (const TextFormat* format : kFormats) {
    if (description.starts_with(format->name)) return format->recording_advice;
  }
  return "";
}

}  // namespace drumbench

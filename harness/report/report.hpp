#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace drumbench::report {

struct ReportOptions {
  std::vector<std::string> files;
  /// Names for the machines, in the order of `files`. Those left over are named after their processors.
  std::vector<std::string> labels;
  /// The label or file that speed-ups refer to. Empty: the first.
  std::string baseline;
  std::filesystem::path out;
};

/// Writes report.html, claims.json, figures/ and tables/. Throws InputError, and then leaves an earlier
/// report in that folder as it was.
void write_report(const ReportOptions& options);

}  // namespace drumbench::report

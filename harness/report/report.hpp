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

/// Has plots/ draw the document in a hidden folder, moves the files into place, and removes those that only
/// an earlier report there had: a figure of other results must not pass for one of these. Throws InputError
/// if no Python has matplotlib and Jinja2, if drawing fails, or if one of the result files would be lost.
void publish(const ReportOptions& options, const std::string& document, const std::string& claims);

}  // namespace drumbench::report

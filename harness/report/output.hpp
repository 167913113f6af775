#pragma once

#include <filesystem>
#include <span>
#include <string>

namespace drumbench::report {

/// Has plots/ draw a document into `folder`, under the first Python that has matplotlib and Jinja2.
/// Throws InputError if there is none, or if drawing fails.
void render(const std::filesystem::path& document, const std::filesystem::path& folder);

/// A hidden folder inside the report's, where the report is written before any of it is shown.
class Staging {
 public:
  explicit Staging(std::filesystem::path destination);
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  ~Staging();

  /// Where the report's files go.
  std::filesystem::path folder() const { return root_ / "report"; }

  /// A place for a file that is not to be published.
  std::filesystem::path scratch(const std::string& name) const { return root_ / name; }

  /// Moves the files into place, and removes those that only an earlier report there had: a figure of
  /// other results must not pass for one of these. Moves nothing if one of `inputs` would be lost.
  void publish(std::span<const std::string> inputs) const;

 private:
  std::filesystem::path destination_;
  std::filesystem::path root_;
};

}  // namespace drumbench::report

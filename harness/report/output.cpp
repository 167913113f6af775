// Runs plots/, and moves what it drew into place.

#include "harness/report/report.hpp"

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <set>
#include <sstream>

#include "harness/system/process.hpp"
#include "workloads/input_error.hpp"
#include "workloads/io/output_file.hpp"

namespace drumbench::report {
namespace {

/// As plots/render.py returns it.
constexpr int kMissingLibrary = 3;

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

/// The first python3 on the PATH is often not the one that has the distribution's packages.
std::vector<std::string> installed_pythons() {
  std::vector<std::string> pythons;
  std::istringstream folders(environment("PATH") + ":/usr/bin:/opt/homebrew/bin:/usr/local/bin");
  const auto consider = [&](const fs::path& folder) {
    const fs::path python = folder / "python3";
    if (python.is_absolute() && access(python.c_str(), X_OK) == 0) pythons.push_back(python.string());
  };
  consider(own_executable().parent_path() / "venv" / "bin");
  for (std::string folder; std::getline(folders, folder, ':');) consider(folder);
  return pythons;
}

constexpr const char* kManifest = ".report-files";

std::set<fs::path> files_below(const fs::path& folder) {
  std::set<fs::path> files;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) files.insert(entry.path().lexically_relative(folder));
  }
  return files;
}

/// The figures and tables that the last report in `folder` wrote.
std::set<fs::path> earlier_files(const fs::path& folder) {
  std::set<fs::path> files;
  std::ifstream manifest(folder / kManifest);
  for (std::string line; std::getline(manifest, line);) {
    const fs::path file(line);
    if (file.parent_path() == "figures" || file.parent_path() == "tables") files.insert(file);
  }
  return files;
}

void move_into_place(const fs::path& from, const fs::path& to) {
  std::error_code error;
  fs::rename(from, to, error);
  // figures/ may be a link to another disk.
  if (error == std::errc::cross_device_link)
    fs::copy_file(from, to, fs::copy_options::overwrite_existing, error);
  if (error) throw InputError(to.string(), "cannot be written: " + error.message());
}

void make_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw InputError(folder.string(), "cannot be used as a folder: " + error.message());
}

void render(const fs::path& document, const fs::path& folder) {
  const std::string script = (data_folder() / "plots" / "render.py").string();
  if (!fs::exists(script))
    throw InputError("cannot find drumbench's plots/ folder in " + data_folder().string());
  const std::string chosen = environment("DRUMBENCH_PYTHON");
  for (const std::string& python : chosen.empty() ? installed_pythons() : std::vector{chosen}) {
    const ProcessResult result = run_process({python, "-B", script, document.string(), folder.string()});
    // 127 is a version manager's stand-in that has no interpreter behind it.
    if (result.status == kMissingLibrary || result.status == 127) continue;
    std::fputs(result.errors.c_str(), stderr);
    if (result.status == 0) return;
    throw InputError("drawing the report failed: " + python + " ended with status " +
                     std::to_string(result.status));
  }
  throw InputError(
      (chosen.empty() ? "found no python3 that has" : "DRUMBENCH_PYTHON, " + chosen + ", lacks") +
      " matplotlib and Jinja2. Install them (apt install python3-matplotlib python3-jinja2, or pip "
      "install matplotlib jinja2), or set DRUMBENCH_PYTHON to an interpreter that has them");
}

}  // namespace

void publish(const ReportOptions& options, const std::string& document, const std::string& claims) {
  const fs::path& destination = options.out;
  const fs::path staging = fs::absolute(destination) / ".report-unfinished";
  const fs::path drawn = staging / "report";
  make_folder(destination);
  std::error_code error;
  fs::remove_all(staging, error);  // An interrupted report leaves it behind.
  fs::create_directory(staging, error);
  if (error) throw InputError(destination.string(), "cannot be written to: " + error.message());
  const std::shared_ptr<void> tidy_up(nullptr, [&](void*) { fs::remove_all(staging, error); });
  write_file(staging / "document.json", document);
  write_file(drawn / "claims.json", claims);
  render(staging / "document.json", drawn);

  const std::set<fs::path> files = files_below(drawn);
  std::set<fs::path> stale = earlier_files(destination);
  std::string manifest;
  for (const fs::path& file : files) {
    const fs::path target = destination / file;
    refuse_to_overwrite(options.files, target);
    if (fs::is_directory(target)) throw InputError(target.string(), "is a folder, and cannot be written");
    make_folder(target.parent_path());
    stale.erase(file);
    manifest += file.string() + '\n';
  }
  for (const fs::path& file : stale) refuse_to_overwrite(options.files, destination / file);

  for (const fs::path& file : files) move_into_place(drawn / file, destination / file);
  for (const fs::path& file : stale) fs::remove(destination / file, error);
  write_file(destination / kManifest, manifest);
}

}  // namespace drumbench::report

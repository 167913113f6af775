// Runs plots/, and moves what it drew into place.

#include "harness/report/output.hpp"

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <set>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "harness/system/process.hpp"
#include "workloads/input_error.hpp"
#include "workloads/io/output_file.hpp"

namespace drumbench::report {
namespace {

namespace fs = std::filesystem;

/// As plots/render.py returns it.
constexpr int kMissingLibrary = 3;

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

fs::path find_script() {
  fs::path script = data_folder() / "plots" / "render.py";
  if (!fs::exists(script))
    throw InputError("cannot find drumbench's plots/ folder in " + data_folder().string());
  return script;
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

}  // namespace

void render(const fs::path& document, const fs::path& folder) {
  const std::string script = find_script().string();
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

Staging::Staging(fs::path destination)
    : destination_(std::move(destination)), root_(fs::absolute(destination_) / ".report-unfinished") {
  make_folder(destination_);
  std::error_code error;
  fs::remove_all(root_, error);  // An interrupted report leaves it behind.
  fs::create_directory(root_, error);
  if (error) throw InputError(destination_.string(), "cannot be written to: " + error.message());
}

Staging::~Staging() {
  std::error_code ignored;
  fs::remove_all(root_, ignored);
}

void Staging::publish(std::span<const std::string> inputs) const {
  const std::set<fs::path> files = files_below(folder());
  std::set<fs::path> stale = earlier_files(destination_);
  std::string manifest;
  for (const fs::path& file : files) {
    const fs::path target = destination_ / file;
    refuse_to_overwrite(inputs, target);
    if (fs::is_directory(target)) throw InputError(target.string(), "is a folder, and cannot be written");
    make_folder(target.parent_path());
    stale.erase(file);
    manifest += file.string() + '\n';
  }
  for (const fs::path& file : stale) refuse_to_overwrite(inputs, destination_ / file);

  for (const fs::path& file : files) move_into_place(folder() / file, destination_ / file);
  std::error_code ignored;
  for (const fs::path& file : stale) fs::remove(destination_ / file, ignored);
  write_file(destination_ / kManifest, manifest);
}

}  // namespace drumbench::report

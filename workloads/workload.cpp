#include "workloads/workload.hpp"

#include <filesystem>

#include "workloads/boundaries.hpp"
#include "workloads/generators/generators.hpp"
#include "workloads/import/file_list.hpp"
#include "workloads/import/import.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

// A generator needs its colon, so a file that is simply called "drum" is meant as a file.
bool means_a_generator(const std::string& name) {
  std::error_code unreadable;
  return is_generator(name) &&
         (name.find(':') != std::string::npos || !std::filesystem::is_regular_file(name, unreadable));
}

}  // namespace

std::vector<std::string> files_of_workload(const std::string& name, const WorkloadOptions& options) {
  if (means_a_generator(name)) {
    if (options.more_files.empty()) return {};
    throw InputError(options.more_files[0],
                     "follows the generator " + name + ", but only files can be joined");
  }
  std::vector<std::string> names = {name};
  names.insert(names.end(), options.more_files.begin(), options.more_files.end());
  return expand_patterns(names);
}

std::unique_ptr<Trajectory> open_workload(const std::string& name, const WorkloadOptions& options) {
  if (options.frames == 0U) throw InputError("--frames must be at least 1");
  const std::vector<std::string> files = files_of_workload(name, options);
  if (files.empty()) return with_boundaries(open_cached_generator(name, options), name, options);
  std::error_code unreadable;
  const auto status = std::filesystem::status(files[0], unreadable);
  if (status.type() != std::filesystem::file_type::not_found) return open_files(files, options);
  if (name.find_first_of("./") < name.find(':')) throw InputError(name, "no such file");
  throw InputError(name, "no such file or generator. The generators are:\n" + generator_help());
}

}  // namespace drumbench

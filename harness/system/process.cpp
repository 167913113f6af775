#include "harness/system/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <initializer_list>
#include <memory>
#include <system_error>

#ifdef __APPLE__
#include <mach-o/dyld.h>
extern char** environ;
#endif

namespace drumbench {
namespace {

/// A file rather than a pipe, so that a child never waits for us to read.
class Capture {
 public:
  Capture() {
    if (!file_) throw std::system_error(errno, std::generic_category(), "cannot create a temporary file");
  }

  int descriptor() const { return fileno(file_.get()); }

  std::string text() const {
    std::string text;
    std::array<char, 4096> block{};
    for (ssize_t size = 0; (size = pread(descriptor(), block.data(), block.size(), std::ssize(text))) > 0;) {
      text.append(block.data(), size);
    }
    return text;
  }

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{std::tmpfile(), &std::fclose};
};

std::vector<char*> pointers_to(const std::vector<std::string>& strings) {
  std::vector<char*> pointers(strings.size() + 1, nullptr);
  std::transform(strings.begin(), strings.end(), pointers.begin(),
                 [](const std::string& text) { return const_cast<char*>(text.c_str()); });
  return pointers;
}

std::vector<std::string> environment_with(const std::vector<std::string>& changes) {
  std::vector<std::string> variables = changes;
  for (char** ours = environ; *ours != nullptr; ++ours) {
    const std::string_view variable = *ours;
    const auto replaces = [&](const std::string& change) {
      return change.starts_with(variable.substr(0, variable.find('=') + 1));
    };
    if (std::none_of(changes.begin(), changes.end(), replaces)) variables.emplace_back(variable);
  }
  return variables;
}

int wait_for(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) throw std::system_error(errno, std::generic_category(), "cannot wait for a child");
  }
  return status;
}

namespace fs = std::filesystem;

/// The first folder, relative to the program's own, that holds `entry`. If none does, an installation's.
fs::path first_holding(const char* entry, const char* installed, std::initializer_list<const char*> others) {
  const fs::path own_folder = fs::weakly_canonical(own_executable()).parent_path();
  const auto resolved = [&](const char* folder) { return (own_folder / folder).lexically_normal(); };
  const auto holds_entry = [&](const char* folder) {
    std::error_code unreadable;
    return fs::exists(resolved(folder) / entry, unreadable);
  };
  if (holds_entry(installed)) return resolved(installed);
  for (const char* folder : others) {
    if (holds_entry(folder)) return resolved(folder);
  }
  return resolved(installed);
}

}  // namespace

ProcessResult run_process(const std::vector<std::string>& command, const ProcessOptions& options) {
  const Capture output;
  const Capture errors;
  const std::vector<std::string> environment = environment_with(options.environment);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, options.input.c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, output.descriptor(), STDOUT_FILENO);
  if (!options.shows_errors) posix_spawn_file_actions_adddup2(&actions, errors.descriptor(), STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, command.front().c_str(), &actions, nullptr,
                                 pointers_to(command).data(), pointers_to(environment).data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot run " + command.front());
  const int status = wait_for(child);
  const int signal = WIFEXITED(status) ? 0 : WTERMSIG(status);
  return {signal == 0 ? WEXITSTATUS(status) : 128 + signal, output.text(), errors.text(), signal};
}

std::string describe_end(const ProcessResult& result) {
  if (result.signal == 0) return "exited with status " + std::to_string(result.status);
  if (result.signal == SIGKILL) return "was killed (perhaps for want of memory)";
  return std::string("crashed (") + strsignal(result.signal) + ")";
}

std::filesystem::path own_executable() {
#ifdef __APPLE__
  std::uint32_t size = 0;
  _NSGetExecutablePath(nullptr, &size);
  std::string path(size, '\0');
  _NSGetExecutablePath(path.data(), &size);
  return std::filesystem::canonical(path.c_str());
#else
  return std::filesystem::read_symlink("/proc/self/exe");
#endif
}

std::filesystem::path running_program() {
  std::filesystem::path file = own_executable();
#ifdef __linux__
  // Not /proc/self, which a wrapper such as Valgrind or sudo would take for itself.
  if (!std::filesystem::exists(file)) return "/proc/" + std::to_string(getpid()) + "/exe";
#endif
  return file;
}

fs::path data_folder() {
  return first_holding("plots/drumplots", DRUMBENCH_BIN_TO_DATA, {"..", DRUMBENCH_SOURCE_FOLDER});
}

fs::path mex_folder() {
  return first_holding("drumbench_search.m", DRUMBENCH_BIN_TO_MEX,
                       {"octave", DRUMBENCH_BUILD_FOLDER "/octave"});
}

void prefer_conda_tools() {
  const fs::path prefix = DRUMBENCH_BUILD_FOLDER "/env";
  const char* active = std::getenv("CONDA_PREFIX");
  std::error_code unreadable;
  if (!fs::exists(prefix / "conda-meta", unreadable)) return;
  if (active != nullptr && fs::equivalent(active, prefix, unreadable)) return;
  const char* path = std::getenv("PATH");
  setenv("PATH", ((prefix / "bin").string() + ":" + (path != nullptr ? path : "/usr/bin:/bin")).c_str(), 1);
}

std::optional<std::string> tool_version(const std::string& program, const std::string& flag) {
  try {
    const ProcessResult run = run_process({program, flag});
    if (run.status != 0) return std::nullopt;
    const std::string text = run.output + run.errors;
    return text.substr(0, text.find('\n'));
  } catch (const std::system_error&) {
    return std::nullopt;
  }
}

}  // namespace drumbench

#include "harness/system/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <initializer_list>
#include <memory>
#include <system_error>

#include <cstring>
#include <sstream>
#include "build_facts.hpp"
#include "harness/system/ranges.hpp"

#ifdef __APPLE__
#include <mach-o/dyld.h>
extern char** environ;
#endif

namespace drumbench {
namespace {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

std::string text_of(const File& file) {
  std::string text;
  std::array<char, 4096> block{};
  for (ssize_t size = 0;
       (size = pread(fileno(file.get()), block.data(), block.size(), std::ssize(text))) > 0;)
    text.append(block.data(), size);
  return text;
}

std::vector<char*> pointers_to(const std::vector<std::string>& strings) {
  auto pointers =
      transformed(strings, [](const std::string& text) { return const_cast<char*>(text.c_str()); });
  pointers.push_back(nullptr);
  return pointers;
}

std::vector<std::string> environment_with(const std::vector<std::string>& changes) {
  std::vector<std::string> variables = changes;
  for (char** ours = environ; *ours != nullptr; ++ours) {
    const std::string_view variable = *ours;
    const std::string_view name = variable.substr(0, variable.find('=') + 1);
    if (!any_of(changes, [&](const std::string& each) { return each.starts_with(name); }))
      variables.emplace_back(variable);
  }
  return variables;
}

/// The first folder, relative to the program's own, that holds `entry`. If none does, the first of all.
fs::path first_holding(const char* entry, std::initializer_list<const char*> folders) {
  const fs::path own_folder = fs::weakly_canonical(own_executable()).parent_path();
  const auto resolved = [&](const char* folder) { return (own_folder / folder).lexically_normal(); };
  std::error_code unreadable;
  const auto* holder =
      find_in(folders, [&](auto* each) { return fs::exists(resolved(each) / entry, unreadable); });
  return resolved(*(holder != nullptr ? holder : folders.begin()));
}

}  // namespace

ProcessResult run_process(const std::vector<std::string>& command, const ProcessOptions& options) {
  // Files rather than pipes, so that a child never waits for us to read.
  const File output(std::tmpfile(), &std::fclose);
  const File errors(std::tmpfile(), &std::fclose);
  if (!output || !errors)
    throw std::system_error(errno, std::generic_category(), "cannot create a temporary file");
  const std::vector<std::string> environment = environment_with(options.environment);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, options.input.c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, fileno(output.get()), STDOUT_FILENO);
  if (!options.shows_errors) posix_spawn_file_actions_adddup2(&actions, fileno(errors.get()), STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, command.front().c_str(), &actions, nullptr,
                                 pointers_to(command).data(), pointers_to(environment).data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot run " + command.front());
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) throw std::system_error(errno, std::generic_category(), "cannot wait for a child");
  }
  const int signal = WIFEXITED(status) ? 0 : WTERMSIG(status);
  return {signal == 0 ? WEXITSTATUS(status) : 128 + signal, text_of(output), text_of(errors), signal};
}

std::string describe_end(const ProcessResult& result) {
  if (result.signal == 0) return "exited with status " + std::to_string(result.status);
  if (result.signal == SIGKILL) return "was killed (perhaps for want of memory)";
  return std::string("crashed (") + strsignal(result.signal) + ")";
}

Build this_build() {
  Build build{DRUMBENCH_COMPILER, "", DRUMBENCH_COMMIT};
  std::istringstream words(DRUMBENCH_FLAGS);
  for (std::string word; words >> word;) {
    if (word.front() == '-' && !contains(word, '/')) build.flags += (build.flags.empty() ? "" : " ") + word;
  }
#ifdef __OPTIMIZE__
  build.is_optimised = build.flags.find("-fsanitize") == std::string::npos;
#endif
  return build;
}

fs::path own_executable() {
#ifdef __APPLE__
  std::uint32_t size = 0;
  _NSGetExecutablePath(nullptr, &size);
  std::string path(size, '\0');
  _NSGetExecutablePath(path.data(), &size);
  return fs::canonical(path.c_str());
#else
  return fs::read_symlink("/proc/self/exe");
#endif
}

fs::path running_program() {
  fs::path file = own_executable();
#ifdef __linux__
  // Not /proc/self, which a wrapper such as Valgrind or sudo would take for itself.
  if (!fs::exists(file)) return "/proc/" + std::to_string(getpid()) + "/exe";
#endif
  return file;
}

fs::path data_folder() {
  return first_holding("plots/drumplots", {DRUMBENCH_BIN_TO_DATA, "..", DRUMBENCH_SOURCE_FOLDER});
}

fs::path mex_folder() {
  return first_holding("drumbench_search.m",
                       {DRUMBENCH_BIN_TO_MEX, "octave", DRUMBENCH_BUILD_FOLDER "/octave"});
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

// The plug-ins of this run, as the main process knows them. Their code runs only in child processes.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "harness/replay/kernel_adapter.hpp"

namespace drumbench {

inline constexpr double kDefaultPluginTimeout = 60.0;

/// A shared library, as it was when the user named it.
struct PluginFile {
  /// Absolute, so that the loader searches no other folder.
  std::filesystem::path path;
  /// XXH3 of its bytes.
  std::string hash;
  /// A call that takes these many seconds counts as hung.
  double timeout = kDefaultPluginTimeout;

  /// Throws InputError if the file cannot be read.
  static PluginFile identify(const std::filesystem::path& path);

  /// "the plug-in my.so", for messages. They end up in results, which name no folders.
  std::string title() const { return "the plug-in " + path.filename().string(); }
};

/// A kernel from a shared library.
struct Plugin {
  PluginFile file;
  std::string name;
  std::string summary;
  bool uses_threads = false;
  /// In the order that it declares them.
  std::vector<std::pair<std::string, double>> parameters{};
};

/// The file of `--plugin FILE[:NAME=VALUE,...]`. A file that exists under the whole word is meant.
std::string plugin_file_in(const std::string& word);

/// A plug-in does not say whether it amortises, so it is counted over as many steps as if it did.
inline KernelTraits plugin_traits(bool uses_threads) {
  return {.summary = {}, .threaded = uses_threads, .amortised = true};
}

/// A plug-in's own text, cut to a sensible length and with spaces for control characters.
std::string one_line(std::string text);

/// Adds it to the catalog, with the parameters that --plugin's `word` sets, which then end its name. Throws
/// InputError if those or the name will not do.
void add_plugin(const std::string& word, Plugin plugin);

std::span<const Plugin> loaded_plugins();

/// Null for any other kernel. `kernel` may have a variant.
const Plugin* find_plugin(std::string_view kernel);

/// The kernels, then the plug-ins that are not among them: to give a plug-in is to ask for it.
std::vector<std::string> with_plugins(std::vector<std::string> kernels);

/// Changes with the plug-ins' bytes and order. Empty if there are none.
std::string plugins_fingerprint();

}  // namespace drumbench

#include "harness/replay/plugins.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <fstream>
#include <sstream>

#include "harness/replay/catalog.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {

PluginFile PluginFile::identify(const std::filesystem::path& path) {
  std::error_code unknown;
  if (const auto status = std::filesystem::status(path, unknown);
      exists(status) && !is_regular_file(status)) {
    throw InputError(path.string(), "is not a file; --plugin takes a shared library");
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(path.string(), std::string("cannot open the plug-in: ") + std::strerror(errno));
  std::ostringstream content;
  content << file.rdbuf();
  const std::string bytes = content.str();
  return {std::filesystem::absolute(path), fmt::format("{:016x}", XXH3_64bits(bytes.data(), bytes.size()))};
}

namespace {

constexpr std::size_t kLongestName = 32;
/// Also in a build without them, so that a name means the same in every result. "jolt" is not among them,
/// because plug-ins could have such names before it was a peer.
constexpr std::array<std::string_view, 3> kPeerPrefixes = {"box2d", "bullet", "cgal"};
/// Names in result files that the catalog does not list.
constexpr std::array<std::string_view, 3> kUnlistedNames = {kFaultyKernel, "floor", "boxes"};

std::vector<Plugin> plugins;

std::string lower_case(std::string text) {
  for (char& letter : text) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return text;
}

/// A name goes into command lines, labels and LaTeX tables.
bool is_safe(const std::string& name) {
  const std::string folded = lower_case(name);
  return !name.empty() && name.size() <= kLongestName && folded[0] >= 'a' && folded[0] <= 'z' &&
         folded.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos;
}

/// Who has that name already, in whatever case, or nothing.
std::string holder_of(const std::string& name) {
  const std::string folded = lower_case(name);
  for (const Plugin& plugin : plugins) {
    if (lower_case(plugin.name) == folded) return plugin.file.title();
  }
  for (const std::string_view prefix : kPeerPrefixes) {
    if (folded.starts_with(prefix)) return fmt::format("the peers, like all that start with '{}'", prefix);
  }
  const bool unlisted = contains(kUnlistedNames, folded);
  return unlisted || (is_available({folded}) && !is_peer({folded})) ? "drumbench itself" : "";
}

void require_safe(const std::string& word, const char* what, const std::string& name) {
  if (is_safe(name)) return;
  throw InputError(word, fmt::format("its {} is named '{}', but a name must be a letter and then up to {} "
                                     "letters, digits, '-' and '_'",
                                     what, name, kLongestName - 1));
}

/// `setting` is NAME=VALUE.
void set_parameter(const std::string& word, const std::string& setting, Plugin& plugin) {
  const std::string name = setting.substr(0, setting.find('='));
  std::istringstream text(setting.substr(std::min(setting.size(), name.size() + 1)));
  double given = 0.0;
  if (!(text >> given) || !text.eof() || !std::isfinite(given))
    throw InputError(word, fmt::format("'{}' is not NAME=NUMBER", setting));
  std::string known;
  for (auto& [parameter, value] : plugin.parameters) {
    known += (known.empty() ? "" : ", ") + parameter;
    if (parameter != name) continue;
    value = given;
    plugin.name += fmt::format("-{}={}", name, given);
    return;
  }
  throw InputError(word,
                   fmt::format("it has no parameter '{}'; it has {}", name, known.empty() ? "none" : known));
}

}  // namespace

std::string one_line(std::string text) {
  constexpr std::size_t kLongest = 1024;
  text.resize(std::min(text.size(), kLongest));
  std::replace_if(
      text.begin(), text.end(), [](unsigned char byte) { return byte < ' ' || byte == 127; }, ' ');
  return text;
}

std::string plugin_file_in(const std::string& word) {
  const std::size_t colon = word.rfind(':');
  std::error_code unknown;
  const bool is_whole = word.find('=', colon) == std::string::npos || std::filesystem::exists(word, unknown);
  return is_whole ? word : word.substr(0, colon);
}

void add_plugin(const std::string& word, Plugin plugin) {
  require_safe(word, "kernel", plugin.name);
  for (const auto& parameter : plugin.parameters) require_safe(word, "parameter", parameter.first);
  std::istringstream settings(word.substr(std::min(word.size(), plugin_file_in(word).size() + 1)));
  for (std::string setting; std::getline(settings, setting, ',');) set_parameter(word, setting, plugin);
  if (const std::string holder = holder_of(plugin.name); !holder.empty()) {
    throw InputError(word, fmt::format("its kernel's name, '{}', is taken by {}", plugin.name, holder));
  }
  plugins.push_back(std::move(plugin));
}

std::span<const Plugin> loaded_plugins() {
  return plugins;
}

const Plugin* find_plugin(std::string_view kernel) {
  const std::string name = KernelName::parse(kernel).text();
  return find_in(plugins, [&](const Plugin& plugin) { return plugin.name == name; });
}

std::vector<std::string> with_plugins(std::vector<std::string> kernels) {
  for (const Plugin& plugin : plugins) {
    const auto is_it = [&](const std::string& kernel) { return find_plugin(kernel) == &plugin; };
    if (std::none_of(kernels.begin(), kernels.end(), is_it)) kernels.push_back(plugin.name);
  }
  return kernels;
}

std::string plugins_fingerprint() {
  std::string text;
  for (const Plugin& plugin : plugins) text += fmt::format("{}={};", plugin.name, plugin.file.hash);
  return text;
}

}  // namespace drumbench

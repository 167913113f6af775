#include "harness/measure/run_spec.hpp"

#include <fmt/format.h>

#include <numeric>

#include "harness/replay/catalog.hpp"
#include "harness/replay/plugins.hpp"

namespace drumbench {
namespace {

/// The fewest repetitions that give an interval worth printing.
constexpr std::size_t kFewestRepetitions = 3;

std::size_t fitting(double available, double each, std::size_t fewest, std::size_t most) {
  const double count = each > 0 ? available / each : static_cast<double>(most);
  return static_cast<std::size_t>(std::clamp(count, static_cast<double>(fewest), static_cast<double>(most)));
}

}  // namespace

double Effort::longest_repetition() const {
  return time_limit / static_cast<double>(std::min(kFewestRepetitions, most_rounds));
}

std::vector<std::size_t> Effort::repetitions(std::span<const double> seconds) const {
  const double round = std::accumulate(seconds.begin(), seconds.end(), 0.0);
  const std::size_t rounds =
      fitting(seconds_per_kernel * static_cast<double>(seconds.size()), round, fewest_rounds, most_rounds);
  return transformed(seconds, [&](double each) {
    return fitting(time_limit, each, std::min(kFewestRepetitions, rounds), rounds);
  });
}

void enter_plugins(RunSpec& spec) {
  for (const Plugin& plugin : loaded_plugins()) {
    if (spec.settings.threads > 1 && !plugin.uses_threads) continue;
    if (!contains(spec.kernels, plugin.name)) spec.kernels.push_back(plugin.name);
    if (spec.counted && !spec.counted->empty()) spec.counted->push_back(plugin.name);
  }
}

std::vector<std::string> main_kernels() {
  // Neighbours in this list run side by side, so those whose ratio matters most stand together.
  return {"sweep:noinline", "sweep", "quadtree", "quadtree:noinline", "box2d", "fast", "verlet"};
}

std::vector<std::string> whole_field(bool with_variants) {
  std::vector<std::string> names;
  for (const CatalogEntry& info : catalog()) {
    if (info.traits.quadratic || (!with_variants && info.name.variant != "inline")) continue;
    names.push_back(info.name.text());
  }
  return names;
}

std::optional<PluginOrigin> origin_of(const KernelName& name) {
  const Plugin* plugin = find_plugin(name.text());
  if (plugin == nullptr) return std::nullopt;
  return PluginOrigin{plugin->file.path.filename().string(), plugin->file.hash};
}

const char* skip_kind(Outcome outcome) {
  return std::array{"", "wrong", "declined", "too slow", "failed"}.at(static_cast<std::size_t>(outcome));
}

Skip make_skip(const KernelName& name, const std::string& workload, const RunSpec& spec, std::string kind,
               std::string reason) {
  return {name.kernel,  name.variant,    workload,          spec.settings.threads,
          spec.cache(), std::move(kind), std::move(reason), origin_of(name)};
}

std::string describe_fault(const Skip& skip) {
  const std::string name = skip.name().text();
  if (skip.kind == "failed") return fmt::format("{} failed on {}: {}", name, skip.workload, skip.reason);
  const std::string file = skip.plugin ? " (the plug-in " + skip.plugin->file + ")" : "";
  return fmt::format("{}{} is wrong on {}: {}", name, file, skip.workload, skip.reason);
}

bool has_kernel_at_fault(const Results& results) {
  return any_of(results.skips, &Skip::is_fault);
}

}  // namespace drumbench

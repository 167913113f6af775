// One result file as the report sees it, and what all sections ask of it.

#include "harness/report/machine.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <tuple>

#include "harness/results/ratios.hpp"
#include "harness/system/json.hpp"
#include "workloads/input_error.hpp"

namespace drumbench::report {
namespace {

/// Null where it is absent: the loader leaves this part of a file unchecked.
const json& member(const json& object, const char* key) {
  static const json kNull;
  const auto found = object.find(key);
  return found == object.end() ? kNull : *found;
}

std::optional<double> positive(const json& value) {
  if (value.is_number() && value.get<double>() > 0) return value.get<double>();
  return std::nullopt;
}

std::string in_words(const json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_boolean()) return value.get<bool>() ? "yes" : "no";
  if (value.is_number_float()) return number(value.get<double>());
  if (value.is_number()) return value.dump();
  std::string text;
  for (const auto& [key, part] : value.items()) {
    add_to_list(text, (value.is_object() ? key + ": " : "") + in_words(part),
                value.is_object() ? "; " : ", ");
  }
  return text;
}

const json& part_of(const Context& context, const char* key) {
  static const json kNothing;
  return member(context.all ? *context.all : kNothing, key);
}

std::vector<DataCache> data_caches(const Context& context) {
  std::vector<DataCache> caches;
  // On a hybrid processor, Google Benchmark's list may describe the cores that were not used.
  const json& ours = member(part_of(context, "machine"), "caches");
  for (int level = 0; level < kCacheLevels; ++level) {
    std::optional<double> bytes;
    for (const Context::Cache& cache : context.caches) {
      if (ours.empty() && cache.type != "Instruction" && cache.level == level + 1 && cache.size > 0)
        bytes = cache.size;
    }
    for (const json& cache : ours) {
      if (member(cache, "name") == std::array{"l1d", "l2", "l3"}[level])
        bytes = positive(member(cache, "bytes"));
    }
    if (bytes) caches.push_back({level, *bytes});
  }
  return caches;
}

std::string counter_sources(const json& counters) {
  std::vector<std::string> sources;
  for (const json& source : member(counters, "sources")) {
    const std::string test = in_words(member(source, "self_test"));
    sources.push_back(in_words(member(source, "source")) + (test.empty() ? "" : " (self-test " + test + ")"));
  }
  return listed(sources);
}

/// Extends every name from `first` on that is not unique.
void tell_apart(std::vector<std::string>& names, std::size_t first,
                const std::function<std::string(std::size_t)>& suffix) {
  const std::vector<std::string> before = names;
  for (std::size_t i = first; i < names.size(); ++i) {
    if (std::count(before.begin(), before.end(), before[i]) > 1) names[i] += suffix(i);
  }
}

void check_labels(std::span<const std::string> labels, std::size_t files) {
  if (labels.size() > files) {
    throw InputError(fmt::format("{} for {}: give at most one --label per file, in the files' order",
                                 counted(labels.size(), "label"), counted(files, "result file")));
  }
  for (const std::string& label : labels) {
    if (label.find_first_not_of(" \t\n") == std::string::npos) throw InputError("--label must not be empty");
    if (std::count(labels.begin(), labels.end(), label) > 1) {
      throw InputError(fmt::format("--label '{}' is given twice: each machine needs its own", label));
    }
  }
}

constexpr std::array<std::string_view, 8> kFeatured{"quadtree", "sweep",  "paper-quadtree", "paper-sweep",
                                                    "fast",     "verlet", "box2d",          "quadtree-dense"};
constexpr std::array<std::string_view, 4> kVariants{"inline", "noinline", "o3", "o2"};

/// A crowded chart drops its last kernels. A reader looks for their plug-in, so it follows the paper's two.
int rank_in_charts(const Measurement& entry) {
  return entry.plugin ? 2 * index_of(kFeatured, "sweep") + 1 : 2 * index_of(kFeatured, entry.kernel);
}

/// Plug-ins come first, where the colours are boldest, and then the alphabet decides.
int place_among_others(const Results& results, const std::string& kernel) {
  std::pair<bool, std::string> own{true, kernel};
  std::set<std::pair<bool, std::string>> others;
  for (const Measurement& other : results.measurements) {
    if (other.kernel == kernel) own.first = !other.plugin;
    if (index_of(kFeatured, other.kernel) == std::ssize(kFeatured))
      others.emplace(!other.plugin, other.kernel);
  }
  return static_cast<int>(std::distance(others.begin(), others.lower_bound(own)));
}

}  // namespace

Machine::Machine(std::string name, const Results& file)
    : label(std::move(name)),
      results(&file),
      caches(data_caches(file.context)),
      size_series(size_series_of(file)),
      placement_floor(drumbench::placement_floor(file)) {}

std::optional<double> Machine::cache_bytes(int level) const {
  const DataCache* cache = find_in(caches, [&](const DataCache& each) { return each.level == level; });
  return cache != nullptr ? std::optional(cache->bytes) : std::nullopt;
}

std::optional<double> Machine::cores() const {
  return positive(member(part_of(results->context, "machine"), "cores"));
}

std::optional<double> Machine::gigahertz() const {
  const Context& context = results->context;
  const double megahertz =
      positive(member(part_of(context, "machine"), "max_mhz")).value_or(context.mhz_per_cpu);
  // On Apple silicon, Google Benchmark gives the rate of a 24 MHz timer.
  return megahertz > 100 ? std::optional(megahertz / 1000) : std::nullopt;
}

Entries Machine::entries() const {
  Entries all;
  for (const Race* race : races()) append(all, race->entries);
  return all;
}

std::vector<const Race*> Machine::races() const {
  std::vector<const Race*> all;
  for (const SizeSeries& sizes : size_series) {
    for (const Race& race : sizes.races) all.push_back(&race);
  }
  return all;
}

const SizeSeries* Machine::drum() const {
  return find_in(size_series, [](const SizeSeries& sizes) { return sizes.name() == "drum"; });
}

Table machine_table(const Machine& file) {
  Table table{.id = "machine", .title = "Machine and build", .columns = {"Property", prose("Value")}};
  const auto add = [&](const char* name, const std::string& value) {
    if (!value.empty()) table.add(name, value);
  };
  const Context& context = file.results->context;
  const json& machine = part_of(context, "machine");
  const std::optional<double> memory_bytes = positive(member(machine, "memory_bytes"));
  add("Processor", context.cpu);
  add("Architecture", in_words(member(machine, "architecture")));
  add("Cores", in_words(member(machine, "cores")));
  add("Data caches of one core", listed(transformed(file.caches, [](const DataCache& each) {
        return each.name() + " " + memory(each.bytes);
      })));
  add("Memory", memory_bytes ? memory(*memory_bytes) : "");
  add("Simultaneous multithreading", in_words(member(machine, "smt")));
  add("Frequency governor", in_words(member(machine, "governor")));
  add("Turbo", in_words(member(machine, "turbo")));
  add("Virtualisation", in_words(member(machine, "virtualisation")));
  add("Operating system", in_words(member(machine, "os")));
  add("Kind of core", context.core_kind);
  add("Pinning", in_words(part_of(context, "pinning")));
  add("Counter sources", counter_sources(part_of(context, "counters")));
  add("Counter sources not available", in_words(member(part_of(context, "counters"), "unavailable")));
  add("Compiler", context.compiler);
  add("Flags", context.flags);
  add("Vector code that was timed", context.instruction_set);
  add("Commit", context.commit);
  add("Suite", context.suite);
  add("Date", context.date);
  return table;
}

Record record_of(const Results& results, const std::string& experiment, const std::string& file) {
  const auto found = results.experiments.find(experiment);
  if (found == results.experiments.end() || !found->second) return {{}, "these results lack the experiment"};
  const JsonField entry(found->second, file + ": experiments." + experiment);
  const auto why = entry.find("unavailable");
  return why ? Record{{}, why->as<std::string>()} : Record{entry, ""};
}

std::vector<std::string> machine_names(std::span<const Results> results, std::span<const std::string> files,
                                       std::span<const std::string> labels) {
  check_labels(labels, files.size());
  // Folders often hold a user's or a host's name, so only a file's own name is ever shown.
  const auto file_name = [&](std::size_t i) { return std::filesystem::path(files[i]).filename().string(); };
  std::vector<std::string> names(labels.begin(), labels.end());
  for (std::size_t i = labels.size(); i < files.size(); ++i) {
    names.push_back(results[i].context.cpu.empty() ? file_name(i) : results[i].context.cpu);
  }
  tell_apart(names, labels.size(), [&](std::size_t i) { return " (" + file_name(i) + ")"; });
  tell_apart(names, labels.size(), [](std::size_t i) { return fmt::format(" #{}", i + 1); });
  return names;
}

void add_tables(Section& section, Machines machines, std::initializer_list<TableMaker> makers) {
  constexpr std::size_t kMostRowsShownAtFirst = 30;
  for (const TableMaker& make : makers) {
    Table table = make(machines[0]);
    if (machines.size() > 1) {
      table.columns.insert(table.columns.begin(), "Machine");
      table.rows.clear();
      for (const Machine& machine : machines) {
        for (const std::vector<Cell>& row : make(machine).rows)
          append(table.rows.emplace_back(1, machine.label), row);
      }
    }
    table.folded = table.folded || table.rows.size() > kMostRowsShownAtFirst;
    if (!table.rows.empty()) section.tables.push_back(std::move(table));
  }
}

bool add_first_chart(Section& section, Machines machines, const ChartMaker& make) {
  for (const Machine& machine : machines) {
    for (const SizeSeries& sizes : machine.size_series) {
      std::optional<Chart> chart = make(machine, sizes);
      if (!chart) continue;
      section.charts.push_back(std::move(*chart));
      return true;
    }
  }
  return false;
}

std::vector<std::string> main_labels(const SizeSeries& sizes) {
  std::set<std::tuple<int, std::string, std::string>> ordered;
  for (const Race& race : sizes.races) {
    Entries shown = race.rivals();
    for (const Measurement* entry : race.entries) {
      if (entry->variant == "noinline" && entry->copy == 1) shown.push_back(entry);
    }
    for (const Measurement* entry : shown) {
      ordered.emplace(rank_in_charts(*entry), entry->kernel, entry->label());
    }
  }
  return transformed(ordered, [](const auto& each) { return std::get<2>(each); });
}

std::string published_or_ours(const SizeSeries& sizes, const std::string& kernel) {
  return sizes.curve("paper-" + kernel).empty() ? kernel : "paper-" + kernel;
}

std::vector<std::string> inlined_labels(const SizeSeries& sizes) {
  std::vector<std::string> labels = main_labels(sizes);
  for (const std::string& kernel : kernels_with_noinline(sizes)) std::erase(labels, kernel + ":noinline");
  return labels;
}

std::vector<std::string> kernels_with_noinline(const SizeSeries& sizes) {
  return filtered(main_labels(sizes), [&](const std::string& kernel) {
    return !sizes.races_with({kernel, kernel + ":noinline"}).empty();
  });
}

Series series_for(const Machine& machine, const std::string& label) {
  const KernelName name = KernelName::parse(label);
  int group = index_of(kFeatured, name.kernel);
  if (group == static_cast<int>(kFeatured.size())) group += place_among_others(*machine.results, name.kernel);
  return {.name = label, .group = group, .variant = index_of(kVariants, name.variant)};
}

}  // namespace drumbench::report

// What traced counts add: misses by data structure and for every size of cache, and the paper's argument.

#include "harness/counters/callgrind.hpp"
#include "harness/report/sections.hpp"

namespace drumbench::report {
namespace {

constexpr const char* kNodes = "tree nodes";
constexpr const char* kPublishedTree = "paper-quadtree";

/// The traced kernels of the largest race that has any.
Entries largest_traced(const SizeSeries& sizes) {
  Entries largest;
  for (const Race& race : sizes.races) {
    const Entries traced = filtered(race.rivals(), &Measurement::traced);
    if (!traced.empty() && (largest.empty() || largest[0]->boxes < race.boxes)) largest = traced;
  }
  return largest;
}

/// The published tree at each size at which it was traced.
Entries traced_trees(const Machine& machine) {
  Entries trees;
  if (machine.drum() == nullptr) return trees;
  for (const Race& race : machine.drum()->races) {
    const Measurement* tree = race.find(kPublishedTree);
    if (tree != nullptr && tree->traced() && (trees.empty() || trees.back()->boxes < tree->boxes))
      trees.push_back(tree);
  }
  return trees;
}

/// One structure's misses, or without a name, those of all.
double misses_in(const Measurement& entry, int level, const std::string& name = "") {
  double sum = 0;
  for (const auto& [each, structure] : entry.traced()->by_structure) {
    const auto found = structure.misses.find(miss_event(level));
    if ((name.empty() || name == each) && found != structure.misses.end()) sum += found->second;
  }
  return sum;
}

/// The structures that get a colour, the same in every figure: the nodes, then those that miss L1 most.
std::vector<std::string> main_structures(const Entries& entries) {
  constexpr std::size_t kMost = 10;
  std::map<std::string, double> totals{{kNodes, 1e300}};
  for (const Measurement* entry : entries) {
    for (const auto& [name, structure] : entry->traced()->by_structure)
      totals[name] += misses_in(*entry, 0, name) / std::max(misses_in(*entry, 0), 0.01);
  }
  auto names = transformed(totals, [](const auto& each) { return each.first; });
  sort_by(names, [&](const std::string& name) { return -totals.at(name); });
  names.resize(std::min(names.size(), kMost));
  return names;
}

/// A bar for each entry, named by its kernel or else by its size.
Chart stacked(const Entries& entries, const std::vector<std::string>& structures, int level, bool by_size,
              const Machine& machine) {
  Chart chart{
      fmt::format("structures-{}l{}", by_size ? "paper-quadtree-" : "", level + 1),
      fmt::format("L{} misses by data structure{}", level + 1, by_size ? ", in the paper's tree" : ""),
      fmt::format("{} on {}; traced", by_size ? "paper-quadtree, drum" : describe(*entries[0]),
                  machine.label)};
  chart.caption = "The parts of each bar are in the legend's order. On the right: all its misses.";
  chart.x = {"misses per box per step"};
  for (const std::string& name : structures)
    chart.series.push_back({name, SeriesKind::bars, 2 + static_cast<int>(chart.series.size())});
  chart.series.push_back({"all the rest", SeriesKind::bars});
  for (const Measurement* entry : entries) {
    const double total = misses_in(*entry, level);
    const auto row = static_cast<double>(chart.rows.size());
    chart.rows.push_back({by_size ? whole(entry->boxes) + " boxes" : entry->label(), format_fixed(total, 2)});
    double start = 0;
    for (Series& series : chart.series) {
      const double end = series.group == kNeutral ? total : start + misses_in(*entry, level, series.name);
      if (end - start >= 0.001)
        series.points.push_back({(start + end) / 2, row, start, end,
                                 fmt::format("{}, {}: {} misses, {}", chart.rows.back().label, series.name,
                                             number(end - start), percent((end - start) / total))});
      start = end;
    }
  }
  std::erase_if(chart.series, [](const Series& series) { return series.points.empty(); });
  return chart;
}

void mark_caches(Chart& chart, const std::string& name, const std::vector<double>& caches, int dashes) {
  Series marks{.name = "", .kind = SeriesKind::vertical, .variant = dashes};
  std::vector<std::string> sizes;
  for (const double bytes : caches) {
    marks.points.push_back({.x = bytes / 1024});
    sizes.push_back(memory(bytes));
  }
  marks.name = name + ": " + listed(sizes);
  if (!caches.empty()) chart.series.push_back(marks);
}

Chart miss_curves(const Entries& entries, const Machine& machine) {
  Chart chart{"miss-curves", "Misses in a cache of any size",
              describe(*entries[0]) + "; traced, for a fully associative cache with 64-byte lines"};
  chart.caption =
      "Upright lines are one core's data caches, here and in the paper's four machines. A real cache has few "
      "ways, and so misses somewhat differently near its size.";
  chart.x = {"cache size (KiB)", true};
  chart.y = {"misses per box per step"};
  for (const Measurement* entry : entries) {
    Series& series = chart.series.emplace_back(series_for(machine, entry->label()));
    for (const auto& [bytes, misses] : entry->traced()->miss_curve) {
      series.points.push_back({.x = static_cast<double>(bytes) / 1024,
                               .y = misses,
                               .readout = fmt::format("{} in {}: {} misses per box per step", series.name,
                                                      memory(bytes), number(misses))});
    }
  }
  mark_caches(chart, machine.label, transformed(machine.caches, &DataCache::bytes), 0);
  std::map<std::vector<double>, std::vector<std::string>> papers;
  for (const counters::Model& model : counters::paper_models()) {
    std::vector<double> caches;
    for (const Cache& cache : model.caches) {
      if (cache.name != "l1i") caches.push_back(static_cast<double>(cache.bytes));
    }
    papers[caches].push_back(model.name);
  }
  int dashes = 0;
  for (const auto& [caches, names] : papers) mark_caches(chart, listed(names), caches, ++dashes);
  return chart;
}

double nodes_share(const Measurement& tree, int level) {
  return misses_in(tree, level, kNodes) / std::max(misses_in(tree, level), 1e-300);
}

double bytes_in_nodes(const Measurement& tree) {
  const auto& structures = tree.traced()->by_structure;
  return structures.contains(kNodes) ? static_cast<double>(structures.at(kNodes).touched_bytes) : 0;
}

std::string about_the_argument(const Entries& trees) {
  const auto at =
      std::find_if(trees.begin(), trees.end(), [](const Measurement* tree) { return tree->boxes == 5058; });
  const Measurement& tree = at == trees.end() ? *trees.back() : **at;
  std::string text = fmt::format(
      "The paper blames the slow point at 5,058 boxes on a cache that the tree's nodes fill (Section 5 and "
      "Table 2). At {} boxes, a step of {} touches {}, of which {} are nodes. They take {} of its L1 misses "
      "and {} of its L2 misses.",
      whole(tree.boxes), kPublishedTree, memory(tree.traced()->touched_bytes()), memory(bytes_in_nodes(tree)),
      percent(nodes_share(tree, 0)), percent(nodes_share(tree, 1)));
  if (at == trees.end() || at == trees.begin() || at + 1 == trees.end()) return text;
  const Measurement& before = **(at - 1);
  const Measurement& after = **(at + 1);
  text += fmt::format(" Their share of the L2 misses is {} at {} boxes and {} at {}.",
                      percent(nodes_share(before, 1)), whole(before.boxes), percent(nodes_share(after, 1)),
                      whole(after.boxes));
  const std::optional<double> most = std::max(operations_of(before), operations_of(after));
  const double more = most ? operations_of(tree).value_or(0) / *most - 1 : 0;
  if (more < 0.05) return text;
  return text + fmt::format(
                    " At 5,058 boxes the tree also makes at least {} more operations per box than at either "
                    "of those sizes, which would lift that point in any cache.",
                    percent(more));
}

Table argument_table(const Machine& machine) {
  Table table{"cache-argument", "The paper's cache argument, on paper-quadtree",
              "Per box and step, traced. The last column is for a fully associative cache as large as the L2 "
              "of the paper's Xeons."};
  table.head("Boxes", "Operations", "Touched (KiB)", "Touched in nodes (KiB)", "L1 misses",
             "L1 misses in nodes", "L2 misses", "L2 misses in nodes", "Misses in 256 KiB");
  for (const Measurement* tree : traced_trees(machine)) {
    const auto* xeon =
        find_in(tree->traced()->miss_curve, [](auto at) { return at.cache_bytes == 256 << 10; });
    table.add(tree->boxes, operations_of(*tree),
              whole_cell(static_cast<double>(tree->traced()->touched_bytes()) / 1024),
              whole_cell(bytes_in_nodes(*tree) / 1024), misses_in(*tree, 0), misses_in(*tree, 0, kNodes),
              misses_in(*tree, 1), misses_in(*tree, 1, kNodes),
              xeon != nullptr ? std::optional(xeon->misses) : std::nullopt);
  }
  return table;
}

Table structures_table(const Machine& machine) {
  Table table{"structures", "Every data structure",
              "Traced. Bytes are per step, and misses per box and step.", kFolded};
  table.head("Workload", "Kernel", "Structure", "Touched (bytes)", "L1 misses", "L2 misses");
  for (const Measurement* entry : machine.entries()) {
    if (entry->traced() == nullptr) continue;
    for (const auto& [name, structure] : entry->traced()->by_structure) {
      table.add(describe(*entry), entry->label(), name, structure.touched_bytes, misses_in(*entry, 0, name),
                misses_in(*entry, 1, name));
    }
  }
  return table;
}

/// False if nothing was traced.
bool add_traced_charts(Section& section, const Machine& machine) {
  for (const SizeSeries& sizes : machine.size_series) {
    const Entries entries = largest_traced(sizes);
    if (entries.empty()) continue;
    const std::vector<std::string> structures = main_structures(entries);
    section.charts = {stacked(entries, structures, 0, false, machine),
                      stacked(entries, structures, 1, false, machine), miss_curves(entries, machine)};
    const Entries trees = traced_trees(machine);
    if (!trees.empty()) section.paragraphs.push_back(about_the_argument(trees));
    if (trees.size() > 1) section.charts.push_back(stacked(trees, structures, 1, true, machine));
    // Small systems may not miss a cache at all.
    std::erase_if(section.charts, [](const Chart& chart) { return chart.series.empty(); });
    return true;
  }
  return false;
}

}  // namespace

Section structures_section(Machines machines) {
  Section section{"structures", "Where the misses are"};
  if (!any_of(machines, [&](const Machine& each) { return add_traced_charts(section, each); })) {
    const std::vector<SizeSeries>& all = machines[0].size_series;
    section.gaps.push_back(
        {"Misses by data structure, and for every size of cache.",
         all.empty() ? kDefaultSuite : command_for(all[0].largest(), "quadtree,sweep", "--counters traced")});
  }
  add_tables(section, machines, {argument_table, structures_table});
  return section;
}

}  // namespace drumbench::report

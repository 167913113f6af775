// Misses and working sets: the answer and the section.

#include "harness/report/sections.hpp"

namespace drumbench::report {
namespace {

/// Looks through all the races of each size, as only one of them may have been counted.
Series with_counts(Series series, const SizeSeries& sizes, const std::string& label, const std::string& event,
                   const std::string& model, std::set<std::string>& sources) {
  for (const Race& race : sizes.races) {
    const Measurement* entry = race.find(label);
    const auto boxes = static_cast<double>(race.boxes);
    if (entry == nullptr || (!series.points.empty() && series.points.back().x == boxes)) continue;
    const Counts* counts = entry->counts_with(event, model);
    if (counts == nullptr) continue;
    const std::string source = source_in_words(*counts, event);
    add_point(series, boxes, exact(counts->per_box_step.at(event)), "misses per box per step, " + source);
    sources.insert(source);
  }
  return series;
}

/// A measured zero has no place on a log axis, and counts near it would stretch one over many decades.
std::optional<Chart> finished_misses(Chart chart, const SizeSeries& sizes,
                                     const std::set<std::string>& sources) {
  const std::string source = listed({sources.begin(), sources.end()});
  chart.title += " (" + source + ")";
  chart.y.label = "misses per box per step";
  for (const Series& series : chart.series) {
    if (series.kind == SeriesKind::points && any_of(series.points, [](const Point& p) { return p.y < 0.01; }))
      chart.y.log = false;
  }
  // Without its zero, a linear axis would blow a few stray misses up into a trend.
  if (!chart.y.log) chart.series.push_back(level("", 0, 0));
  return finished(std::move(chart), sizes.planned);
}

Series outgrowth_mark(Series series, const Entries& curve, int level, double cache_bytes) {
  const std::optional<Outgrowth> size = outgrowth(curve, cache_bytes);
  if (!size) return series;
  series.name +=
      fmt::format(" outgrows L{}: {}{}", level + 1, roughly(size->boxes), size->extrapolated ? "†" : "");
  // With different dashes the marks can be told apart in grey.
  return {series.name, SeriesKind::vertical, series.group, 1 + series.group % 4, {{.x = size->boxes}}};
}

/// The quadtree's L2 misses in the simulated caches of this machine and of the paper's.
std::optional<Chart> cache_models_chart(const Machine& machine, const SizeSeries& sizes) {
  const std::string kernel = published_or_ours(sizes, "quadtree");
  std::set<std::string> models;
  for (const Race& race : sizes.races) {
    const Measurement* tree = race.find(kernel);
    if (tree == nullptr) continue;
    for (const Counts& counts : tree->counters) {
      if (counts.source == "simulated" && counts.model != "host") models.insert(counts.model);
    }
  }
  Chart chart = chart_against_boxes("misses-paper-machines", "L2 misses in the paper's machines",
                                    kernel + ", " + setting(machine, sizes), "");
  chart.caption = "Only those machines' cache geometry is simulated. It says nothing of their speed.";
  std::set<std::string> sources;
  for (const std::string& model : models) {
    const int index = static_cast<int>(chart.series.size());
    chart.series.push_back(with_counts({.name = model, .group = index, .variant = index % 2}, sizes, kernel,
                                       miss_event(1), model, sources));
  }
  return finished_misses(chart, sizes, sources);
}

/// Working sets against boxes, across the sizes of the caches.
std::optional<Chart> working_set_chart(const Machine& machine, const SizeSeries& sizes) {
  constexpr double kKibibyte = 1024;
  Chart chart =
      chart_against_boxes("working-set", "Working sets", setting(machine, sizes), "working set (KiB)");
  std::string meaning;
  for (const std::string& label : main_labels(sizes)) {
    if (label.ends_with(":noinline") && !sizes.curve(KernelName::parse(label).kernel).empty()) continue;
    const Entries curve = sizes.curve(label);
    if (meaning.empty()) meaning = working_set_in_words(curve);
    if (meaning != working_set_in_words(curve)) continue;
    Series& series = chart.series.emplace_back(series_for(machine, label));
    for (const Measurement* each : curve) {
      const double size = working_set_of(*each, curve) / kKibibyte;
      if (size > 0) add_point(series, each->boxes, exact(size), "KiB");
    }
  }
  chart.subtitle += "; " + meaning;
  chart.caption = "The kernel, its contact list and one step's boxes together.";
  for (const DataCache& cache : machine.caches)
    chart.series.push_back(
        level(cache.name() + ": " + memory(cache.bytes), cache.bytes / kKibibyte, cache.level + 1));
  return finished(chart, sizes.planned);
}

constexpr std::array<std::array<const char*, 2>, 8> kEvents{{{"instructions", "Instructions"},
                                                             {"cycles", "Cycles"},
                                                             {"l1i_misses", "L1 instruction misses"},
                                                             {"l1d_misses", "L1 data misses"},
                                                             {"l2_misses", "L2 misses"},
                                                             {"l3_misses", "L3 misses"},
                                                             {"tlb_misses", "TLB misses"},
                                                             {"branch_misses", "Branch misses"}}};

Table outgrowth_table(const Machine& machine) {
  Table table{"outgrown-caches", "Where each cache is outgrown",
              "The boxes at which the working set equals the cache. Outside the measured sizes, the bytes "
              "per box of the nearest size are assumed.",
              kFolded};
  table.head("Workload", "Kernel", "Cache", "Cache (bytes)", "Outgrown at (boxes)", "Basis",
             prose("Working set"));
  if (machine.size_series.empty()) return table;
  const SizeSeries& sizes = machine.size_series[0];
  for (const std::string& label : main_labels(sizes)) {
    for (const DataCache& cache : machine.caches) {
      const std::optional<Outgrowth> size = outgrowth(sizes.curve(label), cache.bytes);
      if (!size) continue;
      table.add(sizes.name(), label, cache.name(), whole_cell(cache.bytes),
                Cell(roughly(size->boxes), size->boxes),
                size->extrapolated ? "extrapolated" : "between measured sizes",
                working_set_in_words(sizes.curve(label)));
    }
  }
  return table;
}

Table counts_table(const Machine& machine) {
  Table table{"counts", "Counts per box and step", "A dash is an event that the source could not count.",
              kFolded};
  table.head("Workload", "Kernel", "Source", "Caches of");
  for (const auto& [event, name] : kEvents) table.columns.emplace_back(name);
  for (const Measurement* entry : machine.entries()) {
    for (const Counts& counts : entry->counters) {
      table.add(describe(*entry), entry->label(), source_in_words(counts), counts.model);
      for (const auto& [event, name] : kEvents)
        table.rows.back().emplace_back(value_in(counts.per_box_step, event));
    }
  }
  return table;
}

/// The models can be held against the hardware, and against each other, wherever two sources counted.
Table sources_table(const Machine& machine) {
  Table table{
      "sources", "Misses by source: hardware, Callgrind and traced",
      "Per box and step, where two sources counted at least 0.01. Only the hardware has a prefetcher."};
  table.head("Workload", "Kernel", "Cache", "Hardware", "Callgrind", "Traced");
  for (const Measurement* entry : machine.entries()) {
    for (int level = 0; level < kCacheLevels; ++level) {
      const std::string event = miss_event(level);
      std::array<std::optional<double>, 3> misses;
      for (const Counts& counts : entry->counters) {
        const int column = counts.is_hardware() ? 0 : counts.source == "simulated" ? 1 : 2;
        if (counts.trusts(event)) misses.at(column) = counts.per_box_step.at(event);
      }
      if (std::count(misses.begin(), misses.end(), std::nullopt) > 1 ||
          *std::max_element(misses.begin(), misses.end()) < 0.01)
        continue;
      table.add(describe(*entry), entry->label(), fmt::format("L{}", level + 1), misses[0], misses[1],
                misses[2]);
    }
  }
  return table;
}

Table meanings_table(const Machine& machine) {
  Table table{"meanings", "What each count means on this machine"};
  table.head("Count", "Source", prose("Meaning"));
  std::map<std::string, const Counts*> by_source;
  for (const Measurement& measurement : machine.results->measurements) {
    for (const Counts& counts : measurement.counters) {
      const Counts*& fullest = by_source[counts.source];
      if (fullest == nullptr || counts.meanings.size() > fullest->meanings.size()) fullest = &counts;
    }
  }
  for (const auto& [event, name] : kEvents) {
    for (const auto& [source, counts] : by_source) {
      if (!counts->meanings.contains(event)) continue;
      table.add(name, source_in_words(*counts, event), counts->meanings.at(event));
    }
  }
  return table;
}

/// Says what a simulation is worth, and which sources are not to be believed.
void explain_sources(Section& section, Machines machines) {
  std::set<std::string> doubts;
  bool simulated = false;
  for (const Machine& machine : machines) {
    for (const Measurement& measurement : machine.results->measurements) {
      for (const Counts& counts : measurement.counters) {
        simulated = simulated || !counts.is_hardware();
        if (counts.self_test != "failed") continue;
        doubts.insert(
            fmt::format("On {} the source '{}' failed its self-test, so do not trust its {}. "
                        "'drumbench doctor' there says why.",
                        machine.label, counts.source,
                        counts.failed_events.empty() ? "counts" : listed(counts.failed_events)));
      }
    }
  }
  if (simulated) {
    section.paragraphs.emplace_back(
        "Simulated counts come from Callgrind's model of the caches, and traced counts from our own, each on "
        "a shorter window of frames. Neither has a prefetcher or speculation, so they show how counts change "
        "with size and kernel, not what they cost.");
  }
  append(section.paragraphs, doubts);
}

Gap missing_misses(const Machine& machine, const std::vector<std::string>& caches, const std::string& event) {
  const std::string what = listed(caches) + " misses";
  if (machine.size_series.empty()) return {what + ".", kDefaultSuite};
  const Race& race = machine.size_series[0].largest();
  const Counts* counts = find_in(race.entries[0]->counters, [&](const Counts& each) {
    return each.model == "host" && each.unavailable.contains(event);
  });
  return {what + (counts == nullptr ? "." : ": " + counts->unavailable.at(event)),
          command_for(race, "quadtree,sweep", "--counters traced")};
}

}  // namespace

Answer caches_answer(const Machine& machine) {
  constexpr std::size_t kMostKernels = 6;
  Answer answer{"At what size is each cache outgrown?",
                "Not known: the file lacks the caches' sizes or the kernels' working sets.", "",
                kDefaultSuite};
  if (machine.size_series.empty()) return answer;
  const SizeSeries& sizes = machine.size_series[0];
  answer.table.head(prose("Boxes of " + sizes.name()));
  std::string meaning;
  for (const std::string& label : main_labels(sizes)) {
    const Entries curve = sizes.curve(label);
    const bool is_comparable =
        meaning.empty() || (meaning == working_set_in_words(curve) && !label.ends_with(":noinline"));
    if (!is_comparable || answer.table.rows.size() == kMostKernels) continue;
    std::vector<Cell> row{label};
    for (const DataCache& cache : machine.caches) {
      const std::optional<Outgrowth> size = outgrowth(curve, cache.bytes);
      if (!size) continue;
      row.emplace_back(roughly(size->boxes) + (size->extrapolated ? "†" : ""), size->boxes);
      if (!meaning.empty()) continue;
      answer.table.columns.emplace_back(cache.name() + ", " + memory(cache.bytes));
      if (cache.level < 2)
        answer.lead =
            fmt::format("{} outgrows {} at about {} boxes.", label, cache.name(), roughly(size->boxes));
    }
    if (row.size() == 1) continue;
    meaning = working_set_in_words(curve);
    answer.table.rows.push_back(row);
  }
  if (meaning.empty()) return answer;
  answer.detail = "That goes by " + meaning + ". A † marks a size beyond those measured.";
  answer.command.clear();
  return answer;
}

std::optional<Chart> misses_chart(const Machine& machine, const SizeSeries& sizes, int level) {
  constexpr std::size_t kMostSeries = 8;
  Chart chart = chart_against_boxes(fmt::format("misses-l{}", level + 1),
                                    level == 0 ? "L1 data misses" : fmt::format("L{} misses", level + 1),
                                    setting(machine, sizes), "");
  const std::optional<double> cache_bytes = machine.cache_bytes(level);
  std::set<std::string> sources;
  std::vector<Series> marks;
  for (const std::string& label : main_labels(sizes)) {
    if (chart.series.size() == kMostSeries) break;
    const Series style = series_for(machine, label);
    const Series series = with_counts(style, sizes, label, miss_event(level), "host", sources);
    if (series.points.empty()) continue;
    chart.series.push_back(series);
    if (cache_bytes && style.variant == 0 && sizes.size_count() > 1) {
      marks.push_back(outgrowth_mark(style, sizes.curve(label), level, *cache_bytes));
    }
  }
  append(chart.series, marks);
  if (cache_bytes) chart.subtitle += fmt::format("; L{} holds {}", level + 1, memory(*cache_bytes));
  if (any_of(marks, [](const Series& mark) { return mark.name.ends_with("†"); })) {
    chart.subtitle += ". †Extrapolated";
  }
  chart.caption = marks.empty() ? "Both phases together."
                                : "Both phases together. Upright lines mark the boxes at which a kernel's "
                                  "working set grows past this cache.";
  return finished_misses(chart, sizes, sources);
}

Section caches_section(Machines machines) {
  Section section{"caches", "Misses against size"};
  explain_sources(section, machines);
  std::vector<std::string> uncounted;
  std::string event;
  for (int level = 0; level < kCacheLevels; ++level) {
    const auto make = [&](const Machine& machine, const SizeSeries& sizes) {
      return misses_chart(machine, sizes, level);
    };
    if (add_first_chart(section, machines, make)) continue;
    // No command can count the misses of a cache that the machine lacks.
    if (machines[0].cache_bytes(0) && !machines[0].cache_bytes(level)) continue;
    uncounted.push_back(fmt::format("L{}", level + 1));
    event = miss_event(level);
  }
  if (!uncounted.empty()) section.gaps.push_back(missing_misses(machines[0], uncounted, event));
  add_first_chart(section, machines, working_set_chart);
  add_first_chart(section, machines, cache_models_chart);
  add_tables(section, machines, {outgrowth_table, sources_table, counts_table, meanings_table});
  return section;
}

}  // namespace drumbench::report

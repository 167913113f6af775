// Our counterparts of the paper's figures and tables.

#include "harness/report/sections.hpp"

namespace drumbench::report {
namespace {

/// The published kernels on the drum, or else ours, from runs in which all of them took part.
ChartMaker on_the_drum(const std::vector<std::string>& ours, Phase phase, const std::string& y_label) {
  return [=](const Machine& machine, const SizeSeries& sizes) -> std::optional<Chart> {
    if (&sizes != machine.drum()) return std::nullopt;
    std::vector<std::string> labels = ours;
    for (std::string& label : labels) label.insert(0, "paper-");
    if (sizes.races_with(labels).empty()) labels = ours;
    Chart chart = chart_against_boxes(
        "", "",
        setting(machine, sizes) + (labels == ours ? "; our tuned kernels, not the published ones" : ""),
        y_label);
    for (const std::string& label : labels) {
      Entries curve;
      for (const Race* race : sizes.races_with(labels)) curve.push_back(race->find(label));
      chart.series.push_back(time_per_step(series_for(machine, label), curve, phase));
    }
    return finished(chart, sizes.planned);
  };
}

struct Counterpart {
  int figure;
  const char* title;
  const char* in_the_paper;
  ChartMaker make;
  std::string command;
};

std::vector<Counterpart> counterparts(Machines machines) {
  const auto overlay = [machines](Overlay kind) {
    return [=](const Machine& machine, const SizeSeries& sizes) {
      const bool applies = &machine == machines.data() && &sizes == machine.drum();
      return applies ? overlay_chart(machines, sizes, {published_or_ours(sizes, "quadtree")}, kind)
                     : std::nullopt;
    };
  };
  return {{8, "the tree on each machine",
           "a 2.4 GHz Xeon E5-2680 v4 beats a 3.3 GHz E5-2667 v2. Each further result file adds a line here.",
           overlay(Overlay::time_per_step), kDefaultSuite},
          {9, "total time, with computing the boxes",
           "slopes of 0.992 for sort-and-sweep and 0.994 for the tree, which takes about 90% of the time.",
           on_the_drum({"quadtree", "sweep"}, Phase::total, "time per step (µs)"), kDefaultSuite},
          {10, "the update alone",
           "the tree's update takes a tenth of sort-and-sweep's, with slopes of about 1.4.",
           on_the_drum({"quadtree", "sweep"}, Phase::update, "update time per step (µs)"), kDefaultSuite},
          {11, "the tree with and without inlining",
           "slopes of 0.994 with inlining and 1.1 without. The lines cross near 5,000 boxes.",
           on_the_drum({"quadtree", "quadtree:noinline"}, Phase::time, "time per step (µs)"), kDefaultSuite},
          {13, "the tree's speed-up over the baseline machine",
           "against the Xeon E5-2680 v4, an Apple M2 is 1.8 times as fast and an M4 3 to 3.5 times.",
           overlay(Overlay::speed_up), "drumbench report this.json another-machine.json --out report"}};
}

Table processors_table(Machines machines) {
  Table table{"paper-table-1", "After Table 1: the processors",
              "Data caches as one core sees them. The paper's table sums the Xeons' over all cores."};
  table.head("Machine", "Processor", "Clock (GHz)", "Cores", "L1 (KiB)", "L2 (KiB)", "L3 (KiB)");
  for (const Machine& machine : machines) {
    table.add(machine.label, machine.results->context.cpu, machine.gigahertz(), whole_cell(machine.cores()));
    for (int level = 0; level < kCacheLevels; ++level) {
      const std::optional<double> bytes = machine.cache_bytes(level);
      table.rows.back().push_back(bytes ? whole_cell(*bytes / 1024) : bytes);
    }
  }
  return table;
}

Table tree_sizes_table(const Machine& machine) {
  Table table{"paper-table-2", "After Table 2: the tree's depth and nodes",
              "Depth and nodes are those of a full array, as the authors keep it. Our quadtree keeps only "
              "those in use."};
  table.head("Boxes", "Depth", "Nodes", "Paper's depth", "Paper's nodes", "Nodes of quadtree",
             "Full array of");
  if (machine.drum() == nullptr) return table;
  const std::string kernel =
      machine.drum()->curve("paper-quadtree").empty() ? "quadtree-dense" : "paper-quadtree";
  for (const Race* race : machine.drum()->races_with({kernel})) {
    const Measurement* full = race->find(kernel);
    std::optional<double> depth;
    std::optional<double> nodes;
    for (const claims::TreeSize& paper : claims::kTable2) {
      if (paper.boxes == race->boxes) std::tie(depth, nodes) = std::pair(paper.depth, paper.nodes);
    }
    table.add(whole_cell(race->boxes), whole_cell(statistic_of(full, "depth")),
              whole_cell(statistic_of(full, "nodes")), whole_cell(depth), whole_cell(nodes),
              whole_cell(statistic_of(race->find("quadtree"), "nodes")), kernel);
  }
  return table;
}

}  // namespace

Section paper_section(Machines machines) {
  Section section{"paper", "The paper's figures"};
  section.paragraphs.emplace_back(
      "Our counterparts of its figures and tables. Figure 12 and Table 3 are among the experiments. The "
      "paper timed MATLAB and does not say over how many steps, so only ratios and slopes can be compared.");
  for (const Counterpart& each : counterparts(machines)) {
    const std::string title = fmt::format("After Figure {}: {}", each.figure, each.title);
    if (!add_first_chart(section, machines, each.make)) {
      section.gaps.push_back({fmt::format("Figure {}: {}.", each.figure, each.title), each.command});
      continue;
    }
    Chart& chart = section.charts.back();
    chart.id = fmt::format("paper-figure-{}", each.figure);
    chart.title = title;
    chart.caption = std::string("In the paper, in MATLAB: ") + each.in_the_paper;
    if (each.figure == 13) chart.y.label = "times as fast as " + machines[0].label;
  }
  section.tables.push_back(processors_table(machines));
  add_tables(section, machines, {tree_sizes_table});
  if (section.tables.back().id != "paper-table-2")
    section.gaps.push_back({"Table 2: the full array's depth and nodes.", kDefaultSuite});
  return section;
}

}  // namespace drumbench::report

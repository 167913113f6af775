#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "harness/report/curves.hpp"
#include "harness/report/machine.hpp"
#include "harness/report/sections.hpp"
#include "harness/report/words.hpp"
#include "harness/results/experiments.hpp"
#include "harness/results/ratios.hpp"

namespace drumbench::report {
namespace {

std::size_t count_with(std::span<const ClaimVerdict> verdicts, const char* verdict) {
  return std::count_if(verdicts.begin(), verdicts.end(),
                       [&](const ClaimVerdict& each) { return each.verdict == verdict; });
}

std::string tally(std::span<const ClaimVerdict> verdicts) {
  std::vector<std::string> parts;
  for (const char* verdict : {"confirmed", "contradicted", "inconclusive", "not measured"}) {
    if (const std::size_t count = count_with(verdicts, verdict))
      parts.push_back(fmt::format("{} {}", count, verdict));
  }
  return fmt::format("The paper's {} claims on {}: {}.", verdicts.size(), verdicts[0].machine, listed(parts));
}

std::string as_sentence(const std::string& text) {
  return text.empty() || text.ends_with('.') ? text : text + ".";
}

std::string findings(const ClaimVerdict& verdict, const std::string& usual_machine) {
  std::string text = as_sentence(verdict.measured);
  if (!verdict.machine.empty() && verdict.machine != usual_machine && verdict.verdict != "not measured") {
    text = "On " + verdict.machine + ": " + text;
  }
  for (const std::string& caveat : verdict.caveats) text += " " + as_sentence(caveat);
  return verdict.command.empty() ? text : text + " To measure it: " + verdict.command;
}

Table claims_table(std::span<const ClaimVerdict> verdicts) {
  Table table{.id = "claims",
              .title = "The verdict on each claim",
              .caption = "Brackets hold 95% intervals.",
              .folded = count_with(verdicts, "not measured") == verdicts.size(),
              .columns = {{"Id"},
                          {"Verdict", ColumnKind::verdict},
                          {"Claim", ColumnKind::prose},
                          {"In the paper", ColumnKind::prose},
                          {"Measured", ColumnKind::prose}}};
  for (const ClaimVerdict& each : verdicts) {
    table.rows.push_back({text_cell(each.id), text_cell(each.verdict), text_cell(each.claim),
                          text_cell(each.paper), text_cell(findings(each, verdicts[0].machine))});
  }
  return table;
}

Table conditions_table(std::span<const ClaimVerdict> verdicts) {
  Table table{
      .id = "claim-conditions",
      .title = "The conditions behind each verdict",
      .caption = "A condition holds or fails only if the figure's whole interval does.",
      .folded = true,
      .columns = {{"Id"}, {"Measured", ColumnKind::prose}, {"Wanted", ColumnKind::prose}, {"Outcome"}}};
  for (const ClaimVerdict& verdict : verdicts) {
    for (const claims::Condition& condition : verdict.conditions) {
      table.rows.push_back({text_cell(verdict.id), text_cell(condition.measured), text_cell(condition.wanted),
                            text_cell(claims::name_of(condition.outcome))});
    }
  }
  return table;
}

Table by_machine_table(std::span<const ClaimVerdict> verdicts) {
  Table table{.id = "claims-by-machine", .title = "The verdicts on each machine", .columns = {{"Id"}}};
  for (const ClaimVerdict& verdict : verdicts) {
    if (verdict.by_machine.empty()) continue;
    std::vector<Cell>& row = table.rows.emplace_back(1, text_cell(verdict.id));
    for (const ClaimVerdict::OnMachine& each : verdict.by_machine) {
      if (table.rows.size() == 1) table.columns.push_back({each.machine, ColumnKind::verdict});
      row.push_back(text_cell(each.verdict));
    }
  }
  return table;
}

}  // namespace

Section claims_section(std::span<const ClaimVerdict> verdicts) {
  Section section{"claims", "The paper's claims"};
  section.paragraphs = {tally(verdicts) + " " + kClaimsCaveat +
                        " Each comes from a rule in docs/claims.md that was fixed beforehand."};
  section.tables = {claims_table(verdicts), by_machine_table(verdicts), conditions_table(verdicts)};
  std::erase_if(section.tables, [](const Table& table) { return table.rows.empty(); });
  for (Table& table : section.tables) table.folded = table.folded || section.tables[0].folded;
  return section;
}

namespace {

using TimeOf = std::optional<Timing> (*)(const Measurement&);

std::optional<Timing> with_boxes(const Measurement& entry) {
  if (!entry.box_computation) return std::nullopt;
  return sum_of(entry.ns_per_box_step, *entry.box_computation);
}

std::optional<Timing> update_only(const Measurement& entry) {
  return entry.update;
}

std::optional<Timing> whole_step(const Measurement& entry) {
  return entry.ns_per_box_step;
}

/// Kernels on the drum, from runs in which all of them took part.
ChartMaker on_the_drum(const std::vector<std::string>& labels, TimeOf time_of, const std::string& y_label) {
  return [=](const Machine& machine, const SizeSeries& sizes) -> std::optional<Chart> {
    if (&sizes != machine.drum()) return std::nullopt;
    Chart chart = chart_against_boxes("", "", setting(machine, sizes), y_label);
    for (const std::string& label : labels) {
      Series& series = chart.series.emplace_back(series_for(machine, label));
      for (const Race* race : sizes.races_with(labels)) {
        const std::optional<Timing> time = time_of(*race->find(label));
        if (time) add_point(series, race->boxes, per_step(*time, race->boxes), kPerStep);
      }
      fit_slope(series);
    }
    return finished(chart);
  };
}

std::optional<Chart> compiled_chart(const Machine& machine) {
  const CompiledFigures figures = read_compiled(*machine.results, machine.label);
  Chart chart = chart_against_boxes(
      "", "", fmt::format("drum on {}, under {}", machine.label, figures.interpreter), "time per step (µs)");
  chart.series = {{.name = "interpreted", .group = 1, .variant = 1}, {.name = "compiled (MEX)", .group = 0}};
  for (const CompiledRace& race : figures.races) {
    add_point(chart.series[0], race.boxes, per_step(race.interpreted, race.boxes), kPerStep);
    add_point(chart.series[1], race.boxes, per_step(race.compiled, race.boxes), kPerStep);
    chart.series[1].points.back().readout += "; times as fast: " + with_range(race.speed_up);
  }
  for (Series& series : chart.series) fit_slope(series);
  return finished(chart);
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
      return applies ? overlay_chart(machines, sizes, {"quadtree"}, kind) : std::nullopt;
    };
  };
  const ChartMaker compiled = [](const Machine& machine, const SizeSeries&) {
    return compiled_chart(machine);
  };
  return {{8, "the tree on each machine",
           "a 2.4 GHz Xeon E5-2680 v4 beats a 3.3 GHz E5-2667 v2. Each further result file adds a line here.",
           overlay(Overlay::time_per_step), kDefaultSuite},
          {9, "total time, with computing the boxes",
           "slopes of 0.992 for sort-and-sweep and 0.994 for the tree, which takes about 90% of the time.",
           on_the_drum({"quadtree", "sweep"}, with_boxes, "time per step (µs)"), kDefaultSuite},
          {10, "the update alone",
           "the tree's update takes a tenth of sort-and-sweep's, with slopes of about 1.4.",
           on_the_drum({"quadtree", "sweep"}, update_only, "update time per step (µs)"), kDefaultSuite},
          {11, "the tree with and without inlining",
           "slopes of 0.994 with inlining and 1.1 without. The lines cross near 5,000 boxes.",
           on_the_drum({"quadtree", "quadtree:noinline"}, whole_step, "time per step (µs)"), kDefaultSuite},
          {12, "compiled against interpreted",
           "compiled code is 8 to 18 times as fast. Unlike MATLAB, Octave has no just-in-time compiler.",
           compiled, kFullSuite},
          {13, "the tree's speed-up over the baseline machine",
           "against the Xeon E5-2680 v4, an Apple M2 is 1.8 times as fast and an M4 3 to 3.5 times.",
           overlay(Overlay::speed_up), "drumbench report this.json another-machine.json --out report"}};
}

}  // namespace

Section paper_section(Machines machines) {
  Section section{"paper", "The paper's figures"};
  section.paragraphs.emplace_back(
      "Our counterparts of Figures 8 to 13 and Tables 1 to 3. The paper timed MATLAB and does not say over "
      "how many "
      "steps, so only ratios and slopes can be compared.");
  for (const Counterpart& each : counterparts(machines)) {
    const std::string title = fmt::format("After Figure {}: {}", each.figure, each.title);
    if (!add_first_chart(section, machines, each.make)) {
      section.gaps.push_back({fmt::format("Figure {}: {}.", each.figure, each.title), each.command});
      continue;
    }
    Chart& chart = section.charts.back();
    chart.id = fmt::format("paper-figure-{}", each.figure);
    chart.title = title;
    chart.caption = std::string("In the paper: ") + each.in_the_paper;
    if (each.figure == 13) chart.y.label = "times as fast as " + machines[0].label;
  }
  add_paper_tables(section, machines);
  return section;
}

namespace {

Table processors_table(Machines machines) {
  Table table{
      .id = "paper-table-1",
      .title = "After Table 1: the processors",
      .caption = "Data caches as one core sees them. The paper's table sums the Xeons' over all cores.",
      .columns = {{"Machine"},
                  {"Processor"},
                  {"Clock (GHz)", ColumnKind::number},
                  {"Cores", ColumnKind::number},
                  {"L1 (KiB)", ColumnKind::number},
                  {"L2 (KiB)", ColumnKind::number},
                  {"L3 (KiB)", ColumnKind::number}}};
  for (const Machine& machine : machines) {
    std::vector<Cell>& row = table.rows.emplace_back();
    row = {text_cell(machine.label), text_cell(machine.results->context.cpu),
           number_cell(machine.hardware.gigahertz), whole_cell(machine.hardware.cores)};
    for (const std::optional<double>& bytes : machine.hardware.cache_bytes) {
      row.push_back(bytes ? whole_cell(*bytes / 1024) : whole_cell({}));
    }
  }
  return table;
}

Cell statistic_cell(const Measurement* entry, const char* name) {
  const bool is_known = entry != nullptr && entry->statistics.contains(name);
  return is_known ? whole_cell(entry->statistics.at(name)) : whole_cell({});
}

void write_tree_sizes(const Machine& machine, Table& table) {
  struct PaperRow {
    std::size_t boxes;
    int depth;
    int nodes;
  };
  static constexpr std::array<PaperRow, 5> kPaper{
      {{2522, 9, 87381}, {5058, 9, 87381}, {7599, 10, 349525}, {10014, 10, 349525}, {12651, 10, 349525}}};
  if (machine.drum() == nullptr) return;
  for (const Race* race : machine.drum()->races_with({"quadtree-dense"})) {
    const Measurement* dense = race->find("quadtree-dense");
    const auto paper = std::find_if(kPaper.begin(), kPaper.end(),
                                    [&](const PaperRow& row) { return row.boxes == race->boxes; });
    const bool in_paper = paper != kPaper.end();
    table.rows.push_back({whole_cell(race->boxes), statistic_cell(dense, "depth"),
                          statistic_cell(dense, "nodes"),
                          in_paper ? whole_cell(paper->depth) : whole_cell({}),
                          in_paper ? whole_cell(paper->nodes) : whole_cell({}),
                          statistic_cell(race->find("quadtree"), "nodes")});
  }
}

std::vector<Cell> complexity_row(const std::string& name, const PhaseComplexity& phases) {
  return {text_cell(name), whole_cell(phases.initialisation), whole_cell(phases.update),
          whole_cell(phases.contacts), whole_cell(phases.total())};
}

Cell time_on_largest_drum(const Machine& machine, const std::string& label) {
  const Measurement* entry = machine.drum() != nullptr ? machine.drum()->largest().find(label) : nullptr;
  return entry != nullptr ? interval_cell(entry->ns_per_box_step) : interval_cell({});
}

void write_complexity(const Machine& machine, Table& table) {
  for (const KernelComplexity& kernel : read_complexity(*machine.results, machine.label).kernels) {
    for (const bool inlined : {false, true}) {
      const PhaseComplexity paper = kernel.kernel.ends_with("sweep") ? PhaseComplexity{4, 64, 2}
                                    : inlined                        ? PhaseComplexity{19, 45, 209}
                                                                     : PhaseComplexity{19, 25, 33};
      std::vector<Cell>& row =
          table.rows.emplace_back(complexity_row(kernel.kernel + (inlined ? ", inlined" : ", as written"),
                                                 inlined ? kernel.inlined : kernel.as_written));
      const bool in_paper = !kernel.kernel.ends_with("sweep") || !inlined;
      row.push_back(text_cell(in_paper ? whole(paper.initialisation) + " + " + whole(paper.update) + " + " +
                                             whole(paper.contacts) + " = " + whole(paper.total())
                                       : ""));
      row.push_back(time_on_largest_drum(machine, kernel.kernel + (inlined ? "" : ":noinline")));
    }
  }
}

void write_functions(const Machine& machine, Table& table) {
  for (const KernelComplexity& kernel : read_complexity(*machine.results, machine.label).kernels) {
    for (const FunctionComplexity& function : kernel.functions) {
      table.rows.push_back({text_cell(kernel.kernel), text_cell(function.name), text_cell(function.phase),
                            whole_cell(function.complexity),
                            text_cell(function.file + ":" + std::to_string(function.line))});
    }
  }
}

}  // namespace

void add_paper_tables(Section& section, Machines machines) {
  section.tables.push_back(processors_table(machines));
  add_table(section,
            {.id = "paper-table-2",
             .title = "After Table 2: the tree's depth and nodes",
             .caption = "quadtree-dense keeps the full array of nodes, as the authors do. quadtree keeps "
                        "only those in use.",
             .columns = {{"Boxes", ColumnKind::number},
                         {"Depth", ColumnKind::number},
                         {"Nodes", ColumnKind::number},
                         {"Paper's depth", ColumnKind::number},
                         {"Paper's nodes", ColumnKind::number},
                         {"Nodes of quadtree", ColumnKind::number}}},
            machines, write_tree_sizes);
  if (section.tables.back().id != "paper-table-2")
    section.gaps.push_back({"Table 2: the dense tree's depth and nodes.", kFullSuite});
  add_table(
      section,
      {.id = "paper-table-3",
       .title = "After Table 3: cyclomatic complexity",
       .caption =
           "From pmccabe. As written is the sum over a phase's functions, timed as the noinline variant. "
           "Inlined counts each phase as one function. Times are on the largest drum.",
       .columns = {{"Kernel"},
                   {"Initialisation", ColumnKind::number},
                   {"Update", ColumnKind::number},
                   {"Contact list", ColumnKind::number},
                   {"Total", ColumnKind::number},
                   {"In the paper"},
                   {"ns per box per step", ColumnKind::interval}}},
      machines, write_complexity);
  if (section.tables.back().id != "paper-table-3")
    section.gaps.push_back({"Table 3: cyclomatic complexity.", kFullSuite});
  add_table(
      section,
      {.id = "complexity-by-function",
       .title = "Cyclomatic complexity of each function",
       .folded = true,
       .columns = {{"Kernel"}, {"Function"}, {"Phase"}, {"Complexity", ColumnKind::number}, {"Source"}}},
      machines, write_functions);
}

}  // namespace drumbench::report

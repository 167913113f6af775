// The complexity experiment: the paper's Table 3, and the rule for its claim.

#include <fmt/format.h>

#include <map>

#include "harness/report/claims/selection.hpp"
#include "harness/report/sections.hpp"
#include "harness/report/words.hpp"

namespace drumbench::report {
namespace {

std::vector<JsonField> counted_kernels(const Record& record) {
  return record.entry ? (*record.entry)["kernels"].items() : std::vector<JsonField>();
}

double complexity_in(const JsonField& field, int least) {
  if (field.as<int>() < least) field.refuse("is out of range");
  return field.as<int>();
}

/// Initialisation, update, contact list and their total.
std::array<double, 4> by_phase(const JsonField& phases) {
  const double start = complexity_in(phases["initialisation"], 0);
  const double update = complexity_in(phases["update"], 1);
  const double contacts = complexity_in(phases["contacts"], 1);
  return {start, update, contacts, start + update + contacts};
}

void write_complexity(const Machine& machine, Table& table) {
  for (const JsonField& kernel : counted_kernels(record_of(*machine.results, "complexity", machine.label))) {
    const auto name = kernel["kernel"].as<std::string>();
    for (const bool inlined : {false, true}) {
      std::vector<Cell> row{text_cell(name + (inlined ? ", inlined" : ", as written"))};
      for (const double count : by_phase(kernel[inlined ? "inlined" : "as_written"]))
        row.push_back(whole_cell(count));
      const char* sweeps = inlined ? "" : "4 + 64 + 2 = 70";
      const char* trees = inlined ? "19 + 45 + 209 = 273" : "19 + 25 + 33 = 77";
      row.push_back(text_cell(name.ends_with("sweep") ? sweeps : trees));
      const SizeSeries* drum = machine.drum();
      const Measurement* timed = drum ? drum->largest().find(name + (inlined ? "" : ":noinline")) : nullptr;
      row.push_back(timed ? interval_cell(timed->ns_per_box_step) : interval_cell({}));
      table.rows.push_back(row);
    }
  }
}

void write_functions(const Machine& machine, Table& table) {
  for (const JsonField& kernel : counted_kernels(record_of(*machine.results, "complexity", machine.label))) {
    if (kernel["functions"].items().empty()) kernel["functions"].refuse("is empty");
    for (const JsonField& function : kernel["functions"].items()) {
      table.rows.push_back(
          {text_cell(kernel["kernel"].as<std::string>()), text_cell(function["name"].as<std::string>()),
           text_cell(function["phase"].as<std::string>()),
           whole_cell(complexity_in(function["complexity"], 1)),
           text_cell(fmt::format("{}:{}", function["file"].as<std::string>(), function["line"].as<int>()))});
    }
  }
}

std::string slashed(const JsonField& phases) {
  const auto counts = by_phase(phases);
  return fmt::format("{:.0f}/{:.0f}/{:.0f}", counts[0], counts[1], counts[2]);
}

/// Notes how complex the tree's functions are, and returns whether the paper would call them simple.
bool note_simplicity(claims::Finding& finding, const JsonField& tree) {
  std::vector<double> values;
  for (const JsonField& function : tree["functions"].items())
    values.push_back(function["complexity"].as<int>());
  if (values.empty()) return false;
  values = sorted(values);
  const double median = median_of_sorted(values);
  finding.remarks.push_back(fmt::format("the tree's {} functions: median {:g}, largest {:g}", values.size(),
                                        median, values.back()));
  return median <= 4 && values.back() < 50;
}

}  // namespace

void complexity_report(Section& section, Machines machines) {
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
  add_table(
      section,
      {.id = "complexity-by-function",
       .title = "Cyclomatic complexity of each function",
       .folded = true,
       .columns = {{"Kernel"}, {"Function"}, {"Phase"}, {"Complexity", ColumnKind::number}, {"Source"}}},
      machines, write_functions);
}

}  // namespace drumbench::report

namespace drumbench::claims {

Finding complexity(const LabelledResults& file) {
  const report::Record record = report::record_of(file.results, "complexity", file.label);
  std::map<std::string, JsonField> kernels;
  for (const JsonField& kernel : report::counted_kernels(record))
    kernels.emplace(kernel["kernel"].as<std::string>(), kernel);
  if (!kernels.contains("quadtree") || !kernels.contains("sweep"))
    return unavailable("cyclomatic complexity", record.unavailable);
  const JsonField& tree = kernels.at("quadtree");
  const JsonField& sweep = kernels.at("sweep");

  Finding finding;
  const double trees = report::by_phase(tree["inlined"]).back();
  const double sweeps = report::by_phase(sweep["inlined"]).back();
  finding.conditions.push_back(
      {fmt::format("inlined complexity, the tree's over sweep's: {:.0f} / {:.0f} = {:.3g}", trees, sweeps,
                   trees / sweeps),
       "at least 1.5", trees / sweeps >= 1.5 ? Outcome::holds : Outcome::fails});
  finding.remarks.push_back(
      fmt::format("by phase: sweep {}, tree {}, inlined tree {}", report::slashed(sweep["as_written"]),
                  report::slashed(tree["as_written"]), report::slashed(tree["inlined"])));
  const bool simple = report::note_simplicity(finding, tree);
  Condition& slower =
      finding.require("the tree's time without inlining over sweep's",
                      mean_of(drum_ratios(file.results, "quadtree:noinline", "sweep")), at_least(1));
  if (!simple && slower.outcome != Outcome::missing) {
    slower.outcome = Outcome::open;
    finding.caveats.emplace_back(
        "The tree's functions are not simple, so its speed says nothing of simple ones.");
  }
  finding.caveats.emplace_back(
      "The counts are pmccabe's on C++, the paper's are checkcode's on MATLAB. Our kernels also handle any "
      "sizes and three dimensions, and the compiler inlines them: nobody maintains the inlined form.");
  return finding;
}

}  // namespace drumbench::claims

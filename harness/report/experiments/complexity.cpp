// The complexity experiment: the paper's Table 3, and the rule for its claim.

#include "harness/report/sections.hpp"

namespace drumbench::report {
namespace {

std::vector<JsonField> counted_kernels(const Record& record) {
  std::vector<JsonField> kernels;
  if (record.entry) kernels = (*record.entry)["kernels"].items();
  std::stable_partition(kernels.begin(), kernels.end(), [](const JsonField& kernel) {
    return kernel["kernel"].as<std::string>().starts_with("paper-");
  });
  return kernels;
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

Table complexity_table(const Machine& machine) {
  Table table{"paper-table-3", "After Table 3: cyclomatic complexity",
              "From pmccabe. As written is the sum over a phase's functions, timed as the noinline variant. "
              "Inlined counts each phase as one function. Times are on the largest drum."};
  table.head("Kernel", "Initialisation", "Update", "Contact list", "Total", "In the paper",
             "ns per box per step", "At boxes");
  const Record record = record_of(*machine.results, "complexity", machine.label);
  for (const JsonField& kernel : counted_kernels(record)) {
    const auto name = kernel["kernel"].as<std::string>();
    for (const bool inlined : {false, true}) {
      std::vector<Cell> row{name + (inlined ? ", inlined" : ", as written")};
      for (const double count : by_phase(kernel[inlined ? "inlined" : "as_written"]))
        row.push_back(whole_cell(count));
      const char* sweeps = inlined ? "" : "4 + 64 + 2 = 70";
      const char* trees = inlined ? "19 + 45 + 209 = 273" : "19 + 25 + 33 = 77";
      const bool is_counterpart = name.starts_with("paper-") || counted_kernels(record).size() <= 2;
      row.push_back(!is_counterpart ? "" : name.ends_with("sweep") ? sweeps : trees);
      const SizeSeries* drum = machine.drum();
      const Measurement* timed = drum ? drum->largest().find(name + (inlined ? "" : ":noinline")) : nullptr;
      row.emplace_back(timed ? std::optional(timed->ns_per_box_step) : std::nullopt);
      row.emplace_back(timed ? std::optional(timed->boxes) : std::nullopt);
      table.rows.push_back(row);
    }
  }
  return table;
}

Table functions_table(const Machine& machine) {
  Table table{"complexity-by-function", "Cyclomatic complexity of each function", "", kFolded};
  table.head("Kernel", "Function", "Phase", "Complexity", "Source");
  for (const JsonField& kernel : counted_kernels(record_of(*machine.results, "complexity", machine.label))) {
    if (kernel["functions"].items().empty()) kernel["functions"].refuse("is empty");
    for (const JsonField& function : kernel["functions"].items()) {
      table.add(kernel["kernel"].as<std::string>(), function["name"].as<std::string>(),
                function["phase"].as<std::string>(), whole_cell(complexity_in(function["complexity"], 1)),
                fmt::format("{}:{}", function["file"].as<std::string>(), function["line"].as<int>()));
    }
  }
  return table;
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
  add_tables(section, machines, {complexity_table, functions_table});
}

}  // namespace drumbench::report

namespace drumbench::claims {

Finding complexity(const Subject& subject) {
  const report::Record record = report::record_of(subject.results, "complexity", subject.label);
  std::map<std::string, JsonField> kernels;
  for (const JsonField& kernel : report::counted_kernels(record))
    kernels.emplace(kernel["kernel"].as<std::string>(), kernel);
  if (!kernels.contains(subject.tree) || !kernels.contains(subject.sweep))
    return unavailable("cyclomatic complexity", record.unavailable);
  const JsonField& tree = kernels.at(subject.tree);
  const JsonField& sweep = kernels.at(subject.sweep);

  Finding finding;
  const double trees = report::by_phase(tree["inlined"]).back();
  const double sweeps = report::by_phase(sweep["inlined"]).back();
  finding.require_count(fmt::format("inlined complexity, {}'s {:.0f} over {}'s {:.0f}", subject.tree, trees,
                                    subject.sweep, sweeps),
                        exactly(trees / sweeps), {.least = 1.5});
  finding.remarks.push_back(
      fmt::format("by phase: sweep {}, tree {}, inlined tree {}", report::slashed(sweep["as_written"]),
                  report::slashed(tree["as_written"]), report::slashed(tree["inlined"])));
  const bool simple = report::note_simplicity(finding, tree);
  const std::string plain = subject.tree + ":noinline";
  const double floor = floor_of_means(subject.results, subject.tree).value_or(0.01);
  // A tree that loses to sort-and-sweep in any form would meet the second of these for nothing.
  for (const auto& [rival, least] : {std::pair(subject.tree, kInliningGain), {subject.sweep, 1.0}}) {
    Condition& slower = require_mean(finding, fmt::format("{}'s time over {}'s", plain, rival),
                                     drum_ratios(subject.results, plain, rival), {.least = least}, floor);
    if (!simple && slower.outcome != Outcome::missing) slower.outcome = Outcome::open;
  }
  if (!simple)
    finding.caveats.emplace_back(
        "The tree's functions are not simple, so its speed says nothing of simple ones.");
  finding.caveats.emplace_back(
      "The counts are pmccabe's on C++, with the shared contact list and input checks. The paper's are "
      "checkcode's on MATLAB. In C++ the compiler does the inlining, so nobody has to maintain the inlined "
      "form.");
  return finding;
}

}  // namespace drumbench::claims

// Puts the sections together, and writes the report.

#include "harness/report/report.hpp"

#include <algorithm>

#include "harness/report/sections.hpp"
#include "harness/system/json.hpp"
#include "workloads/input_error.hpp"

namespace drumbench::report {
namespace {

/// A reader who raced a plug-in, or no drum, came for that race and not for the paper.
bool leads_with_the_paper(Machines machines) {
  const auto has_plugin = [](auto& each) { return any_of(each.results->measurements, &Measurement::plugin); };
  return any_of(machines, &Machine::drum) && !any_of(machines, has_plugin);
}

Section experiments_section(Machines machines) {
  Section section{"experiments", "Experiments"};
  const auto add = [&](const std::string& name, const std::string& title, auto draw) {
    draw(section, machines);
    std::string why;
    for (const Machine& machine : machines) {
      const Record record = record_of(*machine.results, name, machine.label);
      if (record.entry) return;
      why = record.unavailable;
    }
    section.gaps.push_back({"The experiment on " + title + ": " + why + ".", kFullSuite});
  };
#define DRUMBENCH_EXPERIMENT(name, depends_on_cpu, title) add(#name, title, name##_report);
#include "harness/suite/experiments.def"
#undef DRUMBENCH_EXPERIMENT
  return section;
}

std::vector<Section> sections_of(Machines machines, std::span<const claims::ClaimVerdict> verdicts) {
  std::vector<Section> sections{speed_section(machines), inlining_section(machines),
                                structures_section(machines), caches_section(machines),
                                field_section(machines)};
  if (machines.size() > 1) sections.insert(sections.begin(), comparison_section(machines));
  sections.insert(
      leads_with_the_paper(machines) ? sections.begin() : sections.end(),
      {claims_section(machines, verdicts), paper_section(machines), experiments_section(machines)});
  sections.push_back(method_section(machines));
  return sections;
}

Document compose(Machines machines, std::span<const claims::ClaimVerdict> verdicts) {
  Document document;
  if (machines.size() > 1) document.answers.push_back({"All machines", {}, {machines_answer(machines)}});
  std::vector<std::string> labels;
  for (const Machine& machine : machines) {
    labels.push_back(machine.label);
    document.answers.push_back(
        {machine.label,
         warnings_of(machine),
         {fastest_answer(machine), why_fastest_answer(machine), inlining_answer(machine),
          why_inlining_answer(machine), caches_answer(machine), noise_answer(machine)}});
    const std::optional<Snapshot>& snapshot = machine.results->snapshot;
    if (!document.picture && snapshot) document.picture = picture_of(*snapshot);
  }
  document.subtitle = listed(labels);

  document.sections = sections_of(machines, verdicts);
  for (const Section& section : document.sections) {
    if (section.id == "speed" && !section.charts.empty()) document.headline = section.charts.front();
  }
  return document;
}

Results load_checked(const std::string& file) {
  Results results = load_results(file);
  locate_inputs(results, file);
  // The loader carries the experiments along unread. Damage there must name the file too.
  experiments_section(std::array{Machine(file, results)});
  return results;
}

std::ptrdiff_t baseline_index(const ReportOptions& options, const std::vector<std::string>& names) {
  if (options.baseline.empty()) return 0;
  for (const std::vector<std::string>* list : {&names, &options.files}) {
    if (contains(*list, options.baseline)) return index_of(*list, options.baseline);
  }
  throw InputError("--baseline '" + options.baseline +
                   "' is none of the files, and none of the machines: " + listed(names));
}

template <class Item>
void move_to_front(std::vector<Item>& items, std::ptrdiff_t index) {
  std::rotate(items.begin(), items.begin() + index, items.begin() + index + 1);
}

}  // namespace

void write_report(const ReportOptions& options) {
  if (options.files.empty()) throw InputError("a report needs a result file");
  if (options.out.empty()) throw InputError("--out must name a folder");
  std::vector<Results> results = transformed(options.files, load_checked);
  std::vector<std::string> names = machine_names(results, options.files, options.labels);
  const std::ptrdiff_t baseline = baseline_index(options, names);
  move_to_front(results, baseline);
  move_to_front(names, baseline);

  std::vector<Machine> machines;
  for (std::size_t i = 0; i < results.size(); ++i) machines.emplace_back(names[i], results[i]);
  const std::vector<claims::ClaimVerdict> verdicts = claims::judge_claims(results, names);
  publish(options, as_json(compose(machines, verdicts)), dump(claims_json(verdicts), 2) + '\n');
}

}  // namespace drumbench::report

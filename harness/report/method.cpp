// The machine, the method, the noise and the warnings.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <sstream>

#include "harness/report/sections.hpp"
#include "harness/report/words.hpp"
#include "harness/results/ratios.hpp"
#include "harness/results/statistics.hpp"

namespace drumbench::report {
namespace {

/// Half of each time's interval, as a fraction of its median, in rising order.
std::vector<double> uncertainties(const Machine& machine) {
  std::vector<double> all;
  for (const Measurement& each : machine.results->measurements) {
    const Estimate& time = each.ns_per_box_step;
    if (time.has_interval()) all.push_back((time.high - time.low) / 2 / time.median);
  }
  return sorted(all);
}

/// Warnings that differ only in their numbers, or in the brackets that they end with, are of one kind.
std::string kind_of(const std::string& warning) {
  std::istringstream words(warning.ends_with(')') ? warning.substr(0, warning.find('(')) : warning);
  std::string kind;
  for (std::string word; words >> word;) {
    if (word[0] < '0' || word[0] > '9') kind += ' ' + word;
  }
  return kind;
}

/// One line for each kind, with the places that it is about.
void add_folded(std::vector<std::string>& lines,
                const std::vector<std::pair<std::string, std::string>>& places_and_warnings) {
  constexpr std::size_t kMostNamed = 3;
  std::map<std::string, std::vector<std::pair<std::string, std::string>>> kinds;
  for (const auto& each : places_and_warnings) kinds[kind_of(each.second)].push_back(each);
  for (const auto& [kind, all] : kinds) {
    std::vector<std::string> places;
    bool differ = false;
    for (const auto& [place, warning] : all) {
      if (std::find(places.begin(), places.end(), place) == places.end()) places.push_back(place);
      differ = differ || warning != all[0].second;
    }
    if (const std::size_t count = places.size(); count > kMostNamed + 1) {
      places.resize(kMostNamed);
      places.push_back(whole(count - kMostNamed) + " more");
    }
    lines.push_back(listed(places) + (differ ? ", for instance the first: " : ": ") + all[0].second);
  }
}

/// A simulator may lack the newest vector instructions, and then counts other code than was timed.
void note_instruction_sets(const Machine& machine, Section& section) {
  const std::string& timed = machine.results->context.instruction_set;
  std::set<std::string> others;
  for (const Measurement& measurement : machine.results->measurements) {
    for (const Counts& counts : measurement.counters) {
      std::string counted_set;
      if (counts.all) JsonField(counts.all, machine.label).read_optional("instruction_set", counted_set);
      if (timed.empty() || counted_set.empty() || counted_set == timed) continue;
      others.insert(fmt::format("the {} counts from {} code", counts.source, counted_set));
    }
  }
  if (others.empty()) return;
  section.paragraphs.push_back(
      fmt::format("On {} the times come from {} code, but {}. Instructions differ between instruction sets, "
                  "so these counts describe the timed code only roughly.",
                  machine.label, timed, listed({others.begin(), others.end()})));
}

void write_facts(const Machine& machine, Table& table) {
  for (const auto& [name, value] : machine.hardware.facts) {
    if (!value.empty()) table.rows.push_back({text_cell(name), text_cell(value)});
  }
}

void write_workloads(const Machine& machine, Table& table) {
  for (const Run& run : machine.results->runs) {
    table.rows.push_back({text_cell(describe(run)), whole_cell(run.dimension), whole_cell(run.boxes),
                          whole_cell(run.steps), whole_cell(run.timed_steps.value_or(run.steps - 1)),
                          whole_cell(run.repeated_rounds), number_cell(run.pairs_per_box),
                          number_cell(run.changes_per_box_step), text_cell(run.workload_hash),
                          text_cell(run.description), text_cell(listed(run.warnings))});
  }
}

std::string statistics_in_words(const Measurement& measurement) {
  std::string text;
  for (const auto& [name, value] : measurement.statistics) {
    if (std::any_of(kOperations.begin(), kOperations.end(),
                    [&key = name](const auto& each) { return key == each[0]; }))
      continue;
    text += fmt::format("{}{} {:g}", text.empty() ? "" : ", ", name, value);
  }
  return text;
}

void write_measurements(const Machine& machine, Table& table) {
  for (const Race* race : machine.races()) {
    for (const Measurement* entry : race->entries) {
      const std::size_t repetitions = entry->ns_per_box_step.samples.size();
      table.rows.push_back({text_cell(describe(*race)), text_cell(entry->label()), whole_cell(entry->boxes),
                            interval_cell(entry->ns_per_box_step), interval_cell(entry->update),
                            interval_cell(entry->contacts), interval_cell(entry->first_build_ns_per_box),
                            whole_cell(entry->working_set_bytes), whole_cell(entry->simulated_touched_bytes),
                            whole_cell(entry->code_bytes),
                            repetitions > 0 ? whole_cell(repetitions) : whole_cell({}),
                            text_cell(statistics_in_words(*entry))});
    }
  }
}

void write_plugins(const Machine& machine, Table& table) {
  std::set<std::array<std::string, 3>> plugins;
  const auto note = [&](const auto& rows) {
    for (const auto& row : rows) {
      if (row.plugin) plugins.insert({row.kernel, row.plugin->file, row.plugin->hash});
    }
  };
  note(machine.results->measurements);
  note(machine.results->skips);
  for (const auto& [kernel, file, hash] : plugins) {
    table.rows.push_back({text_cell(kernel), text_cell(file), text_cell(hash)});
  }
}

void write_skips(const Machine& machine, Table& table) {
  for (const Skip& skip : machine.results->skips) {
    const Conditions conditions{.workload = skip.workload,
                                .workload_hash = "",
                                .threads = skip.threads,
                                .cache = skip.cache,
                                .arguments = skip.arguments};
    const std::string kernel = KernelName{skip.kernel, skip.variant}.text();
    const std::string flags =
        skip.plugin && skip.arguments.empty() ? "--plugin " + shell_word(skip.plugin->file) : "";
    table.rows.push_back({text_cell(describe(conditions)), text_cell(kernel), text_cell(skip.kind),
                          text_cell(skip.reason),
                          text_cell(skip.kind == "declined" ? "" : command_for(conditions, kernel, flags))});
  }
}

void write_absent_tasks(const Machine& machine, Table& table) {
  const std::vector<TaskStatus>& tasks = machine.results->context.tasks;
  for (std::size_t index = 0; index < tasks.size(); ++index) {
    const TaskStatus& task = tasks[index];
    if (task.state == TaskStatus::State::done) continue;
    table.rows.push_back({whole_cell(index + 1), text_cell(task.title), text_cell(fate_of(task))});
  }
}

}  // namespace

Answer noise_answer(const Machine& machine) {
  const std::string question = "How noisy was the machine?";
  const std::vector<double> all = uncertainties(machine);
  if (all.empty()) {
    return {question, "Not known.", "No time was repeated often enough to have an interval.",
            machine.size_series.empty()
                ? kDefaultSuite
                : command_for(machine.size_series[0].largest(), "quadtree,quadtree", "--repetitions 9")};
  }
  const double typical = median_of_sorted(all);
  const char* grade = typical < 0.02 ? "Quiet" : typical < 0.05 ? "Somewhat noisy" : "Noisy";
  Answer answer{question, fmt::format("{}: a typical time is known to ±{}, for this run only.", grade,
                                      percent(typical))};
  answer.table.columns = {{"Check", ColumnKind::prose}, {"Result", ColumnKind::interval}};
  answer.table.rows = {
      {text_cell("The widest 95% interval of a time"), text_cell("±" + percent(all.back()))}};
  for (const Race* race : machine.races()) {
    for (const Measurement* copy : race->entries) {
      const Measurement* original = race->find(copy->name().text());
      if (original == nullptr || original == copy) continue;
      answer.table.rows.push_back({text_cell(fmt::format("{} against itself on {}, where 1 is perfect",
                                                         original->label(), describe(*race))),
                                   interval_cell(ratio_of(*copy, *original))});
    }
  }
  return answer;
}

std::vector<std::string> warnings_of(const Machine& machine) {
  const Results& results = *machine.results;
  std::vector<std::string> warnings;
  std::vector<std::pair<std::string, std::string>> faults;
  for (const Skip& skip : results.skips) {
    if (!skip.is_fault()) continue;
    faults.emplace_back(
        skip.workload,
        fmt::format("{} {}, so it has no time there ({})", KernelName{skip.kernel, skip.variant}.text(),
                    skip.kind == "wrong" ? "gave wrong pairs" : "failed", skip.reason));
  }
  add_folded(warnings, faults);
  const Context& context = results.context;
  for (const std::string& sentence : describe_absent_tasks(context)) warnings.push_back(sentence);
  if (context.suite == "smoke")
    warnings.emplace_back("This is the smoke suite, which is too short to draw conclusions from.");
  warnings.insert(warnings.end(), context.warnings.begin(), context.warnings.end());

  std::vector<std::pair<std::string, std::string>> of_runs;
  for (const Run& run : results.runs) {
    for (const std::string& warning : run.warnings) of_runs.emplace_back(run.workload, warning);
  }
  add_folded(warnings, of_runs);
  return warnings;
}

Section method_section(Machines machines) {
  Section section{"method", "Machine and method"};
  section.paragraphs = {
      "Each workload is a recording of consecutive time steps, replayed into every kernel. A time is shown "
      "only if that kernel's pairs matched an independent reference on every frame.",
      "A step's time is the update of the structure plus that of the contact list. Reading the frames and "
      "the first build are not in it, nor is computing boxes from polygons, except where a figure says so.",
      "Each repetition starts from a fresh kernel. Rivals take turns, and a ratio between them is the median "
      "of their paired repetitions. Intervals are 95% intervals of the median. Events are counted in passes "
      "of their own.",
      "A time's interval holds for its run only. On another day the same machine may give a time well "
      "outside it, so compare ratios, not the times of different runs."};
  for (const Machine& machine : machines) note_instruction_sets(machine, section);
  add_table(section,
            {.id = "machine",
             .title = "Machine and build",
             .columns = {{"Property"}, {"Value", ColumnKind::prose}}},
            machines, write_facts);
  add_table(
      section,
      {.id = "plugins",
       .title = "Plug-ins",
       .caption = "Kernels from shared libraries, which the build's compiler and flags do not describe. "
                  "They keep the same contact list as the others. Equal hashes mean equal files.",
       .columns = {{"Kernel"}, {"File"}, {"Hash"}}},
      machines, write_plugins);
  add_table(section,
            {.id = "workloads",
             .title = "Workloads",
             .caption = "Changes are pairs that begin or end. Equal hashes mean equal frames.",
             .folded = true,
             .columns =
                 text_columns({"Workload"}) +
                 number_columns({"Dimension", "Boxes", "Steps", "Timed steps", "Rounds timed again for noise",
                                 "Pairs per box", "Changes per box per step"}) +
                 text_columns({"Hash"}) + prose_columns({"Description", "Warnings"})},
            machines, write_workloads);
  add_table(section,
            {.id = "measurements",
             .title = "Every measurement",
             .caption = "Times are nanoseconds per box and step, with 95% intervals. #2 marks a control: the "
                        "same kernel again.",
             .folded = true,
             .columns = text_columns({"Workload", "Kernel"}) + number_columns({"Boxes"}) +
                        interval_columns(
                            {"Total (ns)", "Update (ns)", "Contact list (ns)", "First build (ns per box)"}) +
                        number_columns({"Held (bytes)", "Touched per step (bytes, simulated)", "Code (bytes)",
                                        "Repetitions"}) +
                        prose_columns({"Structure"})},
            machines, write_measurements);
  add_table(
      section,
      {.id = "absent-tasks",
       .title = "Tasks of the suite that are not in this result",
       .columns = {{"Task", ColumnKind::number}, {"Content"}, {"What became of it", ColumnKind::prose}}},
      machines, write_absent_tasks);
  add_table(
      section,
      {.id = "skips",
       .title = "Asked for and not measured",
       .columns = text_columns({"Workload", "Kernel", "Why"}) + prose_columns({"Reason", "To try again"})},
      machines, write_skips);
  return section;
}

}  // namespace drumbench::report

// The machine, the method, the noise and the warnings.
#include <sstream>

#include "harness/report/sections.hpp"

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
      if (!contains(places, place)) places.push_back(place);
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

Table workloads_table(const Machine& machine) {
  Table table{"workloads", "Workloads",
              "Changes are pairs that begin or end. Equal hashes mean equal frames.", kFolded};
  table.head("Workload", "Dimension", "Boxes", "Steps", "Timed steps", "Rounds timed again for noise",
             "Pairs per box", "Changes per box per step", "Hash", prose("Description"), prose("Warnings"));
  for (const Run& run : machine.results->runs) {
    table.add(describe(run), run.dimension, run.boxes, run.steps, run.timed_steps.value_or(run.steps - 1),
              run.repeated_rounds, run.pairs_per_box, run.changes_per_box_step, run.workload_hash,
              run.description, listed(run.warnings));
  }
  return table;
}

std::string statistics_in_words(const Measurement& measurement) {
  std::string text;
  for (const auto& [name, value] : measurement.statistics) {
    const auto is_it = [&key = name](const auto& each) { return key == each[0]; };
    if (!any_of(kOperations, is_it)) add_to_list(text, fmt::format("{} {:g}", name, value));
  }
  return text;
}

Table measurements_table(const Machine& machine) {
  Table table{"measurements", "Every measurement",
              "Times are nanoseconds per box and step, with 95% intervals. #2 marks a control: the same "
              "kernel again.",
              kFolded};
  table.head("Workload", "Kernel", "Boxes", "Total (ns)", "Update (ns)", "Contact list (ns)",
             "First build (ns per box)", "Held (bytes)", "Touched per step (bytes, simulated)",
             "Code (bytes)", "Repetitions", prose("Structure"));
  for (const Measurement* entry : machine.entries()) {
    const std::size_t repetitions = entry->ns_per_box_step.samples.size();
    table.add(describe(*entry), entry->label(), entry->boxes, entry->ns_per_box_step, entry->update,
              entry->contacts, entry->first_build_ns_per_box, entry->working_set_bytes,
              entry->simulated_touched_bytes, entry->code_bytes,
              repetitions > 0 ? std::optional(repetitions) : std::nullopt, statistics_in_words(*entry));
  }
  return table;
}

Table plugins_table(const Machine& machine) {
  Table table{"plugins", "Plug-ins",
              "Kernels from shared libraries, which the build's compiler and flags do not describe. They "
              "keep the same contact list as the others. Equal hashes mean equal files."};
  table.head("Kernel", "File", "Hash");
  std::set<std::array<std::string, 3>> plugins;
  const auto note = [&](const auto& rows) {
    for (const auto& row : rows) {
      if (row.plugin) plugins.insert({row.kernel, row.plugin->file, row.plugin->hash});
    }
  };
  note(machine.results->measurements);
  note(machine.results->skips);
  for (const auto& [kernel, file, hash] : plugins) table.add(kernel, file, hash);
  return table;
}

Table skips_table(const Machine& machine) {
  Table table{"skips", "Asked for and not measured"};
  table.head("Workload", "Kernel", "Why", prose("Reason"), prose("To try again"));
  for (const Skip& skip : machine.results->skips) {
    Conditions conditions{skip.workload, "", 0, 0, skip.threads, skip.cache};
    conditions.arguments = skip.arguments;
    const std::string kernel = skip.name().text();
    const std::string flags =
        skip.plugin && skip.arguments.empty() ? "--plugin " + shell_word(skip.plugin->file) : "";
    table.add(describe(conditions), kernel, skip.kind, skip.reason,
              skip.kind == "declined" ? "" : command_for(conditions, kernel, flags));
  }
  return table;
}

Table absent_tasks_table(const Machine& machine) {
  Table table{"absent-tasks", "Tasks of the suite that are not in this result"};
  table.head("Task", "Content", prose("What became of it"));
  const std::vector<TaskStatus>& tasks = machine.results->context.tasks;
  for (std::size_t index = 0; index < tasks.size(); ++index) {
    const TaskStatus& task = tasks[index];
    if (task.state == TaskState::done) continue;
    table.add(index + 1, task.title, fate_of(task));
  }
  return table;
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
  answer.table.head(prose("Check"), Column("Result", ColumnKind::interval));
  answer.table.add("The widest 95% interval of a time", "±" + percent(all.back()));
  for (const Race* race : machine.races()) {
    for (const Measurement* copy : race->entries) {
      const Measurement* original = race->find(copy->name().text());
      if (original == nullptr || original == copy) continue;
      const std::string check = fmt::format("{} against itself on {}", original->label(), describe(*race));
      answer.table.add(check + ", where 1 is perfect", ratio_of(*copy, *original));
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
    faults.emplace_back(skip.workload,
                        fmt::format("{} {}, so it has no time there ({})", skip.name().text(),
                                    skip.kind == "wrong" ? "gave wrong pairs" : "failed", skip.reason));
  }
  add_folded(warnings, faults);
  const Context& context = results.context;
  append(warnings, describe_absent_tasks(context));
  if (context.suite == "smoke")
    warnings.emplace_back("This is the smoke suite, which is too short to draw conclusions from.");
  append(warnings, context.warnings);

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
  add_tables(
      section, machines,
      {machine_table, plugins_table, workloads_table, measurements_table, absent_tasks_table, skips_table});
  return section;
}

}  // namespace drumbench::report

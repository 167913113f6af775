// Why one kernel is faster than another, as far as their counts tell.
#include <cmath>

#include "harness/report/sections.hpp"

namespace drumbench::report {
namespace {

/// One count of both kernels, per box and step, from one source.
struct Contrast {
  std::string name;
  std::string source;
  double slow;
  double quick;

  /// It must span half of the gap in time, on a log scale. A handful of events explains nothing.
  bool explains(double time_ratio) const {
    return slow - quick >= 0.02 && slow >= quick * std::sqrt(time_ratio);
  }
  std::string in_words() const {
    return quick < 0.01 || slow < 0.01 ? fmt::format("{} {} against {}", number(slow), name, number(quick))
                                       : fmt::format("{} times the {}", number(slow / quick), name);
  }
};

std::optional<Contrast> contrast_in(const Measurement& slow, const Measurement& quick,
                                    const std::string& event, const std::string& name) {
  for (const Counts& one : slow.counters) {
    for (const Counts& other : quick.counters) {
      if (one.source == other.source && one.trusts(event) && other.trusts(event))
        return Contrast{name, source_in_words(one, event), one.per_box_step.at(event),
                        other.per_box_step.at(event)};
    }
  }
  return std::nullopt;
}

}  // namespace

Answer explain_gap(std::string question, const Measurement& slow, const Measurement& quick) {
  Answer answer{std::move(question)};
  const Estimate time = ratio_of(slow, quick);
  answer.table.head(prose("Per box and step"), quick.label(), slow.label());
  const auto show = [&](const std::optional<Contrast>& each) {
    if (each && std::max(each->slow, each->quick) >= 0.001)
      answer.table.add(fmt::format("{} ({})", each->name, each->source), each->quick, each->slow);
    return each;
  };
  show(Contrast{"time", "ns", slow.ns_per_box_step.median, quick.ns_per_box_step.median});
  std::optional<Contrast> work = show(contrast_in(slow, quick, "instructions", "instructions"));
  // All variants of a kernel make the same operations.
  if (operations_of(slow) && operations_of(quick) && slow.kernel != quick.kernel) {
    const auto operations =
        show(Contrast{"operations", "counted", *operations_of(slow), *operations_of(quick)});
    if (!work) work = operations;
  }
  std::optional<Contrast> misses;
  for (int level = 0; level < kCacheLevels; ++level) {
    const auto each = show(contrast_in(slow, quick, miss_event(level), fmt::format("L{} misses", level + 1)));
    if (each && (!misses || each->explains(time.median))) misses = each;
  }
  const auto branches = show(contrast_in(slow, quick, "branch_misses", "mispredicted branches"));

  std::vector<std::string> figures;
  std::array<std::vector<std::string>, 2> by_verdict;
  for (const auto& [each, name] : {std::pair(work, work ? work->name : ""),
                                   {misses, "cache misses"},
                                   {branches, "mispredicted branches"}}) {
    if (!each) continue;
    figures.push_back(each->in_words());
    by_verdict.at(each->explains(time.median) ? 1 : 0).push_back(name);
  }
  const auto& [innocent, causes] = by_verdict;
  if (figures.empty()) {
    answer.lead = "Its instructions and misses were not counted.";
  } else if (causes.empty()) {
    answer.lead = "The gap is not explained by " + listed(innocent, "or") + ".";
  } else {
    answer.lead = fmt::format("Fewer {} can explain the gap{}.", listed(causes),
                              innocent.empty() ? "" : "; " + listed(innocent) + " cannot");
  }
  answer.detail =
      fmt::format("On {}, {} takes {} times as long as {}{}{}.", describe(slow), slow.label(),
                  number(time.median), quick.label(), figures.empty() ? "" : ", with ", listed(figures));
  if (causes.size() > 1) answer.detail += " Counts alone cannot tell which of these costs most.";
  if (!misses) answer.command = command_for(slow, quick.label() + "," + slow.label(), "--counters auto");
  return answer;
}

Answer why_fastest_answer(const Machine& machine) {
  const std::string question = "Why is it fastest?";
  const Entries rivals = machine.size_series.empty() ? Entries() : machine.size_series[0].largest().rivals();
  Answer answer{question, "No kernel is clearly ahead of another."};
  // Against the nearest rival that it clearly beats, or else the nearest whose misses were counted too.
  for (const Measurement* rival : rivals) {
    const Estimate lead = ratio_of(*rival, *rivals[0]);
    if (!lead.has_interval() || lead.low <= 1) continue;
    Answer against = explain_gap(question, *rival, *rivals[0]);
    if (against.command.empty()) return against;
    if (answer.detail.empty()) answer = std::move(against);
  }
  return answer;
}

}  // namespace drumbench::report

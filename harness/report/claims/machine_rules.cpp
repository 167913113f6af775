// The rules that compare the paper's processors.

#include "harness/report/claims/rules.hpp"

namespace drumbench::claims {
namespace {

constexpr const char* kNewerXeon = "E5-2680 v4";

/// The tree's time on the slow processor over that on the fast one, and the files that gave it.
struct SpeedUps {
  Series series;
  const Subject* slow = nullptr;
  const Subject* fast = nullptr;
};

Series ratios_between(const Subject& slow, const Subject& fast) {
  Series series;
  for (const auto& [top, bottom] :
       match(drum_rows(slow.results, slow.tree), drum_rows(fast.results, fast.tree))) {
    const auto over = timing_in(*top, Phase::time);
    const auto under = timing_in(*bottom, Phase::time);
    if (over && under) series.push_back({top->boxes, ratio_of(*over, *under, false)});
  }
  return series;
}

/// From the two files that have the most drums in common.
SpeedUps speed_ups(std::span<const Subject> subjects, const char* slow_model, const char* fast_model) {
  SpeedUps best;
  for (const Subject& slow : subjects) {
    for (const Subject& fast : subjects) {
      if (!ran_on(slow.results, slow_model) || !ran_on(fast.results, fast_model)) continue;
      Series series = ratios_between(slow, fast);
      if (series.size() > best.series.size()) best = {std::move(series), &slow, &fast};
    }
  }
  return best;
}

void name_machines(Finding& finding, const SpeedUps& used) {
  finding.machine +=
      (finding.machine.empty() ? "" : "; ") + used.fast->label + " against " + used.slow->label;
  const Context& slow = used.slow->results.context;
  const Context& fast = used.fast->results.context;
  if (slow.compiler != fast.compiler || slow.commit != fast.commit) {
    finding.caveats.push_back(used.fast->label + " and " + used.slow->label +
                              " ran different builds: their compilers or commits differ.");
  }
}

Range around(double papers) {
  return {papers / 1.25, papers * 1.25};
}

void require_m4(Finding& finding, const Series& series) {
  const auto at = [](const Point& point) {
    return "speed-up of the M4 at " + std::to_string(point.boxes) + " boxes";
  };
  finding.require(at(series.front()), series.front().value, around(3.5));
  if (series.size() > 1) {
    finding.require(at(series.back()), series.back().value, around(3));
  } else {
    finding.require("at a second size", std::nullopt, around(3));
  }
}

}  // namespace

Finding memory_over_clock(std::span<const Subject> subjects) {
  const SpeedUps xeons = speed_ups(subjects, "E5-2667 v2", kNewerXeon);
  Finding finding;
  finding.require("the tree's time on the E5-2667 v2 over that on the E5-2680 v4" + on_drums(xeons.series),
                  mean_of(xeons.series), {.least = 1});
  if (xeons.series.empty()) return finding;
  name_machines(finding, xeons);
  finding.caveats.emplace_back("The two processors also differ in their cores, not only in their memory.");
  return finding;
}

Finding apple(std::span<const Subject> subjects) {
  const SpeedUps m2 = speed_ups(subjects, kNewerXeon, "Apple M2");
  const SpeedUps m4 = speed_ups(subjects, kNewerXeon, "Apple M4");
  Finding finding;
  if (m2.series.empty() && m4.series.empty()) {
    finding.require("speed-up of an M2 or M4 over the E5-2680 v4", std::nullopt, around(1.8));
    return finding;
  }
  if (m2.series.empty()) {
    finding.caveats.emplace_back("No result from an M2 was compared: this is about the M4 alone.");
  } else {
    finding.require("speed-up of the M2" + on_drums(m2.series), mean_of(m2.series), around(1.8));
    name_machines(finding, m2);
  }
  if (m4.series.empty()) {
    finding.caveats.emplace_back("No result from an M4 was compared: this is about the M2 alone.");
  } else {
    require_m4(finding, m4.series);
    name_machines(finding, m4);
  }
  return finding;
}

}  // namespace drumbench::claims

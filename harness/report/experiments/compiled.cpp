// The compiled experiment: the paper's Figure 12, and the rule for its claim.

#include "harness/report/sections.hpp"

namespace drumbench::report {
namespace {

std::map<std::size_t, JsonField> races_by_size(const Record& record) {
  std::map<std::size_t, JsonField> races;
  if (!record.entry) return races;
  for (const JsonField& race : (*record.entry)["races"].items()) {
    if (race["boxes"].as<int>() < 1) race["boxes"].refuse("is out of range");
    races.emplace(race["boxes"].as<std::size_t>(), race);
  }
  return races;
}

std::optional<Chart> compiled_chart(const Machine& machine) {
  const Record record = record_of(*machine.results, "compiled", machine.label);
  if (!record.entry) return std::nullopt;
  Chart chart = chart_against_boxes(
      "paper-figure-12", "After Figure 12: compiled against interpreted",
      fmt::format("drum on {}, under {}", machine.label, (*record.entry)["interpreter"].as<std::string>()),
      "time per step (µs)");
  chart.caption =
      "In the paper: compiled code is 8 to 18 times as fast. Unlike MATLAB, Octave has no just-in-time "
      "compiler.";
  chart.series = {{.name = "interpreted", .group = 1, .variant = 1}, {.name = "compiled (MEX)", .group = 0}};
  for (const auto& [boxes, race] : races_by_size(record)) {
    add_point(chart.series[0], boxes, per_step(race["interpreted"].as<Timing>(), boxes), kPerStep);
    add_point(chart.series[1], boxes, per_step(race["compiled"].as<Timing>(), boxes), kPerStep);
    chart.series[1].points.back().readout +=
        "; times as fast: " + format_estimate(race["speed_up"].as<Estimate>());
  }
  for (Series& series : chart.series) fit_slope(series);
  return finished(chart, {});
}

}  // namespace

void compiled_report(Section& section, Machines machines) {
  for (const Machine& machine : machines) {
    if (const auto chart = compiled_chart(machine)) return section.charts.push_back(*chart);
  }
}

}  // namespace drumbench::report

namespace drumbench::claims {

Finding compiled(const Subject& subject) {
  const report::Record record = report::record_of(subject.results, "compiled", subject.label);
  const auto races = report::races_by_size(record);
  if (!record.entry || races.size() < 3) return unavailable("speed-up on three drums", record.unavailable);

  Finding finding;
  Series interpreted;
  Series native;
  for (const auto& [boxes, race] : races) {
    const char* lead_in = finding.conditions.empty() ? "speed-up of MEX over Octave " : "";
    const auto speed_up = race["speed_up"].as<Estimate>();
    Condition& gain = finding.require(fmt::format("{}at {} boxes", lead_in, whole(boxes)), speed_up, {4, 36});
    if (speed_up.low > 36) finding.excuse(gain, "A larger gain than the paper's may be Octave's doing.");
    interpreted.push_back({boxes, report::per_step(race["interpreted"].as<Timing>(), boxes)});
    native.push_back({boxes, report::per_step(race["compiled"].as<Timing>(), boxes)});
  }
  finding.report("slope compiled", exponent_of(native));
  finding.report("interpreted", exponent_of(interpreted));
  finding.caveats.push_back("The interpreter is " + (*record.entry)["interpreter"].as<std::string>() +
                            ", which unlike MATLAB has no just-in-time compiler.");
  finding.caveats.emplace_back(
      "This times the neighbour search alone, vectorised Octave against written C++. The paper timed a whole "
      "simulation against its translation by MATLAB Coder.");
  return finding;
}

}  // namespace drumbench::claims

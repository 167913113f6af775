// The section that compares machines.

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "harness/report/curves.hpp"
#include "harness/report/sections.hpp"
#include "harness/report/words.hpp"
#include "harness/results/ratios.hpp"

namespace drumbench::report {
namespace {

Chart empty_chart(Overlay overlay, const std::string& where, const std::string& baseline) {
  if (overlay == Overlay::speed_up) {
    Chart chart =
        chart_against_boxes("machines-speed-up", "Speed-up over " + baseline, where, "times as fast");
    chart.caption =
        "Above 1 is faster than the baseline. The runs are separate, so the intervals hold the noise "
        "within each run and not the drift between them.";
    chart.series.push_back(level("", 1, 0));
    return chart;
  }
  if (overlay == Overlay::cycles) {
    Chart chart = chart_against_boxes("machines-cycles", "Cycles per box", where, "cycles per box per step");
    chart.caption =
        "From hardware counters. Cycles take the clock rate out: what still differs is due to the "
        "core and its memory.";
    return chart;
  }
  Chart chart = chart_against_boxes(
      "machines-time", "Time on each machine", where,
      overlay == Overlay::time_per_box ? "time per box per step (ns)" : "time per step (µs)");
  chart.caption = "Every machine replayed the same frames.";
  return chart;
}

/// Counted cycles, from hardware alone.
std::optional<double> cycles_of(const Measurement& measurement) {
  const std::optional<EventCount> count = count_of(measurement, "cycles");
  if (!count || !count->counts->is_hardware() || count->counts->doubts("cycles")) return std::nullopt;
  return count->value;
}

void add_overlay_point(Series& series, Overlay overlay, const Measurement& baseline, const Measurement& own) {
  switch (overlay) {
    case Overlay::time_per_step:
      return add_point(series, own.boxes, per_step(own.ns_per_box_step, own.boxes), kPerStep);
    case Overlay::time_per_box:
      return add_point(series, own.boxes, own.ns_per_box_step, kPerBox);
    case Overlay::speed_up:
      if (&own != &baseline) add_point(series, own.boxes, speed_up(baseline, own), "times as fast");
      return;
    case Overlay::cycles:
      if (const auto cycles = cycles_of(own))
        add_point(series, own.boxes, {*cycles, *cycles, *cycles}, "cycles");
  }
}

bool is_shared(Machines machines, const Measurement& measurement) {
  return std::any_of(machines.begin() + 1, machines.end(),
                     [&](const Machine& machine) { return counterpart(machine, measurement) != nullptr; });
}

/// As many of the kernels that another machine ran too as one chart has room for.
std::vector<std::string> kernels_to_overlay(Machines machines, const SizeSeries& sizes) {
  constexpr std::size_t kMostSeries = 6;
  std::vector<std::string> kernels = main_labels(sizes);
  for (const std::string& kernel : kernels_with_noinline(sizes)) std::erase(kernels, kernel + ":noinline");
  std::erase_if(kernels, [&](const std::string& kernel) {
    const Entries curve = sizes.curve(kernel);
    return std::none_of(curve.begin(), curve.end(),
                        [&](const Measurement* each) { return is_shared(machines, *each); });
  });
  kernels.resize(std::min(kernels.size(), std::max<std::size_t>(1, kMostSeries / machines.size())));
  return kernels;
}

void add_overlays(Section& section, Machines machines) {
  for (const SizeSeries& sizes : machines[0].size_series) {
    const std::vector<std::string> kernels = kernels_to_overlay(machines, sizes);
    if (kernels.empty()) continue;
    for (const Overlay overlay : {Overlay::time_per_box, Overlay::speed_up, Overlay::cycles}) {
      if (auto chart = overlay_chart(machines, sizes, kernels, overlay)) section.charts.push_back(*chart);
    }
    return;
  }
}

void write_comparison(Machines machines, const Machine& machine, Table& table) {
  for (const Race* race : machines[0].races()) {
    for (const Measurement* baseline : race->rivals()) {
      const Measurement* own = counterpart(machine, *baseline);
      if (own == nullptr || !is_shared(machines, *baseline)) continue;
      table.rows.push_back({text_cell(describe(*race)), text_cell(own->label()),
                            interval_cell(own->ns_per_box_step),
                            own == baseline ? number_cell(1) : interval_cell(speed_up(*baseline, *own)),
                            number_cell(cycles_of(*own))});
    }
  }
}

/// Workloads that have the baseline's name for them and other frames.
std::vector<std::string> namesakes(const Machine& baseline, const Machine& machine) {
  std::set<std::string> different;
  std::set<std::string> same;
  for (const Race* theirs : machine.races()) {
    for (const Race* ours : baseline.races()) {
      if (describe(*ours) == describe(*theirs))
        (same_work(*ours, *theirs) ? same : different).insert(describe(*ours));
    }
  }
  for (const std::string& name : same) different.erase(name);
  return {different.begin(), different.end()};
}

void add_gaps(Section& section, Machines machines) {
  std::vector<std::string> without_cycles;
  for (const Machine& machine : machines) {
    const std::vector<Measurement>& all = machine.results->measurements;
    if (std::none_of(all.begin(), all.end(), cycles_of)) without_cycles.push_back(machine.label);
    const std::vector<std::string> different = namesakes(machines[0], machine);
    if (different.empty()) continue;
    section.gaps.push_back(
        {fmt::format("A comparison of {} on {}: its frames are not the baseline's (the workload "
                     "hashes differ). Run both with the same version, --frames and --seed.",
                     machine.label, listed(different))});
  }
  if (section.charts.empty()) {
    section.gaps.push_back(
        {"Any kernel that the baseline and another machine both ran on the same frames.", kDefaultSuite});
  }
  if (!without_cycles.empty()) {
    section.gaps.push_back({"Cycles on " + listed(without_cycles) +
                                ": they need hardware counters that pass their "
                                "self-test. This says how to get them:",
                            "drumbench doctor"});
  }
}

}  // namespace

const Measurement* counterpart(const Machine& machine, const Measurement& measurement) {
  const Measurement* found = nullptr;
  for (const Measurement& other : machine.results->measurements) {
    if (&other == &measurement) return &other;
    const bool same_kernel = other.name() == measurement.name() && other.copy == measurement.copy;
    if (found == nullptr && same_kernel && same_work(other, measurement)) found = &other;
  }
  return found;
}

Estimate speed_up(const Measurement& baseline, const Measurement& other) {
  return ratio_of(baseline.ns_per_box_step, other.ns_per_box_step, false);
}

std::optional<Chart> overlay_chart(Machines machines, const SizeSeries& sizes,
                                   const std::vector<std::string>& kernels, Overlay overlay) {
  Chart chart = empty_chart(overlay, listed(kernels) + " on " + sizes.name(), machines[0].label);
  for (std::size_t kernel = 0; kernel < kernels.size(); ++kernel) {
    for (std::size_t machine = 0; machine < machines.size(); ++machine) {
      Series series{.name = machines[machine].label + (kernels.size() > 1 ? ": " + kernels[kernel] : ""),
                    .group = static_cast<int>(machine),
                    .variant = static_cast<int>(kernel)};
      for (const Measurement* baseline : sizes.curve(kernels[kernel])) {
        if (const Measurement* own = counterpart(machines[machine], *baseline)) {
          add_overlay_point(series, overlay, *baseline, *own);
        }
      }
      if (overlay == Overlay::time_per_step) fit_slope(series);
      chart.series.push_back(series);
    }
  }
  return finished(chart, sizes.planned);
}

Section comparison_section(Machines machines) {
  Section section{"machines", "Machines compared"};
  section.paragraphs.push_back(
      "The baseline is " + machines[0].label +
      ". Only runs of the same frames, threads, cache state and order are compared.");
  add_overlays(section, machines);
  add_table(section,
            {.id = "machines",
             .title = "Every shared measurement",
             .caption = "Medians with 95% intervals.",
             .columns = text_columns({"Workload", "Kernel"}) +
                        interval_columns({"ns per box per step", "Speed-up over the baseline"}) +
                        number_columns({"Cycles per box per step"})},
            machines,
            [&](const Machine& machine, Table& table) { write_comparison(machines, machine, table); });
  add_gaps(section, machines);
  return section;
}

}  // namespace drumbench::report

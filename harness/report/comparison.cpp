// The section that compares machines.

#include "harness/report/sections.hpp"

namespace drumbench::report {
namespace {

Chart empty_chart(Overlay overlay, const std::string& where, const std::string& baseline) {
  const std::array<std::array<std::string, 4>, 4> texts = {
      {{"machines-time", "Time on each machine", "time per step (µs)",
        "Every machine replayed the same frames."},
       {"machines-time", "Time on each machine", "time per box per step (ns)",
        "Every machine replayed the same frames."},
       {"machines-speed-up", "Speed-up over " + baseline, "times as fast",
        "Above 1 is faster than the baseline. The runs are separate, so the intervals hold the noise within "
        "each run and not the drift between them."},
       {"machines-cycles", "Cycles per box", "cycles per box per step",
        "From hardware counters. Cycles take the clock rate out: what still differs is due to the core and "
        "its memory."}}};
  const auto& [id, title, y_label, caption] = texts.at(static_cast<std::size_t>(overlay));
  Chart chart = chart_against_boxes(id, title, where, y_label);
  chart.caption = caption;
  if (overlay == Overlay::speed_up) chart.series.push_back(level("", 1, 0));
  return chart;
}

/// Counted cycles, from hardware alone.
std::optional<double> cycles_of(const Measurement& measurement) {
  const Counts* counts = measurement.counts_with("cycles");
  if (counts == nullptr || !counts->is_hardware() || counts->doubts("cycles")) return std::nullopt;
  return counts->per_box_step.at("cycles");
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
      if (const auto cycles = cycles_of(own)) add_point(series, own.boxes, exact(*cycles), "cycles");
  }
}

bool is_shared(Machines machines, const Measurement& measurement) {
  return std::any_of(machines.begin() + 1, machines.end(),
                     [&](const Machine& machine) { return counterpart(machine, measurement) != nullptr; });
}

/// As many of the kernels that another machine ran too as one chart has room for.
std::vector<std::string> kernels_to_overlay(Machines machines, const SizeSeries& sizes) {
  constexpr std::size_t kMostSeries = 6;
  auto kernels = filtered(inlined_labels(sizes), [&](const std::string& kernel) {
    return any_of(sizes.curve(kernel), [&](auto* each) { return is_shared(machines, *each); });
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

Table comparison_table(Machines machines, const Machine& machine) {
  Table table{"machines", "Every shared measurement", "Medians with 95% intervals."};
  table.head("Workload", "Kernel", "ns per box per step", "Speed-up over the baseline",
             "Cycles per box per step");
  for (const Race* race : machines[0].races()) {
    for (const Measurement* baseline : race->rivals()) {
      const Measurement* own = counterpart(machine, *baseline);
      if (own == nullptr || !is_shared(machines, *baseline)) continue;
      table.add(describe(*race), own->label(), own->ns_per_box_step,
                own == baseline ? exact(1) : speed_up(*baseline, *own), cycles_of(*own));
    }
  }
  return table;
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
    if (!any_of(machine.results->measurements, cycles_of)) without_cycles.push_back(machine.label);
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
  add_tables(section, machines, {[&](const Machine& each) { return comparison_table(machines, each); }});
  add_gaps(section, machines);
  return section;
}

}  // namespace drumbench::report

// Which kernel is fastest: the answer and the section.
#include <cmath>

#include "harness/report/sections.hpp"

namespace drumbench::report {
namespace {

/// "3.21 times (3.10–3.30)".
std::string times(const Estimate& ratio) {
  return number(ratio.median) + " times" +
         (ratio.has_interval() ? " (" + format_estimate(ratio, kBoundsOnly) + ")" : "");
}

std::string lead_sentence(const Entries& rivals) {
  const std::string first = rivals[0]->label();
  if (rivals.size() == 1) return "Only " + first + " was measured.";
  const std::string second = rivals[1]->label();
  const Estimate lead = ratio_of(*rivals[1], *rivals[0]);
  if (!lead.has_interval()) {
    return fmt::format("{} was {} as fast as {}, in too few repetitions to be sure.", first, times(lead),
                       second);
  }
  if (lead.low <= 1)
    return fmt::format("{} and {} cannot be told apart: their ratio is {}.", first, second,
                       format_estimate(lead));
  const Measurement* peer = best_peer_in(rivals);
  const std::string over_peer = peer == nullptr || peer == rivals[0] || peer == rivals[1]
                                    ? ""
                                    : fmt::format("{} times as fast as the strongest library, {}, and ",
                                                  number(ratio_of(*peer, *rivals[0]).median), peer->label());
  return fmt::format("The winner is {}: {}{} times as fast as the runner-up, {}.", first, over_peer,
                     number(lead.median), second);
}

/// The lead sentence has already placed the first two.
std::string about_plugins(const Entries& rivals) {
  std::string text;
  for (std::size_t place = 2; place < rivals.size(); ++place) {
    if (!rivals[place]->plugin) continue;
    text += fmt::format(" The plug-in {} is number {} of {}, and takes {} as long as {}.",
                        rivals[place]->label(), place + 1, rivals.size(),
                        times(ratio_of(*rivals[place], *rivals[0])), rivals[0]->label());
  }
  return text;
}

/// In a crowded chart the noinline variants give way: they have charts of their own.
std::vector<std::string> labels_to_draw(const SizeSeries& sizes) {
  constexpr std::size_t kRoomForVariants = 9;
  return main_labels(sizes).size() <= kRoomForVariants ? main_labels(sizes) : inlined_labels(sizes);
}

Series floor_line(const SizeSeries& sizes, bool whole_step) {
  Series floor{.name = kReadTimeName, .kind = SeriesKind::guide, .variant = 2};
  for (const Race* race : sizes.races_with({})) {
    const std::optional<Estimate> time = race->read_time();
    if (time)
      add_point(floor, race->boxes, whole_step ? per_step(*time, race->boxes) : *time,
                whole_step ? kPerStep : kPerBox);
  }
  return floor;
}

/// Rings each kernel's line where what it touches in a step grows past a cache. The chart has a series for
/// each label, in their order.
void mark_outgrowth(Chart& chart, const Machine& machine, const SizeSeries& sizes,
                    const std::vector<std::string>& labels) {
  const std::size_t unmarked = chart.series.size();
  for (const auto& [level, bytes] : machine.caches) {
    Series rings{fmt::format("L{}: a step outgrows its {}", level + 1, memory(bytes)), SeriesKind::rings,
                 kNeutral, level};
    for (std::size_t i = 0; i < labels.size(); ++i) {
      const Entries curve = sizes.curve(labels[i]);
      const auto size =
          has_touched_bytes(curve) && chart.series[i].variant == 0 ? outgrowth(curve, bytes) : std::nullopt;
      if (!size || size->extrapolated) continue;
      std::vector<Position> line = chart.series[i].fit;
      for (const Point& point : std::span(chart.series[i].points).subspan(line.size()))
        line.push_back({point.x, point.y});
      const auto after =
          std::find_if(line.begin(), line.end(), [&](const Position& at) { return at[0] > size->boxes; });
      if (after == line.begin() || after == line.end()) continue;
      const auto [x, y] = *(after - 1);
      const double height =
          y * std::pow(size->boxes / x, std::log((*after)[1] / y) / std::log((*after)[0] / x));
      const std::string readout =
          fmt::format("{} outgrows L{} at about {} boxes", labels[i], level + 1, roughly(size->boxes));
      rings.points.push_back({.x = size->boxes, .y = height, .readout = readout});
    }
    if (!rings.points.empty()) chart.series.push_back(rings);
  }
  if (chart.series.size() > unmarked)
    chart.caption +=
        " Rings mark where the memory that a step touches outgrows a cache, if that is within these sizes.";
}

/// The update and the contact list, each against boxes.
std::optional<Chart> phases_chart(const Machine& machine, const SizeSeries& sizes) {
  constexpr std::size_t kMostKernels = 4;
  Chart chart = chart_against_boxes("phases", "Update against contact list", setting(machine, sizes),
                                    "time per box per step (ns)");
  chart.caption = "A step first updates the kernel's structure, then brings the contact list up to date.";
  std::vector<std::string> labels = inlined_labels(sizes);
  labels.resize(std::min(labels.size(), kMostKernels));
  for (const std::string& label : labels) {
    for (const bool contacts : {false, true}) {
      Series& series = chart.series.emplace_back(series_for(machine, label));
      series.name += contacts ? ", contact list" : ", update";
      series.variant = contacts ? 1 : 0;
      for (const Measurement* each : sizes.curve(label)) {
        add_point(series, each->boxes, contacts ? each->contacts : each->update, kPerBox);
      }
    }
  }
  return finished(chart, sizes.planned);
}

Point total_in_row(const Measurement& entry, double row) {
  Series series{entry.label()};
  add_point(series, entry.boxes, entry.ns_per_box_step, kPerBox);
  Point point = series.points[0];
  point.x = std::exchange(point.y, row);
  return point;
}

Point bar(const Measurement& entry, double row, double start, double end, const char* name,
          const Timing& time) {
  return {(start + end) / 2, row, start, end,
          fmt::format("{}, {}: {} {}", entry.label(), name, format_estimate(time), kPerBox)};
}

void add_bars(const Entries& rivals, Chart& chart) {
  Series update{"update", SeriesKind::bars, 0};
  Series contacts{"contact list", SeriesKind::bars, 1};
  Series totals{"95% interval of the total", SeriesKind::whiskers};
  for (const Measurement* entry : rivals) {
    const auto row = static_cast<double>(totals.points.size());
    // The phases' medians need not add up to the total's, so they share the bar in proportion.
    const double total = entry->ns_per_box_step.median;
    const double border = total * entry->update.median / (entry->update.median + entry->contacts.median);
    update.points.push_back(bar(*entry, row, 0, border, "update", entry->update));
    contacts.points.push_back(bar(*entry, row, border, total, "contact list", entry->contacts));
    totals.points.push_back(total_in_row(*entry, row));
  }
  if (!any_of(totals.points, &Point::low)) totals.name.clear();
  chart.series = {update, contacts, totals};
}

void add_dots(const Machine& machine, const Entries& rivals, Chart& chart) {
  chart.x.log = true;
  for (const Measurement* entry : rivals) {
    Series series = series_for(machine, entry->label());
    series.name.clear();
    series.points = {total_in_row(*entry, static_cast<double>(chart.series.size()))};
    chart.series.push_back(series);
  }
}

/// One very slow kernel would shrink all the others to nothing.
bool suits_bars(const Entries& rivals) {
  const double typical = rivals[(rivals.size() - 1) / 2]->ns_per_box_step.median;
  return rivals.back()->ns_per_box_step.median < 20 * typical;
}

Table operations_table(const Machine& machine) {
  Table table{"operations", "Operations per box and step",
              "Counted in a pass of their own, without noise. In the two totals, a test of a box counts once "
              "for each of its bounds.",
              kFolded};
  table.head("Workload", "Kernel");
  for (const auto& [key, name] : kOperations) table.columns.emplace_back(name);
  for (const Race* race : machine.races()) {
    for (const Measurement* entry : race->rivals()) {
      if (!operations_of(*entry) || race->threads != 1 || race->cache != "warm") continue;
      table.add(describe(*race), entry->label());
      for (const auto& [key, name] : kOperations) table.rows.back().push_back(statistic_of(entry, key));
    }
  }
  return table;
}

Table slopes_table(const Machine& machine) {
  Table table{
      "slopes", "Fitted slopes",
      "Time per step against boxes on log-log axes. Where the sizes were timed in the same rounds, the 95% "
      "intervals come from each round's own slope, and otherwise from the scatter about the line.",
      kFolded};
  table.head("Workload", "Kernel", "Sizes", "From boxes", "To boxes", "Total", "Update", "Contact list");
  for (const SizeSeries& sizes : machine.size_series) {
    for (const std::string& label : main_labels(sizes)) {
      const Entries curve = sizes.curve(label);
      if (curve.size() < 2) continue;
      table.add(sizes.name(), label, curve.size(), curve.front()->boxes, curve.back()->boxes, slope_of(curve),
                slope_of(curve, Phase::update), slope_of(curve, Phase::contacts));
    }
  }
  return table;
}

}  // namespace

Answer fastest_answer(const Machine& machine) {
  const std::string question = "Which kernel is fastest?";
  if (machine.size_series.empty()) return {question, "Nothing was measured.", "", kDefaultSuite};
  const Race& race = machine.size_series[0].largest();
  const Entries rivals = race.rivals();
  Answer answer{question, lead_sentence(rivals), about_plugins(rivals) + best_and_worst(machine)};
  answer.table.head(prose("On " + describe(race)), "ns per box and step", "Over the fastest");
  for (const Measurement* each : rivals) {
    const bool best_peer = each == best_peer_in(rivals);
    const bool of_the_paper =
        !each->peer && (each->kernel.ends_with("sweep") || each->kernel.ends_with("quadtree"));
    if (answer.table.rows.size() >= 2 && !best_peer && !of_the_paper && !each->plugin) continue;
    answer.table.add(each->label() + (best_peer ? " (best library)" : ""), each->ns_per_box_step.median,
                     each == rivals[0] ? exact(1) : ratio_of(*each, *rivals[0]));
  }
  return answer;
}

Answer machines_answer(Machines machines) {
  const std::string question = "How do the machines compare?";
  for (const SizeSeries& sizes : machines[0].size_series) {
    for (const std::string& label : main_labels(sizes)) {
      const Entries curve = sizes.curve(label);
      for (auto baseline = curve.rbegin(); baseline != curve.rend(); ++baseline) {
        std::vector<std::string> speeds;
        for (const Machine& machine : machines.subspan(1)) {
          const Measurement* own = counterpart(machine, **baseline);
          if (own != nullptr) speeds.push_back(machine.label + " is " + times(speed_up(**baseline, *own)));
        }
        if (speeds.empty()) continue;
        return {question, fmt::format("{} as fast as {}.", listed(speeds), machines[0].label),
                fmt::format("That is for {} on {}. The intervals hold the noise within each run, not the "
                            "drift between runs: on one machine, a difference is that drift.",
                            label, describe(**baseline))};
      }
    }
  }
  return {question, "They cannot be compared.",
          "No other file has one of the baseline's kernels on the same frames."};
}

std::optional<Chart> scaling_chart(const Machine& machine, const SizeSeries& sizes) {
  Chart chart =
      chart_against_boxes("scaling", "Time per step", setting(machine, sizes), "time per step (µs)");
  chart.caption =
      sizes.size_count() > 1
          ? "Update plus contact list. Lines are fitted power laws: a slope of 1 is linear growth."
          : "Update plus contact list. There is one size, so no slope can be fitted.";
  const std::vector<std::string> labels = labels_to_draw(sizes);
  for (const std::string& label : labels) {
    chart.series.push_back(time_per_step(series_for(machine, label), sizes.curve(label)));
  }
  chart.series.push_back(floor_line(sizes, true));
  mark_outgrowth(chart, machine, sizes, labels);
  return finished(chart, sizes.planned);
}

std::optional<Chart> time_per_box_chart(const Machine& machine, const SizeSeries& sizes) {
  Chart chart = chart_against_boxes("time-per-box", "Time per box", setting(machine, sizes),
                                    "time per box per step (ns)");
  chart.caption = "The time per step, divided by the boxes. The grey line is the time just to read them.";
  const std::vector<std::string> labels = labels_to_draw(sizes);
  for (const std::string& label : labels) {
    Series& series = chart.series.emplace_back(series_for(machine, label));
    for (const Measurement* each : sizes.curve(label))
      add_point(series, each->boxes, each->ns_per_box_step, kPerBox);
  }
  chart.series.push_back(floor_line(sizes, false));
  mark_outgrowth(chart, machine, sizes, labels);
  return finished(chart, sizes.planned);
}

Chart ranking_chart(std::string id, const Machine& machine, const Race& race) {
  const Entries rivals = race.rivals();
  Chart chart{std::move(id), "Kernels on " + describe(race),
              fmt::format("{} boxes, {} frames, on {}", whole(race.boxes), whole(race.steps), machine.label)};
  chart.caption = "The fastest is at the top. On the right: the median, and its paired ratio to that one.";
  chart.x = {"time per box per step (ns)"};
  for (const Measurement* entry : rivals) {
    const std::string ratio =
        entry == rivals[0] ? "" : ", " + number(ratio_of(*entry, *rivals[0]).median) + "×";
    chart.rows.push_back({entry->label() + (entry->peer ? "*" : "") + (entry->plugin ? "†" : ""),
                          number(entry->ns_per_box_step.median) + " ns" + ratio});
  }
  if (any_of(rivals, &Measurement::peer)) chart.subtitle += ". *Library: pairs only, no payloads";
  if (any_of(rivals, &Measurement::plugin)) chart.subtitle += ". †Plug-in";
  if (suits_bars(rivals)) {
    add_bars(rivals, chart);
  } else {
    add_dots(machine, rivals, chart);
  }
  if (const std::optional<Estimate> time = race.read_time())
    chart.series.push_back(upright(kReadTimeName + (", " + number(time->median)) + " ns", time->median, 2));
  return chart;
}

Section speed_section(Machines machines) {
  Section section{"speed", "Speed"};
  if (machines.size() > 1) {
    section.paragraphs.emplace_back(
        "A figure of one machine shows the first that has its data, and names it. Tables hold all "
        "machines. To see another machine's figures, name it with --baseline.");
  }
  const bool measured =
      add_first_chart(section, machines, [](const Machine& machine, const SizeSeries& sizes) {
        return ranking_chart("ranking", machine, sizes.largest());
      });
  add_first_chart(section, machines, scaling_chart);
  add_first_chart(section, machines, time_per_box_chart);
  add_first_chart(section, machines, phases_chart);

  add_tables(section, machines, {slopes_table});
  const bool has_slopes = !section.tables.empty();
  add_tables(section, machines, {operations_table});
  if (!measured) {
    section.gaps.push_back({"Any verified timing.", kDefaultSuite});
  } else if (!has_slopes) {
    section.gaps.push_back(
        {"How time grows with the boxes: that takes one generator at several sizes.", kDefaultSuite});
  }
  return section;
}

}  // namespace drumbench::report

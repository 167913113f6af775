// The section on every kernel and workload.

#include "harness/measure/run_spec.hpp"
#include "harness/replay/catalog.hpp"
#include "harness/report/sections.hpp"

namespace drumbench::report {
namespace {

Table winners_table(const Machine& machine) {
  Table table{"winners", "Which kernel wins on which workload",
              "A lead is the other's time over the winner's, from paired repetitions, with its 95% interval. "
              "It is clear if that lies above 1. Peers are packaged libraries, which keep no payloads."};
  table.head("Workload", "Fastest", "ns per box per step", "Runner-up", "Lead", "Clear", "Best peer",
             "Lead over that peer", "Kernels raced");
  for (const Race* race : machine.races()) {
    const Entries rivals = race->rivals();
    if (rivals.size() < 2) continue;
    const Estimate lead = ratio_of(*rivals[1], *rivals[0]);
    const Measurement* peer = best_peer_in(rivals);
    table.add(describe(*race), rivals[0]->label(), rivals[0]->ns_per_box_step, rivals[1]->label(), lead,
              lead.has_interval() && lead.low > 1 ? "yes" : "no", peer ? peer->label() : "",
              peer ? std::optional(ratio_of(*peer, *rivals[0])) : std::nullopt, rivals.size());
  }
  return table;
}

/// The headline's winner against the best other kernel of each race, from its best case to its worst.
std::optional<Chart> standing_chart(const Machine& machine) {
  if (machine.size_series.empty()) return std::nullopt;
  const std::string winner = machine.size_series[0].largest().rivals()[0]->label();
  std::multimap<double, std::pair<Row, Estimate>> cases;
  for (const Race* race : machine.races()) {
    Entries others = race->rivals();
    if (std::erase(others, race->find(winner)) == 0 || others.empty()) continue;
    const Estimate ratio = ratio_of(*race->find(winner), *others[0]);
    cases.insert(
        {ratio.median, {{describe(*race), number(ratio.median) + "× " + others[0]->label()}, ratio}});
  }
  Chart chart{.id = "best-and-worst",
              .title = winner + ", from its best case to its worst",
              .subtitle = machine.label + "; below 1, it wins",
              .x = {"time / the best other kernel's", true},
              .series = {series_for(machine, winner), upright("", 1)}};
  for (const auto& [median, each] : cases) {
    const auto& [row, ratio] = each;
    chart.series[0].points.push_back({median, static_cast<double>(chart.rows.size()), ratio.low, ratio.high,
                                      row.label + ": " + format_estimate(ratio)});
    chart.rows.push_back(row);
  }
  return cases.size() < 2 ? std::nullopt : std::optional(chart);
}

TableMaker field_table(Machines machines) {
  std::set<std::string> kernels;
  for (const Machine& machine : machines) {
    for (const Race* race : machine.races()) {
      for (const Measurement* rival : race->rivals()) kernels.insert(rival->label());
    }
  }
  return [kernels](const Machine& machine) {
    Table table{"field", "Every kernel on every workload",
                "Median nanoseconds per box and step. A dash is a kernel that did not run there."};
    table.head("Workload", "Read time");
    append(table.columns, kernels);
    for (const Race* race : machine.races()) {
      const std::optional<Timing> floor = race->read_time();
      table.add(describe(*race), floor ? std::optional(floor->median) : std::nullopt);
      for (const std::string& kernel : kernels) table.rows.back().emplace_back(race->time_of(kernel));
    }
    return table;
  };
}

/// The race that differs from a renumbered one only in having the boxes in their given order, or null.
const Race* as_given(const Machine& machine, const Race& race) {
  for (const Race* given : machine.races()) {
    const bool same = given->workload == race.workload && given->steps == race.steps &&
                      given->threads == race.threads && given->cache == race.cache;
    if (same && given->order == "given" && race.order != "given") return given;
  }
  return nullptr;
}

Table orders_table(const Machine& machine) {
  Table table{"orders", "What the order of the boxes costs"};
  table.head("Workload", "Order", "Kernel", "ns per box per step", "Over the given order");
  for (const Race* race : machine.races()) {
    const Race* given = as_given(machine, *race);
    for (const Measurement* entry : race->rivals()) {
      const Measurement* plain = given != nullptr ? given->find(entry->label()) : nullptr;
      if (plain == nullptr) continue;
      table.add(describe(*given), race->order, entry->label(), entry->ns_per_box_step,
                ratio_of(*entry, *plain));
    }
  }
  return table;
}

/// What renumbering the boxes of one race does to each kernel. Unset if they were not renumbered.
std::optional<Chart> order_chart(const Machine& machine, const Race& given) {
  Chart chart{"order-" + slug(describe(given)), "What the order of the boxes costs",
              describe(given) + " on " + machine.label + "; medians with 95% intervals"};
  chart.caption =
      "The same frames, with the boxes renumbered along a Hilbert curve or at random. On the right: the time "
      "in the given order.";
  chart.x = {"time / time in the given order", true};
  std::map<std::string, Series> by_order;
  for (const Measurement* plain : given.rivals()) {
    const auto row = static_cast<double>(chart.rows.size());
    for (const Race* race : machine.races()) {
      const Measurement* entry = race->find(plain->label());
      if (entry == nullptr || as_given(machine, *race) != &given) continue;
      if (chart.rows.size() == static_cast<std::size_t>(row))
        chart.rows.push_back({plain->label(), number(plain->ns_per_box_step.median) + " ns"});
      const Estimate ratio = ratio_of(*entry, *plain);
      by_order.try_emplace(race->order, Series{.name = race->order, .group = race->order == "random" ? 1 : 0})
          .first->second.points.push_back({ratio.median, row, ratio.low, ratio.high,
                                           fmt::format("{} in {} order: {} times as long", plain->label(),
                                                       race->order, format_estimate(ratio))});
    }
  }
  for (const auto& [order, series] : by_order) chart.series.push_back(series);
  chart.series.push_back(upright("given", 1));
  return chart.rows.empty() ? std::nullopt : std::optional(chart);
}

std::string unused_id(const Section& section, const std::string& wanted) {
  std::string id = wanted;
  const auto is_taken = [&](const Chart& chart) { return chart.id == id; };
  for (int copy = 2; any_of(section.charts, is_taken); ++copy) id = wanted + "-" + std::to_string(copy);
  return id;
}

void add_charts(Section& section, const Machine& machine, const SizeSeries& sizes) {
  const std::string name = slug(sizes.name());
  section.charts.push_back(ranking_chart(unused_id(section, "ranking-" + name), machine, sizes.largest()));
  if (sizes.size_count() < 2) return;
  if (std::optional<Chart> chart = time_per_box_chart(machine, sizes)) {
    chart->id = unused_id(section, "time-per-box-" + name);
    section.charts.push_back(*chart);
  }
}

/// The field without those that would decline the race's workload, or are too slow for it.
std::vector<std::string> field_for(const Machine& machine, const Race& race) {
  std::vector<std::string> field = whole_field(false);
  std::erase_if(field, [&](const std::string& kernel) {
    return race.run != nullptr && why_not_in_dimension(kernel, race.run->dimension).has_value();
  });
  for (const Skip& skip : machine.results->skips) {
    if (skip.workload == race.workload && skip.variant == "inline") std::erase(field, skip.kernel);
  }
  return field;
}

bool was_raced(Machines machines, const Race& race, const std::string& kernel) {
  for (const Machine& machine : machines) {
    for (const Race* other : machine.races()) {
      if (same_work(*other, race) && other->find(kernel) != nullptr) return true;
    }
  }
  return false;
}

/// No suite races the field on the reader's own file, so they need a command of their own.
void add_gap_for_file(Section& section, Machines machines, const Machine& machine, const Race& race) {
  const std::vector<std::string> field = field_for(machine, race);
  const auto absent = filtered(field, [&](const auto& kernel) { return !was_raced(machines, race, kernel); });
  if (absent.empty()) return;
  section.gaps.push_back({fmt::format("{} on {}.", listed(absent), describe(race)),
                          command_for(race, joined_by(field, ","), "--time-limit 60")});
}

}  // namespace

std::string best_and_worst(const Machine& machine) {
  const std::optional<Chart> chart = standing_chart(machine);
  if (!chart) return "";
  const Row& best = chart->rows.front();
  const Row& worst = chart->rows.back();
  return fmt::format(" Against the best other kernel, {} takes from {} (on {}) to {} (on {}).",
                     chart->series[0].name, best.note, best.label, worst.note, worst.label);
}

Section field_section(Machines machines) {
  Section section{"field", "The whole field"};
  if (const auto chart = standing_chart(machines[0])) section.charts.push_back(*chart);
  // Of a generator one machine is drawn. Files of one name may differ, and then each is.
  std::set<std::string> drawn;
  for (const Machine& machine : machines) {
    for (const SizeSeries& sizes : machine.size_series) {
      const Race& largest = sizes.largest();
      const bool is_in_speed_section = drawn.empty();
      if (!is_in_speed_section && as_given(machine, largest) != nullptr) continue;
      const bool is_file = sizes.family == largest.workload;
      const bool is_new = drawn.insert(sizes.name() + (is_file ? largest.workload_hash : "")).second;
      if (is_new && is_file) add_gap_for_file(section, machines, machine, largest);
      if (is_new && !is_in_speed_section) add_charts(section, machine, sizes);
      for (const Race& race : sizes.races) {
        std::optional<Chart> chart = is_new ? order_chart(machine, race) : std::nullopt;
        if (!chart) continue;
        chart->id = unused_id(section, chart->id);
        section.charts.push_back(*chart);
      }
    }
  }
  add_tables(section, machines, {winners_table, field_table(machines), orders_table});
  if (drawn.size() < 2)
    section.gaps.push_back({"The other workloads, with the whole field of kernels.", kFullSuite});
  return section;
}

}  // namespace drumbench::report

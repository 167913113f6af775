// Finds the measurements that the rules speak of, and combines them.

#include "harness/report/claims/rules.hpp"

#include <cmath>

#include "workloads/generators/alterations.hpp"
#include "workloads/workload.hpp"

namespace drumbench::claims {
namespace {

/// The product of the estimates, each to its power.
Estimate product_of(const std::vector<std::pair<Estimate, double>>& powers) {
  double sum = 0;
  double below = 0;
  double above = 0;
  bool has_interval = true;
  for (const auto& [term, power] : powers) {
    const double down = power * std::log(term.median / term.low);
    const double up = power * std::log(term.high / term.median);
    sum += power * std::log(term.median);
    below = std::hypot(below, power < 0 ? up : down);
    above = std::hypot(above, power < 0 ? down : up);
    has_interval = has_interval && term.has_interval();
  }
  if (!has_interval) below = above = 0;
  return {std::exp(sum), std::exp(sum - below), std::exp(sum + above)};
}

bool spans_the_range(const Series& series) {
  return !series.empty() && series.back().boxes >= 4 * series.front().boxes;
}

void add_once(Series& series, std::size_t boxes, const Figure& value) {
  if (value && (series.empty() || series.back().boxes != boxes)) series.push_back({boxes, *value});
}

bool on_efficiency_cores(const Results& results) {
  if (!results.context.all) return false;
  const auto pinning = JsonField(results.context.all, "context").find("pinning");
  std::string kind;
  if (pinning && pinning->is_object()) pinning->read_optional("core_kind", kind);
  return kind == "efficiency";
}

}  // namespace

Series series_of(const Entries& rows, const std::function<Figure(const Measurement&)>& quantity) {
  Series series;
  for (const Measurement* row : rows) add_once(series, row->boxes, quantity(*row));
  return series;
}

Series between(Series series, std::size_t least, std::size_t most) {
  std::erase_if(series, [&](const Point& point) { return point.boxes < least || most < point.boxes; });
  return series;
}

std::string on_drums(const Series& series) {
  if (series.empty()) return "";
  const std::string largest = whole(series.back().boxes) + " boxes";
  return series.size() == 1 ? " at " + largest : " on drums of " + whole(series[0].boxes) + " to " + largest;
}

Figure mean_of(const Series& series) {
  if (series.empty()) return std::nullopt;
  std::vector<std::pair<Estimate, double>> powers;
  for (const Point& point : series)
    powers.emplace_back(point.value, 1.0 / static_cast<double>(series.size()));
  return product_of(powers);
}

Figure quotient(const Figure& top, const Figure& bottom) {
  return top && bottom ? Figure(product_of({{*top, 1}, {*bottom, -1}})) : std::nullopt;
}

Figure widened(Figure figure, double floor) {
  if (!figure || !figure->has_interval()) return figure;
  return Estimate{figure->median, figure->low / (1 + floor), figure->high * (1 + floor)};
}

Condition& require_mean(Finding& finding, const std::string& name, const Series& series, Range range,
                        double floor) {
  if (spans_the_range(series))
    return finding.require(name + on_drums(series), widened(mean_of(series), floor), range);
  finding.report(name + on_drums(series), mean_of(series));
  return finding.require(name + " on small and large drums", std::nullopt, range);
}

Figure exponent_of(const Series& series) {
  if (series.size() < 4 || !spans_the_range(series)) return std::nullopt;
  return fit_power_law(transformed(series, [](const Point& point) -> double { return point.boxes; }),
                       transformed(series, [](const Point& point) { return point.value.median; }))
      .slope;
}

Entries rows_of(const Results& results, const std::string& kernel, const std::string& generator) {
  Entries rows;
  for (const Measurement& row : results.measurements) {
    // The rules were written for a whole replay of the paper's system, which a smoke run is not.
    if (generator == "drum" && row.steps < kDefaultFrames) continue;
    if (is_altered(row.workload)) continue;
    const bool is_plain = row.verified && row.cache == "warm" && row.order == "given" && row.boxes > 0;
    if (is_plain && row.label() == kernel && row.workload.starts_with(generator + ":")) rows.push_back(&row);
  }
  sort_by(rows, &Measurement::boxes);
  return rows;
}

Entries serial_rows(const Results& results, const std::string& kernel, const std::string& generator) {
  return filtered(rows_of(results, kernel, generator), [](auto* row) { return row->threads == 1; });
}

Entries drum_rows(const Results& results, const std::string& kernel) {
  return filtered(serial_rows(results, kernel, "drum"),
                  [](auto* row) { return 1000 <= row->boxes && row->boxes <= 12651; });
}

Figure Rivals::operations() const {
  return quotient(exactly(report::operations_of(*top)), exactly(report::operations_of(*bottom)));
}

std::vector<Rivals> match(const Entries& tops, const Entries& bottoms) {
  std::vector<Rivals> matches;
  for (const Measurement* top : tops) {
    for (const Measurement* bottom : bottoms) {
      if (top->workload != bottom->workload || top->workload_hash != bottom->workload_hash) continue;
      Rivals* known =
          find_in(matches, [&](const Rivals& each) { return each.top->workload == top->workload; });
      if (known == nullptr) {
        matches.push_back({top, bottom});
      } else if (are_paired(*top, *bottom) && !are_paired(*known->top, *known->bottom)) {
        *known = {top, bottom};
      }
    }
  }
  return matches;
}

Series drum_ratios(const Results& results, const std::string& top, const std::string& bottom, Phase phase) {
  Series series;
  for (const Rivals& rivals : match(drum_rows(results, top), drum_rows(results, bottom))) {
    add_once(series, rivals.top->boxes, rivals.ratio(phase));
  }
  return series;
}

std::optional<double> floor_of_means(const Results& results, const std::string& kernel) {
  std::optional<double> floor;
  for (const char* variant : {":o2", ":shifted"}) {
    const Figure moved = mean_of(drum_ratios(results, kernel + variant, kernel));
    if (moved) floor = std::max(floor.value_or(0.01), std::abs(moved->median - 1));
  }
  return floor;
}

bool ran_on(const Results& results, const std::string& model) {
  return results.context.cpu.find(model) != std::string::npos && !on_efficiency_cores(results);
}

bool same_processor(const Results& one, const Results& other) {
  return !one.context.cpu.empty() && one.context.cpu == other.context.cpu &&
         on_efficiency_cores(one) == on_efficiency_cores(other);
}

}  // namespace drumbench::claims

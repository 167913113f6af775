// Finds the measurements that the rules speak of, and combines them.

#include "harness/report/claims/selection.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <string>

#include "harness/results/json_field.hpp"
#include "harness/results/ratios.hpp"
#include "harness/results/statistics.hpp"
#include "workloads/workload.hpp"

namespace drumbench::claims {
namespace {

/// A weighted sum of the logarithms of estimates.
class LogSum {
 public:
  void add(const Estimate& term, double weight) {
    const double down = weight * std::log(term.median / term.low);
    const double up = weight * std::log(term.high / term.median);
    sum_ += weight * std::log(term.median);
    below_ = std::hypot(below_, weight < 0 ? up : down);
    above_ = std::hypot(above_, weight < 0 ? down : up);
    has_interval_ = has_interval_ && term.has_interval();
  }

  Estimate sum() const {
    return has_interval_ ? Estimate{sum_, sum_ - below_, sum_ + above_} : Estimate{sum_, sum_, sum_};
  }

  Estimate product() const {
    const Estimate logs = sum();
    return {std::exp(logs.median), std::exp(logs.low), std::exp(logs.high)};
  }

 private:
  double sum_ = 0.0;
  double below_ = 0.0;
  double above_ = 0.0;
  bool has_interval_ = true;
};

struct Fit {
  PowerLaw law;
  /// The mean of the sizes' logarithms, and the sum of their squared distances from it.
  double centre;
  double spread;

  double offset(std::size_t boxes) const { return std::log(static_cast<double>(boxes)) - centre; }
};

Fit fit_through(const Series& series) {
  std::vector<double> sizes;
  std::vector<double> values;
  for (const Point& point : series) {
    sizes.push_back(static_cast<double>(point.boxes));
    values.push_back(point.value.median);
  }
  const std::vector<double> logs = logarithms(sizes);
  return {fit_power_law(sizes, values), mean(logs), variance(logs) * static_cast<double>(logs.size() - 1)};
}

/// The fitted value, with the interval that the points' scatter gives the line there.
Estimate fitted_at(const Series& series, std::size_t boxes) {
  const Fit fit = fit_through(series);
  const double lever =
      std::hypot(std::sqrt(fit.spread / static_cast<double>(series.size())), fit.offset(boxes));
  const double reach = std::exp(lever * (fit.law.slope.high - fit.law.slope.median));
  const double value = fit.law.at(static_cast<double>(boxes));
  return {value, value / reach, value * reach};
}

constexpr std::size_t kSmallestDrum = 1000;
constexpr std::size_t kLargestDrum = 12651;
constexpr double kLeastFloor = 0.01;

bool is_kernel(const Measurement& row, std::string_view name) {
  return name == row.kernel + ":" + row.variant || (name == row.kernel && row.variant == "inline");
}

/// Ratios and logarithms need this; a phase that a kernel leaves empty may have been timed as zero.
bool is_positive(const Timing& timing) {
  return timing.low > 0 &&
         std::all_of(timing.samples.begin(), timing.samples.end(), [](double t) { return t > 0; });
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

Series between(const Series& series, std::size_t least, std::size_t most) {
  Series chosen;
  std::copy_if(series.begin(), series.end(), std::back_inserter(chosen),
               [&](const Point& point) { return least <= point.boxes && point.boxes <= most; });
  return chosen;
}

Figure mean_of(const Series& series) {
  if (series.empty()) return std::nullopt;
  LogSum logs;
  for (const Point& point : series) logs.add(point.value, 1.0 / static_cast<double>(series.size()));
  return logs.product();
}

Figure quotient(const Figure& top, const Figure& bottom) {
  if (!top || !bottom) return std::nullopt;
  LogSum logs;
  logs.add(*top, 1.0);
  logs.add(*bottom, -1.0);
  return logs.product();
}

Figure exponent_of(const Series& series) {
  if (series.size() < 4 || series.back().boxes < 4 * series.front().boxes) return std::nullopt;
  const Fit fit = fit_through(series);
  LogSum noise;
  for (const Point& point : series) noise.add(point.value, fit.offset(point.boxes) / fit.spread);
  const Estimate& scatter = fit.law.slope;
  return Estimate{scatter.median, std::min(scatter.low, noise.sum().low),
                  std::max(scatter.high, noise.sum().high)};
}

Figure slope_of(const Series& per_box) {
  const Figure exponent = exponent_of(per_box);
  if (!exponent) return std::nullopt;
  return Estimate{exponent->median + 1, exponent->low + 1, exponent->high + 1};
}

Figure lift_of(const Series& series, std::size_t boxes) {
  Series others = between(series, 0, boxes - 1);
  const Series here = between(series, boxes, boxes);
  const Series larger = between(series, boxes + 1, std::numeric_limits<std::size_t>::max());
  if (others.size() < 2 || here.empty() || larger.size() < 2) return std::nullopt;
  others.insert(others.end(), larger.begin(), larger.end());

  // A count has no interval of its own, and a perfect fit has none either: the other one then stands alone.
  const Estimate& point = here.front().value;
  const Estimate line = fitted_at(others, boxes);
  const double lift = point.median / line.median;
  const double doubt = std::log(line.high / line.median);
  return Estimate{lift, lift / std::exp(std::hypot(doubt, std::log(point.median / point.low))),
                  lift * std::exp(std::hypot(doubt, std::log(point.high / point.median)))};
}

std::optional<Timing> timing_in(const Measurement& row, Phase phase) {
  const Timing& timing = phase == Phase::update     ? row.update
                         : phase == Phase::contacts ? row.contacts
                                                    : row.ns_per_box_step;
  if (!is_positive(timing)) return std::nullopt;
  if (phase != Phase::total) return timing;
  if (!row.box_computation) return std::nullopt;
  return sum_of(timing, *row.box_computation);
}

Rows rows_of(const Results& results, std::string_view kernel, std::string_view generator) {
  const std::string prefix = std::string(generator) + ":";
  Rows rows;
  for (const Measurement& row : results.measurements) {
    const bool counts = row.verified && row.cache == "warm" && row.copy == 1 && row.boxes > 0;
    // The rules were written for a whole replay of the paper's system, which a smoke run is not.
    if (generator == "drum" && row.steps < kDefaultFrames) continue;
    if (counts && is_kernel(row, kernel) && row.workload.starts_with(prefix)) rows.push_back(&row);
  }
  std::stable_sort(rows.begin(), rows.end(),
                   [](const auto* a, const auto* b) { return a->boxes < b->boxes; });
  return rows;
}

Rows serial_rows(const Results& results, std::string_view kernel, std::string_view generator) {
  Rows rows = rows_of(results, kernel, generator);
  std::erase_if(rows, [](const Measurement* row) { return row->threads != 1; });
  return rows;
}

Rows drum_rows(const Results& results, std::string_view kernel) {
  Rows rows = serial_rows(results, kernel, "drum");
  std::erase_if(
      rows, [](const Measurement* row) { return row->boxes < kSmallestDrum || row->boxes > kLargestDrum; });
  return rows;
}

Series drum_times(const Results& results, std::string_view kernel, Phase phase) {
  Series series;
  for (const Measurement* row : drum_rows(results, kernel))
    add_once(series, row->boxes, timing_in(*row, phase));
  return series;
}

Figure Rivals::ratio(Phase phase) const {
  const auto over = timing_in(*top, phase);
  const auto under = timing_in(*bottom, phase);
  if (!over || !under) return std::nullopt;
  return ratio_of(*over, *under, are_paired(*top, *bottom));
}

std::vector<Rivals> match(const Rows& tops, const Rows& bottoms) {
  std::vector<Rivals> matches;
  for (const Measurement* top : tops) {
    for (const Measurement* bottom : bottoms) {
      if (top->workload != bottom->workload || top->workload_hash != bottom->workload_hash) continue;
      const auto known = std::find_if(matches.begin(), matches.end(), [&](const Rivals& rivals) {
        return rivals.top->workload == top->workload;
      });
      if (known == matches.end()) {
        matches.push_back({top, bottom});
      } else if (are_paired(*top, *bottom) && !are_paired(*known->top, *known->bottom)) {
        *known = {top, bottom};
      }
    }
  }
  return matches;
}

Series drum_ratios(const Results& results, std::string_view top, std::string_view bottom, Phase phase) {
  Series series;
  for (const Rivals& rivals : match(drum_rows(results, top), drum_rows(results, bottom))) {
    add_once(series, rivals.top->boxes, rivals.ratio(phase));
  }
  return series;
}

std::optional<double> floor_of_means(const Results& results) {
  const Figure o2 = mean_of(drum_ratios(results, "quadtree:o2", "quadtree"));
  const Figure shifted = mean_of(drum_ratios(results, "quadtree:shifted", "quadtree"));
  if (!o2 || !shifted) return std::nullopt;
  return std::max({kLeastFloor, std::abs(o2->median - 1), std::abs(shifted->median - 1)});
}

bool ran_on(const Results& results, std::string_view model) {
  return results.context.cpu.find(model) != std::string::npos && !on_efficiency_cores(results);
}

bool same_processor(const Results& one, const Results& other) {
  return !one.context.cpu.empty() && one.context.cpu == other.context.cpu &&
         on_efficiency_cores(one) == on_efficiency_cores(other);
}

}  // namespace drumbench::claims

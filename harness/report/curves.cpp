// The parts of a chart against the number of boxes.

#include "harness/report/curves.hpp"

#include <fmt/format.h>

namespace drumbench::report {
namespace {

void turn_into_row(Series& series, Chart& chart) {
  Point& point = series.points[0];
  const Estimate value{point.y, point.low.value_or(point.y), point.high.value_or(point.y)};
  point.x = std::exchange(point.y, static_cast<double>(chart.rows.size()));
  chart.rows.push_back({std::exchange(series.name, {}), format_estimate(value)});
}

void mark_gaps(std::vector<Point>& points, const std::set<double>& planned) {
  // A workload's mean number of boxes can be a little off the size in its name.
  constexpr double kSameSize = 1.02;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const auto next = planned.upper_bound(points[i - 1].x * kSameSize);
    points[i].after_gap = next != planned.end() && *next * kSameSize < points[i].x;
  }
}

Chart on_its_side(Chart chart, double boxes) {
  std::erase_if(chart.series, [](const Series& series) { return series.kind == SeriesKind::vertical; });
  for (Series& series : chart.series) {
    if (series.kind == SeriesKind::points) {
      turn_into_row(series, chart);
    } else if (series.kind != SeriesKind::band) {
      series.kind = SeriesKind::vertical;
      for (Point& point : series.points) point = {.x = point.y};
    }
  }
  chart.title += fmt::format(" at {} boxes", whole(boxes));
  chart.x = std::exchange(chart.y, {});
  return chart;
}

}  // namespace

Chart chart_against_boxes(std::string id, std::string title, const std::string& where, std::string y_label) {
  return {std::move(id), std::move(title), where, "", {"boxes", true}, {std::move(y_label), true}};
}

std::string setting(const Machine& machine, const SizeSeries& sizes) {
  return sizes.name() + " on " + machine.label;
}

void add_point(Series& series, double boxes, const Estimate& value, const std::string& unit) {
  Point point{.x = boxes, .y = value.median};
  point.readout = fmt::format("{} at {} boxes: {} {}", series.name, whole(boxes), number(value.median), unit);
  if (value.has_interval()) {
    point.low = value.low;
    point.high = value.high;
    point.readout += ", 95% interval " + format_estimate(value, kBoundsOnly);
  }
  series.points.push_back(std::move(point));
}

Estimate per_step(const Estimate& per_box, std::size_t boxes) {
  const double factor = static_cast<double>(boxes) / 1000;
  return {per_box.median * factor, per_box.low * factor, per_box.high * factor};
}

void fit_slope(Series& series, std::optional<Estimate> slope) {
  const std::vector<double> x = transformed(series.points, &Point::x);
  if (x.empty() || x.front() == x.back()) return;
  const PowerLaw law = fit_power_law(x, transformed(series.points, &Point::y));
  for (const double boxes : x) series.fit.push_back({boxes, law.at(boxes)});
  const Estimate shown = slope.value_or(law.slope);
  series.name += fmt::format(", slope {:.3f}", shown.median);
  if (shown.has_interval()) series.name += fmt::format(" ± {:.3f}", (shown.high - shown.low) / 2);
}

Series time_per_step(Series series, const Entries& curve, Phase phase) {
  for (const Measurement* each : curve) {
    if (const auto time = timing_in(*each, phase))
      add_point(series, each->boxes, per_step(*time, each->boxes), kPerStep);
  }
  fit_slope(series, slope_of(curve, phase));
  return series;
}

Series level(std::string name, double value, int dashes) {
  return {std::move(name), SeriesKind::horizontal, kNeutral, dashes, {{.y = value}}};
}

Series upright(std::string name, double x, int dashes) {
  return {std::move(name), SeriesKind::vertical, kNeutral, dashes, {{.x = x}}};
}

std::optional<Chart> finished(Chart chart, const std::set<double>& planned) {
  std::erase_if(chart.series, [](const Series& series) { return series.points.empty(); });
  std::set<double> sizes;
  bool has_intervals = false;
  for (Series& series : chart.series) {
    if (series.kind != SeriesKind::rings) mark_gaps(series.points, planned);
    if (series.kind != SeriesKind::points) continue;
    for (const Point& point : series.points) {
      sizes.insert(point.x);
      has_intervals = has_intervals || point.low;
    }
  }
  if (sizes.empty()) return std::nullopt;
  if (has_intervals) chart.subtitle += "; medians with 95% intervals";
  if (sizes.size() == 1) return on_its_side(std::move(chart), *sizes.begin());
  return chart;
}

}  // namespace drumbench::report

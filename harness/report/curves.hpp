#pragma once

#include <optional>
#include <string>

#include "harness/report/machine.hpp"
#include "harness/results/statistics.hpp"

/// The parts of a chart of something against the number of boxes.
namespace drumbench::report {

inline constexpr const char* kPerBox = "ns per box per step";
inline constexpr const char* kPerStep = "µs per step";
inline constexpr const char* kReadTimeName = "just reading the boxes";

/// An empty chart on log-log axes, with the workload and the machine under its title.
Chart chart_against_boxes(std::string id, std::string title, const std::string& where, std::string y_label);

/// "drum on AMD EPYC".
std::string setting(const Machine& machine, const SizeSeries& sizes);

/// A point whose readout gives the series, the size, the value and its interval.
void add_point(Series& series, double boxes, const Estimate& value, const std::string& unit);

/// From nanoseconds per box to microseconds.
Estimate per_step(const Estimate& per_box, std::size_t boxes);

/// Draws a power law through the points, and adds its slope to the series' name. Unless the slope is given,
/// it comes from the points alone.
void fit_slope(Series& series, std::optional<Estimate> slope = {});

/// Each measurement's time per step, with the fit.
Series time_per_step(Series series, const Entries& curve, Phase phase = Phase::time);

/// A line across the chart at this value.
Series level(std::string name, double value, int dashes);
/// The same at a value of x.
Series upright(std::string name, double x, int dashes = 0);

/// Drops the series that have no points, and gives nothing if no data is left. Data at one size would stand
/// in a heap, so that chart is turned on its side, with a row per series. Lines are broken where a series
/// lacks one of the `planned` sizes.
std::optional<Chart> finished(Chart chart, const std::set<double>& planned);

}  // namespace drumbench::report

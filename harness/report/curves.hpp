#pragma once

#include <functional>
#include <optional>
#include <string>

#include "harness/report/machine.hpp"
#include "harness/results/statistics.hpp"

/// The parts of a chart of something against the number of boxes.
namespace drumbench::report {

inline constexpr const char* kPerBox = "ns per box per step";
inline constexpr const char* kPerStep = "µs per step";
inline constexpr const char* kFloorName = "floor: reading the boxes";

/// An empty chart on log-log axes, with the workload and the machine under its title.
Chart chart_against_boxes(std::string id, std::string title, const std::string& where, std::string y_label);

/// "drum on AMD EPYC".
std::string setting(const Machine& machine, const SizeSeries& sizes);

/// A point whose readout gives the series, the size, the value and its interval.
void add_point(Series& series, double boxes, const Estimate& value, const std::string& unit);

/// From nanoseconds per box to microseconds.
Estimate per_step(const Estimate& per_box, std::size_t boxes);

/// The power law through the points. Unset for fewer than two sizes.
std::optional<PowerLaw> power_law_of(const Series& series);

/// Draws that power law through the points, and adds its slope to the series' name.
void fit_slope(Series& series);

/// Each measurement's time per step, with the fit.
Series time_per_step(Series series, const Entries& curve,
                     Timing Measurement::*time = &Measurement::ns_per_box_step);

/// A line across the chart at this value.
Series level(std::string name, double value, int dashes);

/// Drops the series that have no points, and gives nothing if no data is left. Data at one size would stand
/// in a heap, so that chart is turned on its side, with a row per series.
std::optional<Chart> finished(Chart chart);

}  // namespace drumbench::report

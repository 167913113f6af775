// Ratios and slopes of measurements, within one file and between two.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/results/results.hpp"

namespace drumbench {

/// Needs a positive sample.
Timing timing_of(std::vector<double> samples);

/// first + second, repetition by repetition: a kernel's time with the computation of the boxes, for instance.
Timing sum_of(const Timing& first, const Timing& second);

/// Whether the two were timed in the same rounds. Both must come from one file.
bool are_paired(const Measurement& one, const Measurement& other);

/// top / bottom. Without samples, the interval is the widest that the two intervals allow.
Estimate ratio_of(const Timing& top, const Timing& bottom, bool paired);

/// The ratio of two measurements of one file, paired if they can be.
Estimate ratio_of(const Measurement& top, const Measurement& bottom,
                  Timing Measurement::*time = &Measurement::ns_per_box_step);

/// The log-log slope of times that were taken in the same rounds: the median of each round's own slope. Unset
/// without samples or two different sizes.
std::optional<Estimate> paired_slope(std::span<const double> sizes, std::span<const Timing> timings);

/// How far code placement alone moved a time, as a fraction: the largest difference, within a run, between
/// the inline, o2 and shifted variants of a kernel, which are the same code at three addresses. No smaller
/// difference between variants is real. Unset if the results hold no two of them.
std::optional<double> placement_floor(const Results& results);

/// One result file against another. It points into both.
struct Comparison {
  struct Row {
    const Measurement* baseline;
    const Measurement* other;
    /// other / baseline.
    Estimate ratio;
  };

  std::vector<Row> rows;
  /// A line for each measurement of either file that has no counterpart, with the reason.
  std::vector<std::string> unmatched;
};

/// Pairs the measurements that did the same work: the same kernel, variant, workload hash, threads, cache and
/// order.
Comparison compare_results(const Results& baseline, const Results& other);

/// "quadtree on drum:1000", with the threads and the cache unless they are the usual ones.
std::string describe_row(const Measurement& row);

}  // namespace drumbench

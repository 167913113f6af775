#include "harness/results/ratios.hpp"

#include <fmt/format.h>

#include <cmath>

namespace drumbench {
namespace {

bool differ_only_in_placement(const Measurement& one, const Measurement& other) {
  constexpr std::array kInlineCode = {"inline", "o2", "shifted"};
  return !one.run.empty() && one.run == other.run && one.kernel == other.kernel &&
         one.variant != other.variant && contains(kInlineCode, one.variant) &&
         contains(kInlineCode, other.variant);
}

bool same_kernel(const Measurement& one, const Measurement& other) {
  return one.label() == other.label() && one.threads == other.threads && one.cache == other.cache &&
         one.order == other.order;
}

/// The same kernel on a workload with the same name or hash. Only the hash shows the same work: a file and
/// its imported .traj have it.
const Measurement* with_same(std::string Conditions::*field, const Measurement& row, const Results& results) {
  return find_in(results.measurements, [&](const Measurement& each) {
    return same_kernel(row, each) && row.*field == each.*field;
  });
}

}  // namespace

Timing timing_of(std::vector<double> samples) {
  const Estimate estimate = median_interval(samples);
  return {estimate, std::move(samples)};
}

Timing sum_of(const Timing& first, const Timing& second) {
  std::vector<double> sums(std::min(first.samples.size(), second.samples.size()));
  if (sums.empty())
    return {{first.median + second.median, first.low + second.low, first.high + second.high}, {}};
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i] = first.samples[i] + second.samples[i];
  return timing_of(std::move(sums));
}

bool are_paired(const Measurement& one, const Measurement& other) {
  return (!one.run.empty() && one.run == other.run) || (!one.group.empty() && one.group == other.group);
}

Estimate ratio_of(const Timing& top, const Timing& bottom, bool paired) {
  if (top.samples.empty() || bottom.samples.empty()) {
    return {top.median / bottom.median, top.low / bottom.high, top.high / bottom.low};
  }
  return paired ? paired_ratio(top.samples, bottom.samples) : unpaired_ratio(top.samples, bottom.samples);
}

Estimate ratio_of(const Measurement& top, const Measurement& bottom, Timing Measurement::*time) {
  return ratio_of(top.*time, bottom.*time, are_paired(top, bottom));
}

std::optional<Estimate> paired_slope(std::span<const double> sizes, std::span<const Timing> timings) {
  if (std::adjacent_find(sizes.begin(), sizes.end(), std::not_equal_to()) == sizes.end()) return std::nullopt;
  // As powers of e, since a slope may be negative and median_interval() takes only positive samples.
  std::vector<double> powers;
  for (std::size_t round = 0;; ++round) {
    std::vector<double> times;
    for (const Timing& timing : timings) {
      if (round < timing.samples.size()) times.push_back(timing.samples[round]);
    }
    if (times.size() != sizes.size()) break;
    powers.push_back(std::exp(fit_power_law(sizes, times).slope.median));
  }
  if (powers.empty()) return std::nullopt;
  const Estimate power = median_interval(powers);
  return Estimate{std::log(power.median), std::log(power.low), std::log(power.high)};
}

std::optional<double> placement_floor(const Results& results) {
  std::optional<double> largest;
  for (const Measurement& one : results.measurements) {
    for (const Measurement& other : results.measurements) {
      if (!differ_only_in_placement(one, other)) continue;
      largest = std::max(largest.value_or(0.0), ratio_of(one, other).median - 1);
    }
  }
  return largest;
}

Comparison compare_results(const Results& baseline, const Results& other) {
  Comparison comparison;
  for (const Measurement& row : other.measurements) {
    if (const Measurement* base = with_same(&Conditions::workload_hash, row, baseline)) {
      comparison.rows.push_back({base, &row, ratio_of(row.ns_per_box_step, base->ns_per_box_step, false)});
    } else if (const Measurement* similar = with_same(&Conditions::workload, row, baseline)) {
      comparison.unmatched.push_back(
          fmt::format("{}: the workload hashes differ ({} and {}), so the frames are not the same",
                      describe_row(row), similar->workload_hash, row.workload_hash));
    } else {
      comparison.unmatched.push_back(describe_row(row) + ": not in the baseline");
    }
  }
  for (const Measurement& row : baseline.measurements) {
    if (with_same(&Conditions::workload_hash, row, other) == nullptr &&
        with_same(&Conditions::workload, row, other) == nullptr) {
      comparison.unmatched.push_back(describe_row(row) + ": only in the baseline");
    }
  }
  return comparison;
}

std::string describe_row(const Measurement& row) {
  std::string text = row.label() + " on " + row.workload;
  if (row.threads != 1) text += fmt::format(", {} threads", row.threads);
  if (row.cache != "warm") text += ", " + row.cache;
  if (row.order != "given") text += ", " + row.order + " order";
  return text;
}

}  // namespace drumbench

// Medians, ratios and slopes with their intervals, and quantiles of a stream.

#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

namespace drumbench {

/// A value with its 95% interval.
struct Estimate {
  double median = 0.0;
  double low = 0.0;
  double high = 0.0;

  /// False when there were too few samples to tell the spread, and the bounds merely repeat the value.
  bool has_interval() const { return low < high; }
  bool contains(double value) const { return low <= value && value <= high; }
};

std::vector<double> logarithms(std::span<const double> samples);
std::vector<double> sorted(std::span<const double> samples);
double median_of_sorted(std::span<const double> samples);
double mean(std::span<const double> samples);

/// The unbiased estimate; needs two samples.
double variance(std::span<const double> samples);

/// A value without an interval.
inline Estimate exact(double value) {
  return {value, value, value};
}

/// The 97.5% quantile of Student's t distribution, for at least one degree of freedom.
double student_t(double degrees_of_freedom);

// The functions below want positive, finite samples, at least one, and throw std::invalid_argument otherwise.

/// From six samples on, the interval assumes nothing about their distribution. With two to five it assumes
/// log-normal noise. One sample gives no interval.
Estimate median_interval(std::span<const double> samples);

/// The median of numerators[i] / denominators[i], over as many repetitions as both have. Pairing cancels
/// noise that lasts longer than a round of repetitions.
Estimate paired_ratio(std::span<const double> numerators, std::span<const double> denominators);

/// The ratio between samples that were not taken side by side.
Estimate unpaired_ratio(std::span<const double> numerators, std::span<const double> denominators);

/// y = prefactor * x^slope.
struct PowerLaw {
  Estimate slope;
  double prefactor = 0.0;

  double at(double x) const;
};

/// Least squares on log-log axes. The slope's interval comes from the points' scatter about the line, so it
/// takes three points. Needs two different x.
PowerLaw fit_power_law(std::span<const double> x, std::span<const double> y);

/// Quantiles of any number of values that are not negative, to within 0.4%, in bounded memory.
class LogHistogram {
 public:
  void add(double value);
  /// The value that this fraction of them do not exceed, or 0 if there are none.
  double quantile(double fraction) const;

 private:
  /// By the leading bits of a double, which order as it does.
  std::map<std::uint64_t, std::uint64_t> counts_;
  std::uint64_t total_ = 0;
};

}  // namespace drumbench

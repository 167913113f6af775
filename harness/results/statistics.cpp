#include "harness/results/statistics.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>

namespace drumbench {
namespace {

constexpr double kTail = 0.025;

/// Below this, even the smallest and largest sample enclose the median less than 95% of the time.
constexpr std::size_t kFewestForRanks = 6;

/// The chance of exactly `heads` in `tosses` fair tosses.
double binomial(std::size_t heads, std::size_t tosses) {
  const auto log_factorial = [](std::size_t n) { return std::lgamma(static_cast<double>(n) + 1); };
  return std::exp(log_factorial(tosses) - log_factorial(heads) - log_factorial(tosses - heads) -
                  static_cast<double>(tosses) * std::log(2.0));
}

/// The sign test's interval. Whole ranks would cover up to 99%, so it lies between two neighbouring ranks, as
/// Hettmansperger and Sheather interpolate them.
Estimate rank_interval(std::span<const double> ascending) {
  const std::size_t n = ascending.size();
  std::size_t rank = 1;
  double tail = binomial(0, n);
  while (tail + binomial(rank, n) <= kTail) tail += binomial(rank++, n);

  const double share = (kTail - tail) / binomial(rank, n);
  const auto outside = static_cast<double>(rank);
  const double inside = static_cast<double>(n) - outside;
  const double inward = inside * share / (outside + (inside - outside) * share);
  return {median_of_sorted(ascending), std::lerp(ascending[rank - 1], ascending[rank], inward),
          std::lerp(ascending[n - rank], ascending[n - rank - 1], inward)};
}

Estimate log_normal_interval(std::span<const double> ascending) {
  const double median = median_of_sorted(ascending);
  if (ascending.front() == ascending.back()) return exact(median);
  const std::vector<double> logs = logarithms(ascending);
  const auto n = static_cast<double>(logs.size());
  const double reach = student_t(n - 1) * std::sqrt(variance(logs) / n);
  return {median, std::min(median, std::exp(mean(logs) - reach)),
          std::max(median, std::exp(mean(logs) + reach))};
}

/// With fewer samples on either side, ranks cannot reach 95%.
constexpr std::size_t kFewestOnEachSide = 5;

/// The Mann-Whitney interval: two order statistics of all the ratios between the two sides.
Estimate rank_interval(std::span<const double> ratios, double m, double n) {
  const double rank = (m * n - 1) / 2 - 1.959964 * std::sqrt(m * n * (m + n + 1) / 12);
  const auto outside = static_cast<std::size_t>(std::max(0.0, std::round(rank)));
  return {median_of_sorted(ratios), ratios[outside], ratios[ratios.size() - 1 - outside]};
}

/// Welch's interval, on logarithms.
Estimate log_normal_interval(double ratio, std::span<const double> top, std::span<const double> bottom) {
  const auto m = static_cast<double>(top.size());
  const auto n = static_cast<double>(bottom.size());
  const double a = variance(top) / m;
  const double b = variance(bottom) / n;
  if (a + b == 0.0) return exact(ratio);
  const double degrees_of_freedom = (a + b) * (a + b) / (a * a / (m - 1) + b * b / (n - 1));
  const double reach = student_t(degrees_of_freedom) * std::sqrt(a + b);
  const double centre = mean(top) - mean(bottom);
  return {ratio, std::min(ratio, std::exp(centre - reach)), std::max(ratio, std::exp(centre + reach))};
}

/// Leaves seven bits of the fraction.
constexpr int kDroppedBits = 45;

void require_positive(std::span<const double> samples) {
  const auto is_positive = [](double sample) { return sample > 0.0 && std::isfinite(sample); };
  if (samples.empty() || !std::all_of(samples.begin(), samples.end(), is_positive)) {
    throw std::invalid_argument("a statistic needs positive, finite samples");
  }
}

}  // namespace

std::vector<double> logarithms(std::span<const double> samples) {
  require_positive(samples);
  std::vector<double> logs(samples.begin(), samples.end());
  for (double& value : logs) value = std::log(value);
  return logs;
}

std::vector<double> sorted(std::span<const double> samples) {
  std::vector<double> copy(samples.begin(), samples.end());
  std::sort(copy.begin(), copy.end());
  return copy;
}

double median_of_sorted(std::span<const double> samples) {
  return (samples[(samples.size() - 1) / 2] + samples[samples.size() / 2]) / 2;
}

double mean(std::span<const double> samples) {
  return std::accumulate(samples.begin(), samples.end(), 0.0) / static_cast<double>(samples.size());
}

double variance(std::span<const double> samples) {
  const double centre = mean(samples);
  double sum = 0.0;
  for (const double sample : samples) sum += (sample - centre) * (sample - centre);
  return sum / static_cast<double>(samples.size() - 1);
}

double student_t(double degrees_of_freedom) {
  constexpr std::array kFewDegrees = {12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469};
  if (degrees_of_freedom < static_cast<double>(kFewDegrees.size())) {
    const auto below = static_cast<std::size_t>(std::max(degrees_of_freedom, 1.0));
    const double fraction = degrees_of_freedom - static_cast<double>(below);
    return kFewDegrees[below - 1] * std::pow(kFewDegrees[below] / kFewDegrees[below - 1], fraction);
  }
  // The Cornish-Fisher series around the normal quantile, good to 0.002 from here on.
  const double inverse = 1.0 / degrees_of_freedom;
  return 1.959964 + inverse * (2.372271 + inverse * (2.822499 + inverse * 2.555850));
}

Estimate median_interval(std::span<const double> samples) {
  require_positive(samples);
  const std::vector<double> ascending = sorted(samples);
  return samples.size() < kFewestForRanks ? log_normal_interval(ascending) : rank_interval(ascending);
}

Estimate paired_ratio(std::span<const double> numerators, std::span<const double> denominators) {
  require_positive(numerators);
  require_positive(denominators);
  std::vector<double> ratios(std::min(numerators.size(), denominators.size()));
  for (std::size_t i = 0; i < ratios.size(); ++i) ratios[i] = numerators[i] / denominators[i];
  return median_interval(ratios);
}

Estimate unpaired_ratio(std::span<const double> numerators, std::span<const double> denominators) {
  require_positive(numerators);
  require_positive(denominators);
  std::vector<double> ratios;
  for (const double top : numerators) {
    for (const double bottom : denominators) ratios.push_back(top / bottom);
  }
  std::sort(ratios.begin(), ratios.end());

  const std::size_t fewest = std::min(numerators.size(), denominators.size());
  if (fewest >= kFewestOnEachSide) {
    return rank_interval(ratios, static_cast<double>(numerators.size()),
                         static_cast<double>(denominators.size()));
  }
  const double ratio = median_of_sorted(ratios);
  if (fewest == 1) return exact(ratio);
  return log_normal_interval(ratio, logarithms(numerators), logarithms(denominators));
}

double PowerLaw::at(double x) const {
  return prefactor * std::pow(x, slope.median);
}

PowerLaw fit_power_law(std::span<const double> x, std::span<const double> y) {
  const std::vector<double> u = logarithms(x);
  const std::vector<double> v = logarithms(y);
  const auto [least, most] = std::minmax_element(u.begin(), u.end());
  if (u.size() != v.size() || *least == *most) {
    throw std::invalid_argument("a slope needs one value per size, and two different sizes");
  }
  const double u_mean = mean(u);
  const double v_mean = mean(v);
  const auto n = static_cast<double>(u.size());
  const double spread = variance(u) * (n - 1);

  double slope = 0.0;
  for (std::size_t i = 0; i < u.size(); ++i) slope += (u[i] - u_mean) * (v[i] - v_mean) / spread;
  const double intercept = v_mean - slope * u_mean;

  double scatter = 0.0;
  for (std::size_t i = 0; i < u.size(); ++i) scatter += std::pow(v[i] - intercept - slope * u[i], 2);
  const double reach = n > 2 ? student_t(n - 2) * std::sqrt(scatter / (n - 2) / spread) : 0.0;
  return {{slope, slope - reach, slope + reach}, std::exp(intercept)};
}

void LogHistogram::add(double value) {
  const double bounded = std::min(std::abs(value), std::numeric_limits<double>::max() / 2);
  // Rounding to the nearest keeps 0 and other round values exact.
  ++counts_[((std::bit_cast<std::uint64_t>(bounded) >> (kDroppedBits - 1)) + 1) >> 1];
  ++total_;
}

double LogHistogram::quantile(double fraction) const {
  std::uint64_t seen = 0;
  for (const auto& [bin, count] : counts_) {
    seen += count;
    if (static_cast<double>(seen) >= fraction * static_cast<double>(total_)) {
      return std::bit_cast<double>(bin << kDroppedBits);
    }
  }
  return 0;
}

}  // namespace drumbench

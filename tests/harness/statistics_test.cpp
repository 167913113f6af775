#include "harness/results/statistics.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <vector>

namespace drumbench {
namespace {

using Samples = std::vector<double>;

/// Synthetic timings whose true median is known.
class Noise {
 public:
  double log_normal() { return std::exp(0.05 * normal_(random_)); }

  /// Skewed as real timings are: seldom much faster than the median of 1, at times several times slower.
  double spiky() {
    const double deviate = normal_(random_);
    return std::exp(deviate < 0 ? 0.02 * deviate : 0.02 * deviate + 0.1 * std::pow(deviate, 3));
  }

  Samples draw(std::size_t count, double median, bool with_spikes) {
    Samples samples(count);
    for (double& sample : samples) sample = median * (with_spikes ? spiky() : log_normal());
    return samples;
  }

 private:
  std::mt19937_64 random_{7};
  std::normal_distribution<double> normal_;
};

template <class Experiment>
double coverage(double truth, const Experiment& experiment) {
  constexpr int kTrials = 4000;
  int covered = 0;
  for (int trial = 0; trial < kTrials; ++trial) covered += experiment().contains(truth) ? 1 : 0;
  return static_cast<double>(covered) / kTrials;
}

TEST(Coverage, OfTheMedian) {
  Noise noise;
  for (const std::size_t count : {2, 3, 5, 6, 7, 8, 11, 20, 41}) {
    const auto experiment = [&] { return median_interval(noise.draw(count, 20, count >= 6)); };
    EXPECT_NEAR(coverage(20, experiment), 0.95, 0.015) << count << " samples";
  }
}

TEST(Coverage, OfAPairedRatioOnADriftingMachine) {
  Noise noise;
  for (const std::size_t count : {3, 6, 11, 31}) {
    const auto experiment = [&] {
      Samples top = noise.draw(count, 30, count >= 6);
      Samples bottom = noise.draw(count, 20, count >= 6);
      for (std::size_t round = 0; round < count; ++round) {
        const double drift = std::pow(noise.log_normal(), 10);
        top[round] *= drift;
        bottom[round] *= drift;
      }
      return paired_ratio(top, bottom);
    };
    EXPECT_NEAR(coverage(1.5, experiment), 0.95, 0.015) << count << " rounds";
  }
}

TEST(Coverage, OfAnUnpairedRatio) {
  Noise noise;
  for (const std::size_t count : {3, 4, 5, 7, 15}) {
    const auto experiment = [&] {
      const Samples top = noise.draw(count, 30, count >= 5);
      return unpaired_ratio(top, noise.draw(count + 2, 20, count >= 5));
    };
    EXPECT_NEAR(coverage(1.5, experiment), 0.95, 0.02) << count << " samples";
  }
}

TEST(Coverage, OfASlope) {
  Noise noise;
  const Samples sizes = {1000, 2522, 5058, 7599, 10014, 12651};
  const auto experiment = [&] {
    Samples times;
    for (const double size : sizes) times.push_back(std::pow(size, 1.1) * noise.log_normal());
    return fit_power_law(sizes, times).slope;
  };
  EXPECT_NEAR(coverage(1.1, experiment), 0.95, 0.015);
}

TEST(Statistics, PairingCancelsADriftThatHidesTheRatioOtherwise) {
  const Samples bottom = {10, 20, 30, 40, 50, 60, 70};
  Samples top = bottom;
  for (double& sample : top) sample *= 1.02;
  EXPECT_NEAR(paired_ratio(top, bottom).low, 1.02, 1e-12);
  EXPECT_TRUE(unpaired_ratio(top, bottom).contains(1));
}

TEST(Statistics, TooFewSamplesGiveNoInterval) {
  EXPECT_FALSE(median_interval(Samples{3}).has_interval());
  EXPECT_FALSE(unpaired_ratio(Samples{3}, Samples{1, 2}).has_interval());
  const PowerLaw law = fit_power_law(Samples{1, 10}, Samples{3, 300});
  EXPECT_FALSE(law.slope.has_interval());
  EXPECT_NEAR(law.at(100), 30'000, 1e-6);
}

TEST(Statistics, RefusesWhatIsNoTiming) {
  EXPECT_THROW(median_interval(Samples{}), std::invalid_argument);
  EXPECT_THROW(median_interval(Samples{1, 0}), std::invalid_argument);
  EXPECT_THROW(paired_ratio(Samples{1}, Samples{std::nan("")}), std::invalid_argument);
  EXPECT_THROW(fit_power_law(Samples{5, 5}, Samples{1, 2}), std::invalid_argument);
}

TEST(Statistics, StudentsTMatchesTheTables) {
  EXPECT_NEAR(student_t(1), 12.706, 0.002);
  EXPECT_NEAR(student_t(6), 2.447, 0.002);
  EXPECT_NEAR(student_t(10), 2.228, 0.002);
  EXPECT_NEAR(student_t(30), 2.042, 0.002);
}

}  // namespace
}  // namespace drumbench

#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

namespace drumbench::detail::fast {

/// Chooses how long epochs last. A long one spreads the cost of starting it, but its forecasts are vaguer, so
/// more pairs are watched and more bodies stray. The sum is least about where the two costs are equal.
///
/// Costs are counted, in rough nanoseconds, and never timed, so that a replay always does the same work.
class Pace {
 public:
  static constexpr float kFirstHorizon = 12.0F;

  Pace(int dimension, bool of_spheres)
      : dimension_(dimension), balance_(of_spheres ? kSphereBalance : kBalance) {}

  /// `needless` pairs were judged only because their hulls reach ahead in time.
  void start_epoch(std::size_t slots, std::size_t touching, std::size_t needless) {
    total_ += running_cost_ - reported_;
    starting_cost_ = kEpochCost + dimension_ * (kSlotCost * slots + kJudgeCost * touching);
    running_cost_ = dimension_ * kJudgeCost * needless;
    total_ += starting_cost_;
    reported_ = 0.0;
    pairs_per_slot_ = touching / (slots + 1.0);
  }

  void count_scan(std::size_t slots, std::size_t suspects) {
    total_ += dimension_ * (kScanCost * slots + kSuspectCost * suspects);
  }
  void count_sort(std::size_t slots) { total_ += kSortCost * slots; }
  /// Pairs that ended only to begin again.
  void count_churn(std::size_t pairs) { total_ += kChurnCost * pairs; }
  void count_watched(std::size_t gaps, std::size_t whole) {
    running_cost_ += kGapCost * gaps + dimension_ * kWholeCost * whole;
  }
  void count_repairs(std::size_t strays) { running_cost_ += kRepairCost * strays; }
  void count_searches(std::size_t nodes, std::size_t neighbours) {
    running_cost_ += kNodeCost * nodes + kNeighbourCost * neighbours;
  }

  /// All that has been spent since the last call.
  double take_cost() {
    return std::exchange(total_, 0.0) + running_cost_ - std::exchange(reported_, running_cost_);
  }
  double pairs_per_slot() const { return pairs_per_slot_; }

  /// The forecasts have gone so wrong that the epoch should end early.
  bool overspent() const { return running_cost_ > 2.5 * balance_ * starting_cost_; }

  float next_horizon(float steps_lasted) const {
    const double factor = std::clamp(std::sqrt(balance_ * starting_cost_ / (running_cost_ + 1.0)), 0.5, 4.0);
    return static_cast<float>(std::clamp(std::round(steps_lasted * factor), kShortest, kLongest));
  }

 private:
  static constexpr double kShortest = 2.0;
  static constexpr double kLongest = 1024.0;
  /// The running cost aimed at, over the starting cost. Some of it does not shrink with the epoch.
  static constexpr double kBalance = 2.0;
  /// Spheres that touch are nearly all watched, however short the epoch.
  static constexpr double kSphereBalance = 10.0;
  static constexpr double kEpochCost = 600.0;
  static constexpr double kSortCost = 25.0;
  static constexpr double kChurnCost = 15.0;
  static constexpr double kGapCost = 0.8;
  static constexpr double kRepairCost = 200.0;
  static constexpr double kNodeCost = 8.0;
  static constexpr double kNeighbourCost = 12.0;
  // These are per dimension.
  static constexpr double kScanCost = 0.45;
  static constexpr double kSuspectCost = 4.0;
  static constexpr double kSlotCost = 15.0;
  static constexpr double kJudgeCost = 2.5;
  static constexpr double kWholeCost = 0.6;

  double dimension_;
  double balance_;
  double starting_cost_ = 0.0;
  double running_cost_ = 0.0;
  /// The part of the running cost that take_cost() has given out.
  double reported_ = 0.0;
  double total_ = 0.0;
  double pairs_per_slot_ = 0.0;
};

}  // namespace drumbench::detail::fast

#pragma once

#include <algorithm>
#include <limits>

#include "kernels/fast/motion_probe.hpp"

namespace drumbench::detail::fast {

enum class Method { kForecasts, kVerlet, kGrid };

/// Chooses among the methods, from what each has cost. A switch costs more than a search from scratch, so it
/// waits until the method in use has wasted that much, and longer after each switch in vain. All costs are
/// per slot.
class Governor {
 public:
  /// The grid has no threads, so it is of no use to a search that has.
  explicit Governor(bool has_grid) : has_grid_(has_grid) {}

  struct Expected {
    double switching = 0.0;
    /// These are per step: a Verlet list at its best skin, one that is always rebuilt, and the grid.
    double verlet = 0.0;
    double slowest_verlet = 0.0;
    double grid = 0.0;
  };

  void expect(const Expected& costs) {
    expected_ = costs;
    correction_ = std::max(1.0, correction_ * kFading);
  }

  Method best_plain_method() const {
    return has_grid_ && grid_step() < verlet_step() ? Method::kGrid : Method::kVerlet;
  }

  /// After a step: the method for the next one.
  Method next(Method method, double cost, Motion motion) {
    spent_ += cost;
    steps_ += 1;
    if (method == Method::kForecasts) return has_overspent(cost) ? best_plain_method() : method;
    if (method == Method::kGrid) grid_step_ = cost;
    const Method other = method == Method::kGrid ? Method::kVerlet : Method::kGrid;
    const double rival = other == Method::kGrid ? grid_step() : verlet_step();
    const double best = has_grid_ ? std::min(rival, forecast_step_) : forecast_step_;
    waste(cost, cost - kBenefitOfDoubt * best);
    if (waste_ > expected_.switching && spent_ > steps_ * best) {
      if (method == Method::kVerlet)
        correction_ = std::clamp(wasting_ / wasting_steps_ / expected_.verlet, 1.0, 100.0);
      return best == forecast_step_ ? Method::kForecasts : other;
    }
    was_rough_ |= motion == Motion::kRough;
    smooth_spent_ = motion == Motion::kSmooth ? smooth_spent_ + cost : 0.0;
    const double patience = (was_rough_ ? 0.5 : kPatienceWithoutCause) * patience_;
    return smooth_spent_ > patience * expected_.switching ? Method::kForecasts : method;
  }

  /// Forecasts that gave up have no cost to go back to.
  void leave(Method method, bool gave_up) {
    if (method == Method::kForecasts) {
      forecast_step_ = gave_up || wasting_steps_ == 0 ? kUnknown : wasting_ / wasting_steps_;
      if (saved_ < expected_.switching) patience_ *= 2;
      was_rough_ = false;
    }
    waste_ = wasting_ = wasting_steps_ = spent_ = steps_ = saved_ = smooth_spent_ = 0.0;
  }

 private:
  static constexpr double kUnknown = std::numeric_limits<double>::infinity();
  /// The costs are rough, so the method in use is kept unless it seems worse by this factor.
  static constexpr double kBenefitOfDoubt = 1.1;
  static constexpr double kFading = 0.98;
  static constexpr double kMostPatienceWithForecasts = 2.0;
  /// Forecasts that failed although the motion was smooth will probably fail again.
  static constexpr double kPatienceWithoutCause = 12.0;

  double verlet_step() const { return std::min(correction_ * expected_.verlet, expected_.slowest_verlet); }
  double grid_step() const { return grid_step_ == kUnknown ? expected_.grid : grid_step_; }

  bool has_overspent(double cost) {
    const double plain = best_plain_method() == Method::kGrid ? grid_step() : verlet_step();
    const double loss = cost - kBenefitOfDoubt * plain;
    waste(cost, loss);
    saved_ -= loss;
    if (saved_ > 2 * expected_.switching) patience_ = 1;
    return waste_ > std::min(patience_, kMostPatienceWithForecasts) * expected_.switching;
  }

  void waste(double cost, double loss) {
    waste_ = std::max(0.0, waste_ + loss);
    wasting_ = waste_ > 0 ? wasting_ + cost : 0.0;
    wasting_steps_ = waste_ > 0 ? wasting_steps_ + 1 : 0.0;
  }

  bool has_grid_;
  Expected expected_;
  /// What the Verlet list really cost, over what was expected.
  double correction_ = 1.0;
  /// What these two cost when they were last used.
  double grid_step_ = kUnknown;
  double forecast_step_ = kUnknown;
  double patience_ = 1.0;
  /// Since forecasts were last used.
  bool was_rough_ = true;

  // These are about the method in use.
  double spent_ = 0.0;
  double steps_ = 0.0;
  double saved_ = 0.0;
  double smooth_spent_ = 0.0;
  /// What it has lost since it was last ahead, and what those steps cost.
  double waste_ = 0.0;
  double wasting_ = 0.0;
  double wasting_steps_ = 0.0;
};

}  // namespace drumbench::detail::fast

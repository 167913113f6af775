#pragma once

#include <algorithm>
#include <limits>

#include "kernels/fast/motion_probe.hpp"

namespace drumbench::detail::fast {

/// Decides between forecasts and a Verlet list, from what each has cost. A switch costs more than a search
/// from scratch, so it waits until the method in use has wasted that much, and longer after each switch in
/// vain. All costs are per slot.
class Governor {
 public:
  /// What a search from scratch, and a step of a well-tuned Verlet list, are expected to cost.
  void expect(double search, double verlet_step) {
    switch_cost_ = 1.5 * search;
    verlet_step_ = verlet_step;
  }

  /// After a step with forecasts: whether to drop them.
  bool has_overspent(double cost) {
    const double loss = cost - kBenefitOfDoubt * correction_ * verlet_step_;
    spend(cost, loss);
    saved_ -= loss;
    if (saved_ > 2 * switch_cost_) patience_ = 1;
    return waste_ > std::min(patience_, kMostPatienceWithForecasts) * switch_cost_;
  }

  /// After a step with the Verlet list: whether to try forecasts again.
  bool should_retry(double cost, Motion motion) {
    spend(cost, cost - kBenefitOfDoubt * forecast_step_);
    const bool was_worse = waste_ > switch_cost_ && spent_ > steps_ * forecast_step_ + switch_cost_;
    if (was_worse) correction_ = std::min(spent_ / steps_ / verlet_step_, 8.0);
    was_rough_ |= motion == Motion::kRough;
    smooth_spent_ = motion == Motion::kSmooth ? smooth_spent_ + cost : 0.0;
    return was_worse || smooth_spent_ > (was_rough_ ? 0.5 : kPatienceWithoutCause) * patience_ * switch_cost_;
  }

  /// Forecasts that gave up have no cost to go back to.
  void leave_forecasts(bool gave_up) {
    forecast_step_ =
        gave_up || wasting_steps_ == 0 ? std::numeric_limits<double>::infinity() : wasting_ / wasting_steps_;
    if (saved_ < switch_cost_) patience_ *= kBackOff;
    start_afresh();
  }

  void start_afresh() {
    waste_ = wasting_ = wasting_steps_ = spent_ = steps_ = saved_ = smooth_spent_ = 0.0;
    was_rough_ = false;
  }

 private:
  /// The costs are rough, so the method in use is kept unless it seems worse by this factor.
  static constexpr double kBenefitOfDoubt = 1.1;
  static constexpr double kBackOff = 2.0;
  static constexpr double kMostPatienceWithForecasts = 2.0;
  /// Forecasts that failed although the motion was smooth will probably fail again.
  static constexpr double kPatienceWithoutCause = 12.0;

  void spend(double cost, double loss) {
    spent_ += cost;
    steps_ += 1;
    waste_ = std::max(0.0, waste_ + loss);
    wasting_ = waste_ > 0 ? wasting_ + cost : 0.0;
    wasting_steps_ = waste_ > 0 ? wasting_steps_ + 1 : 0.0;
  }

  double switch_cost_ = 0.0;
  double verlet_step_ = 0.0;
  /// What the Verlet list really cost, over what was expected.
  double correction_ = 1.0;
  /// What forecasts cost when they were last dropped.
  double forecast_step_ = 0.0;
  double patience_ = 1.0;

  // These are about the method in use.
  double spent_ = 0.0;
  double steps_ = 0.0;
  double saved_ = 0.0;
  double smooth_spent_ = 0.0;
  bool was_rough_ = false;
  /// What it has lost since it was last ahead, and what those steps cost.
  double waste_ = 0.0;
  double wasting_ = 0.0;
  double wasting_steps_ = 0.0;
};

}  // namespace drumbench::detail::fast

#include "harness/measure/tuning.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include "harness/replay/catalog.hpp"
#include "harness/replay/replay.hpp"
#include "harness/system/clocks.hpp"

namespace drumbench {
namespace {

/// A time this much above the best is no noise.
constexpr double kClearlySlower = 1.2;
constexpr int kFinalRounds = 3;
/// The finals get only as many rounds as fit into this time.
constexpr double kFinalSeconds = 1.5;
/// Timings this long have little noise.
constexpr double kLongReplaySeconds = 1.0;
constexpr double kUntimed = std::numeric_limits<double>::infinity();

class StepTimer final : public ReplayHooks {
 public:
  void before_update(const Step& /*step*/) override { watch_.lap(); }
  void after_contacts(const Step& step) override { seconds_ += step.frame > 0 ? watch_.lap() : 0.0; }
  double seconds() const { return seconds_; }

 private:
  Stopwatch watch_;
  double seconds_ = 0.0;
};

struct Trial {
  double value;
  double seconds;

  bool operator<(const Trial& other) const { return seconds < other.seconds; }
};

Trial scan(const KernelOption::Tuning& tuning, const std::function<double(double)>& seconds_with) {
  Trial best{tuning.first, seconds_with(tuning.first)};
  for (const double factor : {0.5, 2.0}) {
    for (double value = tuning.first * factor; value >= tuning.least && value <= tuning.most;) {
      const Trial trial{value, seconds_with(value)};
      if (trial.seconds > (best.seconds > kLongReplaySeconds ? 1.0 : kClearlySlower) * best.seconds) break;
      best = std::min(best, trial);
      value *= factor;
    }
  }
  return best;
}

}  // namespace

double best_value(const KernelOption::Tuning& tuning, const std::function<double(double)>& seconds_with) {
  const Trial best = scan(tuning, seconds_with);
  std::array finalists = {Trial{best.value, kUntimed}, Trial{best.value / std::numbers::sqrt2, kUntimed},
                          Trial{best.value * std::numbers::sqrt2, kUntimed}};
  for (int round = 0; round < kFinalRounds; ++round) {
    if ((round + 1) * best.seconds * static_cast<double>(finalists.size()) > kFinalSeconds) break;
    for (Trial& trial : finalists) trial.seconds = std::min(trial.seconds, seconds_with(trial.value));
  }
  return std::min_element(finalists.begin(), finalists.end())->value;
}

KernelSettings tuned_settings(const FrameStore& store, const KernelName& name, KernelSettings settings,
                              double most_seconds) {
  Stopwatch watch;
  double spent = 0.0;
  for (const KernelOption& option : traits_of(name).options) {
    if (!option.tuning || settings.values.contains(option.name)) continue;
    double& value = settings.values[std::string(option.name)];
    try {
      value = best_value(*option.tuning, [&](double trial) {
        if ((spent += watch.lap()) > most_seconds) return kUntimed;
        value = trial;
        StepTimer timer;
        replay(store, *make_adapter(name.text(), store, settings), timer);
        return timer.seconds();
      });
    } catch (const Declined&) {
      value = option.usual;  // Verification comes next, and gives the reason.
    } catch (const std::bad_alloc&) {
      value = option.usual;
    }
  }
  return settings;
}

}  // namespace drumbench

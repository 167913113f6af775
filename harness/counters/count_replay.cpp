#include "harness/counters/count_replay.hpp"

#include <algorithm>

#include "harness/replay/replay.hpp"
#include "harness/system/machine.hpp"

namespace drumbench::counters {
namespace {

/// Enough steps to judge a kernel by, where each costs an eviction.
std::size_t cold_steps(bool amortised) {
  return amortised ? 128 : 32;
}

struct WindowEnded {};

class WindowHooks final : public ReplayHooks {
 public:
  WindowHooks(Meter& meter, const KernelAdapter& kernel, std::size_t slots, const Window& window,
              const Job& job)
      : meter_(meter),
        kernel_(kernel),
        slots_(slots),
        window_(window),
        may_shorten_(!job.window),
        evictor_(job.source == kTraced ? 0 : job.evict_bytes, job.settings.threads) {
    window_.box_steps = 0;
    window_.instruction_set = instruction_set_name();
  }

  void before_update(const Step& step) override {
    if (step.frame == window_.warm_up_from) meter_.warm_up();
    if (step.frame == 0 || step.frame == window_.warm_up_from || step.frame == window_.first_step) {
      stage_start_ = meter_.effort(slots_);
    }
    if (step.frame >= window_.warm_up_from) meter_.loaded(std::as_bytes(step.bounds), kernel_);
    if (step.frame >= window_.first_step) meter_.begin();
  }

  void between_phases(const Step& step) override {
    if (step.frame < window_.first_step) return;
    meter_.end(0);
    meter_.begin();
  }

  void after_contacts(const Step& step) override {
    if (step.frame >= window_.first_step) {
      meter_.end(1);
      window_.box_steps += static_cast<double>(step.boxes);
    }
    if (may_shorten_ && meter_.effort(slots_) - stage_start_ > 1) window_ = cut_after(window_, step.frame);
    if (step.frame + 1 == window_.first_step + window_.steps) throw WindowEnded();
    // Only the counted steps need a cold cache. The next frame is loaded after this, as in the timings.
    if (step.frame + 1 >= window_.first_step) evictor_.evict();
  }

  const Window& window() const { return window_; }

 private:
  Meter& meter_;
  const KernelAdapter& kernel_;
  std::size_t slots_;
  Window window_;
  bool may_shorten_;
  /// A trace empties its model without one.
  Evictor evictor_;
  double stage_start_ = 0;
};

Window choose_window(const Job& job, const ChildKernel& kernel, const FrameStore& store) {
  if (job.window) return *job.window;
  const bool amortised = kernel.traits().amortised;
  if (job.source != kSimulated && job.source != kTraced)
    return hardware_window(store.frames(), amortised, job.evict_bytes);
  return simulated_window(store.frames(), store.slots(), amortised, job.evict_bytes > 0);
}

}  // namespace

Window hardware_window(std::size_t frames, bool amortised, std::size_t evict_bytes) {
  if (frames < 2) throw CounterError("there is no step after the first build");
  // A few seconds of reading.
  constexpr std::size_t kMostEvicted = std::size_t{32} << 30;
  const std::size_t steps =
      std::max(kMostEvicted / std::max<std::size_t>(evict_bytes, 1), cold_steps(amortised));
  if (steps >= frames - 1) return {.warm_up_from = 1, .first_step = 1, .steps = frames - 1};
  const std::size_t first = std::clamp<std::size_t>(frames / 5, 1, frames - steps);
  return {.warm_up_from = first, .first_step = first, .steps = steps};
}

Window simulated_window(std::size_t frames, std::size_t boxes, bool amortised, bool cold) {
  const auto steps_for = [&](std::size_t box_steps, std::size_t least, std::size_t most) {
    return std::clamp(box_steps / std::max<std::size_t>(boxes, 1), least, most);
  };
  Window window = hardware_window(frames, amortised, 0);
  // Just after a build no box has used up its margin, and steps are unusually cheap.
  window.first_step = std::clamp<std::size_t>(frames / 5, 1, steps_for(2'600'000, 8, 200));
  window.warm_up_from =
      window.first_step - std::min(window.first_step, cold ? 4 : steps_for(100'000, 4, 100));
  std::size_t steps = amortised ? steps_for(6'500'000, 64, 512) : steps_for(820'000, 8, 400);
  // Simulating an eviction costs more than most steps do.
  if (cold) steps = std::min(steps, cold_steps(amortised));
  window.steps = std::min(steps, frames - window.first_step);
  return window;
}

Window cut_after(Window window, std::size_t frame) {
  const std::size_t next = frame + 1;
  if (next < window.warm_up_from) {
    window.first_step -= window.warm_up_from - next;
    window.warm_up_from = next;
  } else if (frame >= window.warm_up_from && next < window.first_step) {
    window.first_step = next;
  } else if (frame >= window.first_step && next < window.first_step + window.steps) {
    window.steps = next - window.first_step;
  } else {
    return window;
  }
  window.shortened = true;
  return window;
}

Window count_replay(const Job& job, ChildKernel& kernel, const FrameStore& store, Meter& meter) {
  const auto adapter = kernel.make(store);
  WindowHooks hooks(meter, *adapter, store.slots(), choose_window(job, kernel, store), job);
  try {
    replay(store, *adapter, hooks);
  } catch (const WindowEnded&) {
    if (hooks.window().box_steps == 0) throw CounterError("the counted steps have no boxes");
    return hooks.window();
  }
  throw CounterError("the frames end before the window does");
}

}  // namespace drumbench::counters

#include "harness/counters/count_replay.hpp"

#include <algorithm>
#include <ctime>

#include "harness/replay/replay.hpp"

namespace drumbench::counters {

Window whole_window(std::size_t frames) {
  if (frames < 2) throw CounterError("there is no step after the first build");
  return {.warm_up_from = 1, .first_step = 1, .steps = frames - 1};
}

Window simulated_window(std::size_t frames, std::size_t boxes, bool amortised, bool cold) {
  const auto steps_for = [&](std::size_t box_steps, std::size_t least, std::size_t most) {
    return std::clamp(box_steps / std::max<std::size_t>(boxes, 1), least, most);
  };
  Window window = whole_window(frames);
  // Just after a build no box has used up its margin, and steps are unusually cheap.
  window.first_step = std::clamp<std::size_t>(frames / 5, 1, steps_for(2'600'000, 8, 200));
  window.warm_up_from =
      window.first_step - std::min(window.first_step, cold ? 4 : steps_for(100'000, 4, 100));
  std::size_t steps = amortised ? steps_for(6'500'000, 64, 512) : steps_for(820'000, 8, 400);
  // Simulating an eviction costs more than most steps do.
  if (cold) steps = std::min<std::size_t>(steps, amortised ? 128 : 32);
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

namespace {

/// CPU time for each of fast-forwarding, warming up and counting. Only very slow kernels reach it.
constexpr std::clock_t kStageLimit = 20 * CLOCKS_PER_SEC;

struct WindowEnded {};

class WindowHooks final : public ReplayHooks {
 public:
  WindowHooks(Meter& meter, const Window& window, bool may_shorten)
      : meter_(meter), window_(window), may_shorten_(may_shorten) {
    window_.box_steps = 0;
  }

  void before_update(const Step& step) override {
    if (step.frame == window_.warm_up_from) meter_.warm_up();
    if (step.frame == window_.warm_up_from || step.frame == window_.first_step) stage_start_ = std::clock();
    if (step.frame >= window_.warm_up_from) meter_.loaded(step.bounds);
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
    if (std::clock() - stage_start_ > kStageLimit && may_shorten_) window_ = cut_after(window_, step.frame);
    if (step.frame + 1 == window_.first_step + window_.steps) throw WindowEnded();
  }

  const Window& window() const { return window_; }

 private:
  Meter& meter_;
  Window window_;
  bool may_shorten_;
  std::clock_t stage_start_ = std::clock();
};

Window choose_window(const Job& job, const ChildKernel& kernel, const FrameStore& store) {
  if (job.window) return *job.window;
  if (job.source != kSimulated) return whole_window(store.frames());
  const bool amortised = kernel.traits().amortised;
  return simulated_window(store.frames(), store.slots(), amortised, job.evict_bytes > 0);
}

}  // namespace

Window count_replay(const Job& job, ChildKernel& kernel, const FrameStore& store, Meter& meter) {
  WindowHooks hooks(meter, choose_window(job, kernel, store), !job.window);
  const auto adapter = kernel.make(store.dimension());
  try {
    replay(store, *adapter, hooks, {.evict_bytes = job.evict_bytes, .evict_threads = job.settings.threads});
  } catch (const WindowEnded&) {
    if (hooks.window().box_steps == 0) throw CounterError("the counted steps have no boxes");
    return hooks.window();
  }
  throw CounterError("the frames end before the window does");
}

}  // namespace drumbench::counters

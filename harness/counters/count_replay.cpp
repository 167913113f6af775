// Which steps a pass counts, and the replay that shows them to its meter.
#include "harness/counters/pass.hpp"

#include "harness/system/machine.hpp"

#ifdef __GLIBC__
#include <malloc.h>

#include <future>
#endif

namespace drumbench::counters {
namespace {

/// Enough steps to judge a kernel by, where each costs an eviction.
std::size_t cold_steps(bool amortised) {
  return amortised ? 128 : 32;
}

bool is_modelled(const Job& job) {
  return job.source == kSimulated || job.source == kTraced;
}

Window choose_window(const Job& job, const ChildKernel& kernel, const FrameStore& store) {
  if (job.window) return *job.window;
  const bool amortised = kernel.traits().amortised;
  if (!is_modelled(job)) return hardware_window(store.frames(), amortised, job.evict_bytes);
  return simulated_window(store.frames(), store.slots(), amortised, job.evict_bytes > 0);
}

Window replay_window(const Job& job, KernelAdapter& kernel, const FrameStore& store, Window window,
                     const Evictor& evictor, Meter& meter) {
  double stage_start = 0;
  for (FrameCursor cursor(store); cursor.next();) {
    const std::size_t frame = cursor.frame();
    const bool counts = frame >= window.first_step;
    kernel.set_cell(cursor.cell());
    if (frame == window.warm_up_from) meter.warm_up();
    if (frame == 0 || frame == window.warm_up_from || frame == window.first_step)
      stage_start = meter.effort(store.slots());
    if (frame >= window.warm_up_from) meter.loaded(std::as_bytes(cursor.bounds()), kernel);
    if (counts) meter.begin();
    kernel.update(cursor.bounds());
    if (counts) meter.end(0);
    if (counts) meter.begin();
    kernel.contacts();
    if (counts) meter.end(1);
    if (counts) window.box_steps += static_cast<double>(cursor.boxes());
    if (!job.window && meter.effort(store.slots()) - stage_start > 1) window = cut_after(window, frame);
    if (frame + 1 == window.first_step + window.steps) {
      if (window.box_steps == 0) throw CounterError("the counted steps have no boxes");
      return window;
    }
    // Only the counted steps need a cold cache. The next frame is loaded after this, as in the timings.
    if (frame + 1 >= window.first_step) evictor.evict();
  }
  throw CounterError("the frames end before the window does");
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
  Window window = choose_window(job, kernel, store);
  window.box_steps = 0;
  window.instruction_set = instruction_set_name();
  // A trace empties its model without one.
  const Evictor evictor(job.source == kTraced ? 0 : job.evict_bytes, job.settings.threads);
  const auto replay = [&] { return replay_window(job, *adapter, store, window, evictor, meter); };
#ifdef __GLIBC__
  // A model's misses depend on how the arrays lie to each other. A new thread gets an empty heap, so they lie
  // alike in every pass, with or without Valgrind. A plug-in stays on the thread that made it.
  if (is_modelled(job)) mallopt(M_MMAP_THRESHOLD, 32 << 20);
  if (is_modelled(job) && !kernel.is_plugin()) return std::async(std::launch::async, replay).get();
#endif
  return replay();
}

}  // namespace drumbench::counters

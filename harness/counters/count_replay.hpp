#pragma once

#include <cstddef>
#include <string_view>

#include "harness/counters/counts.hpp"
#include "harness/counters/pass.hpp"
#include "harness/replay/child_process.hpp"
#include "harness/replay/frame_store.hpp"

namespace drumbench::counters {

/// Every step after the first build, as in the timings, unless evicting `evict_bytes` before each would take
/// too long. Throws CounterError if there is no such step.
Window hardware_window(std::size_t frames, bool amortised, std::size_t evict_bytes);

/// A part that is affordable under Callgrind or a trace. Variants of one kernel get the same steps.
Window simulated_window(std::size_t frames, std::size_t boxes, bool amortised, bool cold);

/// The window that a slow kernel must make do with, once the stage that `frame` is in has run out of time.
Window cut_after(Window window, std::size_t frame);

inline constexpr std::array<std::string_view, 2> kPhaseNames = {"update", "contacts"};

/// Replays the frame store into the job's kernel, and returns the window that the meter saw.
Window count_replay(const Job& job, ChildKernel& kernel, const FrameStore& store, Meter& meter);

}  // namespace drumbench::counters

#pragma once

#include <functional>

#include "harness/replay/catalog.hpp"
#include "harness/replay/frame_store.hpp"

namespace drumbench {

/// The value for which `seconds_with` is least. It halves and doubles the value until the time clearly rises.
/// Then, unless replays are long, the best value races its neighbours a few times, so that one lucky timing
/// does not decide.
double best_value(const KernelOption::Tuning& tuning, const std::function<double(double)>& seconds_with);

/// `settings`, with the fastest value for these frames of each tuned option that it lacks. No trial
/// starts after `most_seconds`.
KernelSettings tuned_settings(const FrameStore& store, const KernelName& name, KernelSettings settings,
                              double most_seconds);

}  // namespace drumbench

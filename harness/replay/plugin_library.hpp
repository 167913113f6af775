// Loading a plug-in, and watching its calls. Only child processes do this.
#pragma once

#include <atomic>
#include <csignal>
#include <cstdint>
#include <exception>
#include <stdexcept>
#include <string>

#include "drumbench/plugin.h"
#include "harness/replay/plugins.hpp"

namespace drumbench {

/// A plug-in cannot be used, or cannot go on. The message completes "the plug-in my.so ...".
struct PluginFailed : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// How far a plug-in has come. A signal handler reads it, and so does the parent of a process that died.
class CallState {
 public:
  enum class Call : std::uint32_t { none, load, create, update, find_pairs, bytes, destroy, unload };

  void enter(Call call) {
    if (call == Call::update) increment(frames_begun_);
    call_.store(call, std::memory_order_relaxed);
    increment(crossings_);
  }

  void leave() { increment(crossings_); }

  /// Calls entered plus calls left, so it is odd while the plug-in has control.
  std::uint64_t crossings() const { return crossings_.load(std::memory_order_relaxed); }
  bool is_inside() const { return crossings() % 2 == 1; }

  /// " in find_pairs of frame 3", " after create", or nothing before the first call.
  std::string text() const { return phrase(is_inside()); }
  /// The same, but "in" also when that call has returned.
  std::string last_call() const { return phrase(true); }

 private:
  std::string phrase(bool inside) const;

  /// There is one writer, and a locked instruction would show in the timings.
  static void increment(std::atomic<std::uint64_t>& count) {
    count.store(count.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed);
  }

  std::atomic<std::uint64_t> crossings_ = 0;
  std::atomic<std::uint64_t> frames_begun_ = 0;
  std::atomic<Call> call_ = Call::none;
};

/// Runs code of a plug-in and returns its value. An exception from there becomes PluginFailed, so that it is
/// never taken for one of ours.
template <class Action>
auto guarded_call(CallState& call_state, CallState::Call call, const Action& action) {
  call_state.enter(call);
  try {
    const auto value = action();
    call_state.leave();
    return value;
  } catch (const std::exception& error) {
    throw PluginFailed("let an exception escape" + call_state.text() + ": " + error.what());
  } catch (...) {
    throw PluginFailed("let an exception escape" + call_state.text());
  }
}

/// Loads the library into this process for good, which only a child process may risk. Throws PluginFailed if
/// it has changed since it was identified, or is not a plug-in that this program can run.
drumbench_plugin_kernel open_plugin(const PluginFile& file, CallState& call_state);

/// A plug-in's kernel with the contact list that ours keep. It and its phases throw Declined, PluginFailed,
/// and std::logic_error for pairs that cannot be right.
std::unique_ptr<KernelAdapter> make_plugin_adapter(const drumbench_plugin_kernel& kernel, int dimension,
                                                   const KernelSettings& settings, CallState& call_state);

/// The signal by which the watchdog ends a process.
inline constexpr int kWatchdogSignal = SIGALRM;

/// Ends this process if a call of the plug-in outlasts the timeout, or, on Linux, if the parent ends.
/// `call_state` must last as long as the process.
void start_watchdog(const CallState& call_state, double timeout_seconds);

}  // namespace drumbench

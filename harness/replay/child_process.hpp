// Passes that run in a child of this program: every kernel's verification, timing and counting.
// Whatever happens to the child, the parent keeps its measurements.
//
// The request is JSON on the child's command line, the frames are its standard input, and the reply is JSON
// on its standard output. Those are all that sudo hands on.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "harness/replay/catalog.hpp"
#include "harness/replay/plugin_library.hpp"
#include "harness/replay/replay.hpp"
#include "harness/system/json.hpp"

namespace drumbench {

struct Request {  // NOLINT(bugprone-exception-escape): an empty JSON value throws nothing
  /// Empty if the pass runs no kernel.
  std::string kernel;
  KernelSettings settings;
  /// What the pass itself needs to know.
  json details;
};
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Request, kernel, settings.threads, settings.values, details)

/// How to start the child.
struct Launch {
  /// The hidden command that serves the request.
  std::string command{};
  /// The path of a FrameStore.
  std::string frames{};
  /// Unset: the plug-in that has the request's kernel, if any does.
  std::optional<PluginFile> plugin{};
  /// A step or a plug-in's call that outlasts this is too slow, even if the plug-in's timeout is longer.
  double call_limit = kNoTimeLimit;
  /// A program such as sudo, with its arguments.
  std::vector<std::string> wrapper{};
  std::vector<std::string> environment{};
  /// Otherwise what the child prints is shown only if it ends without a reply.
  bool shows_errors = false;
  /// Empty for this program.
  std::string program{};
};

struct Reply {  // NOLINT(bugprone-exception-escape): an empty JSON value throws nothing
  Outcome outcome = Outcome::exact;
  /// Unless exact. If it failed, this completes "the kernel ...".
  std::string reason{};
  json answer{};
  /// The exit status of a child that ended too soon.
  std::optional<int> early_end{};
};

/// The parent's side. Throws std::system_error if no child can be started.
Reply ask_child(const Request& request, Launch launch);

/// Makes the request's kernel in the child, from a plug-in if the parent named one.
class ChildKernel {
 public:
  ChildKernel(const Request& request, std::optional<PluginFile> plugin, CallState& call_state)
      : request_(request), plugin_(std::move(plugin)), call_state_(call_state) {}
  ChildKernel(const ChildKernel&) = delete;
  ChildKernel& operator=(const ChildKernel&) = delete;
  /// The library's destructors come next, and the watchdog times them as one last call.
  ~ChildKernel();

  bool is_plugin() const { return plugin_.has_value(); }
  KernelTraits traits() const {
    return plugin_ ? plugin_traits(false) : traits_of(KernelName::parse(request_.kernel));
  }
  /// As open_plugin(), under the watchdog.
  drumbench_plugin_kernel open() const;
  /// The kernel lives until the reply is sent, so that a fault is on record before a plug-in's destroy runs.
  std::shared_ptr<KernelAdapter> make(const FrameStore& store);
  /// What to tell when a step begins and ends, so that the watchdog can stop one. A plug-in's calls tell it
  /// themselves.
  std::function<void(bool)> watch_steps(double most_seconds) const;

 private:
  const Request& request_;
  std::optional<PluginFile> plugin_;
  CallState& call_state_;
  std::shared_ptr<KernelAdapter> adapter_;
};

/// The frames that the parent gave.
inline FrameStore frames_of_parent() {
  return FrameStore::open("/dev/fd/0");
}

/// The child's side: `message` and `plugin` are the hidden command's arguments. What `pass` throws becomes
/// the reply's outcome.
void serve_parent(const std::string& message, const std::string& plugin,
                  const std::function<Reply(const Request&, ChildKernel&)>& pass);

}  // namespace drumbench

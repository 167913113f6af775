// Verifying, timing and listing pairs in a child process. What the child prints goes to our standard error.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "harness/measure/fixtures.hpp"
#include "harness/replay/plugins.hpp"
#include "harness/replay/replay.hpp"
#include "harness/system/topology.hpp"

namespace drumbench {

/// A pass gave no result. The message says why, and names the plug-in if it crashed or reported an error.
struct PassFailed : std::runtime_error {
  PassFailed(Outcome how, const std::string& reason) : std::runtime_error(reason), outcome(how) {}

  Outcome outcome;
};

/// A kernel of the catalog, and how a child process is to run it.
struct IsolatedKernel {
  std::string name;
  KernelSettings settings;
  /// For a Mac. Elsewhere the child runs where its parent is pinned.
  std::optional<CoreKind> cores{};
};

/// Throws PassFailed.
Plugin describe_isolated(const PluginFile& file);

/// As verify(), for a kernel by name. One that is stopped because a single step has outlasted
/// `most_seconds` is too slow rather than failed.
Verification verify_safely(const FrameStore& store, const ReferencePairs& reference,
                           const IsolatedKernel& kernel, double most_seconds = kNoTimeLimit);

/// time_steps() of a kernel_fixture(). Throws PassFailed.
Repetition time_isolated(const FrameStore& store, const IsolatedKernel& kernel, std::size_t evict_bytes,
                         std::size_t steps, std::size_t final_pairs);

/// As list_pairs(), into the file at `path`. Throws PassFailed.
void list_pairs_isolated(const FrameStore& store, const IsolatedKernel& kernel, const std::string& path);

/// The child's side of all these: see serve_parent().
void serve_isolated_pass(const std::string& message, const std::string& plugin);

}  // namespace drumbench

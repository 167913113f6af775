// Which cores a measurement runs on, and where its memory lies.
#pragma once

#include <functional>
#include <map>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "harness/system/topology.hpp"

namespace drumbench {

/// One hardware thread on each of `threads` cores of one kind, then their siblings if that is not enough.
/// The cores of the CPUs in `preferred` are taken first.
std::vector<int> choose_cpus(const Topology& topology, int threads, CoreKind kind,
                             const std::vector<int>& preferred = {});

/// A CPU of each usable core, in the order in which to use them: first an idle one that `claim` accepts, then
/// the idle ones of its NUMA node, then the rest. `loads` is by CPU, from 0 to 1.
std::vector<int> rank_cores(const Topology& topology, CoreKind kind, const std::map<int, double>& loads,
                            const std::function<bool(int cpu)>& claim);

/// Chooses an idle core for all later Pinnings, keeps other drumbench processes off it, and has this process
/// and its children take their memory from that core's NUMA node. Returns the node, if that worked.
std::optional<int> settle_on_idle_core(CoreKind kind);

/// That choice, for a child process to take over.
std::vector<int>& preferred_cpus();

/// Runs `action` once on each of oneTBB's threads, which starts them.
void on_every_worker(const std::function<void()>& action);

/// macOS cannot pin, so there the calling thread and, for several threads, oneTBB's workers get the quality
/// of service that leads to these cores. Returns false elsewhere, where a child inherits its parent's
/// Pinning.
bool ask_for_cores(int threads, CoreKind kind);

/// While it lives, the process and oneTBB's workers keep to `threads` cores of one kind.
class Pinning {
 public:
  /// Throws InputError if there are no cores of that kind.
  Pinning(int threads, CoreKind kind);
  Pinning(const Pinning&) = delete;
  ~Pinning() { release_(); }

  /// {"method": "hwloc" | "qos" | "none", "core_kind": "performance" | "efficiency", "cpus": [3]}
  nlohmann::json describe() const;

  /// What fell short of the request, such as fewer cores than threads.
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void bind(int threads);

  CoreKind kind_;
  std::string method_ = "none";
  std::vector<int> cpus_;
  std::vector<std::string> warnings_;
  std::function<void()> release_ = [] {};
};

}  // namespace drumbench

#pragma once

#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "harness/system/topology.hpp"

namespace drumbench {

/// One hardware thread on each of `threads` cores of one kind, then their siblings if that is not enough.
std::vector<int> choose_cpus(const Topology& topology, int threads, CoreKind kind);

/// While it lives, the process and oneTBB's workers keep to `threads` cores of one kind.
/// macOS cannot pin, so there it sets the calling thread's quality of service instead.
class Pinning {
 public:
  /// Throws InputError if there are no cores of that kind.
  Pinning(int threads, CoreKind kind);
  ~Pinning();

  /// {"method": "hwloc" | "qos" | "none", "core_kind": "performance" | "efficiency", "cpus": [3]}
  nlohmann::json describe() const;

  /// What fell short of the request, such as fewer cores than threads.
  const std::vector<std::string>& warnings() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace drumbench

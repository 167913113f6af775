#pragma once

#include <memory>
#include <string>

#include "workloads/trajectory.hpp"

struct XXH3_state_s;

namespace drumbench {

/// Identifies the work that a replay does: every bit of the frames' ids, boxes and periodic cells, in order,
/// and nothing else. A file and its imported .traj have the same hash.
class WorkloadHash {
 public:
  WorkloadHash();

  void add(const Frame& frame);
  /// 16 hexadecimal digits, for the frames added so far.
  std::string hex() const;

 private:
  std::unique_ptr<XXH3_state_s, void (*)(XXH3_state_s*)> state_;
};

/// The hash of the frames that `trajectory` has left.
std::string hash_of(Trajectory& trajectory);

}  // namespace drumbench

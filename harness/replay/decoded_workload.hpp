#pragma once

#include <string>
#include <vector>

#include "harness/replay/census.hpp"
#include "harness/replay/frame_store.hpp"
#include "workloads/workload.hpp"

namespace drumbench {

/// Why a replay of this workload may misrepresent its simulation, each with what to do about it.
/// `frames_asked_for` is --frames.
std::vector<std::string> workload_warnings(const TrajectoryInfo& info, const FrameCensus& census,
                                           std::optional<std::size_t> frames_asked_for);

/// How the boxes are numbered: as the workload has them, along a Hilbert curve through the first frame, or at
/// random.
enum class Order { given, hilbert, random };
inline const std::vector<std::string> kOrderNames = {"given", "hilbert", "random"};
inline const std::string& name_of(Order order) {
  return kOrderNames.at(static_cast<std::size_t>(order));
}

/// A workload, ready to be replayed.
struct DecodedWorkload {
  /// What results call it: a generator's name, or a file's without its folder, which may name the user.
  std::string name;
  std::string hash;
  TrajectoryInfo info;
  /// Why a replay may misrepresent its simulation.
  std::vector<std::string> warnings;
  FrameStore store;
};

/// Opens and reads the whole workload. Throws InputError. Spheres have other pairs than their boxes, so they
/// get another name and hash.
DecodedWorkload decode_workload(const std::string& workload, const WorkloadOptions& options,
                                Order order = Order::given, bool as_spheres = false);

}  // namespace drumbench

// What any generator's name may add, to make its frames as awkward as those of real files.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

#include "workloads/trajectory.hpp"

namespace drumbench {

/// Lengths are in sizes: the median of the first frame's boxes' longest edges.
struct Alterations {
  /// Steps from one frame to the next.
  std::size_t every = 1;
  /// Steps between two sortings of the boxes by place. Zero: never.
  std::size_t renumber = 0;
  /// How far all boxes are moved along each axis.
  double offset = 0;
  /// The longest random step of a box along each axis, from one frame to the next.
  double jitter = 0;
};

/// Whether a generator's name has any parameter but its ratio. It then is not the system that it is named
/// after.
bool is_altered(std::string_view workload);

/// The first frame, and every `every`-th after it.
std::unique_ptr<Trajectory> thinned(std::unique_ptr<Trajectory> steps, std::size_t every, std::size_t frames);

/// Applies the jitter, the offset and the renumbering to a generator's frames, which may be thinned.
std::unique_ptr<Trajectory> disturbed(std::unique_ptr<Trajectory> frames, const Alterations& alterations,
                                      std::uint64_t seed);

}  // namespace drumbench

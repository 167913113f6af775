// Checks a kernel's pairs against the reference.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "harness/replay/kernel_adapter.hpp"
#include "harness/replay/reference.hpp"

namespace drumbench {

struct WrongPair {
  Pair pair;
  /// Completes "the pair ...".
  std::string_view fault;
};

/// Checks a kernel's pairs frame after frame, exactly, by induction: they were right in the last frame,
/// so they are right now if they changed by just the expected pairs. Only entries that moved need sorting.
class PairChecker {
 public:
  /// Returns a wrong pair, if there is one. After that the checker is of no more use.
  std::optional<WrongPair> check(const KernelAdapter& adapter, const PairChanges& expected,
                                 std::size_t slots);

 private:
  void collect_moved_entries(std::span<const Pair> now);

  std::vector<Pair> before_;
  std::vector<Pair> added_;
  std::vector<Pair> removed_;
  PairChanges seen_;
  PairSorter sorter_;
};

inline constexpr double kNoTimeLimit = std::numeric_limits<double>::infinity();

struct Verification {
  /// `failed`: it crashed in a child process, or is a plug-in that reported an error.
  enum class Outcome { exact, wrong, declined, too_slow, failed };

  Outcome outcome = Outcome::exact;
  /// Unless exact. For a wrong kernel, it names the first wrong frame and pair.
  std::string reason;
  /// About how long a replay takes, loading the frames included.
  double seconds = 0.0;
  /// The largest values among every 16th frame and the last.
  std::size_t bytes = 0;
  std::map<std::string, double> statistics;
};

/// Replays the frame store into a fresh kernel and checks every frame. Gives up as soon as it is clear that a
/// replay would take more than `most_seconds`. `in_step` is told when a step begins and ends.
Verification verify(const FrameStore& store, const ReferencePairs& reference, KernelAdapter& adapter,
                    double most_seconds = kNoTimeLimit, const std::function<void(bool)>& in_step = {});

}  // namespace drumbench

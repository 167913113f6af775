// Feeds stored frames to a kernel, and lists its pairs or checks them against the reference.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "harness/replay/frame_store.hpp"
#include "harness/replay/kernel_adapter.hpp"
#include "harness/replay/reference.hpp"
#include "kernels/common/workers.hpp"

namespace drumbench {

/// Loads a word from every 64 bytes and returns their sum. It also stores the sum, because a compiler or
/// Valgrind may drop a load whose value goes nowhere, even a volatile one.
std::uint64_t load_every_line(std::span<const std::byte> memory);

/// Pushes a kernel's data out of the caches between steps, as a simulation's force computation does.
class Evictor {
 public:
  /// Each thread reads `bytes` of other data, which should be twice the largest cache. Zero evicts nothing.
  Evictor(std::size_t bytes, int threads);

  void evict() const;

 private:
  std::vector<std::uint64_t> ballast_;
  detail::Workers workers_;
};

/// Takes a kernel through the loaded frame. Throws Declined if a peer does.
inline void step(KernelAdapter& adapter, const FrameCursor& frame) {
  adapter.set_cell(frame.cell());
  adapter.update(frame.bounds());
  adapter.contacts();
}

/// Replays the frame store into a fresh kernel, and writes the output of `drumbench pairs` to a scratch
/// file's path. Throws Declined if the kernel does, and VerificationFailed for a pair that cannot be right.
void list_pairs(const FrameStore& store, KernelAdapter& adapter, const std::string& path);

inline constexpr double kNoTimeLimit = std::numeric_limits<double>::infinity();

/// `failed`: it crashed in a child process, or is a plug-in that reported an error.
enum class Outcome { exact, wrong, declined, too_slow, failed };

struct Verification {
  Outcome outcome = Outcome::exact;
  /// Unless exact. For a wrong kernel, it names the first wrong frame and pair.
  std::string reason{};
  /// About how long a replay takes, loading the frames included.
  double seconds = 0.0;
  /// The largest values among every 16th frame and the last.
  std::size_t bytes = 0;
  std::map<std::string, double> statistics{};
};

/// Replays the frame store into a fresh kernel and checks every frame. Gives up as soon as it is clear that a
/// replay would take more than `most_seconds`. `in_step` is told when a step begins and ends.
Verification verify(const FrameStore& store, const ReferencePairs& reference, KernelAdapter& adapter,
                    double most_seconds = kNoTimeLimit, const std::function<void(bool)>& in_step = {});

}  // namespace drumbench

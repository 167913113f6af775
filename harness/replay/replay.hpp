// Feeds stored frames to a kernel.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "harness/replay/frame_store.hpp"
#include "harness/replay/kernel_adapter.hpp"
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

struct Step {
  /// Frame 0 is the first build.
  std::size_t frame;
  /// The slots that are not vacant.
  std::size_t boxes;
  /// The buffer that the frame has just been copied into, by a system call.
  std::span<const double> bounds;
};

/// Called around each phase. Between two calls of one step, nothing runs but that phase.
class ReplayHooks {
 public:
  virtual ~ReplayHooks() = default;
  virtual void before_update(const Step& /*step*/) {}
  virtual void between_phases(const Step& /*step*/) {}
  virtual void after_contacts(const Step& /*step*/) {}
};

/// Replays the frame store from its start into a fresh kernel. Throws Declined if a peer does.
void replay(const FrameStore& store, KernelAdapter& adapter, ReplayHooks& hooks);

/// Replays the frame store into a fresh kernel, and writes the output of `drumbench pairs` to a scratch
/// file's path. Throws Declined if the kernel does, and VerificationFailed for a pair that cannot be right.
void list_pairs(const FrameStore& store, KernelAdapter& adapter, const std::string& path);

}  // namespace drumbench

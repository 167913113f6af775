// One timed replay: everything that runs under the clock.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "harness/replay/kernel_adapter.hpp"
#include "harness/replay/replay.hpp"

namespace drumbench {

/// What one repetition times, from its first frame to its last.
class Fixture {
 public:
  virtual ~Fixture() = default;
  /// Untimed, after a frame is loaded.
  virtual void prepare(const FrameCursor& /*frame*/) {}
  virtual void update(std::span<const double> bounds) = 0;
  virtual void contacts() {}
  /// Untimed, after the last frame. Throws if the repetition must not count.
  virtual void finish() {}
};

/// The seconds that one repetition took.
struct Repetition {
  double first_build = 0.0;
  /// Summed over the timed steps.
  double update = 0.0;
  double contacts = 0.0;
  /// The thread's CPU time and the wall time over those steps, loading included.
  double cpu = 0.0;
  double wall = 0.0;
  std::size_t steps = 0;
  /// The boxes of the timed steps, summed.
  std::size_t box_steps = 0;
};

/// Replays all frames. It times the first build and the last `steps` steps, and evicts before each of those.
Repetition time_steps(const FrameStore& store, Fixture& fixture, const Evictor& evictor, std::size_t steps);

/// Drives a fresh kernel. It must end with `final_pairs` pairs if that is set, or finish() throws
/// VerificationFailed.
std::unique_ptr<Fixture> kernel_fixture(const std::string& kernel, std::shared_ptr<KernelAdapter> adapter,
                                        std::optional<std::size_t> final_pairs);

/// Reads each step's boxes and does nothing with them.
std::unique_ptr<Fixture> reading_fixture();

/// Computes each step's boxes from the stored poses.
std::unique_ptr<Fixture> polygon_fixture(std::span<const Shape> shapes);

}  // namespace drumbench

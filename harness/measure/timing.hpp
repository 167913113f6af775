#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/replay/frame_store.hpp"
#include "harness/results/json_field.hpp"

namespace drumbench {

/// What one repetition times, from its first frame to its last.
class Fixture {
 public:
  virtual ~Fixture() = default;
  /// Untimed: gets the next frame ready.
  virtual void load() = 0;
  virtual void update() = 0;
  virtual void contacts() {}
  /// Untimed, after the last frame. Throws if the repetition must not count.
  virtual void finish() {}
};

/// The seconds that one repetition took.
struct Repetition {
  double first_build = 0.0;
  /// Summed over the later steps.
  double update = 0.0;
  double contacts = 0.0;
  /// From time_alone(): the thread's CPU time over those steps, loading included, as Google Benchmark has it.
  double cpu = 0.0;
};

/// One kernel of a race.
struct BenchmarkCase {
  /// Google Benchmark's name for it.
  std::string name;
  std::size_t repetitions = 1;
  std::function<std::unique_ptr<Fixture>()> make;
  /// If set, it is called instead, and has another process do time_alone(). If it returns nothing, the case
  /// leaves the race and has neither times nor rows.
  std::function<std::optional<Repetition>()> time_elsewhere{};
};

/// One value per repetition, in nanoseconds per box and step.
struct CaseTimes {
  std::vector<double> first_build;
  std::vector<double> update;
  std::vector<double> contacts;
};

struct RaceResult {
  std::vector<CaseTimes> cases;
  /// Google Benchmark's rows, in the order in which they ran.
  SharedJson rows;
};

/// The cases' indices in the order of their repetitions. A round holds one repetition of each case that has
/// any left, and every other round runs backwards, so that a drift of the machine favours nobody.
std::vector<std::size_t> running_order(std::span<const BenchmarkCase> cases);

/// Times the cases through Google Benchmark, for which an iteration is a step. The frame store has two frames
/// or more.
RaceResult race(const FrameStore& store, std::span<const BenchmarkCase> cases);

/// One repetition, timed as in a race.
Repetition time_alone(const FrameStore& store, Fixture& fixture);

/// Google Benchmark's description of the machine, which includes the host's name.
SharedJson benchmark_context();

}  // namespace drumbench

// Interleaves repetitions in rounds, through Google Benchmark.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/measure/fixtures.hpp"
#include "harness/results/json_field.hpp"

namespace drumbench {

/// One thing to be timed again and again.
struct BenchmarkCase {
  /// Google Benchmark's name for it.
  std::string name;
  std::size_t repetitions = 1;
  /// Google Benchmark's iterations: the steps that a repetition times.
  std::size_t steps = 1;
  /// If it returns nothing, the case leaves the race and has neither times nor rows.
  std::function<std::optional<Repetition>()> repeat;
};

struct RaceResult {
  /// By case, then by round.
  std::vector<std::vector<Repetition>> repetitions;
  /// Google Benchmark's rows.
  SharedJson rows;
  /// How often a noisy round was timed again.
  std::size_t repeated_rounds = 0;
};

/// A round holds one repetition of each case that has any left. Every other round runs backwards, so that a
/// drift of the machine favours nobody. Up to `spare_rounds` times, the noisiest round is then timed again,
/// if it was clearly slower than the quietest. A round is kept or replaced whole, so that favours nobody
/// either. `keep` gets the rounds so far, after the first and then now and again.
RaceResult race(std::span<const BenchmarkCase> cases, std::size_t spare_rounds = 0,
                const std::function<void(const RaceResult&)>& keep = {});

/// A coarse clock may see no time pass in a tiny workload, so this is never zero.
double nanoseconds_per(double seconds, std::size_t count);

/// Google Benchmark's description of the machine, which includes the host's name.
SharedJson benchmark_context();

}  // namespace drumbench

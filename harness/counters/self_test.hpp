#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/counters/counts.hpp"
#include "harness/counters/pass.hpp"

namespace drumbench::counters {

/// One count per load of one chase, against what theory allows.
struct Check {
  std::string_view chase;
  Event event = Event::instructions;
  double measured = 0;
  double least = 0;
  double most = 0;

  bool passed() const { return measured >= least && measured <= most; }
  std::string text() const;
};

struct SelfTest {
  std::vector<Check> checks;

  std::vector<std::string> failures() const;
  bool failed() const { return !failures().empty(); }
  /// "passed", "failed" or "not run".
  std::string_view verdict() const;
};

/// A chase that fits in L1, one that does not, and one that does not fit in L2.
ChaseSizes chase_sizes(const std::vector<Cache>& caches);

/// Follows pointers round a random cycle of each size. No prefetcher can guess the order, and a cache that is
/// too small has lost each line before its turn comes again, so a load either always hits or always misses.
void run_chases(const ChaseSizes& sizes, Meter& meter);

std::size_t loads_of_chase(std::size_t bytes);

/// A simulator must match theory closely. Hardware also counts prefetches and page walks.
SelfTest judge_chases(const Counts& counts, const ChaseSizes& sizes, bool simulated);

}  // namespace drumbench::counters

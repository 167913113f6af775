#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "harness/counters/hardware.hpp"
#include "harness/system/topology.hpp"

namespace drumbench::counters {

/// The self-test's phases. The first three follow pointers round a random cycle: no prefetcher can guess the
/// order, and a cache that is too small has lost each line before its turn comes again, so a load either
/// always hits or always misses. The fourth follows them in address order, where an event that leaves out
/// prefetched lines falls short. The last goes through memory in bulk.
enum Chase : std::size_t { kWithinL1, kBeyondL1, kBeyondL2, kStream, kBulk, kChases };

/// The self-test's chases within L1, beyond L1 and beyond L2, and the longest line of those two caches.
struct ChaseSizes {
  std::array<std::size_t, 3> bytes{};
  std::size_t line = 0;
};

struct alignas(64) Link {
  const Link* volatile next;
};

/// Static, so that the traced program has a copy with hooks and one without.
static inline const Link* follow(const Link* link, std::size_t loads) {
  for (std::size_t load = 0; load < loads; load += 4) link = link->next->next->next->next;
  return link;
}

struct ChaseLoops {
  const Link* (*follow)(const Link* link, std::size_t loads);
  void (*in_bulk)(std::span<std::byte> memory);
};

/// In bulk, these run the evictor's loop, to show that Valgrind drops none of its loads.
ChaseLoops plain_loops();
/// Only in the traced program. In bulk, these call memset, to show that the C library is hooked too.
ChaseLoops hooked_loops();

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
  /// For L1D and L2: the count per line of the stream, whether or not it is checked.
  EventCounts streamed;

  std::vector<std::string> failures() const;
  /// A failed check says nothing against the other events.
  std::set<Event> failed_events() const;
  bool failed() const { return !failed_events().empty(); }
  /// "passed", "failed" or "not run".
  std::string_view verdict() const { return checks.empty() ? "not run" : failed() ? "failed" : "passed"; }
};

ChaseSizes chase_sizes(const std::vector<Cache>& caches);
std::size_t loads_of_chase(const ChaseSizes& sizes, std::size_t chase);
void run_chases(const ChaseSizes& sizes, Meter& meter, const ChaseLoops& loops);

/// A simulator, which has no `plan`, must match theory closely. Hardware also counts prefetches and page
/// walks.
SelfTest judge_chases(const Counts& counts, const ChaseSizes& sizes, const Plan* plan);

}  // namespace drumbench::counters

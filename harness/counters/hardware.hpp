#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "harness/counters/counts.hpp"
#include "harness/system/topology.hpp"

namespace drumbench::counters {

// Meanings that several sources share. The self-test holds an event that claims the first to a stream.
inline constexpr const char* kLinesIn = "lines brought into the cache, prefetched ones included";
inline constexpr const char* kNotPrefetched =
    "misses of the program's own accesses, without prefetched lines";
inline constexpr const char* kWithoutL2Prefetcher =
    "requests from L1 that miss L2, without L2's own prefetches";
inline constexpr const char* kL3References = "requests to L3, which on some CPUs leave out L2's prefetches";
inline constexpr const char* kL3Requests = "requests that miss L3, which on some CPUs leave out prefetches";
inline constexpr const char* kDemandFromMemory = "loads that memory serves, without prefetched lines";
inline constexpr const char* kCodeRequests = "requests for code to L2, prefetches included";

/// One way to count an event: the sum of some of a source's own events.
struct Recipe {
  Event event = Event::instructions;
  std::vector<std::string> natives;
  /// What the sum counts, in plain words. Empty if the event's name says it all.
  std::string meaning{};
};

/// The source does not know an event's name, which is to be expected of another CPU's recipe.
struct UnknownEvent : CounterError {
  using CounterError::CounterError;
};

/// Counters that run together, never multiplexed, until they are destroyed.
class Reader {
 public:
  virtual ~Reader() = default;

  /// The running totals, in the order of opening. Throws CounterError if they did not run all the time.
  virtual void read(std::span<std::int64_t> totals) = 0;
};

/// Whether the threads that the process starts after opening are counted too.
enum class Threads { caller, all };

/// A way to reach hardware counters. Constructors and open() throw CounterError.
class Source {
 public:
  virtual ~Source() = default;

  /// For each event, the first recipe that works is used. Events are packed into passes in this order.
  virtual std::vector<Recipe> recipes() const = 0;

  /// Why an event has no recipe.
  virtual std::string lacks(Event /*event*/) const { return "no such event is known on this CPU"; }

  /// One reader can be open at a time.
  virtual std::unique_ptr<Reader> open(const std::vector<std::string>& natives, Threads threads) = 0;
};

struct SourceInfo {
  std::string_view name;
  /// `cpu` is one of the kind of core that the process is pinned to.
  std::unique_ptr<Source> (*make)(int cpu);
  bool counts_workers;
};

/// This platform's sources, the preferred one first.
std::span<const SourceInfo> hardware_sources();

/// Events that the hardware can count at once.
using Pass = std::vector<Recipe>;

/// Every event is in one pass or has a reason.
struct Plan {
  std::vector<Pass> passes;
  Reasons unavailable;

  /// Null if the event is in no pass.
  const Recipe* recipe_for(Event event) const;
};

std::vector<std::string> natives_of(const Pass& pass);

/// Finds out by trial what can be counted, and what together. Libraries overstate both when asked.
Plan plan_passes(Source& source);

/// Sums the differences between readings, phase by phase. Reading allocates nothing.
class Tally : public Meter {
 public:
  /// `reader` has the natives of `pass` open.
  Tally(std::unique_ptr<Reader> reader, Pass pass, std::size_t phases);

  void begin() override;
  void end(std::size_t phase) override;

  Counts counts();

 private:
  struct Sum {
    std::vector<std::int64_t> totals;
    std::int64_t intervals = 0;
  };

  void add_interval(Sum& sum);

  std::unique_ptr<Reader> reader_;
  Pass pass_;
  std::vector<std::int64_t> first_;
  std::vector<std::int64_t> before_;
  std::vector<std::int64_t> after_;
  std::vector<Sum> phases_;
  /// Intervals with nothing in them, which measure the cost of reading.
  Sum empty_;
};

std::unique_ptr<Source> make_papi_source();
std::unique_ptr<Source> make_perf_event_source(int cpu);

/// Recipes in the names of the `perf` tool. Linux's generic cache events differ in meaning between vendors.
std::vector<Recipe> perf_event_recipes(const Topology& cpu);

/// The cause and the remedy of a refusal, which depend on kernel.perf_event_paranoid.
std::string explain_refusal();
std::optional<long> paranoid_level();

/// Adds the remedy to what the kernel did with a counter that it had no room for.
std::string explain_unscheduled(std::string_view what);

/// Finds a function of Apple's libraries by name, or gives null. Tests put a fake library behind it.
using SymbolLookup = std::function<void*(const char* name)>;

/// Looks in the private frameworks kperf and kperfdata, and in the system library.
void* apple_symbol(const char* name);

/// Needs root, and counts the calling thread alone.
std::unique_ptr<Source> make_kperf_source(const SymbolLookup& lookup);

/// Counts the instructions and cycles of the whole process, those in the kernel included.
std::unique_ptr<Source> make_rusage_source(const SymbolLookup& lookup);

}  // namespace drumbench::counters

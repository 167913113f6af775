#include "harness/counters/self_test.hpp"

#include <fmt/format.h>

#include <random>

#include "harness/replay/replay.hpp"

namespace drumbench::counters {
namespace {

constexpr std::array<std::string_view, kChases> kChaseNames = {"within L1", "beyond L1", "beyond L2",
                                                               "in address order", "in bulk"};

/// Some CPUs fetch lines in pairs, so a random chase uses every other one.
std::size_t spacing_of(const ChaseSizes& sizes, std::size_t chase) {
  return chase < kStream ? 2 * sizeof(Link) : sizes.line;
}

std::size_t bytes_of_chase(const ChaseSizes& sizes, std::size_t chase) {
  return sizes.bytes.at(std::min<std::size_t>(chase, kBeyondL2));
}

/// Joins every `stride`th link into one cycle: in address order, or by Sattolo's shuffle.
void link_up(std::vector<Link>& links, std::size_t stride, bool in_order) {
  const std::size_t count = links.size() / stride;
  for (std::size_t i = 0; i < count; ++i)
    links[i * stride].next = &links[(in_order ? (i + 1) % count : i) * stride];
  std::mt19937_64 random(count);
  for (std::size_t i = count - 1; i > 0 && !in_order; --i) {
    std::swap(links[i * stride].next, links[random() % i * stride].next);
  }
}

/// The end is stored, because Valgrind may drop a load whose value goes nowhere.
const Link* volatile chase_end;

struct Expectation {
  Chase chase;
  Event event;
  /// Per load, in theory.
  double theory;
  /// What real counters may show.
  double least = -0.05;
  double most = 0.05;
};

constexpr Expectation kExpectations[] = {
    {kWithinL1, Event::l1d_misses, 0},       {kBeyondL1, Event::l1d_misses, 1, 0.8, 1.5},
    {kStream, Event::l1d_misses, 1, 0.7, 3}, {kBulk, Event::l1d_misses, 1},
    {kWithinL1, Event::l2_misses, 0},        {kBeyondL2, Event::l2_misses, 1, 0.7, 3},
    {kStream, Event::l2_misses, 1, 0.7, 3},  {kWithinL1, Event::l1i_misses, 0},
    {kWithinL1, Event::l3_misses, 0},        {kWithinL1, Event::tlb_misses, 0},
    {kWithinL1, Event::branch_misses, 0}};

bool claims_every_line(const Plan& plan, Event event) {
  const Recipe* recipe = plan.recipe_for(event);
  return recipe != nullptr && recipe->meaning == kLinesIn;
}

}  // namespace

std::string Check::text() const {
  return fmt::format("a chase {} gave {:.3f} {} per load, expected {:g} to {:g}", chase, measured,
                     name_of(event), std::max(least, 0.0), most);
}

std::vector<std::string> SelfTest::failures() const {
  return transformed(filtered(checks, std::not_fn(&Check::passed)), &Check::text);
}

std::set<Event> SelfTest::failed_events() const {
  std::set<Event> events;
  for (const Check& check : checks) {
    if (!check.passed()) events.insert(check.event);
  }
  return events;
}

ChaseSizes chase_sizes(const std::vector<Cache>& caches) {
  // Where the system does not tell, these bracket the caches of current CPUs.
  const Cache l1 = find_cache(caches, "l1d").value_or(Cache());
  const Cache l2 = find_cache(caches, "l2").value_or(Cache{"l2", 4U << 20});
  return {{l1.bytes > 0 ? l1.bytes / 4 : 8U << 10, l1.bytes > 0 ? l1.bytes * 8 : 1U << 20, l2.bytes * 8},
          static_cast<std::size_t>(std::max({l1.line_bytes, l2.line_bytes, 64}))};
}

std::size_t loads_of_chase(const ChaseSizes& sizes, std::size_t chase) {
  const std::size_t once = bytes_of_chase(sizes, chase) / spacing_of(sizes, chase);
  return chase >= kStream ? once : std::max<std::size_t>(once, 1U << 18);
}

ChaseLoops plain_loops() {
  return {follow, [](std::span<std::byte> memory) { load_every_line(memory); }};
}

void run_chases(const ChaseSizes& sizes, Meter& meter, const ChaseLoops& loops) {
  std::array<std::vector<Link>, kBulk> cycles;
  for (std::size_t chase = 0; chase < cycles.size(); ++chase) {
    cycles[chase].resize(bytes_of_chase(sizes, chase) / sizeof(Link));
    link_up(cycles[chase], spacing_of(sizes, chase) / sizeof(Link), chase == kStream);
  }
  meter.warm_up();
  for (std::size_t chase = 0; chase < cycles.size(); ++chase) {
    chase_end = loops.follow(cycles[chase].data(), bytes_of_chase(sizes, chase) / spacing_of(sizes, chase));
    const std::size_t loads = loads_of_chase(sizes, chase);
    meter.begin();
    chase_end = loops.follow(chase_end, loads);
    meter.end(chase);
  }
  meter.begin();
  loops.in_bulk(std::as_writable_bytes(std::span(cycles[kBeyondL2])));
  meter.end(kBulk);
}

SelfTest judge_chases(const Counts& counts, const ChaseSizes& sizes, const Plan* plan) {
  SelfTest test;
  const auto per_load = [&](Chase chase, Event event) {
    return counts.phases.at(chase).at(event) / static_cast<double>(loads_of_chase(sizes, chase));
  };
  const auto check = [&](Chase chase, Event event, double least, double most) {
    if (counts.has(event))
      test.checks.push_back({kChaseNames[chase], event, per_load(chase, event), least, most});
  };
  constexpr double kTolerance = 0.01;
  for (const auto& [chase, event, theory, least, most] : kExpectations) {
    if (chase == kStream && counts.has(event)) test.streamed[event] = per_load(chase, event);
    if (plan == nullptr) {
      // L1's lines may be shorter than L2's, and the loop touches each of them.
      const double lines = chase == kBulk ? static_cast<double>(sizes.line) / sizeof(Link) : 1;
      check(chase, event, theory - kTolerance, theory * lines + kTolerance);
    } else if (chase < kStream || (chase == kStream && claims_every_line(*plan, event))) {
      check(chase, event, least, most);
    }
  }
  // Each load is an instruction and waits for the last. The rest is the compiler's loop and L1's latency.
  check(kWithinL1, Event::instructions, 1, 8);
  check(kWithinL1, Event::cycles, 0.9, 16);
  return test;
}

}  // namespace drumbench::counters

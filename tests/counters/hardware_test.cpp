#include <gtest/gtest.h>
#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <cstdlib>
#include <thread>

#include "harness/counters/hardware.hpp"
#include "tests/counters/fake_apple.hpp"

namespace drumbench::counters {
namespace {

std::size_t events_in(const Plan& plan) {
  std::size_t events = 0;
  for (const Pass& pass : plan.passes) events += pass.size();
  return events;
}

template <class Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const CounterError& error) {
    return error.what();
  }
  return "no error";
}

#define EXPECT_SAYS(text, part) EXPECT_NE((text).find(part), std::string::npos) << (text)

/// Two natives that add up to instructions and one that never moves. Reading costs 7 of each of the first.
class ScriptedReader : public Reader {
 public:
  explicit ScriptedReader(std::int64_t& work) : work_(work) {}

  void read(std::span<std::int64_t> totals) override {
    cost_ += 7;
    totals[0] = work_ + cost_;
    totals[1] = 2 * work_ + cost_;
    totals[2] = 5;
  }

 private:
  std::int64_t& work_;
  std::int64_t cost_ = 1000;
};

TEST(Tally, SumsByPhaseAndSubtractsTheCostOfReading) {
  std::int64_t work = 0;
  Tally tally(std::make_unique<ScriptedReader>(work),
              {{Event::instructions, {"a", "b"}}, {Event::cycles, {"c"}}}, 2);
  for (int step = 0; step < 10; ++step) {
    work += 999;
    for (const std::size_t phase : {0, 1}) {
      tally.begin();
      work += phase == 0 ? 100 : 30;
      tally.end(phase);
    }
  }
  const Counts counts = tally.counts();
  EXPECT_EQ(counts.phases[0], (EventCounts{{Event::instructions, 3000}}));
  EXPECT_EQ(counts.phases[1], (EventCounts{{Event::instructions, 900}}));
  EXPECT_EQ(counts.reading_cost, (EventCounts{{Event::instructions, 14}}));
  EXPECT_EQ(counts.unavailable, (Reasons{{Event::cycles, "the counter never moved"}}));
}

TEST(Kperf, CountsThroughTheCounterMapAndGivesTheCountersBack) {
  FakeApple apple;
  const auto source = make_kperf_source(apple.lookup());
  const Plan plan = plan_passes(*source);
  ASSERT_EQ(plan.passes.size(), 1U);
  EXPECT_EQ(plan.unavailable.size(), 2U);
  EXPECT_SAYS(plan.unavailable.at(Event::l2_misses), "no such event");
  {
    Tally tally(source->open(natives_of(plan.passes[0]), Threads::caller), plan.passes[0], 1);
    tally.begin();
    apple.totals = {
        {"FIXED_INSTRUCTIONS", 500}, {"L1D_CACHE_MISS_LD_NONSPEC", 30}, {"L1D_CACHE_MISS_ST_NONSPEC", 4}};
    tally.end(0);
    EXPECT_EQ(tally.counts().phases[0], (EventCounts{{Event::instructions, 500}, {Event::l1d_misses, 34}}));
  }
  EXPECT_FALSE(apple.forced || apple.counting || apple.thread_counting);
  EXPECT_EQ(apple.live_configs, 0);
}

TEST(Kperf, SplitsConflictsAndFallsBackOnOtherNames) {
  FakeApple apple;
  apple.configurable_counters = 2;
  apple.unknown.insert({"L1D_CACHE_MISS_ST_NONSPEC", "L2_TLB_MISS_DATA"});
  const Plan plan = plan_passes(*make_kperf_source(apple.lookup()));
  ASSERT_EQ(plan.passes.size(), 2U);
  EXPECT_EQ(natives_of(plan.passes[1]), (std::vector<std::string>{"L1D_CACHE_MISS_LD", "L1D_CACHE_MISS_ST"}));
  EXPECT_TRUE(plan.unavailable.contains(Event::tlb_misses));
}

std::string natives_for(const Plan& plan, Event event) {
  const Recipe* recipe = plan.recipe_for(event);
  return recipe == nullptr ? "" : recipe->natives.front();
}

TEST(Kperf, UsesTheRefillsOfAnM4AndTheL2OfAnM5) {
  FakeApple apple;
  apple.unknown.erase("ARM_L1D_CACHE_REFILL");
  const Plan m4 = plan_passes(*make_kperf_source(apple.lookup()));
  EXPECT_EQ(natives_for(m4, Event::l1d_misses), "ARM_L1D_CACHE_REFILL");
  EXPECT_EQ(natives_for(m4, Event::l2_misses), "");
  apple.unknown.clear();
  EXPECT_EQ(natives_for(plan_passes(*make_kperf_source(apple.lookup())), Event::l2_misses), "PL2_CACHE_MISS");
}

TEST(Apple, AdvisesSudoOnlyWhereItCanHelp) {
  FakeApple apple;
  const auto advises = [](const std::string& text) { return text.find("--sudo") != std::string::npos; };
  apple.root = false;
  EXPECT_FALSE(advises(make_rusage_source(apple.lookup())->lacks(Event::l2_misses)));
  EXPECT_FALSE(advises(make_rusage_source(apple.lookup())->lacks(Event::l3_misses)));
  apple.virtual_machine = true;
  EXPECT_FALSE(advises(make_rusage_source(apple.lookup())->lacks(Event::l1d_misses)));
  EXPECT_SAYS(error_of([&] { make_kperf_source(apple.lookup()); }), "even to root");
}

TEST(Kperf, SaysWhatItNeeds) {
  FakeApple apple;
  EXPECT_SAYS(error_of([&] { make_kperf_source(apple.lookup())->open({"FIXED_CYCLES"}, Threads::all); }),
              "thread");
  apple.root = false;
  EXPECT_SAYS(error_of([&] { make_kperf_source(apple.lookup()); }), "--sudo-counters");
  EXPECT_SAYS(error_of([] { make_kperf_source([](const char*) { return nullptr; }); }), "this system has no");
}

TEST(Rusage, CountsInstructionsAndCyclesAndNamesTheFlagForMisses) {
  FakeApple apple;
  apple.root = false;
  const auto source = make_rusage_source(apple.lookup());
  EXPECT_SAYS(plan_passes(*source).unavailable.at(Event::instructions), "virtual machine");

  apple.totals = {{"FIXED_INSTRUCTIONS", 100}, {"FIXED_CYCLES", 50}};
  const Plan plan = plan_passes(*source);
  EXPECT_SAYS(plan.unavailable.at(Event::l1d_misses), "--sudo-counters");
  Tally tally(source->open(natives_of(plan.passes.at(0)), Threads::all), plan.passes[0], 1);
  tally.begin();
  apple.totals = {{"FIXED_INSTRUCTIONS", 400}, {"FIXED_CYCLES", 170}};
  tally.end(0);
  EXPECT_EQ(tally.counts().phases[0], (EventCounts{{Event::instructions, 300}, {Event::cycles, 120}}));
}

/// The recipe that is tried first.
Recipe preferred(const char* vendor, int family, int model, Event event) {
  Topology cpu;
  cpu.vendor = vendor;
  cpu.family = family;
  cpu.model = model;
  const Plan plan{{perf_event_recipes(cpu)}, {}};
  return plan.recipe_for(event) != nullptr ? *plan.recipe_for(event) : Recipe{event, {""}};
}

TEST(PerfEventRecipes, GiveCacheMissesTheLevelThatEachVendorMeans) {
  EXPECT_EQ(preferred("GenuineIntel", 6, 0, Event::l3_misses).natives[0], "cache-misses");
  EXPECT_EQ(preferred("AuthenticAMD", 0x19, 1, Event::l2_misses).natives,
            (std::vector<std::string>{"r0964", "rff71", "rff72"}));
  EXPECT_EQ(preferred("AuthenticAMD", 0x17, 1, Event::l3_misses).natives[0], "");
  EXPECT_EQ(preferred("", 0, 0, Event::l2_misses).natives[0], "");
}

TEST(PerfEventRecipes, CountLinesBroughtInOnEveryKnownXeon) {
  // Broadwell, Skylake, Ice Lake, Emerald Rapids and Granite Rapids.
  const std::map<int, std::string> xeons = {
      {0x4f, "r07f1"}, {0x55, "r1ff1"}, {0x6a, "r1ff1"}, {0xcf, "r1f25"}, {0xad, "r1f25"}};
  for (const auto& [model, code] : xeons) {
    EXPECT_EQ(preferred("GenuineIntel", 6, model, Event::l1d_misses).natives[0], "r0151");
    EXPECT_EQ(preferred("GenuineIntel", 6, model, Event::l2_misses).natives[0], code);
  }
  // A raw code means something else on an Atom, or in another family.
  EXPECT_EQ(preferred("GenuineIntel", 6, 0xaf, Event::l2_misses).meaning, kL3References);
  EXPECT_NE(preferred("GenuineIntel", 19, 0x4f, Event::l1d_misses).meaning, kLinesIn);
}

#ifdef __linux__

/// The real library and the real system call, with fake_pmu.cpp between them and the kernel.
class RealSource : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    setenv("LIBPFM_FORCE_PMU", "ivb_ep", 1);
    inject("");
    try {
      make_perf_event_source(0)->open({"cycles"}, Threads::caller);
      source_ = GetParam() == "papi" ? make_papi_source() : make_perf_event_source(0);
    } catch (const CounterError& error) {
      GTEST_SKIP() << error.what();
    }
  }

  void TearDown() override { unsetenv("FAKE_PMU"); }

  static void inject(const std::string& fault) { setenv("FAKE_PMU", ("page-faults " + fault).c_str(), 1); }

  Plan plan_with(const std::string& fault) {
    inject(fault);
    Plan plan = plan_passes(*source_);
    EXPECT_EQ(events_in(plan) + plan.unavailable.size(), kEvents.size());
    return plan;
  }

  template <class Work>
  Counts count(const Pass& pass, Threads threads, Work work) {
    Tally tally(source_->open(natives_of(pass), threads), pass, 1);
    tally.begin();
    work();
    tally.end(0);
    return tally.counts();
  }

  std::unique_ptr<Source> source_;
};

constexpr int kPages = 400;

void fault_pages() {
  const std::size_t page = getpagesize();
  for (int index = 0; index < kPages; ++index) {
    void* memory = mmap(nullptr, page, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    *static_cast<volatile char*>(memory) = 1;
    munmap(memory, page);
  }
}

TEST_P(RealSource, CountsWhatTheKernelCounts) {
  const Plan plan = plan_with("");
  ASSERT_GE(events_in(plan), 5U);
  for (const Pass& pass : plan.passes) {
    const Counts counts = count(pass, Threads::caller, fault_pages);
    for (const Recipe& recipe : pass) {
      // A preset may be the sum of two events.
      const double multiple = counts.phases[0].at(recipe.event) / kPages;
      const double terms = recipe.event == Event::tlb_misses && multiple > 1.5 ? 2 : recipe.natives.size();
      EXPECT_NEAR(multiple, terms, 0.05 * terms) << recipe.natives[0];
    }
  }
}

TEST_P(RealSource, CountsWorkersWhetherTheyStillRunOrHaveEnded) {
  const Pass pass = plan_with("").passes.at(0);
  std::atomic<int> stage = 0;
  std::thread running;
  const Counts all = count(pass, Threads::all, [&] {
    std::thread(fault_pages).join();
    running = std::thread([&] {
      fault_pages();
      for (stage = 1; stage != 2;) std::this_thread::yield();
    });
    while (stage != 1) std::this_thread::yield();
  });
  stage = 2;
  running.join();
  EXPECT_NEAR(all.phases[0].at(Event::instructions), 2 * kPages, 100);

  const Counts caller = count(pass, Threads::caller, [] { std::thread(fault_pages).join(); });
  EXPECT_LT(caller.has(Event::instructions) ? caller.phases[0].at(Event::instructions) : 0, 100);
}

TEST_P(RealSource, GivesConflictingEventsPassesOfTheirOwn) {
  const std::size_t events = events_in(plan_with(""));
  for (const char* fault : {"two-slots", "watchdog"}) {
    const Plan plan = plan_with(fault);
    EXPECT_EQ(events_in(plan), events) << fault;
    EXPECT_GE(plan.passes.size(), (events + 1) / 2) << fault;
    for (const Pass& pass : plan.passes) {
      EXPECT_LE(natives_of(pass).size(), 2U) << fault;
      EXPECT_GE(count(pass, Threads::caller, fault_pages).phases[0].at(pass[0].event), 0.95 * kPages)
          << fault;
    }
  }
}

TEST_P(RealSource, NamesTheSysctlWhenPermissionIsRefused) {
  const Plan plan = plan_with("refused");
  EXPECT_TRUE(plan.passes.empty());
  EXPECT_SAYS(plan.unavailable.at(Event::instructions), "sudo sysctl kernel.perf_event_paranoid=2");
}

TEST_P(RealSource, GivesAReasonForOneBadEventAndKeepsTheRest) {
  const std::size_t events = events_in(plan_with(""));
  for (const std::string fault : {"missing", "unscheduled", "multiplexed"}) {
    const Plan plan = plan_with(fault);
    EXPECT_EQ(events_in(plan), events - 1) << fault;
    ASSERT_TRUE(plan.unavailable.contains(Event::branch_misses)) << fault;
    if (fault != "missing") {
      EXPECT_SAYS(plan.unavailable.at(Event::branch_misses), "scheduled");
    }
  }
}

TEST_P(RealSource, FailsAPassThatLosesItsCountersMidway) {
  const Pass pass = plan_with("").passes.at(0);
  EXPECT_SAYS(error_of([&] { count(pass, Threads::caller, [] { inject("watchdog"); }); }), "scheduled");
  EXPECT_GE(events_in(plan_with("")), 5U);
}

TEST_P(RealSource, DoesNotReportAStuckCounterAsZero) {
  Counts counts;
  for (const Pass& pass : plan_with("stuck").passes) {
    const Counts part = count(pass, Threads::caller, fault_pages);
    for (const Recipe& recipe : pass) counts.take(part, recipe.event, recipe.event);
  }
  EXPECT_TRUE(counts.has(Event::instructions));
  EXPECT_FALSE(counts.has(Event::branch_misses));
  EXPECT_EQ(counts.unavailable, (Reasons{{Event::branch_misses, "the counter never moved"}}));
}

INSTANTIATE_TEST_SUITE_P(Linux, RealSource, testing::Values("papi", "perf_event"),
                         [](const auto& source) { return source.param; });

#endif

}  // namespace
}  // namespace drumbench::counters

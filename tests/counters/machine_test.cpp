#include <gtest/gtest.h>
#include <sched.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <fstream>
#include <mutex>
#include <set>
#include <thread>

#include "harness/system/machine.hpp"
#include "harness/system/pinning.hpp"
#include "harness/system/topology.hpp"
#include "kernels/common/workers.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

struct Kind {
  const char* cpus;
  std::string info;
  std::string value;
};

/// Four cores of two threads each. Kinds are given from the slowest.
Topology synthetic(std::vector<Kind> kinds) {
  hwloc_topology_t source = nullptr;
  hwloc_topology_init(&source);
  hwloc_topology_set_synthetic(source,
                               "pack:1 l3:1(size=8388608) l2:4(size=262144) l1d:1(size=32768) core:1 pu:2");
  hwloc_topology_load(source);
  int rank = 0;
  for (Kind& kind : kinds) {
    const Bitmap cpus = empty_bitmap();
    hwloc_bitmap_list_sscanf(cpus.get(), kind.cpus);
    hwloc_info_s info{kind.info.data(), kind.value.data()};
    hwloc_cpukinds_register(source, cpus.get(), rank++, 1, &info, 0);
  }
  Topology topology = read_topology(source);
  hwloc_topology_destroy(source);
  return topology;
}

using Cpus = std::vector<int>;

TEST(Topology, TellsWhatOneCoreSees) {
  const Topology topology = synthetic({});
  EXPECT_TRUE(topology.smt());
  const std::vector<Cache>& caches = topology.cores.at(0).caches;
  EXPECT_EQ(find_cache(caches, "l1d").value_or(Cache{}).bytes, 32768U);
  EXPECT_EQ(find_cache(caches, "l3").value_or(Cache{}).shared_by, 4);
}

TEST(ChooseCpus, TakesWholeCoresBeforeSiblings) {
  Topology topology = synthetic({});
  EXPECT_EQ(choose_cpus(topology, 1, CoreKind::performance), Cpus({6}));
  EXPECT_EQ(choose_cpus(topology, 3, CoreKind::performance), Cpus({2, 4, 6}));
  EXPECT_EQ(choose_cpus(topology, 5, CoreKind::performance), Cpus({0, 2, 4, 6, 7}));
  EXPECT_THROW(choose_cpus(topology, 1, CoreKind::efficiency), InputError);
  topology.cores[3].allowed_cpus.clear();
  EXPECT_EQ(choose_cpus(topology, 1, CoreKind::performance), Cpus({4}));
}

TEST(ChooseCpus, KeepsToOneKindOfCore) {
  const Topology intel = synthetic(
      {{"4-7", "CoreType", "IntelAtom"}, {"0-1", "CoreType", "IntelCore"}, {"2-3", "CoreType", "IntelCore"}});
  EXPECT_EQ(choose_cpus(intel, 99, CoreKind::performance), Cpus({0, 1, 2, 3}));
  EXPECT_EQ(choose_cpus(intel, 2, CoreKind::efficiency), Cpus({4, 6}));
  EXPECT_TRUE(synthetic({{"0-3", "DarwinCompatible", "e"}, {"4-7", "DarwinCompatible", "p"}}).hybrid());
  EXPECT_TRUE(synthetic({{"0-3", "FrequencyMaxMHz", "3300"}, {"4-7", "FrequencyMaxMHz", "5100"}}).hybrid());
  EXPECT_FALSE(synthetic({{"0-3", "FrequencyMaxMHz", "4900"}, {"4-7", "FrequencyMaxMHz", "5100"}}).hybrid());
}

TEST(RankCores, AvoidsBusyAndClaimedCoresAndStaysOnOneNode) {
  Topology topology = synthetic({});
  ASSERT_EQ(topology.cores.size(), 4U);
  topology.cores[1].numa_node = topology.cores[3].numa_node = 1;
  const auto rank = [&](const std::map<int, double>& loads, int taken) {
    return rank_cores(topology, CoreKind::performance, loads, [=](int cpu) { return cpu != taken; });
  };
  EXPECT_EQ(rank({}, -1), Cpus({6, 2, 4, 0}));
  EXPECT_EQ(rank({}, 6), Cpus({4, 0, 2, 6}));
  EXPECT_EQ(rank({{7, 1.0}, {4, 0.6}, {2, 0.1}}, -1), Cpus({2, 0, 4, 6}));
  EXPECT_EQ(choose_cpus(topology, 2, CoreKind::performance, {4, 0, 2, 6}), Cpus({0, 4}));
}

TEST(Power, BatteryAndLowPowerModeAreProblems) {
  EXPECT_TRUE(power_problems("Now drawing from 'AC Power'", " sleep 1\n lowpowermode 0\n womp 1").empty());
  EXPECT_TRUE(power_problems("", " powermode 2").empty());
  EXPECT_EQ(power_problems("Now drawing from 'Battery Power'", " lowpowermode  1").size(), 2U);
  EXPECT_EQ(power_problems("", " powermode  1").size(), 1U);
}

#ifdef __linux__

Cpus own_cpus() {
  cpu_set_t set;
  sched_getaffinity(0, sizeof set, &set);
  Cpus cpus;
  for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
    if (CPU_ISSET(cpu, &set)) cpus.push_back(cpu);
  }
  return cpus;
}

/// The bindings of two of a kernel's threads that run at the same time.
std::vector<Cpus> bindings_of_two_workers() {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(120);
  std::vector<Cpus> bindings(2);
  std::atomic<int> arrived = 0;
  detail::Workers(2).run(2, [&](std::size_t task) {
    ++arrived;
    while (arrived < 2 && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
    if (arrived == 2) bindings[task] = own_cpus();
  });
  return bindings;
}

TEST(Pinning, GivesWorkersTheirCoresAfterASingleThreadWasPinned) {
  const Cpus before = own_cpus();
  const Cpus one = choose_cpus(host_topology(), 1, CoreKind::performance);
  const Cpus two = choose_cpus(host_topology(), 2, CoreKind::performance);
  if (two.size() < 2) GTEST_SKIP() << "one CPU";
  {
    const Pinning single(1, CoreKind::performance);
    EXPECT_EQ(own_cpus(), one);
    {
      const Pinning both(2, CoreKind::performance);
      EXPECT_EQ(bindings_of_two_workers(), std::vector({two, two}));
    }
    EXPECT_EQ(own_cpus(), one);
  }
  EXPECT_EQ(own_cpus(), before);
  EXPECT_EQ(Pinning(9999, CoreKind::performance).warnings().size(), 1U);
}

TEST(Workers, AreEachReachedOnce) {
  std::mutex mutex;
  std::multiset<std::thread::id> reached;
  on_every_worker([&] {
    const std::lock_guard lock(mutex);
    reached.insert(std::this_thread::get_id());
  });
  EXPECT_EQ(reached.size(), own_cpus().size());
  EXPECT_EQ(reached.count(std::this_thread::get_id()), 1U);
}

#endif

TEST(Noise, EachBadSettingIsAProblemWithAFix) {
  const auto folder =
      std::filesystem::path(testing::TempDir()) / ("drumbench-cpu-" + std::to_string(getpid()));
  std::filesystem::create_directories(folder / "cpu3/cpufreq");
  std::filesystem::create_directories(folder / "intel_pstate");
  std::ofstream(folder / "cpu3/cpufreq/scaling_governor") << "powersave\n";
  std::ofstream(folder / "intel_pstate/no_turbo") << "0\n";
  MachineConditions noisy = read_frequency_settings(folder, 3);
  std::filesystem::remove_all(folder);
  noisy.smt = true;
  noisy.virtualisation = "KVM";
  noisy.busy_cpus = 1.5;

  const std::vector<Problem> problems = noise_problems(noisy);
  ASSERT_EQ(problems.size(), 5U);
  EXPECT_NE(problems[0].what.find("powersave"), std::string::npos);
  EXPECT_NE(problems[1].fix.find("no_turbo"), std::string::npos);
}

TEST(Noise, AQuietOrSilentMachineHasNoProblem) {
  EXPECT_TRUE(noise_problems(read_frequency_settings("/no/such/folder", 0)).empty());
  // The load average still remembers the build.
  EXPECT_TRUE(noise_problems({"performance", false, 3000, false, "none", 8.0, 0.1}).empty());
}

}  // namespace
}  // namespace drumbench

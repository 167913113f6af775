#include "harness/system/pinning.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>
#include <sys/file.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <cstring>
#include <mutex>
#include <thread>

#include "harness/system/json.hpp"
#include "harness/system/machine.hpp"

#ifdef __APPLE__
#include <pthread.h>
#include <pthread/qos.h>
#endif

namespace drumbench {
namespace {

/// The lock is on the kernel's own folder for that CPU, so it works between users and ends with the process.
bool claim_cpu(int cpu) {
  static std::map<int, int> locks;
  if (locks.contains(cpu)) return true;
  const int folder = open(fmt::format("/sys/devices/system/cpu/cpu{}", cpu).c_str(), O_RDONLY | O_CLOEXEC);
  if (folder < 0) return true;
  if (flock(folder, LOCK_EX | LOCK_NB) == 0) {
    locks[cpu] = folder;
    return true;
  }
  const bool is_taken = errno == EWOULDBLOCK;
  close(folder);
  return !is_taken;
}

}  // namespace

void on_every_worker(const std::function<void()>& action) {
  // Tasks that wait for each other cannot share a thread.
  const int concurrency = tbb::info::default_concurrency();
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2);
  std::atomic<int> arrived = 0;
  const auto meet = [&] {
    action();
    ++arrived;
    while (arrived < concurrency && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
  };
  tbb::task_arena(concurrency).execute([&] {
    tbb::task_group group;
    for (int task = 0; task < concurrency; ++task) group.run(meet);
    group.wait();
  });
}

bool ask_for_cores([[maybe_unused]] int threads, [[maybe_unused]] CoreKind kind) {
#ifdef __APPLE__
  const qos_class_t wanted =
      kind == CoreKind::performance ? QOS_CLASS_USER_INTERACTIVE : QOS_CLASS_BACKGROUND;
  // A new thread gets the default class, and not its creator's.
  if (threads > 1) on_every_worker([wanted] { pthread_set_qos_class_self_np(wanted, 0); });
  return pthread_set_qos_class_self_np(wanted, 0) == 0;
#else
  return false;
#endif
}

std::vector<int>& preferred_cpus() {
  static std::vector<int> cpus;
  return cpus;
}

std::vector<int> rank_cores(const Topology& topology, CoreKind kind, const std::map<int, double>& loads,
                            const std::function<bool(int cpu)>& claim) {
  // In quarters, so that background noise does not upset the usual order. A busy sibling shares the caches.
  const auto load_of = [&](const Core& core) {
    double load = 0;
    for (const int cpu : core.cpus) load += loads.contains(cpu) ? loads.at(cpu) : 0;
    return static_cast<int>(4 * load);
  };
  std::vector<Core> cores = topology.usable(kind);
  sort_by(cores, load_of);
  const auto claimed =
      std::find_if(cores.begin(), cores.end(), [&](const Core& core) { return claim(core.cpus.front()); });
  // Those before it are other runs', so they go last.
  if (claimed != cores.end()) std::rotate(cores.begin(), claimed, cores.end());
  const int node = cores.front().numa_node;
  std::stable_partition(cores.begin() + 1, cores.end(),
                        [&](const Core& core) { return core.numa_node == node && load_of(core) == 0; });
  return transformed(cores, [](const Core& core) { return core.allowed_cpus.front(); });
}

std::optional<int> settle_on_idle_core(CoreKind kind) {
  const Topology& topology = host_topology();
  preferred_cpus() = rank_cores(topology, kind, sample_cpu_loads(), claim_cpu);
  for (const Core& core : topology.usable(kind)) {
    if (core.allowed_cpus.front() != preferred_cpus().front()) continue;
    const Bitmap node = empty_bitmap();
    hwloc_bitmap_set(node.get(), core.numa_node);
    // Without HWLOC_MEMBIND_STRICT, a workload that outgrows the node spills over instead of being killed.
    const int flags = HWLOC_MEMBIND_THREAD | HWLOC_MEMBIND_BYNODESET;
    if (hwloc_set_membind(host_hwloc(), node.get(), HWLOC_MEMBIND_BIND, flags) == 0) return core.numa_node;
  }
  return std::nullopt;
}

std::vector<int> choose_cpus(const Topology& topology, int threads, CoreKind kind,
                             const std::vector<int>& preferred) {
  std::vector<Core> cores = topology.usable(kind);
  sort_by(cores, [&](const Core& core) {
    return std::find_first_of(preferred.begin(), preferred.end(), core.cpus.begin(), core.cpus.end());
  });
  std::vector<int> cpus;
  for (std::size_t sibling = 0, before = 1; cpus.size() != before; ++sibling) {
    before = cpus.size();
    for (const Core& core : cores) {
      if (sibling < core.allowed_cpus.size()) cpus.push_back(core.allowed_cpus[sibling]);
    }
  }
  cpus.resize(std::min<std::size_t>(cpus.size(), threads));
  std::sort(cpus.begin(), cpus.end());
  return cpus;
}

void Pinning::bind(int threads) {
#ifdef __APPLE__
  const qos_class_t before = qos_class_self();
  if (!ask_for_cores(threads, kind_))
    return warnings_.push_back(fmt::format("macOS refused the request for {} cores", name_of(kind_)));
  method_ = "qos";
  release_ = [before] { pthread_set_qos_class_self_np(before, 0); };
#else
  // oneTBB gives a new worker the binding that the process had at first, so all must exist before it is
  // bound.
  static std::once_flag workers_started;
  if (threads > 1) std::call_once(workers_started, on_every_worker, [] {});
  const std::vector<int> chosen = choose_cpus(host_topology(), threads, kind_, preferred_cpus());
  const Bitmap set = empty_bitmap();
  for (const int cpu : chosen) hwloc_bitmap_set(set.get(), cpu);
  const std::shared_ptr<hwloc_bitmap_s> before = empty_bitmap();
  if (hwloc_get_cpubind(host_hwloc(), before.get(), HWLOC_CPUBIND_THREAD) != 0 ||
      hwloc_set_cpubind(host_hwloc(), set.get(), HWLOC_CPUBIND_PROCESS) != 0) {
    return warnings_.push_back(
        fmt::format("cannot pin the process, so it may move between cores: {}", std::strerror(errno)));
  }
  method_ = "hwloc";
  cpus_ = chosen;
  release_ = [before] { hwloc_set_cpubind(host_hwloc(), before.get(), HWLOC_CPUBIND_PROCESS); };
#endif
}

Pinning::Pinning(int threads, CoreKind kind) : kind_(kind) {
  if (const auto cores = std::ssize(host_topology().usable(kind)); threads > cores) {
    warnings_.push_back(fmt::format("{0} threads share {1} {2} core{3}; use --threads {1}", threads, cores,
                                    name_of(kind), cores == 1 ? "" : "s"));
  }
  // oneTBB counts the cores once and for good, so it must do that before even a single thread is pinned.
  tbb::info::default_concurrency();
  bind(threads);
}

json Pinning::describe() const {
  return {{"method", method_}, {"core_kind", name_of(kind_)}, {"cpus", cpus_}};
}

}  // namespace drumbench

#include "harness/system/pinning.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <cstring>
#include <nlohmann/json.hpp>
#include <thread>

#include "harness/system/topology.hpp"

#ifdef __APPLE__
#include <pthread.h>
#include <pthread/qos.h>
#endif

namespace drumbench {
namespace {

/// oneTBB gives a new worker the binding that the process had at first, so all workers must exist before
/// the process is bound. Tasks that wait for each other force it to start them.
void start_workers(int concurrency) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2);
  std::atomic<int> arrived = 0;
  const auto meet = [&] {
    ++arrived;
    while (arrived < concurrency && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
  };
  tbb::task_arena(concurrency).execute([&] {
    tbb::task_group group;
    for (int task = 0; task < concurrency; ++task) group.run(meet);
    group.wait();
  });
}

}  // namespace

std::vector<int> choose_cpus(const Topology& topology, int threads, CoreKind kind) {
  const std::vector<Core> cores = topology.usable(kind);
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

struct Pinning::State {
  CoreKind kind = CoreKind::performance;
  std::string method = "none";
  std::vector<int> cpus;
  std::vector<std::string> warnings;

#ifdef __APPLE__
  qos_class_t before = qos_class_self();

  void bind(const std::vector<int>& /*chosen*/) {
    const qos_class_t wanted =
        kind == CoreKind::performance ? QOS_CLASS_USER_INTERACTIVE : QOS_CLASS_BACKGROUND;
    if (const int error = pthread_set_qos_class_self_np(wanted, 0); error != 0) {
      warnings.push_back(fmt::format("cannot ask for {} cores: {}", name_of(kind), std::strerror(error)));
      return;
    }
    method = "qos";
  }

  void release() const {
    pthread_set_qos_class_self_np(before, 0);
  }
#else
  Bitmap before = empty_bitmap();

  void bind(const std::vector<int>& chosen) {
    const Bitmap set = empty_bitmap();
    for (const int cpu : chosen) hwloc_bitmap_set(set.get(), cpu);
    if (hwloc_get_cpubind(host_hwloc(), before.get(), HWLOC_CPUBIND_THREAD) != 0 ||
        hwloc_set_cpubind(host_hwloc(), set.get(), HWLOC_CPUBIND_PROCESS) != 0) {
      warnings.push_back(
          fmt::format("cannot pin the process, so it may move between cores: {}", std::strerror(errno)));
      return;
    }
    method = "hwloc";
    cpus = chosen;
  }

  void release() const {
    hwloc_set_cpubind(host_hwloc(), before.get(), HWLOC_CPUBIND_PROCESS);
  }
#endif
};

Pinning::Pinning(int threads, CoreKind kind) : state_(std::make_unique<State>()) {
  state_->kind = kind;
  const std::vector<int> chosen = choose_cpus(host_topology(), threads, kind);
  if (const std::size_t cores = host_topology().usable(kind).size();
      static_cast<std::size_t>(threads) > cores) {
    state_->warnings.push_back(fmt::format("{0} threads share {1} {2} core{3}; use --threads {1}", threads,
                                           cores, name_of(kind), cores == 1 ? "" : "s"));
  }
  // oneTBB counts the cores once and for good, so it must do that before even a single thread is pinned.
  const int concurrency = tbb::info::default_concurrency();
#ifdef __APPLE__
  // Here new threads take after the one that starts them, so the order is the other way round.
  state_->bind(chosen);
  if (threads > 1) start_workers(concurrency);
#else
  if (threads > 1) start_workers(concurrency);
  state_->bind(chosen);
#endif
}

Pinning::~Pinning() {
  if (state_->method != "none") state_->release();
}

nlohmann::json Pinning::describe() const {
  return {{"method", state_->method}, {"core_kind", name_of(state_->kind)}, {"cpus", state_->cpus}};
}

const std::vector<std::string>& Pinning::warnings() const {
  return state_->warnings;
}

}  // namespace drumbench

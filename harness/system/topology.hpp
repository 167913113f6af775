#pragma once

#include <hwloc.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/system/ranges.hpp"

namespace drumbench {

using Bitmap = std::unique_ptr<hwloc_bitmap_s, decltype(&hwloc_bitmap_free)>;

inline Bitmap empty_bitmap() {
  return {hwloc_bitmap_alloc(), &hwloc_bitmap_free};
}

/// Which cores of a hybrid CPU to run on. Where all cores are alike, they count as performance cores.
enum class CoreKind { performance, efficiency };

inline const std::vector<std::string> kCoreKindNames = {"performance", "efficiency"};
inline const std::string& name_of(CoreKind kind) {
  return kCoreKindNames.at(static_cast<std::size_t>(kind));
}

struct Cache {
  /// l1i, l1d, l2 or l3.
  std::string name;
  std::uint64_t bytes = 0;
  /// Zero where the system does not tell.
  int ways = 0;
  int line_bytes = 0;
  /// How many cores share it.
  int shared_by = 1;
};

inline std::optional<Cache> find_cache(const std::vector<Cache>& caches, std::string_view name) {
  const Cache* found = find_in(caches, [&](const Cache& cache) { return cache.name == name; });
  return found != nullptr ? std::optional(*found) : std::nullopt;
}

struct Core {
  CoreKind kind = CoreKind::performance;
  /// The operating system's numbers for its hardware threads.
  std::vector<int> cpus;
  /// Those of them that this process may use, which taskset or a batch system can restrict.
  std::vector<int> allowed_cpus;
  std::vector<Cache> caches;
  int numa_node = 0;
};

struct Topology {
  std::string cpu;
  /// On x86, CPUID's vendor string, family and model.
  std::string vendor;
  int family = 0;
  int model = 0;
  std::string architecture;
  std::string os;
  std::uint64_t memory_bytes = 0;
  std::vector<Core> cores;

  bool hybrid() const;
  bool smt() const;

  /// The allowed cores of one kind, in the order in which to use them. Throws InputError if there are none.
  std::vector<Core> usable(CoreKind kind) const;
};

/// Reads a loaded topology. If it is this machine's, the process's present binding says what is allowed.
Topology read_topology(hwloc_topology* source);

/// This machine as it was on the first call, before any pinning.
const Topology& host_topology();
hwloc_topology* host_hwloc();

/// The caches of a core that measurements run on.
std::vector<Cache> host_caches(CoreKind kind);
/// How much other data a thread must read to leave this machine's caches cold: twice the largest.
std::size_t eviction_bytes(CoreKind kind);

}  // namespace drumbench

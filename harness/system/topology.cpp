#include "harness/system/topology.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <stdexcept>

#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

/// The value from the object or the nearest ancestor that has one.
std::string info_of(hwloc_obj_t object, const char* name) {
  for (; object != nullptr; object = object->parent) {
    if (const char* value = hwloc_obj_get_info_by_name(object, name)) {
      const std::string text = value;
      return text.substr(0, text.find_last_not_of(' ') + 1);
    }
  }
  return {};
}

std::string kind_info(hwloc_topology_t source, int kind, std::string_view name) {
  unsigned count = 0;
  hwloc_info_s* infos = nullptr;
  hwloc_cpukinds_get_info(source, kind, nullptr, nullptr, &count, &infos, 0);
  for (unsigned index = 0; index < count; ++index) {
    if (name == infos[index].name) return infos[index].value;
  }
  return {};
}

/// hwloc also splits identical cores into kinds when some of them boost a little higher.
CoreKind kind_of(hwloc_topology_t source, hwloc_const_cpuset_t cpus) {
  const int fastest = hwloc_cpukinds_get_nr(source, 0) - 1;
  const int kind = hwloc_cpukinds_get_by_cpuset(source, cpus, 0);
  if (kind < 0 || kind == fastest) return CoreKind::performance;
  if (const std::string type = kind_info(source, kind, "CoreType"); !type.empty()) {
    return type == "IntelAtom" ? CoreKind::efficiency : CoreKind::performance;
  }
  const auto mhz = [&](int of) { return std::atof(kind_info(source, of, "FrequencyMaxMHz").c_str()); };
  constexpr double kAlike = 0.85;
  return mhz(kind) > kAlike * mhz(fastest) ? CoreKind::performance : CoreKind::efficiency;
}

std::vector<Cache> caches_above(hwloc_topology_t source, hwloc_obj_t thread, int core_depth) {
  std::vector<Cache> caches;
  for (hwloc_obj_t object = thread; object != nullptr; object = object->parent) {
    if (hwloc_obj_type_is_cache(object->type) == 0) continue;
    const auto& cache = object->attr->cache;
    const bool code = cache.type == HWLOC_OBJ_CACHE_INSTRUCTION;
    if (cache.size == 0 || cache.depth > (code ? 1U : 3U)) continue;
    const std::string name = cache.depth > 1 ? fmt::format("l{}", cache.depth) : code ? "l1i" : "l1d";
    const int cores =
        static_cast<int>(hwloc_get_nbobjs_inside_cpuset_by_depth(source, object->cpuset, core_depth));
    caches.push_back({name, cache.size, std::max(cache.associativity, 0), static_cast<int>(cache.linesize),
                      std::max(cores, 1)});
  }
  return caches;
}

Bitmap allowed_cpus(hwloc_topology_t source) {
  Bitmap allowed = empty_bitmap();
  if (hwloc_get_cpubind(source, allowed.get(), HWLOC_CPUBIND_PROCESS) != 0) hwloc_bitmap_fill(allowed.get());
  hwloc_bitmap_and(allowed.get(), allowed.get(), hwloc_topology_get_allowed_cpuset(source));
  return allowed;
}

std::vector<Core> read_cores(hwloc_topology_t source) {
  const Bitmap allowed = allowed_cpus(source);
  const int depth = hwloc_get_type_or_below_depth(source, HWLOC_OBJ_CORE);
  std::vector<Core> cores;
  for (hwloc_obj_t object = nullptr;
       (object = hwloc_get_next_obj_by_depth(source, depth, object)) != nullptr;) {
    hwloc_obj_t thread = hwloc_get_obj_inside_cpuset_by_type(source, object->cpuset, HWLOC_OBJ_PU, 0);
    if (thread == nullptr) continue;
    Core core{kind_of(source, object->cpuset), {}, {}, caches_above(source, thread, depth)};
    core.numa_node = std::max(hwloc_bitmap_first(object->nodeset), 0);
    for (int cpu = -1; (cpu = hwloc_bitmap_next(object->cpuset, cpu)) != -1;) {
      core.cpus.push_back(cpu);
      if (hwloc_bitmap_isset(allowed.get(), cpu) != 0) core.allowed_cpus.push_back(cpu);
    }
    cores.push_back(std::move(core));
  }
  return cores;
}

hwloc_topology_t load_host() {
  hwloc_topology_t source = nullptr;
  if (hwloc_topology_init(&source) == 0) {
    // A batch job's share of a node is still described as the whole node.
    hwloc_topology_set_flags(source, HWLOC_TOPOLOGY_FLAG_INCLUDE_DISALLOWED);
    hwloc_topology_set_icache_types_filter(source, HWLOC_TYPE_FILTER_KEEP_ALL);
    if (hwloc_topology_load(source) == 0) return source;
  }
  throw std::runtime_error("hwloc cannot read this machine's topology");
}

}  // namespace

bool Topology::hybrid() const {
  return any_of(cores, [](const Core& core) { return core.kind == CoreKind::efficiency; });
}

bool Topology::smt() const {
  return any_of(cores, [](const Core& core) { return core.cpus.size() > 1; });
}

std::vector<Core> Topology::usable(CoreKind kind) const {
  // From the last, because the first core takes most interrupts.
  auto result = filtered<Core>({cores.rbegin(), cores.rend()}, [&](const Core& core) {
    return core.kind == kind && !core.allowed_cpus.empty();
  });
  if (result.empty()) {
    const CoreKind other = kind == CoreKind::performance ? CoreKind::efficiency : CoreKind::performance;
    throw InputError(fmt::format("{} no {} cores; use --cores {}",
                                 hybrid() ? "this process may use" : "this CPU has", name_of(kind),
                                 name_of(other)));
  }
  return result;
}

Topology read_topology(hwloc_topology* source) {
  hwloc_obj_t thread = hwloc_get_obj_by_type(source, HWLOC_OBJ_PU, 0);
  Topology topology;
  topology.cpu = info_of(thread, "CPUModel");
  topology.vendor = info_of(thread, "CPUVendor");
  topology.family = std::atoi(info_of(thread, "CPUFamilyNumber").c_str());
  topology.model = std::atoi(info_of(thread, "CPUModelNumber").c_str());
  topology.architecture = info_of(thread, "Architecture");
  topology.os = info_of(thread, "OSName") + " " + info_of(thread, "OSRelease");
  topology.memory_bytes = hwloc_get_root_obj(source)->total_memory;
  topology.cores = read_cores(source);
  if (topology.cpu.empty()) {
    // Linux names an ARM core by numbers alone.
    const std::string part = info_of(thread, "CPUPart");
    topology.cpu = topology.architecture + " CPU";
    if (!part.empty()) topology.cpu += fmt::format(" {}:{}", info_of(thread, "CPUImplementer"), part);
  }
  return topology;
}

hwloc_topology* host_hwloc() {
  static const std::unique_ptr<hwloc_topology, decltype(&hwloc_topology_destroy)> source(
      load_host(), &hwloc_topology_destroy);
  return source.get();
}

const Topology& host_topology() {
  static const Topology topology = read_topology(host_hwloc());
  return topology;
}

std::vector<Cache> host_caches(CoreKind kind) {
  return host_topology().usable(kind).front().caches;
}

std::size_t eviction_bytes(CoreKind kind) {
  std::uint64_t largest = 0;
  for (const Cache& cache : host_caches(kind)) largest = std::max(largest, cache.bytes);
  constexpr std::uint64_t kWhereUnknown = 64U << 20;
  return 2 * (largest > 0 ? largest : kWhereUnknown);
}

}  // namespace drumbench

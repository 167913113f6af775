// Hardware counters through Linux's own system call.
#include "harness/counters/hardware.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstring>
#include <set>

#include "harness/system/machine.hpp"

#ifdef __linux__
#include <linux/perf_event.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>
#endif

namespace drumbench::counters {

std::vector<Recipe> perf_event_recipes(const Topology& cpu) {
  std::vector<Recipe> recipes = {{Event::instructions, {"instructions"}},
                                 {Event::cycles, {"cycles"}},
                                 {Event::branch_misses, {"branch-misses"}}};
  const auto add = [&](std::initializer_list<Recipe> more) { recipes.insert(recipes.end(), more); };
  const char* generic_l1d = "Linux's generic event, which on some CPUs counts only the program's own reads";
  constexpr int kFirstZenFamily = 0x17;
  if (cpu.vendor == "GenuineIntel") {
    // L2_LINES_IN.ALL by model: Sandy Bridge to Broadwell, Skylake to Ice Lake, and the Xeons from Sapphire
    // Rapids to Granite Rapids. L1D.REPLACEMENT is the same on all of them.
    static const std::map<std::string, std::set<int>> l2_lines_in = {
        {"r07f1", {0x2a, 0x2d, 0x3a, 0x3e, 0x3c, 0x3f, 0x45, 0x46, 0x3d, 0x47, 0x4f, 0x56}},
        {"r1ff1", {0x4e, 0x5e, 0x55, 0x8e, 0x9e, 0xa5, 0xa6, 0x6a, 0x6c, 0x7d, 0x7e, 0x8c, 0x8d, 0xa7}},
        {"r1f25", {0x8f, 0xcf, 0xad, 0xae}}};
    for (const auto& [code, models] : l2_lines_in) {
      if (cpu.family != 6 || !models.contains(cpu.model)) continue;
      add({{Event::l1d_misses, {"r0151"}, kLinesIn}, {Event::l2_misses, {code}, kLinesIn}});
    }
    add({{Event::l2_misses, {"cache-references"}, kL3References},
         {Event::l3_misses, {"cache-misses"}, kL3Requests},
         {Event::tlb_misses, {"dTLB-load-misses", "dTLB-store-misses"}}});
  } else if (cpu.vendor == "AuthenticAMD" && cpu.family >= kFirstZenFamily) {
    // Zen's generic cache-misses are L2's, and older kernels map instruction misses to a faulty event.
    generic_l1d = kLinesIn;
    add({{Event::l1i_misses, {"r1060"}, kCodeRequests},
         {Event::l2_misses, {"r0964", "rff71", "rff72"}, kLinesIn},
         {Event::l2_misses, {"r0964"}, kWithoutL2Prefetcher},
         {Event::tlb_misses, {"rf045"}}});
    // L3's own counters cannot follow a process, but from Zen 3 a core counts its demand fills from memory.
    if (cpu.family >= 0x19) add({{Event::l3_misses, {"r4843"}, kDemandFromMemory}});
  } else if (cpu.architecture == "aarch64") {
    // The architecture's L2D_CACHE_REFILL, LL_CACHE_MISS_RD and DTLB_WALK.
    generic_l1d = kNotPrefetched;
    add({{Event::l2_misses, {"r0017"}, "refills of L2, which on some cores leave out prefetches"},
         {Event::l3_misses, {"LLC-load-misses"}, "reads that miss the last cache level"},
         {Event::tlb_misses, {"r0034"}}});
  }
  add({{Event::l1d_misses, {"L1-dcache-load-misses"}, generic_l1d}});
  if (cpu.vendor != "AuthenticAMD") add({{Event::l1i_misses, {"L1-icache-load-misses"}}});
  return recipes;
}

std::optional<long> paranoid_level() {
  return first_number("/proc/sys/kernel/perf_event_paranoid");
}

std::string explain_refusal() {
  if (const long paranoid = paranoid_level().value_or(0); paranoid > 2) {
    return fmt::format(
        "permission was refused because kernel.perf_event_paranoid is {}; run "
        "`sudo sysctl kernel.perf_event_paranoid=2`, or use --sudo-counters",
        paranoid);
  }
  return "permission was refused, though not by kernel.perf_event_paranoid; in a container add the "
         "capability (`docker run --cap-add PERFMON`), elsewhere use --sudo-counters";
}

std::string explain_unscheduled(std::string_view what) {
  return fmt::format("the kernel {}; stop other profilers, and run `sudo sysctl kernel.nmi_watchdog=0`",
                     what);
}

#ifdef __linux__
namespace {

struct Code {
  std::uint32_t type;
  std::uint64_t config;
};

constexpr Code cache_misses(std::uint64_t cache, std::uint64_t operation) {
  return {PERF_TYPE_HW_CACHE, cache | operation << 8 | std::uint64_t{PERF_COUNT_HW_CACHE_RESULT_MISS} << 16};
}

Code code_of(const std::string& native, std::optional<std::uint32_t> pmu) {
  if (native.starts_with('r'))
    return {pmu.value_or(PERF_TYPE_RAW), std::stoull(native.substr(1), nullptr, 16)};
  static const std::map<std::string, Code> generic = {
      {"instructions", {PERF_TYPE_HARDWARE, PERF_COUNT_HW_INSTRUCTIONS}},
      {"cycles", {PERF_TYPE_HARDWARE, PERF_COUNT_HW_CPU_CYCLES}},
      {"branch-misses", {PERF_TYPE_HARDWARE, PERF_COUNT_HW_BRANCH_MISSES}},
      {"cache-references", {PERF_TYPE_HARDWARE, PERF_COUNT_HW_CACHE_REFERENCES}},
      {"cache-misses", {PERF_TYPE_HARDWARE, PERF_COUNT_HW_CACHE_MISSES}},
      {"L1-dcache-load-misses", cache_misses(PERF_COUNT_HW_CACHE_L1D, PERF_COUNT_HW_CACHE_OP_READ)},
      {"L1-icache-load-misses", cache_misses(PERF_COUNT_HW_CACHE_L1I, PERF_COUNT_HW_CACHE_OP_READ)},
      {"LLC-load-misses", cache_misses(PERF_COUNT_HW_CACHE_LL, PERF_COUNT_HW_CACHE_OP_READ)},
      {"dTLB-load-misses", cache_misses(PERF_COUNT_HW_CACHE_DTLB, PERF_COUNT_HW_CACHE_OP_READ)},
      {"dTLB-store-misses", cache_misses(PERF_COUNT_HW_CACHE_DTLB, PERF_COUNT_HW_CACHE_OP_WRITE)}};
  const Code code = generic.at(native);
  return {code.type, code.config | std::uint64_t{pmu.value_or(0)} << 32};
}

/// A hybrid CPU has a PMU for each kind of core, and an event must name the one that it is for.
std::optional<std::uint32_t> hybrid_pmu(int cpu) {
  std::optional<long> type;
  int core_pmus = 0;
  std::error_code absent;
  for (const auto& pmu : std::filesystem::directory_iterator("/sys/bus/event_source/devices", absent)) {
    const std::optional<std::string> list = first_line(pmu.path() / "cpus");
    const Bitmap cpus = empty_bitmap();
    if (!list || hwloc_bitmap_list_sscanf(cpus.get(), list->c_str()) != 0) continue;
    ++core_pmus;
    if (hwloc_bitmap_isset(cpus.get(), cpu) != 0) type = first_number(pmu.path() / "type");
  }
  return core_pmus > 1 ? std::optional<std::uint32_t>(type) : std::nullopt;
}

std::string explain(int error, const std::string& native) {
  if (error == EACCES || error == EPERM) return explain_refusal();
  const bool missing = error == ENOENT || error == EOPNOTSUPP || error == ENODEV || error == ENOSYS;
  if (missing && native == "instructions") {
    return "the kernel offers no hardware counters, as is usual in a virtual machine; have the hypervisor "
           "expose them (QEMU: `-cpu host,pmu=on`), or use a physical machine";
  }
  if (missing) return fmt::format("the kernel does not offer {}", native);
  return fmt::format("the kernel does not accept {}: {}", native, std::strerror(error));
}

/// One group, which the kernel schedules whole or not at all.
class Group : public Reader {
 public:
  ~Group() override {
    for (const int descriptor : descriptors_) close(descriptor);
  }

  void add(const std::string& native, Code code, Threads threads) {
    const bool leader = descriptors_.empty();
    perf_event_attr attributes{};
    attributes.size = sizeof attributes;
    attributes.type = code.type;
    attributes.config = code.config;
    attributes.read_format =
        PERF_FORMAT_GROUP | PERF_FORMAT_TOTAL_TIME_ENABLED | PERF_FORMAT_TOTAL_TIME_RUNNING;
    attributes.disabled = leader;
    attributes.inherit = threads == Threads::all;
    attributes.exclude_kernel = true;
    attributes.exclude_hv = true;
    const long descriptor = syscall(SYS_perf_event_open, &attributes, 0, -1,
                                    leader ? -1 : descriptors_.front(), PERF_FLAG_FD_CLOEXEC);
    if (descriptor < 0) throw CounterError(explain(errno, native));
    descriptors_.push_back(static_cast<int>(descriptor));
    buffer_.push_back(0);
  }

  void start() {
    if (ioctl(descriptors_.front(), PERF_EVENT_IOC_ENABLE, PERF_IOC_FLAG_GROUP) != 0) {
      throw CounterError(fmt::format("the counters do not start: {}", std::strerror(errno)));
    }
  }

  void read(std::span<std::int64_t> totals) override {
    const std::size_t bytes = buffer_.size() * sizeof(std::int64_t);
    if (::read(descriptors_.front(), buffer_.data(), bytes) != static_cast<ssize_t>(bytes)) {
      throw CounterError("the counters cannot be read");
    }
    if (buffer_[kRunning] < buffer_[kEnabled]) {
      throw CounterError(explain_unscheduled(buffer_[kRunning] == 0
                                                 ? "never scheduled the counter"
                                                 : "scheduled the counter only part of the time"));
    }
    std::copy(buffer_.begin() + kHeader, buffer_.end(), totals.begin());
  }

 private:
  enum Word { kMembers, kEnabled, kRunning, kHeader };

  std::vector<int> descriptors_;
  std::vector<std::int64_t> buffer_ = std::vector<std::int64_t>(kHeader);
};

class PerfEvent : public Source {
 public:
  explicit PerfEvent(int cpu) : pmu_(hybrid_pmu(cpu)) {}

  std::vector<Recipe> recipes() const override { return perf_event_recipes(host_topology()); }

  std::unique_ptr<Reader> open(const std::vector<std::string>& natives, Threads threads) override {
    auto group = std::make_unique<Group>();
    for (const std::string& native : natives) group->add(native, code_of(native, pmu_), threads);
    group->start();
    return group;
  }

 private:
  std::optional<std::uint32_t> pmu_;
};

}  // namespace

std::unique_ptr<Source> make_perf_event_source(int cpu) {
  return std::make_unique<PerfEvent>(cpu);
}

#endif

}  // namespace drumbench::counters

// Apple's counters: kperf and rusage.
#include "harness/counters/hardware.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <unistd.h>

#include <utility>

#ifdef __APPLE__
#include <sys/resource.h>
#endif

namespace drumbench::counters {
namespace {

constexpr std::uint32_t kMostCounters = 32;
constexpr std::uint32_t kConfigurableClass = 2;
constexpr const char* kWithSystem = "counted in the program and in the operating system on its behalf";
constexpr const char* kNoL3 = "Apple's chips have no L3 cache";

/// The frameworks have no headers. A call's arguments give its signature, so their types must be exact.
class Frameworks {
 public:
  explicit Frameworks(SymbolLookup lookup) : lookup_(std::move(lookup)) {}

  template <class Function>
  Function* find(const char* name) const {
    void* symbol = lookup_(name);
    if (symbol == nullptr) throw CounterError(std::string("this system has no ") + name);
    return reinterpret_cast<Function*>(symbol);
  }

  template <class... Arguments>
  int status(const char* name, Arguments... arguments) const {
    return find<int(Arguments...)>(name)(arguments...);
  }

  template <class... Arguments>
  void call(const char* name, Arguments... arguments) const {
    if (const int error = status(name, arguments...); error != 0) {
      throw CounterError(fmt::format("{} failed with error {}", name, error));
    }
  }

 private:
  SymbolLookup lookup_;
};

using Handle = std::unique_ptr<void, void (*)(void*)>;

class KperfReader : public Reader {
 public:
  explicit KperfReader(const Frameworks& apple)
      : apple_(apple),
        get_counters_(
            apple.find<int(std::uint32_t, std::uint32_t, std::uint64_t*)>("kpc_get_thread_counters")),
        set_counting_(apple.find<int(std::uint32_t)>("kpc_set_counting")),
        set_thread_counting_(apple.find<int(std::uint32_t)>("kpc_set_thread_counting")),
        force_counters_(apple.find<int(int)>("kpc_force_all_ctrs_set")) {}

  ~KperfReader() override {
    if (!claimed_) return;
    set_counting_(0);
    set_thread_counting_(0);
    force_counters_(0);
  }

  void start(void* config) {
    std::uint32_t classes = 0;
    std::size_t registers_used = 0;
    std::array<std::uint64_t, kMostCounters> registers{};
    apple_.call("kpep_config_kpc_classes", config, &classes);
    apple_.call("kpep_config_kpc_count", config, &registers_used);
    apple_.call("kpep_config_kpc_map", config, counter_of_.data(), sizeof counter_of_);
    apple_.call("kpep_config_kpc", config, registers.data(), sizeof registers);
    apple_.call("kpc_force_all_ctrs_set", 1);
    claimed_ = true;
    // Recent macOS needs the configuration before counting starts.
    if ((classes & kConfigurableClass) != 0 && registers_used != 0) {
      apple_.call("kpc_set_config", classes, registers.data());
    }
    apple_.call("kpc_set_counting", classes);
    apple_.call("kpc_set_thread_counting", classes);
  }

  void read(std::span<std::int64_t> totals) override {
    if (get_counters_(0, kMostCounters, counters_.data()) != 0)
      throw CounterError("kpc_get_thread_counters failed");
    for (std::size_t index = 0; index < totals.size(); ++index) {
      totals[index] = static_cast<std::int64_t>(counters_.at(counter_of_[index]));
    }
  }

 private:
  Frameworks apple_;
  int (*get_counters_)(std::uint32_t, std::uint32_t, std::uint64_t*);
  int (*set_counting_)(std::uint32_t);
  int (*set_thread_counting_)(std::uint32_t);
  int (*force_counters_)(int);
  bool claimed_ = false;
  std::array<std::size_t, kMostCounters> counter_of_{};
  std::array<std::uint64_t, kMostCounters> counters_{};
};

class Kperf : public Source {
 public:
  explicit Kperf(const SymbolLookup& lookup)
      : apple_(lookup), database_(nullptr, apple_.find<void(void*)>("kpep_db_free")) {
    if (int forced = 0; apple_.status("kpc_force_all_ctrs_get", &forced) != 0) {
      throw CounterError(
          apple_.find<uid_t()>("geteuid")() != 0
              ? "macOS counts misses only for root; use --sudo-counters"
              : "macOS refuses its counters even to root; quit other profilers, and use a physical Mac");
    }
    void* database = nullptr;
    apple_.call("kpep_db_create", static_cast<const char*>(nullptr), &database);
    database_.reset(database);
  }

  /// By name, since the numbers change between chips. The branch event fits few counters, so it goes first.
  std::vector<Recipe> recipes() const override {
    const char* waiting = "loads and stores that wait for a line, so one line can count several times";
    return {{Event::instructions, {"FIXED_INSTRUCTIONS"}, kWithSystem},
            {Event::cycles, {"FIXED_CYCLES"}, kWithSystem},
            {Event::branch_misses, {"BRANCH_MISPRED_NONSPEC"}},
            {Event::l1d_misses, {"ARM_L1D_CACHE_REFILL"}, kLinesIn},  // From the M4 on.
            {Event::l1d_misses, {"L1D_CACHE_MISS_LD_NONSPEC", "L1D_CACHE_MISS_ST_NONSPEC"}, waiting},
            {Event::l1d_misses, {"L1D_CACHE_MISS_LD", "L1D_CACHE_MISS_ST"}, waiting},
            {Event::l2_misses, {"PL2_CACHE_MISS"}, "requests that miss the shared L2"},  // From the M5 on.
            {Event::l2_misses, {"PL2_CACHE_MISS_LD", "PL2_CACHE_MISS_ST"}, "loads and stores that miss L2"},
            {Event::l1i_misses, {"L1I_CACHE_MISS_DEMAND"}},
            {Event::tlb_misses, {"L2_TLB_MISS_DATA"}}};
  }

  std::string lacks(Event event) const override {
    return event == Event::l3_misses ? kNoL3 : "Apple lists no such event for this chip";
  }

  std::unique_ptr<Reader> open(const std::vector<std::string>& natives, Threads threads) override {
    if (threads == Threads::all) throw CounterError("kperf reads the calling thread alone");
    void* created = nullptr;
    const auto free_config = apple_.find<void(void*)>("kpep_config_free");
    apple_.call("kpep_config_create", database_.get(), &created);
    const Handle config(created, free_config);
    apple_.call("kpep_config_force_counters", config.get());
    for (const std::string& native : natives) {
      void* event = nullptr;
      if (apple_.status("kpep_db_event", database_.get(), native.c_str(), &event) != 0)
        throw UnknownEvent(native);
      constexpr std::uint32_t kUserModeOnly = 1;
      apple_.call("kpep_config_add_event", config.get(), &event, kUserModeOnly,
                  static_cast<std::uint32_t*>(nullptr));
    }
    auto reader = std::make_unique<KperfReader>(apple_);
    reader->start(config.get());
    return reader;
  }

 private:
  Frameworks apple_;
  Handle database_;
};

/// rusage_info_v4, spelt out so that this file compiles and is tested anywhere.
struct Usage {
  std::array<std::uint64_t, 31> earlier_fields;
  std::uint64_t instructions;
  std::uint64_t cycles;
  std::array<std::uint64_t, 4> later_fields;
};
constexpr int kUsageVersion = 4;

#ifdef __APPLE__
static_assert(kUsageVersion == RUSAGE_INFO_V4 && sizeof(Usage) >= sizeof(rusage_info_v4));
static_assert(offsetof(Usage, instructions) == offsetof(rusage_info_v4, ri_instructions));
static_assert(offsetof(Usage, cycles) == offsetof(rusage_info_v4, ri_cycles));
#endif

using GetUsage = int(int pid, int version, void* buffer);

class UsageReader : public Reader {
 public:
  UsageReader(GetUsage* get, const std::vector<std::string>& natives) : get_(get) {
    for (const std::string& native : natives) {
      fields_.push_back(native == "ri_cycles" ? &Usage::cycles : &Usage::instructions);
    }
  }

  void read(std::span<std::int64_t> totals) override {
    Usage usage{};
    if (get_(process_, kUsageVersion, &usage) != 0) throw CounterError("proc_pid_rusage failed");
    for (std::size_t index = 0; index < fields_.size(); ++index) {
      totals[index] = static_cast<std::int64_t>(usage.*fields_[index]);
      if (totals[index] == 0) {
        throw CounterError("macOS counts nothing here, as is usual in a virtual machine; use a physical Mac");
      }
    }
  }

 private:
  GetUsage* get_;
  int process_ = getpid();
  std::vector<std::uint64_t Usage::*> fields_;
};

class Rusage : public Source {
 public:
  explicit Rusage(const SymbolLookup& lookup)
      : get_(Frameworks(lookup).find<GetUsage>("proc_pid_rusage")),
        geteuid_(Frameworks(lookup).find<uid_t()>("geteuid")) {}

  std::vector<Recipe> recipes() const override {
    return {{Event::instructions, {"ri_instructions"}, kWithSystem},
            {Event::cycles, {"ri_cycles"}, kWithSystem}};
  }

  std::string lacks(Event event) const override {
    if (event == Event::l3_misses) return kNoL3;
    if (event == Event::l2_misses) return "macOS counts L2 misses only for root, and only from the M5 on";
    if (geteuid_() == 0) return "only kperf counts misses, and only on one thread";
    return "macOS counts misses only for root and on one thread; use --sudo-counters";
  }

  std::unique_ptr<Reader> open(const std::vector<std::string>& natives, Threads /*threads*/) override {
    return std::make_unique<UsageReader>(get_, natives);
  }

 private:
  GetUsage* get_;
  uid_t (*geteuid_)();
};

}  // namespace

void* apple_symbol(const char* name) {
  static const std::array<void*, 2> frameworks = {
      dlopen("/System/Library/PrivateFrameworks/kperf.framework/kperf", RTLD_LAZY),
      dlopen("/System/Library/PrivateFrameworks/kperfdata.framework/kperfdata", RTLD_LAZY)};
  for (void* framework : frameworks) {
    if (void* symbol = framework != nullptr ? dlsym(framework, name) : nullptr) return symbol;
  }
  return dlsym(RTLD_DEFAULT, name);
}

std::unique_ptr<Source> make_kperf_source(const SymbolLookup& lookup) {
  return std::make_unique<Kperf>(lookup);
}

std::unique_ptr<Source> make_rusage_source(const SymbolLookup& lookup) {
  return std::make_unique<Rusage>(lookup);
}

}  // namespace drumbench::counters

// Hardware counters through PAPI.
#include "harness/counters/hardware.hpp"

#ifdef DRUMBENCH_HAVE_PAPI

#include <fmt/format.h>
#include <papi.h>

namespace drumbench::counters {
namespace {

/// Zen's L2 misses, plus the lines that its prefetcher takes from L3 and from memory.
Recipe zen_l2_lines(const std::string& misses, const std::string& prefetchers) {
  return {Event::l2_misses,
          {misses, "L2_PREFETCH_HIT_L3:" + prefetchers, "L2_PREFETCH_MISS_L3:" + prefetchers},
          kLinesIn};
}

/// Events of known meaning come first. Native events of Intel and Zen also serve a PAPI older than the CPU.
std::vector<Recipe> papi_recipes() {
  const std::string zen_l2 = "CORE_TO_L2_CACHEABLE_REQUEST_ACCESS_STATUS:LS_RD_BLK_C:IC_FILL_MISS";
  return {
      {Event::instructions, {"PAPI_TOT_INS"}},
      {Event::instructions, {"INST_RETIRED:ANY_P"}},
      {Event::instructions, {"RETIRED_INSTRUCTIONS"}},
      {Event::cycles, {"PAPI_TOT_CYC"}},
      {Event::cycles, {"CPU_CLK_UNHALTED:THREAD_P"}},
      {Event::cycles, {"CYCLES_NOT_IN_HALT"}},
      {Event::l1d_misses, {"L1D:REPLACEMENT"}, kLinesIn},
      {Event::l1d_misses, {"REQUESTS_TO_L2_GROUP1:RD_BLK_L:RD_BLK_X:LS_RD_BLK_C_S:CHANGE_TO_X"}, kLinesIn},
      {Event::l1d_misses, {"PAPI_L1_DCM"}},
      // Zen's preset counts half lines on Zen 1.
      {Event::l1i_misses, {"REQUESTS_TO_L2_GROUP1:CACHEABLE_IC_READ"}, kCodeRequests},
      {Event::l1i_misses,
       {"PAPI_L1_ICM"},
       "fetches that miss L1I; from Broadwell on, requests for code to L2"},
      {Event::l1i_misses, {"L2_RQSTS:ALL_CODE_RD"}, kCodeRequests},
      // Intel's presets will not do: PAPI_L2_TCM misses Broadwell's prefetcher, and PAPI_L2_DCM can go
      // negative.
      {Event::l2_misses, {"L2_LINES_IN:ALL"}, kLinesIn},
      zen_l2_lines(zen_l2, "ANY"),
      zen_l2_lines(zen_l2, "L2_HW_PREFETCHER:L1_HW_PREFETCHER"),
      zen_l2_lines(zen_l2,
                   "L2_STREAM:L2_NEXT_LINE:L2_UP_DOWN:L2_BURST:L2_STRIDE:L1_STREAM:L1_STRIDE:L1_REGION"),
      {Event::l2_misses, {zen_l2}, kWithoutL2Prefetcher},
      {Event::l2_misses, {"LONGEST_LAT_CACHE:REFERENCE"}, kL3References},
      {Event::l2_misses, {"PAPI_L2_TCM"}},
      {Event::l3_misses, {"PAPI_L3_TCM"}, kL3Requests},
      {Event::l3_misses, {"LONGEST_LAT_CACHE:MISS"}, kL3Requests},
      {Event::l3_misses, {"DEMAND_DATA_CACHE_FILLS_FROM_SYSTEM:DRAM_IO_NEAR:DRAM_IO_FAR"}, kDemandFromMemory},
      {Event::l3_misses, {"DEMAND_DATA_CACHE_FILLS_FROM_SYSTEM:MEM_IO_LCL:MEM_IO_RMT"}, kDemandFromMemory},
      {Event::l3_misses,
       {"DATA_CACHE_REFILLS_FROM_SYSTEM:LS_MABRESP_LCL_DRAM:LS_MABRESP_RMT_DRAM"},
       kDemandFromMemory},
      // Zen's preset also counts the misses that the second TLB level serves.
      {Event::tlb_misses,
       {"L1_DTLB_MISS:TLB_RELOAD_1G_L2_MISS:TLB_RELOAD_2M_L2_MISS:TLB_RELOAD_COALESCED_PAGE_MISS:"
        "TLB_RELOAD_4K_L2_MISS"}},
      {Event::tlb_misses, {"PAPI_TLB_DM"}},
      {Event::tlb_misses, {"DTLB_LOAD_MISSES:WALK_COMPLETED", "DTLB_STORE_MISSES:WALK_COMPLETED"}},
      // Intel's preset leaves out indirect branches from Broadwell on.
      {Event::branch_misses, {"BR_MISP_RETIRED:ALL_BRANCHES"}},
      {Event::branch_misses, {"PAPI_BR_MSP"}},
      {Event::branch_misses, {"RETIRED_BRANCH_INSTRUCTIONS_MISPREDICTED"}},
  };
}

void check(int status, std::string_view action) {
  if (status == PAPI_OK) return;
  if (status == PAPI_EPERM) throw CounterError(explain_refusal());
  if (status == PAPI_ECNFLCT) throw CounterError(explain_unscheduled("never scheduled the counter"));
  const char* text = PAPI_strerror(status);
  throw CounterError(fmt::format("PAPI cannot {}: {}", action, text != nullptr ? text : "unknown error"));
}

void start_library() {
  if (PAPI_is_initialized() != PAPI_NOT_INITED) return;
  if (PAPI_library_init(PAPI_VER_CURRENT) != PAPI_VER_CURRENT) throw CounterError("PAPI does not start");
}

class EventSet : public Reader {
 public:
  EventSet() { check(PAPI_create_eventset(&set_), "create an event set"); }

  ~EventSet() override {
    if (running_ && PAPI_stop(set_, totals_.data()) != PAPI_OK) {
      // A set that cannot be read cannot be stopped, and would block every later one.
      PAPI_shutdown();
      return;
    }
    PAPI_cleanup_eventset(set_);
    PAPI_destroy_eventset(&set_);
  }

  /// Threads that start later then count into this set.
  void inherit(int component) const {
    check(PAPI_assign_eventset_component(set_, component), "choose its component");
    PAPI_option_t option{};
    option.inherit.eventset = set_;
    option.inherit.inherit = PAPI_INHERIT_ALL;
    check(PAPI_set_opt(PAPI_INHERIT, &option), "follow threads");
  }

  void add(const std::string& native) {
    int code = 0;
    PAPI_event_info_t info{};
    // A preset's name resolves on every CPU, but only a preset that this one has is made of native events.
    if (PAPI_event_name_to_code(native.c_str(), &code) != PAPI_OK ||
        (IS_PRESET(code) && (PAPI_get_event_info(code, &info) != PAPI_OK || info.count == 0))) {
      throw UnknownEvent(native);
    }
    check(PAPI_add_event(set_, code), "count " + native);
    totals_.push_back(0);
  }

  void start() {
    check(PAPI_start(set_), "start the counters");
    running_ = true;
  }

  // PAPI pins a set that is not multiplexed, and the kernel fails the reading of one that lost its place.
  void read(std::span<std::int64_t> totals) override {
    check(PAPI_read(set_, totals_.data()), "read the counters, which the kernel may not have scheduled");
    std::copy(totals_.begin(), totals_.end(), totals.begin());
  }

 private:
  int set_ = PAPI_NULL;
  bool running_ = false;
  std::vector<long long> totals_;
};

class Papi : public Source {
 public:
  Papi() {
    start_library();
    component_ = PAPI_get_component_index("perf_event");
    const PAPI_component_info_t* info = PAPI_get_component_info(component_);
    if (info == nullptr) throw CounterError("PAPI was built without its perf_event component");
    if (info->disabled == 0) return;
    if (paranoid_level() > 2) throw CounterError(explain_refusal());
    throw CounterError(fmt::format("PAPI cannot use this CPU: {}", info->disabled_reason));
  }

  std::vector<Recipe> recipes() const override { return papi_recipes(); }

  std::unique_ptr<Reader> open(const std::vector<std::string>& natives, Threads threads) override {
    start_library();
    auto set = std::make_unique<EventSet>();
    if (threads == Threads::all) set->inherit(component_);
    for (const std::string& native : natives) set->add(native);
    set->start();
    return set;
  }

 private:
  int component_ = 0;
};

}  // namespace

std::unique_ptr<Source> make_papi_source() {
  return std::make_unique<Papi>();
}

}  // namespace drumbench::counters

#else

std::unique_ptr<drumbench::counters::Source> drumbench::counters::make_papi_source() {
  throw CounterError(
      "this build has no PAPI; install it (libpapi-dev) and configure with -DDRUMBENCH_PAPI=ON");
}

#endif

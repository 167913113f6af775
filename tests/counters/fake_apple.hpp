#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "harness/counters/hardware.hpp"

namespace drumbench::counters {

/// Apple's counter libraries as their published uses describe them. Calls out of order fail. One at a time.
struct FakeApple {
  bool root = true;
  /// Refuses everyone, and the caller is root.
  bool virtual_machine = false;
  std::size_t configurable_counters = 8;
  /// An M1 to M3.
  std::set<std::string> unknown = {"ARM_L1D_CACHE_REFILL", "PL2_CACHE_MISS", "PL2_CACHE_MISS_LD"};
  /// Each event's running total.
  std::map<std::string, std::uint64_t> totals;

  bool forced = false;
  bool configured = false;
  bool counting = false;
  bool thread_counting = false;
  int live_configs = 0;
  std::vector<std::string> events;

  SymbolLookup lookup() {
    self = this;
    return [symbols = functions()](const char* name) {
      return symbols.contains(name) ? symbols.at(name) : nullptr;
    };
  }

 private:
  using U32 = std::uint32_t;
  static inline FakeApple* self = nullptr;
  std::string found_;
  bool config_forced_ = false;

  /// Deliberately not the order of adding.
  static std::size_t counter_of(std::size_t event) { return 9 - event; }

  static std::size_t configurable_events() {
    return std::count_if(self->events.begin(), self->events.end(),
                         [](const std::string& name) { return !name.starts_with("FIXED"); });
  }

  static int create_config(void* /*database*/, void** config) {
    *config = self;
    ++self->live_configs;
    self->events.clear();
    self->config_forced_ = self->configured = false;
    return 0;
  }

  static int find_event(void* /*database*/, const char* name, void** event) {
    *event = &(self->found_ = name);
    return self->unknown.contains(name) ? 11 : 0;
  }

  static int add_event(void* /*config*/, void** event, U32 user_only, U32* /*conflicts*/) {
    if (!self->config_forced_ || user_only != 1) return 13;
    self->events.push_back(*static_cast<std::string*>(*event));
    return configurable_events() > self->configurable_counters ? 12 : 0;
  }

  static int map_counters(void* /*config*/, std::size_t* map, std::size_t bytes) {
    if (bytes < self->events.size() * sizeof *map) return 4;
    for (std::size_t event = 0; event < self->events.size(); ++event) map[event] = counter_of(event);
    return 0;
  }

  static int set_counting(U32 classes) {
    self->counting = classes != 0;
    return (classes & 2) != 0 && !self->configured ? 1 : 0;
  }

  static int read_counters(U32 thread, U32 elements, std::uint64_t* out) {
    if (thread != 0 || elements < 10 || !self->forced || !self->counting || !self->thread_counting) return 1;
    for (std::size_t event = 0; event < self->events.size(); ++event) {
      out[counter_of(event)] = self->totals[self->events[event]];
    }
    return 0;
  }

  static int read_usage(int /*process*/, int version, void* buffer) {
    // A 16-byte identifier and 29 other fields come first.
    auto* fields = static_cast<std::uint64_t*>(buffer) + 2;
    fields[29] = self->totals["FIXED_INSTRUCTIONS"];
    fields[30] = self->totals["FIXED_CYCLES"];
    return version == 4 ? 0 : -1;
  }

  template <class T, class Value>
  static int set(T& target, Value value) {
    target = static_cast<T>(value);
    return 0;
  }

  static std::map<std::string, void*> functions() {
    const auto address = [](auto function) { return reinterpret_cast<void*>(+function); };
    return {
        {"geteuid", address([] { return self->root || self->virtual_machine ? 0U : 501U; })},
        {"proc_pid_rusage", address(read_usage)},
        {"kpc_force_all_ctrs_get",
         address([](int* /*forced*/) { return self->root && !self->virtual_machine ? 0 : 1; })},
        {"kpep_db_create",
         address([](const char* /*name*/, void** database) { return set(*database, self); })},
        {"kpep_db_free", address([](void* /*database*/) {})},
        {"kpep_db_event", address(find_event)},
        {"kpep_config_create", address(create_config)},
        {"kpep_config_free", address([](void* /*config*/) { --self->live_configs; })},
        {"kpep_config_force_counters",
         address([](void* /*config*/) { return set(self->config_forced_, true); })},
        {"kpep_config_add_event", address(add_event)},
        {"kpep_config_kpc_classes",
         address([](void*, U32* out) { return set(*out, configurable_events() > 0 ? 3 : 1); })},
        {"kpep_config_kpc_count",
         address([](void*, std::size_t* out) { return set(*out, configurable_events()); })},
        {"kpep_config_kpc_map", address(map_counters)},
        {"kpep_config_kpc",
         address([](void*, std::uint64_t*, std::size_t bytes) { return bytes >= 64 ? 0 : 4; })},
        {"kpc_force_all_ctrs_set", address([](int force) { return set(self->forced, force); })},
        {"kpc_set_config", address([](U32, std::uint64_t*) { return set(self->configured, self->forced); })},
        {"kpc_set_counting", address(set_counting)},
        {"kpc_set_thread_counting", address([](U32 classes) { return set(self->thread_counting, classes); })},
        {"kpc_get_thread_counters", address(read_counters)}};
  }
};

}  // namespace drumbench::counters

// drumbench_traced: serves one counting pass with kernels that call a hook before every load and store.
#include <dlfcn.h>

#include <cstdio>
#include <cstring>
#include <limits>

#include "drumbench/contact_list.hpp"
#include "harness/counters/callgrind.hpp"
#include "harness/counters/pass.hpp"
#include "harness/counters/traced/cache_model.hpp"
#include "harness/replay/peers/peers.hpp"
#include "kernels/common/vectors.hpp"

namespace drumbench::counters {
namespace {

constexpr std::array kLevels = {Event::l1d_misses, Event::l2_misses, Event::l3_misses};
constexpr std::uint64_t kNoLine = std::numeric_limits<std::uint64_t>::max();

class Tracer;
/// Null while accesses go to no model: before the warm-up, and inside the tracer, which may call traced code.
Tracer* listening = nullptr;
Tracer* naming = nullptr;
std::uint64_t hook_calls = 0;
std::uintptr_t latest_frame = 0;
/// Touching the latest line again changes nothing.
std::uint64_t latest_line = kNoLine;

class Tracer final : public Meter {
 public:
  explicit Tracer(const Job& job)
      : cold_(job.evict_bytes > 0),
        held_(cold_ || job.most_bytes == 0 ? kNoLine : job.most_bytes),
        phases_(job.task == Task::replay ? kPhaseNames.size() : kChases) {
    for (const Cache& cache : host_model(host_caches(job.cores)).caches) {
      if (cache.name != "l1i") levels_.push_back({SetCache(cache), cache.bytes});
    }
    while (held_band_ < kCurveSizes && curve_bytes(held_band_) < held_) ++held_band_;
    // The replay's heap is left to the kernel.
    ranges_.reserve(std::size_t{1} << 16);
    structures_.reserve(std::size_t{1} << 8);
    structures_.push_back({"other"});
    naming = this;
  }

  ~Tracer() override { listening = naming = nullptr; }

  void warm_up() override { listening = this; }

  /// A kernel names its arrays when it is asked for their size. They may have moved since the last step.
  void loaded(std::span<const std::byte> buffer, const KernelAdapter& kernel) override {
    listening = nullptr;
    ranges_.clear();
    kernel.bytes();
    name_payloads<1>(kernel);
    name_payloads<2>(kernel);
    name_payloads<3>(kernel);
    name("input boxes", buffer.data(), buffer.size());
    constexpr std::size_t kStack = 1U << 20;
    name("stack", static_cast<const char*>(__builtin_frame_address(0)) - kStack, 2 * kStack);
    std::sort(ranges_.begin(), ranges_.end(), [](const Range& a, const Range& b) { return a.end < b.end; });
    ++step_;
    if (cold_) ++evictions_;
    access(reinterpret_cast<std::uintptr_t>(buffer.data()), buffer.size());
    listening = this;
  }

  void begin() override {
    counting_ = true;
    latest_line = kNoLine;
  }

  void end(std::size_t phase) override {
    counting_ = false;
    for (std::size_t level = 0; level < kLevels.size(); ++level)
      phases_[phase][level] += std::exchange(misses_[level], 0);
  }

  /// In hook calls and not in seconds, so that the window is the same on every machine.
  double effort(std::size_t boxes) const override {
    return static_cast<double>(hook_calls) / std::max(4e8, 4e3 * static_cast<double>(boxes));
  }

  void name(const char* name, const void* begin, std::size_t bytes) {
    if (bytes == 0) return;
    auto known =
        std::find_if(structures_.begin(), structures_.end(), [&](auto& each) { return each.name == name; });
    if (known == structures_.end()) known = structures_.insert(known, {name});
    const auto address = reinterpret_cast<std::uintptr_t>(begin);
    ranges_.push_back({address, address + bytes, static_cast<std::uint8_t>(known - structures_.begin())});
  }

  void access(std::uint64_t address, std::size_t bytes) {
    constexpr std::uint64_t kInLine = (1U << LruStack::kLineShift) - 1;
    for (const std::uint64_t end = address + bytes; address < end; address = (address | kInLine) + 1)
      touch(address);
  }

  Counts counts() {
    listening = nullptr;
    Counts counts = failed_pass("not traced");
    counts.unavailable[Event::l3_misses] = "this CPU has no L3 cache";
    counts.phases.resize(phases_.size());
    for (std::size_t level = 0; level < levels_.size(); ++level) {
      const Event event = kLevels[level];
      counts.unavailable.erase(event);
      for (std::size_t phase = 0; phase < phases_.size(); ++phase)
        counts.phases[phase][event] = phases_[phase][level];
      for (const Structure& each : structures_) {
        if (each.lines == 0 && each.name != "other") continue;
        StructureCounts& of_structure = counts.structures[std::string(each.name)];
        of_structure.touched_bytes = each.lines << LruStack::kLineShift;
        of_structure.misses[event] = each.misses[level];
      }
    }
    counts.curve.resize(kCurveSizes);
    for (std::size_t size = kCurveSizes, misses = 0; size-- > 0;)
      counts.curve[size] = misses += by_band_[size + 1];
    return counts;
  }

 private:
  using Misses = std::array<std::uint64_t, kLevels.size()>;

  struct Level {
    SetCache cache;
    std::uint64_t bytes;
  };

  struct Structure {
    std::string_view name;
    /// The lines that a step touches, summed over the steps.
    std::uint64_t lines = 0;
    Misses misses{};
  };

  struct Range {
    std::uint64_t begin;
    std::uint64_t end;
    std::uint8_t structure;
  };

  /// Their vector is private to a public header, which cannot name it.
  template <int Dim>
  void name_payloads(const KernelAdapter& kernel) {
    if (const auto* list = dynamic_cast<const ContactList<ContactHistory<Dim>>*>(kernel.contact_list())) {
      name("contacts' payloads", list->payloads().data(), list->payloads().size_bytes());
    }
  }

  std::uint8_t structure_at(std::uint64_t address) const {
    const auto range = std::partition_point(ranges_.begin(), ranges_.end(),
                                            [&](const Range& each) { return each.end <= address; });
    return range != ranges_.end() && range->begin <= address ? range->structure : 0;
  }

  void touch(std::uint64_t address) {
    latest_line = address >> LruStack::kLineShift;
    auto [line, band] = stack_.touch(latest_line);
    // A line last used before the warm-up is taken to be in the caches that could hold all of the kernel.
    const bool unseen = band == LruStack::kUnseen || line.eviction != evictions_;
    line.eviction = evictions_;
    // After an eviction no tag matches. No address has these bits.
    const std::uint64_t tag = address ^ std::uint64_t{evictions_} << 48;
    const bool hit = levels_[0].cache.hits(tag);
    if (counting_) {
      ++by_band_[unseen ? held_band_ : band];
      if (line.step != step_) {
        line.step = step_;
        line.structure = structure_at(address);
        ++structures_[line.structure].lines;
      }
    }
    // As in Callgrind's passes, L2 and L3 each stand directly behind L1.
    for (std::size_t level = 0; !hit && level < levels_.size(); ++level) {
      if (level > 0 && levels_[level].cache.hits(tag)) continue;
      if (!counting_ || (unseen && levels_[level].bytes >= held_)) continue;
      ++misses_[level];
      ++structures_[line.structure].misses[level];
    }
  }

  bool cold_;
  /// The memory that the kernel holds, and the smallest of the curve's caches that has room for it.
  std::uint64_t held_;
  std::uint8_t held_band_ = 0;
  bool counting_ = false;
  std::uint16_t evictions_ = 0;
  std::uint32_t step_ = 0;
  LruStack stack_;
  std::vector<Level> levels_;
  std::vector<Range> ranges_;
  std::vector<Structure> structures_;
  std::array<std::uint64_t, kCurveSizes + 1> by_band_{};
  Misses misses_{};
  std::vector<Misses> phases_;
};

[[gnu::noinline]] void report(std::uint64_t address, std::size_t bytes) {
  Tracer* tracer = std::exchange(listening, nullptr);
  tracer->access(address, bytes);
  listening = tracer;
}

void hook(const volatile void* place, std::size_t bytes) {
  ++hook_calls;
  const auto address = reinterpret_cast<std::uintptr_t>(place);
  if (listening == nullptr) return;
  // No hook sees a call store its return address and registers. That happens just above this frame.
  const auto frame = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  if (std::exchange(latest_frame, frame) != frame) report(frame + 2 * sizeof frame, sizeof frame);
  const std::uint64_t first = address >> LruStack::kLineShift;
  const std::uint64_t last = (address + bytes - 1) >> LruStack::kLineShift;
  if (first != latest_line || last != latest_line) report(address, bytes);
}

/// A line at a time from each side, as a copy goes.
void hook_copy(void* to, const void* from, std::size_t bytes) {
  constexpr std::size_t kLine = 1U << LruStack::kLineShift;
  for (std::size_t at = 0; listening != nullptr && at < bytes; at += kLine) {
    if (from != nullptr) hook(static_cast<const char*>(from) + at, std::min(kLine, bytes - at));
    hook(static_cast<char*>(to) + at, std::min(kLine, bytes - at));
  }
}

/// Libraries copy memory before main() has begun, so the C library's function is found at the first call.
template <class Function>
Function* from_libc(Function*& known, const char* name) {
  if (known == nullptr) known = reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
  return known;
}

PassResult trace(const Job& job, ChildKernel& kernel) {
  Tracer tracer(job);
  const std::optional<Window> window = drive(job, kernel, tracer, hooked_loops());
  PassResult result{{}, tracer.counts()};
  result.counts.window = window;
  if (window && !result.counts.structures.contains("input boxes")) {
    throw CounterError("it was never seen to read its boxes, so it was not compiled with the hooks");
  }
  return result;
}

}  // namespace

// The hooks of ThreadSanitizer, from either compiler. A plug-in may also have those of Clang's coverage.
#define DRUMBENCH_HOOK(name, bytes) \
  void name(void* place) {          \
    hook(place, bytes);             \
  }
#define DRUMBENCH_HOOKS(bytes)                         \
  DRUMBENCH_HOOK(__tsan_read##bytes, bytes)            \
  DRUMBENCH_HOOK(__tsan_write##bytes, bytes)           \
  DRUMBENCH_HOOK(__tsan_unaligned_read##bytes, bytes)  \
  DRUMBENCH_HOOK(__tsan_unaligned_write##bytes, bytes) \
  DRUMBENCH_HOOK(__sanitizer_cov_load##bytes, bytes)   \
  DRUMBENCH_HOOK(__sanitizer_cov_store##bytes, bytes)

// GCC leaves atomic operations to the hooks. A traced pass has one thread, so plain ones will do.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define DRUMBENCH_ATOMIC(bits, operation, result)                                         \
  std::uint##bits##_t __tsan_atomic##bits##_##operation(std::uint##bits##_t* place,       \
                                                        std::uint##bits##_t value, int) { \
    hook(place, sizeof value);                                                            \
    return std::exchange(*place, result);                                                 \
  }
#define DRUMBENCH_COMPARE(bits, strength)                                                                  \
  bool __tsan_atomic##bits##_compare_exchange_##strength(                                                  \
      std::uint##bits##_t* place, std::uint##bits##_t* expected, std::uint##bits##_t value, int, int) {    \
    hook(place, sizeof value);                                                                             \
    return __atomic_compare_exchange_n(place, expected, value, false, __ATOMIC_RELAXED, __ATOMIC_RELAXED); \
  }
#define DRUMBENCH_ATOMICS(bits)                                                           \
  std::uint##bits##_t __tsan_atomic##bits##_load(const std::uint##bits##_t* place, int) { \
    hook(place, sizeof *place);                                                           \
    return *place;                                                                        \
  }                                                                                       \
  DRUMBENCH_ATOMIC(bits, store, value)                                                    \
  DRUMBENCH_ATOMIC(bits, exchange, value)                                                 \
  DRUMBENCH_ATOMIC(bits, fetch_add, *place + value)                                       \
  DRUMBENCH_ATOMIC(bits, fetch_sub, *place - value)                                       \
  DRUMBENCH_ATOMIC(bits, fetch_and, *place& value)                                        \
  DRUMBENCH_ATOMIC(bits, fetch_or, *place | value)                                        \
  DRUMBENCH_COMPARE(bits, strong)                                                         \
  DRUMBENCH_COMPARE(bits, weak)
// NOLINTEND(bugprone-macro-parentheses)

// clang-format off
extern "C" {
DRUMBENCH_HOOKS(1) DRUMBENCH_HOOKS(2) DRUMBENCH_HOOKS(4) DRUMBENCH_HOOKS(8) DRUMBENCH_HOOKS(16)
DRUMBENCH_ATOMICS(8) DRUMBENCH_ATOMICS(16) DRUMBENCH_ATOMICS(32) DRUMBENCH_ATOMICS(64)
void __tsan_read_range(void* place, std::size_t bytes) { hook(place, bytes); }
void __tsan_write_range(void* place, std::size_t bytes) { hook(place, bytes); }
void __tsan_vptr_update(void* place, void* /*table*/) { hook(place, sizeof place); }
void __tsan_vptr_read(void* place) { hook(place, sizeof place); }
void* __tsan_memcpy(void* to, const void* from, std::size_t bytes) { return std::memmove(to, from, bytes); }
void* __tsan_memmove(void* to, const void* from, std::size_t bytes) { return std::memmove(to, from, bytes); }
void* __tsan_memset(void* to, int value, std::size_t bytes) { return std::memset(to, value, bytes); }
void __tsan_atomic_thread_fence(int /*order*/) {}
void __tsan_init() {}
}
// clang-format on

// Neither compiler hooks the C library's copies, so these take their names.
#ifdef __APPLE__
#define DRUMBENCH_NAMED(name) asm("_" name)
#else
#define DRUMBENCH_NAMED(name) asm(name)
#endif
void* hooked_memmove(void* to, const void* from, std::size_t bytes) DRUMBENCH_NAMED("memmove");
void* hooked_memcpy(void* to, const void* from, std::size_t bytes) DRUMBENCH_NAMED("memcpy");
void* hooked_memset(void* to, int value, std::size_t bytes) DRUMBENCH_NAMED("memset");
void hooked_bzero(void* to, std::size_t bytes) DRUMBENCH_NAMED("bzero");

void* hooked_memmove(void* to, const void* from, std::size_t bytes) {
  static decltype(&hooked_memmove) real = nullptr;
  hook_copy(to, from, bytes);
  return from_libc(real, "memmove")(to, from, bytes);
}

void* hooked_memcpy(void* to, const void* from, std::size_t bytes) {
  static decltype(&hooked_memcpy) real = nullptr;
  hook_copy(to, from, bytes);
  return from_libc(real, "memmove")(to, from, bytes);
}

void* hooked_memset(void* to, int value, std::size_t bytes) {
  static decltype(&hooked_memset) real = nullptr;
  hook_copy(to, nullptr, bytes);
  return from_libc(real, "memset")(to, value, bytes);
}

void hooked_bzero(void* to, std::size_t bytes) {
  static decltype(&hooked_memset) real = nullptr;
  hook_copy(to, nullptr, bytes);
  from_libc(real, "memset")(to, 0, bytes);
}

}  // namespace drumbench::counters

void drumbench::detail::name_memory(const char* name, const void* begin, std::size_t bytes) {
  if (counters::naming != nullptr) counters::naming->name(name, begin, bytes);
}

/// Peers are not traced, so none is linked.
std::span<const drumbench::Peer> drumbench::available_peers() {
  return {};
}

int main(int argc, char** argv) {
  try {
    drumbench::counters::serve_pass(argc > 2 ? argv[2] : "", argc > 3 ? argv[3] : "",
                                    drumbench::counters::trace);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "drumbench_traced: %s\n", error.what());
    return 2;
  }
}

#include "harness/counters/callgrind.hpp"

#ifdef DRUMBENCH_HAVE_CALLGRIND

#include <unistd.h>
#include <valgrind/callgrind.h>

#include <fstream>
#include <sstream>

namespace drumbench::counters {
namespace {

/// The heap and the anonymous mappings. Valgrind's own are executable, and of ours only the break's is.
std::vector<std::span<const std::byte>> allocated_memory() {
  const auto heap_end = reinterpret_cast<std::uintptr_t>(sbrk(0));
  std::vector<std::span<const std::byte>> regions;
  std::ifstream maps("/proc/self/maps");
  for (std::string line; std::getline(maps, line);) {
    std::uintptr_t begin = 0;
    std::uintptr_t end = 0;
    char dash = 0;
    std::string access, offset, device, inode;
    std::istringstream(line) >> std::hex >> begin >> dash >> end >> access >> offset >> device >> inode;
    const bool heap = begin < heap_end && heap_end <= end;
    if (heap || (access == "rw-p" && inode == "0" && line.find('[') == std::string::npos)) {
      // NOLINTNEXTLINE(performance-no-int-to-ptr)
      regions.emplace_back(reinterpret_cast<const std::byte*>(begin), (heap ? heap_end : end) - begin);
    }
  }
  return regions;
}

class CallgrindMeter final : public Meter {
 public:
  ~CallgrindMeter() override { CALLGRIND_STOP_INSTRUMENTATION; }

  /// The simulated caches start empty. Without the sweep, data that a kernel seldom uses would miss in the
  /// last level, though a real one has held it since the first build.
  void warm_up() override {
    const std::vector<std::span<const std::byte>> regions = allocated_memory();
    CALLGRIND_START_INSTRUMENTATION;
    for (const std::span<const std::byte> region : regions) load_every_line(region);
  }

  /// Callgrind does not see what a system call writes. That goes page by page, which decides what stays
  /// cached.
  void loaded(std::span<const std::byte> buffer, const KernelAdapter& /*kernel*/) override {
    constexpr std::size_t kPage = 4096;
    for (std::size_t at = 0; at < buffer.size(); at += kPage)
      load_every_line(buffer.subspan(at, std::min(kPage, buffer.size() - at)));
  }

  void begin() override { CALLGRIND_TOGGLE_COLLECT; }

  void end(std::size_t phase) override {
    CALLGRIND_TOGGLE_COLLECT;
    const std::string label = std::to_string(phase);
    CALLGRIND_DUMP_STATS_AT(label.c_str());
  }
};

}  // namespace

const bool kBuiltWithCallgrind = true;

std::unique_ptr<Meter> make_callgrind_meter() {
  if (RUNNING_ON_VALGRIND == 0) throw CounterError("the pass did not run under Callgrind");
  return std::make_unique<CallgrindMeter>();
}

}  // namespace drumbench::counters

#else

const bool drumbench::counters::kBuiltWithCallgrind = false;

std::unique_ptr<drumbench::counters::Meter> drumbench::counters::make_callgrind_meter() {
  throw CounterError("this build cannot simulate caches");
}

#endif

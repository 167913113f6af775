// Stands between a program and the real perf_event_open call. Hardware events become software events, which
// any kernel counts, and faults are injected. Linked into counters_tests, and preloaded by
// tests/cli/test_counters.py.
//
// It does nothing unless FAKE_PMU is set, to any of these words:
//   page-faults  count page faults in place of nanoseconds
//   absent       there are no hardware events
//   refused      there is no permission, and perf_event_paranoid reads as 4
//   two-slots    a group of more than two events does not open
//   watchdog     a group of more than two events opens, but is never scheduled
// or, for the branch-miss event alone:
//   missing, unscheduled, multiplexed, stuck
#ifdef __linux__

#include <dlfcn.h>
#include <linux/perf_event.h>
#include <sys/syscall.h>
#include <sys/types.h>

#include <array>
#include <cerrno>
#include <cstdarg>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

struct Group {
  int members = 0;
  bool pinned = false;
  bool reads_times = false;
  bool has_victim = false;
};

std::array<Group, 1024> groups;

bool asked(const char* word) {
  const char* words = std::getenv("FAKE_PMU");
  return words != nullptr && std::strstr(words, word) != nullptr;
}

template <class Function>
Function* real(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

Group* group_of(long descriptor) {
  return descriptor >= 0 && descriptor < static_cast<long>(groups.size()) ? &groups[descriptor] : nullptr;
}

long fail(int error) {
  errno = error;
  return -1;
}

bool counts_branch_misses(const perf_event_attr& event) {
  constexpr std::uint64_t kIntelCode = 0xc5;
  if (event.type == PERF_TYPE_HARDWARE) return (event.config & 0xff) == PERF_COUNT_HW_BRANCH_MISSES;
  return event.type == PERF_TYPE_RAW && (event.config & 0xff) == kIntelCode;
}

long open_event(perf_event_attr event, long process, long cpu, int leader, long flags) {
  const bool victim = counts_branch_misses(event);
  Group* group = group_of(leader);
  if (asked("refused")) return fail(EACCES);
  if (asked("absent") || (victim && asked("missing"))) return fail(ENOENT);
  if (asked("two-slots") && group != nullptr && group->members == 2) return fail(EINVAL);

  event.type = PERF_TYPE_SOFTWARE;
  event.config = asked("page-faults") ? PERF_COUNT_SW_PAGE_FAULTS : PERF_COUNT_SW_TASK_CLOCK;
  if (victim && asked("stuck")) event.config = PERF_COUNT_SW_DUMMY;
  event.size = sizeof event;
  const long descriptor =
      real<long(long, ...)>("syscall")(SYS_perf_event_open, &event, process, cpu, leader, flags);
  if (group == nullptr && (group = group_of(descriptor)) != nullptr) {
    *group = {0, event.pinned != 0, (event.read_format & PERF_FORMAT_TOTAL_TIME_RUNNING) != 0, false};
  }
  if (descriptor >= 0 && group != nullptr) {
    ++group->members;
    group->has_victim |= victim;
  }
  return descriptor;
}

/// What the kernel shows of a group that did not run all the time: end of file if it is pinned, else its
/// times.
ssize_t spoil(const Group& group, std::uint64_t* words, ssize_t bytes) {
  const bool never = (asked("watchdog") && group.members > 2) || (asked("unscheduled") && group.has_victim);
  if (!never && !(asked("multiplexed") && group.has_victim)) return bytes;
  if (group.pinned) return 0;
  enum Word { kEnabled = 1, kRunning };
  if (group.reads_times) words[kRunning] = never ? 0 : words[kEnabled] / 2;
  if (never) std::memset(words + kRunning, 0, bytes - kRunning * sizeof *words);
  return bytes;
}

}  // namespace

// Labels give these the C library's names without clashing with its declarations.
long fake_syscall(long number, ...) asm("syscall");
ssize_t fake_read(int descriptor, void* buffer, std::size_t size) asm("read");
int fake_close(int descriptor) asm("close");
std::FILE* fake_fopen(const char* path, const char* mode) asm("fopen");
std::FILE* fake_fopen64(const char* path, const char* mode) asm("fopen64");

long fake_syscall(long number, ...) {
  std::array<long, 6> a{};
  va_list list;
  va_start(list, number);
  for (long& argument : a) argument = va_arg(list, long);
  va_end(list);
  if (number != SYS_perf_event_open || !asked("")) {
    return real<long(long, ...)>("syscall")(number, a[0], a[1], a[2], a[3], a[4], a[5]);
  }
  // The caller's structure may be an older, shorter one.
  perf_event_attr event{};
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  std::memcpy(&event, reinterpret_cast<const void*>(a[0]), PERF_ATTR_SIZE_VER0);
  return open_event(event, a[1], a[2], static_cast<int>(a[3]), a[4]);
}

ssize_t fake_read(int descriptor, void* buffer, std::size_t size) {
  const ssize_t bytes = real<decltype(fake_read)>("read")(descriptor, buffer, size);
  const Group* group = group_of(descriptor);
  if (bytes <= 0 || group == nullptr || group->members == 0) return bytes;
  return spoil(*group, static_cast<std::uint64_t*>(buffer), bytes);
}

int fake_close(int descriptor) {
  if (Group* group = group_of(descriptor)) *group = {};
  return real<decltype(fake_close)>("close")(descriptor);
}

std::FILE* fake_fopen(const char* path, const char* mode) {
  std::FILE* file =
      asked("refused") && std::strstr(path, "perf_event_paranoid") != nullptr ? std::tmpfile() : nullptr;
  if (file == nullptr) return real<decltype(fake_fopen)>("fopen64")(path, mode);
  std::fputs("4\n", file);
  std::rewind(file);
  return file;
}

// Which of the two a stream calls depends on how the C++ library was built.
std::FILE* fake_fopen64(const char* path, const char* mode) {
  return fake_fopen(path, mode);
}

#endif

#include "harness/replay/plugin_library.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <sys/time.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "workloads/input_error.hpp"

#ifdef __linux__
#include <sys/prctl.h>
#endif

namespace drumbench {
namespace {

constexpr std::uint32_t kKnownFlags = DRUMBENCH_PLUGIN_GIVES_CHANGES | DRUMBENCH_PLUGIN_USES_THREADS;
/// The struct as it was first released.
constexpr std::size_t kLeastSize = offsetof(drumbench_plugin_kernel, destroy) + sizeof(void (*)());

/// Each pass loads the file anew, and a result must not mix two builds of it.
void require_unchanged(const PluginFile& file) {
  try {
    if (PluginFile::identify(file.path).hash == file.hash) return;
  } catch (const InputError&) {
    throw PluginFailed("has been removed since this run began");
  }
  throw PluginFailed("has changed since this run began");
}

std::string loader_error(const PluginFile& file) {
  const std::string error = dlerror();
  const std::string prefix = file.path.string() + ": ";
  for (const char* hook : {"__tsan_init", "__tsan_read", "__tsan_write", "__tsan_vptr", "__sanitizer_cov_"}) {
    if (error.find(hook) != std::string::npos) {
      return "it has tracing hooks, which must not be timed; give the plain build, and keep this one beside "
             "it as NAME.traced" +
             file.path.extension().string();
    }
  }
  return error.starts_with(prefix) ? error.substr(prefix.size()) : error;
}

drumbench_plugin_kernel checked(const drumbench_plugin_kernel* given) {
  if (given == nullptr) throw PluginFailed("returns NULL from drumbench_plugin()");
  if (given->version != DRUMBENCH_PLUGIN_VERSION) {
    throw PluginFailed(fmt::format(
        "was built for version {} of the interface, and this drumbench has version {}; rebuild it "
        "with this drumbench's plugin.h",
        given->version, DRUMBENCH_PLUGIN_VERSION));
  }
  if (given->size < kLeastSize) {
    throw PluginFailed(
        fmt::format("gives a size of {}; set it to sizeof(drumbench_plugin_kernel)", given->size));
  }
  // Members that an older plug-in lacks stay zero, and those that a newer one adds are optional.
  drumbench_plugin_kernel kernel{};
  std::memcpy(&kernel, given, std::min<std::size_t>(given->size, sizeof kernel));
  if (const std::uint32_t unknown = kernel.flags & ~kKnownFlags; unknown != 0) {
    throw PluginFailed(fmt::format("has flags that only a newer drumbench knows: {:#x}", unknown));
  }
  if (kernel.name == nullptr) throw PluginFailed("gives its kernel no name");
  if (kernel.find_pairs == nullptr) throw PluginFailed("gives its kernel no find_pairs");
  for (std::size_t i = 0; i < kernel.parameter_count; ++i) {
    if (kernel.parameters == nullptr || kernel.parameters[i].name == nullptr ||
        !std::isfinite(kernel.parameters[i].usual))
      throw PluginFailed(fmt::format("gives its parameter {} no name, or no finite value", i));
  }
  return kernel;
}

const CallState* watched = nullptr;
double timeout = 0.0;
std::atomic<std::uint64_t> last_crossings = 0;
std::atomic<int> seconds_stuck = 0;

/// It counts ticks and reads no clock, so a job that was suspended is not taken for stuck.
void on_tick(int /*signal*/) {
  const std::uint64_t crossings = watched->crossings();
  if (last_crossings.exchange(crossings) != crossings || !watched->is_inside()) {
    seconds_stuck = 0;
  } else if (++seconds_stuck >= timeout) {
    std::signal(kWatchdogSignal, SIG_DFL);
    std::raise(kWatchdogSignal);
  }
}

}  // namespace

std::string CallState::phrase(bool inside) const {
  const char* when = inside ? "in" : "after";
  const Call call = call_.load();
  if (call == Call::none) return "";
  if (call == Call::load) return inside ? " while being loaded" : " after it was loaded";
  if (call == Call::unload) return " while being unloaded";
  if (call == Call::create || call == Call::destroy)
    return fmt::format(" {} {}", when, call == Call::create ? "create" : "destroy");
  const char* name = call == Call::update ? "update" : call == Call::bytes ? "bytes" : "find_pairs";
  return fmt::format(" {} {} of frame {}", when, name, frames_begun_.load() - 1);
}

drumbench_plugin_kernel open_plugin(const PluginFile& file, CallState& call_state) {
  require_unchanged(file);
  // dlopen() is declared not to throw, but the library's constructors may.
  void* (*volatile load)(const char*, int) = dlopen;
  // Binding every symbol now keeps the loader out of the timed steps, and shows a missing one at once.
  void* library = guarded_call(call_state, CallState::Call::load,
                               [&] { return load(file.path.c_str(), RTLD_NOW | RTLD_LOCAL); });
  if (library == nullptr) throw PluginFailed("cannot be loaded as a shared library: " + loader_error(file));
  const auto entry = reinterpret_cast<decltype(&drumbench_plugin)>(dlsym(library, "drumbench_plugin"));
  if (entry == nullptr) {
    throw PluginFailed(
        "does not export drumbench_plugin(); define it in a file that includes <drumbench/plugin.h>, outside "
        "any namespace");
  }
  return checked(guarded_call(call_state, CallState::Call::load, entry));
}

// A timer signal and not a thread, because a second thread would make the plug-in's malloc take locks.
void start_watchdog(const CallState& call_state, double timeout_seconds) {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  watched = &call_state;
  timeout = timeout_seconds;
  struct sigaction action = {};
  action.sa_handler = on_tick;
  action.sa_flags = SA_RESTART;
  sigaction(kWatchdogSignal, &action, nullptr);
  const itimerval every_second = {{1, 0}, {1, 0}};
  setitimer(ITIMER_REAL, &every_second, nullptr);
}

}  // namespace drumbench
